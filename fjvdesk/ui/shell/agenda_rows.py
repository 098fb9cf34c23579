"""How an entry of Huskeliste is drawn: its date on a line of its own, over the whole of its text."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QListWidget, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from fjvdesk.core import danish
from fjvdesk.office.session.todo import Todo
from fjvdesk.ui.theme import Tone, colour
from fjvdesk.ui.widgets.table_model import Index

_PAD = 8
_WRAPPED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignTop


def _heading(todo: Todo) -> str:
    parts = []
    if todo.urgent:
        parts.append("Haster")
    if todo.due:
        parts.append(danish.day(todo.due))
    return " · ".join(parts)


class TodoRows(QStyledItemDelegate):
    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self.view = view
        self.todos: list[Todo] = []

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        todo = self.todos[index.row()]
        metrics = self.view.fontMetrics()
        width = self.view.viewport().width()
        text = metrics.boundingRect(QRect(0, 0, width - 2 * _PAD, 0), _WRAPPED, todo.text)
        heading_height = metrics.lineSpacing() if _heading(todo) else 0
        return QSize(width, heading_height + text.height() + 2 * _PAD)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        todo = self.todos[index.row()]
        whole = option.rect
        selected = bool(option.state & QStyle.StateFlag.State_Selected)
        room = whole.adjusted(_PAD, _PAD, -_PAD, 0)
        painter.save()
        painter.fillRect(whole, colour("accent" if selected else "base"))
        painter.setPen(colour("line"))
        painter.drawLine(whole.bottomLeft(), whole.bottomRight())
        if heading := _heading(todo):
            tone: Tone = "bad" if todo.urgent else "muted"
            painter.setPen(colour("base" if selected else tone))
            painter.drawText(room, _WRAPPED, heading)
            room.setTop(room.top() + self.view.fontMetrics().lineSpacing())
        painter.setPen(colour("base" if selected else "text"))
        painter.drawText(room, _WRAPPED, todo.text)
        painter.restore()
