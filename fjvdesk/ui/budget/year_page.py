"""A pane about one heating year."""

from PySide6.QtCore import QSignalBlocker

from fjvdesk.office.aconto import runs
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.widgets.basics import label
from fjvdesk.ui.widgets.editors import ChoiceEditor


class YearPage(Page):
    """It shows the chosen year. When the work date moves into another year, it starts over as if newly opened."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.year = ChoiceEditor(desk.read(runs.years))
        self.year.box.setAccessibleName("Varmeår")
        self.year.set_value(self.first_year())
        self._work_year = desk.read(runs.this_year)
        self.year.changed.connect(self.invalidate)
        self.year_row = label("Varmeår", wrap=False), self.year

    def first_year(self) -> int:
        return self.desk.read(runs.this_year)

    def show_year(self, year: int) -> None:
        """Reads that year from the books."""

    def refresh(self) -> None:
        self.year.set_choices(self.desk.read(runs.years))
        self._follow_work_date()
        self.show_year(self.year.value())

    def _follow_work_date(self) -> None:
        work_year = self.desk.read(runs.this_year)
        if work_year != self._work_year:
            self._work_year = work_year
            with QSignalBlocker(self.year):
                self.year.set_value(self.first_year())

    def go(self, place: Place) -> None:
        self.year.set_value(place.id)
        self.freshen()
