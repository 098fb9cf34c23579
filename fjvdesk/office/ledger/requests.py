"""Fetching and storing requests. Every change of state goes through `change`."""

from collections.abc import Collection, Iterable
from datetime import date
from functools import cache

from sqlalchemy import ColumnElement, Integer, String, type_coerce
from sqlalchemy import select as select_columns
from sqlmodel import col

from fjvdesk.billing.receivables.requests import CHANGES, Request, RequestState, Way
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among, plain_rows
from fjvdesk.store.tables.base import Money
from fjvdesk.store.tables.requests import StoredRequest

_WAYS = {way.value: way for way in Way}
_STATES = {state.value: state for state in RequestState}
_day = cache(date.fromisoformat)

# Requests outnumber every other kind of row that a bulk run writes, so they go in without SQLAlchemy's conversions.
_INSERT = f"INSERT INTO request (customer_id, {', '.join(Request._fields[1:-1])}) VALUES ({', '.join('?' * 13)})"
_UPDATE = "UPDATE request SET state = ?, collection_id = ?, payment = ?, replaced = coalesce(replaced, ?) WHERE id = ?"


def of_customers(books: Books, customer_ids: Collection[int] | None) -> dict[int, list[Request]]:
    """By customer, oldest first."""
    return _load(books, among(StoredRequest.customer_id, customer_ids))


def bearing_on(books: Books, customer_ids: Collection[int], entry_ids: Collection[int]) -> dict[int, list[Request]]:
    """By customer: the requests that are still to be carried out, or that have to do with these entries."""
    to_carry_out = col(StoredRequest.state).in_((RequestState.PROMISED, RequestState.ORDERED))
    bearing = to_carry_out | among(StoredRequest.claim, entry_ids) | among(StoredRequest.payment, entry_ids)
    return _load(books, among(StoredRequest.customer_id, customer_ids) & bearing)


def of_collections(books: Books, collection_ids: Collection[int]) -> list[Request]:
    by_customer = _load(books, among(StoredRequest.collection_id, collection_ids))
    return [request for requests in by_customer.values() for request in requests]


def add(books: Books, new: Iterable[tuple[int, Request]]) -> None:
    """Each request with its customer."""
    rows = [
        (
            customer_id,
            request.way.value,
            request.state.value,
            Money.stored(request.amount),
            request.due and request.due.isoformat(),
            request.day.isoformat(),
            request.after_entry,
            request.claim,
            request.document,
            request.installation_id,
            request.collection_id,
            request.payment,
            request.collectable,
        )
        for customer_id, request in new
    ]
    if rows:
        books.session.flush()
        books.session.connection().exec_driver_sql(_INSERT, rows)


def change(books: Books, changes: Iterable[tuple[Request, RequestState]]) -> None:
    """Gives each request its new state, and stores the collection and the payment that it now names."""
    rows = []
    for request, state in changes:
        if state is not request.state and state not in CHANGES[request.state]:
            raise ValueError(f"Request {request.id} cannot go from {request.state} to {state}")
        replaced = books.today.isoformat() if state is RequestState.REPLACED else None
        rows.append((state.value, request.collection_id, request.payment, replaced, request.id))
    if rows:
        books.session.flush()
        books.session.connection().exec_driver_sql(_UPDATE, rows)


def _load(books: Books, condition: ColumnElement[bool]) -> dict[int, list[Request]]:
    query = select_columns(
        col(StoredRequest.customer_id),
        col(StoredRequest.id),
        col(StoredRequest.way),
        col(StoredRequest.state),
        type_coerce(StoredRequest.amount, Integer),
        type_coerce(StoredRequest.due, String),
        type_coerce(StoredRequest.day, String),
        col(StoredRequest.after_entry),
        col(StoredRequest.claim),
        col(StoredRequest.document),
        col(StoredRequest.installation_id),
        col(StoredRequest.collection_id),
        col(StoredRequest.payment),
        col(StoredRequest.collectable),
        col(StoredRequest.replaced),
    )
    by_customer: dict[int, list[Request]] = {}
    for row in plain_rows(books.session, query.where(condition).order_by(col(StoredRequest.id))):
        customer_id, request_id, way, state, oere, due, day, *links = row
        request = Request(
            request_id, _WAYS[way], _STATES[state], Money.loaded(oere), due and _day(due), _day(day), *links
        )
        by_customer.setdefault(customer_id, []).append(request)
    return by_customer
