"""A sheet's prices, beside those of the sheet before."""

from PySide6.QtGui import QResizeEvent

from fjvdesk.core import danish
from fjvdesk.letters.reports.what_if import percent_text
from fjvdesk.tariff.prices import PriceChange, compared
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.ui.widgets.table import Column, Table

_COLUMNS: list[Column[PriceChange]] = [
    Column("Pris", lambda each: each.either.text, stretch=True),
    Column("Enhed", lambda each: each.either.unit),
    Column("Før", lambda each: danish.price(each.before.net) if each.before else "", 2),
    Column("Uden moms", lambda each: danish.price(each.after.net) if each.after else "udgår", 2),
    Column("Med moms", lambda each: danish.price(each.after.printed) if each.after else "", 2),
    Column("Ændring", lambda each: percent_text(each.percent or None), 1),
]
_UNIT, _BEFORE, _CHANGE = 1, 2, 5


class PriceListView(Table[PriceChange]):
    """Two prices may differ only in their last words, so a long name is wrapped rather than cut."""

    def __init__(self, name: str) -> None:
        super().__init__(
            name, _COLUMNS, empty="Takstbladet har ingen priser endnu.", key=lambda each: each.either.location
        )
        self.model.bold = lambda each: bool(each.percent)
        self.wrap_rows()
        self.view.horizontalHeader().setSectionsClickable(False)

    def show_sheet(self, sheet: Sheet, before: Sheet | None) -> None:
        self.set_rows(compared(before or sheet, sheet))
        for at in (_BEFORE, _CHANGE):
            self.view.setColumnHidden(at, before is None)
        self._make_room()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._make_room()

    def _make_room(self) -> None:
        """On a small screen the unit gives way to the comparison."""
        narrow = self.width() < 115 * self.fontMetrics().averageCharWidth()
        self.view.setColumnHidden(_UNIT, narrow and not self.view.isColumnHidden(_BEFORE))
