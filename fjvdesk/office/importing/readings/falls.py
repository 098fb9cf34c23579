"""Finds the new readings that would make a meter's register fall."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from fjvdesk.billing.metering.meters import REGISTERS
from fjvdesk.core import danish
from fjvdesk.office.importing.readings.rows import Entry, Placing, shown_day
from fjvdesk.store.tables.base import Exact
from fjvdesk.store.tables.metering import StoredRollover

ON_FILE = 0
"""The row of an entry that is in the data file already."""

_AHEAD = 100  # readings that have a say in whether one before them is a peak


class _Point(NamedTuple):
    total: int  # with rollovers
    shown: int
    entry: Entry

    @property
    def held(self) -> bool:
        return self.entry[2] == ON_FILE


def falls(meter: Placing, series: Sequence[Entry], rollovers: Sequence[StoredRollover]) -> dict[Entry, str]:
    """`series` is by day, with what is on file among the new. Without those found, no register falls."""
    found: dict[Entry, str] = {}
    columns = list(zip(*series, strict=True))[3:]
    for at, (register, column) in enumerate(zip(REGISTERS, columns, strict=False), 3):
        values = [each for each in column if each is not None] if None in column else list(column)
        if values == sorted(values):
            continue
        rolled = [(str(each.day), Exact.stored(each.size)) for each in rollovers if each.counter == register]
        points = [
            _Point(value + sum(size for day, size in rolled if day <= entry[0]), value, entry)
            for entry in series
            if isinstance(value := entry[at], int) and entry not in found
        ]
        for point, other in _out_of_line(points):
            found[point.entry] = _message(REGISTERS[register], meter, point, other)
    return found


def _out_of_line(points: list[_Point]) -> Iterator[tuple[_Point, _Point]]:
    """Each with the one that it contradicts. What is on file stands, and a short peak is blamed for itself."""
    kept: list[_Point] = []
    ceiling: _Point | None = None
    for point in reversed(points):
        if not point.held and ceiling and point.total > ceiling.total:
            yield point, ceiling
        else:
            kept.append(point)
            ceiling = point if point.held else ceiling
    kept.reverse()
    lowest_after = list(accumulate((point.total for point in reversed(kept)), min))[::-1]
    floor: _Point | None = None
    for at, point in enumerate(kept):
        if point.held:
            floor = point
        elif floor and point.total < floor.total:
            yield point, floor
        elif (
            floor and lowest_after[at] < point.total and (lower := _outvoting(point, kept[at + 1 : at + _AHEAD], floor))
        ):
            yield point, lower
        else:
            floor = point


def _outvoting(point: _Point, after: list[_Point], floor: _Point) -> _Point | None:
    """The first later reading that continues from `floor`, if there are more of those than of the peak's own."""
    lower = [at for at, later in enumerate(after) if floor.total <= later.total < point.total]
    if not lower:
        return None
    as_high = 1 + sum(later.total >= point.total for later in after[: lower[-1]])
    return after[lower[0]] if len(lower) > as_high else None


def _message(name: str, meter: Placing, point: _Point, other: _Point) -> str:
    value, other_value = (danish.number(Exact.loaded(each.shown)) for each in (point, other))
    where = shown_day(other.entry[0]) + ("" if other.held else f" (række {other.entry[2]})")
    start = f"{name} på måler {meter.number}"
    if point.total > other.total:
        return f"{start} er {value}, men falder til {other_value} den {where}. Ret den forkerte aflæsning."
    if not point.shown:
        return f"{start} falder til 0 fra {other_value} den {where}. Det tyder på en fejl i måleren. Slet rækken."
    return (
        f"{start} falder til {value} fra {other_value} den {where}. Ret tallet, "
        "eller registrér først målerskiftet, eller at tælleren er løbet rundt."
    )
