"""What one customer has used before: by month, and as far as the readings reach."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache

from fjvdesk.billing.metering.degree_days import scaled
from fjvdesk.billing.metering.use import Metering, Use
from fjvdesk.billing.metering.weather import Weather
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import DAY, EARLIEST, LATEST, Period, add_months


@dataclass(frozen=True, slots=True)
class Past:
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
        return period.overlap(Period(self.since, self.until))

    def measured(self, period: Period) -> tuple[Period, Use] | None:
        """The customer's part of the period, cut to what the readings and estimates reach."""
        metering = self.metering
        reach = [Period(each.readings[0].day + DAY, each.readings[-1].day) for each in metering.meters if each.readings]
        reach += [estimate.period for estimate in metering.estimates]
        if not reach or not (own := self.own(period)):
            return None
        reached = own.overlap(Period(min(each.first for each in reach), max(each.last for each in reach)))
        for days in filter(None, dict.fromkeys([own, reached])):
            if (use := metering.use_if_known(days)) and use.stretches:
                return days, use
        return None

    def in_year(self, year: Period) -> Past | None:
        brought_in = self.earlier.get(year) if self.since <= year.first else None
        found = self.measured(year)
        if found is None or (brought_in and found[0] != year):
            return brought_in
        days, use = found
        down = [part for outage in self.metering.outages if (part := outage.period.overlap(days))]
        return Past(days, use.kwh, use.volume, down, use.volume_alone, use.estimated)

    def kwh(self, days: Period, weather: Weather) -> tuple[Decimal | None, bool]:
        """The use, and whether it was read at both ends rather than spread by degree days."""
        if days.first < self.since or days.last > self.until:
            return None, True
        if use := self.metering.use_if_known(days):
            return use.kwh, all(each.start.origin == each.end.origin == "read" for each in use.stretches)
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
        both = [(a, b) for a, b in zip(self.now, self.before, strict=True) if a is not None and b is not None]
        if not both:
            return None
        return sum((now for now, _ in both), Decimal(0)), sum((before for _, before in both), Decimal(0))


@lru_cache(maxsize=256)
def year_before(period: Period) -> Period:
    first = add_months(period.first, -12)
    return Period(first, max(first, add_months(period.last + DAY, -12) - DAY))


def compare(history: UseHistory, period: Period, weather: Weather, *, correct: bool = True) -> UseComparison:
    months = tuple(period.months())
    years = [{days: history.kwh(days, weather) for days in year} for year in (months, map(year_before, months))]
    known = [days for year in years for days, (kwh, _) in year.items() if kwh is not None]
    corrected = correct and bool(known) and all(map(weather.knows, known))
    now, before = (_corrected(year, weather) if corrected else tuple(kwh for kwh, _ in year.values()) for year in years)
    spread = not all(read for year in years for _, read in year.values())
    return UseComparison(months, now, before, corrected, spread, history.metering.volume_alone(period))


def _corrected(months: Mapping[Period, tuple[Decimal | None, bool]], weather: Weather) -> tuple[Decimal | None, ...]:
    """Months that were not read share one factor, since nothing tells how their use fell between them."""
    unread = [days for days, (_, read) in months.items() if not read]
    return tuple(
        None if kwh is None else weather.corrected(kwh, *([days] if read else unread))
        for days, (kwh, read) in months.items()
    )
