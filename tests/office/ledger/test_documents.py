from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.ledger import accounts, documents, statements
from fjvdesk.office.session import sheets
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.register import Customer
from tests.support.books import invoice_fees
from tests.support.town import UTILITY, add_house, add_standard_year, pdf_text


def test_an_invoice_is_numbered_and_booked(office):
    house = office.run(add_house, "Hansen & Søn <A/S>")

    first, second = office.run(invoice_fees, house), office.run(invoice_fees, house)

    assert (first.number, second.number) == (1, 2)
    assert office.read(accounts.balances) == {house.customer: Decimal("1500.00")}  # 2 x (300 x 1.25 + 375)
    assert "Hansen & Søn <A/S>" in pdf_text(render(first))
    assert "+71<000000000000018+81234567<" in pdf_text(render(first))


def test_a_reprint_equals_the_original_whatever_has_changed(office):
    house = office.run(add_house)
    original = render(office.run(invoice_fees, house))

    office.run(Books.save, UTILITY.changed(name="Nyt Navn"))
    office.run(lambda books: setattr(books.get(Customer, house.customer), "name", "En Anden"))

    assert render(office.read(documents.load, 1)) == original


def test_a_credit_note_undoes_a_document_once(office):
    house = office.run(add_house)
    office.run(invoice_fees, house)

    note = office.run(documents.credit, 1, "Forkert kunde")

    assert (note.number, note.amount, note.vat) == (2, Decimal("-750.00"), Decimal("-75.00"))
    assert office.read(accounts.standing_of, house.customer).open == []
    with pytest.raises(Refused, match="allerede krediteret"):
        office.run(documents.credit, 1, "Igen")


def test_nothing_is_issued_on_assumed_values_until_they_are_accepted(make_office):
    office = make_office(accept_assumed=False)
    house = office.run(add_house)

    with pytest.raises(Refused, match="Neutralområde"):
        office.run(invoice_fees, house)
    office.run(sheets.accept_assumed)

    assert office.run(invoice_fees, house).number == 1


def test_the_stored_facts_give_the_standard_house_its_statement(office):
    house, unread = office.run(add_house), office.run(add_house, "Åse Bækgård", "Havnegade 2")
    office.run(add_standard_year, house.meter, 2026)

    year = office.read(statements.calculate_year, 2026)

    assert [draft.statement.bill.total for draft in year.drafts] == [Decimal("16651.88")]
    assert year.drafts[0].obligation.period.last == date(2026, 12, 31)
    assert [(each.supply.site.id, each.field) for each in year.blocked] == [(unread.installation, "readings")]
