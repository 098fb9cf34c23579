"""Prognose under Afregning: who is heading for a back payment, who cools worst, and every budget."""

from collections.abc import Sequence
from functools import cache

from PySide6.QtWidgets import QTabWidget

from fjvdesk.billing.aconto.billed_use import reworded
from fjvdesk.billing.aconto.budget import BASES
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.problems import Refused
from fjvdesk.core.units import DECIMALS
from fjvdesk.office.aconto.repricing import reprice, repricing
from fjvdesk.office.budget.outlook import Outlooks, YearOutlook, measured_year, outlooks, outlooks_again
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.budget.replanning import replan
from fjvdesk.ui.budget.year_page import YearPage
from fjvdesk.ui.correspondence.composer import advise_on_cooling, write_to_payers
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.kept import Kept
from fjvdesk.ui.sending.step import send_out
from fjvdesk.ui.widgets.basics import button, column, confirm, label, row
from fjvdesk.ui.widgets.table import Column, Table

_WHO: list[Column[YearOutlook]] = [
    Column("Inst.", lambda outlook: outlook.site.number),
    Column("Adresse", lambda outlook: outlook.site.street),
    Column("Kunde", lambda outlook: outlook.name, stretch=True),
]
_BACK_PAYMENT: list[Column[YearOutlook]] = [
    Column("Efterbetaling, kr.", lambda outlook: outlook.balance, 0),
    Column("Årets udgift, kr.", lambda outlook: outlook.total, 0),
    Column("Aconto, kr.", lambda outlook: outlook.rates, 0),
    Column("Forbrug, kWh", lambda outlook: outlook.kwh if outlook.water is None else None, 0),
    Column("Budget, kWh", lambda outlook: outlook.budget_kwh if outlook.budget_water is None else None, 0),
    Column("Rater tilbage", lambda outlook: outlook.open_rates, 0),
    Column("Aflæst til", lambda outlook: outlook.measured_to),
]
_COOLING: list[Column[YearOutlook]] = [
    Column("Koster, kr.", lambda outlook: outlook.motivation, 0),
    Column("Grader uden for området", lambda outlook: outlook.degrees, 1),
    Column("Retur, °C", lambda outlook: outlook.returned, 1),
    Column("Fremløb, °C", lambda outlook: outlook.supply, 1),
    Column("Afkøling, °C", lambda outlook: outlook.cooling, 1),
    Column("En grad, kr.", lambda outlook: outlook.degree_worth, 0),
    Column("Forbrug, kWh", lambda outlook: outlook.kwh if outlook.water is None else None, 0),
]
_BUDGETS: list[Column[YearOutlook]] = [
    Column("Budget, kr.", lambda outlook: outlook.budget, 2),
    Column("Opkrævet, kr.", lambda outlook: outlook.billed, 2),
    Column("Årsforbrug, kWh", lambda outlook: outlook.budget_kwh if outlook.budget_water is None else None, 0),
    Column("Bygger på", lambda outlook: BASES[outlook.basis]),
    Column("Ligger fast", lambda outlook: "Ja" if outlook.stored else "Nej"),
]
_IN_WATER: dict[str, Column[YearOutlook]] = {
    "Forbrug, kWh": Column("Forbrug, m³", lambda outlook: outlook.water, 0),
    "Budget, kWh": Column("Budget, m³", lambda outlook: outlook.budget_water, 0),
    "Årsforbrug, kWh": Column("Årsforbrug, m³", lambda outlook: outlook.budget_water, 0),
}
_BACK_PAYMENT_TAB = 0
_COOLING_TAB = 1
_BUDGETS_TAB = 2


@cache
def _heat_columns(unit: str) -> dict[str, Column[YearOutlook]]:
    """The columns of heat in that unit, by their titles in kWh."""
    decimals = DECIMALS[unit]
    return {
        "Forbrug, kWh": Column(f"Forbrug, {unit}", lambda outlook: outlook.heat_in(unit), decimals),
        "Budget, kWh": Column(f"Budget, {unit}", lambda outlook: outlook.budget_in(unit), decimals),
        "Årsforbrug, kWh": Column(f"Årsforbrug, {unit}", lambda outlook: outlook.budget_in(unit), decimals),
    }


def _columns_for(
    rows: Sequence[YearOutlook], figures: list[Column[YearOutlook]], everyone: Sequence[YearOutlook]
) -> list[Column[YearOutlook]]:
    """A table's columns. Heat is in the unit that it is sold in, with m³ beside it if any meter counts volume alone."""
    unit = next((outlook.unit for outlook in everyone if outlook.unit != "kWh"), "kWh")
    has_water = any(outlook.water is not None or outlook.budget_water is not None for outlook in rows)
    columns = list(_WHO)
    for figure in figures:
        columns.append(_heat_columns(unit).get(figure.title, figure))
        if has_water and figure.title in _IN_WATER:
            columns.append(_IN_WATER[figure.title])
    return columns


