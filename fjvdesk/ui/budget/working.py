"""The lines behind a forecast and a budget."""

from PySide6.QtWidgets import QTabWidget

from fjvdesk.billing.aconto.billed_use import reworded
from fjvdesk.letters.heat.instalment import use_text
from fjvdesk.office.budget.overview import PropertyOverview
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import column, holding, label
from fjvdesk.ui.widgets.dialogs import PanelDialog
from fjvdesk.ui.widgets.lines import LinesView, Shown


class WorkingDialog(PanelDialog):
    def __init__(self, desk: Desk, overview: PropertyOverview) -> None:
        super().__init__(desk, f"Beregning for {overview.name}")
        self._unit = overview.sold_in
        self.tabs = QTabWidget()
        self.tabs.setDocumentMode(True)
        forecast = overview.forecast
        outlook = overview.outlook
        if forecast and outlook:
            after = [
                Shown("Aconto, opkrævet og planlagt", -outlook.rates),
                Shown("Forventet saldo", outlook.balance, "et positivt beløb betaler kunden", strong=True),
            ]
            lines = self._tab("Prognose", f"{forecast.working} Gebyrer og engangsbeløb er ikke med.")
            lines.show_bill(forecast.bill, forecast.statement.area, after if outlook.balance is not None else ())
        if plan := overview.plan:
            budget = plan.budget
            state = "Budgettet ligger fast." if plan.stored else "Budgettet følger oplysningerne, til en rate opkræves."
            after = [Shown("Tilpasning af raterne", budget.adjustment), Shown("Budget", budget.total, strong=True)]
            lines = self._tab("Budget", f"{use_text(budget)} {state}")
            lines.show_bill(budget.bill, after=after if budget.adjustment else ())
        self.arrange([self.tabs], [None], 860, 520)

    def _tab(self, name: str, text: str) -> LinesView:
        lines = LinesView()
        layout = column(label(reworded(text, self._unit)), lines)
        layout.setContentsMargins(0, 8, 0, 0)
        self.tabs.addTab(holding(layout), name)
        return lines
