"""How every story ends: the office catches up, settles each year, and waits until all the money has moved."""

from datetime import timedelta

from tests.money import rules
from tests.money.customer import Mistake
from tests.money.desk import billing, payments
from tests.money.sentences import sentence

_MOST_MONTHS = 40  # the longest plan, and then a collection


@sentence("The office does what is due")
def do_what_is_due(world):
    """It sends notices of payment, next month's 0601s, the payouts and the reminders."""
    world.attempt("Send the payment notices")
    for due in payments.collection_days(world.desk):
        if due.replace(day=1) == _next_visit(world.today).replace(day=1):
            world.attempt(f"Send the 0601 for {due}, if Betalingsservice is used")
    balances = world.desk.balances()
    if any(balance.owed < 0 for balance in balances.values()):
        world.attempt("Pay out what is ready")
    if any(balance.overdue > 0 for balance in balances.values()):
        world.attempt("Send the reminders that are ticked")


def _next_visit(day):
    """The 15th of the next month, which is in time for Betalingsservice."""
    return (day.replace(day=1) + timedelta(31)).replace(day=15)


def _is_quiet(world):
    balances = world.desk.balances()
    for customer in world.customers.values():
        balance = balances[customer.name]
        is_moving = customer.slips or world.orders_for(customer) or world.unbooked(customer)
        if is_moving or not rules.is_settled(customer, balance):
            return False
    return True


def _wait_until_quiet(world, latest=None):
    for _ in range(_MOST_MONTHS):
        world.do("The office does what is due")
        _remind_of_the_rest(world)
        if _is_quiet(world) or (latest and _next_visit(world.today) > latest):
            return
        world.live_until(_next_visit(world.today))


def _remind_of_the_rest(world):
    """Where Restancer has no more letters to propose, the office reminds a careless customer by hand."""
    balances = world.desk.balances()
    for customer in list(world.customers.values()):
        if not customer.careful and not customer.slips and balances[customer.name].overdue > 0:
            world.attempt(f"Send {customer.name} a reminder")


def _mend_ways(world):
    if not world.confirms_bank_lines:
        world.do("Confirm the bank's lines")
    world.reads_answers = True
    for customer in list(world.customers.values()):
        if customer.misbooked > 0:
            world.do(f"Move the payment on {customer.name}'s account to the one who paid it")
        if customer.on_hold:
            world.do(f"Lift the hold on {customer.name}")
        if not customer.careful:
            customer.next_payment = Mistake()
            world.do(f"{customer.name} pays again")
            world.do(f"{customer.name} pays all that is overdue")


def _last_year_billed(world):
    periods = [letter.document.period for letter in world.letters.values() if letter.amount]
    years = [world.utility.year_of(period.first) for period in periods if period]
    if billing.waiting_charges(world.desk):
        years.append(world.utility.year_of(world.today))
    return max(years, default=world.utility.first_year)


def wind_up(world):
    world.live_until(world.last_planned_day)
    _mend_ways(world)
    last_year = _last_year_billed(world)
    year_end = _next_visit(world.utility.last_day(last_year))
    if world.today < year_end:
        _wait_until_quiet(world, year_end - timedelta(1))
        world.live_until(year_end)
    world.do("Read the meters")
    world.attempt("Correct all statements")
    for year in range(world.utility.first_year, last_year + 1):
        world.attempt(f"Issue the statements for {year}")
    _follow_huskeliste(world)
    _wait_until_quiet(world)
    rules.at_end(world, last_year)


def _follow_huskeliste(world):
    """What no statement will take in is dealt with only if Huskeliste tells of it."""
    if billing.waiting_charges(world.desk) and "som kunden ikke får" in " ".join(world.desk.reminders_to_self()):
        world.do("Invoice the charges that no statement will take in")
