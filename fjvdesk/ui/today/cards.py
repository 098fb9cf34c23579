"""The cards of the day's overview on what is due, the year's next step and what is owed."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QPushButton, QSizePolicy, QWidget

from fjvdesk.core import danish
from fjvdesk.office.agenda.day import Owed
from fjvdesk.office.session.todo import AGENDA, Place, Todo
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.icons import Icon, Mark
from fjvdesk.ui.shell.agenda_rows import mark_of
from fjvdesk.ui.widgets.basics import button, column, guarded, label, row
from fjvdesk.ui.widgets.cards import card, empty_out
from fjvdesk.ui.widgets.marked import Sign

READING = "Henter …"

_MOST_TODOS = 5
_ACCOUNT_LISTS = {"Udestående": "owing", "Heraf forfaldet": "overdue", "Til gode": "credit"}


def link(text: str, action: Callable[[], object]) -> QPushButton:
    """A text that opens something. It can be reached by Tab, as a button can."""
    widget = QPushButton(text)
    widget.setObjectName("link")
    widget.setCursor(Qt.CursorShape.PointingHandCursor)
    widget.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
    widget.clicked.connect(guarded(widget, action))
    return widget


class _LinkedText(QLabel):
    """A text that may wrap, which a button's cannot. A click on it is a click on its link."""

    def __init__(self, text: str, opening: QPushButton) -> None:
        super().__init__(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self._opening = opening
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._opening.click()


def _when(todo: Todo) -> str:
    parts = ["Haster"] if todo.urgent else []
    if todo.due:
        parts.append(danish.day(todo.due))
    return " · ".join(parts)


class DueCard(QWidget):
    """The first entries of Huskeliste."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self._grid = QGridLayout()
        self._grid.setColumnStretch(1, 1)
        self._grid.setVerticalSpacing(8)
        self.nothing = label("Der er intet at huske i dag.", "good", wrap=False)
        self.whole = link("", lambda: desk.go(AGENDA))
        self.setLayout(column(card(self._grid, self.nothing, None, self.whole, title="Det venter", icon=Icon.BELL)))

    def show_todos(self, todos: Sequence[Todo]) -> None:
        empty_out(self._grid)
        before: QWidget = self
        for line, todo in enumerate(todos[:_MOST_TODOS]):
            opening = link(_when(todo) or "Åbn", partial(self.desk.go, todo.place))
            opening.setAccessibleName(f"Åbn: {todo.text}")
            opening.setToolTip("Åbn")
            mark = Sign(mark_of(todo, self.desk.today))
            self._grid.addWidget(mark, line, 0)
            self._grid.addWidget(_LinkedText(todo.text, opening), line, 1)
            self._grid.addWidget(opening, line, 2, Qt.AlignmentFlag.AlignRight)
            opening.setEnabled(bool(todo.place.tab or todo.place.action))
            # A new widget comes last in the window's tab order. These belong before the link to the whole list.
            self.setTabOrder(self.whole if before is self else before, opening)
            before = opening
        if todos:
            self.setTabOrder(before, self.whole)
        self.nothing.setVisible(not todos)
        self.whole.setText(f"Se hele huskelisten ({len(todos)})")
        self.whole.setVisible(bool(todos))


class StepCard(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._place = Place("yearend")
        self.next = label(READING, "strong")
        self.when = label(role="muted")
        self.after = label(role="muted")
        self.go = button("Gå til trinnet", lambda: desk.go(self._place), primary=True, icon=Icon.NEXT)
        dated = row(self.when, self.go)
        dated.setStretch(0, 1)
        self.setLayout(column(card(self.next, dated, self.after, None, title="Årets næste trin", icon=Icon.CALENDAR)))

    def show_steps(self, steps: Sequence[Todo]) -> None:
        step, *later = steps
        self._place = step.place
        self.next.setText(step.text)
        self.when.setText(_when(step))
        self.after.setVisible(bool(later))
        if later:
            day = f" ({danish.day(later[0].due)})" if later[0].due else ""
            self.after.setText(f"Derefter: {later[0].text}{day}")


class OwedCard(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        grid = QGridLayout()
        grid.setHorizontalSpacing(12)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(3, 1)
        self.amounts = []
        self.customers = []
        for line, (name, part) in enumerate(_ACCOUNT_LISTS.items()):
            self.amounts.append(link(READING, partial(desk.go, Place("payments", pane=f"accounts/{part}"))))
            self.customers.append(label(role="muted", wrap=False))
            grid.addWidget(label(name, wrap=False), line, 0)
            grid.addWidget(self.amounts[-1], line, 1, Qt.AlignmentFlag.AlignRight)
            grid.addWidget(self.customers[-1], line, 2)
        self.mark = Sign(Mark.NONE)
        grid.addWidget(self.mark, 1, 3, Qt.AlignmentFlag.AlignLeft)
        self.setLayout(column(card(grid, None, title="Kundernes konti", icon=Icon.MONEY)))

    def show_owed(self, owed: Owed) -> None:
        for name, amount, customers, part in zip(_ACCOUNT_LISTS, self.amounts, self.customers, owed, strict=True):
            amount.setText(danish.kroner(part.amount))
            amount.setAccessibleName(f"{name} {amount.text()}")
            customers.setText(danish.count(part.customers, "kunde", "kunder") if part.customers else "")
        self.mark.set_shape(Mark.WARNING if owed.overdue.amount else Mark.DONE)