class ForecastPage(YearPage):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.forecasts: Outlooks | None = None
        self._outlooks = Kept(desk, "Beregner prognoser", outlooks, outlooks_again)
        self._replanning: int | None = None  # the only installation that can change just now
        self.tabs = QTabWidget()
        self.summary = label(role="strong")
        self.working = label(role="muted")
        self.tabs.setDocumentMode(True)
        self.tables = [
            self._table("Stor efterbetaling", _BACK_PAYMENT, "Ingen er på vej mod en stor efterbetaling."),
            self._table("Dårligst afkøling", _COOLING, "Listen kræver årets aflæsninger med både energi og m³."),
            self._table("Budgetter", _BUDGETS, "Budgetterne kommer af sig selv, når året har takstblad og kunder."),
        ]
        self.tabs.currentChanged.connect(self._describe)
        self.buttons = button("&Vis ejendommen", self._open), button("&Tilpas rater …", self._replan)
        self.reprice = button("Sæt alle til &dagens priser …", self._reprice)
        self.advise = button("Skriv til de dårli&gste …", lambda: advise_on_cooling(desk))
        top = row(*self.year_row, None, self.advise, self.reprice, *self.buttons)
        self.setLayout(column(top, self.tabs, self.summary, self.working))

    def first_year(self) -> int:
        return self.desk.read(measured_year)

    def show_year(self, year: int) -> None:
        if self.forecasts and self._replanning is not None:
            self.forecasts = self.forecasts.updated(self.desk.read(outlooks, year, [self._replanning]))
        else:
            self._fill(None)  # a cancelled calculation must not leave another year's rows
            self.forecasts = self._outlooks.result(year)
        self._fill(self.forecasts)

    def _fill(self, forecasts: Outlooks | None) -> None:
        self.forecasts = forecasts
        lists: Sequence[Sequence[YearOutlook]] = ([], [], [])
        if forecasts:
            lists = (forecasts.back_payments, forecasts.by_cooling, forecasts.rows)
        for table, rows, figures in zip(self.tables, lists, (_BACK_PAYMENT, _COOLING, _BUDGETS), strict=True):
            columns = _columns_for(rows, figures, forecasts.rows if forecasts else [])
            if columns != list(table.model.columns):
                table.set_columns(columns)
            table.set_rows(rows)
        self._describe()

    def _table(self, name: str, columns: list[Column[YearOutlook]], empty: str) -> Table[YearOutlook]:
        table = Table(name, [*_WHO, *columns], empty=empty, key=lambda outlook: (outlook.site.id, outlook.customer_id))
        table.selection_changed.connect(self._describe)
        table.on_activate(lambda _: self._open())
        table.add_action("Skriv brev til listen …", lambda: self._write_to(table.rows))
        self.tabs.addTab(table, name)
        return table

    @property
    def current(self) -> YearOutlook | None:
        return self.tables[self.tabs.currentIndex()].current

    def _describe(self) -> None:
        """Fills the lines under the table: the sum of the open tab, and the working of the selected customer."""
        tab = self.tabs.currentIndex()
        outlook = self.current
        self.summary.setText(_summary(self.forecasts, tab) if self.forecasts else "")
        working = reworded(_working(outlook, tab), outlook.unit) if outlook else ""
        self.working.setText(working or "Beløbene er for hele året og med moms. Vælg en linje for at se beregningen.")
        self.advise.setVisible(tab == _COOLING_TAB)
        self.reprice.setVisible(tab == _BUDGETS_TAB)
        for row_action in self.buttons:
            row_action.setEnabled(outlook is not None)

    def _write_to(self, rows: Sequence[YearOutlook]) -> None:
        write_to_payers(self.desk, [(outlook.customer_id, outlook.site.id) for outlook in rows])

    def _open(self) -> None:
        if outlook := self.current:
            self.desk.go(Place("register", outlook.site.id, "overview"))

    def _reprice(self) -> None:
        desk = self.desk
        year = self.year.value()
        budgets = desk.work("Beregner budgetter", lambda office: office.read(repricing, year), changes=False)
        if not budgets:
            raise Refused("Alle budgetter, der har rater tilbage, bygger allerede på de gældende priser og arealer.")
        count = danish.count(len(budgets), "budget", "budgetter")
        change = danish.kroner(total(budget.change for budget in budgets))
        text = (
            f"Beregn {count} på ny med de gældende priser og arealer? Tilsammen ændres de med {change} Nye priser "
            "lægges på raterne fra den dag, de gælder. Hver kunde, hvis rater ændres, får et brev. Det forventede "
            "forbrug ændres ikke, og tilpassede rater røres ikke."
        )

        def issue() -> None:
            send_out(desk, desk.work("Beregner budgetter", lambda office: office.run(reprice, year)))

        confirm(self, text, "Beregn på ny", issue)

    def _replan(self) -> None:
        if outlook := self.current:
            dialog = replan(self.desk, outlook.site.id, (self.year.value(), outlook.customer_id))
            self._replanning = outlook.site.id
            dialog.finished.connect(self._replanning_ended)

    def _replanning_ended(self) -> None:
        self._replanning = None


def _working(outlook: YearOutlook, tab: int) -> str:
    if tab == _BACK_PAYMENT_TAB:
        return outlook.working
    if tab == _COOLING_TAB:
        return outlook.motivation_working
    return outlook.budget_working


def _summary(forecasts: Outlooks, tab: int) -> str:
    def customers(count: int) -> str:
        return danish.count(count, "kunde", "kunder")

    if tab == _BACK_PAYMENT_TAB:
        unread = f" {customers(forecasts.unread)} har ingen prognose." if forecasts.unread else ""
        return (
            f"{customers(len(forecasts.back_payments))} ser ud til at skulle efterbetale mindst "
            f"{danish.number(forecasts.limit)} kr., i alt {danish.number(forecasts.back_payment_total, 0)} kr.{unread}"
        )
    if tab == _COOLING_TAB:
        return (
            f"{customers(len(forecasts.surcharges))} ser ud til at få tillæg, "
            f"i alt {danish.number(forecasts.surcharge_total, 0)} kr."
        )
    budgets = danish.count(len(forecasts.rows), "budget", "budgetter")
    return f"{budgets} på i alt {danish.kroner(forecasts.budget_total)}"


def open_forecast(desk: Desk) -> None:
    desk.go(Place("yearend", pane="forecast"))
