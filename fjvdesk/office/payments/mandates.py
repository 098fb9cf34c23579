"""Who has a mandate with Betalingsservice, as its deliveries or the office tell."""

from dataclasses import dataclass
from datetime import date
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
_FIELDS = ("id", "customer_id", "number", "key", "first_day", "last_day")


class MandateRow(NamedTuple):
    id: int
    customer_id: int
    customer: str
    name: str
    number: str
    first_day: date
    last_day: date | None


@dataclass
class _Held:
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
        rows = books.session.exec(select(*(getattr(Mandate, name) for name in _FIELDS)))
        self._held = grouped((_Held(*row) for row in rows), lambda each: each.customer_id)
        self._touched: dict[int, _Held] = {}

    def note(self, customer_id: int, key: str, number: str, first_day: date, last_day: date | None) -> str:
        """Says "added", "changed" or "unchanged". An old list read again revives no mandate that has ended."""
        held = self._held.setdefault(customer_id, [])
        if len(held) > _MOST_EVER:
            raise Refused(f"Kunde {key.strip()} ville få over {_MOST_EVER} aftaler. Filen kan ikke være rigtig.")
        told = Period.of(first_day, last_day)
        same = [each for each in held if each.number == number and (each.last_day or date.max) >= first_day]
        same = same or [each for each in held if not each.number and each.last_day is None]
        same = [each for each in same if each.number != number or each.first_day <= told.last]
        if same:
            mandate, outcome = same[0], "changed"
            news = key, number, min(filter(None, [mandate.last_day, last_day]), default=None)
            if news == (mandate.key, mandate.number, mandate.last_day):
                return "unchanged"
            mandate.key, mandate.number, mandate.last_day = news
            mandate.first_day = min(mandate.first_day, first_day)
        else:
            mandate, outcome = _Held(None, customer_id, number, key, first_day, last_day), "added"
            held.append(mandate)
        self._touched[id(mandate)] = mandate
        # A customer has one mandate at a time, so a later one ends an earlier.
        held.sort(key=lambda each: each.first_day)
        for earlier, later in pairwise(held):
            if earlier.last_day is None and earlier.first_day < later.first_day:
                earlier.last_day = later.first_day - DAY
                self._touched[id(earlier)] = earlier
        return outcome

    def running(self, day: date) -> set[int]:
        held = (each for its in self._held.values() for each in its)
        return {each.customer_id for each in held if day in Period.of(each.first_day, each.last_day)}

    def store(self) -> None:
        session, touched = self._books.session, self._touched.values()
        insert_many(session, Mandate, [vars(each) for each in touched if each.id is None])
        if changed := [vars(each) for each in touched if each.id is not None]:
            session.execute(update(Mandate), changed)
        logged = {"at": now(), "user": user_name()}
        texts = (
            (each.customer_id, f"Aftale med Betalingsservice {Period.of(each.first_day, each.last_day)}")
            for each in touched
        )
        insert_many(session, Change, [{**logged, "customer_id": who, "text": text} for who, text in texts])


def listed(books: Books) -> list[MandateRow]:
    columns = (Mandate.id, Customer.id, Customer.number, Customer.name, Mandate.number)
    query = (
        select_columns(*map(col, (*columns, Mandate.first_day, Mandate.last_day))).select_from(Mandate).join(Customer)
    )
    return [MandateRow._make(row) for row in books.session.execute(query)]


def start(books: Books, customer_id: int, first_day: date, number: str = "") -> None:
    """For a mandate that the office knows of before Betalingsservice has told."""
    customer = books.get(Customer, customer_id)
    its = select(Mandate).where(Mandate.customer_id == customer_id).order_by(col(Mandate.first_day))
    held = books.session.exec(its).all()
    if held and held[-1].period.last >= first_day:
        raise Refused(f"Kunden har allerede en aftale {held[-1].period}.", field="first_day")
    if number and not (number.isascii() and number.isdecimal() and len(number) <= 9):
        raise Refused("Aftalenummeret består af op til 9 cifre.", field="number")
    if not (key := held[-1].key if held else customer_key(customer.number)):
        raise Refused("Betalingsservice har kun plads til kundenumre på 15 almindelige tegn.", field="customer_id")
    books.add(Mandate(customer_id=customer_id, number=number and number.zfill(9), key=key, first_day=first_day))
    books.log(f"Aftale med Betalingsservice fra {danish.day(first_day)}", customer_id=customer_id)


def end(books: Books, mandate_id: int, last_day: date) -> None:
    mandate = books.get(Mandate, mandate_id)
    if last_day < mandate.first_day or last_day > mandate.period.last:
        raise Refused(f"Aftalen gælder {mandate.period}. Vælg en dag i den periode.", field="last_day")
    mandate.last_day = last_day
    books.log(f"Aftale med Betalingsservice slutter {danish.day(last_day)}", customer_id=mandate.customer_id)
