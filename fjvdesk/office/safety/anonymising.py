"""Blanking former customers once the books no longer have to name them."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlmodel import col, func, select

from fjvdesk.billing.kinds import AccountKind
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
    """The customers who have left and are not anonymised yet, each with what stands in the way."""
    with_balance = set()
    for account in (AccountKind.HEAT, AccountKind.DEPOSIT):
        with_balance |= {customer_id for customer_id, owed in accounts.balances(books, account).items() if owed}
    last_active = _last_active(books)
    formers = []
    for customer in parties.customers(books).values():
        last_day = last_active.get(customer.id, books.today)
        if customer.anonymised or last_day > books.today:
            continue
        last_year = books.tariff.year(books.tariff.year_of(last_day))
        free_from = add_months(last_year.last + DAY, 12 * KEPT_YEARS)
        obstacle = ""
        if customer.id in with_balance:
            obstacle = "Kontoen går ikke i nul"
        elif free_from > books.today:
            obstacle = f"Først {danish.day(free_from)}"
        formers.append(Former(customer.id, customer.number, customer.name, last_day, obstacle))
    return formers


def anonymise(books: Books, customer_ids: Collection[int]) -> None:
    formers = {former.id: former for former in former_customers(books)}
    for customer_id in customer_ids:
        customer = books.get(Customer, customer_id)
        obstacle = formers[customer_id].obstacle if customer_id in formers else "Kundeforholdet er ikke ophørt"
        if obstacle:
            raise Refused(f"Kunde {customer.number} kan ikke anonymiseres: {obstacle}.")
        personal.blank_customer(customer, books.today)
    personal.erase_from_other_tables(books.session, customer_ids)
    for customer_id in customer_ids:
        books.log(f"Kunde {formers[customer_id].number} er anonymiseret", customer_id=customer_id)


def _last_active(books: Books) -> dict[int, date]:
    """The last day as tenant or owner, or with a document or an entry. Failing all of those, the last change."""
    columns: list[tuple[Any, Any]] = [
        (Tenancy.customer_id, func.coalesce(Tenancy.last_day, LATEST)),
        (Ownership.customer_id, func.coalesce(Ownership.last_day, LATEST)),
        (Entry.customer_id, Entry.day),
        (StoredDocument.customer_id, StoredDocument.day),
    ]
    latest: dict[int, date] = {}
    for customer, day in columns:
        for customer_id, last in books.session.exec(select(col(customer), func.max(day)).group_by(col(customer))):
            latest[customer_id or 0] = max(latest.get(customer_id or 0, EARLIEST), last)
    latest |= dict.fromkeys(customers_at_work(books), LATEST)
    changed = books.session.exec(select(col(Change.customer_id), func.max(Change.at)).group_by(col(Change.customer_id)))
    return {customer_id or 0: moment.date() for customer_id, moment in changed} | latest
