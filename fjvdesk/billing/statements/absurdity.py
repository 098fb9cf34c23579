"""Figures that no property can have. They come of a wrong unit, a slipped comma or a wrong sheet."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from fjvdesk.billing.metering.degree_days import scaled
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.billing.pricing.motivation import COLDEST, HOTTEST, Verdict
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.billing.statements.statement import Statement
from fjvdesk.core import danish
from fjvdesk.core.problems import Problem
from fjvdesk.tariff.facts import BUSINESS_TYPES
from fjvdesk.tariff.motivation_rule import COOLING_CONSTANTS

LEAST_COOLING = 1  # °C
MOST_COOLING = 100
_MOST_KWH_PER_M2 = 700  # five times an ordinary house
_MOST_BUSINESS_KWH_PER_M2 = 2000  # process heat and swimming baths need room
_HOURS_A_YEAR = 8760
_ALWAYS_POSSIBLE_KWH = Decimal(40_000)
_MOST_KWH_OF_UNKNOWN_SIZE = Decimal(5_000_000)
_LEAST_SHARE = Fraction(1, 10)  # a few days say little about a year
_MOST_RATE_PER_KWH = Decimal("0.75")  # kr. of one rate for each kWh of the year's ceiling
_CONSTANT_SLACK = Decimal("0.1")


def most_kwh(premises: Premises | None) -> Decimal:
    """The most that these premises could use in a year."""
    if premises is None:
        return _MOST_KWH_OF_UNKNOWN_SIZE
    per_m2 = _MOST_BUSINESS_KWH_PER_M2 if premises.type in BUSINESS_TYPES else _MOST_KWH_PER_M2
    ceiling = max(_m2(premises) * per_m2, (premises.capacity_kw or Decimal(0)) * _HOURS_A_YEAR)
    if not ceiling:
        return _MOST_KWH_OF_UNKNOWN_SIZE
    return max(ceiling, _ALWAYS_POSSIBLE_KWH)


def absurdities(statement: Statement, premises: Premises | None, share: Fraction) -> Iterator[Problem]:
    """What cannot be true of a statement whose days hold `share` of a normal year's use."""
    kwh = statement.use.kwh
    if kwh > scaled(most_kwh(premises), max(share, _LEAST_SHARE)):
        yield Problem(
            f"Forbruget på {measure(kwh, 'kWh')} er langt mere, end {_size(premises)} kan bruge. "
            "Kontrollér aflæsningerne, målerens enhed og arealet.",
            field="readings",
        )
    yield from _temperatures(statement)


def absurd_rate(rate: Decimal, yearly_kwh: Decimal, premises: Premises | None) -> str:
    """Why an a conto rate cannot be right, or nothing."""
    ceiling = most_kwh(premises)
    if yearly_kwh > ceiling:
        return (
            f"Raten på {danish.kroner(rate)} bygger på {measure(yearly_kwh, 'kWh')} om året. Det er langt mere, end "
            f"{_size(premises)} kan bruge. Er et tidligere forbrug angivet i en forkert enhed?"
        )
    if rate > ceiling * _MOST_RATE_PER_KWH:
        return f"Raten på {danish.kroner(rate)} er langt mere, end {_size(premises)} kan bruge varme for."
    return ""


def _temperatures(statement: Statement) -> Iterator[Problem]:
    supply = statement.temperatures.supply
    returned = statement.temperatures.returned
    means = [mean for mean in (supply, returned) if mean is not None]
    swapped = supply is not None and returned is not None and returned >= supply
    if swapped or not all(COLDEST <= mean <= HOTTEST for mean in means):
        yield from (Problem(warning, field="readings") for warning in statement.warnings)
    for verdict in statement.verdicts:
        if verdict.rule.measure == "cooling" and not swapped and not LEAST_COOLING <= verdict.measured <= MOST_COOLING:
            yield _impossible_cooling(verdict)


def _impossible_cooling(verdict: Verdict) -> Problem:
    """The cause is the sheet if its constant does not fit its unit, and otherwise the readings."""
    formula = verdict.rule.cooling_formula
    if formula and abs(formula.factor / COOLING_CONSTANTS[formula.unit] - 1) > _CONSTANT_SLACK:
        return Problem(
            f"Afkølingen kan ikke passe, for takstbladet regner den som {formula.unit} × "
            f"{danish.number(formula.factor)} / m³. Med {formula.unit} skal der ganges med "
            f"{danish.number(COOLING_CONSTANTS[formula.unit])}. Ret det under Takster.",
            field="sheet",
        )
    return Problem(
        f"En afkøling på {danish.number(verdict.measured, 2)} °C kan ikke passe. "
        "Kontrollér energi og m³ på aflæsningerne og målerens enhed.",
        field="readings",
    )


def _m2(premises: Premises) -> Decimal:
    return max(sum((part.m2 for part in premises.parts), Decimal(0)), premises.agreed_m2 or Decimal(0))


def _size(premises: Premises | None) -> str:
    if premises and _m2(premises):
        return measure(_m2(premises), "m²")
    return "én ejendom"
