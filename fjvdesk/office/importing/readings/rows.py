"""Turns the rows of a file of readings into each meter's entries.

A row that is spelt like those before it takes a short way of look-ups and integers. Any other is read with care.
"""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from sqlmodel import col, select

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.core.units import WATER, convert
from fjvdesk.exchange.mapping import split_unit, unit_named
from fjvdesk.exchange.questions import Question
from fjvdesk.exchange.source import Record, Source
from fjvdesk.exchange.spool import Spool
from fjvdesk.exchange.table import Figure
from fjvdesk.office.importing.readings.clock import Clock
from fjvdesk.office.importing.readings.fields import ENERGY_UNITS, READING_UNITS, reading_unit
from fjvdesk.office.importing.work.job import Job
from fjvdesk.office.importing.work.numbering import ByNumber
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.base import Exact
from fjvdesk.store.tables.metering import StoredMeter

Entry = tuple[str, int, int, int, int | None, int | None, int | None]
"""ISO day, seconds from its midnight, row, and the four registers in millionths: energy in the meter's unit."""

# In place of the seconds, these rank a meter's own month-end figure and an estimate below any time of day.
TARGET, ESTIMATE = 100_000, 200_000

NEARER_MIDNIGHT = "Rækker, hvor en anden fra samme døgn ligger nærmere midnat"

_HELD_ENTRIES = 150_000
_HELD_STAMPS = 50_000
_CUBIC_METRES = frozenset(("", "m3", "m³", "M3"))
_SCALES: list[int] = [10 ** (6 - decimals) for decimals in range(7)]
USUAL_DECIMALS = {"Wh": 0, "kWh": 0, "MJ": 0, "MWh": 3}
_NOT_HEAT = re.compile(r"cool|køl|water|vand|^gas|^el(ectricity)?$|allocat", re.IGNORECASE)
_HEAT = re.compile(r"heat(?! cost)|varme", re.IGNORECASE)

Quick = Callable[[str], int | None]


class Placing(NamedTuple):
    id: int
    number: str
    unit: str
    first: str  # ISO days on which it can be read
    last: str
    installation_id: int


class Meters:
    """Every placing of a meter on file."""

    def __init__(self, books: Books) -> None:
        names = ("id", "number", "unit", "mounted", "removed", "installation_id")
        query = select(*(col(getattr(StoredMeter, name)) for name in names)).order_by(col(StoredMeter.mounted))
        self.by_id = {
            key: Placing(key, number, unit, str(mounted or ""), str(removed or "9999"), installation_id)
            for key, number, unit, mounted, removed, installation_id in books.session.exec(query)
        }
        self._by_number = ByNumber(grouped(self.by_id.values(), lambda placing: placing.number).items())

    def counts_water(self, number: str) -> bool:
        """Whether it is on file as a meter with volume alone, which a file may well call a water meter."""
        return any(placing.unit == WATER for placing in self._by_number.find(number) or ())

    def placings_of(self, record: Record) -> list[Placing]:
        if not (number := record.identifier("meter")):
            raise Refused("Målernummeret mangler. Udfyld det, eller slet rækken.")
        if placings := self._by_number.find(number):
            return placings
        if alike := self._by_number.alike(number):
            raise Refused(f"Måler {number} kan være både {danish.listing(alike)}. Skriv hele nummeret.")
        raise Refused(f"Måler {number[:40]} findes ikke i registret. Ret nummeret, eller registrér måleren først.")


