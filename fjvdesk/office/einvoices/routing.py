"""Which documents go as e-invoices, and to which EAN number."""

from collections.abc import Collection
from dataclasses import dataclass

from sqlmodel import col, or_, select

from fjvdesk.billing.kinds import DocumentKind, EinvoiceFormat
from fjvdesk.office.ledger import estates
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.ean import EanAddress, own_addresses
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.collected import CollectedPart
from fjvdesk.store.tables.documents import Entry, StoredDocument
from fjvdesk.store.tables.einvoices import SavedEinvoice, SiteEinvoice
from fjvdesk.store.tables.register import Customer

KINDS = (
    DocumentKind.INSTALMENT,
    DocumentKind.STATEMENT,
    DocumentKind.INVOICE,
    DocumentKind.CREDIT_NOTE,
    DocumentKind.COLLECTED_BILL,
)
"""Reminders and other letters go the customer's ordinary way."""


@dataclass(frozen=True, slots=True)
class Destination:
    stored: StoredDocument
    customer: Customer
    address: EanAddress
    format: EinvoiceFormat
    corrects: StoredDocument | None  # the bill that it credits, whole or in part


def einvoiced(books: Books, numbers: Collection[int]) -> set[int]:
    """Those of the documents that go as e-invoices."""
    return set(destinations(books, numbers))


def ean_numbers(books: Books, customer_id: int) -> list[str]:
    """The customer's own EAN number and those of her installations."""
    numbers = {books.get(Customer, customer_id).ean}
    if not estates.by_customer(books, [customer_id]):
        numbers |= {address.ean for address in own_addresses(books, [customer_id]).values()}
    return sorted(numbers - {""})


def destinations(books: Books, numbers: Collection[int]) -> dict[int, Destination]:
    """By number, for those of the documents that go as e-invoices.

    A bill goes where its installation or customer says now. A credit note goes where its bill went. An estate gets
    e-invoices only at an EAN number that it has been given itself.
    """
    bills = _bills_to_ean_customers(books, numbers)
    if not bills:
        return {}
    customers = parties.customers(books, {bill.customer_id or 0 for bill in bills})
    own = own_addresses(books, customers.keys())
    in_estate = estates.by_customer(books, customers.keys())
    by_number = {}
    for bill in bills:
        customer = customers[bill.customer_id or 0]
        original = _corrected(books, bill)
        if original and original.kind not in KINDS:  # a reminder's fee, which never came as an e-invoice
            continue
        own_address = own.get((bill.installation_id or 0, customer.id), EanAddress())
        address = EanAddress.of(customer).overridden_by(own_address)
        if original and (saved := _latest_saved(books, original.number)) and saved.ean != address.ean:
            address = EanAddress.of(saved)
        if customer.id in in_estate:
            address = EanAddress.of(customer)
        if address.ean:
            by_number[bill.number] = Destination(
                stored=bill,
                customer=customer,
                address=address,
                format=EinvoiceFormat(customer.einvoice_format),
                corrects=original,
            )
    return by_number


def _bills_to_ean_customers(books: Books, numbers: Collection[int]) -> list[StoredDocument]:
    has_ean = or_(
        Customer.ean != "",
        col(Customer.id).in_(select(SiteEinvoice.customer_id)),
        col(Customer.id).in_(select(SavedEinvoice.customer_id)),
    )
    query = select(StoredDocument).where(
        col(StoredDocument.customer_id).in_(select(Customer.id).where(has_ean)),
        among(StoredDocument.number, numbers),
        among(StoredDocument.kind, KINDS),
        col(StoredDocument.number).not_in(select(CollectedPart.number)),  # its collected bill asks for the money
    )
    return list(books.session.exec(query.order_by(col(StoredDocument.number))))


def _corrected(books: Books, bill: StoredDocument) -> StoredDocument | None:
    """The bill that a credit note lowers, as the customer got it: by itself, or within a collected bill."""
    if bill.kind != DocumentKind.CREDIT_NOTE:
        return None
    lowered = select(Entry.settles).where(Entry.customer_id == bill.customer_id, Entry.document == bill.number)
    number = bill.credits or books.session.exec(lowered).first()
    if number is None:
        return None
    part = books.session.get(CollectedPart, number)
    return books.get(StoredDocument, part.cover if part else number)


def _latest_saved(books: Books, number: int) -> SavedEinvoice | None:
    query = select(SavedEinvoice).where(SavedEinvoice.number == number).order_by(col(SavedEinvoice.id).desc())
    return books.session.exec(query).first()
