"""Nøgletal: the year against those before it, and the reports that the authorities want."""

from functools import partial

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.letters.reports.key_figures import FigureRow, KeyFigures
from fjvdesk.office.bookkeeping import billed_use, duties, figures
from fjvdesk.office.bookkeeping.duties import Duty
from fjvdesk.ui.bookkeeping.ended_year import EndedYearPage
from fjvdesk.ui.bookkeeping.plant import edit_plant_year
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.kept import Kept
from fjvdesk.ui.tariffs.houses import ask_standard_houses
from fjvdesk.ui.theme import Tone
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, guarded, holding, label, row, scrolling, split, tell
from fjvdesk.ui.widgets.chart import Chart
from fjvdesk.ui.widgets.editors import FlagEditor
from fjvdesk.ui.widgets.menu_button import MenuButton, MenuItem
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.table import Column, Table

_TONES: tuple[Tone, ...] = ("accent", "muted", "good")
_CHARTS = 4
_CHART_HEIGHT = 130


class FiguresPage(EndedYearPage):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._figures = Kept(desk, "Samler nøgletallene", figures.key_figures)
        self.figures: KeyFigures | None = None
        self.report = button("&Vis rapport", self._show_report, primary=True)
        typed = button(
            "&Produktion og omkostninger …",
            lambda: edit_plant_year(desk, self.year.value(), self.year.box.currentText()),
        )
        self.more = MenuButton(
            "&Mere",
            [
                MenuItem("Gem nøgletal som regneark …", self._save_figures, lambda: self.figures),
                MenuItem("Gem forbrug til BBR-indberetning …", self._save_billed_use, lambda: self.figures),
                MenuItem("Standardhuse …", partial(ask_standard_houses, desk)),
            ],
        )
        self.warnings = label(role="warning")
        self.table: Table[FigureRow] = Table("Nøgletal", [], empty="Der er ingen tal for året. Vælg et andet år.")
        self.table.model.bold = lambda row: row.strong
        self.table.wrap_rows()
        self.charts = [Chart("") for _ in range(_CHARTS)]
        for chart in self.charts:
            chart.plot.setFixedHeight(_CHART_HEIGHT)
        self._ticking = False
        self.duties: list[Duty] = []
        self.ticks = [FlagEditor("") for _ in duties.DutyKind]
        for position, tick in enumerate(self.ticks):
            tick.box.clicked.connect(guarded(self, partial(self._tick, position)))
        body = split((self.table, 3), (scrolling(holding(column(*self.charts, None))), 2))
        top = row(*self.year_row, self.report, typed, self.more, None)
        layout = column(top, self.warnings, body, label("Frister", "heading"), *self.ticks)
        layout.setStretch(2, 1)
        self.setLayout(layout)

    def show_year(self, year: int) -> None:
        self._show_duties(year)
        if self._ticking:  # a tick changes no figure, and they take a while to gather
            return
        self.figures = None
        warnings = []
        try:
            self.figures = self._figures.result(year)
            warnings = list(self.figures.warnings)
        except Refused as refused:
            warnings = [str(refused)]
        finally:  # also after Annullér, so that another year's figures are not left standing
            self.warnings.setText(" ".join(warnings))
            self.warnings.setVisible(bool(warnings))
            self._show(self.figures or KeyFigures((), [], [], [], [], []))

    def _show(self, shown: KeyFigures) -> None:
        columns: list[Column[FigureRow]] = [
            Column("Post", lambda row: row.name, stretch=True),
            Column("Enhed", lambda row: row.unit),
        ]
        for position, name in enumerate(shown.years):
            columns.append(Column(name, partial(FigureRow.text, position=position), 0))
        self.table.set_columns(columns)
        self.table.set_rows(shown.rows)
        self.report.setEnabled(bool(shown.rows))
        for position, chart in enumerate(self.charts):
            chart.setVisible(position < len(shown.charts))
        for chart, drawn in zip(self.charts, shown.charts, strict=False):
            chart.title.setText(f"{drawn.title}, {drawn.unit}")
            chart.begin(shown.years, unit=drawn.unit)
            chart.bars(
                *((series.name, series.values, tone) for series, tone in zip(drawn.series, _TONES, strict=False))
            )

    def _show_duties(self, year: int) -> None:
        self.duties = self.desk.read(duties.duties, year)
        for tick, duty in zip(self.ticks, self.duties, strict=True):
            state = f"Gjort {danish.day(duty.done)}" if duty.done else "Sæt flueben, når det er gjort"
            tick.box.setText(f"{duty.text} senest {danish.day(duty.due)}. {state}")
            tick.set_accessible_name(duty.text)
            tick.set_value(duty.done)

    def _tick(self, position: int) -> None:
        self._ticking = True
        try:
            self.desk.run(duties.tick, self.duties[position], done=self.ticks[position].value())
        finally:
            self._ticking = False
            self._show_duties(self.year.value())

    def _show_report(self) -> None:
        if self.figures:
            preview(self.desk, self.desk.read(figures.report, self.figures))

    def _save_figures(self) -> None:
        name = self._file_name("Nøgletal")
        if self.figures and (path := files.ask_save(self, "Gem nøgletallene", name, files.TABLES)):
            self.desk.read(figures.write_figures, path, self.figures)
            self.desk.say(f"Nøgletallene er gemt i {path.name}.")

    def _save_billed_use(self) -> None:
        year = self.year.value()
        if path := files.ask_save(self, "Gem det afregnede forbrug", self._file_name("Afregnet forbrug"), files.TABLES):
            count, warnings = self.desk.work(
                "Samler årets forbrug",
                lambda office: office.read(billed_use.write_billed_use, path, year),
                changes=False,
            )
            saved = f"{danish.count(count, 'række', 'rækker')} er gemt i {path.name}."
            tell(self, "\n".join([saved, billed_use.NOT_THE_FORMAT, *warnings]), "Afregnet forbrug")

    def _file_name(self, name: str) -> str:
        return f"{name} {self.year.box.currentText().replace('/', '-')}.xlsx"
