"""The part of a bill's set-off that its e-invoice deducts from the payable amount.

The receiver's system sets electronic credit notes off by itself, so deducting those would count them twice. It knows
nothing of any other credit: an overpayment, an opening balance, a deposit, or a credit note that went on paper. Left in
the payable amount, that would be paid twice.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import takewhile

from sqlmodel import select

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.receivables.ledger import Movement, in_force
from fjvdesk.billing.receivables.payments import PaidBy, Payment
from fjvdesk.core.money import ZERO, total
from fjvdesk.office.einvoices import routing
from fjvdesk.office.ledger import accounts, collected
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.dispatches import Dispatch, DispatchState, Way
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.einvoices import SavedEinvoice


@dataclass
class _Posting:
    """An entry as the receiver has it. A collected bill is one, with the sum of its parts."""

    number: int | None  # of the letter; none on a payment and the like
    amount: Decimal


def prepaid_amount(books: Books, bill: StoredDocument, payments: Sequence[Payment]) -> Decimal:
    """What the bill's letter has set off, less the electronic credit notes that the receiver had yet to use."""
    set_off = total(payment.amount for payment in payments if payment.way is PaidBy.SET_OFF)
    if set_off <= 0:
        return ZERO
    customer_id = bill.customer_id or 0
    postings = _as_received(books, in_force(accounts.booked(books, [customer_id])[customer_id], bill.day))
    earlier = list(takewhile(lambda posting: posting.number != bill.number, postings))
    credit = -total(posting.amount for posting in earlier)  # any more was met by a credit note issued with the bill
    credit_notes = [posting.number for posting in earlier if posting.number and posting.amount < 0]
    unused = _unused_credit_notes(earlier, _electronic(books, credit_notes))
    return max(min(set_off, credit) - unused, ZERO)


def _as_received(books: Books, entries: Sequence[Movement]) -> list[_Posting]:
    """Oldest first. A deposit comes before the statement that sets it off."""
    covers = collected.covers_of(books, [entry.document for entry in entries if entry.document])
    postings = []
    by_letter: dict[int, _Posting] = {}
    for entry in sorted(entries, key=lambda entry: (entry.day, entry.kind != EntryKind.DEPOSIT_TRANSFER)):
        number = covers.get(entry.document or 0, entry.document)
        if number in by_letter:
            by_letter[number].amount += entry.amount
            continue
        postings.append(_Posting(number, entry.amount))
        if number:
            by_letter[number] = postings[-1]
    return postings


def _electronic(books: Books, numbers: Collection[int]) -> set[int]:
    """Those of the documents that have been saved as e-invoices, or wait to be."""
    saved = select(SavedEinvoice.number).where(among(SavedEinvoice.number, numbers))
    waiting = select(Dispatch.number, Dispatch.way).where(
        among(Dispatch.number, numbers), Dispatch.state == DispatchState.WAITING
    )
    unredirected = [number for number, way in books.session.exec(waiting) if number and way in (None, Way.EINVOICE)]
    return {*books.session.exec(saved), *routing.einvoiced(books, unredirected)}


def _unused_credit_notes(postings: Sequence[_Posting], electronic: Collection[int]) -> Decimal:
    """How much of the `electronic` credit notes is left after the postings.

    A later bill or a payout uses them up. So does a payment that leaves less than that on the account.
    """
    unused = ZERO
    balance = ZERO
    for posting in postings:
        balance += posting.amount
        if posting.number in electronic:
            unused -= posting.amount
        elif posting.amount > 0:
            unused = max(unused - posting.amount, ZERO)
        elif posting.number is None:
            unused = min(unused, max(-balance, ZERO))
    return unused
