"""The tables and passages that several letters share."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal

from fjvdesk.billing.pricing.area import Area
from fjvdesk.billing.pricing.lines import Bill, Line
from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period
from fjvdesk.letters.model.blocks import Block, LetterColumn, LetterRow, LetterTable, PaymentSlip, Text

AMOUNT_COLUMNS = (LetterColumn("Specifikation", 5), LetterColumn("Beløb, kr.", 1, right=True))

_FEES_HEADING = "Gebyrer"  # as a clause it points to nothing that the fee's own name does not


def figure_columns(*titles: str, width: int) -> list[LetterColumn]:
    """Columns of one width, aligned to the right."""
    return [LetterColumn(title, width, right=True) for title in titles]


def line_rows(lines: Iterable[Line], period: Period | None = None) -> list[LetterRow]:
    """Each line with its working and clause. A line's own days are named where they differ from `period`."""
    rows = []
    for line in lines:
        text = line.text
        if line.period and line.period != period:
            text += f", {line.period}"
        marks = []
        if line.estimate:
            marks.append("skøn")
        if not line.vat:
            marks.append("momsfri")
        if marks:
            text += f" ({', '.join(marks)})"
        says_nothing_new = line.text.startswith(line.clause) or line.clause == _FEES_HEADING
        clause = "" if says_nothing_new else line.clause
        rows.append(LetterRow((text, danish.amount(line.amount)), joined(" · ", line.working, clause)))
    return rows


def sum_rows(lines: Sequence[Line], vat: Decimal, label: str = "I alt inkl. moms") -> list[LetterRow]:
    """The rows that add a bill up. Lines with and without VAT are summed apart, as an invoice must."""
    taxed = total(line.amount for line in lines if line.vat)
    vat_free = total(line.amount for line in lines if not line.vat)
    whole = danish.amount(taxed + vat_free + vat)
    if not any(line.vat for line in lines):
        return [LetterRow(("I alt, momsfrit", whole), style="total")]
    mixed = any(not line.vat for line in lines)
    rows = [
        LetterRow(("Momspligtigt beløb" if mixed else "I alt uden moms", danish.amount(taxed)), style="sum"),
        LetterRow(("Moms 25 %", danish.amount(vat))),
    ]
    if mixed:
        rows.append(LetterRow(("Momsfrit beløb", danish.amount(vat_free))))
    rows.append(LetterRow((label, whole), style="total"))
    return rows


def lines_table(lines: Sequence[Line], vat: Decimal, period: Period | None = None) -> LetterTable:
    """The lines and their sums, for a document whose VAT is given rather than worked out from the lines."""
    return LetterTable(AMOUNT_COLUMNS, (*line_rows(lines, period), *sum_rows(lines, vat)))


def bill_table(bill: Bill, period: Period | None = None, label: str = "I alt inkl. moms") -> LetterTable:
    return LetterTable(AMOUNT_COLUMNS, (*line_rows(bill.lines, period), *sum_rows(bill.lines, bill.vat, label)))


def area_table(area: Area) -> LetterTable:
    rows = [LetterRow((step.text, step.working, danish.number(step.m2))) for step in area.steps]
    columns = (LetterColumn("Bygningsdel", 5), LetterColumn("Beregning", 5), LetterColumn("m²", 2, right=True))
    whole = LetterRow((area.text, _area_clause(area), danish.number(area.m2)), style="sum")
    return LetterTable(columns, (*rows, whole))


def narrow_area_table(area: Area) -> LetterTable:
    """The area's table for half a page's width, where each step's working stands under it."""
    rows = [LetterRow((step.text, danish.number(step.m2)), step.working) for step in area.steps]
    whole = LetterRow((area.text, danish.number(area.m2)), _area_clause(area), "sum")
    return LetterTable((LetterColumn("Bygningsdel", 5), LetterColumn("m²", 1, right=True)), (*rows, whole))


def _area_clause(area: Area) -> str:
    return "" if area.clause in ("", area.text) else f"Se takstbladet: {area.clause}"


def slip_for_arrears(amount: Decimal, due: date) -> list[Block]:
    """The payment slip of a letter that gathers all that is overdue."""
    return [
        PaymentSlip(f"Betal {danish.kroner(amount)} senest {danish.long_day(due)}"),
        Text("Kortet erstatter de tidligere indbetalingskort på disse beløb.", "small"),
    ]
