"""Prognose under Afregning: who is heading for a back payment, who cools worst, and every budget."""

from collections.abc import Sequence

from PySide6.QtWidgets import QTabWidget

from fjvdesk.billing.aconto.budget import BASES
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.problems import Refused
from fjvdesk.office.aconto.repricing import reprice, repricing
from fjvdesk.office.budget.outlook import Outlooks, YearOutlook, measured_year, outlooks
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.budget.replanning import replan
from fjvdesk.ui.budget.year_page import YearPage
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, column, confirm, label, row
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.table import Column, Table

_WHO: list[Column[YearOutlook]] = [
    Column("Inst.", lambda each: each.site.number),
    Column("Adresse", lambda each: each.site.street),
    Column("Kunde", lambda each: each.name, stretch=True),
]
_BACK_PAYMENT: list[Column[YearOutlook]] = [
    Column("Efterbetaling, kr.", lambda each: each.balance, 0),
    Column("Årets udgift, kr.", lambda each: each.total, 0),
    Column("Aconto, kr.", lambda each: each.rates, 0),
    Column("Forbrug, kWh", lambda each: each.kwh if each.water is None else None, 0),
    Column("Budget, kWh", lambda each: each.budget_kwh if each.budget_water is None else None, 0),
    Column("Rater tilbage", lambda each: each.open_rates, 0),
    Column("Aflæst til", lambda each: each.measured_to),
]
_COOLING: list[Column[YearOutlook]] = [
    Column("Koster, kr.", lambda each: each.motivation, 0),
    Column("Grader uden for området", lambda each: each.degrees, 1),
    Column("Retur, °C", lambda each: each.returned, 1),
    Column("Fremløb, °C", lambda each: each.supply, 1),
    Column("Afkøling, °C", lambda each: each.cooling, 1),
    Column("En grad, kr.", lambda each: each.degree_worth, 0),
    Column("Forbrug, kWh", lambda each: each.kwh if each.water is None else None, 0),
]
_BUDGETS: list[Column[YearOutlook]] = [
    Column("Budget, kr.", lambda each: each.budget, 2),
    Column("Opkrævet, kr.", lambda each: each.billed, 2),
    Column("Årsforbrug, kWh", lambda each: each.budget_kwh if each.budget_water is None else None, 0),
    Column("Bygger på", lambda each: BASES[each.basis]),
    Column("Ligger fast", lambda each: "Ja" if each.stored else "Nej"),
]
_IN_WATER: dict[str, Column[YearOutlook]] = {
    "Forbrug, kWh": Column("Forbrug, m³", lambda outlook: outlook.water, 0),
    "Budget, kWh": Column("Budget, m³", lambda outlook: outlook.budget_water, 0),
    "Årsforbrug, kWh": Column("Årsforbrug, m³", lambda outlook: outlook.budget_water, 0),
}


def _columns_for(rows: Sequence[YearOutlook], columns: list[Column[YearOutlook]]) -> list[Column[YearOutlook]]:
    """Each column in kWh gets one in m³ beside it, if any of the meters counts volume alone."""
    has_water = any(outlook.water is not None or outlook.budget_water is not None for outlook in rows)
    shown = list(_WHO)
    for figure in columns:
        shown.append(figure)
        if has_water and figure.title in _IN_WATER:
            shown.append(_IN_WATER[figure.title])
    return shown


