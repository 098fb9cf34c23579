"""How a customer may be careless, and how the office may fall behind with the money that comes in."""

from datetime import date

from tests.money.desk import payments
from tests.money.sentences import sentence


def _careless(world, person):
    customer = world.customer(person)
    customer.careful = False
    return customer


@sentence("{person} stops paying")
def stops_paying(world, person):
    """She pays no slip, and rejects every draw."""
    _careless(world, person).paying = False


@sentence("{person} pays again")
def pays_again(world, person):
    """What falls due from now on."""
    world.customer(person).paying = True


@sentence("{person} pays all that is overdue")
def pays_overdue(world, person):
    """Each slip that she has put aside, and that no later letter has replaced."""
    customer = world.customer(person)
    was_paying = customer.paying
    customer.paying = True
    for slip in customer.slips:
        if slip.put_off_until == date.max:
            slip.put_off_until = world.today
    world.let_pay(customer)
    customer.paying = was_paying


@sentence("{person} pays her next slip {number} days late")
def pays_late(world, person, days):
    _careless(world, person).next_payment.days_late = days


@sentence("{person} pays her next slip twice")
def pays_twice(world, person):
    _careless(world, person).next_payment.twice = True


@sentence("{person} pays her next slip {amount} short")
def pays_short(world, person, amount):
    _careless(world, person).next_payment.short_by = amount


@sentence("{person} rejects her next draw")
def rejects_draw(world, person):
    _careless(world, person).next_payment.rejects_draw = True


@sentence("The office leaves the bank's lines unconfirmed")
def leaves_bank_lines(world):
    world.confirms_bank_lines = False


@sentence("Confirm the bank's lines")
def confirm_bank_lines(world):
    world.confirms_bank_lines = True
    if world.unconfirmed:
        payments.confirm_transfers(world.desk)
        world.unconfirmed = []


@sentence("The office leaves Betalingsservice's answers unread")
def leaves_answers(world):
    world.reads_answers = False


@sentence("Read Betalingsservice's answers")
def read_answers(world):
    world.reads_answers = True
