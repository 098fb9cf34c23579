"""Huskeliste, gathered on another thread so that it never holds the window up."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFrame, QListWidget, QPushButton

from fjvdesk.core.problems import Refused
from fjvdesk.office.office import Damaged
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.icons import Icon, Mark, icon
from fjvdesk.ui.widgets.basics import column, guarded, label
from fjvdesk.ui.widgets.marked import ICON_WITH_AIR

if TYPE_CHECKING:
    from fjvdesk.office.agenda.gatherer import Gatherer
    from fjvdesk.ui.shell.agenda_rows import TodoRows

_CALM_MS = 700  # after the start or a change, so that it does not compete with what the user is waiting for


class Agenda(QFrame):
    """The list, and `toggle`, the button that opens it. It closes on Esc, and when an entry leads to a page."""

    damaged = Signal(Refused)
    _gathered = Signal(Future)

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.todos: list[Todo] = []
        self._checked = False
        self._gatherer: Gatherer | None = None
        self._gathering: Future[list[Todo]] | None = None
        self.list = QListWidget()
        self.note = label(role="muted")
        self._rows: TodoRows | None = None
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setAccessibleName("Huskeliste")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemActivated.connect(guarded(self, self._go_to_selected))
        self.toggle = QPushButton("Huskeliste")
        widest_text = self.fontMetrics().horizontalAdvance("Huskeliste (999)")
        self.toggle.setFixedWidth(widest_text + 42)  # so that the count moves nothing
        self.toggle.setIconSize(ICON_WITH_AIR)
        self.toggle.setCheckable(True)
        self.toggle.setToolTip("Ctrl+H")
        self.toggle.toggled.connect(self._toggled)
        layout = column(label("Huskeliste", "heading"), self.list, self.note)
        layout.setContentsMargins(10, 10, 10, 8)
        self.setLayout(layout)
        self.setObjectName("drawer")
        self._thread = ThreadPoolExecutor(1)
        self._timer = QTimer(self, singleShot=True, interval=_CALM_MS)
        self._timer.timeout.connect(self.gather)
        self._gathered.connect(self._show, Qt.ConnectionType.QueuedConnection)
        desk.changed.connect(self._outdate)
        desk.mailed.connect(self._timer.start)
        self._timer.start()
        self._show_count()

    def gather(self) -> None:
        """Gathers the list anew. The first time, the data file is also checked for damage."""
        self._timer.stop()
        if not self._checked:
            self._checked = True
            self._thread.submit(self._check)
        self._gathering = self._thread.submit(self._gather)
        self._gathering.add_done_callback(self._gathered.emit)

    def stop(self) -> None:
        self._timer.stop()
        self._gathering = None
        self._thread.shutdown(cancel_futures=True)

    def put_away(self) -> None:
        self.toggle.setChecked(False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Cancel):
            self.put_away()
        else:
            super().keyPressEvent(event)

    def _outdate(self) -> None:
        self.desk.todos = None
        self._timer.start()

    def _go_to_selected(self) -> None:
        todo = self.todos[self.list.currentRow()]
        if todo.place.tab:
            self.put_away()
        self.desk.go(todo.place)

    def _gather(self) -> list[Todo]:
        from fjvdesk.office.agenda.gatherer import Gatherer  # late, to keep the start quick

        self._gatherer = self._gatherer or Gatherer(self.desk.office)
        try:
            return self._gatherer.agenda()
        except Refused as refused:
            return [Todo(str(refused), Place(""), urgent=True)]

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
        from fjvdesk.ui.shell.agenda_rows import TodoRows  # late, to keep the start quick

        if future.cancelled():
            return
        self._rows = self._rows or TodoRows(self.list)
        self.list.setItemDelegate(self._rows)
        self.todos = future.result()
        selected = self.list.currentRow()
        self.list.clear()
        self._rows.todos = self.todos
        self._rows.today = self.desk.today
        self.list.addItems([todo.text for todo in self.todos])
        self.list.setCurrentRow(min(max(selected, 0), len(self.todos) - 1))
        self.note.setText(
            "Dobbeltklik på et punkt, eller tryk Enter, for at åbne det." if self.todos else "Der er intet at huske."
        )
        self._show_count()
        if future is self._gathering and not self._timer.isActive():  # else a newer list is on its way
            self.desk.todos = self.todos
            self.desk.gathered.emit()

    def _show_count(self) -> None:
        self.toggle.setText(f"Huskeliste ({len(self.todos)})" if self.todos else "Huskeliste")
        is_urgent = any(todo.urgent for todo in self.todos)
        self.toggle.setIcon(icon(Mark.WARNING if is_urgent else Icon.BELL))
        self.toggle.setShortcut(QKeySequence("Ctrl+H"))  # a new text drops the shortcut
