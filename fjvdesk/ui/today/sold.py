"""The card on heat sold against budget, and the list of installations behind its figures."""

from decimal import Decimal

from PySide6.QtWidgets import QWidget

from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import Period, year_name
from fjvdesk.office.budget.sold import Sold, SoldYear, sold_by_installation
from fjvdesk.office.session.todo import Place
from fjvdesk.office.supply.parties import Site
from fjvdesk.ui.budget.charts import begin_months, month_name
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.icons import Icon
from fjvdesk.ui.today.cards import READING, link
from fjvdesk.ui.widgets.basics import column, label, row
from fjvdesk.ui.widgets.cards import card
from fjvdesk.ui.widgets.chart import Chart
from fjvdesk.ui.widgets.dialogs import PanelDialog, row_button
from fjvdesk.ui.widgets.table import Column, Table

_SoldAt = tuple[Site, Sold]

_SMALL = 100  # a year's heat below this is shown with a decimal


def _quantity(heat: Decimal, unit: str) -> str:
    return f"{danish.number(heat, 1 if heat < _SMALL else 0)} {unit}"


def _against_budget(sold: Sold, unit: str) -> str:
    if sold.budget is None or sold.percent_over is None:
        return "Budgettet kommer med, når årets første rate er opkrævet."
    percent = rounded(sold.percent_over, 1)
    how = "Som"
    if percent:
        side = "over" if percent > 0 else "under"
        how = f"{danish.number(abs(percent), 1)} % {side}"
    return f"{how} budgettet på {_quantity(sold.budget, unit)} for de samme dage."


class SoldCard(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self._year: SoldYear | None = None
        self.figure = label(READING, "figure", wrap=False)
        self.against = label(role="strong")
        self.note = label(role="muted")
        self.listing = link("Se pr. installation", self._list_year)
        self.listing.hide()
        self.chart = Chart("")
        self.chart.opens("Klik på en måned for at se den pr. installation.")
        self.chart.plot.opened.connect(self._list_month)
        both = row(column(self.figure, self.against, self.note, None, row(self.listing, None)), self.chart)
        both.setSpacing(14)
        both.setStretch(0, 1)
        both.setStretch(1, 3)
        self.setLayout(column(card(both, title="Solgt varme", icon=Icon.CHART)))

    def show_sold(self, year: SoldYear) -> None:
        self._year = year
        whole = year.whole
        name = year_name(year.period)
        self.listing.setVisible(whole is not None)
        self.against.setText(_against_budget(whole, year.unit) if whole else "")
        self.chart.title.setText(f"{name}, {year.unit}")
        begin_months(self.chart, year.period.months(), year.unit, 1)
        self.chart.bars(("Solgt", [month.heat if month else None for month in year.months], "accent"))
        self.chart.line("Budget", [month.budget if month else None for month in year.months], "warning", dashed=True)
        if whole is None:
            self.figure.setText("Intet målt endnu")
            self.note.setText(f"Tallene kommer, når der er indlæst aflæsninger for {name}.")
            return
        self.figure.setText(_quantity(whole.heat, year.unit))
        note = f"Målt i {name} til og med {danish.day(whole.read_to)}. Budgettet gælder et år med normalt vejr."
        if whole.unbudgeted and whole.budget is not None:
            note += f" {_quantity(whole.unbudgeted, year.unit)} har intet fast budget og er ikke sammenlignet."
        self.note.setText(note)

    def _list_year(self) -> None:
        if self._year:
            _show_list(self.desk, self._year, self._year.period, year_name(self._year.period))

    def _list_month(self, position: int) -> None:
        if self._year and self._year.months[position]:
            month = self._year.period.months()[position]
            _show_list(self.desk, self._year, month, month_name(month))


def _show_list(desk: Desk, year: SoldYear, period: Period, name: str) -> None:
    """Lists the installations, the one that is furthest over its budget first."""
    rows = desk.work("Opgør varmen", lambda office: office.read(sold_by_installation, year, period), changes=False)
    rows.sort(key=lambda sold_at: (sold_at[1].percent_over is None, -(sold_at[1].percent_over or 0)))
    unit = year.unit
    columns: list[Column[_SoldAt]] = [
        Column("Inst.", lambda sold_at: sold_at[0].number),
        Column("Adresse", lambda sold_at: sold_at[0].street, stretch=True),
        Column(f"Solgt, {unit}", lambda sold_at: rounded(sold_at[1].heat, 3), 3, summed=True),
        Column(f"Budget, {unit}", lambda sold_at: _rounded(sold_at[1].budget, 3), 3, summed=True),
        Column("Over budget, %", lambda sold_at: _rounded(sold_at[1].percent_over, 1), 1),
        Column("Målt til", lambda sold_at: sold_at[1].read_to),
    ]
    table = Table("Solgt varme", columns, key=lambda sold_at: sold_at[0].id)
    table.caption = name
    dialog = PanelDialog(desk, f"Solgt varme i {name}")

    def show_property(sold_at: _SoldAt) -> None:
        dialog.accept()
        desk.go(Place("register", sold_at[0].id, "overview"))

    table.on_activate(show_property)
    dialog.arrange([table], [row_button(table, "&Vis ejendommen", show_property), None], 820, 520)
    table.set_rows(rows)
    table.view.selectRow(0)
    dialog.open()


def _rounded(figure: Decimal | None, decimals: int) -> Decimal | None:
    return None if figure is None else rounded(figure, decimals)
