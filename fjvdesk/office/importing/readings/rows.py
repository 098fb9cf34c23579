"""Turns the rows of a file of readings into each meter's entries.

A row that is spelt like those before it takes a short way of look-ups and integers. Any other is read with care.
"""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Final, NamedTuple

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
"""One reading in a file: its ISO day, its rank, its row, and energy, volume, E8 and E9 in millionths.

Energy is in the meter's unit. The rank is the seconds from the day's midnight, so a day's lowest is its best.
It is a plain tuple because a file may have half a million, and these are its positions:
"""
DAY_AT: Final = 0
RANK_AT: Final = 1
ROW_AT: Final = 2
ENERGY_AT: Final = 3
VOLUME_AT: Final = 4

# In place of the seconds, these rank a meter's own month-end figure and an estimate below any time of day.
TARGET = 100_000
ESTIMATE = 200_000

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
    """A meter during its time at one installation."""

    id: int
    number: str
    unit: str
    first: str  # ISO days on which it can be read
    last: str
    installation_id: int


class Meters:
    """Every placing of a meter on file."""

    def __init__(self, books: Books) -> None:
        columns: list[Any] = [
            col(StoredMeter.id),
            col(StoredMeter.number),
            col(StoredMeter.unit),
            col(StoredMeter.mounted),
            col(StoredMeter.removed),
            col(StoredMeter.installation_id),
        ]
        self.by_id: dict[int, Placing] = {}
        for meter in books.session.exec(select(*columns).order_by(col(StoredMeter.mounted))):
            self.by_id[meter.id] = Placing(
                id=meter.id,
                number=meter.number,
                unit=meter.unit,
                first=str(meter.mounted or ""),
                last=str(meter.removed or "9999"),
                installation_id=meter.installation_id,
            )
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
    """Reads a file with a row for each reading into `spool`, by meter."""

    def __init__(self, job: Job, source: Source, spool: Spool[Entry]) -> None:
        self.report = job.report
        self.source = source
        self.spool = spool
        self.clock = Clock(source, job.books.today)
        self.meters = Meters(job.books)
        self.codes: dict[tuple[int, str], str] = {}  # a meter's info code, with the last day that it was seen
        self.repeated: set[int] = set()  # meters with several rows a day
        self._file_unit = source.unit("energy") or self._hinted_unit()
        # What the careful way has learnt for the short one. By the cells for meter and unit: the placing, the reader
        # of its energy, and the fraction that turns that into the meter's unit (0 and 0 if it is in that already).
        self._known: dict[tuple[str, str], tuple[Placing, Quick, int, int]] = {}
        self._stamps: dict[str, tuple[str, int]] = {}  # by the cells for date and time: the ISO day and the rank
        self._readers = {decimals: self._quick("energy", decimals) for decimals in (0, 3, None)}
        self._skipped: set[str] = set()

    def read(self) -> None:
        """Goes through every row. The loop is kept in one piece and on local names, for speed.

        A `KeyError` or `ValueError` on the short way sends the row the careful way.
        """
        source = self.source
        groups = self.spool.groups
        known = self._known
        stamps = self._stamps
        columns = source.layout.columns
        # A missing column reads as the empty cell that is put at the end of each row.
        at_meter = columns.get("meter", -1)
        at_day = columns.get("day", -1)
        at_time = columns.get("time", -1)
        at_energy = columns.get("energy", -1)
        at_unit = columns.get("unit", -1)
        at_volume = columns.get("volume", -1)
        at_e8 = columns.get("e8", -1)
        at_e9 = columns.get("e9", -1)
        at_status = columns.get("status", -1)
        rare = [columns[key] for key in ("medium", "estimated", "target_day") if key in columns]
        read_volume = self._quick("volume", None)
        read_e8 = self._quick("e8", 0)
        read_e9 = self._quick("e9", 0)
        at_volume_unit = columns.get("volume_unit", -1)
        in_cubic_metres = source.unit("volume") != "l"
        count = 0
        farther = 0
        for row, cells in source.rows():
            cells.append("")
            try:
                meter, read_energy, times, per = known[cells[at_meter], cells[at_unit]]
                day, rank = stamps[cells[at_day] + cells[at_time]]
                value = read_energy(cells[at_energy])
                unusual = cells[at_status] not in ("", "0", "OK") or (
                    rare and any(cells[position] for position in rare)
                )
                if at_volume_unit >= 0 and cells[at_volume_unit] not in _CUBIC_METRES:
                    raise ValueError
                if value is None or unusual or not in_cubic_metres or not meter.first <= day <= meter.last:
                    raise ValueError
                if per:  # times / per, rounded half up
                    value = (2 * value * times + per) // (2 * per)
                entry = (
                    day,
                    rank,
                    row,
                    value,
                    read_volume(cells[at_volume]),
                    read_e8(cells[at_e8]),
                    read_e9(cells[at_e9]),
                )
            except (KeyError, ValueError):
                if (careful := self._careful(Record(source, row, cells))) is None:
                    continue
                meter, entry = careful
                day, rank = entry[:2]
            entries = groups[meter.id]
            # Of two rows in a run from the same day, only the one nearer midnight is kept.
            if entries and (last := entries[-1])[0] == day and last[1] != rank and max(last[1], rank) < TARGET:
                self.repeated.add(meter.id)
                farther += 1
                if rank < last[1]:
                    entries[-1] = entry
                continue
            entries.append(entry)
            if (count := count + 1) % _HELD_ENTRIES == 0:
                self.spool.spill()
        self.report.tally.pass_over_alike(NEARER_MIDNIGHT, farther)

    def _quick(self, key: str, usual_decimals: int | None) -> Quick:
        """A fast reader of the column's cells, which gives millionths, or None for an empty cell.

        It reads up to nine digits, and decimals after the column's own mark. Anything else raises ValueError, which
        sends the row to `_careful`.
        """
        spelling = self.source.spelling(key)
        mark = spelling.mark
        sure = spelling.decide(spelling.mark, usual_decimals) == spelling.mark

        def read(cell: str) -> int | None:
            if cell.isdecimal() and len(cell) < 10:
                return int(cell) * 1_000_000
            if not cell:
                return None
            whole, _, fraction = cell.partition(mark)
            digits = whole + fraction
            decimals = len(fraction)
            if 0 < decimals < 3 and len(whole) < 10 and digits.isdecimal():
                return int(digits) * _SCALES[decimals]
            # In "18.123" the mark may separate thousands.
            doubtful = decimals == 3 and not sure and len(whole) < 4 and type(cell) is not Figure
            if doubtful or not digits.isdecimal() or len(whole) > 9 or not 0 < decimals <= 20:
                raise ValueError
            if decimals < 7:
                return int(digits) * _SCALES[decimals]
            return (int(whole + fraction[:7]) + 5) // 10  # rounded half up to six decimals

        return read

    def _careful(self, record: Record) -> tuple[Placing, Entry] | None:
        """Reads a row with every check, and teaches the short way its spelling. A row that is left out gives None."""
        try:
            if self._is_other_meter(record):
                return None
            placings = self.meters.placings_of(record)
            moment_cells = record.raw("day") + record.raw("time")
            if moment_cells not in self._stamps:
                if len(self._stamps) > _HELD_STAMPS:
                    self._stamps.clear()
                stamp = self.clock.stamp(record)
                self._stamps[moment_cells] = stamp.day.isoformat(), stamp.off
            day, rank = self._stamps[moment_cells]
            meter = placed_on(placings, day)
            if record.flag("estimated"):
                rank = ESTIMATE
            entry = day, rank, record.row, *self._registers(record, meter)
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
        """Whether the row is from a meter that does not measure heat. It is then reported as passed over."""
        medium = record.text("medium")
        number = record.raw("meter").strip()[:40]
        other = bool(_NOT_HEAT.search(medium)) and not _HEAT.search(medium)
        other = other and not self.meters.counts_water(number)
        if other:
            if number not in self._skipped:
                self.report.warn(f"Måler {number} måler ikke varme (»{medium}«) og er sprunget over.", record.row)
            self._skipped.add(number)
            self.report.tally.pass_over_alike("Rækker fra målere, der ikke måler varme")
        return other

    def _unit(self, record: Record) -> str:
        """The energy unit that the row or the header states, if either does."""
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
        measured = record.measure(key, USUAL_DECIMALS.get(unit))
        if measured is None:
            return None
        value, cell_unit = measured
        if cell_unit and stated and cell_unit != stated and key == "energy":
            raise record.refusal(key, f"Tallet står i {cell_unit}, men enheden er {stated}. Ret den ene.")
        factor = _factor(unit, meter.unit)
        times, per = (0, 0) if factor == 1 else factor.as_integer_ratio()
        reader = self._readers[USUAL_DECIMALS.get(unit)]
        if len(self._known) < 4 * len(self.meters.by_id) and factor <= 1000:  # so that nine digits cannot overflow
            self._known[record.raw("meter"), record.raw("unit")] = meter, reader, times, per
        return checked(record, key, in_unit(value, cell_unit or unit, meter.unit))

    def _take_target(self, record: Record, meter: Placing, latest: str) -> None:
        """Adds an entry for the figure that the meter itself kept at its last month's end."""
        try:
            day = record.day("target_day")
        except Refused:
            return
        energy = self._energy(record, "target_energy", meter)
        if day and energy is not None and meter.first <= day.isoformat() < latest:
            entry = day.isoformat(), TARGET, record.row, energy, _volume(record, "target_volume"), None, None
            if entry[:2] not in (earlier[:2] for earlier in self.spool.groups[meter.id][-40:]):
                self.spool.groups[meter.id].append(entry)

    def _hinted_unit(self) -> str:
        """Asks for the energy's unit, if the file names one where it is not read. Empty means the meter's own."""
        source = self.source
        if source.has("unit") or not source.has("energy"):
            return ""
        hints = _units_named_elsewhere(source)
        if not hints or {meter.unit for meter in self.meters.by_id.values()} == set(hints):
            return ""
        text = (
            f"Filen nævner {danish.listing(hints)}, men ikke ved energien. Hvilken enhed står den i? "
            "Har filen en kolonne med enheden, så vælg den som Enhed."
        )
        choices = {unit: unit for unit in ENERGY_UNITS} | {"meter": "Hver målers egen enhed"}
        return source.answers.ask(Question("unit", "Energiens enhed", text, choices)).removeprefix("meter")


