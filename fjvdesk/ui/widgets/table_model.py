"""Any objects as a table's rows, sorted and filtered the Danish way."""

import html
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont

from fjvdesk.core import danish
from fjvdesk.ui.icons import MARK_OF_TONE, Mark, icon
from fjvdesk.ui.theme import Tone, colour

R = TypeVar("R")
Cell = str | int | Decimal | date | None
Index = QModelIndex | QPersistentModelIndex

_SAMPLED = 30  # rows measured besides the extremes, since letters differ in width
_DISPLAY = Qt.ItemDataRole.DisplayRole
_ALIGN = Qt.ItemDataRole.TextAlignmentRole
_TIP = Qt.ItemDataRole.ToolTipRole
_COLOUR = Qt.ItemDataRole.ForegroundRole
_FONT = Qt.ItemDataRole.FontRole
_MARK = Qt.ItemDataRole.DecorationRole
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


@dataclass(frozen=True)
class Column(Generic[R]):
    title: str
    value: Callable[[R], Cell]  # numbers and dates as themselves, so that they sort and export as such
    decimals: int | None = None  # given, it makes a column of figures
    stretch: bool = False
    keep_end: bool = False  # shortened in the middle, as an address always is: its house number comes last
    summed: bool = False  # on paper, it is added up in a last row
    printed: bool = True  # false for one that only serves the screen, such as a tick
    marked: bool = False  # the rows' marks stand here, rather than under Status or in the first column
    optional: bool = False  # a stretching column that a narrow table does without

    @property
    def is_address(self) -> bool:
        return self.title == "Adresse"

    def text(self, row: R) -> str:
        value = self.value(row)
        if isinstance(value, datetime):
            return f"{danish.day(value)} {value:%H.%M}"
        if isinstance(value, date):
            return danish.day(value)
        if isinstance(value, Decimal) or (isinstance(value, int) and self.decimals is not None):
            return danish.number(value, self.decimals)
        return "" if value is None else str(value)

    def widest(self, rows: Sequence[R]) -> list[R]:
        """The few rows that may need most room: those with the least and the greatest value, and a sample.

        A text counts by its length. The extremes are always among them, as an amount cut short is worse than none.
        """
        values: list[Any] = list(map(self.value, rows))
        extremes = []
        for kind in set(map(type, values)) - {type(None)}:
            positions = [position for position, value in enumerate(values) if type(value) is kind]
            sizes = [values[position] for position in positions]
            if issubclass(kind, str):
                sizes = list(map(len, sizes))
            for extreme in (min(sizes), max(sizes)):
                extremes.append(rows[positions[sizes.index(extreme)]])
        step = len(rows) // _SAMPLED + 1
        return [*extremes, *rows[::step]]

    def sort_key(self, row: R) -> tuple[int, Any]:
        """Puts empty cells first, then figures, then texts and then dates."""
        value = self.value(row)
        if isinstance(value, str):
            return 2, danish.sort_key(value)
        if value is None:
            return 0, 0
        if isinstance(value, date):
            return 3, value
        return 1, value


class RowsModel(QAbstractTableModel, Generic[R]):
    """Holds `all_rows`, and shows as `rows` those that fit the search.

    A screen may set `tone` and `bold` for a row's looks, and `searched` for the text that it is found by.
    A row that is good, doubtful or bad has that state's mark, unless `mark` says otherwise. A muted one is in italics.
    """

    def __init__(self, columns: Sequence[Column[R]]) -> None:
        super().__init__()
        self.columns = columns
        self.all_rows: list[R] = []
        self.rows: list[R] = []
        self.tone: Callable[[R], Tone | None] = lambda row: None
        self.mark: Callable[[R], Mark | None] = lambda row: MARK_OF_TONE.get(self.tone(row) or "")
        self.marked_column: int | None = None  # None while no row has a mark
        self.bold: Callable[[R], bool] = lambda row: False
        self.searched: Callable[[R], str] = lambda row: " ".join(column.text(row) for column in self.columns)
        self._words: list[str] = []
        self._sort_column = -1
        self._descending = False
        self._haystack: list[str] | None = None  # each row's searched text, made at the first search

    def set_rows(self, rows: Sequence[R]) -> None:
        self.all_rows = list(rows)
        has_marks = bool(self.columns) and any(map(self.mark, self.all_rows))
        self.marked_column = self._column_for_marks() if has_marks else None
        self._resort()

    def _column_for_marks(self) -> int:
        for position, column in enumerate(self.columns):
            if column.marked:
                return position
        titles = [column.title for column in self.columns]
        return titles.index("Status") if "Status" in titles else 0

    def search(self, text: str) -> None:
        """Keeps the rows that hold every word."""
        self._words = danish.clean(text).casefold().split()
        self._refilter()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sort_column = column
        self._descending = order == Qt.SortOrder.DescendingOrder
        self._resort()

    def _resort(self) -> None:
        if 0 <= self._sort_column < len(self.columns):
            self.all_rows.sort(key=self.columns[self._sort_column].sort_key, reverse=self._descending)
        self._haystack = None
        self._refilter()

    def _refilter(self) -> None:
        matching = self.all_rows
        if self._words:
            self._haystack = self._haystack or [self.searched(row).casefold() for row in self.all_rows]
            pairs = list(zip(self.all_rows, self._haystack, strict=True))
            for word in self._words:
                pairs = [(row, text) for row, text in pairs if word in text]
            matching = [row for row, _ in pairs]
        self.beginResetModel()
        self.rows = matching
        self.endResetModel()

    def rowCount(self, parent: Index = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = QModelIndex()) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == _DISPLAY:
            return self.columns[section].title
        if role == _ALIGN:
            return _LEFT if self.columns[section].decimals is None else _RIGHT
        return None

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _ALIGN, _TIP, _COLOUR, _FONT, _MARK):
            return None
        row = self.rows[index.row()]
        column = self.columns[index.column()]
        if role == _DISPLAY:
            return column.text(row)
        if role == _ALIGN:
            return _LEFT if column.decimals is None else _RIGHT
        if role == _TIP:
            text = column.text(row)
            return f"<p>{html.escape(text)}</p>" if len(text) > 20 else None  # escaped, since a tip reads markup
        is_marked = index.column() == self.marked_column
        if role == _MARK:
            return icon(self.mark(row) or Mark.NONE) if is_marked else None
        if role == _COLOUR:
            return self._colour(row, is_marked=is_marked)
        return self._font(row)

    def _colour(self, row: R, *, is_marked: bool) -> QColor | None:
        """A state colours only the cell with its mark, so that a list of many stays easy to read."""
        tone = self.tone(row)
        if tone is None or (tone in MARK_OF_TONE and not is_marked):
            return None
        return colour(tone)

    def _font(self, row: R) -> QFont | None:
        is_bold = self.bold(row)
        is_muted = self.tone(row) == "muted"
        if not is_bold and not is_muted:
            return None
        font = QFont()
        font.setItalic(is_muted)
        if is_bold:
            font.setWeight(QFont.Weight.DemiBold)
        return font
