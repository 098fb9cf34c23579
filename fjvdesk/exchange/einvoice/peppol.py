"""Peppol BIS Billing 3, with the rules for a Danish seller."""

from xml.etree.ElementTree import Element

from fjvdesk.exchange.einvoice import ubl
from fjvdesk.exchange.einvoice.model import Einvoice, Means, Party, PaymentMeans
from fjvdesk.exchange.einvoice.ubl import group, put, put_amount

_CUSTOMIZATION = "urn:cen.eu:en16931:2017#compliant#urn:fdc:peppol.eu:2017:poacc:billing:3.0"
_PROFILE = "urn:fdc:peppol.eu:2017:poacc:billing:01:1.0"
_CVR = "0184"
_EAN = "0088"


def write(invoice: Einvoice) -> bytes:
    root = ubl.root_of(invoice)
    put(root, "CustomizationID", _CUSTOMIZATION)
    put(root, "ProfileID", _PROFILE)
    put(root, "ID", invoice.number)
    put(root, "IssueDate", invoice.day)
    if invoice.is_credit_note:
        put(root, "CreditNoteTypeCode", 381)
    else:
        put(root, "DueDate", invoice.due)
        put(root, "InvoiceTypeCode", 380)
    put(root, "Note", invoice.note)
    put(root, "DocumentCurrencyCode", ubl.CURRENCY)
    put(root, "AccountingCost", invoice.account_string)
    put(root, "BuyerReference", invoice.reference)
    ubl.put_references(root, invoice)
    ubl.put_attachment(root, invoice, "DocumentDescription")

    seller = group(root, "AccountingSupplierParty/Party")
    put(seller, "EndpointID", invoice.seller.cvr, schemeID=_CVR)
    _put_party(seller, invoice.seller, is_seller=True)
    buyer = group(root, "AccountingCustomerParty/Party")
    put(buyer, "EndpointID", invoice.ean, schemeID=_EAN)
    _put_party(buyer, invoice.buyer, is_seller=False)

    if invoice.payment:
        _put_payment(root, invoice.payment)
    put(root, "PaymentTerms/Note", invoice.terms)
    _put_vat(root, invoice)
    ubl.put_totals(root, invoice, tax_exclusive=invoice.net)
    for position, line in enumerate(invoice.lines, 1):
        element = ubl.begin_line(root, invoice, position, line)
        item = group(element, "Item")
        put(item, "Name", line.text)
        _put_category(group(item, "ClassifiedTaxCategory"), line.has_vat)
        ubl.put_price(element, line)
    return ubl.finished(root)


def _put_party(element: Element, party: Party, *, is_seller: bool) -> None:
    put(element, "PartyName/Name", party.name)
    address = group(element, "PostalAddress")
    put(address, "StreetName", party.street)
    put(address, "CityName", party.town)
    put(address, "PostalZone", party.postcode)
    put(address, "Country/IdentificationCode", "DK")
    if is_seller:
        scheme = group(element, "PartyTaxScheme")
        put(scheme, "CompanyID", f"DK{party.cvr}")
        put(scheme, "TaxScheme/ID", "VAT")
    entity = group(element, "PartyLegalEntity")
    put(entity, "RegistrationName", party.name)
    put(entity, "CompanyID", party.cvr, schemeID=_CVR)
    if party.contact or party.phone or party.email:
        contact = group(element, "Contact")
        put(contact, "Name", party.contact)
        put(contact, "Telephone", party.phone)
        put(contact, "ElectronicMail", party.email)


def _put_payment(root: Element, payment: PaymentMeans) -> None:
    element = group(root, "PaymentMeans")
    named = {"name": payment.name} if payment.name else {}
    put(element, "PaymentMeansCode", payment.means, **named)
    put(element, "PaymentID", f"71#{payment.payment_id}" if payment.means is Means.SLIP else payment.payment_id)
    if payment.account:
        account = group(element, "PayeeFinancialAccount")
        put(account, "ID", payment.account)
        put(account, "FinancialInstitutionBranch/ID", payment.branch)


def _put_vat(root: Element, invoice: Einvoice) -> None:
    tax_total = group(root, "TaxTotal")
    put_amount(tax_total, "TaxAmount", invoice.vat)
    for has_vat, base, vat in ubl.vat_groups(invoice):
        subtotal = group(tax_total, "TaxSubtotal")
        put_amount(subtotal, "TaxableAmount", base)
        put_amount(subtotal, "TaxAmount", vat)
        _put_category(group(subtotal, "TaxCategory"), has_vat, reason="" if has_vat else "Momsfrit beløb")


def _put_category(category: Element, has_vat: bool, reason: str = "") -> None:
    # A fee outside VAT is strictly category O, but that may not stand beside lines with VAT.
    put(category, "ID", "S" if has_vat else "E")
    put(category, "Percent", ubl.percent(has_vat))
    put(category, "TaxExemptionReason", reason)
    put(category, "TaxScheme/ID", "VAT")
