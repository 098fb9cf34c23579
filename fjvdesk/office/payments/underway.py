"""What Betalingsservice has yet to collect or to answer for."""

from collections.abc import Collection as Several
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import select as select_columns
from sqlmodel import col, func, select

from fjvdesk.core import bankdays
from fjvdesk.office import parties
from fjvdesk.office.books import Books
from fjvdesk.store.bulk import among, grouped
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


class Missed(NamedTuple):
    """A bill that promised to be collected, but was issued after the delivery for its date."""

    customer_id: int
    entry_id: int
    due: date
    carried_to: date | None  # the due date of the later delivery that took it along


def missed(books: Books, customer_ids: Several[int] | None = None) -> list[Missed]:
    """Without those that another delivery for their own date can still hold."""
    live = col(Delivery.withdrawn).is_(None)
    earliest = select(func.min(Delivery.last_document)).where(Delivery.due == Entry.due, live).scalar_subquery()
    query = select(col(Entry.customer_id), col(Entry.id), StoredDocument.number, col(Entry.due)).join(
        StoredDocument, col(Entry.document) == StoredDocument.number
    )
    bills = books.session.execute(
        query.where(
            among(Entry.customer_id, customer_ids),
            col(Entry.due).in_(select(col(Delivery.due)).where(live)),
            Entry.amount > 0,
            col(StoredDocument.kind).in_(COLLECTED_KINDS),
            ~col(StoredDocument.slip),
            StoredDocument.number > earliest,
        )
    ).all()
    columns = Collection.customer_id, Collection.automatic, Delivery.day, Delivery.due, Delivery.last_document
    sent = select_columns(*map(col, columns)).join(Delivery).order_by(col(Delivery.id))
    sent = sent.where(live, among(Collection.customer_id, {bill[0] for bill in bills}))
    asked, found = grouped(books.session.execute(sent), lambda row: row.customer_id), []
    for customer_id, entry_id, number, due in bills:
        theirs = asked.get(customer_id, ())
        since = [row for row in theirs if row.last_document >= number]
        if any(row.due == due for row in since):
            continue
        shut = date.min if any(row.due == due for row in theirs) else bankdays.late_delivery_deadline(due)
        if books.today > shut:
            carriers = (row.due for row in since if row.automatic and row.due > due and row.day > shut)
            found.append(Missed(customer_id, entry_id, due, next(carriers, None)))
    return found


def being_collected(books: Books, customer_ids: Several[int] | None = None) -> set[int]:
    """The ids of the entries whose money may be on its way, or that wait for the customer's next collection."""
    asked = {(each.customer_id, each.due) for each in unanswered(books, customer_ids)}
    query = select(col(Entry.id), col(Entry.customer_id), col(Entry.due)).join(
        StoredDocument, col(Entry.document) == StoredDocument.number
    )
    query = query.where(
        among(Entry.customer_id, {who for who, _ in asked}), col(StoredDocument.kind).in_(COLLECTED_KINDS)
    )
    found = {entry_id for entry_id, customer_id, due in books.session.exec(query) if (customer_id, due) in asked}
    late = missed(books, customer_ids)
    mandates = parties.with_mandate(books, books.today) if late else ()
    return found | {
        each.entry_id
        for each in late
        if ((each.customer_id, each.carried_to) in asked if each.carried_to else each.customer_id in mandates)
    }
