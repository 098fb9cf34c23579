"""Checking, recording, mending and deleting a meter's readings."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from sqlmodel import col, select

from fjvdesk.billing.aconto.cooling import Needs, needs_of
from fjvdesk.billing.metering.meters import REGISTERS, Meter, Reading, ReadingOrigin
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
    """The meters by id, each with every one of its readings."""
    return built_meters(books, rows, all_readings(books.session, [row.id for row in rows]), {})


def whole_meter(books: Books, meter_id: int) -> Meter:
    return whole_meters(books, [books.get(StoredMeter, meter_id)])[meter_id]


def registers(reading: Reading | StoredReading) -> dict[str, Any]:
    """The reading's figures, by the names in `REGISTERS`."""
    return {"energy": reading.energy, "volume": reading.volume, "e8": reading.e8, "e9": reading.e9}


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
        value = registers(reading)[register]
        if value is not None and not 0 <= value < _LARGEST:
            yield Problem(f"{name} kan ikke være {danish.number(value)}.", field=f"{register}.{meter}")
    if reading.volume is None and (reading.e8 is not None or reading.e9 is not None):
        yield Problem(
            "Udfyld volumen. Uden det kan temperaturtællerne (E8 og E9) ikke bruges.", field=f"volume.{meter}"
        )


def reading_problems(books: Books, meter_id: int, reading: Reading) -> list[Problem]:
    """Why it cannot take the place of whatever the meter has on that day. An estimate never bars a real reading."""
    stored = books.get(StoredMeter, meter_id)
    meter = whole_meter(books, meter_id)
    problems = list(figure_problems(books, reading, meter_id))
    if stored.mounted and reading.day < stored.mounted:
        problems.append(Problem(f"Måler {stored.number} blev først sat op {danish.day(stored.mounted)}.", field="day"))
    if stored.removed and reading.day > stored.removed:
        problems.append(Problem(f"Måler {stored.number} blev taget ned {danish.day(stored.removed)}.", field="day"))
    if problems:
        return problems
    others = [other for other in meter.readings if other.day != reading.day]
    if reading.origin != ReadingOrigin.ESTIMATED:
        others = [other for other in others if other.origin != ReadingOrigin.ESTIMATED]
    old_falls = set(replace(meter, readings=others).falls())
    falls = replace(meter, readings=sorted([*others, reading], key=lambda other: other.day)).falls()
    return [replace(fall, field=f"{fall.field}.{meter_id}") for fall in falls if fall not in old_falls]


def record_reading(books: Books, meter_id: int, reading: Reading, *, rolled: bool = False) -> list[str]:
    """Stores the reading in place of any on the same day. Returns a sentence for each estimate that gave way.

    `rolled` says that the registers that fall have begun again from zero.
    """
    meter = books.get(StoredMeter, meter_id)
    before = books.session.get(StoredReading, (meter_id, reading.day))
    if rolled:
        _roll_over(books, meter, reading)
    refuse_any(reading_problems(books, meter_id, reading))
    values = registers(reading)
    estimated = reading.origin == ReadingOrigin.ESTIMATED
    if before and registers(before) == values and before.estimated == estimated:
        return []
    was = f" (før: {_described(before, meter)})" if before else ""
    stored = books.session.merge(
        StoredReading(meter_id=meter_id, day=reading.day, import_id=None, estimated=estimated, **values)
    )
    _log(books, meter, f"{danish.day(stored.day)}: {_described(stored, meter)}{was}")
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
    notes = []
    for meter_id, reading in by_meter.items():
        notes += add_reading(books, meter_id, reading, rolled=meter_id in rolled)
    return notes


