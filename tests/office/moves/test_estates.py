"""A death or a bankruptcy. The house is rented, or owned, since 2019 and uses 18,1 MWh in 2026."""

import re
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.receivables.holds import HoldReason
from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.agenda.gathering import agenda
from fjvdesk.office.arrears.proposals import propose
from fjvdesk.office.correspondence import welcome
from fjvdesk.office.ledger import accounts, holds
from fjvdesk.office.ledger.holds import HoldTerms
from fjvdesk.office.moves import estate_standing, estates, recording
from fjvdesk.office.moves.estates import Contact, EstateTerms, NextPayer
from fjvdesk.office.payments import payouts
from fjvdesk.office.register import create
from fjvdesk.office.register.create import CustomerDetails
from fjvdesk.office.supply.supplies import payers_of
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.register import Customer, Tenancy
from tests.support.books import invoice_fees, sql
from tests.support.debtor import bill
from tests.support.importing import take
from tests.support.payments import add_payer, on
from tests.support.town import add_standard_year, pdf_text
from tests.support.yearend import billed_earlier

LAST_DAY = date(2026, 12, 31)
LAWYER = Contact(care_of="Advokat Lund", address="Retsvej 1", postcode="9000", town="Aalborg", reference="BS-17")
DEATH = EstateTerms(HoldReason.ESTATE, LAST_DAY, LAWYER)
WIDOW = {"next_payer": NextPayer.SUCCESSOR, "successor": CustomerDetails("Inge Holm")}
ESTATE = "Boet efter Søren Kjærgaard (løbende forbrug)"


@pytest.fixture
def house(office):
    house = office.run(add_payer)
    office.run(add_standard_year, house.meter, 2026)
    return house


def make_owner(books, house):
    books.session.delete(books.get(Tenancy, 1))
    create.set_owner(books, house.property, house.customer, date(2019, 6, 1), None)


def payer_on(office, house, day):
    return office.read(lambda books: books.get(Customer, payers_of(books, house.installation).payer(day)).name)


def register(office):
    tables = ("tenancy", "ownership", "mandate", "bank_account", "hold", "estate")
    rows = {table: sql(office.path, f"SELECT * FROM {table}") for table in tables}
    return rows, sql(office.path, "SELECT * FROM customer WHERE name != 'Inge Holm'")


@pytest.mark.parametrize(
    ("owns", "choice", "payer", "owner"),
    [
        (False, {}, ESTATE, None),
        (False, WIDOW, "Inge Holm", None),
        (True, {}, ESTATE, ESTATE),
        (True, {"next_payer": NextPayer.OWNER}, ESTATE, ESTATE),
        (True, WIDOW, "Inge Holm", ESTATE),
        (True, WIDOW | {"takes_ownership": True}, "Inge Holm", "Inge Holm"),
        (False, {"last_day": date(2022, 5, 1)}, ESTATE, None),
    ],
)
def test_the_days_after_the_cut_off_are_passed_on_and_all_is_taken_back(office, house, owns, choice, payer, owner):
    if owns:
        office.run(make_owner, house)
    office.run(payouts.set_bank_account, house.customer, "1234", "567890")
    office.run(holds.place, house.customer, HoldTerms(HoldReason.DISPUTE, date(2027, 2, 1)))
    before = register(office)

    office.run(estates.open_estate, house.customer, replace(DEATH, **choice))

    owners = "SELECT name FROM ownership JOIN customer ON customer.id = customer_id WHERE last_day IS NULL"
    assert payer_on(office, house, date(2027, 1, 1)) == payer
    assert sql(office.path, owners) == ([(owner,)] if owner else [])
    assert sql(office.path, "SELECT * FROM bank_account") == []
    office.run(estates.take_back, house.customer)
    assert register(office) == before


def test_the_claim_is_stated_apart_from_what_came_after_the_cut_off(office, house):
    on(office, date(2026, 11, 2)).run(invoice_fees, house)
    office.run(invoice_fees, house)
    office.run(estates.open_estate, house.customer, DEATH)
    assert any("anmeld kravet" in todo.text for todo in office.read(agenda))

    claim, statement = office.run(estate_standing.issue_letters, house.customer)

    text = pdf_text(render(claim))
    assert "Boet efter Søren Kjærgaard c/o Advokat Lund Retsvej 1 9000 Aalborg" in text
    assert "Reference BS-17" in text
    assert "Vores krav, inkl. moms" in text and "17.401,88 kr." in text  # 16.651,88 and the first 750,00
    assert "I alt 750,00" in text.split("Påløbet efter skæringsdagen")[1]
    assert (statement.title, statement.has_slip) == ("Opgørelse til dødsboet 2026", False)
    assert not any("kravet" in todo.text or "flytte" in todo.text for todo in office.read(agenda))


