"""Mending and undoing what was recorded about a meter."""

from datetime import date

from sqlmodel import col, select

from fjvdesk.billing.metering.meters import Reading, ReadingOrigin
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY
from fjvdesk.core.problems import Refused
from fjvdesk.core.units import MeterUnit
from fjvdesk.office.meters.facts import follow_renumbering
from fjvdesk.office.meters.swaps import refuse_if_cut_by_swap
from fjvdesk.office.moves import beginning
from fjvdesk.office.register.create import refuse_mounted_elsewhere
from fjvdesk.office.register.deleting import delete_meter_rows
from fjvdesk.office.register.fees import MOUNTING_FEES, REMOVAL_FEES, cancel_fees, fees_on, resident_on
from fjvdesk.office.register.heading import meters_of, outages_of
from fjvdesk.office.register.meters import end_meter
from fjvdesk.office.register.readings import delete_reading, record_reading
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.metering import StoredMeter, StoredReading
from fjvdesk.store.tables.register import Installation


def mend_meter(
    books: Books,
    meter_id: int,
    number: str,
    unit: MeterUnit,
    *,
    remote: bool,
    mounted: date | None = None,
    removed: date | None = None,
) -> None:
    """Corrects the meter's details and dates. The readings keep their figures, so another unit changes the use."""
    meter = books.get(StoredMeter, meter_id)
    before = _described(meter)
    old_number = meter.number
    meter.number = number
    meter.unit = unit
    meter.remote = remote
    refuse_mounted_elsewhere(books, meter)
    follow_renumbering(books, old_number, number)
    if _described(meter) != before:
        books.log(f"Måler rettet: {before} → {_described(meter)}", installation_id=meter.installation_id)
    for old, new in ((meter.mounted, mounted), (meter.removed, removed)):
        if old and new and old != new:
            move_meter_work(books, meter.installation_id, old, new)


def move_meter_work(books: Books, installation_id: int, old: date, new: date) -> None:
    """The meters that were taken down or put up on `old` were so on `new`, with the same readings."""
    if new > books.today:
        raise Refused(f"Datoen kan ikke ligge efter arbejdsdatoen, {danish.day(books.today)}.", field="day")
    if old == books.get(Installation, installation_id).last_day:
        raise Refused("Datoen er installationens sidste dag. Ret den under Flytninger.", field="day")
    touched = [meter for meter in meters_of(books, installation_id) if old in (meter.mounted, meter.removed)]
    first_mounted = min(
        (meter.period.first for meter in beginning.working_meters(books, installation_id)), default=None
    )
    for meter in touched:
        refuse_if_cut_by_swap(books, meter, old)
        _move_edge(books, meter, old, new)
    for meter in touched:
        refuse_mounted_elsewhere(books, meter)
    if first_mounted == old + DAY:
        beginning.follow_first_meter(books, installation_id, old, new)
    _move_outages(books, installation_id, old, new)
    for fee in fees_on(books, installation_id, REMOVAL_FEES + MOUNTING_FEES, old):
        fee.customer_id = resident_on(books, installation_id, new) or fee.customer_id
        fee.day = new
    text = f"Målerarbejde flyttet fra {danish.day(old)} til {danish.day(new)}"
    books.log(text, installation_id=installation_id)


def _move_outages(books: Books, installation_id: int, old: date, new: date) -> None:
    """The outages that the meter work began or ended follow it to its new day."""
    for outage in outages_of(books, installation_id):
        if outage.first_day == old + DAY and outage.reason != "not_mounted":
            outage.first_day = new + DAY
        elif outage.last_day == old:
            outage.last_day = new
        if outage.period.days < 0:
            raise Refused("Måleren kan ikke være sat op, før den forrige blev taget ned.", field="day")
        if not outage.period.days:
            books.session.delete(outage)


