"""What must hold whatever the office does: for each letter, after each step, and at the end."""

import re
from datetime import timedelta
from decimal import Decimal
from itertools import pairwise

from tests.money.betalingsservice import last_delivery_day
from tests.money.desk import arrears, connections, register
from tests.money.letters import AMOUNT, DUNNING
from tests.money.sentences import Broken, danish_number

NEVER_REMINDED = "A customer who does as her letters say is never reminded"
ASKED_ONCE = "Nobody is asked for more than she owes"
ALL_TOLD = "Her letters account for every krone"
PROMISE_KEPT = "A draw is promised only where it can be made"
ANNOUNCED = "Each draw and payout is one that a letter told of"
ENDS_AT_ZERO = "She ends at zero, or with the credit that her last letter names"
NOTHING_STRANDED = "Every rate and charge is on one statement, or credited"
BILLED_ONCE = "Each day and kWh is billed once"
BOOKS_AGREE = "The books have what her letters and her bank have"
ONE_FIGURE = "A letter has one figure to act on"
TABLES_ADD_UP = "Each table adds up"
LAWFUL_FEES = "Fees are lawful"
CASE_ADDS_UP = "A case's invoices add up to its last final calculation"

# Renteloven § 9 b.
_HIGHEST_FEE = 100
_MOST_FEES = 3
_BETWEEN_FEES = timedelta(10)
_LEAST_PURSUED = 50
_PARTIAL_SUMS = ("Momspligtigt beløb", "Momsfrit beløb")
_DAY = timedelta(1)


def letter_is_sound(world, customer, letter):
    if customer.careful and letter.kind in DUNNING:
        raise Broken(NEVER_REMINDED, f"{customer.name} got {letter}")
    _has_one_figure(letter)
    for table in letter.tables:
        _adds_up(letter, table)
    _promises_what_can_be_kept(world, customer, letter)
    if letter.kind in DUNNING:
        _fees_are_lawful(customer, letter)


def _has_one_figure(letter):
    if len(letter.slips) > 1 or (letter.amount and len(letter.highlights) != 1):
        raise Broken(ONE_FIGURE, f"{letter} has {len(letter.slips)} slips and {len(letter.highlights)} headlines")
    if letter.says.slip and letter.highlights:
        headline = re.search(AMOUNT, letter.highlights[0].figure)
        if headline and danish_number(headline[0]) != letter.says.slip[0]:
            raise Broken(ONE_FIGURE, f"{letter} says {letter.highlights[0]}, and its slip {letter.slips[0]}")


def _adds_up(letter, table):
    """In each column of amounts, a sum is that of the plain rows above it. A sum may be printed without its sign."""
    for column in range(1, len(table.columns)):
        running = Decimal(0)
        for row in table.rows:
            cell = row.cells[column]
            if not re.fullmatch(AMOUNT, cell) or row.cells[0] in _PARTIAL_SUMS or "m²" in table.columns[column].title:
                continue
            if row.style == "normal":
                running += danish_number(cell)
            elif danish_number(cell) not in (running, abs(running)):
                raise Broken(TABLES_ADD_UP, f"{letter} has {row.cells} where the rows above give {running}")


def _promises_what_can_be_kept(world, customer, letter):
    ordered = {order.due: order.amount for order in world.orders_for(customer) if order.amount > 0}
    for day, amount in letter.says.draws.items():
        if day in ordered and amount != ordered[day]:
            raise Broken(PROMISE_KEPT, f"{letter} says {amount} on {day}, but {ordered[day]} has been ordered")
        too_late = day >= world.today > last_delivery_day(day)
        if amount and too_late and day not in ordered and day not in customer.drawn:
            raise Broken(PROMISE_KEPT, f"{letter} says {amount} on {day}, which no 0601 can be sent for")


def _fee(letter):
    return sum(line.amount for line in letter.document.lines if line.group == "fee")


def _fees_are_lawful(customer, letter):
    if letter.kind in ("shutoff", "handover") or not _fee(letter):
        return
    earlier = [other for other in customer.letters if other.is_a("reminder") and _fee(other) and not other.credited]
    if _fee(letter) > _HIGHEST_FEE:
        raise Broken(LAWFUL_FEES, f"{letter} has a fee of {_fee(letter)}")
    if earlier and letter.day - earlier[-1].day < _BETWEEN_FEES:
        raise Broken(LAWFUL_FEES, f"{letter} has a fee too soon after {earlier[-1]}")
    for bill in letter.numbers_in_table("Ikke betalt"):
        if sum(bill in other.numbers_in_table("Ikke betalt") for other in earlier) >= _MOST_FEES:
            raise Broken(LAWFUL_FEES, f"{letter} has a fourth fee for nr. {bill}")


def draw_was_announced(customer, order):
    """A payment that the office did not expect may make the draw smaller."""
    told = customer.draws.get(order.due, 0) or customer.slips_to_come.get(order.due, 0)
    if order.amount > told or (customer.exact and order.amount != told):
        raise Broken(ANNOUNCED, f"{order.amount} is drawn from {customer.name} for {order.due}; she was told {told}")


def payout_was_announced(customer, amount):
    if customer.exact and amount > customer.payout:
        raise Broken(ANNOUNCED, f"{amount} is paid out to {customer.name}; she was told {customer.payout}")


def asked(world, customer):
    """What her letters still ask for, besides what Betalingsservice has been ordered to draw."""
    ordered = {*customer.drawn, *(order.due for order in world.orders_for(customer) if order.amount > 0)}
    coming = [*customer.draws.items(), *customer.slips_to_come.items()]
    return customer.on_slips + sum(amount for day, amount in coming if day >= world.today and day not in ordered)


