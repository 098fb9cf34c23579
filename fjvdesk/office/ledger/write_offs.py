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
from fjvdesk.store.bulk import among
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
        _restore(books, last_before)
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
        payment_ids = [movement.id for movement in new if movement.kind == EntryKind.PAYMENT]
        cause = EntrySource(SourceKind.RECOVERY, payment_ids[-1]) if payment_ids else None
        for recovery in recoveries(before, new):
            _book(books, recovery, cause)
            recovered.append(recovery)
    return recovered


def _restore(books: Books, last_before: int) -> None:
    """Writes off anew what a payment had recovered, when that payment has just been reversed or moved."""
    undone = select(Entry.reverses).where(Entry.id > last_before, col(Entry.reverses).is_not(None))
    payment_ids = [entry_id for entry_id in books.session.exec(undone) if entry_id]
    if not payment_ids:
        return
    caused = select(Entry).where(Entry.source_kind == SourceKind.RECOVERY, among(Entry.source_id, payment_ids))
    for reversal in books.session.exec(caused.order_by(col(Entry.id))).all():
        write_off = books.get(Entry, reversal.reverses)
        rests = select(Entry).where(accounts.stems_from(EntrySource(SourceKind.ENTRY, write_off.id)))
        recovered = total(rest.amount for rest in books.session.exec(rests)) - write_off.amount
        claims = accounts.standing_of(books, write_off.customer_id).open
        owed = total(claim.left for claim in claims if claim.movement.document == write_off.settles)
        if amount := min(recovered, owed):
            _write_off_part(books, write_off, amount, f"Genoptaget af postering {write_off.id}", source=None)
            text = f"{danish.kroner(amount)} afskrevet igen, da betalingen er tilbageført"
            books.log(text, customer_id=write_off.customer_id)


def _book(books: Books, recovery: Recovery, cause: EntrySource | None) -> None:
    write_off = books.get(Entry, recovery.write_off.id)
    accounts.post_reversal(books, write_off, cause)
    text = f"Afskrivning tilbageført, da {danish.kroner(recovery.amount)} af gælden er betalt eller krediteret"
    books.log(text, customer_id=write_off.customer_id)
    if recovery.rest:
        source = EntrySource(SourceKind.ENTRY, write_off.id)
        _write_off_part(books, write_off, recovery.rest, f"Rest af postering {write_off.id}", source)


def _write_off_part(books: Books, write_off: Entry, amount: Decimal, voucher: str, source: EntrySource | None) -> None:
    """Books a part of a reversed write-off again, with that part of its VAT."""
    part = accounts.post(
        books,
        write_off.customer_id,
        EntryKind.WRITE_OFF,
        -amount,
        write_off.text,
        voucher,
        day=max(books.today, write_off.day),
        settles=write_off.settles,
        source=source,
    )
    vat = books.get(LostVat, write_off.id).vat
    books.add(LostVat(entry_id=books.add(part).id, vat=rounded(vat * amount / -write_off.amount)))


def _credit_taken_back(books: Books, customer_id: int) -> Decimal:
    """The sum of the customer's credits with VAT that have since been credited themselves."""
    query = select(StoredDocument).where(
        StoredDocument.customer_id == customer_id, col(StoredDocument.credits).is_not(None), StoredDocument.vat > 0
    )
    return total(note.net + note.vat for note in books.session.exec(query))
