"""A correction credits through the same mechanism, and lets plans and holds go on with the new statement."""

from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.billing.receivables.holds import HoldReason
from fjvdesk.office.agenda.gathering import agenda
from fjvdesk.office.arrears import plans
from fjvdesk.office.arrears.cases import load_case
from fjvdesk.office.budget import replanning
from fjvdesk.office.budget.plans import plans as budgets
from fjvdesk.office.ledger import holds
from fjvdesk.office.payments.booking import book_payment
from fjvdesk.office.yearend import corrections, outdated
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.debtor import balance, on, send
from tests.support.yearend import read_house, reread


@pytest.fixture
def house(office):
    """Statement 1 is 16.651,88 kr. for 18,1 MWh, due on 5 February 2027."""
    house = office.run(read_house)
    on(office, "2027-01-10").run(issue_statements, 2026)
    return house


def correct(office, house, energy):
    office.run(reread, house, energy)
    return office.run(corrections.correct, [house.installation], "Fejlaflæst")


def budget(office, house):
    return office.read(budgets, 2027)[house.installation][0].budget


def test_next_years_budget_follows_the_correction_unless_the_office_has_set_it(office, house):
    announced = budget(office, house)

    correct(office, house, "117.1")
    assert abs(budget(office, house).use.kwh / announced.use.kwh - D("17.1") / D("18.1")) < D("0.001")

    office.run(replanning.replan, 2027, house.installation, house.customer, replanning.BudgetChange("use", D(15000)))
    correct(office, house, "116.1")
    assert budget(office, house).use.kwh == 15000


@pytest.mark.parametrize(
    ("energy", "last_parts"),
    [("118.0", ["4000.00", "587.50"]), ("117.0", ["4000.00", "3943.75"]), ("124.1", ["4000.00", "514.38"])],
    ids=["a little less", "a part less", "a part more"],
)
def test_a_plan_goes_on_with_the_new_statement(office, house, energy, last_parts):
    terms = plans.PlanTerms(None, date(2027, 3, 1), fee=False, interest=False, monthly=D(4000))
    agreement = on(office, "2027-02-10").run(plans.agree_plan, house.customer, terms)
    on(office, "2027-03-01").run(book_payment, house.customer, D(4000), document=agreement.number)

    correct(office, house, energy)

    on(office, "2027-04-01").run(book_payment, house.customer, D(4000), document=agreement.number)
    debt = on(office, "2027-04-25").read(load_case, house.customer).debt
    assert [str(part.amount) for part in debt.plan.parts[-2:]] == last_parts
    assert (debt.plan_state, debt.amount) == ("kept", 0)
    assert debt.plan.left(debt.standing) == balance(office, house.customer)


def test_the_old_statements_reminder_is_credited_and_its_hold_goes_on(office, house):
    send(office, "2027-02-16", house, "reminder", interest=False)
    office.run(holds.place, house.customer, holds.HoldTerms(HoldReason.DISPUTE, date(2027, 3, 15), 1))

    statement = correct(office, house, "117.1")[-1]

    assert balance(office, house.customer) == D("16008.13")
    assert [hold.document for hold in office.read(holds.in_force)[house.customer]] == [statement]


@pytest.mark.parametrize(
    ("day", "energy", "warning"),
    [
        ("2027-12-31", "119.1", None),
        ("2028-01-02", "119.1", "branchenorm"),
        ("2031-03-01", "119.1", "formentlig forældet siden 28.02.2030"),
        ("2031-03-01", "117.1", None),
    ],
)
def test_billing_more_for_an_old_year_is_doubted(office, house, day, energy, warning):
    doubts = []

    correct(on(office, day).heard_by(doubts.extend), house, energy)

    texts = [doubt.text for doubt in doubts if "643,75 kr. mere" in doubt.text]
    assert [warning in text for text in texts] == ([True] if warning else [])


def test_a_correction_that_cannot_be_calculated_stays_on_the_agenda_until_it_is_made(office, house):
    def compare():
        office.run(outdated.remember, None, office.read(corrections.differences))

    def told():
        return [todo.text for todo in office.read(agenda) if "Opgørelse nr. 1" in todo.text]

    office.run(reread, house, "90")  # below the year's first reading
    compare()
    assert told() == ["Opgørelse nr. 1 skal rettes, men kan ikke beregnes. Se, hvad der mangler"]

    office.run(reread, house, "117.1")
    compare()
    assert told() == ["Opgørelse nr. 1 passer ikke længere med oplysningerne og skal rettes"]

    office.run(corrections.correct, [house.installation], "Fejlaflæst")
    assert told() == []
