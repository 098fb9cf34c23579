"""An issued document as an e-invoice. Its lines, VAT and total are those that were booked."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.billing.pricing.lines import Line
from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.core.money import ONE, ZERO, rounded, vat_on
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.einvoice.model import Attachment, Einvoice, InvoiceLine, Means, Party
from fjvdesk.letters.model.document import Document, Sender
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.einvoices import paying
from fjvdesk.office.einvoices.prepaid import prepaid_amount
from fjvdesk.office.einvoices.routing import Destination
from fjvdesk.office.ledger.told import payments_on
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.settlement import Instalment, Settled

_UNIT_CODES = {
    "MWh": "MWH",
    "kWh": "KWH",
    "GJ": "GV",
    "m³": "MTQ",
    "m²": "MTK",
    "kW": "KWT",
    "m": "MTR",
    "timer": "HUR",
    "dage": "DAY",
    "md.": "MON",
    "år": "ANN",
    "stk.": "EA",
}
_MOST_DECIMALS = 4  # that OIOUBL takes in a price or a quantity


def einvoice_of(books: Books, document: Document, destination: Destination) -> Einvoice:
    """Money back is a credit note and money owed an invoice, whatever the document is called."""
    number = destination.stored.number
    is_credit_note = document.amount < 0
    sign = -1 if is_credit_note else 1
    sender = _sender(books, document.sender)
    payments = payments_on(books, [number])[number]
    terms = paying.in_words(payments)
    means = None
    if not is_credit_note:
        has_mandate = destination.customer.id in parties.with_mandate(books, document.due or document.day)
        means = paying.means_of(payments, number, sender, has_mandate=has_mandate)
    if means and means.means is Means.AS_AGREED and sender.bank_account and not means.name:
        terms += f" Vores konto er {sender.bank_account}."
    original = destination.corrects
    invoice = Einvoice(
        number=number,
        day=document.day,
        is_credit_note=is_credit_note,
        note=_note(document),
        seller=_seller(sender),
        buyer=_buyer(books, document, destination),
        ean=destination.address.ean,
        reference=reference_of(destination) or destination.customer.number,
        order_number=destination.address.order_number,
        account_string=destination.address.account_string,
        period=document.period,
        corrects=(original.number, original.day) if original else None,
        lines=tuple(_line(line, sign) for line in _lines_to_show(books, document, number)),
        vat=sign * document.vat,
        prepaid=ZERO if is_credit_note else prepaid_amount(books, destination.stored, payments),
        due=max(document.due or document.day, document.day),
        payment=means,
        terms=terms,
        attachment=Attachment(f"{number}.pdf", render(document)),
    )
    if abs(invoice.vat - vat_on(invoice.base(has_vat=True))) >= 1:
        raise Refused(
            "Momsen er ikke 25 % af linjerne, og det tillader en e-faktura ikke. Udskriv dokumentet i stedet."
        )
    return invoice


def reference_of(destination: Destination) -> str:
    """What the receiver knows the bill by, or nothing if the office has not been told."""
    return destination.address.reference or destination.customer.attention or destination.address.order_number


def _sender(books: Books, issued: Sender) -> Sender:
    """The letterhead as it was issued. What it lacked is taken from today's settings, where it can be mended."""
    today = parties.sender(books)
    sender = replace(issued, cvr=issued.cvr or today.cvr)
    if not (issued.fi_creditor or issued.bank_account):
        sender = replace(sender, fi_creditor=today.fi_creditor, bank_account=today.bank_account)
    if not sender.cvr:
        raise Refused("En e-faktura kræver værkets CVR-nummer. Skriv det under Indstillinger › Værket.")
    return sender


def _seller(sender: Sender) -> Party:
    return Party(
        name=sender.name,
        cvr=sender.cvr,
        street=sender.address,
        postcode=sender.postcode,
        town=sender.town,
        phone=sender.phone,
        email=sender.email,
    )


def _buyer(books: Books, document: Document, destination: Destination) -> Party:
    """At the customer's own Danish address, or else at the supplied one."""
    customer = destination.customer
    postal = parties.postal(customer, document.day)
    buyer = Party(
        name=document.receiver.name if document.receiver else customer.name,
        cvr=customer.cvr,
        street="",
        postcode="",
        town="",
        contact=customer.attention or destination.address.reference,
    )
    if postal["address"] and postal["country"].casefold() in parties.DENMARK:
        return replace(buyer, street=postal["address"], postcode=postal["postcode"], town=postal["town"])
    if installation_id := destination.stored.installation_id:
        site = parties.sites(books, [installation_id]).get(installation_id)
    else:
        site = parties.home_sites(books, [customer.id]).get(customer.id)
    return replace(buyer, street=site.street, postcode=site.postcode, town=site.town) if site else buyer


def _note(document: Document) -> str:
    references = [f"{name} {value}" for name, value in document.references]
    return joined(" · ", "DEMO" if document.sender.demo else "", document.title, document.subject, *references)


def _lines_to_show(books: Books, document: Document, number: int) -> list[Line]:
    """The lines that have an amount, with the a conto bills' numbers on the line that deducts them."""
    lines = []
    for line in document.lines:
        if line.charge == "instalment" and (bills := _deducted_bills(books, number)):
            lines.append(replace(line, text=f"{line.text}, nr. {danish.listing(bills)}"))
        elif line.amount:
            lines.append(line)
    if not lines:  # an invoice must have a line
        lines.append(Line("other", "other", document.title, ONE, "stk.", ZERO, ZERO, working=""))
    return lines


def _deducted_bills(books: Books, statement: int) -> Sequence[str]:
    query = select(Instalment.document).join(Settled).where(Settled.document == statement)
    return [str(number) for number in books.session.exec(query.order_by(col(Instalment.document))) if number]


def _line(line: Line, sign: int) -> InvoiceLine:
    """With its own quantity and price if they multiply to its amount. Else it is one of it, as for part of a year."""
    amount = sign * line.amount
    quantity = abs(line.quantity)
    price = abs(line.price)
    unit_code = _UNIT_CODES.get(line.unit)
    if not (unit_code and amount and _is_short(quantity) and _is_short(price)) or rounded(quantity * price) != abs(
        amount
    ):
        quantity = ONE
        price = abs(amount)
        unit_code = "EA"
    return InvoiceLine(
        text=line.text or "Uden tekst",
        working=joined(" · ", str(line.period) if line.period else "", line.working),
        quantity=rounded(-quantity if amount < 0 else quantity, _MOST_DECIMALS).normalize(),
        unit_code=unit_code,
        price=rounded(price) if price == rounded(price) else price.normalize(),
        amount=amount,
        has_vat=line.vat,
    )


def _is_short(figure: Decimal) -> bool:
    return figure == rounded(figure, _MOST_DECIMALS)
