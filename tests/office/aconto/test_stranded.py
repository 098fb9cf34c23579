"""No rate, imported a conto or waiting charge is left for a statement that never comes."""

from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.office.aconto import one_off, stranded
from fjvdesk.office.agenda.gathering import agenda
from fjvdesk.office.ledger import accounts
from fjvdesk.office.moves import move_mending
from fjvdesk.office.moves.recording import Move, record_move
from fjvdesk.office.register.create import CustomerDetails, create_customer
from fjvdesk.office.safety.verify import verify
from tests.support.budget import amounts, bill, budgeted_house, change_tenant, plan_of
from tests.support.yearend import billed_earlier


@pytest.fixture
def house(office):
    return office.run(budgeted_house)


def move_in(office, house, last_day):
    newcomer = office.run(create_customer, CustomerDetails("Nina Ny")).id
    office.run(record_move, house.installation, Move(last_day, newcomer))
    return newcomer


def balance(office, customer_id):
    return office.read(accounts.balances).get(customer_id, 0)


def test_a_newcomer_who_never_comes_has_her_rate_credited(office, house):
    newcomer = move_in(office, house, date(2027, 3, 31))
    rate = bill(office, 2, date(2027, 3, 13)).total
    office.run(move_mending.redate_move, house.installation, date(2027, 3, 31), date(2027, 4, 30))
    assert balance(office, newcomer) == rate > 0

    office.run(move_mending.undo_move, house.installation, date(2027, 4, 30))

    assert balance(office, newcomer) == 0


def test_a_rate_stands_when_the_days_of_another_year_are_lost(office, house):
    newcomer = move_in(office, house, date(2026, 12, 15))
    rate = bill(office, 1).total

    office.run(move_mending.redate_move, house.installation, date(2026, 12, 15), date(2026, 12, 31))

    assert balance(office, newcomer) == rate > 0


def test_an_earlier_systems_a_conto_is_given_back_to_one_who_had_left(office, house):
    office.run(billed_earlier, house, 3360, 2027)

    move_in(office, house, date(2026, 12, 31))

    assert balance(office, house.customer) == -4200
    assert office.read(stranded.a_conto_without_days) == office.read(verify) == []


def test_a_conto_that_lost_its_days_otherwise_is_given_back_from_huskeliste(user, office, house):
    bill(office, 1)
    office.run(change_tenant, house, date(2026, 12, 31))
    (todo,) = [todo for todo in office.read(agenda) if "kommer ikke på nogen opgørelse" in todo.text]

    user.open(office).go(todo.place)
    user.click("Giv tilbage")

    assert balance(office, house.customer) == 0


@pytest.mark.parametrize(("button", "verb", "invoiced"), [("Udsted nu", "Udsted", 500), ("Flyt til", "Flyt", 0)])
def test_a_charge_that_lost_its_statement_is_decided_on(user, office, house, button, verb, invoiced):
    day = date(2027, 1, 10)
    newcomer = move_in(office, house, date(2027, 1, 5))
    office.run(
        one_off.put_on_statement, house.installation, newcomer, [one_off.OneOffItem(text="Ventil", price=D(400))], day
    )
    said = office.run(move_mending.undo_move, house.installation, date(2027, 1, 5))
    assert "»Ventil« venter på en opgørelse, som kunden ikke får" in said[0]
    (todo,) = [todo for todo in office.read(agenda) if "som kunden ikke får" in todo.text]

    user.open(office).go(todo.place)
    user.look("stranded")
    user.click(button)
    user.click(verb)

    assert balance(office, newcomer) == invoiced
    assert [charge.name for charge in office.read(one_off.waiting)] == ([] if invoiced else ["Søren Kjærgaard"])
    assert office.read(stranded.stranded_charges) == []


def test_passed_rates_are_proposed_first_and_can_be_spread_and_brought_back(user, office, house):
    office.work_date = date(2027, 6, 15)
    user.open(office)
    user.menu("Opkræv aconto")
    user.look("missed")
    assert user.table("Opkrævninger").current.number == 1
    assert "Datoen er passeret for rate 1 og rate 2." in user.text()

    user.click("Fordel på de kommende rater")
    user.click("Fordel")
    assert amounts(plan_of(office, house)) == ["8326.00", "8325.88"]

    user.click("Fortryd fordelingen")
    user.click("Fortryd")
    assert len(plan_of(office, house).rates) == 4
