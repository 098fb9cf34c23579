"""A plain invoice, and the credit note that undoes any booked document."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from fjvdesk.billing.lines import Bill, Line
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.letters import parts
from fjvdesk.letters.blocks import Block, Highlight, Row, Table, Text
from fjvdesk.letters.document import Document

DUE_DATE = "Forfaldsdato"


def demand(
    lines: Sequence[Line], vat: Decimal, due: date, *, mandate: bool, credit: Decimal, text: str = ""
) -> list[Block]:
    """What to pay, for what, and how."""
    left = total(line.amount for line in lines) + vat - credit
    rows = [*parts.line_rows(lines), *parts.sum_rows(lines, vat)]
    if credit:
        rows.append(Row(("Modregnet af dit tilgodehavende", danish.amount(-credit))))
        rows.append(Row(("Til betaling", danish.amount(left)), style="total"))
    when = "Trækkes via Betalingsservice" if mandate else "Sidste rettidige betalingsdag er"
    note = f"{when} {danish.long_day(due)}." if left else "Dit tilgodehavende dækker hele regningen."
    return [
        Highlight("Til betaling", danish.kroner(left), note),
        *([Text(text)] if text else []),
        Table(parts.AMOUNT_COLUMNS, tuple(rows)),
        *([parts.how_to_pay(left, due, mandate=mandate)] if left else []),
    ]


def invoice(
    bill: Bill, day: date, due: date, *, mandate: bool, delivered: date, text: str = "", credit: Decimal = ZERO
) -> Document:
    """Without its parties, which the office fills in. `credit` is what the account's credit pays of it."""
    blocks = demand(bill.lines, bill.vat, due, mandate=mandate, credit=credit, text=text)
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
    paid = " Det, du allerede har betalt, bliver modregnet eller udbetalt." if original.amount > 0 else ""
    references = [pair for pair in original.references if pair[0] != DUE_DATE]
    blocks: tuple[Block, ...] = (
        Highlight(label, danish.kroner(abs(original.amount)), f"Denne kreditnota ophæver {named}.{paid}"),
        *([Text(f"Årsag: {reason}")] if reason else []),
        Table(parts.AMOUNT_COLUMNS, (*parts.line_rows(lines, original.period), *parts.sum_rows(lines, -original.vat))),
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
    )
