"""Reads the tables of a web page or of Excel's XML format, which old systems save under the name .xls."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from html.parser import HTMLParser

from fjvdesk.exchange.table import Figure, Row, TableFile
from fjvdesk.exchange.text_file import TextFile, refused

MAX_BYTES = 100_000_000
_WIDEST = 1000
_MOST_CELLS = 8_000_000
_ROW_TAGS = ("tr", "row")
_CELL_TAGS = ("td", "th", "cell")
_UNSEEN_TAGS = ("script", "style", "comment")
_NUMBER = re.compile(r"-?[0-9]{1,15}(\.[0-9]{1,30})?")


@dataclass
class _Grid:
    """One table while it is read. End tags are optional in HTML, so a cell also ends where the next begins."""

    name: str
    rows: list[Row] = field(default_factory=list)
    hidden: set[int] = field(default_factory=set)
    covered: dict[int, int] = field(default_factory=dict)  # by column, the last row that a tall cell reaches
    text: list[str] | None = None  # of the open cell
    width: int = 1
    value: str = ""  # the number behind what the open cell shows
    is_number: bool = False

    def start_row(self, attributes: dict[str, str]) -> None:
        self.end_cell()
        following = self.rows[-1][0] + 1 if self.rows else 1
        number = max(following, _whole(attributes.get("index", ""), 0))
        self.rows.append((number, []))
        if attributes.get("hidden", "0") != "0" or "display:none" in attributes.get("style", "").replace(" ", ""):
            self.hidden.add(number)

    def start_cell(self, attributes: dict[str, str]) -> None:
        self.end_cell()
        if not self.rows:
            self.start_row({})
        number, cells = self.rows[-1]
        place = min(_whole(attributes.get("index", ""), 0), _WIDEST)
        while self.covered.get(len(cells), 0) >= number or len(cells) < place - 1:
            cells.append("")
        self.width = _whole(attributes.get("colspan", ""), 1) + _whole(attributes.get("mergeacross", ""), 0)
        self.width = max(1, min(self.width, _WIDEST))
        for column in range(len(cells), len(cells) + self.width):
            self.covered[column] = number + _whole(attributes.get("rowspan", ""), 1) - 1
        self.text = []
        self.value = attributes.get("num", "")
        self.is_number = False

    def end_cell(self) -> None:
        if self.text is None:
            return
        text = " ".join("".join(self.text).split())
        value = text if self.is_number else self.value
        # Excel also gives a date its number, and then what the cell shows says more.
        shows_date = len(re.findall(r"[-/]", text[1:])) > 1
        cell = Figure(value) if _NUMBER.fullmatch(value) and not shows_date else text
        self.rows[-1][1].extend([cell, *[""] * (self.width - 1)])
        self.text = None


def _whole(text: str, otherwise: int) -> int:
    return int(text) if text.isdecimal() and len(text) < 7 else otherwise


class _Tables(HTMLParser):
    """Gathers a file's tables. It raises OverflowError where they are too large."""

    def __init__(self) -> None:
        super().__init__()
        self.grids: list[_Grid] = []
        self._open: list[_Grid] = []
        self._sheet = ""
        self._unseen = False
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        attributes = {name.rpartition(":")[2]: value or "" for name, value in attrs}
        if tag == "worksheet":
            self._sheet = attributes.get("name", "")
        elif tag == "table":
            self.grids.append(_Grid(self._sheet or f"Tabel {len(self.grids) + 1}"))
            self._open.append(self.grids[-1])
        elif tag in _UNSEEN_TAGS:
            self._unseen = True
        elif self._open:
            self._start_within(self._open[-1], tag, attributes)

    def _start_within(self, grid: _Grid, tag: str, attributes: dict[str, str]) -> None:
        if tag in _ROW_TAGS:
            grid.start_row(attributes)
            self._cells += len(grid.covered)
            if self._cells > _MOST_CELLS:
                raise OverflowError
        elif tag in _CELL_TAGS:
            grid.start_cell(attributes)
            if len(grid.covered) > 2 * _WIDEST:
                raise OverflowError
        elif tag == "data" and not self._unseen:
            grid.is_number = attributes.get("type") == "Number"
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag in _UNSEEN_TAGS:
            self._unseen = False
        elif self._open and tag in (*_CELL_TAGS, *_ROW_TAGS):
            self._open[-1].end_cell()
        elif self._open and tag == "table":
            self._open.pop().end_cell()

    def handle_data(self, data: str) -> None:
        if self._open and not self._unseen and (text := self._open[-1].text) is not None:
            text.append(data)

    @property
    def is_cut_off(self) -> bool:
        return bool(self._open)


def read_markup(file: TextFile) -> list[TableFile]:
    too_large = refused(file.path, "Filen er for stor. Åbn den i Excel, og gem den som CSV.")
    if file.path.stat().st_size > MAX_BYTES:
        raise too_large
    parser = _Tables()
    try:
        with file.open() as text:
            parser.feed(text.read())
        parser.close()
    except OverflowError:
        raise too_large from None
    except AssertionError:  # the parser's way of saying that a declaration is broken
        raise refused(file.path, "Filen er beskadiget. Åbn den i Excel, og gem den som CSV eller XLSX.") from None
    if parser.is_cut_off:
        raise refused(file.path, "Filen slutter midt i en tabel. Hent den igen.")
    grids = [grid for grid in parser.grids if grid.rows]
    if not grids:
        raise refused(file.path, "Filen er en webside eller XML uden en tabel. Bed om listen som CSV eller XLSX.")
    return [
        TableFile(
            file.path.name,
            partial(_copies, grid.rows),
            grid.rows[-1][0],
            sheet=grid.name,
            hidden=frozenset(grid.hidden),
        )
        for grid in grids
    ]


def _copies(rows: list[Row]) -> Iterator[Row]:
    """The rows, padded to one width. Readers add to a row's cells, so each pass gets its own."""
    width = max(len(cells) for _, cells in rows)
    return ((number, cells + [""] * (width - len(cells))) for number, cells in rows)
