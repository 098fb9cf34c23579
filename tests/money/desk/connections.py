"""Connection cases, from the enquiry to the meter."""

from dataclasses import replace
from decimal import Decimal

from fjvdesk.billing.connections.project import Project
from fjvdesk.core.problems import Refused
from fjvdesk.office.connections import answers, cases, handover, invoicing, offers, pipes, undoing, work
from fjvdesk.office.register.places import NewMeter
from tests.money.desk.desk import House
from tests.money.desk.register import reading
from tests.money.sentences import sentence


def _project(metres):
    pipe = {"pipe_m": metres, "dn": 25, "outer_mm": 26}
    return Project.model_validate({"premises": {"parts": [{"m2": 140}]}, "work": pipe})


def _case_id(desk, address):
    if address not in desk.cases:
        raise Refused(f"There is no case for {address}")
    return desk.cases[address]


def _on_case(world, address, operation, *arguments, **options):
    outcome = world.desk.run(operation, _case_id(world.desk, address), *arguments, **options)
    world.desk.changed_cases.add(address)
    return outcome


def bills(desk, address):
    """The numbers of the case's invoices and part credits that have not been credited."""
    query = """
        SELECT number FROM case_document WHERE case_id = ? AND role NOT IN ('offer', 'notice')
        AND number NOT IN (SELECT credits FROM document WHERE credits IS NOT NULL) ORDER BY 1
    """
    return [number for (number,) in desk.sql(query, desk.cases[address])]


def next_step(desk, address):
    return desk.read(cases.load_case, desk.cases[address]).step


@sentence("{person} asks for a connection at {house} with {number} m of pipe")
def enquires(world, person, address, metres):
    """For a house of 140 m². The offer is sent at once."""
    enquiry = cases.Enquiry(address, "9370", "Hals", project=_project(metres), customer_id=world.desk.customer(person))

    def offer(books):
        case_id = cases.create_case(books, enquiry)
        offers.send_offer(books, case_id)
        return case_id

    world.desk.cases[address] = world.desk.run(offer)


@sentence("Send a new offer for {house} with {number} m of pipe")
def offer_again(world, address, metres):
    def offer(books, case_id):
        enquiry = cases.enquiry_of(cases.load_case(books, case_id))
        cases.update_case(books, case_id, replace(enquiry, project=_project(metres)))
        offers.send_offer(books, case_id)

    _on_case(world, address, offer)


@sentence("{house} and {house2} share {number} m of pipe")
def share_pipe(world, address, neighbour, metres):
    branches = [pipes.Branch(_case_id(world.desk, own), Decimal(metres)) for own in (address, neighbour)]
    world.desk.run(pipes.save_pipe, address, branches)


@sentence("The offer for {house} is accepted")
def accept(world, address):
    _on_case(world, address, answers.accept, world.today, early_work=True)


@sentence("The offer for {house} is declined")
def decline(world, address):
    _on_case(world, address, answers.decline, world.today)


@sentence("The agreement for {house} is called off")
def call_off(world, address):
    _on_case(world, address, answers.withdraw, world.today, agreed=True)


@sentence("Invoice the prepayment for {house}")
def invoice_prepayment(world, address):
    _on_case(world, address, invoicing.invoice_prepayment)


@sentence("Lay the pipe to {house}")
def lay_pipe(world, address):
    _on_case(world, address, work.lay_pipe, world.today)


@sentence("Settle the connection at {house} with {number} m of pipe")
def invoice_final(world, address, metres):
    """The final calculation, or a correction of it."""
    _on_case(world, address, invoicing.invoice_final, invoicing.Measurement({"pipe_m": Decimal(metres)}))


@sentence("Mount the meter at {house}")
def mount_meter(world, address):
    desk = world.desk
    number = f"9{_case_id(desk, address):04}"
    installation = _on_case(world, address, work.mount_meter, NewMeter(number, "MWh", reading(world.today, Decimal(0))))
    [(meter,)] = desk.sql("SELECT max(id) FROM meter WHERE number = ?", number)
    desk.houses[address] = House(installation, meter)


@sentence("{person} takes over the case at {house}")
def sell(world, person, address):
    _on_case(world, address, handover.hand_over, world.today, world.desk.customer(person), seller_pays=False)


@sentence("{person} takes over the case at {house}, and the seller pays")
def sell_paid(world, person, address):
    _on_case(world, address, handover.hand_over, world.today, world.desk.customer(person), seller_pays=True)


@sentence("Take back the last step at {house}")
def undo(world, address):
    desk = world.desk
    _on_case(world, address, undoing.undo)
    if address in desk.houses and not desk.sql("SELECT id FROM meter WHERE id = ?", desk.houses[address].meter):
        del desk.houses[address]
