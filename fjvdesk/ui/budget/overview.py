"""Overblik on the property page: where the year is heading, use and cooling by month, and the rates."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from fjvdesk.billing.aconto.billed_use import reworded
from fjvdesk.billing.aconto.instalments import Rate
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.office.aconto import one_off
from fjvdesk.office.budget.daily_use import read_days
from fjvdesk.office.budget.overview import Choice, PropertyOverview, overview
from fjvdesk.office.payments.bill_states import BillState, bill_states
from fjvdesk.ui.budget import wording
from fjvdesk.ui.budget.charts import begin_months, draw_temperatures, temperature_title
from fjvdesk.ui.budget.days import DaysDialog
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.icons import Icon, Mark
from fjvdesk.ui.page import Page
from fjvdesk.ui.widgets.basics import button, column, holding, label, row, scrolling, set_role
from fjvdesk.ui.widgets.chart import Chart
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.table import Column, Table

_CHART_HEIGHT = 170


class OverviewPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.summary: PropertyOverview | None = None
        self._choice: Choice | None = None  # the year and customer that the user picked
        self._choice_made_for: int | None = None  # the installation that was shown then
        self._bills: dict[int, BillState] = {}
        self.year = ChoiceEditor({})
        self.year.box.setAccessibleName("År")
        self.year.box.activated.connect(self._choose)
        self.headline = label(role="strong")
        self.working = label(role="muted")
        self.use_note = label(role="muted")
        self.cooling_note = label(role="muted")
        self.budget = label(role="muted")
        self.waiting = label(role="warning")
        columns: list[Column[Rate]] = [
            Column("Rate", lambda rate: rate.name),
            Column("Dato", lambda rate: rate.due),
            Column("Beløb, kr.", lambda rate: rate.amount, 2),
            Column("Status", lambda rate: wording.rate_status(rate, desk.today, self._bills), stretch=True),
        ]
        self.rates = Table("Årets rater", columns, key=lambda rate: rate.due)
        self.rates.model.tone = lambda rate: "bad" if self._is_overdue(rate) else None
        self.rates.model.mark = self._mark
        self.rates.on_activate(self._open_bill)
        self.explain = button("Vis &beregning", self._explain)
        self.replan = button("&Tilpas rater …", self._replan)

        self._read: Period | None = None  # the days from the first reading to the last
        self.by_day = button("Da&g for dag …", self._show_days, icon=Icon.CHART)
        self.charts = Chart(""), Chart("")
        for chart in self.charts:
            chart.setFixedHeight(_CHART_HEIGHT)
            chart.opens("Klik på en måned for at se den dag for dag.")
            chart.plot.opened.connect(self._show_month)
        top = row(column(self.headline, self.working), self.by_day, self.year)
        top.setAlignment(self.by_day, Qt.AlignmentFlag.AlignTop)
        top.setAlignment(self.year, Qt.AlignmentFlag.AlignTop)
        top.setStretch(0, 1)
        charts = row(column(self.charts[0], self.use_note), column(self.charts[1], self.cooling_note))
        for note in (self.use_note, self.cooling_note):
            note.setAlignment(Qt.AlignmentFlag.AlignTop)
        charts.setStretch(0, 1)
        charts.setStretch(1, 1)
        charts.setSpacing(14)
        self.next_rate = label()
        heading = row(label("Aconto", "heading", wrap=False), self.next_rate, self.explain, self.replan)
        heading.setStretch(1, 1)
        content = column(top, charts, heading, self.budget, self.waiting, self.rates, None)
        content.setStretch(content.count() - 1, 1)
        content.setContentsMargins(0, 0, 6, 0)
        self.setLayout(column(scrolling(holding(content))))

    def refresh(self) -> None:
        if self.subject is None:
            return
        choice = self._choice if self._choice_made_for == self.subject else None
        summary = self.desk.read(overview, self.subject, choice)
        self.summary = summary
        self.year.set_choices(summary.choices)
        self.year.set_value(summary.choice)
        longest = max(len(text) for text in summary.choices.values())
        self.year.box.setMinimumContentsLength(min(longest, 20))
        self.headline.setText(wording.headline(summary))
        set_role(self.headline, "warning" if summary.large_back_payment else "strong")
        working = summary.outlook.working if summary.outlook else ""
        _say(self.working, reworded(working, summary.sold_in))
        self.use_note.setText(wording.use_note(summary))
        self.cooling_note.setText(wording.cooling_note(summary))
        _say(self.budget, wording.budget_note(summary))
        _, customer_id = summary.choice
        waiting = self.desk.read(one_off.waiting, self.subject)
        _say(self.waiting, wording.waiting_note([charge for charge in waiting if charge.customer_id == customer_id]))
        self._bills = self.desk.read(bill_states, customer_id) if customer_id else {}
        self.next_rate.setText(wording.next_rate(summary))
        rates = summary.plan.rates if summary.plan else ()
        self.rates.set_rows(rates)
        self.rates.setVisible(bool(rates))
        view = self.rates.view
        rows_height = view.verticalHeader().defaultSectionSize() * len(rates)
        self.rates.setFixedHeight(rows_height + view.horizontalHeader().sizeHint().height() + 2 * view.frameWidth())
        self.explain.setEnabled(summary.plan is not None)
        self._read = self.desk.read(read_days, self.subject)
        self.by_day.setEnabled(self._read is not None)
        self._draw(summary)

    def _mark(self, rate: Rate) -> Mark:
        if self._is_overdue(rate):
            return Mark.BAD
        if rate.document in self._bills:
            return Mark.DONE if self._bills[rate.document].met else Mark.OPEN
        return Mark.OFF if rate.billed else Mark.WAITING

    def _is_overdue(self, rate: Rate) -> bool:
        return rate.document in self._bills and self._bills[rate.document].overdue

    def _choose(self) -> None:
        self._choice = self.year.value()
        self._choice_made_for = self.subject
        self.invalidate()

    def _draw(self, summary: PropertyOverview) -> None:
        use_chart, temperature_chart = self.charts
        use_chart.title.setText(f"Forbrug, {summary.unit}")
        begin_months(use_chart, summary.use.months, summary.unit, summary.decimals)
        before = summary.all_in_unit(summary.use.before)
        now = summary.all_in_unit(summary.use.now)
        use_chart.bars(("Året før", before, "edge"), (summary.name, now, "accent"))
        use_chart.line("Budget", summary.all_in_unit(summary.budgeted), "warning", dashed=True)
        temperature_chart.title.setText(temperature_title(summary.temperatures))
        begin_months(temperature_chart, summary.use.months, "°C", 1)
        draw_temperatures(temperature_chart, summary.temperatures)

    def _show_month(self, position: int) -> None:
        if self.summary:
            self._show_days(self.summary.use.months[position])

    def _show_days(self, month: Period | None = None) -> None:
        if self.summary and self.subject is not None and self._read:
            DaysDialog(self.desk, self.subject, self.summary, self._read, month).open()

    def _open_bill(self, rate: Rate) -> None:
        from fjvdesk.ui.widgets.preview import preview_issued  # kept out of the start

        if rate.document is None:
            raise Refused("Raten er opkrævet i det tidligere system." if rate.billed else "Raten er ikke opkrævet.")
        preview_issued(self.desk, rate.document)

    def _explain(self) -> None:
        from fjvdesk.ui.budget.working import WorkingDialog  # kept out of the start

        if self.summary:
            WorkingDialog(self.desk, self.summary).open()

    def _replan(self) -> None:
        from fjvdesk.ui.budget.replanning import replan  # kept out of the start

        if self.summary and self.subject is not None:
            replan(self.desk, self.subject, self.summary.choice)


def _say(note: QLabel, text: str) -> None:
    """Sets a label's text, and hides the label while it has none."""
    note.setText(text)
    note.setVisible(bool(text))
