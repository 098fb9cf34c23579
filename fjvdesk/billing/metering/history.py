"""What one customer has used before: by month, and as far as the readings reach."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache

from fjvdesk.billing.metering.degree_days import scaled
from fjvdesk.billing.metering.meters import READ
from fjvdesk.billing.metering.use import Metering, Use
from fjvdesk.billing.metering.weather import Weather
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import DAY, EARLIEST, LATEST, Period, add_months

_MonthlyUse = Mapping[Period, tuple[Decimal | None, bool]]
"""Each month's kWh, and whether it was read at both ends."""


@dataclass(frozen=True, slots=True)
class Past:
    """What was used over an earlier period."""

    period: Period
    kwh: Decimal
    volume: Decimal | None = None
    unheated: Sequence[Period] = ()  # days within it on which the meter was down
    volume_alone: bool = False  # the kWh are not measured, but stand for the water
    estimated: bool = False


@dataclass(frozen=True)
class UseHistory:
    metering: Metering
    earlier: Mapping[Period, Past] = field(default_factory=dict)  # whole years from before the readings begin
    since: date = EARLIEST  # what was used before this day was somebody else's
    until: date = LATEST

    def own(self, period: Period) -> Period | None:
        """The days of the period that are this customer's."""
        return period.overlap(Period(self.since, self.until))

    def measured(self, period: Period) -> tuple[Period, Use] | None:
        """The customer's part of the period, cut to what the readings and estimates reach."""
        metering = self.metering
        reach = []
        for meter in metering.meters:
            if meter.readings:
                reach.append(Period(meter.readings[0].day + DAY, meter.readings[-1].day))
        reach += [estimate.period for estimate in metering.estimates]
        if not reach:
            return None
        customer_days = self.own(period)
        if not customer_days:
            return None
        first = min(days.first for days in reach)
        last = max(days.last for days in reach)
        reached = customer_days.overlap(Period(first, last))
        # All the days are tried first, since a reading close to an end may stand for it.
        candidates = [customer_days]
        if reached and reached != customer_days:
            candidates.append(reached)
        for days in candidates:
            use = metering.use_if_known(days)
            if use and use.stretches:
                return days, use
        return None

    def in_year(self, year: Period) -> Past | None:
        """The year's use by the readings. Where they do not cover it all, a figure that was brought in goes first."""
        brought_in = self.earlier.get(year) if self.since <= year.first else None
        measured = self.measured(year)
        if measured is None:
            return brought_in
        days, use = measured
        if brought_in and days != year:
            return brought_in
        down = [part for outage in self.metering.outages if (part := outage.period.overlap(days))]
        return Past(
            period=days,
            kwh=use.kwh,
            volume=use.volume,
            unheated=down,
            volume_alone=use.volume_alone,
            estimated=use.estimated,
        )

    def kwh(self, days: Period, weather: Weather) -> tuple[Decimal | None, bool]:
        """The use, and whether it was read at both ends rather than spread by degree days."""
        if days.first < self.since or days.last > self.until:
            return None, True
        if use := self.metering.use_if_known(days):
            return use.kwh, all(stretch.start.origin == stretch.end.origin == READ for stretch in use.stretches)
        for year, past in self.earlier.items():
            if days.first in year and days.last in year and self.since <= year.first and weather.weight(year):
                return rounded(scaled(past.kwh, weather.weight(days) / weather.weight(year)), 0), False
        return None, True


@dataclass(frozen=True)
class UseComparison:
    """Use in kWh by month, against the same days a year before."""

    months: tuple[Period, ...]
    now: tuple[Decimal | None, ...]
    before: tuple[Decimal | None, ...]
    corrected: bool  # to normal weather, which takes the actual degree days of every month shown
    spread: bool  # some months were not read, but worked out by degree days
    volume_alone: bool = False  # the meters count no energy, so the kWh must be shown as the water that they stand for

    @property
    def period(self) -> Period:
        return Period(self.months[0].first, self.months[-1].last)

    @property
    def totals(self) -> tuple[Decimal, Decimal] | None:
        """Now and before, over the months that are known in both years."""
        months = zip(self.now, self.before, strict=True)
        both = [(now, before) for now, before in months if now is not None and before is not None]
        if not both:
            return None
        return sum((now for now, _ in both), Decimal(0)), sum((before for _, before in both), Decimal(0))


@lru_cache(maxsize=256)
def year_before(period: Period) -> Period:
    first = add_months(period.first, -12)
    return Period(first, max(first, add_months(period.last + DAY, -12) - DAY))


def compare(history: UseHistory, period: Period, weather: Weather, *, correct: bool = True) -> UseComparison:
    """The period's months beside those of the year before, corrected to normal weather where that can be done."""
    months = tuple(period.months())
    now = {days: history.kwh(days, weather) for days in months}
    before = {days: history.kwh(days, weather) for days in map(year_before, months)}
    known = []
    spread = False
    for days, (kwh, read) in (*now.items(), *before.items()):
        if kwh is not None:
            known.append(days)
        if not read:
            spread = True
    corrected = correct and bool(known) and all(map(weather.knows, known))
    return UseComparison(
        months=months,
        now=_corrected(now, weather) if corrected else _as_used(now),
        before=_corrected(before, weather) if corrected else _as_used(before),
        corrected=corrected,
        spread=spread,
        volume_alone=history.metering.volume_alone(period),
    )


def _as_used(months: _MonthlyUse) -> tuple[Decimal | None, ...]:
    return tuple(kwh for kwh, _ in months.values())


def _corrected(months: _MonthlyUse, weather: Weather) -> tuple[Decimal | None, ...]:
    """Each month's use in normal weather.

    Months that were not read share one factor, since nothing tells how their use fell between them.
    """
    unread = [days for days, (_, read) in months.items() if not read]
    corrected: list[Decimal | None] = []
    for days, (kwh, read) in months.items():
        if kwh is None:
            corrected.append(None)
        elif read:
            corrected.append(weather.corrected(kwh, days))
        else:
            corrected.append(weather.corrected(kwh, *unread))
    return tuple(corrected)
