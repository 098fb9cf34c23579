"""Changing, taking down and putting up meters. The sheet says which fixed charges run on while one is down."""

from datetime import date
from typing import Literal

from sqlmodel import select

from fjvdesk.billing.metering.meters import Reading
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY
from fjvdesk.core.problems import Refused, refuse_any
from fjvdesk.core.units import MeterUnit
from fjvdesk.office.register.create import mount_meter
from fjvdesk.office.register.fees import charge_fee
from fjvdesk.office.register.heading import OUTAGES, meters_of
from fjvdesk.office.register.readings import figure_problems, record_final_reading
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.metering import StoredMeter, StoredOutage, StoredReading
from fjvdesk.store.tables.register import Installation

Reason = Literal["arrears", "rebuild", "removed"]


def take_down(
    books: Books, meter_id: int, reading: Reading, reason: Reason, *, fee: str | None = None, rolled: bool = False
) -> list[str]:
    """Takes the meter down with `reading` as its last, and begins an outage.

    One that is removed for good while another stays begins none, and so no longer counts for charges per meter.
    """
    meter = _remove(books, meter_id, reading, rolled)
    after = reading.day + DAY
    if reason != "removed" or not any(after in other.period for other in meters_of(books, meter.installation_id)):
        books.add(StoredOutage(installation_id=meter.installation_id, first_day=after, reason=reason))
    books.log(
        f"{OUTAGES[reason]} {danish.day(reading.day)} (nr. {meter.number})", installation_id=meter.installation_id
    )
    return charge_fee(books, meter.installation_id, fee, reading.day) if fee else []


def put_up(
    books: Books,
    installation_id: int,
    number: str,
    unit: MeterUnit,
    start: Reading,
    *,
    fee: str | None = None,
    remote: bool = True,
    replacing: bool = False,
) -> StoredMeter:
    """A first or a further meter, or one that comes up again. It ends an outage unless it is `replacing` another."""
    refuse_any(figure_problems(books, start, "new"))
    installation = books.get(Installation, installation_id)
    if start.day >= installation.period.last:
        raise Refused(f"Installationen udtrådte {danish.day(installation.period.last)}.", field="day")
    meter = mount_meter(books, installation_id, number, unit, start, ends_outage=not replacing)
    meter.remote = remote
    if fee:
        charge_fee(books, installation_id, fee, max(start.day, installation.first_day))
    return meter


def change_meter(
    books: Books,
    meter_id: int,
    last: Reading,
    number: str,
    unit: MeterUnit,
    start: Reading,
    *,
    remote: bool = True,
    rolled: bool = False,
) -> StoredMeter:
    """The old meter's `last` reading and the new one's `start` are of the same day, which counts once."""
    if start.day != last.day:
        raise Refused("Den gamle og den nye måler skal aflæses samme dag.", field="day")
    old = _remove(books, meter_id, last, rolled)
    books.log(f"Måler {old.number} skiftet {danish.day(last.day)}", installation_id=old.installation_id)
    return put_up(books, old.installation_id, number, unit, start, remote=remote, replacing=True)


def _remove(books: Books, meter_id: int, last: Reading, rolled: bool) -> StoredMeter:
    meter = books.get(StoredMeter, meter_id)
    if meter.removed:
        raise Refused(f"Måler {meter.number} blev allerede taget ned {danish.day(meter.removed)}.", field="day")
    record_final_reading(books, meter_id, last, rolled=rolled)
    end_meter(books, meter, last.day)
    return meter


def end_meter(books: Books, meter: StoredMeter, day: date) -> None:
    """Makes `day` the meter's last. Later estimates are deleted, and a later real reading refuses the day."""
    later = select(StoredReading).where(StoredReading.meter_id == meter.id, StoredReading.day > day)
    for reading in books.session.exec(later).all():
        if not reading.estimated:
            raise Refused(
                f"Måler {meter.number} er aflæst {danish.day(reading.day)} og kan ikke være taget ned før. "
                "Ret datoen, eller slet den aflæsning.",
                field="day",
            )
        books.session.delete(reading)
    meter.removed = day
