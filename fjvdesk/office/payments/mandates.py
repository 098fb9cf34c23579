"""Who has a mandate with Betalingsservice, as its deliveries or the office tell."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from sqlalchemy import select as select_columns
from sqlalchemy import update
from sqlmodel import col, select

from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.betalingsservice.write import customer_key
from fjvdesk.office.session.books import Books, now, user_name
from fjvdesk.store.bulk import grouped, insert_many
from fjvdesk.store.tables.office import Change
from fjvdesk.store.tables.register import Customer, Mandate

_MOST_EVER = 100  # for one customer


class MandateNews(StrEnum):
    ADDED = "added"
    CHANGED = "changed"
    UNCHANGED = "unchanged"


class MandateRow(NamedTuple):
    id: int
    customer_id: int
    customer: str
    name: str
    number: str
    first_day: date
    last_day: date | None


@dataclass
class _KnownMandate:
    id: int | None
    customer_id: int
    number: str
    key: str
    first_day: date
    last_day: date | None


class Mandates:
    """Takes in changes without touching the file until `store`, so that an import can be tried first."""

    def __init__(self, books: Books) -> None:
        self._books = books
        rows = books.session.execute(
            select_columns(
                col(Mandate.id),
                col(Mandate.customer_id),
                col(Mandate.number),
                col(Mandate.key),
                col(Mandate.first_day),
                col(Mandate.last_day),
            )
        )
        self._by_customer = grouped((_KnownMandate(*row) for row in rows), lambda mandate: mandate.customer_id)
        self._touched: dict[int, _KnownMandate] = {}

    def note(self, customer_id: int, key: str, number: str, first_day: date, last_day: date | None) -> MandateNews:
        """Takes in what a record says of a mandate. An old list read again revives no mandate that has ended."""
        mandates = self._by_customer.setdefault(customer_id, [])
        if len(mandates) > _MOST_EVER:
            raise Refused(f"Kunde {key.strip()} ville få over {_MOST_EVER} aftaler. Filen kan ikke være rigtig.")
        mandate = _same_mandate(mandates, number, first_day, last_day)
        if mandate:
            earliest_end = min((day for day in (mandate.last_day, last_day) if day), default=None)
            if (key, number, earliest_end) == (mandate.key, mandate.number, mandate.last_day):
                return MandateNews.UNCHANGED
            mandate.key = key
            mandate.number = number
            mandate.last_day = earliest_end
            mandate.first_day = min(mandate.first_day, first_day)
            news = MandateNews.CHANGED
        else:
            mandate = _KnownMandate(
                id=None, customer_id=customer_id, number=number, key=key, first_day=first_day, last_day=last_day
            )
            mandates.append(mandate)
            news = MandateNews.ADDED
        self._touched[id(mandate)] = mandate
        # A customer has one mandate at a time, so a later one ends an earlier.
        mandates.sort(key=lambda known: known.first_day)
        for earlier, later in pairwise(mandates):
            if earlier.last_day is None and earlier.first_day < later.first_day:
                earlier.last_day = later.first_day - DAY
                self._touched[id(earlier)] = earlier
        return news

    def running(self, day: date) -> set[int]:
        """The customers who have a mandate on that day."""
        return {customer_id for customer_id, mandates in self._by_customer.items() if _any_runs(mandates, day)}

    def store(self) -> None:
        session = self._books.session
        touched = self._touched.values()
        insert_many(session, Mandate, [vars(mandate) for mandate in touched if mandate.id is None])
        if changed := [vars(mandate) for mandate in touched if mandate.id is not None]:
            session.execute(update(Mandate), changed)
        logged = {"at": now(), "user": user_name()}
        texts = (
            (mandate.customer_id, f"Aftale med Betalingsservice {Period.of(mandate.first_day, mandate.last_day)}")
            for mandate in touched
        )
        insert_many(session, Change, [{**logged, "customer_id": who, "text": text} for who, text in texts])


def _any_runs(mandates: list[_KnownMandate], day: date) -> bool:
    return any(day in Period.of(mandate.first_day, mandate.last_day) for mandate in mandates)


def _same_mandate(
    mandates: list[_KnownMandate], number: str, first_day: date, last_day: date | None
) -> _KnownMandate | None:
    """The mandate that a record is about: one with its number and some of its days, or an open one with no number."""
    told = Period.of(first_day, last_day)
    same = [mandate for mandate in mandates if mandate.number == number and (mandate.last_day or date.max) >= first_day]
    if not same:
        same = [mandate for mandate in mandates if not mandate.number and mandate.last_day is None]
    for mandate in same:
        if mandate.number != number or mandate.first_day <= told.last:
            return mandate
    return None


def listed(books: Books) -> list[MandateRow]:
    columns = (Mandate.id, Customer.id, Customer.number, Customer.name, Mandate.number)
    query = (
        select_columns(*map(col, (*columns, Mandate.first_day, Mandate.last_day))).select_from(Mandate).join(Customer)
    )
    return [MandateRow._make(row) for row in books.session.execute(query)]


def start(books: Books, customer_id: int, first_day: date, number: str = "") -> None:
    """For a mandate that the office knows of before Betalingsservice has told."""
    customer = books.get(Customer, customer_id)
    query = select(Mandate).where(Mandate.customer_id == customer_id).order_by(col(Mandate.first_day))
    earlier = books.session.exec(query).all()
    if earlier and earlier[-1].period.last >= first_day:
        raise Refused(f"Kunden har allerede en aftale {earlier[-1].period}.", field="first_day")
    if number and not (number.isascii() and number.isdecimal() and len(number) <= 9):
        raise Refused("Aftalenummeret består af op til 9 cifre.", field="number")
    key = earlier[-1].key if earlier else customer_key(customer.number)
    if not key:
        raise Refused("Betalingsservice har kun plads til kundenumre på 15 almindelige tegn.", field="customer_id")
    books.add(Mandate(customer_id=customer_id, number=number and number.zfill(9), key=key, first_day=first_day))
    books.log(f"Aftale med Betalingsservice fra {danish.day(first_day)}", customer_id=customer_id)


def end(books: Books, mandate_id: int, last_day: date) -> None:
    mandate = books.get(Mandate, mandate_id)
    if last_day < mandate.first_day or last_day > mandate.period.last:
        raise Refused(f"Aftalen gælder {mandate.period}. Vælg en dag i den periode.", field="last_day")
    mandate.last_day = last_day
    books.log(f"Aftale med Betalingsservice slutter {danish.day(last_day)}", customer_id=mandate.customer_id)
