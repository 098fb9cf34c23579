"""The elements that Peppol BIS and OIOUBL write alike."""

import base64
import re
from decimal import Decimal
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from fjvdesk.core.money import VAT_RATE, plain
from fjvdesk.exchange.einvoice.model import Einvoice, InvoiceLine

CURRENCY = "DKK"
_SCHEMAS = "urn:oasis:names:specification:ubl:schema:xsd"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def root_of(invoice: Einvoice) -> Element:
    name = "CreditNote" if invoice.is_credit_note else "Invoice"
    namespaces = {
        "xmlns": f"{_SCHEMAS}:{name}-2",
        "xmlns:cac": f"{_SCHEMAS}:CommonAggregateComponents-2",
        "xmlns:cbc": f"{_SCHEMAS}:CommonBasicComponents-2",
    }
    return Element(name, namespaces)


def finished(root: Element) -> bytes:
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'.encode()


def group(parent: Element, path: str) -> Element:
    """Adds an element that holds others, or several inside each other: "Party/PartyName"."""
    for name in path.split("/"):
        parent = SubElement(parent, f"cac:{name}")
    return parent


def put(parent: Element, path: str, value: object, **attributes: str) -> None:
    """Adds a value inside the groups that its path names. An empty one is left out, since both dialects refuse it."""
    text = _NOT_IN_XML.sub(" ", str(value)).strip()
    if not text:
        return
    groups, _, name = path.rpartition("/")
    if groups:
        parent = group(parent, groups)
    SubElement(parent, f"cbc:{name}", attributes).text = text


def put_amount(parent: Element, path: str, amount: Decimal) -> None:
    put(parent, path, plain(amount), currencyID=CURRENCY)


def percent(has_vat: bool) -> str:
    return f"{VAT_RATE * 100:.0f}" if has_vat else "0"


def put_references(root: Element, invoice: Einvoice) -> None:
    """The period, the order, and the document that it corrects."""
    if invoice.period:
        period = group(root, "InvoicePeriod")
        put(period, "StartDate", invoice.period.first)
        put(period, "EndDate", invoice.period.last)
    put(root, "OrderReference/ID", invoice.order_number)
    if invoice.corrects:
        number, day = invoice.corrects
        original = group(root, "BillingReference/InvoiceDocumentReference")
        put(original, "ID", number)
        put(original, "IssueDate", day)


def put_attachment(root: Element, invoice: Einvoice, described_by: str) -> None:
    """The PDF. The dialects differ in which element says what it is."""
    reference = group(root, "AdditionalDocumentReference")
    put(reference, "ID", invoice.number)
    put(reference, described_by, "Specifikation")
    put(
        reference,
        "Attachment/EmbeddedDocumentBinaryObject",
        base64.b64encode(invoice.attachment.pdf).decode(),
        mimeCode="application/pdf",
        filename=invoice.attachment.name,
    )


def vat_groups(invoice: Einvoice) -> list[tuple[bool, Decimal, Decimal]]:
    """For the lines with VAT and for those without, if there are any: which they are, their sum, and their VAT."""
    groups = []
    if any(line.has_vat for line in invoice.lines):
        groups.append((True, invoice.base(True), invoice.vat))
    if not all(line.has_vat for line in invoice.lines):
        groups.append((False, invoice.base(False), Decimal(0)))
    return groups


def put_totals(root: Element, invoice: Einvoice, tax_exclusive: Decimal) -> None:
    totals = group(root, "LegalMonetaryTotal")
    put_amount(totals, "LineExtensionAmount", invoice.net)
    put_amount(totals, "TaxExclusiveAmount", tax_exclusive)
    put_amount(totals, "TaxInclusiveAmount", invoice.amount)
    if invoice.prepaid:
        put_amount(totals, "PrepaidAmount", invoice.prepaid)
    put_amount(totals, "PayableAmount", invoice.payable)


def begin_line(root: Element, invoice: Einvoice, position: int, line: InvoiceLine) -> Element:
    """A line's element, with what comes before its VAT and its item."""
    element = group(root, "CreditNoteLine" if invoice.is_credit_note else "InvoiceLine")
    quantity = "CreditedQuantity" if invoice.is_credit_note else "InvoicedQuantity"
    put(element, "ID", position)
    put(element, "Note", line.working)
    put(element, quantity, f"{line.quantity:f}", unitCode=line.unit_code)
    put_amount(element, "LineExtensionAmount", line.amount)
    return element


def put_price(element: Element, line: InvoiceLine) -> None:
    put(element, "Price/PriceAmount", f"{line.price:f}", currencyID=CURRENCY)
