"""A statement's second page: the readings, the temperatures, and the use beside that of others."""

from dataclasses import dataclass
from decimal import Decimal

from fjvdesk.billing.metering.meters import ORIGINS, Meter, Reading
from fjvdesk.billing.metering.use import Stretch
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.billing.pricing.motivation import Verdict, is_estimated
from fjvdesk.billing.statements.statement import Statement
from fjvdesk.core import danish
from fjvdesk.core.money import rounded, with_vat
from fjvdesk.core.units import DECIMALS, ENERGY_UNITS, WATER, as_billed
from fjvdesk.letters.model.blocks import (
    BarChart,
    Block,
    Gauge,
    Heading,
    LetterColumn,
    LetterRow,
    LetterTable,
    Series,
    Text,
)
from fjvdesk.letters.passages.parts import figure_columns
from fjvdesk.tariff import describe

_READINGS = (
    LetterColumn("Måler", 5),
    LetterColumn("Periode", 8),
    *figure_columns("Start", "Slut", "Forbrug", width=6),
    LetterColumn("Vand", 5, right=True),
)


@dataclass(frozen=True, slots=True)
class Peers:
    """What an average customer of the same kind and size uses in the statement's days."""

    kind: str  # empty where it is not known
    count: int
    kwh: Decimal
    m2: Decimal


def billed_unit(statement: Statement) -> str:
    """The unit that the statement prices the use in, which its second page shows the use in too."""
    if statement.use.volume_alone and statement.use.volume is not None:
        return WATER
    units = (line.unit for line in statement.bill.lines if line.group == "usage" and line.unit in ENERGY_UNITS)
    return next(units, "MWh")


def readings(statement: Statement) -> list[Block]:
    use = statement.use
    unit = billed_unit(statement)
    if not use.stretches:
        return []
    rows = [_stretch_row(stretch, unit) for stretch in use.stretches]
    if len(rows) > 1:
        rows.append(
            LetterRow(("I alt", "", "", "", measure(use.quantity(unit), unit), _water(use.volume)), style="sum")
        )
    return [Heading("Aflæsninger"), LetterTable(_READINGS, tuple(rows))]


def origin_notes(stretch: Stretch) -> list[str]:
    """A sentence for each of its figures that was not read off the meter."""
    if stretch.meter is None:
        return ["Forbruget er skønnet, ikke målt."]
    ends = (stretch.start, stretch.end)
    notes = [f"Standen {danish.day(end.day)} er {ORIGINS[end.origin]}." for end in ends if end.origin != "read"]
    if error := stretch.error:
        divisor = danish.number(1 + error.percent / 100)
        notes.append(f"Måleren {error.in_words}, så det målte forbrug er delt med {divisor}.")
    return notes


def _stretch_row(stretch: Stretch, unit: str) -> LetterRow:
    meter = stretch.meter
    notes = origin_notes(stretch)
    start = end = ""
    if meter:
        start = _on_the_display(meter, stretch.start)
        end = _on_the_display(meter, stretch.end)
        if any(rollover.register == "energy" and rollover.day in stretch.period for rollover in meter.rollovers):
            notes.append("Tælleren er løbet rundt i perioden.")
        if unit not in (WATER, meter.unit):  # water is read as it is, on any meter
            notes.append("1 MWh er 3,6 GJ." if "GJ" in (meter.unit, unit) else "1 MWh er 1.000 kWh.")
    used = measure(stretch.quantity(unit) or Decimal(0), unit)
    cells = (stretch.name, str(stretch.period), start, end, used, _water(stretch.quantity("m3")))
    return LetterRow(cells, " ".join(notes))


def _on_the_display(meter: Meter, reading: Reading) -> str:
    return f"{danish.number(meter.face('energy', reading.energy), DECIMALS[meter.unit])} {meter.unit}"


def _water(volume: Decimal | None) -> str:
    return "" if volume is None else f"{danish.number(volume, 2)} m³"