def _units_named_elsewhere(source: Source) -> list[str]:
    """The energy units that stand above the rows, within the energy's title, or in a column that is not read."""
    layout = source.layout
    texts = [layout.titles[layout.columns["energy"]]]
    for row, cells in source.table.head:
        if row <= layout.after:
            # A unit at the end of a column's title is that column's own.
            texts += [cell for cell in cells if not split_unit(cell)[1] or cell.strip() not in layout.titles]
    words = set()
    for text in texts:
        words.update(re.findall(r"\w+", text[:200]))
    used = set(layout.columns.values())
    for _, cells in source.head[:50]:
        words.update(cell for position, cell in enumerate(cells) if position not in used)
    named = {unit_named(word) for word in words}
    return [unit for unit in ENERGY_UNITS if unit in named]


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
    """The one of a meter's placings that can be read on that ISO day."""
    for placing in placings:
        if placing.first <= day <= placing.last:
            return placing
    earlier = [placing for placing in placings if placing.last < day]
    event = "taget ned" if earlier else "først sat op"
    event_day = earlier[-1].last if earlier else placings[0].first
    raise Refused(f"Måler {placings[0].number} blev {event} {shown_day(event_day)}. Ret datoen, eller slet rækken.")


def shown_day(iso: str) -> str:
    return f"{iso[8:]}.{iso[5:7]}.{iso[:4]}"


def checked(record: Record, key: str, value: Decimal) -> int:
    """A register's figure in millionths. One that no meter can show is refused."""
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