@pytest.mark.parametrize("last_day", [date(2026, 12, 31), date(2027, 1, 14)])
def test_an_estates_statement_speaks_to_nobody_and_stands_among_the_arrears(office, house, last_day):
    office.run(estates.open_estate, house.customer, replace(DEATH, last_day=last_day))

    _, statement = office.run(estate_standing.issue_letters, house.customer)

    assert re.findall(r"(?i)\b(?:du|dig|din|dit|dine)\b.{0,30}", pdf_text(render(statement))) == []
    [row] = on(office, date(2027, 4, 1)).read(propose).rows
    assert row.case.debt.arrears == Decimal("16651.88")


def test_a_claim_is_provisional_while_a_reading_is_missing(office, house):
    office.run(estates.open_estate, house.customer, replace(DEATH, last_day=date(2027, 1, 14)))

    claim, last_years = office.run(estate_standing.issue_letters, house.customer)

    assert "Beløbet er foreløbigt. Vi mangler at gøre varmen op for Havnegade 12" in pdf_text(render(claim))
    assert last_years.amount == Decimal("16651.88")
    assert office.read(estate_standing.standing, house.customer).lodged is None
    with pytest.raises(Refused, match="ikke gjort op"):
        office.run(estates.close_estate, house.customer)


def test_mending_moves_the_cut_off_and_finds_the_statement_that_no_longer_fits(office, house):
    office.run(issue_statements, 2026)
    office.run(estates.open_estate, house.customer, DEATH)

    mended = replace(DEATH, kind=HoldReason.BANKRUPTCY, last_day=date(2026, 10, 31), **WIDOW)
    office.run(estates.mend_estate, house.customer, mended)

    assert payer_on(office, house, date(2026, 10, 31)) == "Søren Kjærgaard under konkurs"
    assert payer_on(office, house, date(2026, 11, 1)) == "Inge Holm"
    assert office.read(estate_standing.standing, house.customer).stale == {house.installation: [1]}
    assert sql(office.path, "SELECT count(*) FROM customer") == [(2,)]


def test_taking_it_back_leaves_a_later_move_alone(office, house):
    office.run(estates.open_estate, house.customer, DEATH)
    office.run(recording.record_move, house.installation, recording.Move(date(2027, 3, 31), WIDOW["successor"]))

    office.run(estates.take_back, house.customer)

    assert payer_on(office, house, date(2027, 3, 31)) == "Søren Kjærgaard"
    assert payer_on(office, house, date(2027, 4, 1)) == "Inge Holm"


def test_closing_writes_the_rest_off_and_the_estate_can_be_reopened(office, house):
    office.run(estates.open_estate, house.customer, DEATH)
    office.run(estate_standing.issue_letters, house.customer)

    assert office.run(estates.close_estate, house.customer, write_off=True) == []

    assert office.read(accounts.standing_of, house.customer).balance == 0
    assert not office.read(estate_standing.standing, house.customer).is_open
    office.run(estates.reopen_estate, house.customer)
    assert office.read(estate_standing.standing, house.customer).is_open


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"last_day": date(2027, 1, 16)}, "senest være i dag"),
        ({"last_day": date(2007, 1, 16)}, "årstallet"),
        ({"next_payer": NextPayer.SUCCESSOR, "successor": 1}, "en anden kunde"),
        ({"contact": Contact(address="Retsvej 1")}, "hele adressen"),
    ],
)
def test_wrong_terms_change_nothing(office, house, wrong, message):
    before = register(office)

    with pytest.raises(Refused, match=message):
        office.run(estates.open_estate, house.customer, replace(DEATH, **wrong))

    assert register(office) == before


def test_an_estate_is_not_welcomed_but_the_widow_is(office, house):
    office.run(estates.open_estate, house.customer, DEATH)
    assert office.read(welcome.awaiting) == []

    office.run(estates.mend_estate, house.customer, replace(DEATH, **WIDOW))
    assert [newcomer.addressee.name for newcomer in office.read(welcome.awaiting)] == ["Inge Holm"]


def test_a_list_from_before_the_death_does_not_bring_the_name_back(office, house):
    office.run(estates.open_estate, house.customer, DEATH)
    before = register(office)
    number = office.read(lambda books: books.get(Customer, house.customer).number)

    report = take(office, "Kundenr;Navn;E-mail;Digital post", f"{number};Søren Kjærgaard;s@example.dk;ja")

    assert register(office) == before
    assert "er et bo" in report.warnings[0].text


def test_an_estate_is_not_told_to_pay_the_rest_of_an_old_slip(office, house):
    office.run(billed_earlier, house, 14000)  # 848,12 kr. too much
    unpaid = on(office, date(2026, 11, 2)).run(bill, house, 3000, "2026-11-20")
    office.run(estates.open_estate, house.customer, DEATH)

    _, statement = office.run(estate_standing.issue_letters, house.customer)

    text = pdf_text(render(statement))
    assert "Betal kun" not in text
    assert f"Betal ikke indbetalingskortet på nr. {unpaid}." in text
