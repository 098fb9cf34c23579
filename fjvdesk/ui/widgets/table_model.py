"""Any objects as a table's rows, sorted and filtered the Danish way."""

import html
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from operator import itemgetter
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont

from fjvdesk.core import danish
from fjvdesk.ui.theme import Tone, colour

R = TypeVar("R")
Cell = str | int | Decimal | date | None
Index = QModelIndex | QPersistentModelIndex

_SAMPLED = 30  # rows measured besides the extremes, since letters differ in width
_DISPLAY, _ALIGN = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.TextAlignmentRole
_TIP, _COLOUR, _FONT = Qt.ItemDataRole.ToolTipRole, Qt.ItemDataRole.ForegroundRole, Qt.ItemDataRole.FontRole
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


@dataclass(frozen=True)
class Column(Generic[R]):
    title: str
    value: Callable[[R], Cell]  # numbers and dates as themselves, so that they sort and export as such
    decimals: int | None = None  # given, it makes a column of figures
    stretch: bool = False
    keep_end: bool = False  # shortened in the middle, as an address always is: its house number comes last

    def text(self, row: R) -> str:
        value = self.value(row)
        if isinstance(value, date):
            return danish.day(value) + (f" {value:%H.%M}" if isinstance(value, datetime) else "")
        if isinstance(value, Decimal) or (isinstance(value, int) and self.decimals is not None):
            return danish.number(value, self.decimals)
        return "" if value is None else str(value)

    def widest(self, rows: Sequence[R]) -> list[R]:
        """The few rows that may need most room. An amount that is cut short is worse than none."""
        by_kind: dict[type, list[tuple[Any, R]]] = {}
        for row in rows:
            if (value := self.value(row)) is not None:
                by_kind.setdefault(type(value), []).append((len(value) if isinstance(value, str) else value, row))
        ends = [end(pairs, key=itemgetter(0))[1] for pairs in by_kind.values() for end in (min, max)]
        return [*ends, *rows[:: len(rows) // _SAMPLED + 1]]

    def sort_key(self, row: R) -> tuple[int, Any]:
        value = self.value(row)
        if isinstance(value, str):
            return 2, danish.sort_key(value)
        return (0, 0) if value is None else (3 if isinstance(value, date) else 1, value)


class RowsModel(QAbstractTableModel, Generic[R]):
    def __init__(self, columns: Sequence[Column[R]]) -> None:
        super().__init__()
        self.columns = columns
        self.all_rows: list[R] = []
        self.rows: list[R] = []
        self.tone: Callable[[R], Tone | None] = lambda row: None
        self.bold: Callable[[R], bool] = lambda row: False
        self.searched: Callable[[R], str] = lambda row: " ".join(each.text(row) for each in self.columns)
        self._words: list[str] = []
        self._order: tuple[int, bool] = (-1, False)
        self._haystack: list[str] | None = None

    def set_rows(self, rows: Sequence[R]) -> None:
        self.all_rows = list(rows)
        self._resort()

    def search(self, text: str) -> None:
        """Keeps the rows that hold every word."""
        self._words = danish.clean(text).casefold().split()
        self._refilter()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order == Qt.SortOrder.DescendingOrder
        self._resort()

    def _resort(self) -> None:
        column, descending = self._order
        if 0 <= column < len(self.columns):
            self.all_rows.sort(key=self.columns[column].sort_key, reverse=descending)
        self._haystack = None
        self._refilter()

    def _refilter(self) -> None:
        found = self.all_rows
        if self._words:
            self._haystack = self._haystack or [self.searched(row).casefold() for row in self.all_rows]
            pairs = list(zip(self.all_rows, self._haystack, strict=True))
            for word in self._words:
                pairs = [pair for pair in pairs if word in pair[1]]
            found = [row for row, _ in pairs]
        self.beginResetModel()
        self.rows = found
        self.endResetModel()

    def rowCount(self, parent: Index = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = QModelIndex()) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation == Qt.Orientation.Horizontal and role in (_DISPLAY, _ALIGN):
            column = self.columns[section]
            return column.title if role == _DISPLAY else _LEFT if column.decimals is None else _RIGHT
        return None

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _ALIGN, _TIP, _COLOUR, _FONT):
            return None
        row, column = self.rows[index.row()], self.columns[index.column()]
        if role == _DISPLAY:
            return column.text(row)
        if role == _ALIGN:
            return _LEFT if column.decimals is None else _RIGHT
        if role == _TIP:  # a tip reads markup
            return f"<p>{html.escape(text)}</p>" if len(text := column.text(row)) > 20 else None
        if role == _COLOUR:
            return colour(tone) if (tone := self.tone(row)) else None
        if not self.bold(row):
            return None
        font = QFont()
        font.setWeight(QFont.Weight.DemiBold)
        return font
