"""Where each customer lives, has lived, or owns. The search waits for this, so it is plain SQL."""

from collections.abc import Sequence
from datetime import date
from enum import StrEnum
from functools import lru_cache
from typing import Any, NamedTuple

from fjvdesk.office.session.books import Books

# A stay ends with the installation, if not before.
_STAYS = """
    SELECT s.customer_id, i.id, p.address || iif(i.door = '', '', ', ' || i.door), p.postcode || ' ' || p.town,
        s.role, s.first_day, min(coalesce(s.last_day, i.last_day), coalesce(i.last_day, s.last_day))
    FROM (
        SELECT customer_id, installation_id, 'beboer' AS role, first_day, last_day FROM tenancy
        UNION ALL
        SELECT o.customer_id, owned.id, 'ejer', o.first_day, o.last_day
            FROM ownership o JOIN installation owned ON owned.property_id = o.property_id
    ) s JOIN installation i ON i.id = s.installation_id JOIN property p ON p.id = i.property_id
"""
_ONE_CUSTOMERS_STAYS = f"{_STAYS} WHERE s.customer_id = :customer"


class Role(StrEnum):
    TENANT = "beboer"
    OWNER = "ejer"


class Tense(StrEnum):
    """In the order in which a customer's stays are shown."""

    PRESENT = "present"
    COMING = "coming"
    FORMER = "former"


_TENSES = list(Tense)
_ROLES = {role.value: role for role in Role}


class Stay(NamedTuple):
    """A customer's days as tenant or owner at one installation."""

    installation_id: int
    street: str
    town: str  # with the postcode
    role: Role
    first_day: date
    last_day: date | None
    tense: Tense  # on the work date


def stays_by_customer(books: Books, only: int | None = None) -> dict[int, list[Stay]]:
    """By customer: their stays, with the one that best says who they are first."""
    by_customer: dict[int, list[Stay]] = {}
    query = _STAYS if only is None else _ONE_CUSTOMERS_STAYS
    for row in books.session.connection().exec_driver_sql(query, {"customer": only}).all():
        if stay := _stay(row[1:], books.today):
            by_customer.setdefault(row[0], []).append(stay)
    for stays in by_customer.values():
        if len(stays) > 1:
            stays.sort(key=_rank)
    return by_customer


def stays_of(books: Books, customer_id: int) -> list[Stay]:
    return stays_by_customer(books, customer_id).get(customer_id, [])


def has_left(stays: Sequence[Stay]) -> bool:
    """Whether all of a customer's stays are over. One who never had any has not left."""
    return bool(stays) and stays[0].tense is Tense.FORMER


@lru_cache(maxsize=32768)  # the search reads all the stays again after each change
def _stay(selected: tuple[Any, ...], today: date) -> Stay | None:
    """The row's stay. A house that was bought after it had left the utility gives none."""
    installation_id, street, town, role, first, last = selected
    first_day = date.fromisoformat(first)
    last_day = date.fromisoformat(last) if last else None
    if last_day and last_day < first_day:
        return None
    return Stay(installation_id, street, town, _ROLES[role], first_day, last_day, _tense(first_day, last_day, today))


def _tense(first_day: date, last_day: date | None, today: date) -> Tense:
    if first_day > today:
        return Tense.COMING
    if last_day and last_day < today:
        return Tense.FORMER
    return Tense.PRESENT


def _rank(stay: Stay) -> tuple[int, bool, int, int]:
    """The present before the past, a home before a house that is only owned, and then the latest."""
    return _TENSES.index(stay.tense), stay.role is Role.OWNER, -stay.first_day.toordinal(), stay.installation_id
