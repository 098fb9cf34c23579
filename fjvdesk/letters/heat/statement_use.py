"""A statement's second page: the readings, the temperatures, and the use beside that of others."""

from dataclasses import dataclass
from decimal import Decimal

from fjvdesk.billing.metering.meters import ORIGINS, Reading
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
from fjvdesk.tariff import describe

_READINGS = (
    LetterColumn("Måler", 5),
    LetterColumn("Periode", 8),
    *(LetterColumn(title, 6, right=True) for title in ("Start", "Slut", "Forbrug")),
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
    if statement.use.volume_alone and statement.use.volume is not None:
        return WATER
    units = (line.unit for line in statement.bill.lines if line.group == "usage" and line.unit in ENERGY_UNITS)
    return next(units, "MWh")


def readings(statement: Statement) -> list[Block]:
    use, unit = statement.use, billed_unit(statement)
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
    return [f"Standen {danish.day(end.day)} er {ORIGINS[end.origin]}." for end in ends if end.origin != "read"]


def _stretch_row(stretch: Stretch, unit: str) -> LetterRow:
    meter, ends = stretch.meter, (stretch.start, stretch.end)

    def shown(end: Reading) -> str:
        if meter is None:
            return ""
        return f"{danish.number(meter.face('energy', end.energy), DECIMALS[meter.unit])} {meter.unit}"

    notes = origin_notes(stretch)
    if meter:
        if any(each.register == "energy" and each.day in stretch.period for each in meter.rollovers):
            notes.append("Tælleren er løbet rundt i perioden.")
        if unit == WATER:
            pass  # the water is read as it is, on any meter
        elif meter.unit != unit and "GJ" in (meter.unit, unit):
            notes.append("1 MWh er 3,6 GJ.")
        elif meter.unit != unit:
            notes.append("1 MWh er 1.000 kWh.")
    used = measure(stretch.quantity(unit) or Decimal(0), unit)
    return LetterRow(
        (stretch.name, str(stretch.period), *map(shown, ends), used, _water(stretch.quantity("m3"))), " ".join(notes)
    )


def _water(volume: Decimal | None) -> str:
    return "" if volume is None else f"{danish.number(volume, 2)} m³"


def temperatures(statement: Statement) -> list[Block]:
    supply, returned, verdict = statement.temperatures.supply, statement.temperatures.returned, statement.verdict
    cooling = supply - returned if supply is not None and returned is not None else statement.temperatures.cooling
    for judged in statement.verdicts:
        if judged.rule.measure == "cooling":
            cooling = judged.measured
    means = (("fremløb", supply), ("retur", returned), ("afkøling", cooling))
    known = [f"{name} {danish.number(value, 2)} °C" for name, value in means if value is not None]
    if not known:
        return []
    estimated = verdict.estimated if verdict else is_estimated(statement.temperatures, statement.use)
    sentence = f"{'Skønnet, ikke målt' if estimated else 'I gennemsnit'}: {danish.listing(known)}."
    if verdict is None:
        return [Heading("Temperaturer"), Text(f"{sentence} De giver hverken tillæg eller fradrag på denne opgørelse.")]
    return [
        Heading("Din returtemperatur" if verdict.rule.measure == "return" else "Din afkøling"),
        *([] if estimated else [_gauge(verdict)]),
        Text(f"{sentence} {_judged(verdict)}"),
        *(Text(f"{further.rule.text}: {_judged(further)}") for further in statement.verdicts[1:]),
    ]


def _gauge(verdict: Verdict) -> Gauge:
    """A zone that is open at one end is drawn as its one limit, so that the figure stands where the limit is."""
    rule = verdict.rule
    low = verdict.limits.high if verdict.limits.low is None else verdict.limits.low
    high = low if verdict.limits.high is None else verdict.limits.high
    good = "Fradrag" if rule.deduction else "Intet tillæg"
    bad = "Tillæg" if rule.surcharge else "Intet fradrag"
    if rule.measure == "return":
        return Gauge(verdict.measured, low, high, below=good, above=bad)
    return Gauge(verdict.measured, low, high, below=bad, above=good)


def _judged(verdict: Verdict) -> str:
    limits, worth = verdict.limits, danish.kroner(abs(rounded(with_vat(verdict.degree_worth))))
    zone, point = describe.zone(limits.low, limits.high), limits.low == limits.high
    degree = f"Hver grad{'' if point else ' uden for området'} svarer til {worth} inkl. moms."
    amount = danish.kroner(abs(rounded(with_vat(verdict.line.amount))))
    outcome = f"giver et {'tillæg' if verdict.degrees > 0 else 'fradrag'} på {amount} inkl. moms"
    outcome = outcome if verdict.degrees else "giver hverken tillæg eller fradrag"
    return f"{'Grænsen' if point else 'Neutralområdet'} er {zone}, så det {outcome}. {degree}"


def beside_peers(statement: Statement, peers: Peers | None) -> list[Block]:
    if peers is None:
        return []
    unit = billed_unit(statement)
    own, others = statement.use.quantity(unit), as_billed(peers.kwh, "kWh", unit)
    used = "Dit skønnede forbrug er" if statement.use.estimated else "Du brugte"
    count = danish.number(peers.count)
    among = f"{peers.kind.lower()}, {count} kunder" if peers.kind else f"beregnet af {count} af værkets kunder"
    return [
        Heading("Sammenlignet med andre"),
        BarChart(unit, ("Dig", "Gennemsnit"), (Series("", (own, others)),), 80),
        Text(
            f"{used} {measure(own, unit)}. Gennemsnittet for {danish.number(peers.m2)} m² er "
            f"{measure(others, unit)} ({among}).",
            "small",
        ),
    ]
