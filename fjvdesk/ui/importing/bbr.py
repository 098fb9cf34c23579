"""BBR's building parts beside those on file, to be corrected and taken over from a date."""

from collections.abc import Sequence
from pathlib import Path

from fjvdesk.billing.pricing.premises import Part
from fjvdesk.core import danish
from fjvdesk.exchange.bbr import Bbr
from fjvdesk.exchange.questions import FileAnswers, Unclear
from fjvdesk.office.importing.register.bbr import BbrMatch, open_bbr, take_bbr
from fjvdesk.office.importing.register.premises_columns import parts_text
from fjvdesk.office.importing.work.job import ImportReport, Mode
from fjvdesk.office.session.books import Books
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.importing.parts import Dialog, Questions
from fjvdesk.ui.theme import Tone
from fjvdesk.ui.widgets.basics import button, guarded, label, row
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.premises import PartsEditor
from fjvdesk.ui.widgets.table import Column, Table

_EMPTY = "Ingen ejendom i registret har et af udtrækkets BFE-numre. Skriv dem på ejendommene, eller indlæs dem."


def _state(match: BbrMatch) -> str:
    if match.obstacle:
        return "Kan ikke ændres"
    if match.doubts:
        return "Se efter"
    return "Ændres" if match.differs else "Uændret"


def _tone(match: BbrMatch) -> Tone | None:
    if match.obstacle:
        return "bad"
    return "warning" if match.doubts else None


class BbrDialog(Dialog):
    def __init__(self, desk: Desk, path: Path) -> None:
        super().__init__(desk, f"Arealer fra BBR: {path.name}")
        self.path = path
        self.bbr: Bbr | None = None
        self.edited: dict[int, Sequence[Part]] = {}
        self.questions = Questions()
        self.summary = label(role="strong")
        self.on_file = label()
        self.new = label()
        self.doubts = label(role="warning")
        self.matches: Table[BbrMatch] = Table(
            "BBR",
            [
                Column("Inst.", lambda match: match.number),
                Column("Adresse", lambda match: match.address, stretch=True),
                Column("Bolig nu", lambda match: match.on_file.dwelling_area, 0),
                Column("Bolig ny", lambda match: match.new.dwelling_area, 0),
                Column("Erhverv nu", lambda match: match.on_file.business_area, 0),
                Column("Erhverv ny", lambda match: match.new.business_area, 0),
                Column("Status", _state),
            ],
            empty=_EMPTY,
            key=lambda match: match.installation_id,
        )
        self.matches.model.tone = _tone
        self.matches.selection_changed.connect(self._explain)
        self.matches.on_activate(lambda _: self._edit())
        self.edit = button("&Ret bygningsdele …", self._edit)
        self.keep = button("&Behold de nuværende", self._keep)
        self.ok = button("Overtag arealerne", self._import, primary=True)
        buttons = row(self.edit, self.keep, None, self.ok, button("Annullér", self.reject))
        items = self.questions, self.matches, self.on_file, self.new, self.doubts, self.summary, buttons
        self.lay_out(*items, width=1000, height=640).setStretch(1, 1)
        self._look()
        self.questions.answered.connect(guarded(self, self._look))

    def _pass(self, books: Books, answers: FileAnswers, mode: Mode) -> tuple[ImportReport, list[BbrMatch]]:
        self.bbr = self.bbr or open_bbr(books, self.path, answers)
        return take_bbr(books, self.bbr, self.path.name, answers, mode, self.edited)

    def _look(self) -> None:
        """Previews the import with the answers and edits as they stand."""
        answers = FileAnswers(self.questions.given)
        self.ok.setEnabled(False)
        try:
            report, matches = self.desk.work(
                "Læser BBR", lambda office: office.read(self._pass, answers, Mode.PREVIEW), changes=False
            )
        except Unclear:
            report = None
            matches = []
        self.questions.show_asked(answers)
        self.matches.view.empty = _EMPTY if report else ""
        self.matches.set_rows(matches)
        if matches and not self.matches.current:
            self.matches.view.selectRow(0)
        self._explain()
        if report:
            changed = danish.count(report.changed, "installation", "installationer")
            self.summary.setText(f"{changed} får nye bygningsdele. Intet er gemt endnu.")
        else:
            self.summary.clear()
        self.ok.setEnabled(bool(report and report.changed))

    def _explain(self) -> None:
        match = self.matches.current
        self.edit.setEnabled(match is not None)
        self.keep.setEnabled(bool(match and match.differs))
        if match is None:
            for line in (self.on_file, self.new, self.doubts):
                line.clear()
            return
        self.on_file.setText(f"Nu: {parts_text(match.on_file.parts, match.uses) or 'intet areal'}")
        self.new.setText(f"Ny: {parts_text(match.parts, match.uses) if match.differs else 'det samme'}")
        notes = [match.obstacle, *match.doubts]
        self.doubts.setText(" ".join(note for note in notes if note))

    def _edit(self) -> None:
        if (match := self.matches.current) is None:
            return
        sheet = self.desk.read(lambda books: books.tariff.nearest(books.today))
        form = Form(
            [Field("parts", "Bygningsdele", PartsEditor(sheet), required=True, wide=True)],
            {"parts": [part.model_dump() for part in match.parts]},
        )

        def settle(values: Values) -> None:
            self.edited[match.installation_id] = match.on_file.changed(parts=values["parts"]).parts

        title = f"Bygningsdele: {match.address}"
        intro = " ".join(match.doubts)
        FormDialog(self, title, form, settle, verb="Brug", intro=intro, then=lambda _: self._look(), width=720).open()

    def _keep(self) -> None:
        if match := self.matches.current:
            self.edited[match.installation_id] = match.on_file.parts
            self._look()

    def _import(self) -> None:
        answers = FileAnswers(self.questions.given)
        report, _ = self.desk.work("Gemmer arealer", lambda office: office.run(self._pass, answers, Mode.SOUND))
        self.accept()
        self.desk.say(f"{danish.count(report.changed, 'installation', 'installationer')} har fået arealer fra BBR.")
