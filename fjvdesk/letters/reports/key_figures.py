"""The year's key figures for the board and the authorities, beside those of earlier years."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core import danish
from fjvdesk.letters.model.blocks import (
    BarChart,
    Block,
    Heading,
    LetterColumn,
    LetterRow,
    LetterTable,
    Series,
    SideBySide,
    Text,
    Together,
)
from fjvdesk.letters.model.document import Document, Sender
from fjvdesk.letters.reports.uncalculated import uncalculated

UNKNOWN = "–"


class FigureRow(NamedTuple):
    section: str
    name: str
    unit: str
    decimals: int
    values: tuple[Decimal | None, ...]  # one for each year, rounded; None is not known
    strong: bool = False

    def text(self, position: int) -> str:
        value = self.values[position]
        return UNKNOWN if value is None else danish.number(value, self.decimals)


class FigureChart(NamedTuple):
    title: str
    unit: str
    series: tuple[Series, ...]


@dataclass(frozen=True)
class KeyFigures:
    years: tuple[str, ...]  # their names, oldest first; the last is the year that it is about
    rows: Sequence[FigureRow]
    charts: Sequence[FigureChart]
    warnings: Sequence[str]  # about the last year
    notes: Sequence[str]
    unknown: Sequence[str]  # the last year's installations that cannot be calculated, each with its cause


def key_figures_report(figures: KeyFigures, day: date, sender: Sender) -> Document:
    blocks: list[Block] = []
    if figures.warnings:
        blocks.append(Text("\n".join(figures.warnings), "notice"))
    for section in dict.fromkeys(row.section for row in figures.rows):
        blocks.append(Together((_table(figures, section),)))
    charts = [(Heading(chart.title), BarChart(chart.unit, figures.years, chart.series)) for chart in figures.charts]
    for position in range(0, len(charts), 2):
        left, *right = charts[position : position + 2]
        blocks.append(SideBySide(left, right[0] if right else ()))
    blocks.append(Together((Heading("Sådan er tallene opgjort"), Text("\n".join(figures.notes), "small"))))
    blocks += uncalculated(figures.unknown)
    return Document(
        kind=DocumentKind.SUMMARY,
        title=f"Nøgletal {figures.years[-1]}",
        day=day,
        blocks=tuple(blocks),
        sender=sender,
        subject="Til bestyrelsen og myndighederne",
        report=True,
    )


def _table(figures: KeyFigures, section: str) -> LetterTable:
    columns = [LetterColumn(section, 14), LetterColumn("Enhed", 4)]
    columns += [LetterColumn(year, 5, right=True) for year in figures.years[:-1]]
    columns.append(LetterColumn(figures.years[-1], 6, right=True))
    rows = []
    for row in figures.rows:
        if row.section == section:
            # Five columns with øre would leave no room for the names, so the earlier years have whole kroner.
            earlier = row._replace(decimals=0) if row.unit == "kr." else row
            last = len(figures.years) - 1
            texts = [*map(earlier.text, range(last)), row.text(last)]
            rows.append(LetterRow((row.name, row.unit, *texts), style="sum" if row.strong else "normal"))
    return LetterTable(tuple(columns), tuple(rows))
