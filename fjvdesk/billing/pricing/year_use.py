"""A whole year's use, for the charges that choose a class by it or count it."""

from decimal import Decimal
from fractions import Fraction
from functools import partial

from fjvdesk.billing.metering.degree_days import scaled
from fjvdesk.billing.metering.use import Metering
from fjvdesk.billing.pricing.facts import Derived, JobFacts
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import Period
from fjvdesk.core.units import DECIMALS
from fjvdesk.tariff.facts import FACTS

_MEASURED_AS = {"year_MWh": "MWh", "year_m3": "m3"}


def measured_year(metering: Metering, period: Period) -> JobFacts:
    """The period's own use. Part of a year is scaled to a whole one by the normal year's degree days."""
    return {name: partial(_scaled_up, metering, period, unit) for name, unit in _MEASURED_AS.items()}


def expected_year(kwh: Decimal, volume: Decimal) -> JobFacts:
    return {"year_MWh": kwh / 1000, "year_m3": volume}


def _scaled_up(metering: Metering, period: Period, unit: str) -> Derived | Decimal:
    used = metering.use(period).billable(unit)
    heated = period.without(metering.unheated(period))
    share = sum(map(metering.normal.weight, heated), Fraction(0))
    if share in (0, 1):
        return used
    percent = danish.number(scaled(Decimal(100), share), 1)
    working = f"periodens {measure(used, FACTS[unit].unit)} er efter graddage {percent} % af et års forbrug"
    return Derived(rounded(scaled(used, 1 / share), DECIMALS[unit]), working)
