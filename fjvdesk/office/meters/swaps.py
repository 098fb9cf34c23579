"""Two meters that have each measured the other's installation. A swap puts them where they really were."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlmodel import col, func, or_, select

from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Refused
from fjvdesk.office.meters import placings
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.store.bulk import among, plain_rows
from fjvdesk.store.tables.meter_facts import SwappedMeter
from fjvdesk.store.tables.metering import StoredEstimate, StoredMeter, StoredReading


@dataclass(frozen=True)
class Swap:
    """A swap as one of its two installations sees it."""

    id: int
    period: Period
    number: str  # the meter that was really here
    other_number: str
    other_site: parties.Site


def other_meters(books: Books, installation_id: int) -> dict[int, str]:
    """By id, the meters of all other installations, named so that they can be found by address or number."""
    sites = parties.sites(books)
    choices = {}
    for meter in plain_rows(books.session, select(StoredMeter).where(StoredMeter.installation_id != installation_id)):
        until = f", til {danish.day(meter.removed)}" if meter.removed else ""
        choices[meter.id] = f"{sites[meter.installation_id].street} · måler {meter.number}{until}"
    return choices


def swap_meters(books: Books, meter_id: int, other_id: int, first_day: date, last_day: date | None = None) -> list[int]:
    """Gives each meter's use from `first_day` to the other's installation. Returns the two installations' ids.

    Without a last day the meters stay swapped, and the register shows them at their new addresses.
    """
    meters = [books.get(StoredMeter, meter_id), books.get(StoredMeter, other_id)]
    _refuse_impossible(books, meters, first_day, last_day)
    were_always_there = all(_was_always_there(books, meter, first_day) for meter in meters)
    sides = []
    for meter in meters:
        side = SwappedMeter(meter_id=meter.id, partner_id=meter.id, first_day=first_day)
        if last_day and last_day != meter.removed:
            after = placings.cut(books, meter, last_day, "last_day")
            side.later_id = after.later.id
            side.end_interpolated = after.interpolated
        if meter.period.first != first_day and not were_always_there:
            swapped = placings.cut(books, meter, first_day - DAY, "first_day")
            side.earlier_id = meter.id
            side.meter_id = swapped.later.id
            side.start_interpolated = swapped.interpolated
        sides.append(side)
    one, other = sides
    one.partner_id = other.meter_id
    other.partner_id = one.meter_id
    books.session.add_all(sides)
    return _exchange(books, one, f"byttet om {Period.of(first_day, last_day)}")


def undo_swap(books: Books, swap_id: int) -> list[int]:
    """Puts the meters back as they were. Returns the two installations' ids."""
    one = books.get(SwappedMeter, swap_id)
    partners = select(SwappedMeter).filter_by(meter_id=one.partner_id, partner_id=one.meter_id, first_day=one.first_day)
    other = min(books.session.exec(partners), key=lambda side: abs(side.id - one.id))
    placing_ids = [meter_id for side in (one, other) for meter_id in _placing_ids(side)]
    if any(side.id > max(one.id, other.id) for side in _sides_with(books, placing_ids)):
        raise Refused("En af målerne er byttet om igen siden. Fortryd den seneste ombytning først.")
    if books.get(StoredMeter, one.meter_id).removed != books.get(StoredMeter, other.meter_id).removed:
        raise Refused(
            "En af målerne er taget ned siden, så ombytningen kan ikke fortrydes. "
            "Byt dem om igen for de dage, hvor de begge sad oppe."
        )
    for side in (one, other):
        meter = books.get(StoredMeter, side.meter_id)
        _refuse_estimates(books, meter, meter.period)
    installation_ids = _exchange(books, one, f"byttet tilbage fra {danish.day(one.first_day)}")
    books.session.delete(one)
    books.session.delete(other)
    books.session.flush()
    for side in (one, other):
        meter = books.get(StoredMeter, side.meter_id)
        if side.later_id:
            placings.join(books, meter, books.get(StoredMeter, side.later_id), interpolated=side.end_interpolated)
        if side.earlier_id:
            placings.join(books, books.get(StoredMeter, side.earlier_id), meter, interpolated=side.start_interpolated)
    return installation_ids


