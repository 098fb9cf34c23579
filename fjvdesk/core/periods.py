"""Runs of whole days, and heating years."""

import calendar
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise

from fjvdesk.core import danish

DAY = timedelta(days=1)
# The open ends of a period. They leave room for a day's or a year's arithmetic on either side.
EARLIEST = date(1800, 1, 1)
LATEST = date(9000, 12, 31)


@dataclass(frozen=True, order=True, slots=True)
class Period:
    """A run of days. The first and the last day both count."""

    first: date = EARLIEST
    last: date = LATEST

    @staticmethod
    def of(first: date | None, last: date | None) -> "Period":
        """The period between these days, where None is an open end."""
        return Period(first or EARLIEST, last or LATEST)

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last

    def holds(self, other: "Period") -> bool:
        return self.first <= other.first <= other.last <= self.last

    def overlap(self, other: "Period") -> "Period | None":
        first = max(self.first, other.first)
        last = min(self.last, other.last)
        return Period(first, last) if first <= last else None

    def cut(self, others: Iterable["Period"]) -> list["Period"]:
        """This period in pieces, each wholly inside or wholly outside every one of `others`."""
        edges = set()  # the days on which a new piece begins
        for other in others:
            for day in (other.first, other.last + DAY):
                if self.first < day <= self.last:
                    edges.add(day)
        if not edges:
            return [self]
        starts = [self.first, *sorted(edges), self.last + DAY]
        return [Period(first, next_first - DAY) for first, next_first in pairwise(starts)]

    def without(self, others: Iterable["Period"]) -> list["Period"]:
        """The runs of days that none of `others` holds."""
        holes = list(others)
        remaining = []
        for piece in self.cut(holes):
            if not any(piece.first in hole for hole in holes):
                remaining.append(piece)
        return remaining

    def months(self) -> list["Period"]:
        """This period in pieces, cut at each month's end."""
        return list(_months(self))

    def __str__(self) -> str:
        if self.last == LATEST:
            return "altid" if self.first == EARLIEST else f"fra {danish.day(self.first)}"
        if self.first == EARLIEST:
            return f"til {danish.day(self.last)}"
        if self.first == self.last:
            return danish.day(self.first)
        return f"{danish.day(self.first)}–{danish.day(self.last)}"


@lru_cache(maxsize=256)  # nearly every statement has the same year
def _months(period: Period) -> tuple[Period, ...]:
    pieces = []
    first = period.first
    while first <= period.last:
        pieces.append(Period(first, min(month_end(first), period.last)))
        first = pieces[-1].last + DAY
    return tuple(pieces)


@lru_cache(maxsize=4096)
def month_end(day: date) -> date:
    return day.replace(day=calendar.monthrange(day.year, day.month)[1])


def add_months(day: date, months: int) -> date:
    """The same day of the month, or the last one where that month is shorter."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def heating_year(year: int, start_month: int = 1) -> Period:
    """A heating year is named by the calendar year in which it begins."""
    return Period(date(year, start_month, 1), date(year + 1, start_month, 1) - DAY)


def year_of(day: date, start_month: int = 1) -> int:
    return day.year if day.month >= start_month else day.year - 1


@dataclass(frozen=True)
class HeatingYears:
    """A utility's heating years. One begins in each calendar year, and each ends the day before the next begins.

    So a move to an earlier month makes the year before it short, and a move to a later month makes it long.
    """

    first_month: int = 1
    moves: tuple[date, ...] = ()  # oldest first: the first days of the years that begin in another month

    def period(self, year: int) -> Period:
        return Period(self._first_day(year), self._first_day(year + 1) - DAY)

    def year_of(self, day: date) -> int:
        return year_of(day, self._first_day(day.year).month)

    def _first_day(self, year: int) -> date:
        month = self.first_month
        for move in self.moves:
            if move.year <= year:
                month = move.month
        return date(year, month, 1)


def twelve_months_from(first: date) -> Period:
    return Period(first, add_months(first, 12) - DAY)


def year_name(year: Period) -> str:
    """A heating year's name: 2026, or 2026/27 where it spans New Year."""
    first = year.first.year
    last = year.last.year
    return str(first) if first == last else f"{first}/{last % 100:02}"
