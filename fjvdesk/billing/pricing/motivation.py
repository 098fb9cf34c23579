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

# The °C that district-heating water can have.
COLDEST = 5
HOTTEST = 130


@dataclass(frozen=True)
class Temperatures:
    """Means over a period, in °C."""

    supply: Decimal | None = None
    returned: Decimal | None = None
    cooling: Decimal | None = None  # only where it is given directly

    def need_supply(self) -> Decimal:
        if self.supply is None:
            raise _missing("Fremløbstemperaturen", register="fremløbstælleren E8")
        return self.supply

    def need_return(self) -> Decimal:
        if self.returned is None:
            raise _missing("Returtemperaturen", register="returtælleren E9")
        return self.returned


def _missing(temperature: str, register: str) -> Missing:
    return Missing(
        f"{temperature} mangler, og motivationstariffen kræver den. Volumen eller {register} "
        "er ikke aflæst eller står stille. Ret aflæsningerne, eller indtast temperaturerne.",
        field="temperatures",
    )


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
    """The neutral zone at a supply temperature. The first and the last row also hold beyond the table."""
    supply = rounded(supply, neutral.supply_decimals)
    if neutral.slide:
        for colder, warmer in pairwise(neutral.rows):
            if colder.up_to is not None and warmer.up_to is not None and colder.up_to < supply < warmer.up_to:
                along = (supply - colder.up_to) / (warmer.up_to - colder.up_to)
                ends = {
                    "low": (colder.low, warmer.low),
                    "high": (colder.high, warmer.high),
                    "target": (colder.target, warmer.target),
                }
                slid = {}
                for name, (start, end) in ends.items():
                    if start is not None and end is not None:
                        slid[name] = rounded(start + (end - start) * along)
                return NeutralRow.model_validate(slid)
    return next((row for row in neutral.rows if row.up_to is None or supply <= row.up_to), neutral.rows[-1])


def judge(
    rule: Motivation, temperatures: Temperatures, whole: Use, billed: Use, lines: Sequence[Line], period: Period
) -> Verdict:
    """The rule's surcharge or deduction.

    Temperatures and cooling are those of the `whole` statement; `billed` and `lines` are this rule's part of it.
    """
    measured = temperatures.need_return() if rule.measure == "return" else _cooling(rule, temperatures, whole)
    by_supply = len(rule.neutral.rows) > 1
    limits = limits_at(rule.neutral, temperatures.need_supply()) if by_supply else rule.neutral.rows[0]
    degrees, rate = _degrees(rule, limits, measured)
    base = [line for line in lines if line.charge in rule.of]
    term = _term(rule, rate, degrees, base, billed)

    name = "Retur" if rule.measure == "return" else "Afkøling"
    estimated = is_estimated(temperatures, whole, rule)
    if estimated:
        name = f"Skønnet {name.lower()}"
    comparison = f"{name} {number(measured, 2)} °C mod "
    comparison += "forventet " if limits.low == limits.high else "neutralområdet "
    comparison += describe.zone(limits.low, limits.high)
    if by_supply:
        comparison += f" ved fremløb {number(temperatures.need_supply(), 2)} °C"
    working = term.working if degrees else "hverken tillæg eller fradrag"
    text = rule.text
    if degrees:
        text += ", tillæg" if degrees > 0 else ", fradrag"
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
        working=f"{comparison}: {working}",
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
        return temperatures.need_supply() - temperatures.need_return()
    if not (water := use.quantity("m3")):
        raise Missing("Afkølingen kan ikke beregnes, da måleren ikke viser noget vand. Ret volumen.", field="volume")
    return rounded(use.billable(formula.unit) * formula.factor / water)


def _degrees(rule: Motivation, limits: NeutralRow, measured: Decimal) -> tuple[Decimal, DegreeRate]:
    """The degrees that count, and their rate. Positive degrees cost, and negative ones earn.

    With a zone of 30–37 °C, a return of 40 °C gives 3 and a cooling of 40 °C gives -3. Inside the zone there are no
    degrees, and the rate is the surcharge's if the rule has one.
    """
    if rule.measure == "return":
        worse = 1  # a higher figure is worse
        bad_edge = limits.high
        good_edge = limits.low
    else:
        worse = -1
        bad_edge = limits.low
        good_edge = limits.high
    if rule.surcharge and bad_edge is not None and (measured - bad_edge) * worse > 0:
        rate = rule.surcharge
        start = bad_edge
    elif rule.deduction and good_edge is not None and (measured - good_edge) * worse < 0:
        rate = rule.deduction
        start = good_edge
    else:
        return Decimal(0), next(rate for rate in (rule.surcharge, rule.deduction) if rate)
    if rate.counted_from == "target" and limits.target is not None:
        start = limits.target
    degrees = (measured - start) * worse
    if rule.degrees == "whole":
        degrees = degrees.quantize(ONE, ROUND_DOWN)
    elif rule.degrees == "nearest":
        degrees = rounded(degrees, 0)
    return degrees, rate


def _term(rule: Motivation, rate: DegreeRate, degrees: Decimal, lines: Sequence[Line], use: Use) -> Term:
    """What the degrees come to: a price for each unit of use, or a percentage of the `lines`.

    A price that reaches its cap becomes that percentage.
    """
    unit = FACTS[rule.per].unit
    base = total(line.amount for line in lines)
    counted = f"{number(degrees)} {'grad' if abs(degrees) == 1 else 'grader'}"
    if rate.percent is None:
        quantity = use.billable(rule.per)
        working = f"{counted} × {measure(quantity, unit)} × {price(rate.net_price)} kr."
        value = degrees * quantity * rate.net_price
        if rate.cap_percent is None or abs(value) * 100 <= abs(base) * rate.cap_percent:
            return Term("", degrees * quantity, f"{unit}·°C", rate.net_price, value, working)
        percent = rate.cap_percent.copy_sign(degrees)
        working += ", dog højst"
    else:
        percent = degrees * rate.percent
        working = f"{counted} × {number(rate.percent)} % ="
        if rate.cap_percent is not None and abs(percent) > rate.cap_percent:
            working += f" {number(percent)} %, dog højst"
            percent = rate.cap_percent.copy_sign(degrees)
    if rule.as_energy and (quantity := use.billable(rule.per)):
        extra = rounded(quantity * percent / 100, DECIMALS[rule.per])
        if all((line.quantity, line.unit) == (quantity, unit) for line in lines):
            mean_price = sum((line.price for line in lines), Decimal(0))
        else:
            mean_price = rounded(base / quantity, 6 if rule.per == "kWh" else 2)
        share = charges.times("", extra, unit, mean_price)
        working += f" {number(percent)} % af {measure(quantity, unit)} ="
    else:
        share = charges.percentage("", percent, base)
    return Term("", share.quantity, share.unit, share.price, share.value, f"{working} {share.working}")