class ReadingRows:
    def __init__(self, job: Job, source: Source, spool: Spool[Entry]) -> None:
        self.report, self.source, self.spool = job.report, source, spool
        self.clock = Clock(source, job.books.today)
        self.meters = Meters(job.books)
        self.codes: dict[tuple[int, str], str] = {}  # a meter's info code, with the last day that it was seen
        self.repeated: set[int] = set()  # meters with several rows a day
        self._file_unit = source.unit("energy") or self._hinted_unit()
        self._known: dict[tuple[str, str], tuple[Placing, Quick, int, int]] = {}
        self._stamps: dict[str, tuple[str, int]] = {}
        self._readers = {decimals: self._quick("energy", decimals) for decimals in (0, 3, None)}
        self._skipped: set[str] = set()

    def read(self) -> None:
        source, groups, known, stamps = self.source, self.spool.groups, self._known, self._stamps
        columns = source.layout.columns
        at_meter, at_day, at_energy = (columns.get(key, -1) for key in ("meter", "day", "energy"))
        # A missing column reads as the empty cell that is put at the end of each row.
        keys = ("unit", "time", "volume", "e8", "e9", "status")
        at_unit, at_time, at_volume, at_e8, at_e9, at_status = (columns.get(key, -1) for key in keys)
        rare = [columns[key] for key in ("medium", "estimated", "target_day") if key in columns]
        volume, e8, e9 = self._quick("volume", None), self._quick("e8", 0), self._quick("e9", 0)
        at_volume_unit = columns.get("volume_unit", -1)
        plain, held, farther = source.unit("volume") != "l", 0, 0
        for row, cells in source.rows():
            cells.append("")
            try:
                meter, energy, times, per = known[cells[at_meter], cells[at_unit]]
                day, off = stamps[cells[at_day] + cells[at_time]]
                value = energy(cells[at_energy])
                unusual = cells[at_status] not in ("", "0", "OK") or (rare and any(cells[at] for at in rare))
                if at_volume_unit >= 0 and cells[at_volume_unit] not in _CUBIC_METRES:
                    raise ValueError
                if value is None or unusual or not plain or not meter.first <= day <= meter.last:
                    raise ValueError
                if per:
                    value = (2 * value * times + per) // (2 * per)
                entry = day, off, row, value, volume(cells[at_volume]), e8(cells[at_e8]), e9(cells[at_e9])
            except (KeyError, ValueError):
                if (careful := self._careful(Record(source, row, cells))) is None:
                    continue
                meter, entry = careful
                day, off = entry[:2]
            entries = groups[meter.id]
            if entries and (last := entries[-1])[0] == day and last[1] != off and max(last[1], off) < TARGET:
                self.repeated.add(meter.id)
                farther += 1
                if off < last[1]:
                    entries[-1] = entry
                continue
            entries.append(entry)
            if (held := held + 1) % _HELD_ENTRIES == 0:
                self.spool.spill()
        self.report.tally.pass_over_alike(NEARER_MIDNIGHT, farther)

    def _quick(self, key: str, usual_decimals: int | None) -> Quick:
        """Reads digits with the column's own decimal mark, and raises ValueError at anything else."""
        spelling = self.source.spelling(key)
        mark, sure = spelling.mark, spelling.decide(spelling.mark, usual_decimals) == spelling.mark

        def read(cell: str) -> int | None:
            if cell.isdecimal() and len(cell) < 10:
                return int(cell) * 1_000_000
            if not cell:
                return None
            whole, _, fraction = cell.partition(mark)
            digits, decimals = whole + fraction, len(fraction)
            if 0 < decimals < 3 and len(whole) < 10 and digits.isdecimal():
                return int(digits) * _SCALES[decimals]
            doubtful = decimals == 3 and not sure and len(whole) < 4 and type(cell) is not Figure
            if doubtful or not digits.isdecimal() or len(whole) > 9 or not 0 < decimals <= 20:
                raise ValueError
            return int(digits) * _SCALES[decimals] if decimals < 7 else (int(whole + fraction[:7]) + 5) // 10

        return read

    def _careful(self, record: Record) -> tuple[Placing, Entry] | None:
        try:
            if self._is_other_meter(record):
                return None
            placings = self.meters.placings_of(record)
            key = record.raw("day") + record.raw("time")
            if key not in self._stamps:
                if len(self._stamps) > _HELD_STAMPS:
                    self._stamps.clear()
                stamp = self.clock.stamp(record)
                self._stamps[key] = stamp.day.isoformat(), stamp.off
            day, off = self._stamps[key]
            meter = placed_on(placings, day)
            entry = day, ESTIMATE if record.flag("estimated") else off, record.row, *self._registers(record, meter)
            if meter.unit != WATER:
                self._take_target(record, meter, day)
            if code := record.text("status"):
                self.codes[meter.id, code] = max(day, self.codes.get((meter.id, code), ""))
        except Refused as refused:
            self.report.reject(record.row, refused)
            return None
        return meter, entry

    def _registers(self, record: Record, meter: Placing) -> tuple[int, int | None, int | None, int | None]:
        if meter.unit == WATER:
            return self._water(record, meter), None, None, None
        if (energy := self._energy(record, "energy", meter)) is None:
            raise Refused("Energi mangler. Et tomt felt er ikke nul. Udfyld det, eller slet rækken.")
        return energy, _volume(record, "volume"), _stored(record, "e8", 0), _stored(record, "e9", 0)

    def _water(self, record: Record, meter: Placing) -> int:
        """The one figure of a meter with volume alone: in the column for volume, or else in that for the reading."""
        if (volume := _volume(record, "volume")) is not None:
            return volume
        if (measured := record.measure("energy")) is None:
            raise Refused("Volumen mangler. Et tomt felt er ikke nul. Udfyld det, eller slet rækken.")
        value, unit = measured
        return checked(record, "energy", in_unit(value, unit or self._unit(record) or WATER, meter.unit))

    def _is_other_meter(self, record: Record) -> bool:
        medium, number = record.text("medium"), record.raw("meter").strip()[:40]
        other = bool(_NOT_HEAT.search(medium)) and not _HEAT.search(medium)
        other = other and not self.meters.counts_water(number)
        if other:
            if number not in self._skipped:
                self.report.warn(f"Måler {number} måler ikke varme (»{medium}«) og er sprunget over.", record.row)
            self._skipped.add(number)
            self.report.tally.pass_over_alike("Rækker fra målere, der ikke måler varme")
        return other

    def _unit(self, record: Record) -> str:
        """The one that the row or the header states, if either does."""
        text = record.text("unit")
        if text and reading_unit(text) not in READING_UNITS:
            raise record.refusal("unit", f"»{text[:40]}« er ikke en energienhed. Skriv kWh, MWh eller GJ.")
        unit = reading_unit(text) or self._file_unit
        if self._file_unit and unit != self._file_unit:
            raise record.refusal("unit", f"Rækken siger {unit}, men overskriften siger {self._file_unit}. Ret den ene.")
        return unit

    def _energy(self, record: Record, key: str, meter: Placing) -> int | None:
        stated = self._unit(record)
        unit = stated or meter.unit
        if (found := record.measure(key, USUAL_DECIMALS.get(unit))) is None:
            return None
        if found[1] and stated and found[1] != stated and key == "energy":
            raise record.refusal(key, f"Tallet står i {found[1]}, men enheden er {stated}. Ret den ene.")
        factor = _factor(unit, meter.unit)
        times, per = (0, 0) if factor == 1 else factor.as_integer_ratio()
        reader = self._readers[USUAL_DECIMALS.get(unit)]
        if len(self._known) < 4 * len(self.meters.by_id) and factor <= 1000:  # so that nine digits cannot overflow
            self._known[record.raw("meter"), record.raw("unit")] = meter, reader, times, per
        return checked(record, key, in_unit(found[0], found[1] or unit, meter.unit))

    def _take_target(self, record: Record, meter: Placing, latest: str) -> None:
        """The figure that the meter itself kept at its last month's end."""
        try:
            day = record.day("target_day")
        except Refused:
            return
        energy = self._energy(record, "target_energy", meter)
        if day and energy is not None and meter.first <= day.isoformat() < latest:
            entry = day.isoformat(), TARGET, record.row, energy, _volume(record, "target_volume"), None, None
            if entry[:2] not in (each[:2] for each in self.spool.groups[meter.id][-40:]):
                self.spool.groups[meter.id].append(entry)

    def _hinted_unit(self) -> str:
        """Without a unit, the meter's own holds. But not when the file names one somewhere that is not read."""
        source = self.source
        if source.has("unit") or not source.has("energy"):
            return ""
        used, titles = set(source.layout.columns.values()), source.layout.titles
        above = [cell for row, cells in source.table.head if row <= source.layout.after for cell in cells]
        above = [cell for cell in above if not split_unit(cell)[1] or cell.strip() not in titles]
        beside = {cell for _, cells in source.head[:50] for at, cell in enumerate(cells) if at not in used}
        own = titles[source.layout.columns["energy"]]
        words = {word for cell in (*above, own) for word in re.findall(r"\w+", cell[:200])}
        hints = [unit for unit in ENERGY_UNITS if unit in map(unit_named, words | beside)]
        if not hints or {each.unit for each in self.meters.by_id.values()} == set(hints):
            return ""
        text = (
            f"Filen nævner {danish.listing(hints)}, men ikke ved energien. Hvilken enhed står den i? "
            "Har filen en kolonne med enheden, så vælg den som Enhed."
        )
        choices = {unit: unit for unit in ENERGY_UNITS} | {"meter": "Hver målers egen enhed"}
        return source.answers.ask(Question("unit", "Energiens enhed", text, choices)).removeprefix("meter")


