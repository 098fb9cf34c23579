"""Blanking former customers once the books no longer have to name them."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlmodel import col, func, select

from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, EARLIEST, LATEST, add_months
from fjvdesk.core.problems import Refused
from fjvdesk.office.connections.cases import customers_at_work
from fjvdesk.office.ledger import accounts
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.store import personal
from fjvdesk.store.tables.documents import Entry, StoredDocument
from fjvdesk.store.tables.office import Change
from fjvdesk.store.tables.register import Customer, Ownership, Tenancy

KEPT_YEARS = 5  # from the end of the financial year, by bogføringsloven


@dataclass(frozen=True)
class Former:
    id: int
    number: str
    name: str
    last_active: date
    obstacle: str  # empty when they can be anonymised now


def former_customers(books: Books) -> list[Former]:
    owing = {key for account in ("heat", "deposit") for key, owed in accounts.balances(books, account).items() if owed}
    active, found = _last_active(books), []
    for key, customer in parties.customers(books).items():
        if customer.anonymised or (last := active.get(key, books.today)) > books.today:
            continue
        free = add_months(books.tariff.year(books.tariff.year_of(last)).last + DAY, 12 * KEPT_YEARS)
        too_soon = f"Først {danish.day(free)}" if free > books.today else ""
        obstacle = "Kontoen går ikke i nul" if key in owing else too_soon
        found.append(Former(key, customer.number, customer.name, last, obstacle))
    return found


def anonymise(books: Books, customer_ids: Collection[int]) -> None:
    formers = {each.id: each for each in former_customers(books)}
    for key in customer_ids:
        customer = books.get(Customer, key)
        if obstacle := formers[key].obstacle if key in formers else "Kundeforholdet er ikke ophørt":
            raise Refused(f"Kunde {customer.number} kan ikke anonymiseres: {obstacle}.")
        personal.blank_customer(customer, books.today)
    personal.erase_from_other_tables(books.session, customer_ids)
    for key in customer_ids:
        books.log(f"Kunde {formers[key].number} er anonymiseret", customer_id=key)


def _last_active(books: Books) -> dict[int, date]:
    """The last day as tenant or owner, or with a document or an entry. Failing all of those, the last change."""
    days: list[tuple[Any, Any]] = [
        (table.customer_id, func.coalesce(table.last_day, LATEST)) for table in (Tenancy, Ownership)
    ]
    latest: dict[int, date] = {}
    for customer, day in (*days, (Entry.customer_id, Entry.day), (StoredDocument.customer_id, StoredDocument.day)):
        for key, last in books.session.exec(select(col(customer), func.max(day)).group_by(col(customer))):
            latest[key or 0] = max(latest.get(key or 0, EARLIEST), last)
    latest |= dict.fromkeys(customers_at_work(books), LATEST)
    changed = books.session.exec(select(col(Change.customer_id), func.max(Change.at)).group_by(col(Change.customer_id)))
    return {key or 0: at.date() for key, at in changed} | latest
