"""Importing a table: its columns on the left, and its questions and what it would do on the right."""

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QTimer

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.questions import Unclear
from fjvdesk.exchange.table import Corrections, Supplied
from fjvdesk.office.importing import flow
from fjvdesk.office.importing.kinds import kinds
from fjvdesk.office.importing.next_step import next_step
from fjvdesk.office.importing.preview import preview
from fjvdesk.office.importing.work.job import ImportReport, Mode, Rejected
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.importing.columns import Columns
from fjvdesk.ui.importing.next_bar import show_next_step
from fjvdesk.ui.importing.parts import Dialog, Questions
from fjvdesk.ui.importing.row_dialog import ask_corrections
from fjvdesk.ui.importing.template import save_template
from fjvdesk.ui.theme import Tone
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, guarded, holding, label, row, scrolling, set_role, split
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.table import Column, Table

_CALM_MS = 250  # lets the arrow keys pass through a list of choices without a pass over the file for outcome
_SIDE_BY_SIDE = 1100  # the width that has room for the columns beside the result
_PASSED = "Sprunget over"
_TONES: dict[str, Tone] = {"Fejl": "bad", "Mangler": "bad", "Advarsel": "warning", _PASSED: "muted"}


class ResultRow(NamedTuple):
    what: str
    row: int | None
    text: str


def _outcomes(report: ImportReport) -> list[ResultRow]:
    groups = {
        "Fejl": report.problems,
        "Mangler": report.gaps,
        "Advarsel": report.warnings,
        "Ændres": report.changes,
        "Ny": report.additions,
        _PASSED: report.tally.notes,
    }
    rows = []
    for what, notes in groups.items():
        rows += [ResultRow(what, note.row, note.text) for note in notes]
    return rows


def _summary(report: ImportReport) -> str:
    sentences = [f"{report.summary()}.", report.account()]
    if report.unlisted:
        sentences.append(f"Gentagne fejl er ikke alle vist ({danish.number(report.unlisted)}).")
    if report.brings_something or report.rejected:
        sentences.append("Intet er gemt endnu.")
    else:
        sentences.append("Alt i filen er indlæst i forvejen.")
    return " ".join(sentences)


