from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.aconto import one_off
from fjvdesk.office.aconto.one_off import OneOffItem
from fjvdesk.office.ledger import accounts, documents, statements
from fjvdesk.office.payments.booking import book_payment
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.budget import budgeted_house, change_tenant
from tests.support.town import pdf_text

DAY = date(2026, 11, 3)
HOURS = [OneOffItem("hour", quantity=D("2.5"))]


def put(office, house, items=HOURS):
    return office.run(one_off.put_on_statement, house.installation, house.customer, items, DAY)


def statement_total(office):
    return office.read(statements.calculate_year, 2026).drafts[0].statement.bill.total


def test_hours_lost_water_and_a_free_line_go_on_one_invoice(office):
    house = office.run(budgeted_house)
    items = [
        *HOURS,
        OneOffItem("lost_water", "utæt veksler", D(12), D(45)),
        OneOffItem("", "Udlæg", price=D(200), vat_free=True),
    ]

    letter = office.run(one_off.invoice_now, house.installation, house.customer, items, DAY)

    assert (letter.net, letter.vat) == (1740, 385)  # 1000 + 540 with VAT, and 200 without
    assert office.read(accounts.balances) == {house.customer: 2125}
    assert "Vandspild: utæt veksler" in pdf_text(render(letter))


def test_an_invoice_asks_only_for_what_the_customers_credit_leaves(office):
    house = office.run(budgeted_house)
    office.run(book_payment, house.customer, D(1000))

    letter = office.run(one_off.invoice_now, house.installation, house.customer, HOURS, DAY)

    assert letter.amount == 1250
    assert "Betal 250,00 kr." in pdf_text(render(letter))


@pytest.mark.parametrize(
    ("items", "message"),
    [
        ([], "Vælg et gebyr"),
        ([OneOffItem("lost_water", quantity=D(3))], "Række 1.*efter regning"),
        ([*HOURS, OneOffItem("hour", price=D(1))], "Række 2.*400,00"),
        ([OneOffItem("hour", quantity=D(0))], "over 0"),
        ([OneOffItem("hour", vat_free=True)], "har moms"),
        ([OneOffItem("", "Uden pris")], "tekst og pris"),
        ([OneOffItem("", "Alt for dyr", price=D(10) ** 12)], "100 mio"),
    ],
)
def test_a_line_that_cannot_be_priced_is_refused_with_its_row(office, items, message):
    with pytest.raises(Refused, match=message):
        put(office, office.run(budgeted_house), items)

    assert office.read(one_off.waiting) == []


def test_a_waiting_charge_is_on_the_statement_until_it_is_removed(office):
    put(office, office.run(budgeted_house))
    assert statement_total(office) == D("16651.88") + 1250

    office.run(one_off.remove, office.read(one_off.waiting)[0].id)

    assert statement_total(office) == D("16651.88")


def test_a_charge_on_an_issued_statement_can_be_removed_only_once_that_is_credited(office):
    house = office.run(budgeted_house)
    put(office, house)
    (charge,) = office.read(one_off.waiting)
    (number,) = office.run(issue_statements, 2026, [house.installation]).numbers

    with pytest.raises(Refused, match="står på opgørelse"):
        office.run(one_off.remove, charge.id)
    office.run(documents.credit, number, "Forkert timetal")
    office.run(one_off.remove, charge.id)

    assert (office.read(one_off.waiting), statement_total(office)) == ([], D("16651.88"))


def test_nothing_is_left_waiting_for_a_customer_who_has_had_their_last_statement(office):
    house = office.run(budgeted_house)
    office.run(change_tenant, house, date(2026, 11, 30))
    office.run(issue_statements, 2026, [house.installation])

    with pytest.raises(Refused, match="Vælg faktura"):
        put(office, house)
