"""What one customer has used before: by month, and as far as the readings reach."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from fjvdesk.billing.degree_days import scaled
from fjvdesk.billing.use import Metering, Use
from fjvdesk.billing.weather import Weather
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import DAY, EARLIEST, Period, add_months


@dataclass(frozen=True, slots=True)
class Past:
    period: Period
    kwh: Decimal
    volume: Decimal | None = None
    unheated: Sequence[Period] = ()  # days within it on which the meter was down


@dataclass(frozen=True)
class History:
    metering: Metering
    earlier: Mapping[Period, Past] = field(default_factory=dict)  # whole years from before the readings begin
    since: date = EARLIEST  # what was used before this day was somebody else's

    def measured(self, period: Period) -> tuple[Period, Use] | None:
        """The customer's part of the period, cut to what the readings and estimates reach."""
        metering = self.metering
        reach = [Period(each.readings[0].day + DAY, each.readings[-1].day) for each in metering.meters if each.readings]
        reach += [estimate.period for estimate in metering.estimates]
        if not reach or not (own := period.overlap(Period(self.since))):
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
        return Past(days, use.kwh, use.volume, down)

    def kwh(self, days: Period, weather: Weather) -> tuple[Decimal | None, bool]:
        """The use, and whether it was read at both ends rather than spread by degree days."""
        if days.first < self.since:
            return None, True
        if use := self.metering.use_if_known(days):
            return use.kwh, all(each.start.origin == each.end.origin == "read" for each in use.stretches)
        for year, past in self.earlier.items():
            if days.first in year and days.last in year and self.since <= year.first and weather.weight(year):
                return rounded(scaled(past.kwh, weather.weight(days) / weather.weight(year)), 0), False
        return None, True


@dataclass(frozen=True)
class Comparison:
    """Use in kWh by month, against the same days a year before."""

    months: tuple[Period, ...]
    now: tuple[Decimal | None, ...]
    before: tuple[Decimal | None, ...]
    corrected: bool  # to normal weather, which takes the actual degree days of every month shown
    spread: bool  # some months were not read, but worked out by degree days

    @property
    def period(self) -> Period:
        return Period(self.months[0].first, self.months[-1].last)

    @property
    def totals(self) -> tuple[Decimal, Decimal] | None:
        """Now and before, over the months that are known in both years."""
        both = [(now, before) for now, before in zip(self.now, self.before, strict=True) if None not in (now, before)]
        if not both:
            return None
        return sum((now or 0 for now, _ in both), Decimal(0)), sum((before or 0 for _, before in both), Decimal(0))


def year_before(period: Period) -> Period:
    first = add_months(period.first, -12)
    return Period(first, max(first, add_months(period.last + DAY, -12) - DAY))


def compare(history: History, period: Period, weather: Weather, *, correct: bool = True) -> Comparison:
    months = tuple(period.months())
    spans = (*months, *map(year_before, months))
    found = [history.kwh(days, weather) for days in spans]
    known = [days for days, (kwh, _) in zip(spans, found, strict=True) if kwh is not None]
    corrected = correct and bool(known) and all(map(weather.knows, known))
    values = tuple(
        weather.corrected(kwh, days) if corrected and kwh is not None else kwh
        for days, (kwh, _) in zip(spans, found, strict=True)
    )
    spread = not all(read for _, read in found)
    return Comparison(months, values[: len(months)], values[len(months) :], corrected, spread)
