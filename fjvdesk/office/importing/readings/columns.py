"""Readings that stand as columns on a row: one row gives a meter an entry for each occasion."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Refused
from fjvdesk.core.units import WATER
from fjvdesk.exchange.source import Record, Source, is_empty
from fjvdesk.office.importing.readings.fields import ENERGY_UNITS, READING_UNITS, reading_unit
from fjvdesk.office.importing.readings.occasions import Occasion, find_occasions
from fjvdesk.office.importing.readings.rows import ESTIMATE, USUAL_DECIMALS, Entry, Placing, checked, in_unit
from fjvdesk.office.importing.readings.titles import Edge, TitledRegister, reading_title
from fjvdesk.office.session.books import Books

_ESTIMATED = re.compile(r"(.*[0-9].*?)\s*\(?\b(anslået|skøn|skønnet|estimeret|est)\b\.?\)?\s*", re.IGNORECASE)


class OccasionOutcome(NamedTuple):
    """What one occasion gave: an entry, or the reason why there is none."""

    meter: Placing | None = None
    entry: Entry | None = None
    fault: str = ""
    is_empty: bool = False


class ReadingColumns:
    def __init__(self, books: Books, source: Source) -> None:
        self.source = source
        self.today = books.today
        self.occasions, self.warnings = find_occasions(books, source)

    @property
    def unit(self) -> str:
        """The energy unit that the titles agree on. It is empty if they name none, or several."""
        units = {occasion.title.unit for occasion in self.occasions} & set(ENERGY_UNITS)
        return units.pop() if len(units) == 1 else ""

    @property
    def days(self) -> Period | None:
        """The days whose use the readings measure."""
        days = sorted({occasion.day for occasion in self.occasions if occasion.day})
        return Period(days[0] + DAY, days[-1]) if len(days) > 1 else None

    def read(
        self, record: Record, meter_on: Callable[[date], Placing], unit: str, days: Period, *, shared: bool = False
    ) -> Iterator[OccasionOutcome]:
        """What a row gives on each occasion.

        `unit` is the row's own, and `days` are those that it is about. A meter that is `shared` has other rows too.
        """
        for occasion in self.occasions:
            try:
                yield self._outcome(record, occasion, meter_on, unit, days, shared)
            except Refused as refused:
                yield OccasionOutcome(fault=str(refused))

    def figures(self, record: Record, register: TitledRegister) -> list[Decimal]:
        """A row's figures of one register as they are written, oldest first. Those that are no numbers are left out."""
        figures = []
        for occasion in sorted(self.occasions, key=lambda occasion: occasion.day or date.max):
            key = occasion.keys.get(register)
            with suppress(Refused):
                if key and (figure := record.number(key)) is not None:
                    figures.append(figure)
        return figures

    def advance(self, record: Record, register: TitledRegister) -> Decimal | None:
        """How far the register has moved between the row's first and last reading, if it has."""
        figures = self.figures(record, register)
        return figures[-1] - figures[0] if figures and figures[-1] > figures[0] else None

    def _outcome(
        self,
        record: Record,
        occasion: Occasion,
        meter_on: Callable[[date], Placing],
        unit: str,
        days: Period,
        shared: bool,
    ) -> OccasionOutcome:
        key = occasion.keys[TitledRegister.ENERGY]
        if is_empty(record.raw(key)):
            is_due = occasion.day is None or days.first - DAY <= occasion.day <= min(days.last, self.today)
            return OccasionOutcome(
                fault=f"Der er ingen aflæsning i »{self.source.title(key)}«." if is_due else "", is_empty=True
            )
        day = self._day(record, occasion, days, shared)
        meter = meter_on(day)
        rank = 0
        if noted := _ESTIMATED.fullmatch(record.raw(key)):
            cells = list(record.cells)
            cells[self.source.layout.columns[key]] = noted[1]
            record = Record(self.source, record.row, cells)
            rank = ESTIMATE
        energy = self._energy(record, occasion, unit, meter)
        if meter.unit == WATER:
            return OccasionOutcome(meter, (day.isoformat(), rank, record.row, energy, None, None, None))
        volume = _other(record, occasion.keys.get(TitledRegister.VOLUME))
        e8 = _other(record, occasion.keys.get(TitledRegister.E8))
        e9 = _other(record, occasion.keys.get(TitledRegister.E9))
        return OccasionOutcome(meter, (day.isoformat(), rank, record.row, energy, volume, e8, e9))

    def _day(self, record: Record, occasion: Occasion, days: Period, shared: bool) -> date:
        """A reading's day: the row's own, or else the column's, kept within the tenant's days where it follows them."""
        key = occasion.keys.get(TitledRegister.DAY)
        day = record.day(key) if key else None
        if day is None and occasion.day:
            day = occasion.day
            if shared or (occasion.follows_tenant and occasion.title.edge == Edge.START):
                day = max(day, days.first - DAY)
            if shared or (occasion.follows_tenant and occasion.title.edge == Edge.END):
                day = min(day, days.last)
        if day is None:
            raise Refused(f"»{self.source.title(occasion.keys[TitledRegister.ENERGY])}« har ingen dato.")
        if day > self.today:
            raise Refused(f"Datoen {danish.day(day)} ligger efter arbejdsdatoen, {danish.day(self.today)}.")
        return day

    def _energy(self, record: Record, occasion: Occasion, unit: str, meter: Placing) -> int:
        key = occasion.keys[TitledRegister.ENERGY]
        unit = occasion.title.unit or unit or self.unit or meter.unit
        value, own_unit = record.measure(key, USUAL_DECIMALS.get(unit)) or (Decimal(0), "")
        unit = reading_unit(own_unit or unit) or own_unit or unit
        if unit not in READING_UNITS:
            raise record.refusal(key, f"Enheden {unit} er ikke en energienhed.")
        return checked(record, key, in_unit(value, unit, meter.unit))


def _other(record: Record, key: str | None) -> int | None:
    """Volume, E8 or E9."""
    if key is None or (measured := record.measure(key)) is None:
        return None
    value, unit = measured
    unit = unit or reading_title(record.source.title(key)).unit
    if unit in ENERGY_UNITS:
        raise record.refusal(key, f"Enheden {unit} passer ikke her.")
    return checked(record, key, value / 1000 if unit == "l" else value)
