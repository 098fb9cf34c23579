"""Rates, statements, invoices, and taking them back."""

from datetime import timedelta
from decimal import Decimal

from fjvdesk.core.problems import Refused
from fjvdesk.office.aconto import one_off, rates, stranded, surplus
from fjvdesk.office.budget import overview, replanning
from fjvdesk.office.crediting import by_hand, free
from fjvdesk.office.moves import move_standing
from fjvdesk.office.session.sheets import accept_assumed
from fjvdesk.office.tariffs import price_change, versions
from fjvdesk.office.yearend import corrections, outdated
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.tariff import revise
from tests.money.sentences import sentence

_REASON = "Sendt ved en fejl"


def rate_days(desk, year, kind="rate"):
    return desk.read(lambda books: rates.schedules(books.tariff, year)[kind])


def statement_day(desk, year):
    """The date of the rate that the year's statement is collected with."""
    number = desk.read(lambda books: books.tariff.sheets[0].instalments.statement_with)
    return rate_days(desk, year + 1)[number - 1]


@sentence("Issue rate {number} of {year}")
def issue_rate(world, number, year):
    _refuse_nothing(world.desk.run(rates.issue_rate, year, number).drafts)


@sentence("Issue monthly rate {number} of {year}")
def issue_monthly_rate(world, number, year):
    _refuse_nothing(world.desk.run(rates.issue_rate, year, number, kind="month").drafts)


@sentence("Rate {number} of {year} goes out on time")
def rate_goes_out(world, number, year):
    _plan_rates(world, [number], year, "rate")


@sentence("Rates {numbers} of {year} go out on time")
def rates_go_out(world, numbers, year):
    """Each is issued and sent to Betalingsservice on the 15th of the month before its date."""
    _plan_rates(world, numbers, year, "rate")


@sentence("The rates of {year} go out on time")
def all_rates_go_out(world, year):
    _plan_rates(world, range(1, len(rate_days(world.desk, year)) + 1), year, "rate")


@sentence("The monthly rates of {year} go out on time")
def monthly_rates_go_out(world, year):
    _plan_rates(world, range(1, 13), year, "month")


def _plan_rates(world, numbers, year, kind):
    days = rate_days(world.desk, year, kind)
    for number in numbers:
        due = days[number - 1]
        day = (due.replace(day=1) - timedelta(1)).replace(day=15)
        world.plan(day, f"Issue {'monthly ' if kind == 'month' else ''}rate {number} of {year}")
        world.plan(day, f"Send the 0601 for {due}, if Betalingsservice is used")


@sentence("Set the rates at {house} for {year} to {amount}")
def set_rates(world, address, year, amount):
    def replan(books, installation):
        plans = [choice.plan for choice in replanning.changeable(books, installation) if choice.plan.year == year]
        _refuse_nothing(plans)
        change = replanning.BudgetChange("amount", amount=amount)
        replanning.replan(books, year, installation, plans[0].customer_id, change)

    world.desk.run(replan, world.desk.house(address).installation)


@sentence("Issue the statements for {year}")
def issue_year(world, year):
    issued = world.desk.run(issue_statements, year)
    if not issued.numbers:
        raise Refused(*[row.reason for row in issued.blocked] or ["There is nothing to issue"])


@sentence("Issue the statement for {year} at {house}")
def issue_one(world, year, address):
    _refuse_nothing(world.desk.run(issue_statements, year, [world.desk.house(address).installation]).numbers)


@sentence("Issue the final statement at {house} up to {day}")
def issue_final(world, address, day):
    world.desk.run(move_standing.issue_final, world.desk.house(address).installation, day)


@sentence("Correct the statements at {house}")
def correct(world, address):
    _refuse_nothing(world.desk.run(corrections.correct, [world.desk.house(address).installation], "Fejlaflæst"))


@sentence("Correct all statements")
def correct_all(world):
    installations = [house.installation for house in world.desk.houses.values()]
    _refuse_nothing(world.desk.run(corrections.correct, installations, "Fejlaflæst"))


def _work(price):
    return [one_off.OneOffItem(text="Arbejde", price=price)]


@sentence("Invoice {person} {amount} plus VAT for work at {house}")
def invoice(world, person, price, address):
    desk = world.desk
    desk.run(one_off.invoice_now, desk.house(address).installation, desk.customer(person), _work(price), world.today)


