"""How an entry of Huskeliste is drawn: its mark, and its date on a line of its own over the whole of its text."""

from datetime import date

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QListWidget, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from fjvdesk.core import danish
from fjvdesk.office.session.todo import Todo
from fjvdesk.ui import icons
from fjvdesk.ui.icons import Mark
from fjvdesk.ui.theme import Tone, colour
from fjvdesk.ui.widgets.table_model import Index

_PAD = 8
_MARK = 16
_INDENT = _MARK + 2 * _PAD
_WRAPPED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignTop


def _heading(todo: Todo) -> str:
    parts = []
    if todo.urgent:
        parts.append("Haster")
    if todo.due:
        parts.append(danish.day(todo.due))
    return " · ".join(parts)


def mark_of(todo: Todo, today: date) -> Mark:
    """A warning when it is urgent or its day has passed, and a clock while its day is to come."""
    if todo.urgent or (todo.due and todo.due < today):
        return Mark.WARNING
    return Mark.WAITING if todo.due else Mark.OPEN


class TodoRows(QStyledItemDelegate):
    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self.view = view
        self.todos: list[Todo] = []
        self.today = date.min

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        todo = self.todos[index.row()]
        metrics = self.view.fontMetrics()
        width = self.view.viewport().width()
        text = metrics.boundingRect(QRect(0, 0, width - _INDENT - _PAD, 0), _WRAPPED, todo.text)
        heading_height = metrics.lineSpacing() if _heading(todo) else 0
        return QSize(width, heading_height + text.height() + 2 * _PAD)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        todo = self.todos[index.row()]
        whole = option.rect
        selected = bool(option.state & QStyle.StateFlag.State_Selected)
        room = whole.adjusted(_INDENT, _PAD, -_PAD, 0)
        painter.save()
        painter.fillRect(whole, colour("selection" if selected else "base"))
        icons.draw(painter, QRect(whole.left() + _PAD, room.top(), _MARK, _MARK), mark_of(todo, self.today))
        painter.setPen(colour("line"))
        painter.drawLine(whole.bottomLeft(), whole.bottomRight())
        if heading := _heading(todo):
            tone: Tone = "warning" if todo.urgent else "muted"
            painter.setPen(colour(tone))
            painter.drawText(room, _WRAPPED, heading)
            room.setTop(room.top() + self.view.fontMetrics().lineSpacing())
        painter.setPen(colour("text"))
        painter.drawText(room, _WRAPPED, todo.text)
        painter.restore()
