"""The welcome and the statement of heat costs. A house of 130 m² that uses 18,1 MWh costs 16.651,88 kr. in 2026."""

from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.receivables.holds import HoldReason
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.budget.replanning import BudgetChange, ReplanningWay, replan
from fjvdesk.office.correspondence import heat_costs, todo, welcome
from fjvdesk.office.correspondence.heat_costs import Enquiry
from fjvdesk.office.ledger import accounts
from fjvdesk.office.moves import move_mending
from fjvdesk.office.moves.estates import EstateTerms, open_estate
from fjvdesk.office.moves.recording import Move, record_move
from fjvdesk.office.register import create
from fjvdesk.office.sending import ways
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.dispatches import Way
from fjvdesk.store.tables.register import Tenancy
from tests.support.budget import bill, budgeted_house, change_tenant, plan_of, read_since
from tests.support.town import add_house, pdf_text


def reminders(office):
    return [entry.text for entry in office.read(lambda books: list(todo.todos(books)))]


def test_a_newcomer_is_on_huskeliste_until_welcomed_and_is_billed_the_rates_that_the_letter_names(office):
    house = office.run(budgeted_house)
    assert reminders(office) == []
    newcomer = office.run(change_tenant, house, date(2027, 1, 10))
    office.run(read_since, house, date(2027, 1, 10), "0.9", 20)
    assert reminders(office) == ["Send velkomstbrev med aftale til Nina Ny, Havnegade 12."]

    text = pdf_text(render(office.run(welcome.issue, house.installation, newcomer)))

    assert reminders(office) == []
    assert "kunde hos os på adressen fra 11. januar 2027" in text
    assert "målerstanden 119,000 MWh" in text
    for part in ("Aftalen kort fortalt", "Aftalens øvrige vilkår", "Dine acontorater", "Dine priser"):
        assert part in text
    assert "Søren" not in text
    assert plan_of(office, house, nth=1).stored
    [second_rate] = bill(office, 2, date(2027, 3, 15)).drafts
    assert f"Rate 2 {danish.day(second_rate.document.due)} {danish.amount(second_rate.document.amount)}" in text


def test_a_welcome_is_due_again_when_the_moves_date_is_mended_and_not_when_the_move_is_taken_back(office):
    house = office.run(budgeted_house)
    office.run(record_move, house.installation, Move(date(2027, 1, 31), create.CustomerDetails("Nina Ny")))
    [newcomer] = office.read(welcome.awaiting)
    office.run(welcome.issue, house.installation, newcomer.addressee.customer_id)

    office.run(move_mending.redate_move, house.installation, date(2027, 1, 31), date(2027, 2, 28), with_readings=False)
    assert [newcomer.first_day for newcomer in office.read(welcome.awaiting)] == [date(2027, 3, 1)]
    office.run(move_mending.undo_move, house.installation, date(2027, 2, 28))
    assert office.read(welcome.awaiting) == []


def test_an_owner_who_pays_between_tenants_is_not_new_but_a_buyer_is(office):
    house = office.run(add_house)

    def leave_it_to_an_owner_since(books, day):
        owner = create.create_customer(books, create.CustomerDetails(f"Ejer fra {day.year}"))
        create.set_owner(books, house.property, owner.id, day)
        books.get(Tenancy, 1).last_day = date(2026, 12, 31)

    office.run(leave_it_to_an_owner_since, date(2020, 1, 1))
    assert office.read(welcome.awaiting) == []
    office.run(leave_it_to_an_owner_since, date(2027, 2, 1))
    assert [newcomer.addressee.name for newcomer in office.read(welcome.awaiting)] == ["Ejer fra 2027"]


def test_an_old_customer_gets_the_contract_on_request_and_one_who_has_left_does_not(office):
    house = office.run(budgeted_house, billing="monthly_actual")

    contract = office.read(welcome.draft, house.installation, house.customer)
    office.run(change_tenant, house, date(2027, 1, 10))

    assert contract.title == "Din aftale om fjernvarme"
    assert "Afregning Du betaler hver måned for dit faktiske forbrug" in pdf_text(render(contract))
    with pytest.raises(Refused, match="betaler ikke længere"):
        office.read(welcome.draft, house.installation, house.customer)


@pytest.fixture
def settled_house(office):
    house = office.run(budgeted_house, electronic=True, email="soren@example.dk")
    office.run(issue_statements, 2026)
    return house


def test_an_estate_agent_is_told_the_years_cost_and_the_arrears_but_no_name(office, settled_house):
    office.run(accounts.post, settled_house.customer, "payment", Decimal(-16000), "Indbetaling", "")
    office.work_date = date(2027, 6, 1)
    enquiry = Enquiry("Mægler Madsen", ["Torvet 1", "9370 Hals"], "A-17", with_arrears=True)

    letter = office.run(heat_costs.issue, settled_house.installation, enquiry)

    text = pdf_text(render(letter))
    assert "01.01.2026–31.12.2026 18,100 MWh 16.651,88" in text
    assert "Restancen er 651,88 kr." in text
    assert "Forventet udgift 01.01.2027–31.12.2027" in text
    assert "Mægler Madsen" in text
    assert "Søren" not in text
    assert [outgoing.way for outgoing in office.read(ways.unsent, [letter.number])] == [Way.PAPER]


def test_an_estate_that_sells_is_told_to_owe_what_is_unpaid_from_before_the_death(office, settled_house):
    office.run(accounts.post, settled_house.customer, "payment", Decimal(-16000), "Indbetaling", "")
    office.work_date = date(2027, 6, 1)
    office.run(open_estate, settled_house.customer, EstateTerms(HoldReason.ESTATE, date(2027, 5, 1)))

    letter = office.read(heat_costs.draft, settled_house.installation, Enquiry("M", with_arrears=True))

    assert "Restancen er 651,88 kr." in pdf_text(render(letter))


def test_a_bill_that_is_not_due_is_no_arrears_and_an_account_is_only_told_when_asked_for(office, settled_house):
    def told(**options):
        return pdf_text(render(office.read(heat_costs.draft, settled_house.installation, Enquiry("M", **options))))

    assert "Der er ingen restance." in told(with_arrears=True)
    assert "(ikke i restance)" in told(with_arrears=True)
    assert "oplyser ikke, om der er restance" in told()
    assert "Ubetalt" not in told()


def test_an_estate_agent_is_told_the_use_that_the_office_has_set(office):
    house = office.run(budgeted_house)
    office.run(replan, 2027, house.installation, house.customer, BudgetChange(ReplanningWay.USE, kwh=Decimal(12000)))

    text = pdf_text(render(office.read(heat_costs.draft, house.installation, Enquiry("M"))))

    assert "12,000 MWh × 515,00 kr." in text
    assert "12.725,00" in text  # 16.651,88 less 6,1 MWh at 643,75


def test_a_year_without_a_statement_has_its_use_and_no_cost(office):
    house = office.run(budgeted_house)

    text = pdf_text(render(office.read(heat_costs.draft, house.installation, Enquiry("M"))))

    assert "18,100 MWh kendes ikke" in text
