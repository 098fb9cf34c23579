"""How a normal year's use of heat spreads over its days."""

import calendar
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from fjvdesk.core.periods import DAY, Period

NORMAL_DEGREE_DAYS = tuple(map(Decimal, (519, 486, 444, 311, 154, 58, 22, 18, 91, 207, 341, 461)))
HOT_WATER_SHARE = Decimal("0.25")


@dataclass(frozen=True)
class NormalYear:
    degree_days: tuple[Decimal, ...] = NORMAL_DEGREE_DAYS  # January first
    hot_water: Decimal = HOT_WATER_SHARE  # the share of use that does not follow the weather

    def weight(self, period: Period) -> Fraction:
        """The period's share of a year's use."""
        return _weight(self, period)

    def month_share(self, degree_days: Decimal) -> Fraction:
        """The share of a year's use that a month with so many degree days calls for."""
        water = Fraction(self.hot_water)
        return (1 - water) * Fraction(degree_days) / Fraction(sum(self.degree_days)) + water / 12

    def share(self, part: Period, whole: Period) -> Fraction:
        """How much of the whole period's use falls in that part of it."""
        return _share(self, part, whole)


def scaled(value: Decimal, factor: Fraction) -> Decimal:
    """The value times the factor.

    It is cut, not rounded, at six decimals, so that rounding the result equals rounding the exact product.
    """
    numerator, denominator = value.as_integer_ratio()
    top = numerator * factor.numerator * 10**6
    bottom = denominator * factor.denominator
    millionths = top // bottom if top >= 0 else -(-top // bottom)  # cut towards zero
    return Decimal(millionths).scaleb(-6)


@lru_cache(maxsize=8192)
def _share(normal: NormalYear, part: Period, whole: Period) -> Fraction:
    weight = _weight(normal, whole)
    return _weight(normal, part) / weight if weight else Fraction(part.days, whole.days)


@lru_cache(maxsize=8192)
def _weight(normal: NormalYear, period: Period) -> Fraction:
    return _elapsed(normal, period.last) - _elapsed(normal, period.first - DAY)


@lru_cache(maxsize=8192)
def _elapsed(normal: NormalYear, day: date) -> Fraction:
    """Years of use from the start of the calendar to the end of `day`."""
    months = [normal.month_share(degree_days) for degree_days in normal.degree_days]
    of_month = Fraction(day.day, calendar.monthrange(day.year, day.month)[1])
    return day.year + sum(months[: day.month - 1]) + months[day.month - 1] * of_month
