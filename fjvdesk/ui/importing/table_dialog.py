"""Importing a table: how it is read at the top, and what it would do below."""

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QTimer

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.questions import Unclear
from fjvdesk.office.importing import flow
from fjvdesk.office.importing.job import Mode, Rejected, Report
from fjvdesk.office.importing.kinds import kinds
from fjvdesk.office.importing.preview import preview
from fjvdesk.office.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.importing.columns import Columns
from fjvdesk.ui.importing.parts import Dialog, Questions
from fjvdesk.ui.theme import Tone
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, guarded, holding, label, row, scrolling, set_role
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.table import Column, Table

_CALM_MS = 250  # lets the arrow keys pass through a list of choices without a pass over the file for each
_TONES: dict[str, Tone] = {"Fejl": "bad", "Advarsel": "warning"}


class Outcome(NamedTuple):
    what: str
    row: int | None
    text: str


def _outcomes(report: Report) -> list[Outcome]:
    groups = {"Fejl": report.problems, "Advarsel": report.warnings, "Ændres": report.changes, "Ny": report.additions}
    return [Outcome(what, *note) for what, notes in groups.items() for note in notes]


class ImportDialog(Dialog):
    def __init__(self, desk: Desk, path: Path, kind: str | None) -> None:
        super().__init__(desk, f"Indlæs {path.name}")
        self.request = flow.Request(path, kind)
        self.kind = ChoiceEditor({each.id: each.title for each in kinds()})
        self.kind.box.setAccessibleName("Filen indeholder")
        self.kind.setFixedWidth(220)
        self.about, self.summary, self.detail = label(role="muted"), label(role="strong"), label()
        self.columns, self.questions = Columns(), Questions()
        self.outcomes: Table[Outcome] = Table(
            "Resultat",
            [
                Column("Resultat", lambda each: each.what),
                Column("Række", lambda each: each.row, 0),
                Column("Beskrivelse", lambda each: each.text, stretch=True),
            ],
        )
        self.outcomes.setMinimumHeight(120)
        self.outcomes.model.tone = lambda each: _TONES.get(each.what)
        self.outcomes.selection_changed.connect(self._explain)
        self.save = button("&Gem rækkerne med fejl …", self._save_rejected)
        self.again = button("&Læs filen igen", self._look)
        self.ok = button("Indlæs", self._import, primary=True)
        self.ok.setDefault(True)
        top = row(label("Filen indeholder", wrap=False), self.kind, self.about)
        top.setStretch(2, 1)
        body = column(top, self.columns, self.questions, self.outcomes)
        body.setStretch(3, 1)
        buttons = row(self.save, self.again, None, self.ok, button("Annullér", self.reject))
        self.lay_out(scrolling(holding(body)), self.detail, self.summary, buttons, width=1180, height=680)
        self._timer = QTimer(self, singleShot=True, interval=_CALM_MS)
        self._timer.timeout.connect(guarded(self, self._look))
        self._look()
        if self.found.opened is None and self.found.obstacle:
            self.deleteLater()
            raise Refused(self.found.obstacle)
        self.kind.changed.connect(lambda: self._changed(kind=self.kind.value(), columns=None))
        self.columns.changed.connect(lambda: self._changed(columns=self.columns.chosen))
        self.questions.answered.connect(self._answered)

    def _answered(self) -> None:
        given = self.questions.given
        same_sheet = given.get("sheet") == self.request.answers.get("sheet")
        self._changed(answers=given, columns=self.request.columns if same_sheet else None)

    def _changed(self, **changes: Any) -> None:
        self.request = replace(self.request, **changes)
        self.ok.setEnabled(False)
        self._timer.start()

    def _look(self) -> None:
        self._timer.stop()
        self.ok.setEnabled(False)
        self.found = found = self.desk.work(
            "Læser filen", lambda office: office.read(preview, self.request), changes=False
        )
        if opened := found.opened:
            self.kind.blockSignals(True)
            self.kind.set_value(opened.kind.id)
            self.kind.blockSignals(False)
            self.request = replace(self.request, kind=opened.kind.id)
            self.columns.show_file(opened)
            how = "Kolonnerne læses som sidst." if opened.habit else "Kontrollér, hvad hver kolonne læses som."
            self.about.setText(f"Genkendt som {opened.table.shape}." if opened.table.shape else how)
        self.columns.setVisible(bool(opened))
        self.questions.show_asked(found.answers, blocking=not (found.report or found.obstacle))
        self._show(found.report, found.obstacle)

    def _show(self, report: Report | None, obstacle: str) -> None:
        self.outcomes.view.empty = self.outcomes.empty = "Alt i filen er indlæst i forvejen." if report else ""
        self.outcomes.set_rows(_outcomes(report) if report else [])
        if report and report.problems:
            self.outcomes.view.selectRow(0)
        self._explain()
        unlisted = (
            f" Gentagne fejl er ikke alle vist ({danish.number(report.unlisted)})."
            if report and report.unlisted
            else ""
        )
        waiting = obstacle or "Svar på spørgsmålet ovenfor for at komme videre."
        self.summary.setText(f"{report.summary()}.{unlisted} Intet er gemt endnu." if report else waiting)
        set_role(self.summary, "bad" if obstacle else "strong")
        self.save.setVisible(bool(report and report.rejected))
        self.again.setVisible(bool(obstacle or (report and report.rejected)))
        self.ok.setText("Indlæs de gode rækker" if report and report.rejected else "Indlæs")
        self.ok.setEnabled(bool(report and (report.added or report.changed or report.news)))
        if self.ok.isEnabled() and not self.isVisible():
            self.ok.setFocus()

    def _explain(self) -> None:
        current = self.outcomes.current
        self.detail.setText(current.text[:600] if current else "")
        self.detail.setVisible(current is not None)

    def _save_rejected(self) -> None:
        opened, report = self.found.opened, self.found.report
        name = f"{self.request.path.stem} - fejl.xlsx"
        if opened and report and (path := files.ask_save(self, "Gem rækkerne med fejl", name, files.TABLES)):
            count = self.desk.work("Gemmer", lambda _: flow.save_rejected(opened, report, path), changes=False)
            self.summary.setText(
                f"{danish.count(count, 'række', 'rækker')} er gemt i {path.name}. Ret filen, og indlæs den."
            )

    def _import(self) -> None:
        """Rows are only left out when the preview has said so."""
        if self.questions.given != self.request.answers:
            self._answered()
            return
        mode: Mode = "sound" if self.found.report and self.found.report.rejected else "all"
        try:
            report = self.desk.work("Indlæser", lambda office: office.run(flow.import_table, self.request, mode))
        except (Unclear, Rejected):  # the file has changed since the preview
            self._look()
            return
        self.accept()
        self.desk.say(f"{report.file} er indlæst: {report.summary()}.")
        if self.request.kind == "payments":
            self.desk.go(Place("payments", pane="bank"))