def in_unit(energy: Decimal, unit: str, to: str) -> Decimal:
    factor = _factor(unit, to)
    return energy * factor.numerator / factor.denominator


def _factor(unit: str, to: str) -> Fraction:
    if (unit == WATER) != (to == WATER):
        kind = "ikke en energienhed" if unit == WATER else "en energienhed"
        raise Refused(f"{unit} er {kind}, og måleren tæller i {to}. Ret rækken eller målerens enhed.")
    if unit == "MJ":
        return _factor("GJ", to) / 1000
    return Fraction(convert(Decimal(1), unit, "GJ")) / Fraction(convert(Decimal(1), to, "GJ"))


def placed_on(placings: list[Placing], day: str) -> Placing:
    for each in placings:
        if each.first <= day <= each.last:
            return each
    earlier = [each for each in placings if each.last < day]
    what, when = ("taget ned", earlier[-1].last) if earlier else ("først sat op", placings[0].first)
    raise Refused(f"Måler {placings[0].number} blev {what} {shown_day(when)}. Ret datoen, eller slet rækken.")


def shown_day(iso: str) -> str:
    return f"{iso[8:]}.{iso[5:7]}.{iso[:4]}"


def checked(record: Record, key: str, value: Decimal) -> int:
    if not 0 <= value < 10**12:
        raise record.refusal(key, f"En tæller kan ikke stå på {danish.number(value)}. Ret tallet.")
    return Exact.stored(value)


def _stored(record: Record, key: str, decimals: int) -> int | None:
    return None if (value := record.number(key, decimals)) is None else checked(record, key, value)


def _volume(record: Record, key: str) -> int | None:
    if (measured := record.measure(key)) is None:
        return None
    volume, unit = measured
    if stated := record.text("volume_unit"):
        if unit_named(stated) not in ("m3", "l") or unit not in ("", unit_named(stated)):
            raise record.refusal("volume_unit", f"»{stated[:40]}« passer ikke til volumen. Skriv m³ eller l.")
        unit = unit_named(stated) or ""
    return checked(record, key, volume / 1000 if unit == "l" else volume)
