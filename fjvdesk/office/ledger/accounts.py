"""The customers' accounts: reading them, and the one way to add an entry that is not a document."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from sqlalchemy import ColumnElement
from sqlalchemy import select as select_columns
from sqlalchemy.orm import aliased
from sqlmodel import col, func, select

from fjvdesk.billing.kinds import AccountKind, EntryKind
from fjvdesk.billing.receivables.ledger import STORED_FIELDS, Movement, Standing, standing
from fjvdesk.billing.receivables.requests import as_asked
from fjvdesk.core.money import rounded
from fjvdesk.core.problems import Refused
from fjvdesk.office.ledger import requests
from fjvdesk.office.ledger.agreed import claims_by_agreement
from fjvdesk.office.session.books import Books, now, user_name
from fjvdesk.store.bulk import among, insert_many, plain_rows
from fjvdesk.store.tables.documents import Entry

LARGEST_AMOUNT = Decimal(10) ** 11  # what Betalingsservice's 13 digits of øre can hold


class SourceKind(StrEnum):
    """What an entry can stem from. One from Betalingsservice is instead named by its answer."""

    DOCUMENT = "document"  # one that caused it without booking it, as a final statement sets off a deposit
    BANK_LINE = "bank_line"
    IMPORT = "import"
    PAYOUT_LIST = "payout_list"
    ENTRY = "entry"  # one that it takes the place of
    RECOVERY = "recovery"  # the payment for whose sake a write-off is reversed


class EntrySource(NamedTuple):
    kind: SourceKind
    id: int


def source_of(entry: Entry) -> EntrySource | None:
    if entry.source_kind is None or entry.source_id is None:
        return None
    return EntrySource(SourceKind(entry.source_kind), entry.source_id)


def stems_from(source: EntrySource) -> ColumnElement[bool]:
    """For a query of entries."""
    return (col(Entry.source_kind) == source.kind) & (col(Entry.source_id) == source.id)


@cache
def unreversed() -> ColumnElement[bool]:
    """For a query of entries. It is built once, since aliasing a table is slow."""
    reversal = aliased(Entry)
    return ~select(reversal.id).where(reversal.reverses == Entry.id).exists()


def last_entry_id(books: Books) -> int:
    return books.session.exec(select(func.max(Entry.id))).one() or 0


def balances(books: Books, account: str = AccountKind.HEAT, day: date | None = None) -> dict[int, Decimal]:
    """By customer, for those who have entries. Without `day`, every entry counts."""
    query = select(Entry.customer_id, func.sum(Entry.amount)).where(Entry.account == account)
    query = query.where(Entry.day <= (day or date.max))
    return dict(books.session.exec(query.group_by(col(Entry.customer_id))).all())


def movements(
    books: Books, customer_ids: Collection[int] | None = None, account: str = AccountKind.HEAT
) -> dict[int, list[Movement]]:
    """By customer, with the dates that the claims were asked for and the claims that the payments are for."""
    entries = booked(books, customer_ids, account)
    if account != AccountKind.HEAT:
        return entries
    asked = requests.of_customers(books, customer_ids)
    return {customer_id: as_asked(stored, asked.get(customer_id, ())) for customer_id, stored in entries.items()}


def booked(
    books: Books,
    customer_ids: Collection[int] | None,
    account: str = AccountKind.HEAT,
    *,
    entry_ids: Collection[int] | None = None,
) -> dict[int, list[Movement]]:
    """By customer: the entries as they are stored, where a payment on a payment plan knows the plan's claims."""
    query = select_columns(col(Entry.customer_id), *(getattr(Entry, name) for name in STORED_FIELDS))
    chosen = among(Entry.customer_id, customer_ids) if entry_ids is None else among(Entry.id, entry_ids)
    query = query.where(col(Entry.account) == account, chosen).order_by(col(Entry.id))
    plans = claims_by_agreement(books, customer_ids)
    entries: dict[int, list[Movement]] = {}
    for customer_id, *values in plain_rows(books.session, query):
        movement = Movement(*values)
        if movement.settles in plans and movement.kind == EntryKind.PAYMENT:
            movement = movement._replace(plan=plans[movement.settles])
        entries.setdefault(customer_id, []).append(movement)
    return entries


def standings(
    books: Books, customer_ids: Collection[int] | None = None, day: date | None = None
) -> dict[int, Standing]:
    """By customer, for those who have entries."""
    return {customer_id: standing(entries, day) for customer_id, entries in movements(books, customer_ids).items()}


def standing_of(books: Books, customer_id: int, day: date | None = None) -> Standing:
    return standing(movements(books, [customer_id]).get(customer_id, []), day)


def post(
    books: Books,
    customer_id: int,
    kind: str,
    amount: Decimal,
    text: str,
    voucher: str,
    *,
    day: date | None = None,
    due: date | None = None,
    account: str = AccountKind.HEAT,
    settles: int | None = None,
    reverses: int | None = None,
    source: EntrySource | None = None,
) -> Entry:
    """Books an entry. A positive amount is owed by the customer. It has its id once the session is flushed."""
    if abs(amount) >= LARGEST_AMOUNT:
        raise Refused("Beløbet er for stort. Kontrollér cifrene.", field="amount")
    if not amount or amount != rounded(amount):
        raise Refused("Beløbet skal være forskelligt fra 0 og højst have to decimaler.", field="amount")
    entry = Entry(
        customer_id=customer_id,
        account=account,
        kind=kind,
        day=day or books.today,
        due=due,
        amount=amount,
        text=text,
        voucher=voucher,
        source_kind=source.kind if source else None,
        source_id=source.id if source else None,
        settles=settles,
        reverses=reverses,
        booked_at=now(),
        user=user_name(),
    )
    books.session.add(entry)
    return entry


def post_reversal(books: Books, entry: Entry, source: EntrySource | None = None) -> Entry:
    """Undoes an entry whole. Both stay on the account."""
    reversal = post(
        books,
        entry.customer_id,
        EntryKind.REVERSAL,
        -entry.amount,
        f"Tilbageført: {entry.text}",
        f"Postering {entry.id}",
        day=max(books.today, entry.day),
        account=entry.account,
        reverses=entry.id,
        source=source,
    )
    return books.add(reversal)


class Batch:
    """Many entries on the heat accounts, whose ids are known before they are stored."""

    def __init__(self, books: Books) -> None:
        self._books = books
        self._rows: list[dict[str, object]] = []
        self._last_id = last_entry_id(books)

    def add(
        self,
        customer_id: int,
        kind: str,
        amount: Decimal,
        text: str,
        voucher: str,
        day: date,
        *,
        due: date | None = None,
        reverses: int | None = None,
    ) -> int:
        self._last_id += 1
        entry = {"id": self._last_id, "customer_id": customer_id, "kind": kind, "amount": amount, "text": text}
        self._rows.append(entry | {"voucher": voucher, "day": day, "due": due, "reverses": reverses})
        return self._last_id

    def store(self) -> None:
        shared = {"account": AccountKind.HEAT, "booked_at": now(), "user": user_name()}
        insert_many(self._books.session, Entry, [row | shared for row in self._rows])
        self._rows = []
