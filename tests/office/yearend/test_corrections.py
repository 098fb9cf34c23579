from datetime import date
from decimal import Decimal

import pytest
from sqlmodel import select

from fjvdesk.billing.pricing.lines import fee_line
from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.ledger import accounts, documents, invoices
from fjvdesk.office.ledger.numbers import last_number
from fjvdesk.office.register import create
from fjvdesk.office.yearend import review, todo
from fjvdesk.office.yearend.corrections import correct, differences, preview_correction
from fjvdesk.office.yearend.difference import compared
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.metering import StoredReading
from fjvdesk.store.tables.register import Tenancy
from tests.support.town import add_reading
from tests.support.yearend import billed_earlier, pages_of, read_house, reread


@pytest.fixture
def house(office):
    """With its statement for 2026 issued as number 1: 16.651,88 kr., of which 16.000 a conto."""
    house = office.run(read_house)
    office.run(billed_earlier, house, 12800)
    office.run(issue_statements, 2026)
    return house


def settle_2027(office, house):
    office.run(add_reading, house.meter, date(2027, 12, 31), "136.2", "2940", "199920", "97020")
    office.work_date = date(2028, 1, 15)
    office.run(issue_statements, 2027)


def change_tenant(books, house, last_day, first_day=None):
    books.session.exec(select(Tenancy)).one().last_day = last_day
    if first_day:
        newcomer = create.create_customer(books, create.CustomerDetails("Nina Ny"))
        books.add(Tenancy(installation_id=house.installation, customer_id=newcomer.id, first_day=first_day))


def standing(office):
    return [(row.name, str(row.period), row.figures["energy_kwh"]) for row in office.read(review.issued_rows, None)]


def test_statements_that_fit_the_facts_are_left_alone(office, house):
    assert office.read(differences) == []
    assert office.run(correct, [house.installation], "Ingen grund") == []


def test_a_mended_reading_gives_a_credit_note_and_a_new_statement(office, house):
    original = render(office.read(documents.load, 1))
    office.run(reread, house, "117.1")

    (found,) = office.read(differences)
    (draft,) = office.rehearse(preview_correction, house.installation).letters
    numbers = office.run(correct, [house.installation], "Fejlaflæst")

    assert found.change == Decimal("-643.75")  # 1 MWh at 515 kr. and VAT
    assert {each.text: each.change for each in compared(found)}["Varmeforbrug"] == -515
    note, new = office.read(lambda books: list(documents.load_all(books, numbers)))
    assert (note.kind, note.amount, new.amount) == ("credit_note", Decimal("-651.88"), Decimal("8.13"))
    assert new.blocks == draft.blocks
    assert "erstatter opgørelse nr. 1" in pages_of(new)[0]
    assert office.read(accounts.balances) == {house.customer: Decimal("8.13")}
    assert office.read(differences) == []
    assert render(office.read(documents.load, 1)) == original


def test_what_was_paid_on_the_old_statement_counts_on_the_new(office, house):
    office.run(accounts.post, house.customer, "payment", Decimal("-651.88"), "Indbetaling", "1", settles=1)
    office.run(reread, house, "119.1")

    new = office.read(documents.load, office.run(correct, [house.installation], "Fejlaflæst")[1])

    assert "Betal 643,75 kr. senest" in pages_of(new)[0]


@pytest.mark.parametrize(("paid_out", "says"), [(True, "Betal 643,75 kr. senest"), (False, "Du har til gode")])
def test_a_credit_that_shrinks_after_it_was_paid_out_is_asked_back(office, paid_out, says):
    house = office.run(read_house)
    office.run(billed_earlier, house, 16000)
    office.run(issue_statements, 2026)
    if paid_out:
        office.run(accounts.post, house.customer, "refund", Decimal("3348.12"), "Udbetaling", "1")
    office.run(reread, house, "119.1")

    first = pages_of(office.read(documents.load, office.run(correct, [house.installation], "Fejlaflæst")[1]))[0]

    assert says in first
    assert "Husk også" not in first


def test_a_reading_between_two_years_corrects_both(office, house):
    settle_2027(office, house)
    office.run(reread, house, "117.1")

    office.run(correct, [house.installation], "Fejlaflæst")

    assert [kwh for *_, kwh in standing(office)] == ["17100", "19100"]


def test_a_statement_with_the_same_use_on_other_readings_is_corrected_too(office, house):
    office.run(reread, house, "101", date(2025, 12, 31))
    office.run(reread, house, "119.1")

    assert [each.change for each in office.read(differences)] == [0]


def test_a_move_reported_after_two_statements_rebills_both_years(office, house):
    settle_2027(office, house)
    office.run(add_reading, house.meter, date(2026, 9, 30), "112", "2300", "156400", "75900")
    office.run(change_tenant, house, date(2026, 9, 30), date(2026, 10, 1))

    assert {row.field for row in office.run(issue_statements, 2026).blocked} == {"correction"}
    assert any("passer ikke" in each.text for each in office.read(lambda books: list(todo.todos(books))))
    office.run(correct, [house.installation], "Flytning meldt for sent")

    assert standing(office) == [
        ("Søren Kjærgaard", "01.01.2026–30.09.2026", "12000"),
        ("Nina Ny", "01.10.2026–31.12.2026", "6100"),
        ("Nina Ny", "01.01.2027–31.12.2027", "18100"),
    ]


def test_vacant_days_without_an_owner_wait_while_the_leaver_is_settled(office, house):
    office.run(change_tenant, house, date(2026, 9, 30))

    assert [str(row.period) for row in office.read(differences)[0].later] == ["01.10.2026–31.12.2026"]
    office.run(correct, [house.installation], "Flyttet")

    assert [row.field or row.state for row in office.read(review.review_year, 2026).rows] == ["owner", "issued"]


def test_a_fee_that_came_later_stays_on_the_later_statement(office, house):
    fee = office.read(lambda books: fee_line(books.tariff.sheets[0], "reopening"))
    office.run(invoices.charge_later, house.customer, house.installation, fee, date(2026, 5, 1))
    assert office.read(differences) == []
    settle_2027(office, house)
    office.run(reread, house, "117.1")

    numbers = office.run(correct, [house.installation], "Fejlaflæst")

    new = office.read(lambda books: list(documents.load_all(books, numbers[2:])))
    assert [sum(line.charge == "reopening" for line in each.lines) for each in new] == [0, 1]


def test_a_statement_that_cannot_be_calculated_again_is_not_credited(office, house):
    office.run(lambda books: books.session.delete(books.get(StoredReading, (house.meter, date(2026, 12, 31)))))

    with pytest.raises(Refused, match="mangler en aflæsning"):
        office.run(correct, [house.installation], "Slettet")
    assert office.read(last_number) == 1


def test_differences_can_be_kept_to_one_sheet(office, house):
    office.run(reread, house, "117.1")

    assert [len(office.read(differences, sheet_id=key)) for key in (1, 2)] == [1, 0]


def test_an_unchanged_statement_can_be_replaced_on_request(office, house):
    assert office.run(correct, [house.installation], "Forkert adresse", 1) == [2, 3]
    assert office.read(accounts.balances) == {house.customer: Decimal("651.88")}
