"""Saving e-invoices in a folder, from where the office hands them to its access point."""

from collections.abc import Collection
from dataclasses import asdict, dataclass, field
from pathlib import Path

from fjvdesk.billing.kinds import EinvoiceFormat
from fjvdesk.core.files import write_bytes
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.progress import counted
from fjvdesk.exchange.einvoice import oioubl, peppol
from fjvdesk.exchange.einvoice.model import Einvoice
from fjvdesk.office.einvoices import composing, routing
from fjvdesk.office.einvoices.routing import Destination
from fjvdesk.office.ledger import dispatches, documents
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.ean import FORMATS
from fjvdesk.store.tables.einvoices import SavedEinvoice

_WRITERS = {EinvoiceFormat.PEPPOL: peppol.write, EinvoiceFormat.OIOUBL: oioubl.write}
_NOT_AN_EINVOICE = "Kun en regning eller kreditnota til en kunde med EAN-nummer kan gemmes som e-faktura."


@dataclass(frozen=True, slots=True)
class EinvoiceFile:
    number: int
    ean: str
    format: EinvoiceFormat
    path: Path


@dataclass
class Saved:
    files: list[EinvoiceFile] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)  # of those that got no file, and still wait
    warnings: list[str] = field(default_factory=list)


def save(books: Books, numbers: Collection[int], folder: Path, format: EinvoiceFormat | None = None) -> Saved:
    """Writes a file for each document, in `format` or else the customer's, and records that it has been handed over.

    One that cannot be written does not stop the others.
    """
    destinations = routing.destinations(books, numbers)
    saved = Saved()
    for number in counted(sorted(numbers), "Skriver e-fakturaer", books.progress, every=1):
        try:
            if number not in destinations:
                raise Refused(_NOT_AN_EINVOICE)
            destination = destinations[number]
            saved.files.append(_save_one(books, destination, folder, format or destination.format))
        except Refused as refused:
            saved.problems.append(Problem(str(refused), f"Dokument {number}"))
            continue
        if not composing.reference_of(destination) and (warning := _no_reference(destination)) not in saved.warnings:
            saved.warnings.append(warning)
    dispatches.record(books, [file.number for file in saved.files], dispatches.Way.EINVOICE)
    return saved


def _save_one(books: Books, destination: Destination, folder: Path, format: EinvoiceFormat) -> EinvoiceFile:
    number = destination.stored.number
    customer_id = destination.customer.id
    invoice = composing.einvoice_of(books, documents.load(books, number), destination)
    path = folder / _file_name(invoice)
    write_bytes(path, _WRITERS[format](invoice))
    books.add(SavedEinvoice(number=number, customer_id=customer_id, format=format, **asdict(destination.address)))
    text = f"Dokument {number} gemt som e-faktura ({FORMATS[format]}) til EAN {invoice.ean}"
    books.log(text, installation_id=destination.stored.installation_id, customer_id=customer_id)
    return EinvoiceFile(number=number, ean=invoice.ean, format=format, path=path)


def _file_name(invoice: Einvoice) -> str:
    """The same for a document every time, so that saving it again leaves one file to hand over."""
    return f"{'kreditnota' if invoice.is_credit_note else 'faktura'}-{invoice.number}.xml"


def _no_reference(destination: Destination) -> str:
    customer = destination.customer
    return (
        f"Kunde {customer.number}, {customer.name}, har hverken reference eller ordrenummer, så kundenummeret "
        "er brugt. En offentlig kunde kan afvise regningen. Spørg kunden, og skriv svaret under Reference."
    )
