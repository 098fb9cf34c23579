"""A meter's registers at the end of any day: read, interpolated, or as already billed."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from fjvdesk.billing.metering.degree_days import NormalYear, scaled
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Problem
from fjvdesk.core.units import MeterUnit

Register = Literal["energy", "volume", "e8", "e9"]
REGISTERS: dict[Register, str] = {"energy": "Energi", "volume": "Volumen", "e8": "E8", "e9": "E9"}


class ReadingOrigin(StrEnum):
    """How a reading came about."""

    READ = "read"
    ESTIMATED = "estimated"
    INTERPOLATED = "interpolated"
    NEARBY = "nearby"


ORIGINS: dict[ReadingOrigin, str] = {
    ReadingOrigin.READ: "aflæst",
    ReadingOrigin.ESTIMATED: "skønnet",
    ReadingOrigin.INTERPOLATED: "beregnet efter graddage",
    ReadingOrigin.NEARBY: "aflæst få dage fra datoen",
}


class Reading(NamedTuple):
    """The registers at the end of a day."""

    day: date
    energy: Decimal
    volume: Decimal | None = None
    e8: Decimal | None = None  # m³ × supply temperature
    e9: Decimal | None = None  # m³ × return temperature
    origin: ReadingOrigin = ReadingOrigin.READ

    @property
    def is_complete(self) -> bool:
        return self.volume is not None and self.e8 is not None and self.e9 is not None


@dataclass(frozen=True)
class Rollover:
    day: date  # of the first reading after the register began again
    register: Register
    size: Decimal


@dataclass(frozen=True)
class Meter:
    number: str
    unit: MeterUnit
    period: Period  # the days that it measures: from the day after its mounting to the day of its removal
    readings: Sequence[Reading]  # by day
    rollovers: Sequence[Rollover] = ()
    billed: Mapping[date, Reading] = field(default_factory=dict)  # running totals that issued statements rest on
    id: int | None = None  # in the data file

    @cached_property
    def _series(self) -> dict[Register, list[tuple[date, Decimal, ReadingOrigin]]]:
        """Each register's running totals, on the days that have it."""
        return {
            register: [
                (reading.day, value + self._rolled(register, reading.day) if self.rollovers else value, reading.origin)
                for reading in self.readings
                if (value := getattr(reading, register)) is not None
            ]
            for register in REGISTERS
        }

    @cached_property
    def _as_read(self) -> dict[date, Reading]:
        """The readings that need no work: they have every register, and are running totals already."""
        return {} if self.rollovers else {each.day: each for each in self.readings if each.is_complete}

    def _rolled(self, register: Register, day: date) -> Decimal | int:
        return sum(each.size for each in self.rollovers if each.register == register and each.day <= day)

    def face(self, register: Register, running_total: Decimal) -> Decimal:
        """What the display shows at a running total."""
        sizes = [each.size for each in self.rollovers if each.register == register]
        return running_total % sizes[0] if sizes else running_total

    def falls(self) -> Iterator[Problem]:
        for register, series in self._series.items():
            for (earlier, before, _), (day, value, _) in pairwise(series):
                if value < before:
                    shown = [danish.number(self.face(register, each)) for each in (before, value)]
                    yield Problem(
                        f"{REGISTERS[register]} på måler {self.number} falder fra {shown[0]} den {danish.day(earlier)} "
                        f"til {shown[1]} den {danish.day(day)}. Ret aflæsningen, eller registrér et målerskift "
                        "eller at tælleren er løbet rundt.",
                        field=register,
                    )

    def at(self, day: date, normal: NormalYear, tolerance_days: int = 0) -> Reading | None:
        """The running totals at the end of `day`, or None where the readings do not reach it."""
        if known := self.billed.get(day) or self._as_read.get(day):
            return known
        found = [self._register_at(register, day, normal, tolerance_days) for register in REGISTERS]
        if found[0] is None:
            return None
        volume, e8, e9 = (each[0] if each else None for each in found[1:])
        return Reading(day, found[0][0], volume, e8, e9, found[0][1])

    def _register_at(
        self, register: Register, day: date, normal: NormalYear, tolerance_days: int
    ) -> tuple[Decimal, ReadingOrigin] | None:
        series = self._series[register]
        after = bisect_left(series, (day,))
        if after < len(series) and series[after][0] == day:
            return series[after][1:]
        if 0 < after < len(series):
            (first, low, low_origin), (last, high, high_origin) = series[after - 1], series[after]
            value = low + scaled(high - low, normal.share(Period(first + DAY, day), Period(first + DAY, last)))
            if ReadingOrigin.ESTIMATED in (low_origin, high_origin):
                return value, ReadingOrigin.ESTIMATED
            return value, ReadingOrigin.INTERPOLATED
        if series and abs(((nearest := series[-1 if after else 0])[0] - day).days) <= tolerance_days:
            return nearest[1], ReadingOrigin.ESTIMATED if nearest[
                2
            ] == ReadingOrigin.ESTIMATED else ReadingOrigin.NEARBY
        return None
