"""The auditor's summary of a year's statements."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.core import danish
from fjvdesk.letters.model.blocks import Block, Heading, LetterColumn, LetterRow, LetterTable, Text, Together
from fjvdesk.letters.model.document import Document, Sender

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


def summary_report(summary: Summary, day: date, sender: Sender) -> Document:
    blocks: list[Block] = []
    for section in dict.fromkeys(item.section for item in summary.items):
        rows = tuple(
            LetterRow(
                (item.text, item.measured, "" if item.amount is None else danish.amount(item.amount)),
                style="sum" if item.strong else "normal",
            )
            for item in summary.items
            if item.section == section
        )
        blocks.append(Together((Heading(section), LetterTable(_COLUMNS, rows))))
    blocks.append(Text("\n".join(summary.notes), "small"))
    subject = "Summen af de udstedte opgørelser, som ikke er krediteret"
    return Document("summary", f"Årsafregning {summary.year}", day, tuple(blocks), sender, subject=subject, report=True)
