"""A round of the houses that one cause blocks: when one is mended, the window goes on to the next."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QMainWindow

from fjvdesk.office.session.todo import Place
from fjvdesk.office.yearend.causes import BlockedGroup, still_blocked
from fjvdesk.office.yearend.rows import StatementRow
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, guarded, label
from fjvdesk.ui.widgets.foot_bar import FootBar


def begin_round(desk: Desk, year: int, group: BlockedGroup, mend: Callable[[StatementRow], object]) -> None:
    """Starts at the group's first house, in place of any round under way. `mend` opens where a row is mended."""
    window = desk.window
    if not isinstance(window, QMainWindow):
        return
    for earlier in window.findChildren(_Round):
        earlier.remove()
    _Round(window, desk, year, group, mend).visit()


class _Round(FootBar):
    def __init__(
        self, window: QMainWindow, desk: Desk, year: int, group: BlockedGroup, mend: Callable[[StatementRow], object]
    ) -> None:
        super().__init__(window)
        self._desk = desk
        self._year = year
        self._cause = group.cause
        self._mend = mend
        self._houses = list(dict.fromkeys(row.site.id for row in group.rows))
        self._position = 0
        self._row = group.rows[0]
        self._text = label(role="strong")
        self.arrange(
            self._text,
            button("Åbn igen", self.visit),
            button("Spring ejendommen over", self._skip),
            button("Afbryd runden", self.remove),
        )
        self._soon = QTimer(self, singleShot=True, interval=0)  # lets the form that saved close first
        self._soon.timeout.connect(guarded(self, self._go_on_if_mended))
        desk.changed.connect(self._look_soon)
        desk.closing.connect(self.remove)

    def visit(self) -> None:
        """Opens the first house from here on that is still blocked. After the last, it returns to the year's list."""
        while self._position < len(self._houses):
            if row := self._blocked_row():
                self._row = row
                self._text.setText(f"{self._position + 1} af {len(self._houses)}: {row.site.street}. {self._cause}.")
                self._mend(row)
                return
            self._position += 1
        self.remove()
        self._desk.go(Place("yearend", self._year, "steps"))

    def _blocked_row(self) -> StatementRow | None:
        return self._desk.read(still_blocked, self._year, self._houses[self._position], self._cause)

    def _skip(self) -> None:
        self._position += 1
        self.visit()

    def _look_soon(self) -> None:
        self._soon.start()

    def _go_on_if_mended(self) -> None:
        if self.isHidden():
            return
        for dialog in self._desk.window.findChildren(QDialog):
            if dialog.isVisible():  # she is not done with this house
                dialog.finished.connect(self._look_soon)
                return
        row = self._blocked_row()
        if row is None or row.key != self._row.key:
            self.visit()
