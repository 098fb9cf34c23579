"""Checking, recording, mending and deleting a meter's readings."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from sqlmodel import col, select

from fjvdesk.billing.aconto.cooling import Needs, needs_of
from fjvdesk.billing.metering.meters import REGISTERS, Meter, Reading
from fjvdesk.billing.metering.plausible import contradicted_estimates, rollover_size
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.office.register.heading import meters_of
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplies import built_meters
from fjvdesk.store.bulk import among
from fjvdesk.store.readings import all_readings
from fjvdesk.store.tables.metering import StoredMeter, StoredReading, StoredRollover

_LARGEST = 10**12  # what the data file can hold with six decimals


def whole_meters(books: Books, rows: Sequence[StoredMeter]) -> dict[int, Meter]:
    """Each with every one of its readings."""
    return built_meters(books, rows, all_readings(books.session, [row.id for row in rows]), {})


def whole_meter(books: Books, meter_id: int) -> Meter:
    return whole_meters(books, [books.get(StoredMeter, meter_id)])[meter_id]


def meters_at(books: Books, installation_id: int) -> list[Meter]:
    return list(whole_meters(books, meters_of(books, installation_id)).values())


def needs_on(books: Books, day: date) -> Needs:
    """What the sheet of that day needs read off a meter."""
    return needs_of(books.tariff.nearest(day)) if books.tariff.sheets else Needs()


def figure_problems(books: Books, reading: Reading, meter: int | str) -> Iterator[Problem]:
    """What is wrong with a reading on any meter. A field is named as `energy.7`, after its register and meter."""
    if reading.day > books.today:
        yield Problem(f"En aflæsning kan ikke ligge efter arbejdsdatoen, {danish.day(books.today)}.", field="day")
    for register, name in REGISTERS.items():
        if (value := getattr(reading, register)) is not None and not 0 <= value < _LARGEST:
            yield Problem(f"{name} kan ikke være {danish.number(value)}.", field=f"{register}.{meter}")
    if reading.volume is None and (reading.e8 is not None or reading.e9 is not None):
        yield Problem("E8 og E9 kan kun bruges sammen med volumen. Udfyld det.", field=f"volume.{meter}")


def reading_problems(books: Books, meter_id: int, reading: Reading) -> list[Problem]:
    """Why it cannot take the place of whatever the meter has on that day. An estimate never bars a real reading."""
    row, meter = books.get(StoredMeter, meter_id), whole_meter(books, meter_id)
    found = list(figure_problems(books, reading, meter_id))
    if row.mounted and reading.day < row.mounted:
        found.append(Problem(f"Måler {row.number} blev først sat op {danish.day(row.mounted)}.", field="day"))
    if row.removed and reading.day > row.removed:
        found.append(Problem(f"Måler {row.number} blev taget ned {danish.day(row.removed)}.", field="day"))
    others = [
        each
        for each in meter.readings
        if each.day != reading.day and (each.origin != "estimated" or reading.origin == "estimated")
    ]
    known = set(replace(meter, readings=others).falls())
    falls = replace(meter, readings=sorted([*others, reading], key=lambda each: each.day)).falls()
    return found or [replace(each, field=f"{each.field}.{meter_id}") for each in falls if each not in known]


def record_reading(books: Books, meter_id: int, reading: Reading, *, rolled: bool = False) -> list[str]:
    """In place of any on the same day. `rolled` says that the registers that fall have begun again from zero.

    Returns a sentence for each estimate that had to give way.
    """
    meter = books.get(StoredMeter, meter_id)
    before = books.session.get(StoredReading, (meter_id, reading.day))
    if rolled:
        _roll_over(books, meter, reading)
    refuse_any(reading_problems(books, meter_id, reading))
    values: dict[str, Any] = {name: getattr(reading, name) for name in REGISTERS}
    values["estimated"] = reading.origin == "estimated"
    if before and all(getattr(before, name) == value for name, value in values.items()):
        return []
    was = f" (før: {_described(before, meter)})" if before else ""
    row = books.session.merge(StoredReading(meter_id=meter_id, day=reading.day, import_id=None, **values))
    _log(books, meter, f"{danish.day(row.day)}: {_described(row, meter)}{was}")
    return drop_contradicted_estimates(books, [meter_id])


def add_reading(books: Books, meter_id: int, reading: Reading, *, rolled: bool = False) -> list[str]:
    """As `record_reading`, but a real reading is never overwritten unawares."""
    before = books.session.get(StoredReading, (meter_id, reading.day))
    if before and not before.estimated:
        meter = books.get(StoredMeter, meter_id)
        raise Refused(
            f"Måler {meter.number} har allerede en aflæsning {danish.day(reading.day)}: {_described(before, meter)}. "
            "Ret den under Aflæsninger, eller vælg en anden dato.",
            field="day",
        )
    return record_reading(books, meter_id, reading, rolled=rolled)


def add_readings(books: Books, by_meter: Mapping[int, Reading], rolled: Collection[int] = ()) -> list[str]:
    return [note for key, each in by_meter.items() for note in add_reading(books, key, each, rolled=key in rolled)]


def record_final_reading(books: Books, meter_id: int, reading: Reading, *, rolled: bool = False) -> list[str]:
    """For a move or a meter's removal. One that agrees with that day's reading keeps the registers that it lacks."""
    before = books.session.get(StoredReading, (meter_id, reading.day))
    if before and before.energy == reading.energy:
        kept = {name: getattr(before, name) for name in REGISTERS if getattr(reading, name) is None}
        reading = reading._replace(**kept)
    return record_reading(books, meter_id, reading, rolled=rolled)


def mend_reading(books: Books, meter_id: int, day: date, reading: Reading, *, rolled: bool = False) -> list[str]:
    """The reading of `day` becomes `reading`, which may have another date."""
    if reading.day == day:
        _unroll(books, meter_id, day)
        return record_reading(books, meter_id, reading, rolled=rolled)
    delete_reading(books, meter_id, day)
    return add_reading(books, meter_id, reading, rolled=rolled)


def delete_reading(books: Books, meter_id: int, day: date) -> None:
    meter, row = books.get(StoredMeter, meter_id), books.get(StoredReading, (meter_id, day))
    if day == meter.mounted or (day == meter.removed and not row.estimated):
        raise Refused(
            f"Aflæsningen hører til målerens {'opsætning' if day == meter.mounted else 'nedtagning'} og kan hverken "
            "slettes eller få en anden dato. Ret tallene, eller fortryd målerskiftet under Målere.",
            field="day",
        )
    _log(books, meter, f"{danish.day(day)}: {_described(row, meter)} slettet")
    _remove(books, row)


def drop_contradicted_estimates(books: Books, meter_ids: Collection[int] | None = None) -> list[str]:
    """Deletes the estimated readings that a real one has proved wrong, and says so.

    A statement that rested on one keeps its billed totals, so the next one evens it out unless it is corrected.
    """
    guessed = select(StoredReading.meter_id).where(StoredReading.estimated, among(StoredReading.meter_id, meter_ids))
    rows = books.session.exec(select(StoredMeter).where(col(StoredMeter.id).in_(guessed))).all()
    meters, notes = whole_meters(books, rows), []
    for meter in rows:
        for day in contradicted_estimates(meters[meter.id]):
            row = books.get(StoredReading, (meter.id, day))
            text = f"{danish.day(day)}: {_described(row, meter)} er slettet, da en rigtig aflæsning modsiger skønnet"
            notes.append(_log(books, meter, text) + ".")
            _remove(books, row)
    return notes


def _remove(books: Books, row: StoredReading) -> None:
    _unroll(books, row.meter_id, row.day)
    books.session.delete(row)
    books.session.flush()


def _roll_over(books: Books, meter: StoredMeter, reading: Reading) -> None:
    held, stored = whole_meter(books, meter.id).readings, _rollovers(books, meter.id)
    fallen = False
    for register, name in REGISTERS.items():
        series = [each for each in held if getattr(each, register) is not None and each.origin != "estimated"]
        earlier = [each for each in series if each.day < reading.day]
        value: Decimal | None = getattr(reading, register)
        if value is None or not earlier or value >= (before := getattr(earlier[-1], register)):
            continue
        fallen, until = True, min((each.day for each in series if each.day > reading.day), default=date.max)
        if known := [row for row in stored if row.counter == register and earlier[-1].day < row.day <= until]:
            known[0].day = min(known[0].day, reading.day)
        elif size := rollover_size(before, value):
            books.add(StoredRollover(meter_id=meter.id, day=reading.day, counter=register, size=size))
            _log(books, meter, f"{danish.day(reading.day)}: {name} er løbet rundt ved {danish.number(size)}")
        else:
            raise Refused(
                f"{name} stod på {danish.number(before)} og kan ikke være løbet rundt til {danish.number(value)}. "
                "Kontrollér tallet, eller registrér et målerskift.",
                field=f"{register}.{meter.id}",
            )
    if not fallen:
        raise Refused("Ingen af tællerne står lavere end sidst, så de er ikke løbet rundt.", field=f"rolled.{meter.id}")


def _unroll(books: Books, meter_id: int, day: date) -> None:
    """A rollover that was first seen on `day` passes to the next reading, or goes if there is none."""
    for row in _rollovers(books, meter_id):
        if row.day == day:
            held = whole_meter(books, meter_id).readings
            if later := [each.day for each in held if each.day > day and getattr(each, row.counter) is not None]:
                row.day = later[0]
            else:
                books.session.delete(row)


def _rollovers(books: Books, meter_id: int) -> Sequence[StoredRollover]:
    return books.session.exec(select(StoredRollover).where(StoredRollover.meter_id == meter_id)).all()


def _described(row: StoredReading, meter: StoredMeter) -> str:
    others = [f"{name} {danish.number(value)}" for name, value in (("E8", row.e8), ("E9", row.e9)) if value is not None]
    volume = [] if row.volume is None else [f"{danish.number(row.volume)} m³"]
    return ("skønnet " if row.estimated else "") + ", ".join([measure(row.energy, meter.unit), *volume, *others])


def _log(books: Books, meter: StoredMeter, text: str) -> str:
    books.log(text := f"Måler {meter.number}, {text}", installation_id=meter.installation_id)
    return text
