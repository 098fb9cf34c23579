"""The one table of the window: it sorts, filters, copies, exports and prints, and says how to begin when empty."""

from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from typing import Generic, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QFontMetrics, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from fjvdesk.core.files import safe_name
from fjvdesk.core.money import rounded
from fjvdesk.ui.icons import icon
from fjvdesk.ui.verbs import icon_for
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import column, guarded
from fjvdesk.ui.widgets.column_widths import MARK_ROOM, ColumnWidths
from fjvdesk.ui.widgets.table_model import Cell, Column, Index, RowsModel
from fjvdesk.ui.widgets.table_view import TableView

__all__ = ["Column", "Table"]

R = TypeVar("R")

_PADDING = 20


class _KeepingEnd(QStyledItemDelegate):
    """Shortens a long text in the middle, so that its end can be read."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.textElideMode = Qt.TextElideMode.ElideMiddle


class Table(QWidget, Generic[R]):
    selection_changed = Signal()
    activated = Signal()  # Enter or a double click

    def __init__(
        self,
        name: str,
        columns: Sequence[Column[R]],
        *,
        empty: str = "",
        key: Callable[[R], Hashable] | None = None,
        sort: int = -1,
        several: bool = False,
    ) -> None:
        """`key` keeps the selection across `set_rows`. Without `sort`, rows start in their own order."""
        super().__init__()
        self.name = name
        self.empty = empty
        self.key = key
        self.caption = ""  # on paper, under the name: which rows these are
        self.write_in = ""  # on paper, the title of a last column to fill in by hand
        self.model = RowsModel(columns)
        self.view = TableView()
        self.filter = QLineEdit()
        self._resetting = False
        self._widths = ColumnWidths(self.view, self.model)
        self._keeping_end = _KeepingEnd(self)
        self._set_up_view(several=several)
        self._set_up_sorting(sort)
        self.view.selectionModel().selectionChanged.connect(self._selection_changed)
        self.view.activated.connect(self.activated)
        self.selection_changed.connect(self.view.viewport().update)  # the room after the last column follows
        self.filter.setPlaceholderText("Filtrér listen")
        self.filter.setAccessibleName("Filtrér listen")
        self.filter.setClearButtonEnabled(True)
        self.filter.textChanged.connect(self.search)
        self.filter.hide()
        self._size_columns()
        self.setLayout(column(self.filter, self.view))
        self.setFocusProxy(self.view)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.add_action("Kopiér", self.copy, "Ctrl+C")
        self.add_action("Kopiér hele listen", lambda: self.copy(everything=True), "Ctrl+Shift+C")
        self.add_action("Filtrér", self._start_filter, "Ctrl+F")
        self.add_action("Eksportér til regneark …", self.export, "Ctrl+E")
        self.add_action("Udskriv denne liste …", self.print_out, "Ctrl+P")

    def _set_up_view(self, *, several: bool) -> None:
        view = self.view
        view.empty = self.empty
        view.setModel(self.model)
        view.setAccessibleName(self.name)
        view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        modes = QAbstractItemView.SelectionMode
        view.setSelectionMode(modes.ExtendedSelection if several else modes.SingleSelection)
        view.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        view.setAlternatingRowColors(True)
        view.setShowGrid(False)
        view.setWordWrap(False)
        view.setTabKeyNavigation(False)
        view.verticalHeader().hide()
        view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)

    def _set_up_sorting(self, position: int) -> None:
        header = self.view.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicator(position, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self._sort)
        header.setSortIndicatorShown(True)
        self.model.sort(position)

    def _sort(self, position: int, order: Qt.SortOrder) -> None:
        self._keeping_selection(lambda: self.model.sort(position, order))

    def add_action(self, text: str, run: Callable[[], object], shortcut: str = "") -> None:
        """Adds an item to the right-click menu."""
        action = QAction(text, self.view)
        if shape := icon_for(text):
            action.setIcon(icon(shape))
        action.setShortcut(QKeySequence(shortcut))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(guarded(self, run))
        self.view.addAction(action)

    def on_activate(self, run: Callable[[R], object]) -> None:
        """Has Enter and a double click call `run` with the selected row."""

        def run_on_current() -> None:
            row = self.current
            if row is not None:
                run(row)

        self.activated.connect(guarded(self, run_on_current))

    @property
    def rows(self) -> list[R]:
        """The rows as they are shown: filtered and sorted."""
        return self.model.rows

    @property
    def selected(self) -> list[R]:
        selection = self.view.selectionModel().selection()
        positions: set[int] = set()
        for number in range(selection.count()):
            span = selection.at(number)
            positions.update(range(span.top(), span.bottom() + 1))
        return [self.rows[position] for position in sorted(positions)]

    @property
    def current(self) -> R | None:
        """The first selected row, if there is one."""
        return next(iter(self.selected), None)

    def set_rows(self, rows: Sequence[R]) -> None:
        self._keeping_selection(lambda: self.model.set_rows(rows))
        self._size_columns()

    def set_columns(self, columns: Sequence[Column[R]]) -> None:
        """Replaces the columns, and empties the table."""
        self.model.beginResetModel()
        self.model.columns = columns
        self.model.rows = []
        self.model.all_rows = []
        self.model.marked_column = None
        self.model.endResetModel()
        self._widths.measure()

    def search(self, text: str) -> None:
        self.view.empty = "Intet passer til søgningen." if text.strip() and self.model.all_rows else self.empty
        self._keeping_selection(lambda: self.model.search(text))

    def select(self, key: Hashable) -> bool:
        """Selects the row with that key, and tells whether it is among those shown."""
        if self.key is None:
            return False
        for position, row in enumerate(self.rows):
            if self.key(row) == key:
                self.view.selectRow(position)
                return True
        return False

    def copy(self, *, everything: bool = False) -> None:
        """Copies the selected rows. With none selected, it is the whole list rather than an emptied clipboard."""
        everything = everything or not self.selected
        columns = self.model.columns
        lines = []
        if everything:
            lines.append("\t".join(_pasteable(column.title) for column in columns))
        rows = self.rows if everything else self.selected
        for row in rows:
            lines.append("\t".join(_pasteable(column.text(row)) for column in columns))
        QApplication.clipboard().setText("\n".join(lines))

    def export(self) -> None:
        from fjvdesk.exchange.write_table import write_table  # late, to keep the start quick

        columns = self.model.columns
        path = files.ask_save(self, f"Eksportér {self.name.lower()}", f"{safe_name(self.name)}.xlsx", files.TABLES)
        if path:
            titles = [column.title for column in columns]
            write_table(path, titles, (_exported_cells(columns, row) for row in self.rows))

    def print_out(self) -> None:
        """Shows the rows as they will print: filtered and sorted as they are here."""
        from fjvdesk.ui.widgets.list_preview import preview_listing  # late, to keep the start quick
        from fjvdesk.ui.widgets.table_paper import listing_of

        preview_listing(self, listing_of(self.model, self.name, self.caption, self.write_in))

    def _start_filter(self) -> None:
        self.filter.show()
        self.filter.setFocus()

    def _selection_changed(self) -> None:
        if not self._resetting:
            self.selection_changed.emit()

    def _keeping_selection(self, change: Callable[[], None]) -> None:
        """Makes a change to the model, and puts the selection and the scrolling back afterwards."""
        before = self.current
        scrolled = self.view.verticalScrollBar().value()
        self._resetting = True
        change()
        self.view.verticalScrollBar().setValue(scrolled)
        if before is not None and self.key:
            self.select(self.key(before))
        self._resetting = False
        if before is not None:
            self.selection_changed.emit()

    def wrap_rows(self) -> None:
        """Lets the stretching columns wrap. It is for a short table whose texts must be read whole."""
        self.view.setWordWrap(True)
        self.view.horizontalHeader().sectionResized.connect(self._fit_rows, Qt.ConnectionType.QueuedConnection)
        self.model.modelReset.connect(self._fit_rows, Qt.ConnectionType.QueuedConnection)

    def _fit_rows(self) -> None:
        """Makes each row as tall as its tallest wrapped text."""
        font = self.view.font()
        for line, row in enumerate(self.rows):
            font.setBold(self.model.bold(row))
            metrics = QFontMetrics(font)
            height = self.view.verticalHeader().defaultSectionSize()
            for position, table_column in enumerate(self.model.columns):
                if table_column.stretch and self.view.columnWidth(position):
                    room = self._cell_width(line, position) - _PADDING
                    if position == self.model.marked_column:
                        room -= MARK_ROOM
                    text = metrics.boundingRect(0, 0, room, 0, Qt.TextFlag.TextWordWrap, table_column.text(row))
                    height = max(height, text.height() + 6)
            self.view.setRowHeight(line, height)

    def _cell_width(self, line: int, position: int) -> int:
        """The width of all the columns that the cell spans."""
        spanned = range(position, position + self.view.columnSpan(line, position))
        return sum(self.view.columnWidth(part) for part in spanned)

    def _size_columns(self) -> None:
        for position, table_column in enumerate(self.model.columns):
            shortening = self._keeping_end if table_column.keep_end or table_column.is_address else None
            self.view.setItemDelegateForColumn(position, shortening)  # type: ignore[arg-type]
        self._widths.measure()


def _exported_cells(columns: Sequence[Column[R]], row: R) -> list[Cell]:
    """The row's values, with figures rounded as they are shown."""
    cells = []
    for table_column in columns:
        value = table_column.value(row)
        if isinstance(value, Decimal) and table_column.decimals is not None:
            value = rounded(value, table_column.decimals)
        cells.append(value)
    return cells


def _pasteable(text: str) -> str:
    """The text on one line, with ' before what Excel would run as a formula. A negative figure is no formula."""
    begins_like_formula = text.startswith(("=", "+", "-", "@"))
    rest_is_figure = not text[1:].strip("0123456789.,")
    if begins_like_formula and not rest_is_figure:
        text = f"'{text}"
    return " ".join(text.split())
