"""Connection cases to test on."""

from datetime import date, timedelta
from decimal import Decimal

from fjvdesk.billing.connections.project import FreeLine, Project
from fjvdesk.billing.metering.meters import Reading
from fjvdesk.office.connections import answers, cases, invoicing, offers, pipes, work
from fjvdesk.office.connections.todo import todos
from fjvdesk.office.payments.booking import book_payment
from fjvdesk.office.register.places import NewMeter
from fjvdesk.office.session.sheets import add_sheet, sheet_texts
from tests.support.town import FIRST_YEAR


def spring(make_office, tariff, **options):
    return make_office(tariff, date(FIRST_YEAR[tariff], 3, 2), **options)


def house(premises=None, work=None, **rest):
    """140 m² with 32 m of small pipe."""
    premises = {"parts": [{"m2": 140}], **(premises or {})}
    return Project.model_validate(
        {"premises": premises, "work": {"pipe_m": 32, "dn": 25, "outer_mm": 26, **(work or {})}, **rest}
    )


class Job:
    """One case, taken step by step on the office's work date."""

    def __init__(self, office, project=None, address="Havnegade 12", name="Søren Kjærgaard", **person):
        self.office = office
        enquiry = cases.Enquiry(address, "9370", "Hals", name, project or house(), **person)
        self.id = office.run(cases.create_case, enquiry)

    @classmethod
    def resumed(cls, office, case_id):
        job = cls.__new__(cls)
        job.office = office
        job.id = case_id
        return job

    @property
    def case(self):
        return self.office.read(cases.load_case, self.id)

    def do(self, operation, *args, **options):
        return self.office.run(operation, self.id, *args, **options)

    def wait(self, days):
        self.office.work_date += timedelta(days)
        return self

    def offered(self):
        self.offer = self.do(offers.send_offer)
        return self

    def accepted(self, early_work=True):
        if not self.case.offer:
            self.offered()
        self.do(answers.accept, self.office.today, early_work=early_work)
        return self

    def pay(self, amount):
        return self.office.run(book_payment, self.case.customer.id, Decimal(amount))

    def laid(self):
        if not self.case.row.accepted:
            self.accepted()
        if self.case.step == "prepay":
            self.pay(self.do(invoicing.invoice_prepayment).amount)
        self.do(work.lay_pipe, self.office.today)
        return self

    def final(self, extras=None, **figures):
        lines = extras and [FreeLine(text=text, price=price) for text, price in extras.items()]
        return self.do(
            invoicing.invoice_final, invoicing.Measurement({k: Decimal(v) for k, v in figures.items()}, lines)
        )

    def mount(self, number="71234567", position=0, **options):
        start = Reading(self.office.today, *[Decimal(0)] * 4)
        return self.do(work.mount_meter, NewMeter(number, "MWh", start), position, **options)


def agenda(office):
    return office.read(lambda books: [todo.text for todo in todos(books)])


def reading(day, mwh):
    """At 68 °C supply and 33 °C return."""
    volume = Decimal(mwh) * 26
    return Reading(day, Decimal(mwh), volume, volume * 68, volume * 33)


def dearer_aalborg(office):
    """From 2027 the fixed pipe price is 26.000 in place of 23.600, and a metre 1.000 in place of 900."""
    text = sheet_texts("aalborg")[0].replace("from: 2026-01-01", "from: 2027-01-01")
    text = text.replace("23600.00", "26000.00").replace("price: 900.00", "price: 1000.00")
    office.run(add_sheet, text.replace("price: 0.765", "price: 0.865"), accept_assumed=True)


def neighbours(office, count, metres):
    """Each has 10 m of its own, at the end of one shared pipe."""
    jobs = [Job(office, house(work={"pipe_m": 10}), f"Skovvej {number + 1}") for number in range(count)]
    office.run(pipes.save_pipe, "Skovvej", [pipes.Branch(job.id, Decimal(metres)) for job in jobs])
    return jobs
