"""A pane about one heating year."""

from fjvdesk.office.aconto import runs
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.widgets.basics import label
from fjvdesk.ui.widgets.editors import ChoiceEditor


class YearPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.year = ChoiceEditor(desk.read(runs.years))
        self.year.box.setAccessibleName("Varmeår")
        self.year.set_value(self.first_year())
        self.year.changed.connect(self.invalidate)
        self.year_row = label("Varmeår", wrap=False), self.year

    def first_year(self) -> int:
        return self.desk.read(runs.this_year)

    def show_year(self, year: int) -> None:
        """Reads that year from the books."""

    def refresh(self) -> None:
        self.year.set_choices(self.desk.read(runs.years))
        self.show_year(self.year.value())

    def go(self, place: Place) -> None:
        self.year.set_value(place.id)
        self.freshen()
