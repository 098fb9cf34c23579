"""Gives a few of the demo's meters a reading for each of the last two months' days, and one of them a leak."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import accumulate, pairwise
from random import Random

from sqlmodel import select

from fjvdesk.billing.metering.meters import Reading
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import DAY
from fjvdesk.core.units import DECIMALS, convert
from fjvdesk.office.counter import notes
from fjvdesk.office.demo.register import reading_row
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import insert_many
from fjvdesk.store.readings import all_readings
from fjvdesk.store.tables.metering import StoredMeter, StoredReading

_INSTALLATIONS = (1, 2, 3, 5, 6)
_LEAKING = 6
_LEAST_TOWN = 30  # a smaller one is made for its year-end, and has no use for them
_LEAK_DAYS = 9
_LEAK_M3 = 4  # a day
_LEAK_COOLING = 8  # °C
_KWH_PER_M3_DEGREE = Decimal("1.163")
_NOTE = "Kunden hører vand suse ved varmeanlægget. Se forbruget under Overblik, Dag for dag."


def add_daily_readings(books: Books, size: int, chance: Random) -> None:
    """Fills in the days between the last three month ends, which stay as they are, and goes on until yesterday.

    The leak begins after the year's end, so that it changes no statement.
    """
    if size < _LEAST_TOWN:
        return
    for installation_id in _INSTALLATIONS:
        meter = books.session.exec(select(StoredMeter).where(StoredMeter.installation_id == installation_id)).one()
        monthly = all_readings(books.session, [meter.id])[meter.id][-3:]
        readings = []
        for start, end in pairwise(monthly):
            readings += _days_after(start, start, end, (end.day - start.day).days, chance)[:-1]
        since_year_end = _days_after(
            monthly[2], monthly[1], monthly[2], (books.today - monthly[2].day).days - 1, chance
        )
        if installation_id == _LEAKING:
            since_year_end = list(_with_leak(since_year_end, meter.unit, books.today))
            notes.write(books, notes.topic_at(books, installation_id), _NOTE, books.today)
        rows = [reading_row(meter.id, _as_shown(reading, meter.unit)) for reading in readings + since_year_end]
        insert_many(books.session, StoredReading, rows)


def _registers(reading: Reading) -> list[Decimal]:
    """The demo's meters have all four."""
    return [reading.energy, reading.volume or Decimal(0), reading.e8 or Decimal(0), reading.e9 or Decimal(0)]


def _days_after(base: Reading, start: Reading, end: Reading, count: int, chance: Random) -> list[Reading]:
    """So many days' readings after `base`, which together count at the pace from `start` to `end`."""
    weights = list(accumulate(Decimal(chance.randint(88, 112)) for _ in range(count)))
    whole = Decimal(count) / (end.day - start.day).days
    rises = [last - first for first, last in zip(_registers(start), _registers(end), strict=True)]
    readings = []
    for number, weight in enumerate(weights, 1):
        share = whole * weight / weights[-1]
        energy, volume, e8, e9 = (total + rise * share for total, rise in zip(_registers(base), rises, strict=True))
        readings.append(Reading(base.day + timedelta(number), energy, volume, e8, e9))
    return readings


def _with_leak(readings: Sequence[Reading], unit: str, today: date) -> Iterator[Reading]:
    """In the last days, much water runs through the meter and is hardly cooled."""
    for reading in readings:
        energy, volume, e8, e9 = _registers(reading)
        supply = e8 / volume
        water = Decimal(_LEAK_M3 * max(_LEAK_DAYS - (today - DAY - reading.day).days, 0))
        yield Reading(
            day=reading.day,
            energy=energy + convert(water * _LEAK_COOLING * _KWH_PER_M3_DEGREE, "kWh", unit),
            volume=volume + water,
            e8=e8 + water * supply,
            e9=e9 + water * (supply - _LEAK_COOLING),
        )


def _as_shown(reading: Reading, unit: str) -> Reading:
    energy, volume, e8, e9 = _registers(reading)
    return Reading(reading.day, rounded(energy, DECIMALS[unit]), rounded(volume), rounded(e8, 0), rounded(e9, 0))
