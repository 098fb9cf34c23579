"""The final calculation of a connection: an invoice or a credit note for the difference."""

from datetime import date
from decimal import Decimal

from fjvdesk.billing.connections.final import FinalCalculation, OfferedAndFinal
from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core import danish
from fjvdesk.core.money import plain
from fjvdesk.letters.bills.invoice import demand
from fjvdesk.letters.connections.offer import plot_blocks
from fjvdesk.letters.model.blocks import Heading, Highlight, LetterColumn, LetterRow, LetterTable, Text, Together
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages import parts
from fjvdesk.letters.passages.payment import answer_slot, payment_slot


def final_letter(final: FinalCalculation, offer_number: int, day: date, due: date, delivered: date) -> Document:
    """Settles the final price against what is invoiced: an invoice for more, or a credit note for less."""
    bill = final.quote.bill
    difference = final.difference
    lines = (*bill.lines, *final.deductions)
    invoices = [str(invoice.number) for invoice in final.invoiced if invoice.amount > 0]
    text = f"Arbejdet er udført. Den endelige pris er {danish.kroner(bill.total)} inkl. moms."
    if difference > 0:
        blocks = demand(lines, final.vat, due, text=text)
    else:
        table = parts.lines_table(lines, final.vat)
        blocks = [answer_slot(_nothing_to_pay(-difference, invoices)), Text(text), payment_slot(table)]
    blocks.append(Together((Heading(f"Sammenlignet med tilbud nr. {offer_number}"), _comparison(final))))
    blocks += plot_blocks(final.quote)
    references = [("Leveringsdato", danish.day(delivered))]
    if difference < 0:
        references.append(("Vedrører nr.", ", ".join(invoices)))
    return Document(
        kind=DocumentKind.CREDIT_NOTE if difference < 0 else DocumentKind.INVOICE,
        title=_title(difference),
        day=day,
        blocks=tuple(blocks),
        references=tuple(references),
        due=due if difference > 0 else None,
        booked=True,
        lines=lines,
        vat=final.vat,
        assumed=bill.assumed,
        figures={"final_total": plain(bill.total)},
    )


def _title(difference: Decimal) -> str:
    if difference > 0:
        return "Faktura, slutafregning"
    if difference < 0:
        return "Kreditnota, slutafregning"
    return "Slutafregning"


def _nothing_to_pay(back: Decimal, invoices: list[str]) -> Highlight:
    if not back:
        return Highlight("Til betaling", danish.kroner(back), "Den endelige pris er allerede faktureret.")
    note = f"Kreditnotaen nedsætter faktura nr. {danish.listing(invoices)}. Skylder du noget, modregnes det først."
    return Highlight("Du får tilbage", danish.kroner(back), note)


def _comparison(final: FinalCalculation) -> LetterTable:
    def cells(item: OfferedAndFinal) -> tuple[str, ...]:
        return item.text, danish.amount(item.offered), danish.amount(item.final), danish.amount(item.change)

    vat, whole = final.sums
    rows = [LetterRow(cells(item)) for item in final.beside_offer]
    rows.append(LetterRow(cells(vat)))
    rows.append(LetterRow(cells(whole), style="total"))
    figures = parts.figure_columns("Tilbud, kr.", "Endelig, kr.", "Forskel, kr.", width=2)
    return LetterTable((LetterColumn("Specifikation", 5), *figures), tuple(rows))
