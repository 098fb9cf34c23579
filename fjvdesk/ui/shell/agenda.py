"""Huskeliste, gathered on another thread so that it never holds the window up."""

from concurrent.futures import Future, ThreadPoolExecutor

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QPushButton, QWidget

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.office import Damaged, Office
from fjvdesk.office.todo import Place, Todo
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.theme import colour
from fjvdesk.ui.widgets.basics import column, guarded, label

_CALM_MS = 700  # after the start or a change, so that it does not compete with what the user is waiting for


def _gather(office: Office) -> list[Todo]:
    from fjvdesk.office.agenda import agenda

    try:
        return office.read(agenda)
    except Refused as refused:
        return [Todo(str(refused), Place(""), urgent=True)]


class Agenda(QWidget):
    damaged = Signal(Refused)
    _gathered = Signal(Future)

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.todos: list[Todo] = []
        self._checked = False
        self.list, self.note = QListWidget(), label(role="muted")
        self.list.setWordWrap(True)
        self.list.setSpacing(3)
        self.list.setAccessibleName("Huskeliste")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.itemActivated.connect(guarded(self, lambda: desk.go(self.todos[self.list.currentRow()].place)))
        self.toggle = QPushButton("Huskeliste")
        self.toggle.setCheckable(True)
        self.toggle.setToolTip("Ctrl+H")
        self.toggle.toggled.connect(self._toggled)
        self.setLayout(column(label("Huskeliste", "heading"), self.list, self.note))
        self._thread, self._timer = ThreadPoolExecutor(1), QTimer(self, singleShot=True, interval=_CALM_MS)
        self._timer.timeout.connect(self.gather)
        self._gathered.connect(self._show, Qt.ConnectionType.QueuedConnection)
        desk.changed.connect(self._timer.start)
        self._timer.start()
        self._name()

    def gather(self) -> None:
        self._timer.stop()
        if not self._checked:
            self._checked = True
            self._thread.submit(self._check)
        self._thread.submit(_gather, self.desk.office).add_done_callback(self._gathered.emit)

    def stop(self) -> None:
        self._timer.stop()
        self._thread.shutdown(cancel_futures=True)

    def _check(self) -> None:
        try:
            self.desk.office.check()
        except Damaged as damaged:
            self.damaged.emit(damaged)

    def _toggled(self, shown: bool) -> None:
        self.setVisible(shown)
        if shown:
            self.list.setFocus()
            if self._timer.isActive():
                self.gather()

    def _show(self, future: "Future[list[Todo]]") -> None:
        if future.cancelled():
            return
        self.todos, selected = future.result(), self.list.currentRow()
        self.list.clear()
        for todo in self.todos:
            item = QListWidgetItem(f"{danish.day(todo.due)}: {todo.text}" if todo.due else todo.text, self.list)
            if todo.urgent:
                item.setForeground(colour("bad"))
        self.list.setCurrentRow(min(selected, len(self.todos) - 1))
        self.note.setText(
            "Dobbeltklik eller tryk Enter for at gå til sagen." if self.todos else "Der er intet at huske."
        )
        self._name()

    def _name(self) -> None:
        self.toggle.setText(f"Huskeliste ({len(self.todos)})" if self.todos else "Huskeliste")
        self.toggle.setShortcut(QKeySequence("Ctrl+H"))  # a new text drops the shortcut
