"""Putting a customer or a bill on hold, mending the hold, and lifting it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date

from sqlmodel import col, select

from fjvdesk.billing.receivables.holds import Hold, HoldReason
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, LATEST, Period
from fjvdesk.core.problems import Refused
from fjvdesk.office.ledger import accounts
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.office.supply import parties
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.documents import Entry
from fjvdesk.store.tables.holds import StoredHold
from fjvdesk.store.tables.register import Customer

_DAYS_OF_NOTICE = 7  # on Huskeliste, before the day of review


@dataclass(frozen=True)
class HoldTerms:
    reason: HoldReason
    review: date
    document: int | None = None  # none: the whole account
    stops_collection: bool = False
    note: str = ""
    first_day: date | None = None  # none: today, or as it was


@dataclass(frozen=True)
class HoldRow:
    customer: Customer
    hold: Hold
    note: str
    lifted: date | None


def in_force(books: Books, customer_ids: Collection[int] | None = None) -> dict[int, list[Hold]]:
    """By customer: the holds that have not been lifted."""
    query = select(StoredHold).where(among(StoredHold.customer_id, customer_ids), col(StoredHold.lifted).is_(None))
    holds: dict[int, list[Hold]] = {}
    for row in books.session.exec(query.order_by(col(StoredHold.id))):
        holds.setdefault(row.customer_id, []).append(_hold(row))
    return holds


def interest_free_days(books: Books, customer_ids: Collection[int]) -> dict[int, list[Period]]:
    """By a claim's entry: its days on hold. They stay free of interest when the hold is lifted."""
    covered = col(StoredHold.document).is_(None) | (col(StoredHold.document) == Entry.document)
    query = select(Entry.id, StoredHold).join(StoredHold, col(StoredHold.customer_id) == Entry.customer_id)
    query = query.where(among(StoredHold.customer_id, customer_ids), covered, Entry.amount > 0)
    days: dict[int, list[Period]] = {}
    for entry_id, row in books.session.exec(query):
        if row.lifted is None or row.lifted > row.first_day:
            days.setdefault(entry_id, []).append(_hold(row).period)
    return days


def hold_rows(books: Books) -> list[HoldRow]:
    """Those in force first, by their day of review."""
    order = col(StoredHold.lifted).is_not(None), col(StoredHold.review)
    rows = books.session.exec(select(StoredHold).order_by(*order)).all()
    customers = parties.customers(books, {row.customer_id for row in rows})
    return [HoldRow(customers[row.customer_id], _hold(row), row.note, row.lifted) for row in rows]


def place(books: Books, customer_id: int, terms: HoldTerms) -> int:
    """Returns the hold's id."""
    books.get(Customer, customer_id)
    row = StoredHold(customer_id=customer_id, reason=terms.reason, first_day=books.today, review=terms.review)
    _set_terms(books, row, terms)
    books.add(row)
    books.log(_hold(row).text, customer_id=customer_id)
    return row.id


def mend(books: Books, hold_id: int, terms: HoldTerms) -> None:
    row = _running(books, hold_id)
    _set_terms(books, row, terms)
    books.log(f"Bero rettet. {_hold(row).text}", customer_id=row.customer_id)


def lift(books: Books, hold_id: int) -> None:
    """Reminders and interest run again from today."""
    row = _running(books, hold_id)
    row.lifted = max(books.today, row.first_day)
    books.log(f"Bero ophævet. Før: {_hold(row).text}", customer_id=row.customer_id)


def delete(books: Books, hold_id: int) -> None:
    """For a hold that was a mistake: its days bear interest as if it had never been."""
    row = books.get(StoredHold, hold_id)
    books.log(f"Bero slettet. Før: {_hold(row).text}", customer_id=row.customer_id)
    books.session.delete(row)


def on_document(books: Books, number: int) -> list[StoredHold]:
    query = select(StoredHold).where(StoredHold.document == number, col(StoredHold.lifted).is_(None))
    return list(books.session.exec(query))


def todos(books: Books) -> Iterator[Todo]:
    for row in hold_rows(books):
        review = row.hold.review
        if row.lifted is None and (review - books.today).days <= _DAYS_OF_NOTICE:
            what = "kontoen" if row.hold.document is None else f"regning nr. {row.hold.document}"
            text = f"{row.customer.name}: Skal {what} stadig være i bero?"
            yield Todo(text, Place("payments", row.customer.id, "holds"), review, urgent=review < books.today)


def _hold(row: StoredHold) -> Hold:
    return Hold(
        id=row.id,
        reason=HoldReason(row.reason),
        document=row.document,
        period=Period(row.first_day, row.lifted - DAY if row.lifted else LATEST),
        review=row.review,
        stops_collection=row.stops_collection,
    )


def _running(books: Books, hold_id: int) -> StoredHold:
    row = books.get(StoredHold, hold_id)
    if row.lifted:
        raise Refused(f"Berostillelsen er allerede ophævet {danish.day(row.lifted)}.")
    return row


def _set_terms(books: Books, row: StoredHold, terms: HoldTerms) -> None:
    if terms.review < books.today:
        raise Refused("Vælg dags dato eller en senere dag at se på sagen igen.", field="review")
    if terms.first_day and terms.first_day > books.today:
        raise Refused("En berostillelse kan senest gælde fra i dag.", field="first_day")
    if terms.document not in (None, row.document):
        unpaid = {claim.movement.document for claim in accounts.standing_of(books, row.customer_id).open}
        if terms.document not in unpaid:
            raise Refused(f"Kunden har ingen ubetalt regning med nummer {terms.document}.", field="document")
    for other in in_force(books, [row.customer_id]).get(row.customer_id, []):
        if other.id != row.id and other.document == terms.document:
            what = "Kontoen" if terms.document is None else "Regningen"
            raise Refused(f"{what} er allerede i bero. Ret berostillelsen under Betalinger › Bero.", field="document")
    row.reason = HoldReason(terms.reason)
    row.document = terms.document
    row.review = terms.review
    row.stops_collection = terms.stops_collection
    row.note = terms.note
    row.first_day = terms.first_day or row.first_day
