"""The final calculation of a connection: an invoice or a credit note for the difference."""

from datetime import date
from decimal import Decimal

from fjvdesk.billing.connections.final import FinalCalculation, OfferedAndFinal
from fjvdesk.core import danish
from fjvdesk.core.money import plain
from fjvdesk.letters.bills.invoice import demand
from fjvdesk.letters.connections.offer import plot_blocks
from fjvdesk.letters.model.blocks import Heading, Highlight, LetterColumn, LetterRow, LetterTable, Text, Together
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages import parts
from fjvdesk.letters.passages.payment import answer_slot, payment_slot


def final_letter(final: FinalCalculation, offer_number: int, day: date, due: date, delivered: date) -> Document:
    """Without its parties."""
    bill, difference = final.quote.bill, final.difference
    lines = (*bill.lines, *final.deductions)
    invoices = [str(each.number) for each in final.invoiced if each.amount > 0]
    text = f"Arbejdet er udført. Den endelige pris er {danish.kroner(bill.total)} inkl. moms."
    if difference > 0:
        kind, title = "invoice", "Faktura, slutafregning"
        blocks = demand(lines, final.vat, due, text=text)
    else:
        kind, title = ("credit_note", "Kreditnota, slutafregning") if difference else ("invoice", "Slutafregning")
        table = LetterTable(parts.AMOUNT_COLUMNS, (*parts.line_rows(lines), *parts.sum_rows(lines, final.vat)))
        blocks = [answer_slot(_nothing_to_pay(-difference, invoices)), Text(text), payment_slot(table)]
    blocks += [
        Together((Heading(f"Sammenlignet med tilbud nr. {offer_number}"), _comparison(final))),
        *plot_blocks(final.quote),
    ]
    concerns = [("Vedrører nr.", ", ".join(invoices))] if difference < 0 else []
    return Document(
        kind,
        title,
        day,
        tuple(blocks),
        references=(("Leveringsdato", danish.day(delivered)), *concerns),
        due=due if difference > 0 else None,
        booked=True,
        lines=lines,
        vat=final.vat,
        assumed=bill.assumed,
        figures={"final_total": plain(bill.total)},
    )


def _nothing_to_pay(back: Decimal, invoices: list[str]) -> Highlight:
    if not back:
        return Highlight("Til betaling", danish.kroner(back), "Den endelige pris er allerede faktureret.")
    note = f"Kreditnotaen nedsætter faktura nr. {danish.listing(invoices)}. Skylder du noget, modregnes det først."
    return Highlight("Du får tilbage", danish.kroner(back), note)


def _comparison(final: FinalCalculation) -> LetterTable:
    def cells(each: OfferedAndFinal) -> tuple[str, ...]:
        return each.text, *map(danish.amount, (each.offered, each.final, each.change))

    vat, whole = final.sums
    columns = (
        LetterColumn("Specifikation", 5),
        *(LetterColumn(f"{name}, kr.", 2, True) for name in ("Tilbud", "Endelig", "Forskel")),
    )
    rows = (*(LetterRow(cells(each)) for each in (*final.beside_offer, vat)), LetterRow(cells(whole), style="total"))
    return LetterTable(columns, rows)
