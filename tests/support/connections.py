"""Connection cases to test on."""

from datetime import date, timedelta
from decimal import Decimal

from fjvdesk.billing.meters import Reading
from fjvdesk.billing.project import FreeLine, Project
from fjvdesk.office.connections import answers, cases, invoicing, offers, work
from fjvdesk.office.payments.booking import book_payment
from fjvdesk.office.register.places import NewMeter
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
