"""Tying the bank's lines to the payments on the accounts, and loosening them again."""

from collections.abc import Sequence

from sqlmodel import col, delete, select

from fjvdesk.core.money import total
from fjvdesk.office.ledger.accounts import SourceKind
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.bank import BankLink
from fjvdesk.store.tables.documents import Entry
from fjvdesk.store.tables.payments import BankLine, BankLineState


def tie(books: Books, line: BankLine, entries: Sequence[Entry]) -> None:
    """Records that the line's money stands on the accounts as those entries."""
    line.state = BankLineState.BOOKED
    line.same_as = None
    if len(entries) == 1:
        line.entry_id = entries[0].id
    else:
        books.session.add_all(BankLink(entry_id=entry.id, line_id=line.id) for entry in entries)
    customer_ids = {entry.customer_id for entry in entries}
    _belongs_to(books, line, customer_ids.pop() if len(customer_ids) == 1 else None)


def loosen(books: Books, line: BankLine) -> None:
    """Puts the line back on the waiting list."""
    books.session.exec(delete(BankLink).where(col(BankLink.line_id) == line.id))
    line.state = BankLineState.WAITING
    line.entry_id = None
    line.separate = None
    if not line.same_as:
        _belongs_to(books, line, None)


def has_booked(books: Books, line: BankLine) -> bool:
    """Whether the line's payment was booked from it, rather than linked to it afterwards."""
    entry = books.session.get(Entry, line.entry_id) if line.entry_id else None
    return entry is not None and entry.source_kind == SourceKind.BANK_LINE


def link(books: Books, line: BankLine, entries: Sequence[Entry]) -> None:
    """Ties the line to payments that are booked already. A line that was taken for the same money waits again."""
    for entry in entries:
        others = lines_of(books, entry.id)
        if total(other.amount for other in others) >= -entry.amount:
            for other in others:
                loosen(books, other)
    tie(books, line, entries)


def lines_of(books: Books, entry_id: int) -> list[BankLine]:
    """The lines that show an entry, alone or in a sum."""
    in_sums = select(BankLink.line_id).where(BankLink.entry_id == entry_id)
    shows_it = (col(BankLine.entry_id) == entry_id) | col(BankLine.id).in_(in_sums)
    return list(books.session.exec(select(BankLine).where(shows_it)))


def follow(books: Books, entry_id: int, moved: Entry) -> None:
    """Lets the lines of a payment follow it to the entry that takes its place."""
    for line in lines_of(books, entry_id):
        linked_ids = books.session.exec(select(BankLink.entry_id).where(BankLink.line_id == line.id)).all()
        others = [books.get(Entry, linked_id) for linked_id in linked_ids if linked_id != entry_id]
        books.session.exec(delete(BankLink).where(col(BankLink.line_id) == line.id))
        tie(books, line, [*others, moved])


def repeats_of(books: Books, line: BankLine) -> Sequence[BankLine]:
    return books.session.exec(select(BankLine).where(BankLine.same_as == line.id)).all()


def _belongs_to(books: Books, line: BankLine, customer_id: int | None) -> None:
    """Its repeats get the customer too, since their texts may name her and anonymising must reach them."""
    for hers in (line, *repeats_of(books, line)):
        hers.customer_id = customer_id
