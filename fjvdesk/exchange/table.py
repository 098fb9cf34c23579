"""A file as numbered rows of text, whatever it was saved as."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

Row = tuple[int, list[str]]
"""The row's number as the user sees it, and its cells."""

HEAD_ROWS = 1000


class Figure(str):
    """A cell that the file itself holds as a number. Its point is a decimal point, whatever other cells use."""

    __slots__ = ()


class Unsaved(str):
    """A formula whose result the workbook does not hold. Its text is the cell's name, as in »#H2«."""

    __slots__ = ()


Corrections = Mapping[tuple[int, int], str]
"""By row number and column, what the user has typed in place of a cell."""

Supplied = Mapping[tuple[int, str], str]
"""By row number and field key, what the user has typed for a field that the file has no column for."""


@dataclass(frozen=True)
class TableFile:
    name: str
    rows: Callable[[], Iterator[Row]]  # from the top each time, without holding the file in memory
    length: int  # the last row's number
    delimiter: str = ""  # none in a workbook
    sheet: str = ""
    ends_whole: bool = True
    shape: str = ""  # the meter system's or bank's format that was recognised and turned into plain columns
    hidden: frozenset[int] = frozenset()  # the rows that a spreadsheet does not show
    calculated: frozenset[int] = frozenset()  # the columns that have formulas
    notes: Sequence[str] = ()  # what of the file is not in its rows

    def corrected(self, corrections: Corrections) -> "TableFile":
        """The same table with some cells replaced. The file itself is left as it is."""
        if not corrections:
            return self
        by_row: dict[int, dict[int, str]] = {}
        for (number, column), text in corrections.items():
            by_row.setdefault(number, {})[column] = text

        def rows() -> Iterator[Row]:
            for number, cells in self.rows():
                for column, text in by_row.get(number, {}).items():
                    cells = cells + [""] * (column + 1 - len(cells))
                    cells[column] = text
                yield number, cells

        return replace(self, rows=rows)

    @cached_property
    def head(self) -> list[Row]:
        """The first rows that are not empty."""
        return list(islice((row for row in self.rows() if any(map(str.strip, row[1]))), HEAD_ROWS))
