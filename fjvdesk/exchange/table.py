"""A file as numbered rows of text, whatever it was saved as."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

Row = tuple[int, list[str]]
"""The row's number as the user sees it, and its cells."""

HEAD_ROWS = 1000


class Figure(str):
    """A cell that the file itself holds as a number. Its point is a decimal point, whatever other cells use."""

    __slots__ = ()


@dataclass(frozen=True)
class TableFile:
    name: str
    rows: Callable[[], Iterator[Row]]  # from the top each time, without holding the file in memory
    length: int  # the last row's number
    delimiter: str = ""  # none in a workbook
    sheet: str = ""
    ends_whole: bool = True
    shape: str = ""  # the meter system whose layout was recognised and turned into plain columns

    @cached_property
    def head(self) -> list[Row]:
        """The first rows that are not empty."""
        return list(islice((row for row in self.rows() if any(map(str.strip, row[1]))), HEAD_ROWS))
