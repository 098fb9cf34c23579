"""What has been issued and changed, as the property page lists it."""

from datetime import datetime
from typing import NamedTuple

from sqlmodel import col, select

from fjvdesk.core.problems import Refused
from fjvdesk.letters.document import Document
from fjvdesk.office import documents, parties
from fjvdesk.office.books import Books
from fjvdesk.office.register.heading import ownerships, tenancies
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.office import Change
from fjvdesk.store.tables.register import Installation
from fjvdesk.store.tables.settlement import Settled, WaitingCharge

LATEST_CHANGES = 20_000


class Logged(NamedTuple):
    id: int
    at: datetime
    user: str
    text: str
    installation_id: int | None
    street: str


def documents_at(books: Books, installation_id: int) -> list[tuple[documents.Listed, str]]:
    """Newest first, each with its customer's name. A tenant's letters that name no installation are among them."""
    found = documents.listed(books, installation_id=installation_id)
    for customer_id in {row.customer_id for row in tenancies(books, installation_id)}:
        found += (each for each in documents.listed(books, customer_id=customer_id) if each.installation_id is None)
    names = {
        key: each.name for key, each in parties.customers(books, {each.customer_id or 0 for each in found}).items()
    }
    return [(each, names.get(each.customer_id or 0, "")) for each in sorted(found, key=lambda each: -each.number)]


def credit_invoice(books: Books, number: int, reason: str) -> Document:
    """Only a plain invoice. What else is booked has consequences that its own part of the program must handle."""
    if books.get(StoredDocument, number).kind != "invoice":
        raise Refused(f"Dokument {number} er ikke en almindelig faktura.")
    if any(line.group not in ("fee", "other") for line in documents.load(books, number).lines):
        raise Refused(f"Faktura {number} hører til en tilslutningssag. Ret den under Tilbud.")
    if not reason.strip():
        raise Refused("Skriv årsagen. Den står på kreditnotaen.", field="reason")
    for fee in books.session.exec(select(WaitingCharge).join(Settled).where(Settled.document == number)).all():
        fee.withdrawn = True  # or it would turn up on the next statement
    return documents.credit(books, number, reason)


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