def owed_in_the_end(world, customer, balance):
    """By her own letters and payments, once all that is ordered has landed. Her deposit is not at her disposal."""
    under_way = sum(order.amount for order in world.orders_for(customer))
    return customer.billed + balance.brought_in - customer.paid - under_way + balance.deposit


def after_step(world, readers):
    balances = world.desk.balances()
    for customer in world.customers.values():
        balance = balances[customer.name]
        _books_agree(world, customer, balance)
        if customer.exact:
            _asked_once(world, customer, balance, has_letter=customer in readers)
    # Restancer is opened when the books have a careful customer behind, and something about that is new.
    behind = {name: balance.overdue for name, balance in balances.items() if balance.overdue > 0}
    careful = {name: amount for name, amount in behind.items() if world.customer(name).careful}
    if careful and (careful, world.today.month) != world.last_behind:
        nobody_careful_is_ticked(world)
        world.last_behind = careful, world.today.month
    for address in world.desk.take_changed_cases():
        case_adds_up(world, address)


def _books_agree(world, customer, balance):
    booked = balance.owed + balance.written_off - balance.deposit - balance.brought_in
    hers = customer.billed - customer.paid + world.unbooked(customer) - customer.misbooked
    if booked != hers:
        raise Broken(BOOKS_AGREE, f"{customer.name} owes {booked} by the books, and {hers} by her own papers")


def _asked_once(world, customer, balance, *, has_letter):
    owed = owed_in_the_end(world, customer, balance)
    wanted = asked(world, customer)
    state = (
        f"{customer.name} owes {owed}. She is asked for {wanted} (slips {customer.on_slips}, draws {customer.draws}), "
        f"and is told of {customer.payout} paid out and {customer.kept} kept"
    )
    if wanted > max(0, owed + customer.payout):
        raise Broken(ASKED_ONCE, state)
    is_left_alone = customer.on_hold or balance.written_off
    tells_of_money = has_letter and any(
        letter.is_about_money and letter.day == world.today for letter in customer.letters[-1:]
    )
    if tells_of_money and not is_left_alone and wanted + customer.asked_later - customer.payout - customer.kept != owed:
        raise Broken(ALL_TOLD, state)


def nobody_careful_is_ticked(world, *, late_payers=False):
    for name, row in arrears.ticked(world.desk, late_payers=late_payers).items():
        if world.customer(name).careful:
            raise Broken(NEVER_REMINDED, f"{name} is ticked for {row.text}: {row.reason}")


def case_adds_up(world, address):
    """By the letters that stand: the last final calculation names a price, and the case's bills give just that."""
    bills = [world.letters[number] for number in connections.bills(world.desk, address)]
    prices = [re.search(rf"endelige pris er ({AMOUNT})", bill.words) for bill in bills]
    invoiced = sum(bill.amount for bill in bills)
    if prices and prices[-1] and invoiced != danish_number(prices[-1][1]):
        raise Broken(CASE_ADDS_UP, f"{address} is invoiced {invoiced}, and {bills[-1]} says {prices[-1][1]}")
    if len({bill.document.receiver.name for bill in bills}) > 1:
        raise Broken(CASE_ADDS_UP, f"{address} has bills to more than one customer")


def is_settled(customer, balance):
    """Arrears too small to pursue may stay with a customer who has been careless."""
    if customer.exact:
        return balance.owed == -customer.kept and not customer.payout
    return balance.owed <= 0 or (not customer.careful and balance.owed < _LEAST_PURSUED)


def at_end(world, last_year):
    balances = world.desk.balances()
    for customer in world.customers.values():
        if not is_settled(customer, balances[customer.name]):
            told = f"{customer.kept} kept and {customer.payout} paid out"
            raise Broken(ENDS_AT_ZERO, f"{customer.name} owes {balances[customer.name].owed}, and was told of {told}")
    nobody_careful_is_ticked(world, late_payers=True)
    _nothing_is_stranded(world, last_year)
    for address in world.desk.houses:
        _billed_once(world, address, world.utility.last_day(last_year))
    for address in world.desk.cases:
        case_adds_up(world, address)
    if faults := world.desk.faults_in_file():
        raise Broken("The file passes its own check", " ".join(faults))


def _nothing_is_stranded(world, last_year):
    taken_in = [number for letter in world.standing("statement") for number in letter.numbers_in_table("Regning")]
    rates = [letter.number for letter in world.standing("rate")]
    if sorted(taken_in) != rates:
        raise Broken(NOTHING_STRANDED, f"the rates and the statements differ by {set(taken_in) ^ set(rates)}")
    if left := world.desk.on_no_statement(range(world.utility.first_year, last_year + 1)):
        raise Broken(NOTHING_STRANDED, " ".join(left))


def _billed_once(world, address, settled_until):
    first_day, last_day = register.supplied_days(world.desk, address)
    first_day = max(first_day, world.utility.first_day(world.utility.first_year))
    last_day = min(last_day or settled_until, settled_until)
    statements = [letter.document for letter in world.statements_at(address)]
    # After a shut-off an owner may get a statement of fixed charges alone, beside the tenant's.
    statements = [document for document in statements if "faste bidrag" not in document.title]
    if first_day > last_day and not statements:
        return
    periods = sorted((document.period.first, document.period.last) for document in statements)
    edges = [(None, first_day - _DAY), *periods, (last_day + _DAY, None)]
    if any(before[1] + _DAY != after[0] for before, after in pairwise(edges)):
        raise Broken(BILLED_ONCE, f"{address} is supplied {first_day} to {last_day}, and billed {periods}")
    billed = sum(Decimal(document.figures["energy_kwh"]) for document in statements)
    used = register.mwh_used(world.desk, address, last_day) * 1000
    if billed != used:
        raise Broken(BILLED_ONCE, f"{address} has used {used} kWh, and is billed {billed}")
