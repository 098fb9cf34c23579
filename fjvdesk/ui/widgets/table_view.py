"""How a table is drawn: what it says when empty, and rows that reach the edge though the columns do not."""

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QFocusEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QTableView

from fjvdesk.ui import icons
from fjvdesk.ui.icons import Icon, Mark
from fjvdesk.ui.theme import colour

_SIGN = 32
_GAP = 10
_WIDEST_TEXT = 460


class TableView(QTableView):
    resized = Signal()  # the columns have more or less room
    empty = ""
    empty_sign: Icon | Mark = Icon.LIST

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Tab selects the row that it lands on, which the arrows would only leave."""
        super().focusInEvent(event)
        tabbed = event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
        if tabbed and not self.selectionModel().hasSelection():
            self.selectRow(self.currentIndex().row())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.resized.emit()

    def setColumnHidden(self, column: int, hide: bool) -> None:
        super().setColumnHidden(column, hide)
        self.resized.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            if self.model().rowCount():
                self._continue_rows(painter)
            elif self.empty:
                self._say_how_to_begin(painter)

    def _continue_rows(self, painter: QPainter) -> None:
        """Carries the stripes and the selection on through the room after the last column."""
        room = self.viewport().rect()
        end = self.horizontalHeader().length()
        if end >= room.width():
            return
        last = self.rowAt(room.bottom())
        if last < 0:
            last = self.model().rowCount() - 1
        for line in range(max(self.rowAt(0), 0), last + 1):
            rest = QRect(end, self.rowViewportPosition(line), room.width() - end, self.rowHeight(line))
            if self.selectionModel().isRowSelected(line):
                painter.fillRect(rest, colour("selection"))
            elif line % 2:
                painter.fillRect(rest, colour("stripe"))

    def _say_how_to_begin(self, painter: QPainter) -> None:
        """The text, under a sign where there is room for one."""
        whole = self.viewport().rect()
        margin = max((whole.width() - _WIDEST_TEXT) // 2, 20)
        room = whole.adjusted(margin, 0, -margin, 0)
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        text = painter.boundingRect(room, flags, self.empty)
        if text.top() > _SIGN + 2 * _GAP:
            sign = QRect(whole.center().x() - _SIGN // 2, text.top() - _SIGN - _GAP, _SIGN, _SIGN)
            icons.draw(painter, sign, self.empty_sign, "edge" if isinstance(self.empty_sign, Icon) else None)
        painter.setPen(colour("muted"))
        painter.drawText(room, flags, self.empty)
