"""An installation's use day by day, in which a leak or a stuck valve can be seen."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from sqlmodel import func, select

from fjvdesk.billing.metering.meters import ReadingOrigin
from fjvdesk.billing.metering.use import Metering, Use
from fjvdesk.core.periods import DAY, Period
from fjvdesk.office.budget.temperatures import MeasuredTemperatures, temperatures_of
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplies import load_supplies
from fjvdesk.store.tables.metering import StoredMeter, StoredReading
from fjvdesk.tariff.motivation_rule import Motivation

_DAYS_COMPARED = 14
_LEAST_COMPARED = 7
_DAYS_IT_LASTS = 3
_TIMES_THE_USUAL = 2
_LEAST_RISE = Decimal("0.5")  # m³ a day; in summer one bath can double a day's water


class DayUse(NamedTuple):
    day: date
    energy: Decimal | None
    water: Decimal | None
    is_read: bool  # on the day and the day before; else its figures are spread from other readings, or estimated


class Surge(NamedTuple):
    """A lasting jump in the water that runs through the meter, in m³ a day."""

    day: date
    before: Decimal
    after: Decimal


@dataclass(frozen=True)
class DailyUse:
    days: Sequence[DayUse]
    temperatures: MeasuredTemperatures
    surge: Surge | None


def read_days(books: Books, installation_id: int) -> Period | None:
    """The days from the installation's first reading to its last. It takes two readings to have any."""
    query = select(func.min(StoredReading.day), func.max(StoredReading.day)).join(StoredMeter)
    first, last = books.session.exec(query.where(StoredMeter.installation_id == installation_id)).one()
    return Period(first + DAY, last) if first != last else None


def daily_use(books: Books, installation_id: int, period: Period, unit: str, rule: Motivation | None) -> DailyUse:
    """Each day of the period, with its energy in `unit` and its temperature as `rule` measures it."""
    # A surge on the period's first or last day is judged by the days around it.
    wider = Period(period.first - timedelta(_DAYS_COMPARED), period.last + timedelta(_DAYS_IT_LASTS - 1))
    dates = [wider.first + timedelta(number) for number in range(wider.days)]
    metering = load_supplies(books, wider, [installation_id], days=dates)[installation_id].metering
    uses = {day: _use_on(metering, day) for day in dates}
    days = [_day_use(day, use, unit) for day, use in uses.items()]
    return DailyUse(
        days=[day_use for day_use in days if day_use.day in period],
        temperatures=temperatures_of(metering, [use for day, use in uses.items() if day in period], rule),
        surge=_first_surge(days, period),
    )


def _origins(use: Use) -> set[ReadingOrigin]:
    return {stretch.start.origin for stretch in use.stretches} | {stretch.end.origin for stretch in use.stretches}


def _use_on(metering: Metering, day: date) -> Use:
    """The day's use, which is empty where it is not known. A reading from a nearby day would make it look like 0."""
    use = metering.use_if_known(Period(day, day))
    if use is None or ReadingOrigin.NEARBY in _origins(use):
        return Use(())
    return use


def _day_use(day: date, use: Use, unit: str) -> DayUse:
    if not use.stretches:
        return DayUse(day, None, None, is_read=False)
    energy = None if use.volume_alone else use.quantity(unit)
    return DayUse(day, energy, use.volume, is_read=_origins(use) == {ReadingOrigin.READ})


def _first_surge(days: Sequence[DayUse], period: Period) -> Surge | None:
    """The first of three days in a row that each have twice the water of a usual day in the fortnight before."""
    for position, day_use in enumerate(days):
        if day_use.day not in period:
            continue
        before = _read_water(days[position - _DAYS_COMPARED : position])
        after = _read_water(days[position : position + _DAYS_IT_LASTS])
        if len(before) < _LEAST_COMPARED or len(after) < _DAYS_IT_LASTS:
            continue
        usual = median(before)
        if min(after) >= max(usual * _TIMES_THE_USUAL, usual + _LEAST_RISE):
            return Surge(day_use.day, usual, median(after))
    return None


def _read_water(days: Sequence[DayUse]) -> list[Decimal]:
    return [day_use.water for day_use in days if day_use.is_read and day_use.water is not None]
