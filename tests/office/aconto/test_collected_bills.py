"""One letter and one payment for a customer's installations. Under Hals's sheet 18,1 MWh in 130 m² cost 16.651,88."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.receivables.payments import PaidBy, Payment
from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.aconto import rates, runs
from fjvdesk.office.budget import plans
from fjvdesk.office.crediting import by_hand
from fjvdesk.office.ledger import accounts
from fjvdesk.office.register.people import details_of, edit_customer
from fjvdesk.office.sending import ways
from fjvdesk.office.session.books import Books
from fjvdesk.office.yearend import output
from tests.support.collected import add_association
from tests.support.town import UTILITY, pdf_pages

RATE = Decimal(4163)  # a quarter of 16.651,88, in whole kroner


@pytest.fixture
def association(office):
    return office.run(add_association, 3)


def test_three_rates_are_one_letter_with_one_slip(office, association):
    run = office.run(rates.issue_rate, 2027, 1)

    (letter,) = run.documents
    front, *enclosures = pdf_pages(render(letter))
    assert [draft.bill.total for draft in run.drafts] == [RATE] * 3
    assert letter.payments == (Payment(PaidBy.SLIP, 3 * RATE, date(2027, 2, 5)),)
    assert all(f"Skolevej {house}" in front for house in (1, 2, 3))
    assert "+71<" in front and "+71<" not in " ".join(enclosures)
    assert [outgoing.number for outgoing in office.read(ways.unsent)] == [4]
    assert office.read(accounts.standing_of, association).balance == letter.amount
    assert office.read(runs.issued_letters, office.read(runs.runs, 2027)[0]) == [letter]


def test_the_fee_for_paying_by_hand_is_charged_once(make_office):
    office = make_office("kalundborg", date(2024, 1, 2))
    office.run(add_association, 3)

    run = office.read(rates.preview_rate, 2024, 2)

    assert [len(draft.bill.fees) for draft in run.drafts] == [1, 0, 0]


def test_the_draft_is_what_is_issued_also_across_chunks(office, association, monkeypatch):
    monkeypatch.setattr(plans, "_CHUNK", 2)

    drafts = office.read(rates.preview_rate, 2027, 1, letters=True).documents

    assert drafts == [replace(letter, number=None) for letter in office.run(rates.issue_rate, 2027, 1).documents]
    assert len(drafts) == 1


def test_the_years_statements_are_one_file(office, association, tmp_path):
    office.run(output.settle_year, 2026, tmp_path / "breve")

    (file,) = (tmp_path / "breve").iterdir()
    front = pdf_pages(file)[0]
    assert "Samlet opgørelse" in front
    assert "I alt 49.955,64 0,00 49.955,64" in front


def test_crediting_it_credits_each_bill(office, association):
    (letter,) = office.run(rates.issue_rate, 2027, 1).documents

    credited = office.run(by_hand.credit_document, letter.number, "Forkert kunde")

    assert [note.kind for note in credited.letters] == ["credit_note"] * 3
    assert "Betal ikke indbetalingskortet på nr. 4" in pdf_pages(render(credited.letters[-1]))[0]
    assert office.read(accounts.standing_of, association).balance == 0
    with pytest.raises(Refused, match="allerede krediteret"):
        office.run(by_hand.credit_document, letter.number, "Igen")


def test_without_the_choice_each_installation_has_its_own_letter(office, association):
    details = replace(office.read(details_of, association), collected_bill=False)
    office.run(edit_customer, association, details)

    letters = office.run(rates.issue_rate, 2027, 1).documents

    assert [letter.has_slip for letter in letters] == [True] * 3


def test_a_utility_without_slips_calls_off_the_amount_and_names_no_slip(office, association):
    office.run(Books.save, UTILITY.changed(bs_creditor="", fi_creditor="", bank_account="1234 1234567890"))
    (letter,) = office.run(rates.issue_rate, 2027, 1).documents

    credited = office.run(by_hand.credit_document, letter.number, "Forkert kunde")

    front = pdf_pages(render(credited.letters[-1]))[0]
    assert "Betal ikke beløbet på nr. 4" in front
    assert "kortet" not in front
