"""Where each customer lives, has lived, or owns. The search waits for this, so it is plain SQL."""

from collections.abc import Sequence
from datetime import date
from enum import StrEnum
from typing import NamedTuple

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
    WHERE :customer IS NULL OR s.customer_id = :customer
"""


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
    rows = books.session.connection().exec_driver_sql(_STAYS, {"customer": only})
    for customer_id, installation_id, street, town, role, first, last in rows.all():
        first_day = date.fromisoformat(first)
        last_day = date.fromisoformat(last) if last else None
        if last_day and last_day < first_day:  # a house that was bought after it had left the utility
            continue
        tense = _tense(first_day, last_day, books.today)
        stay = Stay(installation_id, street, town, _ROLES[role], first_day, last_day, tense)
        by_customer.setdefault(customer_id, []).append(stay)
    for stays in by_customer.values():
        if len(stays) > 1:
            stays.sort(key=_rank)
    return by_customer


def stays_of(books: Books, customer_id: int) -> list[Stay]:
    return stays_by_customer(books, customer_id).get(customer_id, [])


def has_left(stays: Sequence[Stay]) -> bool:
    """Whether all of a customer's stays are over. One who never had any has not left."""
    return bool(stays) and stays[0].tense is Tense.FORMER


def _tense(first_day: date, last_day: date | None, today: date) -> Tense:
    if first_day > today:
        return Tense.COMING
    if last_day and last_day < today:
        return Tense.FORMER
    return Tense.PRESENT


def _rank(stay: Stay) -> tuple[int, bool, int]:
    """The present before the past, a home before a house that is only owned, and then the latest."""
    return _TENSES.index(stay.tense), stay.role is Role.OWNER, -stay.first_day.toordinal()
