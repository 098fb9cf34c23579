"""A meter that has been proved to count so many percent wrongly. Its readings stay as they were read."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.billing.metering.meters import MeterError
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Refused
from fjvdesk.core.units import DECIMALS
from fjvdesk.office.meters.facts import log_on_meter
from fjvdesk.office.register.readings import whole_meter
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Calculation
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.meter_facts import StoredMeterError
from fjvdesk.store.tables.metering import StoredMeter

_MOST_TOO_LITTLE = -90
_MOST_TOO_MUCH = 900


def errors_of(books: Books, numbers: Sequence[str]) -> Sequence[StoredMeterError]:
    query = select(StoredMeterError).where(among(StoredMeterError.number, numbers))
    return books.session.exec(query.order_by(col(StoredMeterError.first_day))).all()


def record_error(
    books: Books, meter_id: int, percent: Decimal, first_day: date, last_day: date | None, *, in_volume: bool = True
) -> list[int]:
    """Records that the meter counted `percent` too much, or too little if it is negative.

    Without a last day the error lasts until the meter is taken down. Returns the ids of the installations where
    the meter has been.
    """
    meter = books.get(StoredMeter, meter_id)
    error = _checked(books, meter, percent, Period.of(first_day, last_day or meter.removed), in_volume)
    stored = StoredMeterError(
        number=meter.number,
        percent=percent,
        in_volume=in_volume,
        first_day=first_day,
        last_day=last_day or meter.removed,
    )
    books.add(stored)
    books.log(f"Måler {meter.number} {error.in_words}, {error.period}", installation_id=meter.installation_id)
    return _installations_of(books, meter.number)


def delete_error(books: Books, error_id: int) -> list[int]:
    """Takes the error back. Returns the ids of the installations where the meter has been."""
    error = books.get(StoredMeterError, error_id)
    books.session.delete(error)
    log_on_meter(books, error.number, f"fejlvisningen {error.period} er fortrudt")
    return _installations_of(books, error.number)


def _installations_of(books: Books, number: str) -> list[int]:
    return list(books.session.exec(select(StoredMeter.installation_id).where(StoredMeter.number == number).distinct()))


def foreseen(books: Books, meter_id: int, percent: Decimal, first_day: date, last_day: date | None) -> str:
    """What the error does to the use that has been read so far, in a sentence."""
    stored = books.get(StoredMeter, meter_id)
    error = _checked(books, stored, percent, Period.of(first_day, last_day or stored.removed), in_volume=True)
    meter = whole_meter(books, meter_id)
    read = Period(meter.readings[0].day + DAY, meter.readings[-1].day) if meter.readings else None
    days = read.overlap(error.period) if read else None
    normal = books.settings(Calculation).normal_year
    start = meter.at(days.first - DAY, normal) if days else None
    end = meter.at(days.last, normal) if days else None
    if start is None or end is None:
        return "Måleren er endnu ikke aflæst i perioden."
    decimals = DECIMALS[meter.unit]
    shown = rounded(end.energy, decimals) - rounded(start.energy, decimals)
    true = error.corrected(shown, decimals)
    return f"{days} viste måleren {measure(shown, meter.unit)}.\nDer afregnes {measure(true, meter.unit)}."


def _checked(books: Books, meter: StoredMeter, percent: Decimal, period: Period, in_volume: bool) -> MeterError:
    if not percent or not _MOST_TOO_LITTLE <= percent <= _MOST_TOO_MUCH:
        raise Refused(
            f"Fejlen skal være over 0, og højst {_MOST_TOO_MUCH} % for meget eller {-_MOST_TOO_LITTLE} % for lidt. "
            "Har måleren stået stille, så skøn forbruget under Aflæsninger.",
            field="percent",
        )
    if period.first > books.today:
        raise Refused(f"Fejlen kan ikke begynde efter arbejdsdatoen, {danish.day(books.today)}.", field="first_day")
    if not meter.period.overlap(Period(period.first, max(period.first, period.last))):
        raise Refused(f"Måler {meter.number} sad her kun {meter.period}.", field="first_day")
    if period.last < period.first:
        raise Refused("Perioden slutter, før den begynder.", field="last_day")
    for other in errors_of(books, [meter.number]):
        if other.period.overlap(period):
            raise Refused(f"Måleren har allerede en fejlvisning {other.period}. Fortryd den først.", field="first_day")
    return MeterError(period, percent, in_volume)
