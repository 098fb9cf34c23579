"""The sheet's fees for moves and for work on meters, put on the payer's next statement."""

from collections.abc import Collection
from datetime import date

from sqlmodel import select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Line, fee_line
from fjvdesk.core import danish
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import frozen, thawed
from fjvdesk.office.crediting.undoing import credit
from fjvdesk.office.ledger import documents
from fjvdesk.office.ledger.invoices import charge_later, draft_invoice
from fjvdesk.office.ledger.numbers import last_number
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplies import payers_of
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.settlement import Settled, WaitingCharge
from fjvdesk.tariff.fee_roles import FeeRole

MOVE_FEES = (FeeRole.MOVE, FeeRole.MOVE_VISIT)
REMOVAL_FEES = (FeeRole.METER_REMOVAL,)
MOUNTING_FEES = (FeeRole.METER_REMOUNT, FeeRole.METER_MOUNTING)


def payer_on(books: Books, installation_id: int, day: date) -> int | None:
    return payers_of(books, installation_id).payer(day)


def resident_on(books: Books, installation_id: int, day: date) -> int | None:
    payers = payers_of(books, installation_id)
    return payers.resident(day) if day in payers.supplied else None


def fee_choices(books: Books, fee_ids: Collection[str], day: date) -> dict[str, str]:
    """Those of them that the sheet has a price for, each with its text and price."""
    sheet = books.tariff.nearest(day)
    lines = [fee_line(sheet, fee.id) for fee in sheet.fees if fee.id in fee_ids and not fee.at_cost]
    choices = {}
    for line in lines:
        vat = " + moms" if line.vat else ""
        choices[line.charge] = f"{line.text}, {danish.kroner(line.amount)}{vat}"
    return choices


def charge_fee(books: Books, installation_id: int, fee_id: str, day: date) -> list[str]:
    """Puts the fee on the next statement of whoever lives there that day.

    A tenant who is shut off, while the owner pays, gets an invoice instead. Then a sentence that says so is returned.
    """
    customer_id = resident_on(books, installation_id, day)
    if customer_id is None:
        raise Refused(f"Ingen hæfter for installationen {danish.day(day)}. Vælg »Intet gebyr«.", field="fee")
    if not books.tariff.covers(Period(day, day)):
        raise Refused(f"Intet takstblad gælder {danish.day(day)}. Opret det, eller vælg »Intet gebyr«.", field="fee")
    line = fee_line(books.tariff.on(day), fee_id)
    if customer_id == payer_on(books, installation_id, day) or not line.amount:
        charge_later(books, customer_id, installation_id, line, day)
        return []
    invoice = documents.issue(books, draft_invoice(books, customer_id, installation_id, [line], day))
    # Recorded as taken in by the invoice, so that the fee is known to be charged and can be undone.
    charge = books.add(
        WaitingCharge(installation_id=installation_id, customer_id=customer_id, day=day, line=frozen(line))
    )
    books.add(Settled(document=last_number(books), charge_id=charge.id))
    return [f"Gebyret er udstedt til lejeren på faktura {invoice.number}. Udskriv den under Dokumenter."]


def fees_during(books: Books, installation_id: int, fee_ids: Collection[str], days: Period) -> list[WaitingCharge]:
    charges = books.session.exec(select(WaitingCharge).where(WaitingCharge.installation_id == installation_id))
    return [
        fee for fee in charges if not fee.withdrawn and fee.day in days and thawed(Line, fee.line).charge in fee_ids
    ]


def fees_on(books: Books, installation_id: int, fee_ids: Collection[str], day: date) -> list[WaitingCharge]:
    return fees_during(books, installation_id, fee_ids, Period(day, day))


def cancel_fees(books: Books, installation_id: int, fee_ids: Collection[str], day: date) -> None:
    """Withdraws that day's fees. An invoice for one is credited, and a statement that holds one needs correcting."""
    for fee in fees_on(books, installation_id, fee_ids, day):
        fee.withdrawn = True
        invoiced = (
            select(Settled.document)
            .join(StoredDocument)
            .where(
                Settled.charge_id == fee.id,
                StoredDocument.kind == DocumentKind.INVOICE,
                documents.uncredited(Settled.document),
            )
        )
        credit(books, books.session.exec(invoiced).all(), "Gebyret bortfalder")
        books.log(f"{thawed(Line, fee.line).text} fra {danish.day(day)} fjernet", installation_id=installation_id)
