"""A sheet's prices, beside those of the sheet before."""

from PySide6.QtGui import QResizeEvent

from fjvdesk.core import danish
from fjvdesk.letters.reports.what_if import percent_text
from fjvdesk.tariff.prices import PriceChange, compared
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.ui.widgets.table import Column, Table

_COLUMNS: list[Column[PriceChange]] = [
    Column("Pris", lambda change: change.either.text, stretch=True),
    Column("Enhed", lambda change: change.either.unit),
    Column("Før", lambda change: danish.price(change.before.net) if change.before else "", 2),
    Column("Uden moms", lambda change: danish.price(change.after.net) if change.after else "udgår", 2),
    Column("Med moms", lambda change: danish.price(change.after.printed) if change.after else "", 2),
    Column("Ændring", lambda change: percent_text(change.percent or None), 1),
]
_UNIT = 1
_BEFORE = 2
_CHANGE = 5


class PriceListView(Table[PriceChange]):
    """A sheet's prices. A long name is wrapped rather than cut, since two may differ only in their last words."""

    def __init__(self, name: str) -> None:
        super().__init__(
            name, _COLUMNS, empty="Takstbladet har ingen priser endnu.", key=lambda change: change.either.location
        )
        self.model.bold = lambda change: bool(change.percent)
        self.wrap_rows()
        self.view.horizontalHeader().setSectionsClickable(False)

    def show_sheet(self, sheet: Sheet, before: Sheet | None) -> None:
        self.set_rows(compared(before or sheet, sheet))
        for position in (_BEFORE, _CHANGE):
            self.view.setColumnHidden(position, before is None)
        self._make_room()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._make_room()

    def _make_room(self) -> None:
        """On a small screen the unit gives way to the comparison."""
        narrow = self.width() < 115 * self.fontMetrics().averageCharWidth()
        self.view.setColumnHidden(_UNIT, narrow and not self.view.isColumnHidden(_BEFORE))
