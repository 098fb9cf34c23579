"""A plain invoice, and the credit note that undoes any booked document."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Bill, Line
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.letters.model.blocks import Block, Highlight, Text
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages import parts
from fjvdesk.letters.passages.payment import DUE_DATE, answer_slot, payment_slot


def demand(lines: Sequence[Line], vat: Decimal, due: date, *, text: str = "") -> list[Block]:
    """The blocks that say what to pay, for what, and how."""
    amount = total(line.amount for line in lines) + vat
    note = f"Sidste rettidige betalingsdag er {danish.long_day(due)}."
    blocks: list[Block] = [answer_slot(Highlight("Til betaling", danish.kroner(amount), note))]
    if text:
        blocks.append(Text(text))
    blocks.append(payment_slot(parts.lines_table(lines, vat)))
    return blocks


def invoice(bill: Bill, day: date, due: date, *, delivered: date, text: str = "") -> Document:
    return Document(
        kind=DocumentKind.INVOICE,
        title="Faktura",
        day=day,
        blocks=tuple(demand(bill.lines, bill.vat, due, text=text)),
        references=(("Leveringsdato", danish.day(delivered)),),
        due=due,
        booked=True,
        lines=bill.lines,
        vat=bill.vat,
        assumed=bill.assumed,
    )


def credit_note(original: Document, day: date, reason: str) -> Document:
    """The document that undoes all of `original`: the same parties, and its lines with the opposite sign."""
    lines = tuple(replace(line, quantity=-line.quantity, amount=-line.amount) for line in original.lines)
    label = "Vi godskriver dig" if original.amount >= 0 else "Tilgodehavende, der bortfalder"
    note = f"Denne kreditnota ophæver {mention(original)}."
    blocks: list[Block] = [answer_slot(Highlight(label, danish.kroner(abs(original.amount)), note))]
    if reason:
        blocks.append(Text(f"Årsag: {reason}"))
    blocks.append(payment_slot(parts.lines_table(lines, -original.vat, original.period)))
    references = [(name, value) for name, value in original.references if name != DUE_DATE]
    return replace(
        original,
        kind=DocumentKind.CREDIT_NOTE,
        title="Kreditnota",
        day=day,
        blocks=tuple(blocks),
        references=(*references, ("Vedrører nr.", str(original.number))),
        number=None,
        due=None,
        lines=lines,
        vat=-original.vat,
        figures={},
        payments=(),
        cover=None,
    )


def mention(document: Document) -> str:
    """How a sentence names an issued document: "faktura, nr. 57 af 3. maj 2027"."""
    return f"{danish.in_sentence(document.title)}, nr. {document.number} af {danish.long_day(document.day)}"
