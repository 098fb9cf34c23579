"""A pane about a year that is being closed."""

from fjvdesk.office.aconto import runs
from fjvdesk.ui.budget.year_page import YearPage


class EndedYearPage(YearPage):
    """It opens on the year that ended last, or on this year in a file that has no earlier one."""

    def first_year(self) -> int:
        this_year = self.desk.read(runs.this_year)
        ended = [year for year in self.desk.read(runs.years) if year < this_year]
        return max(ended, default=this_year)
