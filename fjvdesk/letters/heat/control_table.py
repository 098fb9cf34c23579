"""The styringstabel: what the meter should show at each month's end, with room for the customer's own figures."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from operator import itemgetter

from fjvdesk.billing.aconto.budget import ExpectedUse
from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.metering.degree_days import NormalYear, scaled
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import Period, year_name
from fjvdesk.core.units import DECIMALS, WATER, MeterUnit, convert
from fjvdesk.letters.model.blocks import Block, Heading, LetterColumn, LetterRow, LetterTable, Text
from fjvdesk.letters.model.document import Document
from fjvdesk.tariff.motivation_rule import COOLING_CONSTANTS


@dataclass(frozen=True)
class ControlFacts:
    """What one customer's styringstabel is made from."""

    year: Period
    period: Period  # the customer's days in it
    use: ExpectedUse
    normal: NormalYear
    unit: MeterUnit
    meter: str = ""  # none where there is not exactly one
    start: Decimal | None = None  # the meter's energy at the start
    cooling: Decimal | None = None  # to aim for
    text: str = ""
    start_is_read: bool = True  # and not estimated or worked out by degree days


def control_table_blocks(facts: ControlFacts, *, heading: bool = True) -> tuple[Block, ...]:
    """The table with the text around it, for a letter of its own or as an enclosure."""
    unit = facts.unit
    blocks: list[Block] = []
    if heading:
        blocks.append(Heading(f"Styringstabel {year_name(facts.year)}"))
    blocks.append(Text(_introduction(facts)))
    table = LetterTable(_columns(facts), _rows(facts))
    if unit == WATER:
        blocks.append(_without_cooling(table))
    else:
        constant = danish.number(COOLING_CONSTANTS[unit])
        formula = f"Din afkøling er månedens forbrug i {unit} × {constant} / månedens m³. Jo højere, jo bedre."
        blocks += [table, Text(formula, "small")]
    if facts.text:
        blocks.append(Text(facts.text))
    return tuple(blocks)


def _introduction(facts: ControlFacts) -> str:
    text = f"Tabellen viser det forventede ved normalt vejr. {facts.use.working}"
    if facts.start is not None:
        stood = "stod på" if facts.start_is_read else "er beregnet til"
        start = measure(rounded(facts.start, DECIMALS[facts.unit]), facts.unit)
        text += f" Måler {facts.meter} {stood} {start} ved periodens start."
    return text


def _columns(facts: ControlFacts) -> tuple[LetterColumn, ...]:
    reached = "Forbrug i alt" if facts.start is None else "Målerstand"
    return (
        LetterColumn("Dato", 9),
        LetterColumn(f"Forbrug, {facts.unit}", 9, right=True),
        LetterColumn(f"{reached}, {facts.unit}", 11, right=True),
        LetterColumn("Vand, m³", 7, right=True),
        LetterColumn("Afkøling, °C", 8, right=True),
        LetterColumn("Din stand", 8, right=True),
        LetterColumn("Dit forbrug", 8, right=True),
        LetterColumn("Din afkøling", 9, right=True),
    )


def _rows(facts: ControlFacts) -> tuple[LetterRow, ...]:
    """A row for each month, and their sum. It is the running totals that are rounded, so the months add up."""
    decimals = DECIMALS[facts.unit]
    yearly = facts.use.volume if facts.unit == WATER else convert(facts.use.kwh, "kWh", facts.unit)
    cooling = "" if facts.cooling is None else danish.number(facts.cooling, 0)
    rows = []
    used_before = Decimal(0)
    water_before = Decimal(0)
    for month in facts.period.months():
        share = facts.normal.share(Period(facts.period.first, month.last), facts.year)
        used = rounded(scaled(yearly, share), decimals)
        water = rounded(scaled(facts.use.volume, share), 0)
        expected = (
            danish.number(used - used_before, decimals),
            danish.number((facts.start or 0) + used, decimals),
            danish.number(water - water_before),
            cooling,
        )
        rows.append(LetterRow((danish.day(month.last), *expected, "", "", ""), style="write_in"))
        used_before = used
        water_before = water
    sums = ("I alt", danish.number(used_before, decimals), "", danish.number(water_before), "", "", "", "")
    return (*rows, LetterRow(sums, style="sum"))


def _without_cooling(table: LetterTable) -> LetterTable:
    """The table for a meter with volume alone, whose use is its water and which cannot tell the cooling."""
    kept = itemgetter(0, 1, 2, 5, 6)  # the date, and the use and the reading as expected and as the customer's own
    return LetterTable(kept(table.columns), tuple(replace(row, cells=kept(row.cells)) for row in table.rows))


def control_table(facts: ControlFacts, day: date) -> Document:
    """The styringstabel as a letter of its own. It books nothing and takes no number."""
    title = f"Styringstabel {year_name(facts.year)}"
    return Document(DocumentKind.CONTROL_TABLE, title, day, control_table_blocks(facts, heading=False), report=True)
