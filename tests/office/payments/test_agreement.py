"""Betalingsservice sends slips only under a Total agreement."""

from datetime import date

import pytest
from sqlmodel import select

from fjvdesk.core.problems import Refused
from fjvdesk.office.ledger import situations
from fjvdesk.office.ledger.bookkeeping import Bookkeeping
from fjvdesk.office.payments import collecting, notices, sending, todo
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.register import Mandate
from tests.support.payments import DUE, add_payer, bill, debits, on
from tests.support.town import add_house


def agree(books, agreement, collect_from_all=False):
    books.save(Bookkeeping(agreement=agreement, collect_from_all=collect_from_all))


def has_slip(books, number):
    return books.get(StoredDocument, number).slip


@pytest.mark.parametrize(("agreement", "collected"), [("basis", 1), ("total", 2), (None, 2)])
def test_everyone_is_in_the_file_unless_the_agreement_is_basis(office, tmp_path, agreement, collected):
    office.run(agree, agreement)
    for house in (office.run(add_payer), office.run(add_house, "Åse Bækgård", "Vej 2")):
        office.run(bill, house, "1000")

    warnings = " ".join(office.run(sending.write_delivery, DUE, tmp_path / "0601.txt", everyone=True).warnings)

    assert len(debits(tmp_path / "0601.txt")) == collected
    assert ("er Basis" in warnings, "Angiv aftalen" in warnings) == (agreement == "basis", agreement is None)


def test_under_basis_a_bill_has_our_own_slip_and_no_file_is_made_without_mandates(office, tmp_path):
    office.run(agree, "basis", collect_from_all=True)

    assert office.read(has_slip, office.run(bill, office.run(add_house), "1000"))
    with pytest.raises(Refused, match="med aftalen Basis"):
        office.run(sending.write_delivery, DUE, tmp_path / "0601.txt")


def test_under_basis_a_draw_whose_mandate_has_ended_becomes_a_notice_with_our_slip(office):
    office.run(agree, "basis")
    house = office.run(add_payer)
    office.run(bill, house, "1000")
    office.run(lambda books: books.session.exec(select(Mandate)).one().sqlmodel_update({"last_day": date(2026, 1, 19)}))

    assert [left.how for left in office.read(collecting.plan, DUE).left_out] == ["Venter på en betalingsbesked"]
    assert [notice.amount for notice in office.read(notices.pending)] == [1000]
    assert office.run(notices.send, [house.customer])[0].has_slip
    assert office.read(notices.pending) == []


@pytest.mark.parametrize("written", [False, True], ids=["promised", "in a file"])
def test_a_slip_that_was_counted_on_is_replaced_once_the_agreement_turns_out_to_be_basis(office, tmp_path, written):
    office.run(agree, None, collect_from_all=True)
    house = office.run(add_house)
    assert not office.read(has_slip, office.run(bill, house, "1000"))
    assert any("er Total" in entry.text for entry in office.read(lambda books: list(todo.todos(books))))
    if written:
        office.run(sending.write_delivery, DUE, tmp_path / "0601.txt")

    office.run(agree, "basis")

    assert on(office, date(2026, 3, 1)).read(situations.fates_of, house.customer).overdue(date(2026, 3, 1)) == []
    assert [notice.amount for notice in office.read(notices.pending)] == [1000]
    assert office.run(notices.send, [house.customer])[0].has_slip
    assert office.read(notices.pending) == []
