"""Rows whose order matters, since the first that fits is the one that counts."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton, QWidget

from fjvdesk.core.problems import Refused
from fjvdesk.ui.widgets.basics import holding, row
from fjvdesk.ui.widgets.editors import Editor
from fjvdesk.ui.widgets.rows_editor import Cell, RowsEditor

_ARROWS = ((Qt.ArrowType.UpArrow, "Flyt rækken op", -1), (Qt.ArrowType.DownArrow, "Flyt rækken ned", 1))


class OrderedRows(RowsEditor):
    """Each row can be moved up and down, with all that is typed in it."""

    def __init__(self, cells: Sequence[Cell], add_text: str, *, least: int = 0) -> None:
        self._movers: list[QWidget] = []
        super().__init__(cells, add_text, least=least)
        self._grid.setColumnStretch(len(cells) + 2, self._grid.columnStretch(len(cells) + 1))
        self._grid.setColumnStretch(len(cells) + 1, 0)
        self.add_button.clicked.connect(self._place_new_row)

    def place_of_new_row(self) -> int:
        """Where a new row goes: last, unless the last row takes all the rest. Then it goes just above that."""
        last = len(self.rows) - 1
        if last and self._takes_the_rest(self.rows[last - 1]):
            return last - 1
        return last

    def add_row(self, values: Mapping[str, Any] | None = None) -> dict[str, Editor]:
        editors = super().add_row(values)
        arrows = []
        for arrow, name, step in _ARROWS:
            mover = QToolButton()
            mover.setArrowType(arrow)
            mover.setToolTip(name)
            mover.setAccessibleName(name)
            mover.clicked.connect(partial(self._step, editors, step))
            arrows.append(mover)
        buttons = row(*arrows)
        buttons.setSpacing(0)
        self._movers.append(holding(buttons))
        self._grid.addWidget(self._movers[-1], self._made, len(self.cells) + 1)
        self._tidy()
        return editors

    def _tidy(self) -> None:
        """Disables the arrows that lead nowhere: up in the first row, and down in the last."""
        super()._tidy()
        for index, movers in enumerate(self._movers):
            for mover in movers.findChildren(QToolButton):
                end = 0 if mover.arrowType() == Qt.ArrowType.UpArrow else len(self._movers) - 1
                mover.setEnabled(index != end)

    def _takes_the_rest(self, editors: Mapping[str, Editor]) -> bool:
        """Whether a row is filled in but has no limit or value to choose by, so that it fits everything."""
        choosers = [key for key in ("up_to", "is") if key in editors]
        try:
            values = {key: editor.value() for key, editor in editors.items()}
        except Refused:
            return False
        if not choosers or values == self._blank:
            return False
        return all(values[key] in (None, []) for key in choosers)

    def _place_new_row(self) -> None:
        self._move(len(self.rows) - 1, self.place_of_new_row())

    def _step(self, editors: dict[str, Editor], step: int, _checked: bool = False) -> None:
        index = self.rows.index(editors)
        self._move(index, min(max(index + step, 0), len(self.rows) - 1))

    def _move(self, index: int, to: int) -> None:
        self.rows.insert(to, self.rows.pop(index))
        self._removers.insert(to, self._removers.pop(index))
        self._movers.insert(to, self._movers.pop(index))
        for line, editors in enumerate(self.rows):
            for column, widget in enumerate([*editors.values(), self._removers[line], self._movers[line]]):
                self._grid.removeWidget(widget)
                self._grid.addWidget(widget, line + 1, column)
                widget.raise_()  # a screen reader goes by the order of the children
        self._tidy()
        self.changed.emit()

    def _drop(self, editors: dict[str, Editor]) -> None:
        movers = self._movers.pop(self.rows.index(editors))
        self._grid.removeWidget(movers)
        movers.hide()
        movers.deleteLater()
        super()._drop(editors)
