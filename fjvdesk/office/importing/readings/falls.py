"""Finds the new readings that would make a meter's register fall."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from fjvdesk.billing.metering.meters import REGISTERS
from fjvdesk.core import danish
from fjvdesk.office.importing.readings.rows import DAY_AT, ENERGY_AT, ROW_AT, Entry, Placing, shown_day
from fjvdesk.store.tables.base import Exact
from fjvdesk.store.tables.metering import StoredRollover

ON_FILE = 0
"""The row of an entry that is in the data file already."""

_AHEAD = 100  # readings that have a say in whether one before them is a peak


class _Point(NamedTuple):
    """One register's figure in one entry."""

    total: int  # with rollovers
    shown: int
    entry: Entry

    @property
    def is_on_file(self) -> bool:
        return self.entry[ROW_AT] == ON_FILE


def falls(meter: Placing, series: Sequence[Entry], rollovers: Sequence[StoredRollover]) -> dict[Entry, str]:
    """The new entries that must go so that no register falls, each with the reason.

    `series` is in the order of the days, with what is on file among the new.
    """
    reasons: dict[Entry, str] = {}
    columns = list(zip(*series, strict=True))
    for position, register in enumerate(REGISTERS, ENERGY_AT):
        column = columns[position]
        values = [value for value in column if value is not None] if None in column else list(column)
        if values == sorted(values):
            continue
        rolled = [
            (str(rollover.day), Exact.stored(rollover.size)) for rollover in rollovers if rollover.counter == register
        ]
        points = []
        for entry in series:
            shown = entry[position]
            if isinstance(shown, int) and entry not in reasons:
                rolled_over = sum(size for day, size in rolled if day <= entry[DAY_AT])
                points.append(_Point(shown + rolled_over, shown, entry))
        for point, other in _out_of_line(points):
            reasons[point.entry] = _message(REGISTERS[register], meter, point, other)
    return reasons


def _out_of_line(points: list[_Point]) -> Iterator[tuple[_Point, _Point]]:
    """The new points that break the rise, each with the one that it contradicts.

    What is on file stands. Of 10, 90, 12, 13 the short peak 90 is blamed, and of 10, 20, 15 it is the 15.
    """
    kept: list[_Point] = []
    ceiling: _Point | None = None
    # Backwards: nothing new may be above a later reading on file.
    for point in reversed(points):
        if not point.is_on_file and ceiling and point.total > ceiling.total:
            yield point, ceiling
        else:
            kept.append(point)
            ceiling = point if point.is_on_file else ceiling
    kept.reverse()
    lowest_after = list(accumulate((point.total for point in reversed(kept)), min))[::-1]
    floor: _Point | None = None
    # Forwards: nothing new may be below the last sound reading, or be a peak that the later ones outvote.
    for position, point in enumerate(kept):
        if point.is_on_file:
            floor = point
        elif floor and point.total < floor.total:
            yield point, floor
        elif (
            floor
            and lowest_after[position] < point.total
            and (lower := _outvoting(point, kept[position + 1 : position + _AHEAD], floor))
        ):
            yield point, lower
        else:
            floor = point


def _outvoting(point: _Point, after: list[_Point], floor: _Point) -> _Point | None:
    """The first later reading that continues from `floor`, if there are more of those than of the peak's own."""
    lower = [position for position, later in enumerate(after) if floor.total <= later.total < point.total]
    if not lower:
        return None
    as_high = 1 + sum(later.total >= point.total for later in after[: lower[-1]])
    return after[lower[0]] if len(lower) > as_high else None


def _message(name: str, meter: Placing, point: _Point, other: _Point) -> str:
    value = danish.number(Exact.loaded(point.shown))
    other_value = danish.number(Exact.loaded(other.shown))
    where = shown_day(other.entry[DAY_AT])
    if not other.is_on_file:
        where += f" (række {other.entry[ROW_AT]})"
    start = f"{name} på måler {meter.number}"
    if point.total > other.total:
        return f"{start} er {value}, men falder til {other_value} den {where}. Ret den forkerte aflæsning."
    if not point.shown:
        return f"{start} falder til 0 fra {other_value} den {where}. Det tyder på en fejl i måleren. Slet rækken."
    return (
        f"{start} falder til {value} fra {other_value} den {where}. Ret tallet, "
        "eller registrér først målerskiftet, eller at tælleren er løbet rundt."
    )
