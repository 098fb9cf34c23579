"""The tables and passages that several letters share."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal

from fjvdesk.billing.pricing.area import Area
from fjvdesk.billing.pricing.lines import Bill, Line
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period
from fjvdesk.letters.model.blocks import Block, LetterColumn, LetterRow, LetterTable, PaymentSlip, Text

AMOUNT_COLUMNS = (LetterColumn("Specifikation", 5), LetterColumn("Beløb, kr.", 1, right=True))


def line_rows(lines: Iterable[Line], period: Period | None = None) -> list[LetterRow]:
    """Each line with its working and clause. A line's own days are named where they differ from `period`."""
    rows = []
    for line in lines:
        text = f"{line.text}, {line.period}" if line.period and line.period != period else line.text
        marks = [mark for mark, holds in (("skøn", line.estimate), ("momsfri", not line.vat)) if holds]
        clause = "" if line.text.startswith(line.clause) else line.clause
        text += f" ({', '.join(marks)})" if marks else ""
        rows.append(LetterRow((text, danish.amount(line.amount)), " · ".join(filter(None, [line.working, clause]))))
    return rows


def sum_rows(lines: Sequence[Line], vat: Decimal, label: str = "I alt inkl. moms") -> list[LetterRow]:
    """VAT's base and the VAT-free lines are summed apart, as an invoice must."""
    base, free = (total(line.amount for line in lines if line.vat is taxed) for taxed in (True, False))
    mixed = any(not line.vat for line in lines)
    rows = [LetterRow(("Momspligtigt beløb" if mixed else "I alt uden moms", danish.amount(base)), style="sum")]
    rows.append(LetterRow(("Moms 25 %", danish.amount(vat))))
    if mixed:
        rows.append(LetterRow(("Momsfrit beløb", danish.amount(free))))
    if not any(line.vat for line in lines):
        rows, label = [], "I alt, momsfrit"
    return [*rows, LetterRow((label, danish.amount(base + free + vat)), style="total")]


def bill_table(bill: Bill, period: Period | None = None, label: str = "I alt inkl. moms") -> LetterTable:
    return LetterTable(AMOUNT_COLUMNS, (*line_rows(bill.lines, period), *sum_rows(bill.lines, bill.vat, label)))


def area_table(area: Area) -> LetterTable:
    rows = [LetterRow((step.text, step.working, danish.number(step.m2))) for step in area.steps]
    columns = (LetterColumn("Bygningsdel", 5), LetterColumn("Beregning", 5), LetterColumn("m²", 2, right=True))
    whole = LetterRow((area.text, _area_clause(area), danish.number(area.m2)), style="sum")
    return LetterTable(columns, (*rows, whole))


def narrow_area_table(area: Area) -> LetterTable:
    """For half a page's width: each step's working stands under it."""
    rows = [LetterRow((step.text, danish.number(step.m2)), step.working) for step in area.steps]
    whole = LetterRow((area.text, danish.number(area.m2)), _area_clause(area), "sum")
    return LetterTable((LetterColumn("Bygningsdel", 5), LetterColumn("m²", 1, right=True)), (*rows, whole))


def _area_clause(area: Area) -> str:
    return "" if area.clause in ("", area.text) else f"Se takstbladet: {area.clause}"


def slip_for_arrears(amount: Decimal, due: date) -> list[Block]:
    """For a letter that gathers what is overdue on one slip."""
    return [
        PaymentSlip(f"Betal {danish.kroner(amount)} senest {danish.long_day(due)}"),
        Text("Kortet erstatter de tidligere indbetalingskort på disse beløb.", "small"),
    ]
