"""What Betalingsservice has yet to answer for."""

from collections.abc import Collection as Several
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy.orm import aliased
from sqlmodel import col, select

from fjvdesk.billing.receivables.requests import RequestState
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.payments import Answer, Collection, Delivery
from fjvdesk.store.tables.requests import StoredRequest

COUNTED_ON = timedelta(35)  # after the due date, when the others in the same delivery have been answered

_ORDERED = select(StoredRequest.collection_id).where(StoredRequest.state == RequestState.ORDERED)


class Unanswered(NamedTuple):
    customer_id: int
    due: date
    amount: Decimal  # negative is a payout


def unanswered(books: Books, customer_ids: Several[int] | None = None) -> list[Unanswered]:
    """The draws and payouts that are ordered. A slip from Betalingsservice gets no answer unless it is paid."""
    query = select(col(Collection.customer_id), col(Delivery.due), col(Collection.amount)).join(Delivery)
    query = query.where(
        col(Collection.id).in_(_ORDERED),
        ~among(Collection.id, never_answered(books)),
        among(Collection.customer_id, customer_ids),
    )
    return [Unanswered._make(row) for row in books.session.exec(query)]


def never_answered(books: Books) -> set[int]:
    """The ordered collections that are long past their date, in a delivery whose answer has been read."""
    other = aliased(Collection)
    answered = select(Answer.id).join(other, col(other.id) == Answer.collection_id)
    old = select(Delivery.id).where(
        col(Delivery.due) < books.today - COUNTED_ON,
        answered.where(other.delivery_id == Delivery.id).exists(),
    )
    query = select(Collection.id).where(col(Collection.id).in_(_ORDERED), col(Collection.delivery_id).in_(old))
    return set(books.session.exec(query))
