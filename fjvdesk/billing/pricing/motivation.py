"""The surcharge or deduction for how well an installation cools the water."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_DOWN, Decimal
from itertools import pairwise

from fjvdesk.billing.metering.use import Use
from fjvdesk.billing.pricing import charges
from fjvdesk.billing.pricing.charges import Term
from fjvdesk.billing.pricing.lines import Line, measure
from fjvdesk.core.danish import number, price
from fjvdesk.core.money import ONE, rounded, total
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Missing
from fjvdesk.core.units import DECIMALS
from fjvdesk.tariff import describe
from fjvdesk.tariff.facts import FACTS
from fjvdesk.tariff.motivation_rule import DegreeRate, Motivation, Neutral, NeutralRow

COLDEST, HOTTEST = 5, 130  # °C that district-heating water can have


@dataclass(frozen=True)
class Temperatures:
    """Means over a period, in °C."""

    supply: Decimal | None = None
    returned: Decimal | None = None
    cooling: Decimal | None = None  # only where it is given directly

    def need(self, which: str) -> Decimal:
        found: Decimal | None = getattr(self, which)
        if found is None:
            name, register = ("Fremløbs", "E8") if which == "supply" else ("Retur", "E9")
            raise Missing(
                f"{name}temperaturen mangler, og motivationstariffen kræver den. Volumen eller {register} er ikke "
                "aflæst eller står stille. Ret aflæsningerne, eller indtast temperaturerne.",
                field="temperatures",
            )
        return found


@dataclass(frozen=True)
class Verdict:
    """Where an installation lies against its neutral zone."""

    rule: Motivation
    measured: Decimal
    limits: NeutralRow
    degrees: Decimal  # positive costs, negative earns
    degree_worth: Decimal  # what one degree outside the zone comes to, without VAT
    line: Line
    estimated: bool = False  # `measured` comes of an estimate


def limits_at(neutral: Neutral, supply: Decimal) -> NeutralRow:
    """The end rows hold beyond the table."""
    supply = rounded(supply, neutral.supply_decimals)
    if neutral.slide:
        for low, high in pairwise(neutral.rows):
            if low.up_to is not None and high.up_to is not None and low.up_to < supply < high.up_to:
                along = (supply - low.up_to) / (high.up_to - low.up_to)
                ends = {name: (getattr(low, name), getattr(high, name)) for name in ("low", "high", "target")}
                slid = {name: rounded(a + (b - a) * along) for name, (a, b) in ends.items() if None not in (a, b)}
                return NeutralRow.model_validate(slid)
    return next((row for row in neutral.rows if row.up_to is None or supply <= row.up_to), neutral.rows[-1])


def judge(
    rule: Motivation, temperatures: Temperatures, whole: Use, billed: Use, lines: Sequence[Line], period: Period
) -> Verdict:
    """Temperatures and cooling are those of the `whole` statement; `billed` and `lines` are this rule's part of it."""
    measured = temperatures.need("returned") if rule.measure == "return" else _cooling(rule, temperatures, whole)
    by_supply = len(rule.neutral.rows) > 1
    limits = limits_at(rule.neutral, temperatures.need("supply")) if by_supply else rule.neutral.rows[0]
    degrees, rate = _degrees(rule, limits, measured)
    base = [line for line in lines if line.charge in rule.of]
    term = _term(rule, rate, degrees, base, billed)

    name = "Retur" if rule.measure == "return" else "Afkøling"
    estimated = is_estimated(temperatures, whole, rule)
    if estimated:
        name = f"Skønnet {name.lower()}"
    facts = f"{name} {number(measured, 2)} °C mod "
    facts += "forventet " if limits.low == limits.high else "neutralområdet "
    facts += describe.zone(limits.low, limits.high)
    if by_supply:
        facts += f" ved fremløb {number(temperatures.need('supply'), 2)} °C"
    working = term.working if degrees else "hverken tillæg eller fradrag"
    text = rule.text + (", tillæg" if degrees > 0 else ", fradrag" if degrees else "")
    assumed: tuple[str, ...] = (rule.text,) if rule.assumed else ()
    if rule.neutral.assumed:
        assumed += (describe.neutral_name(rule),)
    line = Line(
        charge=rule.id,
        group="motivation",
        text=text,
        quantity=term.quantity,
        unit=term.unit,
        price=term.price,
        amount=rounded(term.value),
        working=f"{facts}: {working}",
        clause=rule.clause,
        period=period,
        assumed=assumed,
    )
    degree_worth = rounded(_term(rule, rate, ONE, base, billed).value)
    return Verdict(rule, measured, limits, degrees, degree_worth, line, estimated)


