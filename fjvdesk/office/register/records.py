"""What has been issued and changed, as the property page lists it."""

from datetime import datetime
from typing import NamedTuple

from sqlmodel import col, select

from fjvdesk.office.ledger import documents
from fjvdesk.office.register.heading import ownerships, tenancies
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.office import Change
from fjvdesk.store.tables.register import Installation

LATEST_CHANGES = 20_000


class Logged(NamedTuple):
    id: int
    at: datetime
    user: str
    text: str
    installation_id: int | None
    street: str


def documents_at(books: Books, installation_id: int) -> list[tuple[documents.DocumentRow, str]]:
    """The installation's documents, newest first, each with its customer's name.

    A tenant's letters that name no installation are among them.
    """
    letters = documents.listed(books, installation_id=installation_id)
    for customer_id in {tenancy.customer_id for tenancy in tenancies(books, installation_id)}:
        tenants_letters = documents.listed(books, customer_id=customer_id)
        letters += (letter for letter in tenants_letters if letter.installation_id is None)
    letters.sort(key=lambda letter: -letter.number)
    customers = parties.customers(books, {letter.customer_id or 0 for letter in letters})
    names = {customer.id: customer.name for customer in customers.values()}
    return [(letter, names.get(letter.customer_id or 0, "")) for letter in letters]


def changes(books: Books, installation_id: int | None = None) -> list[Logged]:
    """The latest changes, newest first. An installation's include those to its tenants' and owners' own details."""
    query = select(Change).order_by(col(Change.id).desc()).limit(LATEST_CHANGES)
    if installation_id is not None:
        people = {row.customer_id for row in tenancies(books, installation_id)}
        people |= {row.customer_id for row in ownerships(books, books.get(Installation, installation_id).property_id)}
        theirs = col(Change.installation_id).is_(None) & among(Change.customer_id, people)
        query = query.where((col(Change.installation_id) == installation_id) | theirs)
    rows = books.session.connection().execute(query).all()
    sites = parties.sites(books, {row.installation_id or 0 for row in rows})
    streets = {site.id: site.street for site in sites.values()}
    return [
        Logged(row.id, row.at, row.user, row.text, row.installation_id, streets.get(row.installation_id, ""))
        for row in rows
    ]