class ForecastPage(YearPage):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.found: Outlooks | None = None
        self._replanning: int | None = None  # the only installation that can change just now
        self.tabs, self.summary, self.working = QTabWidget(), label(role="strong"), label(role="muted")
        self.tabs.setDocumentMode(True)
        self.tables = [
            self._table("Stor efterbetaling", _BACK_PAYMENT, "Ingen er på vej mod en stor efterbetaling."),
            self._table("Dårligst afkøling", _COOLING, "Listen kræver årets aflæsninger med både energi og m³."),
            self._table("Budgetter", _BUDGETS, "Budgetterne kommer af sig selv, når året har takstblad og kunder."),
        ]
        self.tabs.currentChanged.connect(self._describe)
        self.buttons = button("&Vis ejendommen", self._open), button("&Tilpas rater …", self._replan)
        self.reprice = button("Sæt alle til &dagens priser …", self._reprice)
        top = row(*self.year_row, None, self.reprice, *self.buttons)
        self.setLayout(column(top, self.tabs, self.summary, self.working))

    def first_year(self) -> int:
        return self.desk.read(measured_year)

    def show_year(self, year: int) -> None:
        if self.found and self._replanning is not None:
            self.found = self.found.updated(self.desk.read(outlooks, year, [self._replanning]))
        else:
            self._fill(None)  # a cancelled calculation must not leave another year's rows
            self.found = self.desk.work("Beregner prognoser", lambda at: at.read(outlooks, year), changes=False)
        self._fill(self.found)

    def _fill(self, found: Outlooks | None) -> None:
        self.found = found
        lists: Sequence[Sequence[YearOutlook]] = (
            (found.back_payments, found.by_cooling, found.rows) if found else [[]] * 3
        )
        for table, rows, figures in zip(self.tables, lists, (_BACK_PAYMENT, _COOLING, _BUDGETS), strict=True):
            columns = _columns_for(rows, figures)
            if len(columns) != len(table.model.columns):
                table.set_columns(columns)
            table.set_rows(rows)
        self._describe()

    def _table(self, name: str, columns: list[Column[YearOutlook]], empty: str) -> Table[YearOutlook]:
        table = Table(name, [*_WHO, *columns], empty=empty, key=lambda each: (each.site.id, each.customer_id))
        table.selection_changed.connect(self._describe)
        table.on_activate(lambda _: self._open())
        self.tabs.addTab(table, name)
        return table

    @property
    def current(self) -> YearOutlook | None:
        return self.tables[self.tabs.currentIndex()].current

    def _describe(self) -> None:
        at, found, chosen = self.tabs.currentIndex(), self.found, self.current
        self.summary.setText(_summaries(found)[at] if found else "")
        hint = "Beløbene er for hele året og med moms. Vælg en linje for at se beregningen."
        workings = (chosen.working, chosen.motivation_working, chosen.budget_working) if chosen else [""] * 3
        self.working.setText(workings[at] or hint)
        self.reprice.setVisible(at == 2)
        for each in self.buttons:
            each.setEnabled(chosen is not None)

    def _open(self) -> None:
        if chosen := self.current:
            self.desk.go(Place("register", chosen.site.id, "overview"))

    def _reprice(self) -> None:
        desk, year = self.desk, self.year.value()
        budgets = desk.work("Beregner budgetter", lambda at: at.read(repricing, year), changes=False)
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
            if letters := desk.work("Beregner budgetter", lambda at: at.run(reprice, year)):
                preview(desk, *letters)

        confirm(self, text, "Beregn på ny", issue)

    def _replan(self) -> None:
        if chosen := self.current:
            dialog = replan(self.desk, chosen.site.id, (self.year.value(), chosen.customer_id))
            self._replanning = chosen.site.id
            dialog.finished.connect(lambda: setattr(self, "_replanning", None))


def _summaries(found: Outlooks) -> tuple[str, str, str]:
    def customers(count: int) -> str:
        return danish.count(count, "kunde", "kunder")

    unread = f" {customers(found.unread)} har ingen prognose." if found.unread else ""
    return (
        f"{customers(len(found.back_payments))} ser ud til at skulle efterbetale mindst "
        f"{danish.number(found.limit)} kr., i alt {danish.number(found.back_payment_total, 0)} kr.{unread}",
        f"{customers(len(found.surcharges))} ser ud til at få tillæg, "
        f"i alt {danish.number(found.surcharge_total, 0)} kr.",
        f"{danish.count(len(found.rows), 'budget', 'budgetter')} på i alt {danish.kroner(found.budget_total)}",
    )


def open_forecast(desk: Desk) -> None:
    desk.go(Place("yearend", pane="forecast"))
