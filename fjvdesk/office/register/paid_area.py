"""The area that contribution has been paid for: the one at connection, and each extension whose invoice stands."""

from collections.abc import Collection, Sequence
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.office.ledger import documents
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among, grouped
from fjvdesk.store.tables.connections import ExtensionInvoice


def standing_extensions(books: Books, installation_ids: Collection[int] | None) -> dict[int, list[ExtensionInvoice]]:
    """By installation, oldest first. A credited invoice is not among them."""
    query = select(ExtensionInvoice).where(
        among(ExtensionInvoice.installation_id, installation_ids), documents.uncredited(ExtensionInvoice.number)
    )
    invoices = books.session.exec(query.order_by(col(ExtensionInvoice.number)))
    return grouped(invoices, lambda invoice: invoice.installation_id)


def paid_m2(first_m2: Decimal | None, extensions: Sequence[ExtensionInvoice]) -> Decimal | None:
    """Each invoice adds the m² that it charged for, but never beyond the area that it was made on."""
    paid = first_m2
    for invoice in extensions:
        if paid is None:
            paid = invoice.from_m2
        added = invoice.to_m2 - invoice.from_m2
        paid = max(paid, min(paid + added, invoice.to_m2))
    return paid
