"""The VAT in a write-off, and reversing a write-off whose debt is paid or credited after all."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.receivables.ledger import Claim
from fjvdesk.billing.receivables.write_offs import Recovery, recoveries
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, rounded, total, vat_within
from fjvdesk.office.ledger import accounts
from fjvdesk.office.ledger.accounts import EntrySource, SourceKind, last_entry_id
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.documents import Entry, StoredDocument
from fjvdesk.store.tables.payments import LostVat

# Every operation runs this, so it is built once.
_WRITTEN_OFF = select(Entry.customer_id).where(col(Entry.id).in_(select(LostVat.entry_id)), accounts.unreversed())


def vat_in_loss(books: Books, customer_id: int, claim: Claim, share: Decimal) -> Decimal:
    """The VAT that comes back when `share` of a claim is written off. It follows the heat that the debt is for."""
    movement = claim.movement
    if movement.kind == EntryKind.OPENING:
        return vat_within(share)
    if movement.document is None:
        # A payout is owed for heat as far as the credit behind it has been taken back. The rest is only money.
        return (
            vat_within(min(share, _credit_taken_back(books, customer_id)))
            if movement.kind == EntryKind.REFUND
            else ZERO
        )
    # A statement books differences, whose VAT may be out of all proportion.
    vat = books.get(StoredDocument, movement.document).vat
    if share == movement.amount and ZERO <= vat <= share:
        return vat
    return max(ZERO, min(rounded(share * vat / movement.amount), vat_within(share)))


@contextmanager
def recovering(books: Books) -> Iterator[None]:
    """Around every operation: no account is left with both a write-off and the money that should have met it.

    It waits for the operation's end, because a correction frees payments for a moment before it bills anew.
    """
    recover(books, last_entry_id(books))  # a file from an earlier release may hold such an account
    last_before = last_entry_id(books)
    yield
    if last_entry_id(books) > last_before:
        recover(books, last_before)


def recover(books: Books, last_before: int) -> list[Recovery]:
    """Reverses the write-offs that are met, with their VAT. Entries after `last_before` count as new."""
    customer_ids = set(books.session.exec(_WRITTEN_OFF))
    if not customer_ids:
        return []
    recovered = []
    for movements in accounts.movements(books, customer_ids).values():
        before = [movement for movement in movements if movement.id <= last_before]
        new = [movement for movement in movements if movement.id > last_before]
        recovered += recoveries(before, new)
    for recovery in recovered:
        _book(books, recovery)
    return recovered


def _book(books: Books, recovery: Recovery) -> None:
    write_off = books.get(Entry, recovery.write_off.id)
    reversal = accounts.post_reversal(books, write_off)
    text = f"Afskrivning tilbageført, da {danish.kroner(recovery.amount)} af gælden er betalt eller krediteret"
    books.log(text, customer_id=write_off.customer_id)
    if not recovery.rest:
        return
    rest = accounts.post(
        books,
        write_off.customer_id,
        EntryKind.WRITE_OFF,
        -recovery.rest,
        write_off.text,
        f"Rest af postering {write_off.id}",
        day=reversal.day,
        settles=write_off.settles,
        source=EntrySource(SourceKind.ENTRY, write_off.id),
    )
    vat = books.get(LostVat, write_off.id).vat
    books.add(LostVat(entry_id=books.add(rest).id, vat=rounded(vat * recovery.rest / -write_off.amount)))


def _credit_taken_back(books: Books, customer_id: int) -> Decimal:
    """The sum of the customer's credits with VAT that have since been credited themselves."""
    query = select(StoredDocument).where(
        StoredDocument.customer_id == customer_id, col(StoredDocument.credits).is_not(None), StoredDocument.vat > 0
    )
    return total(note.net + note.vat for note in books.session.exec(query))
