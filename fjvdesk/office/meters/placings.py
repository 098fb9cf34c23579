"""Cutting a meter's placing in two at a day, and joining the two again. The readings keep their figures."""

from datetime import date
from typing import Any, NamedTuple

from sqlmodel import col, delete, select, update

from fjvdesk.billing.metering.meters import REGISTERS
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.register.readings import registers, whole_meter
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Calculation
from fjvdesk.store.tables.importing import LooseReading
from fjvdesk.store.tables.metering import StoredEstimate, StoredMeter, StoredReading, StoredRollover
from fjvdesk.store.tables.settlement import BilledReading


class Cut(NamedTuple):
    later: StoredMeter
    interpolated: bool  # the day had no reading, so one was made


def cut(books: Books, meter: StoredMeter, day: date, field: str) -> Cut:
    """Ends the placing with `day`, and gives the days after it to a new one. `field` is where a refusal belongs."""
    reading = books.session.get(StoredReading, (meter.id, day))
    interpolated = reading is None
    if reading is None:
        reading = books.add(_interpolated(books, meter, day, field))
    later = StoredMeter(
        number=meter.number,
        installation_id=meter.installation_id,
        unit=meter.unit,
        mounted=day,
        removed=meter.removed,
        remote=meter.remote,
    )
    books.add(later)
    meter.removed = day
    _hand_over(books, meter, later, day)
    books.add(StoredReading(meter_id=later.id, day=day, estimated=reading.estimated, **registers(reading)))
    return Cut(later, interpolated)


def join(books: Books, earlier: StoredMeter, later: StoredMeter, *, interpolated: bool) -> None:
    """Undoes `cut`. The two stay apart if a statement has rested on the later, since that record is kept for good."""
    day = later.mounted
    billed = books.session.exec(select(BilledReading.document).where(BilledReading.meter_id == later.id)).first()
    if billed or day is None:
        return
    _hand_over(books, later, earlier, day)
    earlier.removed = later.removed
    books.session.exec(delete(StoredReading).filter_by(meter_id=later.id))
    books.session.exec(delete(LooseReading).filter_by(meter_id=later.id))
    books.session.exec(delete(StoredRollover).filter_by(meter_id=later.id))
    if interpolated:
        books.session.exec(delete(StoredReading).filter_by(meter_id=earlier.id, day=day, estimated=True))
    books.session.delete(later)
    books.session.flush()


def _hand_over(books: Books, giver: StoredMeter, taker: StoredMeter, day: date) -> None:
    """Moves all that one placing has after the day to the other."""
    for table in (StoredReading, StoredRollover, LooseReading):
        after = update(table).where(col(table.meter_id) == giver.id, col(table.day) > day)
        books.session.exec(after.values(meter_id=taker.id).execution_options(synchronize_session=False))
    estimates = update(StoredEstimate).where(
        col(StoredEstimate.meter_id) == giver.id, col(StoredEstimate.first_day) > day
    )
    books.session.exec(estimates.values(meter_id=taker.id))


def _interpolated(books: Books, stored: StoredMeter, day: date, field: str) -> StoredReading:
    """What the display showed on a day between two readings, by degree days.

    It is not rounded, so it equals what a statement that ended on that day was billed on.
    """
    meter = whole_meter(books, stored.id)
    totals = meter.at(day, books.settings(Calculation).normal_year)
    next_day = min((reading.day for reading in meter.readings if reading.day > day), default=None)
    rolls_over = any(rollover.day == next_day for rollover in meter.rollovers)
    if totals is None or rolls_over:
        raise Refused(
            f"Måler {meter.number} mangler en aflæsning pr. {danish.day(day)}, og den kan ikke beregnes af de andre. "
            "Indtast den, eller vælg en anden dato.",
            field=field,
        )
    figures: dict[str, Any] = {}
    for register in REGISTERS:
        if (running_total := registers(totals)[register]) is not None:
            figures[register] = meter.face(register, running_total)
    return StoredReading(meter_id=stored.id, day=day, estimated=True, **figures)
