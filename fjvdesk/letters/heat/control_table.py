"""The styringstabel: what the meter should show at each month's end, with room for the customer's own figures."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from operator import itemgetter

from fjvdesk.billing.aconto.budget import ExpectedUse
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
    unit, decimals = facts.unit, DECIMALS[facts.unit]
    yearly = facts.use.volume if unit == WATER else convert(facts.use.kwh, "kWh", unit)

    def figure(value: Decimal) -> str:
        return danish.number(value, decimals)

    cooling = "" if facts.cooling is None else danish.number(facts.cooling, 0)
    rows, before, water_before = [], Decimal(0), Decimal(0)
    for month in facts.period.months():
        share = facts.normal.share(Period(facts.period.first, month.last), facts.year)
        used, water = rounded(scaled(yearly, share), decimals), rounded(scaled(facts.use.volume, share), 0)
        expected = (figure(used - before), figure((facts.start or 0) + used), danish.number(water - water_before))
        rows.append(LetterRow((danish.day(month.last), *expected, cooling, "", "", ""), style="write_in"))
        before, water_before = used, water
    rows.append(LetterRow(("I alt", figure(before), "", danish.number(water_before), "", "", "", ""), style="sum"))

    reached = "Forbrug i alt" if facts.start is None else "Målerstand"
    titles = (f"Forbrug, {unit}", f"{reached}, {unit}", "Vand, m³", "Afkøling, °C")
    own = ("Din stand", "Dit forbrug", "Din afkøling")
    widths = (9, 11, 7, 8, 8, 8, 9)
    columns = (
        LetterColumn("Dato", 9),
        *(LetterColumn(*pair, right=True) for pair in zip((*titles, *own), widths, strict=True)),
    )
    begins = f"Tabellen viser det forventede ved normalt vejr. {facts.use.working}"
    if facts.start is not None:
        stood = "stod på" if facts.start_is_read else "er beregnet til"
        begins += f" Måler {facts.meter} {stood} {measure(rounded(facts.start, decimals), unit)} ved periodens start."
    table = LetterTable(columns, tuple(rows))
    how = []
    if unit == WATER:
        table = _without_cooling(table)
    else:
        constant = danish.number(COOLING_CONSTANTS[unit])
        how.append(
            Text(f"Din afkøling er månedens forbrug i {unit} × {constant} / månedens m³. Jo højere, jo bedre.", "small")
        )
    return (
        *([Heading(f"Styringstabel {year_name(facts.year)}")] if heading else []),
        Text(begins),
        table,
        *how,
        *([Text(facts.text)] if facts.text else []),
    )


def _without_cooling(table: LetterTable) -> LetterTable:
    """For a meter with volume alone, whose use is its water and which cannot tell the cooling."""
    kept = itemgetter(0, 1, 2, 5, 6)
    return LetterTable(kept(table.columns), tuple(replace(row, cells=kept(row.cells)) for row in table.rows))


def control_table(facts: ControlFacts, day: date) -> Document:
    """On its own, without its parties. It books nothing and takes no number."""
    title = f"Styringstabel {year_name(facts.year)}"
    return Document("control_table", title, day, control_table_blocks(facts, heading=False), report=True)
