"""Invents what the demo's meters show."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from random import Random

from fjvdesk.billing.metering.degree_days import NormalYear
from fjvdesk.billing.metering.meters import Reading
from fjvdesk.billing.pricing.motivation import limits_at
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import Period
from fjvdesk.core.units import EnergyUnit, as_billed
from fjvdesk.tariff.sheet import Sheet

_KWH_PER_M3_DEGREE = 1.163


@dataclass(frozen=True)
class HeatHabit:
    """How one building uses heat. Floats serve here: only the rounded readings are kept."""

    kwh_a_year: float
    supply: float
    returned: float


def habit(sheet: Sheet, m2: Decimal, chance: Random) -> HeatHabit:
    """Invents a building's habit. Most cool as the sheet expects, and one in seven cools poorly."""
    supply = chance.uniform(63, 74)
    expected = 34.0  # return temperature
    if sheet.motivation and sheet.motivation[0].measure == "return":
        limits = limits_at(sheet.motivation[0].neutral, Decimal(round(supply)))
        edges = [float(edge) for edge in (limits.low, limits.high) if edge is not None]
        expected = min(sum(edges) / len(edges), 40)
    poor = chance.uniform(5, 12) if chance.random() < 1 / 7 else 0
    kwh_a_year = float(m2) * chance.uniform(85, 160)
    returned = min(expected + chance.gauss(0, 2.2) + poor, supply - 12)
    return HeatHabit(kwh_a_year, supply, returned)


def drift(chance: Random) -> float:
    """This year's use against last year's. Now and then a household grows, or a valve sticks."""
    return chance.uniform(1.25, 1.6) if chance.random() < 0.03 else chance.gauss(1.02, 0.06)


def degree_days(years: Period, chance: Random) -> dict[date, Decimal]:
    """Invents each month's degree days, by the month's first day."""
    normal = NormalYear().degree_days
    return {
        month.first: rounded(normal[month.first.month - 1] * chance.randint(86, 110) / 100, 0)
        for month in years.months()
    }


def readings(
    habit: HeatHabit,
    unit: EnergyUnit,
    days: Sequence[date],
    shares: Sequence[float],
    chance: Random,
    *,
    age_years: float,
) -> Iterator[Reading]:
    """A meter's reading on each of the days.

    The first shows `age_years` of use. Each later one adds the next of `shares`, which are shares of a year's use.
    """
    kwh = volume = e8 = e9 = 0.0
    for day, share in zip(days, [age_years, *shares], strict=False):
        summer = 2.0 if 5 <= day.month <= 9 else -0.5
        supply = habit.supply - summer
        returned = habit.returned + summer / 2 + chance.uniform(-0.6, 0.6)
        used = habit.kwh_a_year * share * chance.uniform(0.94, 1.06)
        water = used / _KWH_PER_M3_DEGREE / (supply - returned)
        kwh += used
        volume += water
        e8 += water * supply
        e9 += water * returned
        energy = as_billed(Decimal(round(kwh)), "kWh", unit)
        yield Reading(day, energy, rounded(Decimal(volume)), Decimal(round(e8)), Decimal(round(e9)))