def undo_removal(books: Books, meter_id: int) -> None:
    """The meter is up again. One that replaced it on the same day is deleted with its readings."""
    meter = books.get(StoredMeter, meter_id)
    day = meter.removed
    if day is None:
        raise Refused(f"Måler {meter.number} er ikke taget ned.")
    refuse_if_cut_by_swap(books, meter, day)
    installation_id = meter.installation_id
    if day == books.get(Installation, installation_id).last_day:
        raise Refused("Måleren blev taget ned, da ejendommen udtrådte. Fortryd udtrædelsen under Flytninger.")
    if successor := _successor(books, meter):
        if successor.removed:
            raise Refused(f"Den nye måler, {successor.number}, er selv taget ned. Fortryd det først.")
        delete_meter_rows(books, successor)
    elif begun := [outage for outage in outages_of(books, installation_id) if outage.first_day == day + DAY]:
        outage = begun[0]
        if outage.last_day:
            raise Refused(f"Der er sat en måler op igen {danish.day(outage.last_day)}. Slet den først.")
        books.session.delete(outage)
    meter.removed = None
    refuse_mounted_elsewhere(books, meter)
    cancel_fees(books, installation_id, REMOVAL_FEES, day)
    books.log(f"Nedtagningen af måler {meter.number} {danish.day(day)} fortrudt", installation_id=installation_id)


def delete_meter(books: Books, meter_id: int) -> None:
    """Deletes the meter. An outage that it ended runs on, and a meter that it replaced is up again.

    An installation that a connection case began with this meter goes with it.
    """
    meter = books.get(StoredMeter, meter_id)
    installation_id = meter.installation_id
    if meter.removed:
        raise Refused(f"Måler {meter.number} er taget ned. Fortryd først nedtagningen.")
    refuse_if_cut_by_swap(books, meter, meter.mounted)
    for other in meters_of(books, installation_id):
        if _successor(books, other) is meter:
            undo_removal(books, other.id)
            return
    if link := beginning.begun_by(books, meter):
        beginning.remove_first_meter(books, meter)
        beginning.take_back(books, link)
        return
    if meter.mounted:
        for day in (meter.mounted, meter.mounted + DAY):  # a connection's fee falls on the first billed day
            cancel_fees(books, installation_id, MOUNTING_FEES, day)
        if ended := [outage for outage in outages_of(books, installation_id) if outage.last_day == meter.mounted]:
            ended[0].last_day = None
    delete_meter_rows(books, meter)


def deleted_with(books: Books, meter_id: int) -> list[str]:
    """What else goes when the meter is deleted, in sentences."""
    meter = books.get(StoredMeter, meter_id)
    return beginning.consequences(books, meter.installation_id) if beginning.begun_by(books, meter) else []


def _successor(books: Books, meter: StoredMeter) -> StoredMeter | None:
    """The meter that replaced this one. Where several were changed on one day, they pair up in order."""
    meters = meters_of(books, meter.installation_id)
    old = [other for other in meters if meter.removed and other.removed == meter.removed]
    new = [other for other in meters if other.mounted == meter.removed and other not in old]
    return next((after for before, after in zip(old, new, strict=False) if before is meter), None)


def _move_edge(books: Books, meter: StoredMeter, old: date, new: date) -> None:
    """Moves the meter's mounting or removal from `old` to `new`, with that day's reading."""
    mounted = new if meter.mounted == old else meter.mounted
    removed = new if meter.removed == old else meter.removed
    if mounted and removed and removed < mounted:
        raise Refused(f"Måler {meter.number} kan ikke være taget ned, før den blev sat op.", field="day")
    meter.mounted = meter.removed = None  # or the reading could not be moved
    if stored := books.session.get(StoredReading, (meter.id, old)):
        origin = ReadingOrigin.ESTIMATED if stored.estimated else ReadingOrigin.READ
        reading = Reading(new, stored.energy, stored.volume, stored.e8, stored.e9, origin)
        delete_reading(books, meter.id, old)
        record_reading(books, meter.id, reading)
    earlier = select(col(StoredReading.day)).where(StoredReading.meter_id == meter.id, StoredReading.day < new)
    if mounted == new and (day := books.session.exec(earlier).first()):
        raise Refused(f"Måler {meter.number} er aflæst {danish.day(day)} og må være sat op før.", field="day")
    meter.mounted = mounted
    if removed:
        end_meter(books, meter, removed)


def _described(meter: StoredMeter) -> str:
    return f"{meter.number} i {meter.unit}, {'fjernaflæst' if meter.remote else 'ikke fjernaflæst'}"
