"""The final calculation of a connection: an invoice or a credit note for the difference."""

from datetime import date

from fjvdesk.billing.final import Compared, FinalCalculation
from fjvdesk.core import danish
from fjvdesk.core.money import plain
from fjvdesk.letters import parts
from fjvdesk.letters.blocks import Block, Column, Heading, Highlight, Row, Table, Text, Together
from fjvdesk.letters.document import Document
from fjvdesk.letters.offer import plot_blocks


def final_letter(final: FinalCalculation, offer_number: int, day: date, due: date, delivered: date) -> Document:
    """Without its parties."""
    bill, difference = final.quote.bill, final.difference
    lines = (*bill.lines, *final.deductions)
    invoices = [str(each.number) for each in final.invoiced if each.amount > 0]
    named = f"faktura nr. {danish.listing(invoices)}"
    if difference > 0:
        kind, title, label = "invoice", "Faktura, slutafregning", "Til betaling"
        note = f"Sidste rettidige betalingsdag er {danish.long_day(due)}."
    elif difference < 0:
        kind, title, label = "credit_note", "Kreditnota, slutafregning", "Du får tilbage"
        note = f"Kreditnotaen nedsætter {named}. Beløbet modregnes i det, du skylder, og resten udbetales."
    else:
        kind, title, label, note = (
            "invoice",
            "Slutafregning",
            "Til betaling",
            "Den endelige pris er allerede faktureret.",
        )
    rows = parts.line_rows(bill.lines)
    if final.deductions:
        rows += [
            Row(("Endelig pris uden moms", danish.amount(bill.net)), style="sum"),
            *parts.line_rows(final.deductions),
        ]
    blocks: list[Block] = [
        Highlight(label, danish.kroner(abs(difference)), note),
        Text(f"Arbejdet er udført og målt op. Den endelige pris er {danish.kroner(bill.total)} inkl. moms."),
        Table(parts.AMOUNT_COLUMNS, (*rows, *parts.sum_rows(lines, final.vat))),
        *([parts.how_to_pay(difference, due, mandate=False)] if difference > 0 else []),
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


def _comparison(final: FinalCalculation) -> Table:
    def cells(each: Compared) -> tuple[str, ...]:
        return each.text, *map(danish.amount, (each.offered, each.final, each.change))

    vat, whole = final.sums
    columns = (
        Column("Specifikation", 5),
        *(Column(f"{name}, kr.", 2, True) for name in ("Tilbud", "Endelig", "Forskel")),
    )
    rows = (*(Row(cells(each)) for each in (*final.beside_offer, vat)), Row(cells(whole), style="total"))
    return Table(columns, rows)
