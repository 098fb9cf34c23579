"""A short list of rows to fill in, such as building parts or price bands."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtWidgets import QGridLayout, QToolButton, QWidget

from fjvdesk.core.problems import Missing, Refused
from fjvdesk.ui.widgets.basics import button, column, label, row
from fjvdesk.ui.widgets.editors import Editor


@dataclass(frozen=True)
class Cell:
    """A column of a `RowsEditor`. `make` gives its editor for a new row."""

    key: str
    title: str
    make: Callable[[], Editor]
    required: bool = False
    stretch: int = 0


class RowsEditor(Editor):
    """Rows that can be added and removed. Its value is a dict for each row that is not left as it was made."""

    def __init__(self, cells: Sequence[Cell], add_text: str, *, least: int = 0) -> None:
        super().__init__()
        self.cells = cells
        self.least = least
        self.rows: list[dict[str, Editor]] = []
        self._removers: list[QWidget] = []
        self._made = 0  # rows ever made: the grid's line for a removed row is not used again
        self._blank: dict[str, Any] = {}  # the values of an untouched row
        self._grid = QGridLayout()
        self._grid.setSpacing(4)
        self._titles = [label(cell.title, "muted", wrap=False) for cell in cells]
        for position, cell in enumerate(cells):
            self._titles[position].setMinimumHeight(self._titles[position].sizeHint().height())
            self._grid.addWidget(self._titles[position], 0, position)
            self._grid.setColumnStretch(position, cell.stretch)
        spare_stretch = 0 if any(cell.stretch for cell in cells) else 1  # of an empty last column
        self._grid.setColumnStretch(len(cells) + 1, spare_stretch)
        self.add_button = button(add_text, lambda: self.add_row()[cells[0].key].setFocus())
        self.setLayout(column(self._grid, row(self.add_button, None)))
        self.set_value([])

    def add_row(self, values: Mapping[str, Any] | None = None) -> dict[str, Editor]:
        editors = {cell.key: cell.make() for cell in self.cells}
        self._blank = {key: editor.value() for key, editor in editors.items()}
        self._made += 1
        remover = QToolButton()
        remover.setText("×")
        remover.setToolTip("Fjern rækken")
        remover.setAccessibleName("Fjern rækken")
        remover.clicked.connect(lambda: self._remove(editors))
        for position, cell in enumerate(self.cells):
            editor = editors[cell.key]
            if values and cell.key in values:
                editor.set_value(values[cell.key])
            editor.set_accessible_name(cell.title)
            editor.changed.connect(self.changed)
            self._grid.addWidget(editor, self._made, position)
        self._grid.addWidget(remover, self._made, len(self.cells))
        # New widgets come last in the window's tab order unless they are put in their place.
        previous = self.add_button.previousInFocusChain()
        for widget in (*editors.values(), remover):
            if previous and previous.window() is widget.window():
                QWidget.setTabOrder(previous, widget)
            previous = widget
        QWidget.setTabOrder(remover, self.add_button)
        self.rows.append(editors)
        self._removers.append(remover)
        self._tidy()
        return editors

    def value(self) -> list[dict[str, Any]]:
        filled_rows = []
        for number, editors in enumerate(self.rows, 1):
            try:
                values = {key: editor.value() for key, editor in editors.items()}
            except Refused as refused:
                raise Refused(f"Række {number}: {refused}") from None
            if values != self._blank:
                for cell in self.cells:
                    if cell.required and values[cell.key] in (None, ""):
                        raise Missing(f"Række {number}: Udfyld »{cell.title}«.")
                filled_rows.append(values)
        return filled_rows

    def set_value(self, value: Any) -> None:
        while self.rows:
            self._drop(self.rows[-1])
        for values in value or ():
            self.add_row(values)
        while len(self.rows) < self.least:
            self.add_row()
        self._tidy()
        self.changed.emit()

    def _remove(self, editors: dict[str, Editor]) -> None:
        self.add_button.setFocus()
        self._drop(editors)
        if len(self.rows) < self.least:
            self.add_row()
        self._tidy()
        self.changed.emit()

    def _drop(self, editors: dict[str, Editor]) -> None:
        position = self.rows.index(editors)
        del self.rows[position]
        remover = self._removers.pop(position)
        for widget in (*editors.values(), remover):
            self._grid.removeWidget(widget)
            widget.hide()
            widget.deleteLater()

    def _tidy(self) -> None:
        for title in self._titles:
            title.setVisible(bool(self.rows))
        self.setFocusProxy(self.rows[0][self.cells[0].key] if self.rows else self.add_button)