def swaps_at(books: Books, installation_id: int) -> list[Swap]:
    """The swaps that have brought a meter to the installation or taken one from it."""
    here = select(StoredMeter.id).where(StoredMeter.installation_id == installation_id)
    swaps = []
    for side in books.session.exec(select(SwappedMeter).where(col(SwappedMeter.meter_id).in_(here))).all():
        meter = books.get(StoredMeter, side.meter_id)
        partner = books.get(StoredMeter, side.partner_id)
        swap = Swap(
            id=side.id,
            period=Period.of(side.first_day, meter.removed),
            number=meter.number,
            other_number=partner.number,
            other_site=parties.sites(books, [partner.installation_id])[partner.installation_id],
        )
        swaps.append(swap)
    return swaps


def refuse_if_cut_by_swap(books: Books, meter: StoredMeter, day: date | None) -> None:
    """A day on which a swap begins or ends is no meter work, so it cannot be moved or undone as such.

    No day stands for the start of a meter that has always been there.
    """
    for side in _sides_with(books, [meter.id]):
        last_day = books.get(StoredMeter, side.meter_id).removed
        if day in (None, side.first_day - DAY) or (side.later_id and day == last_day):
            raise Refused(f"Måler {meter.number} er byttet om med en anden. Fortryd først ombytningen under Målere.")


def _refuse_impossible(books: Books, meters: Sequence[StoredMeter], first_day: date, last_day: date | None) -> None:
    one, other = meters
    if one.installation_id == other.installation_id or one.number == other.number:
        raise Refused("Vælg en anden måler på en anden installation.", field="other")
    for field, day in (("first_day", first_day), ("last_day", last_day)):
        if day and day > books.today:
            raise Refused(f"Datoen kan ikke ligge efter arbejdsdatoen, {danish.day(books.today)}.", field=field)
        for meter in meters:
            if day and day not in meter.period:
                raise Refused(f"Måler {meter.number} sad der kun {meter.period}.", field=field)
    if last_day and last_day < first_day:
        raise Refused("Perioden slutter, før den begynder.", field="last_day")
    if last_day is None and one.removed != other.removed:
        first_down = min(meters, key=lambda meter: meter.period.last)
        down = danish.day(first_down.period.last)
        raise Refused(f"Måler {first_down.number} blev taget ned {down}. Skriv senest den dato.", field="last_day")
    for meter in meters:
        _refuse_estimates(books, meter, Period.of(first_day, last_day or meter.removed))


def _refuse_estimates(books: Books, meter: StoredMeter, days: Period) -> None:
    """An estimate for a failed meter was made for the installation that the meter was thought to be at."""
    for estimate in books.session.exec(select(StoredEstimate).where(StoredEstimate.meter_id == meter.id)):
        if estimate.period.overlap(days):
            raise Refused(
                f"Måler {meter.number} har et skøn for {estimate.period}. "
                "Slet det under Aflæsninger, og skøn på ny bagefter."
            )


def _was_always_there(books: Books, meter: StoredMeter, first_day: date) -> bool:
    """Whether the meter is from before this file began, and has measured nothing in it before that day."""
    first_read = books.session.exec(select(func.min(StoredReading.day)).where(StoredReading.meter_id == meter.id)).one()
    return meter.mounted is None and (first_read is None or first_read >= first_day - DAY)


def _exchange(books: Books, side: SwappedMeter, what_happened: str) -> list[int]:
    one = books.get(StoredMeter, side.meter_id)
    other = books.get(StoredMeter, side.partner_id)
    installation_ids = [one.installation_id, other.installation_id]
    other.installation_id = installation_ids[0]
    one.installation_id = installation_ids[1]
    for installation_id in installation_ids:
        books.log(f"Måler {one.number} og {other.number} {what_happened}", installation_id=installation_id)
    return installation_ids


def _placing_ids(side: SwappedMeter) -> list[int]:
    return [meter_id for meter_id in (side.earlier_id, side.meter_id, side.later_id) if meter_id]


def _sides_with(books: Books, meter_ids: Sequence[int]) -> Sequence[SwappedMeter]:
    links = (SwappedMeter.earlier_id, SwappedMeter.meter_id, SwappedMeter.later_id)
    return books.session.exec(select(SwappedMeter).where(or_(*(among(link, meter_ids) for link in links)))).all()