class ImportDialog(Dialog):
    def __init__(self, desk: Desk, path: Path, kind: str | None) -> None:
        super().__init__(desk, f"Indlæs {path.name}")
        self.request = flow.ImportRequest(path, kind, suggesting=True)
        self._asked_kind = kind
        self._read_version = self._version()
        self.kind = ChoiceEditor({choice.id: choice.title for choice in kinds()})
        self.kind.box.setAccessibleName("Filen indeholder")
        self.kind.setFixedWidth(220)
        self.about = label(role="muted")
        self.summary = label(role="strong")
        self.detail = label()
        self.columns = Columns()
        self.questions = Questions()
        self.outcomes: Table[ResultRow] = Table(
            "Resultat",
            [
                Column("Resultat", lambda outcome: outcome.what),
                Column("Række", lambda outcome: outcome.row, 0),
                Column("Beskrivelse", lambda outcome: outcome.text, stretch=True),
            ],
        )
        self.outcomes.setMinimumHeight(120)
        self.outcomes.model.tone = lambda outcome: _TONES.get(outcome.what)
        self.outcomes.selection_changed.connect(self._explain)
        self.outcomes.on_activate(lambda _: self._mend())
        self.mend = button("&Ret rækken …", self._mend)
        self.save = button("&Gem rækkerne med fejl …", self._save_rejected)
        self.again = button("&Læs filen igen", self._read_again)
        self.template = button("Gem en &skabelon …", lambda: save_template(desk))
        self.ok = button("Indlæs", self._import, primary=True)
        self.ok.setDefault(True)
        self._arrange()
        self._timer = QTimer(self, singleShot=True, interval=_CALM_MS)
        self._timer.timeout.connect(guarded(self, self._look))
        self._look()
        if self.previewed.opened is None and self.previewed.obstacle:
            self.deleteLater()
            raise Refused(self.previewed.obstacle)
        self.kind.changed.connect(lambda: self._changed(kind=self.kind.value(), columns=None, supplied={}))
        self.columns.changed.connect(self._chose_columns)
        self.questions.answered.connect(self._answered)

    def _arrange(self) -> None:
        top = row(label("Filen indeholder", wrap=False), self.kind, self.about)
        top.setStretch(2, 1)
        explanation = row(self.detail, self.mend)
        explanation.setStretch(0, 1)
        results = column(self.questions, self.outcomes, explanation)
        results.setStretch(1, 1)
        is_narrow = min(self.desk.window.width(), self.screen().availableGeometry().width()) < _SIDE_BY_SIDE
        sides = split((self.columns, 6), (scrolling(holding(results)), 7), vertical=is_narrow)
        buttons = row(self.again, self.template, self.save, None, self.ok, button("Annullér", self.reject))
        self.lay_out(top, sides, self.summary, buttons, width=1300, height=680).setStretch(1, 1)

    def _chose_columns(self) -> None:
        titles = self.previewed.opened.layout.titles if self.previewed.opened else None
        self._changed(columns=self.columns.chosen, titles=titles)

    def _read_again(self) -> None:
        self._look()
        self.about.setText("Filen er læst igen.")

    def _drop_stale_corrections(self) -> None:
        """Forgets the typed corrections if the file has been saved again, since its rows may have moved."""
        if self._version() != self._read_version:
            self._read_version = self._version()
            self.request = replace(self.request, corrections={}, supplied={})

    def _version(self) -> int | None:
        try:
            return self.request.path.stat().st_mtime_ns
        except OSError:
            return None

    def _answered(self) -> None:
        given = self.questions.given
        same_sheet = given.get("sheet") == self.request.answers.get("sheet")
        if same_sheet:
            self._changed(answers=given)
        else:
            self._changed(answers=given, kind=self._asked_kind, columns=None, corrections={}, supplied={})

    def _changed(self, **changes: Any) -> None:
        """Changes the request, and previews it after a short pause."""
        self.request = replace(self.request, **changes)
        self.ok.setEnabled(False)
        self._timer.start()

    def _look(self) -> None:
        """Previews the file as the request stands, and shows the result."""
        self._timer.stop()
        self._drop_stale_corrections()
        self.ok.setEnabled(False)
        self.previewed = self.desk.work("Læser filen", lambda office: office.read(preview, self.request), changes=False)
        if opened := self.previewed.opened:
            self.kind.blockSignals(True)
            self.kind.set_value(opened.kind.id)
            self.kind.blockSignals(False)
            self.request = replace(self.request, kind=opened.kind.id)
            self.columns.show_file(opened, self.previewed.needs)
            how = "Kolonnerne læses som sidst." if opened.habit else "Kontrollér, hvad hver kolonne læses som."
            self.about.setText(f"Genkendt som {opened.table.shape}." if opened.table.shape else how)
        self.columns.setVisible(bool(opened))
        self.questions.show_asked(self.previewed.answers)
        self._show(self.previewed.report, self.previewed.obstacle)

    def _show(self, report: ImportReport | None, obstacle: str) -> None:
        self.outcomes.view.empty = self.outcomes.empty = "" if report else "Her kommer resultatet, række for række."
        self.outcomes.set_rows(_outcomes(report) if report else [])
        if report and (report.problems or report.gaps):
            self.outcomes.view.selectRow(0)
        self._explain()
        if report is None:
            self.summary.setText(obstacle or "Svar på det, der står med farve, for at komme videre.")
        else:
            self.summary.setText(_summary(report))
        set_role(self.summary, "bad" if obstacle else "strong")
        self.save.setVisible(bool(report and report.rejected))
        self.template.setVisible(bool(obstacle) and self.request.kind == "register")
        self.ok.setText("Indlæs de gode rækker" if report and report.rejected else "Indlæs")
        self.ok.setEnabled(bool(report and report.brings_something))
        if self.ok.isEnabled() and not self.isVisible():
            self.ok.setFocus()

    def _explain(self) -> None:
        current = self.outcomes.current
        self.detail.setText(current.text[:600] if current else "")
        self.detail.setVisible(current is not None)
        opened = self.previewed.opened
        self.mend.setVisible(bool(current and opened and (current.row or 0) > opened.layout.after))

    def _mend(self) -> None:
        opened = self.previewed.opened
        current = self.outcomes.current
        if not opened or not current or not current.row or current.row <= opened.layout.after:
            return
        number = current.row
        cells = self.desk.work("Finder rækken", lambda _: flow.cells_of(opened, number), changes=False)
        ask_corrections(self, opened, number, cells, current.text[:600], self._corrected)

    def _corrected(self, corrections: Corrections, supplied: Supplied) -> None:
        self.request = replace(
            self.request,
            corrections={**self.request.corrections, **corrections},
            supplied={**self.request.supplied, **supplied},
        )
        self._look()

    def _save_rejected(self) -> None:
        opened = self.previewed.opened
        report = self.previewed.report
        name = f"{self.request.path.stem} - fejl.xlsx"
        if opened and report and (path := files.ask_save(self, "Gem rækkerne med fejl", name, files.TABLES)):
            count = self.desk.work("Gemmer", lambda _: flow.save_rejected(opened, report, path), changes=False)
            self.summary.setText(
                f"{danish.count(count, 'række', 'rækker')} er gemt i {path.name}. Ret filen, og indlæs den."
            )

    def _import(self) -> None:
        """Imports what the preview showed. If the answers or the file have changed since, it previews again instead."""
        if self.questions.given != self.request.answers:
            self._answered()
            return
        if self._version() != self._read_version:
            self._look()
            return
        # Rows are only left out when the preview has said so.
        mode = Mode.SOUND if self.previewed.report and self.previewed.report.rejected else Mode.ALL
        try:
            report = self.desk.work("Indlæser", lambda office: office.run(flow.import_table, self.request, mode))
        except (Unclear, Rejected):  # the file has changed since the preview
            self._look()
            return
        self.accept()
        self.desk.say(f"{report.file} er indlæst: {report.summary()}.")
        if self.request.kind == "payments":
            self.desk.go(Place("payments", pane="bank"))
        elif self.request.kind in ("register", "readings"):
            show_next_step(self.desk, self.desk.read(next_step, report))
