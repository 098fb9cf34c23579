"""Customers' entries and requests: all of them, or only those since the account was last paid up.

What lies before that has no bearing on what is open now, and leaving it out keeps bulk runs quick as the years pile up.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from sqlalchemy import Integer, type_coerce
from sqlalchemy import select as select_columns
from sqlmodel import col

from fjvdesk.billing.kinds import AccountKind, EntryKind
from fjvdesk.billing.receivables.ledger import Movement
from fjvdesk.billing.receivables.requests import Request
from fjvdesk.office.ledger import accounts, requests
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among, plain_rows
from fjvdesk.store.tables.documents import Entry

_MONEY_MOVED = (EntryKind.PAYMENT, EntryKind.REFUND)


class AccountHistory(NamedTuple):
    movements: Sequence[Movement]
    requests: Sequence[Request]


def whole(books: Books, customer_ids: Collection[int]) -> dict[int, AccountHistory]:
    if not customer_ids:
        return {}
    booked = accounts.booked(books, customer_ids)
    asked = requests.of_customers(books, customer_ids)
    return {
        customer_id: AccountHistory(booked.get(customer_id, ()), asked.get(customer_id, ()))
        for customer_id in customer_ids
    }


def recent(
    books: Books, customer_ids: Collection[int], drafted: Mapping[int, Sequence[Movement]]
) -> dict[int, AccountHistory]:
    """A customer has her whole history if anything recent, or `drafted`, refers to what came before."""
    entry_ids = _since_paid_up(books, customer_ids)
    booked = accounts.booked(books, customer_ids, entry_ids=entry_ids)
    asked = requests.bearing_on(books, customer_ids, entry_ids)
    histories = {
        customer_id: AccountHistory(booked.get(customer_id, ()), asked.get(customer_id, ()))
        for customer_id in customer_ids
    }
    reaching_back = [
        customer_id
        for customer_id, history in histories.items()
        if _reaches_back(history, drafted.get(customer_id, ()))
    ]
    return histories | whole(books, reaching_back)


def _since_paid_up(books: Books, customer_ids: Collection[int]) -> list[int]:
    """The entries after the last payment or payout that left their account at nothing. A write-off never ends."""
    query = select_columns(col(Entry.customer_id), col(Entry.id), col(Entry.kind), type_coerce(Entry.amount, Integer))
    query = query.where(col(Entry.account) == AccountKind.HEAT, among(Entry.customer_id, customer_ids)).order_by(
        col(Entry.id)
    )
    balances = dict.fromkeys(customer_ids, 0)
    entry_ids: dict[int, list[int]] = {customer_id: [] for customer_id in customer_ids}
    written_off = set()
    for customer_id, entry_id, kind, oere in plain_rows(books.session, query):
        balances[customer_id] += oere
        if kind == EntryKind.WRITE_OFF:
            written_off.add(customer_id)
        if balances[customer_id] or kind not in _MONEY_MOVED or customer_id in written_off:
            entry_ids[customer_id].append(entry_id)
        else:
            entry_ids[customer_id].clear()
    return [entry_id for of_customer in entry_ids.values() for entry_id in of_customer]


def _reaches_back(history: AccountHistory, drafted: Sequence[Movement]) -> bool:
    entries = {movement.id for movement in history.movements}
    documents = {movement.document for movement in history.movements}
    for movement in (*history.movements, *drafted):
        if movement.reverses is not None and movement.reverses not in entries:
            return True
        if movement.settles is not None and movement.settles not in documents:
            return True
    for request in history.requests:
        if request.claim is not None and request.claim not in entries:
            return True
        if request.claim is None and request.after_entry < min(entries, default=request.after_entry + 1):
            return True
    return False