@sentence("Invoice {person} {number} × {amount} plus VAT at {house}")
def invoice_several(world, person, quantity, price, address):
    desk = world.desk
    items = [one_off.OneOffItem(text="Arbejde", quantity=Decimal(quantity), price=price)]
    desk.run(one_off.invoice_now, desk.house(address).installation, desk.customer(person), items, world.today)


@sentence("Give {person} a credit note for {amount}")
def give_credit_note(world, person, amount):
    world.desk.run(free.issue_credit_note, world.desk.customer(person), "Kulance", amount)


def waiting_charges(desk):
    return desk.read(one_off.waiting)


@sentence("Put {amount} plus VAT on {person}'s next statement at {house}")
def put_on_statement(world, price, person, address):
    desk = world.desk
    installation = desk.house(address).installation
    desk.run(one_off.put_on_statement, installation, desk.customer(person), _work(price), world.today)


@sentence("Remove the waiting charges at {house}")
def remove_waiting(world, address):
    def remove(books, installation):
        charges = one_off.waiting(books, installation)
        _refuse_nothing(charges)
        for charge in charges:
            one_off.remove(books, charge.id)

    world.desk.run(remove, world.desk.house(address).installation)


@sentence("Credit {person}'s last {kind}")
def credit(world, person, kind):
    letter = world.customer(person).last_letter(kind)
    world.desk.run(by_hand.credit_document, letter.number, _REASON)


@sentence("Issue {person}'s credited rate again")
def issue_rate_again(world, person):
    credited = [letter for letter in world.customer(person).letters if letter.credited and letter.is_a("rate")]
    _refuse_nothing(credited)
    query = "SELECT year, rate, installation_id, kind FROM instalment WHERE document = ?"
    [(year, number, installation, kind)] = world.desk.sql(query, credited[-1].number)
    _refuse_nothing(world.desk.run(rates.issue_rate, year, number, [installation], kind=kind).drafts)


@sentence("All prices change by {quantity} % from {day}")
def change_prices(world, percent, day):
    def put_in_force(books):
        sheet = revise.from_day(books.tariff.on(day), day)
        versions.put_in_force(books, revise.scaled(sheet, lambda _: 1 + percent / 100))
        accept_assumed(books)

    world.desk.run(put_in_force)


@sentence("Announce the prices and rates from {day}")
def announce_prices(world, day):
    world.desk.run(price_change.announce, day, "Brændslet er blevet dyrere")


@sentence("The price of heat becomes {quantity} from {day}")
def change_heat_price(world, price, day):
    def put_in_force(books):
        versions.put_in_force(books, price_change.changed_sheet(books, day, {("usage", 0): price}))
        accept_assumed(books)

    world.desk.run(put_in_force)


@sentence("Pay back {amount} of the surplus of {year}, {words}, {words2}")
def pay_back_surplus(world, amount, year, shared, where):
    """It is shared »by use«, »by area« or »equally«, and given »on the statements« or »as credit notes«."""
    shared_by = {"by use": surplus.SharedBy.USE, "by area": surplus.SharedBy.AREA, "equally": surplus.SharedBy.EQUALLY}
    terms = surplus.SurplusTerms(year, amount, shared_by[shared], "Overdækning", where == "on the statements")
    world.desk.run(surplus.pay_back, terms)


@sentence("Look for statements to correct at {house}")
def look_for_corrections(world, address):
    def look(books, installations):
        differences = corrections.differences(books, installations)
        outdated.remember(books, installations, differences)
        return [warning for difference in differences for warning in difference.lapse_warnings]

    world.said = world.desk.run(look, [world.desk.house(address).installation])


def next_payment_shown(desk, address):
    payment = desk.read(overview.overview, desk.house(address).installation).next_rate
    return payment.drawn + payment.by_hand


@sentence("Give back the a conto of those who have no days")
def give_back_a_conto(world):
    _refuse_nothing(world.desk.run(stranded.give_back_all))


@sentence("Invoice the charges that no statement will take in")
def bill_stranded_charges(world):
    _refuse_nothing(world.desk.run(lambda books: stranded.bill_now(books, stranded.stranded_charges(books))))


def _refuse_nothing(outcome):
    """A step that did nothing has not gone through."""
    if not outcome:
        raise Refused("There is nothing to do")
