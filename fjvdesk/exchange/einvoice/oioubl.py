"""OIOUBL 2.1, in the profile that asks for no answer."""

import re
from decimal import Decimal
from xml.etree.ElementTree import Element

from fjvdesk.core.money import ZERO, vat_on
from fjvdesk.exchange.einvoice import ubl
from fjvdesk.exchange.einvoice.model import Einvoice, Means, Party, PaymentMeans
from fjvdesk.exchange.einvoice.ubl import group, put, put_amount

_PROFILE = "urn:www.nesubl.eu:profiles:profile5:ver2.0"
_AGENCY = "320"
_STREET = re.compile(r"(?P<name>.+?) (?P<number>[0-9]+ ?[A-Za-z]?)(?:, ?(?P<rest>.+))?")
_LONGEST_NAME = 40  # of an item, before the rules remark on it


def write(invoice: Einvoice) -> bytes:
    root = ubl.root_of(invoice)
    put(root, "UBLVersionID", "2.1")
    put(root, "CustomizationID", "OIOUBL-2.1")
    _put_id(root, "ProfileID", _PROFILE, "profileid-1.2")
    put(root, "ID", invoice.number)
    put(root, "IssueDate", invoice.day)
    if not invoice.is_credit_note:
        _put_code(root, "InvoiceTypeCode", "380", "invoicetypecode-1.1")
    # A credit note has no place for terms.
    put(root, "Note", f"{invoice.note} · {invoice.terms}" if invoice.is_credit_note else invoice.note)
    put(root, "DocumentCurrencyCode", ubl.CURRENCY)
    put(root, "AccountingCost", invoice.account_string)
    ubl.put_references(root, invoice)
    ubl.put_attachment(root, invoice, "DocumentType")

    seller = group(root, "AccountingSupplierParty/Party")
    put(seller, "EndpointID", f"DK{invoice.seller.cvr}", schemeID="DK:CVR")
    _put_party(seller, invoice.seller, is_seller=True)
    buyer = group(root, "AccountingCustomerParty/Party")
    put(buyer, "EndpointID", invoice.ean, schemeID="GLN")
    _put_party(buyer, invoice.buyer, is_seller=False)
    contact = group(buyer, "Contact")
    put(contact, "ID", invoice.reference)
    put(contact, "Name", invoice.buyer.contact)

    if invoice.payment:
        _put_payment(root, invoice, invoice.payment)
    if invoice.prepaid:
        prepayment = group(root, "PrepaidPayment")
        put(prepayment, "ID", 1)
        put_amount(prepayment, "PaidAmount", invoice.prepaid)
    _put_vat(root, invoice.vat, ubl.vat_groups(invoice))
    ubl.put_totals(root, invoice, tax_exclusive=invoice.vat)  # in OIOUBL it is the VAT itself
    _put_lines(root, invoice)
    return ubl.finished(root)


def _put_id(parent: Element, name: str, value: str, scheme: str) -> None:
    put(parent, name, value, schemeAgencyID=_AGENCY, schemeID=f"urn:oioubl:id:{scheme}")


def _put_code(parent: Element, name: str, value: str, code_list: str) -> None:
    put(parent, name, value, listAgencyID=_AGENCY, listID=f"urn:oioubl:codelist:{code_list}")


def _put_party(element: Element, party: Party, *, is_seller: bool) -> None:
    put(element, "PartyName/Name", party.name)
    _put_address(group(element, "PostalAddress"), party)
    if is_seller:
        scheme = group(element, "PartyTaxScheme")
        put(scheme, "CompanyID", f"DK{party.cvr}", schemeID="DK:SE")
        _put_tax_scheme(scheme)
    if party.cvr:
        entity = group(element, "PartyLegalEntity")
        put(entity, "RegistrationName", party.name)
        put(entity, "CompanyID", f"DK{party.cvr}", schemeID="DK:CVR")


def _put_address(address: Element, party: Party) -> None:
    """In the strict Danish form if the street has a number, and else in the lax one."""
    street = _STREET.fullmatch(party.street) if party.postcode else None
    _put_code(address, "AddressFormatCode", "StructuredDK" if street else "StructuredLax", "addressformatcode-1.1")
    if street:
        put(address, "StreetName", street["name"])
        put(address, "AdditionalStreetName", street["rest"] or "")
        put(address, "BuildingNumber", street["number"])
    else:
        put(address, "StreetName", party.street)
    put(address, "CityName", party.town)
    put(address, "PostalZone", party.postcode)
    put(address, "Country/IdentificationCode", "DK")


def _put_payment(root: Element, invoice: Einvoice, payment: PaymentMeans) -> None:
    element = group(root, "PaymentMeans")
    put(element, "ID", 1)
    put(element, "PaymentMeansCode", payment.means)
    put(element, "PaymentDueDate", invoice.due)
    if payment.means is Means.SLIP:
        put(element, "InstructionID", payment.payment_id)
        _put_id(element, "PaymentID", "71", "paymentid-1.1")
        put(element, "CreditAccount/AccountID", payment.account)
    elif payment.means is Means.TRANSFER:
        _put_code(element, "PaymentChannelCode", "DK:BANK", "paymentchannelcode-1.1")
        account = group(element, "PayeeFinancialAccount")
        put(account, "ID", payment.account)
        put(account, "PaymentNote", payment.payment_id)
        put(account, "FinancialInstitutionBranch/ID", payment.branch)
    terms = group(root, "PaymentTerms")
    put(terms, "ID", 1)
    put(terms, "PaymentMeansID", 1)
    put(terms, "Note", invoice.terms)
    put_amount(terms, "Amount", invoice.payable)


def _put_vat(parent: Element, vat: Decimal, groups: list[tuple[bool, Decimal, Decimal]]) -> None:
    tax_total = group(parent, "TaxTotal")
    put_amount(tax_total, "TaxAmount", vat)
    for has_vat, base, its_vat in groups:
        subtotal = group(tax_total, "TaxSubtotal")
        put_amount(subtotal, "TaxableAmount", base)
        put_amount(subtotal, "TaxAmount", its_vat)
        category = group(subtotal, "TaxCategory")
        _put_id(category, "ID", "StandardRated" if has_vat else "ZeroRated", "taxcategoryid-1.1")
        put(category, "Percent", ubl.percent(has_vat))
        _put_tax_scheme(category)


def _put_tax_scheme(parent: Element) -> None:
    scheme = group(parent, "TaxScheme")
    _put_id(scheme, "ID", "63", "taxschemeid-1.1")
    put(scheme, "Name", "Moms")


def _put_lines(root: Element, invoice: Einvoice) -> None:
    for position, (line, vat) in enumerate(zip(invoice.lines, _vat_by_line(invoice), strict=True), 1):
        element = ubl.begin_line(root, invoice, position, line)
        _put_vat(element, vat, [(line.has_vat, line.amount, vat)])
        item = group(element, "Item")
        put(item, "Description", line.text)
        put(item, "Name", line.text[:_LONGEST_NAME])
        ubl.put_price(element, line)


def _vat_by_line(invoice: Einvoice) -> list[Decimal]:
    """Each line's VAT. The last line with VAT takes the øre that make them add up to what was booked."""
    amounts = [vat_on(line.amount) if line.has_vat else ZERO for line in invoice.lines]
    with_vat = [index for index, line in enumerate(invoice.lines) if line.has_vat]
    if with_vat:
        amounts[with_vat[-1]] += invoice.vat - sum(amounts)
    return amounts
