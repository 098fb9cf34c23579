"""Hvorfor er regningen anderledes? One customer's bill against last year's, cause by cause."""

from collections.abc import Sequence

from fjvdesk.core.problems import Refused
from fjvdesk.office.session.todo import Place
from fjvdesk.office.yearend import why, why_rows
from fjvdesk.office.yearend.why import CustomerBill
from fjvdesk.office.yearend.why_rows import WhyRow
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, column, guarded, holding, label, row, scrolling
from fjvdesk.ui.widgets.dialogs import PanelDialog
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.table import Column, Table

_COLUMNS: list[Column[WhyRow]] = [
    Column("Årsag", lambda cause: cause.text),
    Column("Kr. med moms", lambda cause: cause.amount, 2),
    Column("Forklaring", lambda cause: cause.reason, stretch=True),
]
_WORKING_LINES = 7


class WhyDialog(PanelDialog):
    def __init__(self, desk: Desk, bills: Sequence[CustomerBill], first: CustomerBill) -> None:
        super().__init__(desk, "Hvorfor er regningen anderledes?")
        self.bill = ChoiceEditor({bill: f"{bill.period} · {bill.site.street}" for bill in bills})
        self.bill.set_accessible_name("Regning")
        self.bill.set_value(first)
        self.headline = label(role="title")
        self.notes = label()
        self.table = Table("Årsager", _COLUMNS, key=lambda cause: cause.text, empty="Der er ingen tal at vise.")
        self.table.model.bold = lambda cause: cause.is_total
        self.table.model.tone = lambda cause: "muted" if not cause.amount else None
        self.table.wrap_rows()
        self.method = label(role="muted")
        self.working = label()
        below = scrolling(holding(column(self.working, None)))
        below.setFixedHeight(self.fontMetrics().lineSpacing() * _WORKING_LINES)
        self.degree_days = button("Indtast &graddage …", lambda: desk.go(Place("", action="degree_days")))
        choice = row(label("Regning", wrap=False), self.bill)
        choice.setStretch(1, 1)
        content = column(choice, self.headline, self.notes, self.table, self.method, below)
        self.arrange([content], [self.degree_days, None], 900, 620)
        self.table.selection_changed.connect(self._show_working)
        self.bill.changed.connect(guarded(self, self.refresh))
        desk.changed.connect(self.refresh)
        self.finished.connect(lambda: desk.changed.disconnect(self.refresh))
        self.refresh()
        self.table.setFocus()

    def refresh(self) -> None:
        answer = self.desk.read(why.explain, self.bill.value())
        self.headline.setText(why_rows.headline(answer))
        self.notes.setText(" ".join(answer.notes))
        self.table.set_rows(self.desk.read(why_rows.rows, answer))
        self.method.setText(why_rows.method(answer) if answer.change else "")
        self.degree_days.setVisible(bool(answer.change and not answer.change.weather_known))
        self._show_working()

    def _show_working(self) -> None:
        cause = self.table.current
        self.working.setText(cause.working if cause else "")


def show_why(desk: Desk, customer_id: int) -> None:
    """Opens on the customer's latest bill."""
    bills = desk.read(why.bills_of, customer_id)
    if not bills:
        raise Refused("Kunden har endnu ingen afsluttet periode at sammenligne. Se årets forbrug under Prognose.")
    WhyDialog(desk, bills, bills[0]).open()
