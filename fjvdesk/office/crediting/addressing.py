"""Addressing the letters that crediting gives rise to."""

from fjvdesk.letters.model.document import Document
from fjvdesk.office.ledger.documents import Filing
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.register import Customer


def filed_with(books: Books, letter: Document, original: StoredDocument) -> Filing:
    """To the same customer and about the same address as `original`."""
    return filed_for(books, letter, original.customer_id or 0, original.installation_id)


def filed_for(books: Books, letter: Document, customer_id: int, installation_id: int | None) -> Filing:
    if installation_id is None:
        site = parties.home_sites(books, [customer_id]).get(customer_id)
    else:
        site = parties.sites(books, [installation_id])[installation_id]
    draft = parties.addressed(letter, parties.sender(books), books.get(Customer, customer_id), site)
    return Filing(draft, customer_id, installation_id)
