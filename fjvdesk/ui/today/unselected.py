"""What Ejendomme shows while nothing is selected. It is part of the window's start, so it imports little."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget

from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.icons import Icon
from fjvdesk.ui.widgets.basics import button, column, holding, label, row
from fjvdesk.ui.widgets.cards import card

if TYPE_CHECKING:
    from fjvdesk.ui.today.page import TodayPage

_BEGIN = "Registret er tomt. Indlæs kunderne fra et regneark, eller opret den første ejendom her."
_THEN = "Derefter viser denne side, hvad der venter, hvad kunderne skylder, og hvor meget varme der er solgt."


class Unselected(QStackedWidget):
    """The day's overview, or in an empty file how to begin.

    The overview follows Huskeliste: it is built and read only once that is gathered, and only while it can be seen.
    """

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.page: TodayPage | None = None
        self._is_empty = False
        load = button("Indlæs fil …", lambda: desk.go(Place("", action="import")), primary=True)
        create = button("Ny ejendom …", lambda: desk.go(Place("", action="new_house")))
        steps = button("Se alle trin", lambda: desk.go(Place("", action="first_steps")), icon=Icon.FLAG)
        buttons = row(load, create, steps, None)
        begin = card(label(_BEGIN), label(_THEN, "muted"), buttons, title="Sådan begynder du", icon=Icon.HOUSE)
        self._begin = holding(column(None, row(None, begin, None), None))
        self._waiting = label("Henter dagens overblik …", "muted")
        self._waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.addWidget(self._waiting)
        self.addWidget(self._begin)
        desk.gathered.connect(self._follow)

    def set_empty(self, is_empty: bool) -> None:
        """Says whether the register is without properties."""
        self._is_empty = is_empty
        self._follow()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow()

    def _follow(self) -> None:
        if not self._is_empty and self.isVisible() and self.desk.todos is not None:
            if self.page is None:
                from fjvdesk.ui.today.page import TodayPage  # late, to keep the start quick

                self.page = TodayPage(self.desk)
                self.addWidget(self.page)
            self.page.follow(self.desk.todos)
        self.setCurrentWidget(self._begin if self._is_empty else self.page or self._waiting)
