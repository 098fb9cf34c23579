"""Overblik on the property page: where the year is heading, use and cooling by month, and the rates."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLabel

from fjvdesk.billing.aconto.instalments import Rate
from fjvdesk.core.problems import Refused
from fjvdesk.letters.passages.use_chart import month_labels
from fjvdesk.office.aconto import one_off
from fjvdesk.office.budget.overview import Choice, PropertyOverview, overview
from fjvdesk.office.payments.bill_states import BillState, bill_states
from fjvdesk.ui.budget import wording
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.widgets.basics import button, column, holding, label, row, scrolling, set_role
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.table import Column, Table

if TYPE_CHECKING:
    from fjvdesk.ui.widgets.chart import Chart

_CHART_HEIGHT = 170
_CHART_DELAY_MS = 40  # the figures come first, and a held arrow key draws nothing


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
        self.rates.on_activate(self._open_bill)
        self.explain = button("Vis &beregning", self._explain)
        self.replan = button("&Tilpas rater …", self._replan)

        self.charts: tuple[Chart, Chart] | None = None
        self._slots = [holding(column()), holding(column())]
        for slot in self._slots:
            slot.setFixedHeight(_CHART_HEIGHT)
        self._drawing = QTimer(self, singleShot=True, interval=_CHART_DELAY_MS)
        self._drawing.timeout.connect(self._draw)
        top = row(column(self.headline, self.working), self.year)
        top.setAlignment(self.year, Qt.AlignmentFlag.AlignTop)
        top.setStretch(0, 1)
        charts = row(column(self._slots[0], self.use_note), column(self._slots[1], self.cooling_note))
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
        _say(self.working, summary.outlook.working if summary.outlook else "")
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
        self._drawing.start()

    def _is_overdue(self, rate: Rate) -> bool:
        return rate.document in self._bills and self._bills[rate.document].overdue

    def _choose(self) -> None:
        self._choice = self.year.value()
        self._choice_made_for = self.subject
        self.invalidate()

    def _draw(self) -> None:
        from fjvdesk.ui.widgets.chart import Chart  # pyqtgraph is slow to load

        summary = self.summary
        if summary is None:
            return
        if self.charts is None:
            self.charts = Chart(""), Chart("")
            for slot, chart in zip(self._slots, self.charts, strict=True):
                if layout := slot.layout():
                    layout.addWidget(chart)
        use_chart, temperature_chart = self.charts
        measured = summary.temperatures
        months = [name[0].upper() for name in month_labels(summary.use.months)]
        use_chart.begin(months)
        use_chart.title.setText(f"Forbrug, {summary.unit}")
        before = summary.all_in_unit(summary.use.before)
        now = summary.all_in_unit(summary.use.now)
        use_chart.bars(("Året før", before, "line"), (summary.name, now, "accent"))
        use_chart.line("Budget", summary.all_in_unit(summary.budgeted), "warning", dashed=True)
        temperature_chart.title.setText("Afkøling, °C" if measured.cooling else "Returtemperatur, °C")
        temperature_chart.begin(months)
        temperature_chart.plot.setVisible(any(value is not None for value in measured.values))
        if measured.has_zone:
            temperature_chart.zone("Neutralområde", measured.low, measured.high)
        else:
            temperature_chart.line("Grænse", measured.edge, "good", dashed=True)
        temperature_chart.line("Målt", measured.values)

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
