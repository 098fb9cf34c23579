"""What has been sent to Betalingsservice and not answered yet."""

from collections.abc import Collection as Several
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from sqlmodel import col, select

from fjvdesk.office.books import Books
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.documents import Entry, StoredDocument
from fjvdesk.store.tables.payments import Answer, Collection, Delivery

COLLECTED_KINDS = ("instalment", "statement")  # every other bill is paid by hand
_COUNTED_ON = timedelta(35)  # after the due date


class Unanswered(NamedTuple):
    customer_id: int
    due: date
    amount: Decimal  # negative is a payout


def unanswered(books: Books, customer_ids: Several[int] | None = None) -> list[Unanswered]:
    """Only those by mandate: a slip that is not paid gets no answer."""
    query = select(col(Collection.customer_id), col(Delivery.due), col(Collection.amount)).join(Delivery)
    query = query.where(
        Collection.automatic,
        col(Delivery.withdrawn).is_(None),
        col(Delivery.due) >= books.today - _COUNTED_ON,
        among(Collection.customer_id, customer_ids),
        ~select(Answer.id).where(Answer.collection_id == Collection.id).exists(),
    )
    return [Unanswered._make(row) for row in books.session.exec(query)]


def being_collected(books: Books, customer_ids: Several[int] | None = None) -> set[int]:
    """The ids of the entries whose money may be on its way."""
    asked = {(each.customer_id, each.due) for each in unanswered(books, customer_ids)}
    query = select(col(Entry.id), col(Entry.customer_id), col(Entry.due)).join(
        StoredDocument, col(Entry.document) == StoredDocument.number
    )
    query = query.where(
        among(Entry.customer_id, {who for who, _ in asked}), col(StoredDocument.kind).in_(COLLECTED_KINDS)
    )
    return {entry_id for entry_id, customer_id, due in books.session.exec(query) if (customer_id, due) in asked}
