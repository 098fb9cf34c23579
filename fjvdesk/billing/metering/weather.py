"""The months' actual degree days, and use corrected by them to a normal year."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from fjvdesk.billing.metering.degree_days import NormalYear, scaled
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import Period, month_end


@dataclass(frozen=True)
class Weather:
    normal: NormalYear = field(default_factory=NormalYear)
    actual: Mapping[date, Decimal] = field(default_factory=dict)  # by the month's first day
    _weights: dict[Period, Fraction] = field(default_factory=dict, compare=False, repr=False)
    _factors: dict[tuple[Period, ...], Fraction] = field(default_factory=dict, compare=False, repr=False)

    def knows(self, period: Period) -> bool:
        """Whether the actual degree days are entered for all of the period's months."""
        first = period.first.replace(day=1)
        last = period.last.replace(day=1)
        if first == last or first not in self.actual:
            return first in self.actual
        return all(month.first.replace(day=1) in self.actual for month in period.months())

    def weight(self, period: Period) -> Fraction:
        """The share of a normal year's use that the period's weather called for. A month not entered is normal."""
        if period not in self._weights:
            self._weights[period] = sum(map(self._month_weight, period.months()), Fraction(0))
        return self._weights[period]

    def corrected(self, kwh: Decimal, *periods: Period) -> Decimal:
        """What use in the weather of these days would have been in normal weather, in whole kWh."""
        if periods not in self._factors:
            normal = sum(map(self.normal.weight, periods), Fraction(0))
            actual = sum(map(self.weight, periods), Fraction(0))
            self._factors[periods] = normal / actual if actual else Fraction(1)
        return rounded(scaled(kwh, self._factors[periods]), 0)

    def _month_weight(self, days: Period) -> Fraction:
        if (actual := self.actual.get(days.first.replace(day=1))) is None:
            return self.normal.weight(days)
        return self.normal.month_share(actual) * Fraction(days.days, month_end(days.first).day)
