"""How a table's width is shared among its columns."""

from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QHeaderView

from fjvdesk.ui.widgets.table_model import Column, RowsModel
from fjvdesk.ui.widgets.table_view import TableView

MARK_ROOM = 22
_WIDEST_FIXED = 320
_COMFORTABLE = 200  # for a stretching column
_TOLERABLE = 120
_LEAST = 80
_AIR = 30  # after the longest text of a stretching column that does not stretch
_MOST_SPARE = 200


class ColumnWidths(QObject):
    """Each column is as wide as its texts, and the stretching ones share the rest.

    In a wide table they stop stretching, so that a name stays near its amount. In a narrow one the optional columns
    go, and an address gets its room before the other texts.
    """

    def __init__(self, view: TableView, model: RowsModel[Any]) -> None:
        super().__init__(view)
        self._view = view
        self._model = model
        self._needs: dict[int, int] = {}  # of each stretching column, by position
        view.resized.connect(self._share)

    def measure(self) -> None:
        """Sizes the columns to the rows that the table has now."""
        self._needs = {}
        header = self._view.horizontalHeader()
        for position, column in enumerate(self._model.columns):
            mark_room = MARK_ROOM if position == self._model.marked_column else 0
            needed = self._width_for(column)
            if column.stretch:
                self._needs[position] = needed + mark_room
            else:
                self._fix(position, min(needed, _WIDEST_FIXED) + mark_room)
        ends_in_text = bool(self._model.columns) and self._model.columns[-1].decimals is None
        header.setStretchLastSection(ends_in_text and not self._needs)
        self._share()

    def _share(self) -> None:
        header = self._view.horizontalHeader()
        columns = self._model.columns
        fixed = [position for position in range(len(columns)) if position not in self._needs]
        room = self._view.width() - sum(map(header.sectionSize, fixed))
        for position in self._needs:
            if columns[position].optional:
                header.setSectionHidden(position, room < _TOLERABLE * len(self._needs))
        shown = [position for position in self._needs if not header.isSectionHidden(position)]
        widths = {} if self._view.wordWrap() else self._set_widths(shown, room)
        for position in shown:
            if position in widths:
                self._fix(position, widths[position])
            else:
                header.setSectionResizeMode(position, QHeaderView.ResizeMode.Stretch)

    def _set_widths(self, shown: list[int], room: int) -> dict[int, int]:
        """The widths of those stretching columns that are not to take an equal share of the room."""
        columns = self._model.columns
        roomy = {position: max(self._needs[position] + _AIR, _COMFORTABLE) for position in shown}
        if room - sum(roomy.values()) > _MOST_SPARE:
            roomy.pop(len(columns) - 1, None)  # nothing stands after the last
            return roomy
        for position in shown:
            share = room // len(shown)
            wanted = min(self._needs[position], _COMFORTABLE, room - _LEAST * (len(shown) - 1))
            if columns[position].is_address and wanted > share:
                return {position: wanted}
        return {}

    def _fix(self, position: int, width: int) -> None:
        header = self._view.horizontalHeader()
        header.setSectionResizeMode(position, QHeaderView.ResizeMode.Interactive)
        header.resizeSection(position, width)

    def _width_for(self, column: Column[Any]) -> int:
        """Room for the column's title and its widest text."""
        measure = self._view.fontMetrics().horizontalAdvance
        widest = max((measure(column.text(row)) for row in column.widest(self._model.all_rows)), default=0)
        for_text = widest + widest // 12 + 22
        for_title = measure(column.title) + 34
        return max(for_text, for_title)
