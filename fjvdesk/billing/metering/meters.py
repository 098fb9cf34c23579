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
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Problem
from fjvdesk.core.units import MeterUnit

Register = Literal["energy", "volume", "e8", "e9"]
REGISTERS: dict[Register, str] = {
    "energy": "Energi",
    "volume": "Volumen",
    "e8": "Fremløbstæller E8",
    "e9": "Returtæller E9",
}


class ReadingOrigin(StrEnum):
    """How a reading came about."""

    READ = "read"
    ESTIMATED = "estimated"
    INTERPOLATED = "interpolated"
    NEARBY = "nearby"


# Looking a member up on its enum is slow, and the year-end tests the origin of every reading.
READ = ReadingOrigin.READ
ESTIMATED = ReadingOrigin.ESTIMATED
_INTERPOLATED = ReadingOrigin.INTERPOLATED
_NEARBY = ReadingOrigin.NEARBY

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
    """A register that ran full and began again from zero."""

    day: date  # of the first reading after the register began again
    register: Register
    size: Decimal


@dataclass(frozen=True)
class MeterError:
    """Days on which a meter has been proved to count wrongly."""

    period: Period
    percent: Decimal  # of the true use; negative where it counted too little
    in_volume: bool = True  # false where the water was counted rightly

    def corrected(self, shown: Decimal, decimals: int) -> Decimal:
        """The true use. A meter that is 8 % fast shows 108 for 100."""
        return rounded(shown * 100 / (100 + self.percent), decimals)

    @property
    def in_words(self) -> str:
        return f"viste {danish.number(abs(self.percent))} % for {'meget' if self.percent > 0 else 'lidt'}"


@dataclass(frozen=True)
class Meter:
    number: str
    unit: MeterUnit
    period: Period  # the days that it measures: from the day after its mounting to the day of its removal
    readings: Sequence[Reading]  # by day
    rollovers: Sequence[Rollover] = ()
    billed: Mapping[date, Reading] = field(default_factory=dict)  # running totals that issued statements rest on
    id: int | None = None  # in the data file
    errors: Sequence[MeterError] = ()

    @cached_property
    def _series(self) -> dict[Register, list[tuple[date, Decimal, ReadingOrigin]]]:
        """Each register's running totals, with their day and origin, on the days that have it."""
        series = {}
        for register in REGISTERS:
            totals = []
            for reading in self.readings:
                value = getattr(reading, register)
                if value is None:
                    continue
                if self.rollovers:
                    value += self._rolled(register, reading.day)
                totals.append((reading.day, value, reading.origin))
            series[register] = totals
        return series

    @cached_property
    def _as_read(self) -> dict[date, Reading]:
        """The readings that need no work: they have every register, and are running totals already."""
        if self.rollovers:
            return {}
        return {reading.day: reading for reading in self.readings if reading.is_complete}

    def _rolled(self, register: Register, day: date) -> Decimal | int:
        """What the register has lost by beginning again, up to and including that day."""
        return sum(
            rollover.size for rollover in self.rollovers if rollover.register == register and rollover.day <= day
        )

    @property
    def error_periods(self) -> list[Period]:
        return [error.period for error in self.errors]

    def error_on(self, day: date) -> MeterError | None:
        return next((error for error in self.errors if day in error.period), None)

    def face(self, register: Register, running_total: Decimal) -> Decimal:
        """What the display shows at a running total."""
        sizes = [rollover.size for rollover in self.rollovers if rollover.register == register]
        return running_total % sizes[0] if sizes else running_total

    def falls(self) -> Iterator[Problem]:
        """A problem for each time that a register stands lower than at the reading before."""
        for register, series in self._series.items():
            for (earlier, before, _), (day, value, _) in pairwise(series):
                if value < before:
                    high = danish.number(self.face(register, before))
                    low = danish.number(self.face(register, value))
                    yield Problem(
                        f"{REGISTERS[register]} på måler {self.number} falder fra {high} den {danish.day(earlier)} "
                        f"til {low} den {danish.day(day)}. Ret aflæsningen, eller registrér et målerskift "
                        "eller at tælleren er løbet rundt.",
                        field=register,
                    )

    def at(self, day: date, normal: NormalYear, tolerance_days: int = 0) -> Reading | None:
        """The running totals at the end of `day`, or None where the readings do not reach it."""
        if billed := self.billed.get(day):
            return billed if billed.is_complete else self._completed(billed, normal, tolerance_days)
        if known := self._as_read.get(day):
            return known
        energy, origin = self._register_at("energy", day, normal, tolerance_days)
        if energy is None:
            return None
        volume, _ = self._register_at("volume", day, normal, tolerance_days)
        e8, _ = self._register_at("e8", day, normal, tolerance_days)
        e9, _ = self._register_at("e9", day, normal, tolerance_days)
        return Reading(day, energy, volume, e8, e9, origin)

    def _completed(self, billed: Reading, normal: NormalYear, tolerance_days: int) -> Reading:
        """The billed totals, with the registers that were unknown then taken from the readings."""

        def total_of(register: Register, billed_total: Decimal | None) -> Decimal | None:
            if billed_total is not None:
                return billed_total
            read_total, _ = self._register_at(register, billed.day, normal, tolerance_days)
            return read_total

        return billed._replace(
            volume=total_of("volume", billed.volume), e8=total_of("e8", billed.e8), e9=total_of("e9", billed.e9)
        )

    def _register_at(
        self, register: Register, day: date, normal: NormalYear, tolerance_days: int
    ) -> tuple[Decimal | None, ReadingOrigin]:
        """One register's running total and its origin. The total is None where the readings do not reach the day.

        Between two readings it is spread by degree days. Beyond them, the nearest stands in if it is near enough.
        """
        series = self._series[register]
        if not series:
            return None, READ
        position = bisect_left(series, (day,))
        if position < len(series) and series[position][0] == day:
            return series[position][1:]
        if 0 < position < len(series):
            first, low, low_origin = series[position - 1]
            last, high, high_origin = series[position]
            share = normal.share(Period(first + DAY, day), Period(first + DAY, last))
            origin = ESTIMATED if ESTIMATED in (low_origin, high_origin) else _INTERPOLATED
            return low + scaled(high - low, share), origin
        nearest_day, value, origin = series[-1] if position else series[0]
        if abs((nearest_day - day).days) > tolerance_days:
            return None, READ
        return value, ESTIMATED if origin == ESTIMATED else _NEARBY
