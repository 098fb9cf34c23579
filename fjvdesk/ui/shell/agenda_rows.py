"""How an entry of Huskeliste is drawn: its date on a line of its own, over the whole of its text."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QListWidget, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from fjvdesk.core import danish
from fjvdesk.office.session.todo import Todo
from fjvdesk.ui.theme import colour
from fjvdesk.ui.widgets.table_model import Index

_PAD = 8
_WRAPPED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignTop


def _heading(todo: Todo) -> str:
    return " · ".join(filter(None, ["Haster" if todo.urgent else "", danish.day(todo.due) if todo.due else ""]))


class TodoRows(QStyledItemDelegate):
    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self.view = view
        self.todos: list[Todo] = []

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        todo, metrics = self.todos[index.row()], self.view.fontMetrics()
        width = self.view.viewport().width()
        text = metrics.boundingRect(QRect(0, 0, width - 2 * _PAD, 0), _WRAPPED, todo.text)
        return QSize(width, text.height() + metrics.lineSpacing() * bool(_heading(todo)) + 2 * _PAD)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        todo, whole = self.todos[index.row()], option.rect
        selected = bool(option.state & QStyle.StateFlag.State_Selected)
        room = whole.adjusted(_PAD, _PAD, -_PAD, 0)
        painter.save()
        painter.fillRect(whole, colour("accent" if selected else "base"))
        painter.setPen(colour("line"))
        painter.drawLine(whole.bottomLeft(), whole.bottomRight())
        if heading := _heading(todo):
            painter.setPen(colour("base" if selected else "bad" if todo.urgent else "muted"))
            painter.drawText(room, _WRAPPED, heading)
            room.setTop(room.top() + self.view.fontMetrics().lineSpacing())
        painter.setPen(colour("base" if selected else "text"))
        painter.drawText(room, _WRAPPED, todo.text)
        painter.restore()
