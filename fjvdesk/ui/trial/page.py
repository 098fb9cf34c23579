"""Prøveafregning: who differs from the earlier system, by how much and where."""

from fjvdesk.core import danish
from fjvdesk.office.importing.old_statements import OLD_STATEMENTS
from fjvdesk.office.session.todo import Place
from fjvdesk.office.trial import old_figures
from fjvdesk.office.trial.comparing import Trial, TrialOutcome, TrialRow, run_trial
from fjvdesk.office.trial.exporting import write_trial
from fjvdesk.office.yearend import review
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.importing.start import start_import
from fjvdesk.ui.kept import Kept
from fjvdesk.ui.page import Page
from fjvdesk.ui.theme import Tone
from fjvdesk.ui.trial.detail import TrialDetail
from fjvdesk.ui.trial.entering import enter_figures
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, confirm, label, row, set_role, split
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.table import Column, Table

_PURPOSE = "Afregn et år, som det gamle system har afregnet, og se, om I når til de samme beløb. Intet bliver udstedt."
_BEGIN = (
    "Indlæs en liste fra det gamle system med nummer eller adresse og årets beløb i alt. Har den også forbrug, "
    "aconto og de enkelte bidrag, kan årsagen til en forskel lettere findes. Du kan også indtaste nogle få opgørelser."
)
_TONES: dict[TrialOutcome, Tone] = {TrialOutcome.DIFFERS: "warning", TrialOutcome.BLOCKED: "bad"}
_COLUMNS: list[Column[TrialRow]] = [
    Column("Resultat", lambda trial_row: trial_row.outcome.value),
    Column("Adresse", lambda trial_row: trial_row.site.street, stretch=True),
    Column("Gammelt system", lambda trial_row: trial_row.old.total, 2),
    Column("Her", lambda trial_row: trial_row.total, 2),
    Column("Forskel", lambda trial_row: trial_row.difference, 2),
    Column("Hvor", lambda trial_row: trial_row.where, stretch=True),
]


class TrialPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._trials = Kept(desk, "Beregner prøveafregning", run_trial)
        self.trial: Trial | None = None
        self._latest: int | None = None  # the latest year that had old figures at the last refresh
        self.year = ChoiceEditor({})
        self.year.box.setAccessibleName("Varmeår")
        self.verdict = label(role="strong")
        self.notes = label(role="muted")
        self.table = Table("Prøveafregning", _COLUMNS, empty=_BEGIN, key=lambda trial_row: trial_row.site.id)
        self.table.model.tone = lambda trial_row: _TONES.get(trial_row.outcome)
        self.table.model.searched = lambda trial_row: (
            f"{trial_row.site.street} {trial_row.site.number} {trial_row.name} {trial_row.where}"
        )
        self.detail = TrialDetail(desk)
        self.detail.buttons.insertWidget(1, row_button(self.table, "Ret de &gamle tal …", self._enter))
        self.detail.buttons.insertWidget(2, row_button(self.table, "Fjern …", self._remove))
        self.export = button("&Eksportér …", self._export)
        self.clear = button("Fjern &alle …", self._remove_all)
        tools = row(
            label("Varmeår", wrap=False),
            self.year,
            None,
            button("&Indlæs gamle opgørelser …", self._import, primary=True),
            button("Ind&tast en …", self._enter),
            self.export,
            self.clear,
        )
        layout = column(tools, self.verdict, self.notes, split((self.table, 11), (self.detail, 10)))
        layout.setStretch(3, 1)
        self.setLayout(layout)
        self.year.changed.connect(self.invalidate)
        self.table.selection_changed.connect(lambda: self.detail.show_row(self.table.current))
        self.table.on_activate(self._enter)

    def refresh(self) -> None:
        self._offer_years()
        year = self.year.value()
        self.trial = None
        try:
            self.trial = self._trials.result(year)
        finally:
            self._show()

    def _offer_years(self) -> None:
        """Fills the choice of years. It opens on the latest with old figures, and follows when a file brings a later
        one.
        """
        first = not self.year.keys
        latest = self.desk.read(old_figures.latest_year)
        self.year.set_choices(self.desk.read(review.years))
        if first or (latest and latest != self._latest):
            self.year.blockSignals(True)
            self.year.set_value(latest or self.desk.read(review.year_to_settle))
            self.year.blockSignals(False)
        self._latest = latest

    def _show(self) -> None:
        trial = self.trial if self.trial and self.trial.rows else None
        self.verdict.setText(trial.verdict if trial else _PURPOSE)
        agrees = trial and not (trial.counts[TrialOutcome.DIFFERS] or trial.counts[TrialOutcome.BLOCKED])
        set_role(self.verdict, "good" if agrees else "strong")
        self.notes.setText(trial.notes if trial else "")
        for widget in (self.notes, self.detail):
            widget.setVisible(trial is not None)
        for tool in (self.export, self.clear):
            tool.setEnabled(trial is not None)
        self.table.set_rows(trial.rows if trial else [])
        if self.table.current is None:
            self.table.view.selectRow(0)
        self.detail.show_row(self.table.current)

    def _import(self) -> None:
        start_import(self.desk, kind=OLD_STATEMENTS.id)

    def _enter(self, trial_row: TrialRow | None = None) -> None:
        enter_figures(self.desk, self.year.value(), self.table.select, trial_row)

    def _remove(self, trial_row: TrialRow) -> None:
        year = self.year.value()
        text = f"Fjern de gamle tal for {trial_row.site.street} fra prøveafregningen?"
        confirm(self, text, "Fjern", lambda: self.desk.run(old_figures.remove, year, [trial_row.site.id]))

    def _remove_all(self) -> None:
        year = self.year.value()
        count = danish.count(len(self.table.model.all_rows), "installation", "installationer")
        text = f"Fjern de gamle tal for {count}? Intet andet ændres, og du kan indlæse dem igen."
        confirm(self, text, "Fjern alle", lambda: self.desk.run(old_figures.remove, year))

    def _export(self) -> None:
        name = f"Prøveafregning {self.year.value()}.xlsx"
        if self.trial and (path := files.ask_save(self, "Eksportér prøveafregningen", name, files.TABLES)):
            write_trial(self.trial, path)
            self.desk.say(f"Prøveafregningen er gemt i {path.name}.")


def open_trial(desk: Desk) -> None:
    desk.go(Place("yearend", pane="trial"))
