"""Overblik on the property page: where the year is heading, use and cooling by month, and the rates."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLabel

from fjvdesk.billing.aconto.instalments import Rate
from fjvdesk.core.problems import Refused
from fjvdesk.letters.passages.use_chart import month_labels
from fjvdesk.office.aconto import one_off
from fjvdesk.office.budget.overview import Choice, PropertyOverview, overview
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
        self.shown: PropertyOverview | None = None
        self._chosen: tuple[int | None, Choice] | None = None
        self.year = ChoiceEditor({})
        self.year.box.setAccessibleName("År")
        self.year.box.activated.connect(self._choose)
        self.headline, self.working = label(role="strong"), label(role="muted")
        self.use_note, self.cooling_note = label(role="muted"), label(role="muted")
        self.budget, self.waiting = label(role="muted"), label(role="warning")
        columns: list[Column[Rate]] = [
            Column("Rate", lambda rate: rate.name),
            Column("Dato", lambda rate: rate.due),
            Column("Beløb, kr.", lambda rate: rate.amount, 2),
            Column("Status", lambda rate: wording.rate_status(rate, desk.today), stretch=True),
        ]
        self.rates = Table("Årets rater", columns, key=lambda rate: rate.due)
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
        choice = self._chosen[1] if self._chosen and self._chosen[0] == self.subject else None
        self.shown = shown = self.desk.read(overview, self.subject, choice)
        self.year.set_choices(shown.choices)
        self.year.set_value(shown.choice)
        self.year.box.setMinimumContentsLength(min(max(map(len, shown.choices.values())), 20))
        self.headline.setText(wording.headline(shown))
        set_role(self.headline, "warning" if shown.large_back_payment else "strong")
        _say(self.working, shown.outlook.working if shown.outlook else "")
        self.use_note.setText(wording.use_note(shown))
        self.cooling_note.setText(wording.cooling_note(shown))
        _say(self.budget, wording.budget_note(shown))
        _say(self.waiting, wording.waiting_note(self.desk.read(one_off.waiting, self.subject)))
        self.next_rate.setText(wording.next_rate(shown))
        rates = shown.plan.rates if shown.plan else ()
        self.rates.set_rows(rates)
        self.rates.setVisible(bool(rates))
        view = self.rates.view
        rows = view.verticalHeader().defaultSectionSize() * len(rates)
        self.rates.setFixedHeight(rows + view.horizontalHeader().sizeHint().height() + 2 * view.frameWidth())
        self.explain.setEnabled(shown.plan is not None)
        self._drawing.start()

    def _choose(self) -> None:
        self._chosen = self.subject, self.year.value()
        self.invalidate()

    def _draw(self) -> None:
        from fjvdesk.ui.widgets.chart import Chart

        if (shown := self.shown) is None:
            return
        if self.charts is None:
            self.charts = Chart(""), Chart("")
            for slot, chart in zip(self._slots, self.charts, strict=True):
                if layout := slot.layout():
                    layout.addWidget(chart)
        (use, heat), measured = self.charts, shown.temperatures
        months = [name[0].upper() for name in month_labels(shown.use.months)]
        use.begin(months)
        use.title.setText(f"Forbrug, {shown.unit}")
        before = shown.all_in_unit(shown.use.before)
        now = shown.all_in_unit(shown.use.now)
        use.bars(("Året før", before, "line"), (shown.name, now, "accent"))
        use.line("Budget", shown.all_in_unit(shown.budgeted), "warning", dashed=True)
        heat.title.setText("Afkøling, °C" if measured.cooling else "Returtemperatur, °C")
        heat.begin(months)
        heat.plot.setVisible(any(value is not None for value in measured.values))
        if measured.has_zone:
            heat.zone("Neutralområde", measured.low, measured.high)
        else:
            heat.line("Grænse", measured.edge, "good", dashed=True)
        heat.line("Målt", measured.values)

    def _open_bill(self, rate: Rate) -> None:
        from fjvdesk.ui.widgets.preview import preview_issued

        if rate.document is None:
            raise Refused("Raten er opkrævet i det tidligere system." if rate.billed else "Raten er ikke opkrævet.")
        preview_issued(self.desk, rate.document)

    def _explain(self) -> None:
        from fjvdesk.ui.budget.working import WorkingDialog

        if self.shown:
            WorkingDialog(self.desk, self.shown).open()

    def _replan(self) -> None:
        from fjvdesk.ui.budget.replanning import replan

        if self.shown and self.subject is not None:
            replan(self.desk, self.subject, self.shown.choice)


def _say(shown: QLabel, text: str) -> None:
    shown.setText(text)
    shown.setVisible(bool(text))
