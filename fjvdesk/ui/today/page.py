"""The day's overview: its cards, and the reading of their figures on another thread."""

from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QWidget

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.agenda.day import Day, day_figures
from fjvdesk.office.session.todo import Todo
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.today.cards import DueCard, OwedCard, StepCard
from fjvdesk.ui.today.sold import SoldCard
from fjvdesk.ui.widgets.basics import column, holding, label, row, scrolling

_LETTERS_FOR_TWO_COLUMNS = 110
_WEEKDAYS = ("Mandag", "Tirsdag", "Onsdag", "Torsdag", "Fredag", "Lørdag", "Søndag")


class TodayPage(QWidget):
    _read = Signal(Future)

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.day: Day | None = None
        self._todos: Sequence[Todo] | None = None
        self._reading: Future[Day] | None = None
        self._thread = ThreadPoolExecutor(1)
        self._read.connect(self._show, Qt.ConnectionType.QueuedConnection)
        desk.closing.connect(self._stop)
        self.title = label(role="title", wrap=False)
        hint = label("Vælg en ejendom i listen, eller søg med Ctrl+K.", "muted")
        hint.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.trouble = label(role="bad")
        self.trouble.hide()
        self.due = DueCard(desk)
        self.step = StepCard(desk)
        self.owed = OwedCard(desk)
        self.sold = SoldCard(desk)
        heading = row(self.title, hint)
        heading.setStretch(1, 1)
        self._upper = row(self.due, column(self.step, self.owed))
        content = column(heading, self.trouble, self._upper, self.sold)
        content.setStretch(3, 1)
        self.setLayout(column(scrolling(holding(content))))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the cards stand under each other."""
        is_wide = event.size().width() >= _LETTERS_FOR_TWO_COLUMNS * self.fontMetrics().averageCharWidth()
        self._upper.setDirection(QBoxLayout.Direction.LeftToRight if is_wide else QBoxLayout.Direction.TopToBottom)
        for position in range(self._upper.count()):
            self._upper.setStretch(position, 1 if is_wide else 0)

    def follow(self, todos: Sequence[Todo]) -> None:
        """Shows Huskeliste's entries and reads the figures, unless that has been done for this very list."""
        if todos is self._todos:
            return
        self._todos = todos
        today = self.desk.today
        self.title.setText(f"{_WEEKDAYS[today.weekday()]} den {danish.long_day(today)}")
        self.due.show_todos(todos)
        if self._reading:
            self._reading.cancel()
        self._reading = self._thread.submit(self.desk.office.read_aside, day_figures, todos)
        self._reading.add_done_callback(self._read.emit)

    def _show(self, reading: "Future[Day]") -> None:
        if reading is not self._reading:
            return
        try:
            self.day = reading.result()
        except Refused as refused:
            self.day = None
            self.trouble.setText(f"Dagens tal kan ikke vises. {refused}")
        self.trouble.setVisible(self.day is None)
        for figures in (self.step, self.owed, self.sold):
            figures.setVisible(self.day is not None)
        if self.day:
            self.step.show_steps(self.day.steps)
            self.owed.show_owed(self.day.owed)
            self.sold.show_sold(self.day.sold)

    def _stop(self) -> None:
        self._reading = None
        self._thread.shutdown(cancel_futures=True)