def temperatures(statement: Statement) -> list[Block]:
    """The section on the mean temperatures, and on what the motivation tariff makes of them."""
    means = _mean_temperatures(statement)
    if not means:
        return []
    verdict = statement.verdict
    estimated = verdict.estimated if verdict else is_estimated(statement.temperatures, statement.use)
    sentence = f"{'Skønnet, ikke målt' if estimated else 'I gennemsnit'}: {danish.listing(means)}."
    if estimated:
        sentence += f" {_what_is_estimated(statement)}"
    if verdict is None:
        return [Heading("Temperaturer"), Text(f"{sentence} De giver hverken tillæg eller fradrag på denne opgørelse.")]
    blocks: list[Block] = [Heading("Din returtemperatur" if verdict.rule.measure == "return" else "Din afkøling")]
    if not estimated:
        blocks.append(_gauge(verdict))
    blocks.append(Text(f"{sentence} {_judged(verdict)}"))
    for further in statement.verdicts[1:]:
        blocks.append(Text(f"{further.rule.text}: {_judged(further)}"))
    return blocks


def _what_is_estimated(statement: Statement) -> str:
    """What estimated temperatures are derived from, since nobody has read or entered them."""
    use = statement.use
    if statement.temperatures.returned is not None or use.volume is None:
        return "Skønnet bygger på ejendommens målte temperaturer fra andre dage."
    unit = billed_unit(statement)
    return (
        f"Tallet er regnet af de skønnede {measure(use.quantity(unit), unit)} og {_water(use.volume)}. "
        "Vandet er skønnet efter ejendommens målinger eller, hvor de mangler, efter værkets standardafkøling."
    )


def _mean_temperatures(statement: Statement) -> list[str]:
    """Those that are known, as "retur 34,20 °C". Where a rule judges the cooling, its figure is the one shown."""
    supply = statement.temperatures.supply
    returned = statement.temperatures.returned
    cooling = supply - returned if supply is not None and returned is not None else statement.temperatures.cooling
    for verdict in statement.verdicts:
        if verdict.rule.measure == "cooling":
            cooling = verdict.measured
    means = {"fremløb": supply, "retur": returned, "afkøling": cooling}
    return [f"{name} {danish.number(degrees, 2)} °C" for name, degrees in means.items() if degrees is not None]


def _gauge(verdict: Verdict) -> Gauge:
    """The picture of a verdict. A zone that is open at one end is drawn as its one limit."""
    rule = verdict.rule
    low = verdict.limits.high if verdict.limits.low is None else verdict.limits.low
    high = low if verdict.limits.high is None else verdict.limits.high
    good = "Fradrag" if rule.deduction else "Intet tillæg"
    bad = "Tillæg" if rule.surcharge else "Intet fradrag"
    if rule.measure == "return":
        return Gauge(verdict.measured, low, high, below=good, above=bad)
    return Gauge(verdict.measured, low, high, below=bad, above=good)


def _judged(verdict: Verdict) -> str:
    """Two sentences: what the temperature gives on this statement, and what one degree is worth."""
    limits = verdict.limits
    if verdict.degrees:
        amount = danish.kroner(abs(rounded(with_vat(verdict.line.amount))))
        outcome = f"giver et {'tillæg' if verdict.degrees > 0 else 'fradrag'} på {amount} inkl. moms"
    else:
        outcome = "giver hverken tillæg eller fradrag"
    if limits.low == limits.high:
        neutral = "Grænsen"
        degree = "Hver grad"
    else:
        neutral = "Neutralområdet"
        degree = "Hver grad uden for området"
    zone = describe.zone(limits.low, limits.high)
    worth = danish.kroner(abs(rounded(with_vat(verdict.degree_worth))))
    return f"{neutral} er {zone}, så det {outcome}. {degree} svarer til {worth} inkl. moms."


def beside_peers(statement: Statement, peers: Peers | None) -> list[Block]:
    """The section that sets the customer's use beside that of an average customer."""
    if peers is None:
        return []
    unit = billed_unit(statement)
    customers_use = statement.use.quantity(unit)
    average_use = as_billed(peers.kwh, "kWh", unit)
    opening = "Dit skønnede forbrug er" if statement.use.estimated else "Du brugte"
    count = danish.number(peers.count)
    among = f"{peers.kind.lower()}, {count} kunder" if peers.kind else f"beregnet af {count} af værkets kunder"
    return [
        Heading("Sammenlignet med andre"),
        BarChart(unit, ("Dig", "Gennemsnit"), (Series("", (customers_use, average_use)),), 80),
        Text(
            f"{opening} {measure(customers_use, unit)}. Gennemsnittet for {danish.number(peers.m2)} m² er "
            f"{measure(average_use, unit)} ({among}).",
            "small",
        ),
    ]
