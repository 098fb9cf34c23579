"""The auditor's summary of a year's statements."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core import danish
from fjvdesk.letters.model.blocks import Block, Heading, LetterColumn, LetterRow, LetterTable, Text, Together
from fjvdesk.letters.model.document import Document, Sender
from fjvdesk.letters.reports.uncalculated import uncalculated

_COLUMNS = (LetterColumn("Post", 6), LetterColumn("Mængde", 3, right=True), LetterColumn("Beløb, kr.", 3, right=True))


@dataclass(frozen=True)
class SummaryRow:
    section: str
    text: str
    quantity: Decimal | None = None
    unit: str = ""
    amount: Decimal | None = None
    strong: bool = False

    @property
    def measured(self) -> str:
        decimals = {"MWh": 3, "m²": 2, "m³": 2, "GJ": 2}.get(self.unit)
        return "" if self.quantity is None else f"{danish.number(self.quantity, decimals)} {self.unit}"


@dataclass(frozen=True)
class Summary:
    year: str
    items: Sequence[SummaryRow]
    notes: Sequence[str]
    provisional: bool = False  # some of the statements are calculated, and not yet issued
    unknown: Sequence[str] = ()  # those that cannot be calculated, each with its cause


def summary_report(summary: Summary, day: date, sender: Sender) -> Document:
    rows_by_section: dict[str, list[LetterRow]] = {}
    for item in summary.items:
        amount = "" if item.amount is None else danish.amount(item.amount)
        row = LetterRow((item.text, item.measured, amount), style="sum" if item.strong else "normal")
        rows_by_section.setdefault(item.section, []).append(row)
    blocks: list[Block] = []
    for section, rows in rows_by_section.items():
        blocks.append(Together((Heading(section), LetterTable(_COLUMNS, tuple(rows)))))
    blocks.append(Text("\n".join(summary.notes), "small"))
    blocks += uncalculated(summary.unknown)
    subject = "Summen af de udstedte opgørelser, som ikke er krediteret"
    if summary.provisional:
        subject = "Foreløbig: summen af de udstedte opgørelser og dem, der kun er beregnet"
    return Document(
        kind=DocumentKind.SUMMARY,
        title=f"Årsafregning {summary.year}",
        day=day,
        blocks=tuple(blocks),
        sender=sender,
        subject=subject,
        report=True,
    )
