"""A plain invoice, and the credit note that undoes any booked document."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from fjvdesk.billing.pricing.lines import Bill, Line
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.letters.model.blocks import Block, Highlight, LetterTable, Text
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages import parts
from fjvdesk.letters.passages.payment import DUE_DATE, answer_slot, payment_slot


def demand(lines: Sequence[Line], vat: Decimal, due: date, *, text: str = "") -> list[Block]:
    """What to pay, for what, and how."""
    amount = total(line.amount for line in lines) + vat
    note = f"Sidste rettidige betalingsdag er {danish.long_day(due)}."
    return [
        answer_slot(Highlight("Til betaling", danish.kroner(amount), note)),
        *([Text(text)] if text else []),
        payment_slot(LetterTable(parts.AMOUNT_COLUMNS, (*parts.line_rows(lines), *parts.sum_rows(lines, vat)))),
    ]


def invoice(bill: Bill, day: date, due: date, *, delivered: date, text: str = "") -> Document:
    """Without its parties, which the office fills in."""
    blocks = demand(bill.lines, bill.vat, due, text=text)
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
    named = f"{danish.in_sentence(original.title)}, nr. {original.number} af {danish.long_day(original.day)}"
    label = "Vi godskriver dig" if original.amount >= 0 else "Tilgodehavende, der bortfalder"
    references = [pair for pair in original.references if pair[0] != DUE_DATE]
    rows = (*parts.line_rows(lines, original.period), *parts.sum_rows(lines, -original.vat))
    blocks: tuple[Block, ...] = (
        answer_slot(Highlight(label, danish.kroner(abs(original.amount)), f"Denne kreditnota ophæver {named}.")),
        *([Text(f"Årsag: {reason}")] if reason else []),
        payment_slot(LetterTable(parts.AMOUNT_COLUMNS, rows)),
    )
    return replace(
        original,
        kind="credit_note",
        title="Kreditnota",
        day=day,
        blocks=blocks,
        references=(*references, ("Vedrører nr.", str(original.number))),
        number=None,
        due=None,
        lines=lines,
        vat=-original.vat,
        figures={},
        payments=(),
    )
