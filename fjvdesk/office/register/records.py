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
    """Newest first, each with its customer's name. A tenant's letters that name no installation are among them."""
    found = documents.listed(books, installation_id=installation_id)
    for customer_id in {row.customer_id for row in tenancies(books, installation_id)}:
        found += (each for each in documents.listed(books, customer_id=customer_id) if each.installation_id is None)
    names = {
        key: each.name for key, each in parties.customers(books, {each.customer_id or 0 for each in found}).items()
    }
    return [(each, names.get(each.customer_id or 0, "")) for each in sorted(found, key=lambda each: -each.number)]


def changes(books: Books, installation_id: int | None = None) -> list[Logged]:
    """The latest, newest first. An installation's include the changes to its tenants' and owners' own details."""
    query = select(Change).order_by(col(Change.id).desc()).limit(LATEST_CHANGES)
    if installation_id is not None:
        people = {row.customer_id for row in tenancies(books, installation_id)}
        people |= {row.customer_id for row in ownerships(books, books.get(Installation, installation_id).property_id)}
        theirs = col(Change.installation_id).is_(None) & among(Change.customer_id, people)
        query = query.where((col(Change.installation_id) == installation_id) | theirs)
    rows = books.session.connection().execute(query).all()
    streets = {
        key: site.street for key, site in parties.sites(books, {row.installation_id or 0 for row in rows}).items()
    }
    return [
        Logged(row.id, row.at, row.user, row.text, row.installation_id, streets.get(row.installation_id, ""))
        for row in rows
    ]
