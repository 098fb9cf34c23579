"""The front page of the auditor's folder: the year's revenue, and each list against the journal."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period, year_name
from fjvdesk.letters.model.blocks import Block, Heading, LetterColumn, LetterRow, LetterTable, Text, Together
from fjvdesk.letters.model.document import Document, Sender
from fjvdesk.letters.reports.uncalculated import uncalculated


class RevenueRow(NamedTuple):
    """One account's revenue without VAT. Income is positive."""

    account: str  # its key
    number: str
    name: str
    booked: Decimal  # in the year's days
    earlier: Decimal  # takes out what of that belongs to other years' statements
    accrued: Decimal

    @property
    def amount(self) -> Decimal:
        return self.booked + self.earlier + self.accrued


class Tie(NamedTuple):
    """A list's sum beside its account in the journal."""

    number: str
    name: str
    listed: Decimal
    posted: Decimal

    @property
    def verdict(self) -> str:
        if self.listed == self.posted:
            return "Stemmer"
        return f"Afviger {danish.amount(self.listed - self.posted)}"


@dataclass(frozen=True)
class ClosingReport:
    period: Period
    revenue: Sequence[RevenueRow]
    ties: Sequence[Tie]
    notes: Sequence[str]
    warnings: Sequence[str]
    unknown: Sequence[str]  # the installations that cannot be calculated, each with its cause
    files: Mapping[str, str]  # what each of the folder's files holds


def revenue_sum(rows: Sequence[RevenueRow]) -> RevenueRow:
    return RevenueRow(
        account="",
        number="",
        name="I alt",
        booked=total(row.booked for row in rows),
        earlier=total(row.earlier for row in rows),
        accrued=total(row.accrued for row in rows),
    )


def closing_report(report: ClosingReport, day: date, sender: Sender) -> Document:
    blocks: list[Block] = [Text(warning, "notice") for warning in report.warnings]
    blocks.append(Together((Heading("Årets indtægter i kr. uden moms"), _revenue(report.revenue))))
    heading = Heading(f"Lister og finansbilag pr. {danish.day(report.period.last)}, kr.")
    blocks.append(Together((heading, _ties(report.ties))))
    blocks.append(Text("\n".join(report.notes), "small"))
    blocks += uncalculated(report.unknown)
    contents = tuple(LetterRow((name, about)) for name, about in report.files.items())
    table = LetterTable((LetterColumn(width=3), LetterColumn(width=5)), contents)
    blocks.append(Together((Heading("Mappens øvrige filer"), table)))
    return Document(
        kind=DocumentKind.SUMMARY,
        title=f"Årsafslutning {year_name(report.period)}",
        day=day,
        blocks=tuple(blocks),
        sender=sender,
        subject=f"Til revisor · {report.period}",
        report=True,
    )


def _revenue(revenue: Sequence[RevenueRow]) -> LetterTable:
    titles = ("Bogført i året", "Tidligere års", "Periodiseret", "Årets indtægt")
    columns = (LetterColumn("Konto", 7), *(LetterColumn(title, 4, right=True) for title in titles))
    rows = []
    for row in (*revenue, revenue_sum(revenue)):
        amounts = map(danish.amount, (row.booked, row.earlier, row.accrued, row.amount))
        name = f"{row.number} {row.name}".strip()
        rows.append(LetterRow((name, *amounts), style="normal" if row.account else "total"))
    return LetterTable(columns, tuple(rows))


def _ties(ties: Sequence[Tie]) -> LetterTable:
    titles = ("Ifølge listen", "Ifølge finansbilaget", "Afstemning")
    columns = (LetterColumn("Konto", 7), *(LetterColumn(title, 5, right=True) for title in titles))
    rows = []
    for tie in ties:
        cells = (f"{tie.number} {tie.name}", danish.amount(tie.listed), danish.amount(tie.posted), tie.verdict)
        rows.append(LetterRow(cells))
    return LetterTable(columns, tuple(rows))