def is_estimated(temperatures: Temperatures, use: Use, rule: Motivation | None = None) -> bool:
    """Whether the temperatures, or the cooling that the rule works out, rest on an estimate. Typed ones do not."""
    if temperatures.cooling is not None:
        return False
    if rule and rule.measure == "cooling" and rule.cooling_formula and use.volume is not None:
        return use.estimated
    metered = Use(tuple(stretch for stretch in use.stretches if stretch.meter))
    return metered.estimated and temperatures.returned == use.return_temp


def _cooling(rule: Motivation, temperatures: Temperatures, use: Use) -> Decimal:
    if temperatures.cooling is not None:
        return temperatures.cooling
    formula = rule.cooling_formula
    has_registers = any(stretch.start.e8 or stretch.end.e8 for stretch in use.stretches)
    if formula is None and temperatures == Temperatures() and use.volume and not has_registers:
        raise Missing(
            "Takstbladet regner afkølingen som fremløb minus retur, men måleren er kun aflæst med energi og m³. "
            "Vælg under Takster, at afkølingen regnes af energi og m³, eller indtast temperaturerne.",
            field="cooling_method",
        )
    if formula is None or (use.volume is None and temperatures.returned is not None):
        return temperatures.need("supply") - temperatures.need("returned")
    if not (water := use.quantity("m3")):
        raise Missing("Afkølingen kan ikke beregnes, da måleren ikke viser noget vand. Ret volumen.", field="volume")
    return rounded(use.billable(formula.unit) * formula.factor / water)


def _degrees(rule: Motivation, limits: NeutralRow, measured: Decimal) -> tuple[Decimal, DegreeRate]:
    """The degrees that count, and their rate. Inside the zone, the rate is the one that threatens."""
    if rule.measure == "return":
        worse, bad_edge, good_edge = 1, limits.high, limits.low
    else:
        worse, bad_edge, good_edge = -1, limits.low, limits.high
    for rate, edge, sign in ((rule.surcharge, bad_edge, 1), (rule.deduction, good_edge, -1)):
        if rate and edge is not None and (measured - edge) * worse * sign > 0:
            start = limits.target if rate.counted_from == "target" and limits.target is not None else edge
            degrees = (measured - start) * worse
            if rule.degrees != "exact":
                degrees = degrees.quantize(ONE, ROUND_DOWN) if rule.degrees == "whole" else rounded(degrees, 0)
            return degrees, rate
    return Decimal(0), next(rate for rate in (rule.surcharge, rule.deduction) if rate)


def _term(rule: Motivation, rate: DegreeRate, degrees: Decimal, lines: Sequence[Line], use: Use) -> Term:
    unit, base = FACTS[rule.per].unit, total(line.amount for line in lines)
    counted = f"{number(degrees)} {'grad' if abs(degrees) == 1 else 'grader'}"
    if rate.percent is None:
        quantity = use.billable(rule.per)
        working = f"{counted} × {measure(quantity, unit)} × {price(rate.net_price)} kr."
        value = degrees * quantity * rate.net_price
        if rate.cap_percent is None or abs(value) * 100 <= abs(base) * rate.cap_percent:
            return Term("", degrees * quantity, f"{unit}·°C", rate.net_price, value, working)
        percent, working = rate.cap_percent.copy_sign(degrees), f"{working}, dog højst"
    else:
        percent, working = degrees * rate.percent, f"{counted} × {number(rate.percent)} % ="
        if rate.cap_percent is not None and abs(percent) > rate.cap_percent:
            percent, working = rate.cap_percent.copy_sign(degrees), f"{working} {number(percent)} %, dog højst"
    if rule.as_energy and (quantity := use.billable(rule.per)):
        extra = rounded(quantity * percent / 100, DECIMALS[rule.per])
        if all((line.quantity, line.unit) == (quantity, unit) for line in lines):
            mean = sum((line.price for line in lines), Decimal(0))
        else:
            mean = rounded(base / quantity, 6 if rule.per == "kWh" else 2)
        share = charges.times("", extra, unit, mean)
        working += f" {number(percent)} % af {measure(quantity, unit)} ="
    else:
        share = charges.percentage("", percent, base)
    return Term("", share.quantity, share.unit, share.price, share.value, f"{working} {share.working}")
