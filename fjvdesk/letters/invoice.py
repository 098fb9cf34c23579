"""A plain invoice, and the credit note that undoes any booked document."""

from dataclasses import replace
from datetime import date

from fjvdesk.billing.lines import Bill
from fjvdesk.core import danish
from fjvdesk.letters import parts
from fjvdesk.letters.blocks import Block, Highlight, Table, Text
from fjvdesk.letters.document import Document


def invoice(bill: Bill, day: date, due: date, *, mandate: bool, delivered: date, text: str = "") -> Document:
    """Without its parties, which the office fills in."""
    blocks: list[Block] = [
        Highlight(
            "Til betaling", danish.kroner(bill.total), f"Sidste rettidige betalingsdag er {danish.long_day(due)}."
        ),
        *([Text(text)] if text else []),
        parts.bill_table(bill),
        parts.how_to_pay(bill.total, due, mandate=mandate),
    ]
    return Document(
        "invoice",
        "Faktura",
        day,
        tuple(blocks),
        references=(("Leveringsdato", danish.day(delivered)),),
        due=due,
        booked=True,
        lines=bill.lines,
        vat=bill.vat,
        assumed=bill.assumed,
    )


def credit_note(original: Document, day: date, reason: str) -> Document:
    lines = tuple(replace(line, quantity=-line.quantity, amount=-line.amount) for line in original.lines)
    named = f"{original.title[0].lower()}{original.title[1:]}, nr. {original.number} af {danish.long_day(original.day)}"
    label = "Trækkes fra på din konto" if original.amount >= 0 else "Føres tilbage på din konto"
    blocks: tuple[Block, ...] = (
        Highlight(label, danish.kroner(abs(original.amount)), f"Denne kreditnota ophæver {named}."),
        *([Text(f"Årsag: {reason}")] if reason else []),
        Table(parts.AMOUNT_COLUMNS, (*parts.line_rows(lines, original.period), *parts.sum_rows(lines, -original.vat))),
    )
    return replace(
        original,
        kind="credit_note",
        title="Kreditnota",
        day=day,
        blocks=blocks,
        references=(*original.references, ("Vedrører nr.", str(original.number))),
        number=None,
        due=None,
        lines=lines,
        vat=-original.vat,
        figures={},
    )