def record_final_reading(books: Books, meter_id: int, reading: Reading, *, rolled: bool = False) -> list[str]:
    """Stores the reading for a move or a meter's removal.

    If that day has a reading with the same energy, the registers that the new one lacks are kept from it.
    """
    before = books.session.get(StoredReading, (meter_id, reading.day))
    if before and before.energy == reading.energy:
        kept = {name: value for name, value in registers(before).items() if registers(reading)[name] is None}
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
    meter = books.get(StoredMeter, meter_id)
    reading = books.get(StoredReading, (meter_id, day))
    if day == meter.mounted or (day == meter.removed and not reading.estimated):
        work = "opsætning" if day == meter.mounted else "nedtagning"
        raise Refused(
            f"Aflæsningen hører til målerens {work} og kan hverken "
            "slettes eller få en anden dato. Ret tallene, eller fortryd målerskiftet under Målere.",
            field="day",
        )
    _log(books, meter, f"{danish.day(day)}: {_described(reading, meter)} slettet")
    _remove(books, reading)


def drop_contradicted_estimates(books: Books, meter_ids: Collection[int] | None = None) -> list[str]:
    """Deletes the estimated readings that a real one has proved wrong, and says so.

    A statement that rested on one keeps its billed totals, so the next one evens it out unless it is corrected.
    """
    guessed = select(StoredReading.meter_id).where(StoredReading.estimated, among(StoredReading.meter_id, meter_ids))
    rows = books.session.exec(select(StoredMeter).where(col(StoredMeter.id).in_(guessed))).all()
    meters = whole_meters(books, rows)
    notes = []
    for meter in rows:
        for day in contradicted_estimates(meters[meter.id]):
            estimate = books.get(StoredReading, (meter.id, day))
            text = (
                f"{danish.day(day)}: {_described(estimate, meter)} er slettet, da en rigtig aflæsning modsiger skønnet"
            )
            notes.append(_log(books, meter, text) + ".")
            _remove(books, estimate)
    return notes


def _remove(books: Books, row: StoredReading) -> None:
    _unroll(books, row.meter_id, row.day)
    books.session.delete(row)
    books.session.flush()


def _roll_over(books: Books, meter: StoredMeter, reading: Reading) -> None:
    """Records that each register which stands lower than at its last real reading has begun again from zero."""
    real = [other for other in whole_meter(books, meter.id).readings if other.origin != ReadingOrigin.ESTIMATED]
    rollovers = _rollovers(books, meter.id)
    fallen = False
    for register, name in REGISTERS.items():
        series = [other for other in real if registers(other)[register] is not None]
        earlier = [other for other in series if other.day < reading.day]
        value = registers(reading)[register]
        if value is None or not earlier:
            continue
        previous = earlier[-1]
        before = registers(previous)[register]
        if value >= before:
            continue
        fallen = True
        next_day = min((other.day for other in series if other.day > reading.day), default=date.max)
        known = [roll for roll in rollovers if roll.counter == register and previous.day < roll.day <= next_day]
        if known:  # the next reading has shown it already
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
    for rollover in _rollovers(books, meter_id):
        if rollover.day != day:
            continue
        later = [reading for reading in whole_meter(books, meter_id).readings if reading.day > day]
        with_register = [reading for reading in later if registers(reading)[rollover.counter] is not None]
        if with_register:
            rollover.day = with_register[0].day
        else:
            books.session.delete(rollover)


def _rollovers(books: Books, meter_id: int) -> Sequence[StoredRollover]:
    return books.session.exec(select(StoredRollover).where(StoredRollover.meter_id == meter_id)).all()


def _described(reading: StoredReading, meter: StoredMeter) -> str:
    figures = [measure(reading.energy, meter.unit)]
    if reading.volume is not None:
        figures.append(f"{danish.number(reading.volume)} m³")
    if reading.e8 is not None:
        figures.append(f"fremløbstæller E8 {danish.number(reading.e8)}")
    if reading.e9 is not None:
        figures.append(f"returtæller E9 {danish.number(reading.e9)}")
    text = ", ".join(figures)
    return f"skønnet {text}" if reading.estimated else text


def _log(books: Books, meter: StoredMeter, text: str) -> str:
    """Writes in the history what happened to the meter, and returns the line."""
    line = f"Måler {meter.number}, {text}"
    books.log(line, installation_id=meter.installation_id)
    return line
