"""The one table of the window: it sorts, filters, copies and exports, and says how to begin when it is empty."""

from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from typing import Generic, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QFocusEvent, QFontMetrics, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from fjvdesk.core.files import safe_name
from fjvdesk.core.money import rounded
from fjvdesk.ui.theme import colour
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import column, guarded
from fjvdesk.ui.widgets.table_model import Cell, Column, Index, RowsModel

__all__ = ["Column", "Table"]

R = TypeVar("R")

_PADDING = 20


class _KeepingEnd(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.textElideMode = Qt.TextElideMode.ElideMiddle


class _View(QTableView):
    empty = ""

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Tab selects the row that it lands on, which the arrows would only leave."""
        super().focusInEvent(event)
        tabbed = event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
        if tabbed and not self.selectionModel().hasSelection():
            self.selectRow(self.currentIndex().row())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.model().rowCount():
            painter = QPainter(self.viewport())
            painter.setPen(colour("muted"))
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(self.viewport().rect().adjusted(20, 0, -20, 0), flags, self.empty)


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
        self.name, self.empty, self.key = name, empty, key
        self.model, self.view, self.filter = RowsModel(columns), _View(), QLineEdit()
        self._resetting, self._keeping_end = False, _KeepingEnd(self)
        view, header = self.view, self.view.horizontalHeader()
        view.empty = empty
        view.setModel(self.model)
        view.setAccessibleName(name)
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
        header.setHighlightSections(False)
        header.setSortIndicator(sort, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(lambda at, order: self._keeping(lambda: self.model.sort(at, order)))
        header.setSortIndicatorShown(True)
        self.model.sort(sort)
        view.selectionModel().selectionChanged.connect(self._selection_changed)
        view.activated.connect(self.activated)
        self.filter.setPlaceholderText("Filtrér listen")
        self.filter.setClearButtonEnabled(True)
        self.filter.textChanged.connect(self.search)
        self.filter.hide()
        self.setLayout(column(self.filter, view))
        self.setFocusProxy(view)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.add_action("Kopiér", self.copy, "Ctrl+C")
        self.add_action("Kopiér hele listen", lambda: self.copy(everything=True), "Ctrl+Shift+C")
        self.add_action("Filtrér", self._start_filter, "Ctrl+F")
        self.add_action("Eksportér til regneark …", self.export, "Ctrl+E")

    def add_action(self, text: str, run: Callable[[], object], shortcut: str = "") -> None:
        """To the right-click menu."""
        action = QAction(text, self.view)
        action.setShortcut(QKeySequence(shortcut))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(guarded(self, run))
        self.view.addAction(action)

    def on_activate(self, run: Callable[[R], object]) -> None:
        self.activated.connect(guarded(self, lambda: None if (row := self.current) is None else run(row)))

    @property
    def rows(self) -> list[R]:
        """As shown."""
        return self.model.rows

    @property
    def selected(self) -> list[R]:
        selection = self.view.selectionModel().selection()
        spans = [selection.at(at) for at in range(selection.count())]
        return [self.rows[at] for at in sorted({at for span in spans for at in range(span.top(), span.bottom() + 1)})]

    @property
    def current(self) -> R | None:
        return next(iter(self.selected), None)

    def set_rows(self, rows: Sequence[R]) -> None:
        self._keeping(lambda: self.model.set_rows(rows))
        self._size_columns()

    def set_columns(self, columns: Sequence[Column[R]]) -> None:
        self.model.beginResetModel()
        self.model.columns, self.model.rows, self.model.all_rows = columns, [], []
        self.model.endResetModel()

    def search(self, text: str) -> None:
        self.view.empty = "Intet passer til søgningen." if text.strip() and self.model.all_rows else self.empty
        self._keeping(lambda: self.model.search(text))

    def select(self, key: Hashable) -> bool:
        found = next((at for at, row in enumerate(self.rows) if self.key and self.key(row) == key), None)
        if found is not None:
            self.view.selectRow(found)
        return found is not None

    def copy(self, *, everything: bool = False) -> None:
        """The selected rows. With none selected, it is the whole list rather than an emptied clipboard."""
        everything = everything or not self.selected
        columns = self.model.columns
        lines = [[each.text(row) for each in columns] for row in (self.rows if everything else self.selected)]
        lines = [[each.title for each in columns], *lines] if everything else lines
        QApplication.clipboard().setText("\n".join("\t".join(map(_pasteable, line)) for line in lines))

    def export(self) -> None:
        from fjvdesk.exchange.write_table import write_table

        columns = self.model.columns
        if path := files.ask_save(self, f"Eksportér {self.name.lower()}", f"{safe_name(self.name)}.xlsx", files.TABLES):
            write_table(
                path, [each.title for each in columns], ([_cell(each, row) for each in columns] for row in self.rows)
            )

    def _start_filter(self) -> None:
        self.filter.show()
        self.filter.setFocus()

    def _selection_changed(self) -> None:
        if not self._resetting:
            self.selection_changed.emit()

    def _keeping(self, change: Callable[[], None]) -> None:
        before, scrolled = self.current, self.view.verticalScrollBar().value()
        self._resetting = True
        change()
        self.view.verticalScrollBar().setValue(scrolled)
        if before is not None and self.key:
            self.select(self.key(before))
        self._resetting = False
        if before is not None:
            self.selection_changed.emit()

    def wrap_rows(self) -> None:
        """For a short table whose stretching columns must be read whole."""
        self.view.setWordWrap(True)
        self.view.horizontalHeader().sectionResized.connect(self._fit_rows, Qt.ConnectionType.QueuedConnection)
        self.model.modelReset.connect(self._fit_rows, Qt.ConnectionType.QueuedConnection)

    def _fit_rows(self) -> None:
        view, font = self.view, self.view.font()
        wrapped = [(at, each) for at, each in enumerate(self.model.columns) if each.stretch and view.columnWidth(at)]
        for line, row in enumerate(self.rows):
            font.setBold(self.model.bold(row))
            height = view.verticalHeader().defaultSectionSize()
            for at, each in wrapped:
                room = sum(map(view.columnWidth, range(at, at + view.columnSpan(line, at)))) - _PADDING
                text = QFontMetrics(font).boundingRect(0, 0, room, 0, Qt.TextFlag.TextWordWrap, each.text(row))
                height = max(height, text.height() + 6)
            view.setRowHeight(line, height)

    def _size_columns(self) -> None:
        header, measure = self.view.horizontalHeader(), self.fontMetrics().horizontalAdvance
        for at, each in enumerate(self.model.columns):
            shortening = self._keeping_end if each.keep_end or each.title == "Adresse" else None
            self.view.setItemDelegateForColumn(at, shortening)  # type: ignore[arg-type]
            if each.stretch:
                header.setSectionResizeMode(at, QHeaderView.ResizeMode.Stretch)
            else:
                widest = max((measure(each.text(row)) for row in each.widest(self.model.all_rows)), default=0)
                header.resizeSection(at, min(max(widest + widest // 12 + 22, measure(each.title) + 34), 320))
        header.setStretchLastSection(not any(each.stretch for each in self.model.columns))


def _cell(column: Column[R], row: R) -> Cell:
    value = column.value(row)
    return rounded(value, column.decimals) if isinstance(value, Decimal) and column.decimals is not None else value


def _pasteable(text: str) -> str:
    """Excel would run pasted text that begins like a formula. A negative figure is no formula."""
    formula = text.startswith(("=", "+", "-", "@")) and text[1:].strip("0123456789.,")
    return " ".join((f"'{text}" if formula else text).split())
