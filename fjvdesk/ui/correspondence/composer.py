"""Skriv brev: the addressees, the wording, and the letter as it follows the typing."""

from collections.abc import Iterable, Sequence
from functools import partial

from PySide6.QtCore import Qt, QTimer

from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.letters.correspondence import merging
from fjvdesk.office.correspondence import audiences, free_letters, templates
from fjvdesk.office.correspondence.audiences import Addressee
from fjvdesk.office.correspondence.free_letters import FreeLetter, Incomplete
from fjvdesk.office.correspondence.templates import Wording
from fjvdesk.ui.correspondence.audience import Audience, Who
from fjvdesk.ui.correspondence.templates import edit_template, show_templates
from fjvdesk.ui.correspondence.wording import wording_fields
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.sending.step import send_out
from fjvdesk.ui.widgets.basics import (
    button,
    column,
    confirm,
    fit,
    holding,
    label,
    row,
    scrolling,
    split,
    top_window,
)
from fjvdesk.ui.widgets.editors import ChoiceEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form
from fjvdesk.ui.widgets.pdf_view import PdfView
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.read_only import refuse_if_read_only
from fjvdesk.ui.widgets.typed import TypedDialog

_PAUSE_MS = 300  # in the typing, before the letter is drawn again


class Composer(TypedDialog):
    def __init__(self, desk: Desk, audience: Audience, template: str | None = None) -> None:
        refuse_if_read_only(desk.window)
        super().__init__(top_window(desk.window))
        self.desk = desk
        self.audience = audience
        self.template = ChoiceEditor({})
        self.wording = Form([Field("template", "Skabelon", self.template), *wording_fields(16)])
        self.blanks = Form([])
        self.view = PdfView()
        self.error = label(role="bad")
        self.proceed = button("", self._review, primary=True)
        self._templates: dict[str, Wording] = {}
        self._begun_as = Wording()  # the template's wording, to tell whether it has been changed
        self._begun_from: str | None = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._draw)
        self._arrange()

        self._load_templates()
        self.template.set_value(template)
        self._use_template()
        self.template.changed.connect(self._ask_before_using_template)
        self.wording.changed.connect(self._follow)
        self.blanks.changed.connect(self._follow)
        self.audience.changed.connect(self._follow)
        self.audience.table.selection_changed.connect(self._pause.start)
        desk.changed.connect(self._load_templates)
        self.finished.connect(self._stop_following)
        self._follow()
        self._draw()
        if audience.addressees:
            self.wording.fields["title"].editor.setFocus()

    def _arrange(self) -> None:
        writing = scrolling(holding(column(self.wording, self.blanks, None)))
        buttons = row(
            button("&Gem som skabelon …", self._save_as_template),
            button("&Skabeloner …", partial(show_templates, self.desk)),
            self.error,
            self.proceed,
            button("Annullér", self.reject),
        )
        buttons.setStretch(2, 1)
        layout = column(split((self.audience.widget, 3), (writing, 4), (self.view, 4)), buttons)
        layout.setStretch(0, 1)
        layout.setContentsMargins(16, 16, 16, 12)
        self.setLayout(layout)
        self.setWindowTitle("Skriv brev")
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.finished.connect(self.deleteLater)
        fit(self, 1340, 700)

    @property
    def letter(self) -> FreeLetter:
        wording = Wording(title=self.wording.value("title"), text=self.wording.value("text"))
        return FreeLetter(wording, self.blanks.values())

    def _stop_following(self) -> None:
        self._pause.stop()
        self.desk.changed.disconnect(self._load_templates)

    def _load_templates(self) -> None:
        """Follows the templates. A letter that has not been typed in also follows its own template's wording."""
        untouched = self.letter.wording == self._begun_as
        self._templates = self.desk.read(templates.templates)
        self.template.set_choices({name: name for name in self._templates})
        if untouched and self._templates.get(self.template.value()) != self._begun_as:
            self._use_template()

    def _ask_before_using_template(self) -> None:
        name = self.template.value()
        if name == self._begun_from:
            return
        if self.letter.wording in (self._begun_as, self._templates[name]):
            self._use_template()
            return
        self._show_template(self._begun_from)

        def replace_text() -> None:
            self._show_template(name)
            self._use_template()

        confirm(self, f"Skabelonen »{name}« erstatter det, du har skrevet.", "Skift skabelon", replace_text)

    def _show_template(self, name: str | None) -> None:
        self.template.blockSignals(True)
        self.template.set_value(name)
        self.template.blockSignals(False)

    def _use_template(self) -> None:
        self._begun_from = self.template.value()
        self._begun_as = self._templates.get(self._begun_from or "", Wording())
        self.wording.set_values(self._begun_as.model_dump())

    def _save_as_template(self) -> None:
        edit_template(self.desk, self.letter.wording, then=self.template.set_value)

    def _follow(self) -> None:
        """Shows a field for each of the wording's blanks, and says how many letters there will be."""
        names = merging.blank_names(self.letter.wording.whole)
        for name in names:
            if name not in self.blanks.fields:
                self.blanks.add(Field(name, name, TextEditor()))
        for name in self.blanks.fields:
            self.blanks.show_field(name, name in names)
        count = len(free_letters.receivers(self.letter, self.audience.addressees))
        self.proceed.setText("&Vis brevet …" if count == 1 else f"&Vis {danish.number(count)} breve …")
        self.proceed.setEnabled(bool(count))
        self.error.clear()
        self._pause.start()

    def _draw(self) -> None:
        """Shows the selected addressee's letter, and any merge field that is not known."""
        letter = self.letter
        self._show_problems(templates.problems(letter.wording))
        addressees = self.audience.addressees
        addressee = self.audience.table.current or next(iter(addressees), None)
        if addressee is None:
            self.view.show_document(None)
            return
        try:
            self.view.show_document(self.desk.read(free_letters.sketch, letter, addressee, addressees))
        except Refused as refused:
            self.error.setText(str(refused))

    def _show_problems(self, problems: Iterable[Problem], *, focus: bool = False) -> None:
        others = self.wording.show_problems(list(problems), focus=focus)
        self.error.setText(" ".join(map(str, others)))

    def _review(self) -> None:
        """Shows all the letters as drafts. Addressees who lack a field's value can be left out."""
        self._pause.stop()
        self._draw()
        letter = self.letter
        addressees = list(self.audience.addressees)
        try:
            drafts = self.desk.work(
                "Skriver breve", lambda office: office.read(free_letters.drafts, letter, addressees), changes=False
            )
        except Incomplete as incomplete:
            self._offer_to_leave_out(incomplete)
        except Refused as refused:
            self._show_problems(refused.problems, focus=True)
        else:
            verb = "Udsted &brevet" if len(drafts) == 1 else f"Udsted {danish.number(len(drafts))} &breve"
            preview(self.desk, *drafts, proceed=(verb, partial(self._issue, letter, addressees)))

    def _offer_to_leave_out(self, incomplete: Incomplete) -> None:
        lacking = [gap.addressee for gap in incomplete.gaps]
        if len(lacking) == len(free_letters.receivers(self.letter, self.audience.addressees)):
            raise incomplete
        if not self.letter.is_about_installations:
            customer_ids = {addressee.customer_id for addressee in lacking}
            lacking = [addressee for addressee in self.audience.addressees if addressee.customer_id in customer_ids]

        def go_on_without() -> None:
            self.audience.leave_out(lacking)
            self._review()

        verb = f"Udelad {danish.count(len(incomplete.gaps), 'modtager', 'modtagere')}"
        confirm(self, str(incomplete), verb, go_on_without, no="Ret brevet")

    def _issue(self, letter: FreeLetter, addressees: Sequence[Addressee]) -> None:
        issued = self.desk.work("Udsteder breve", lambda office: office.run(free_letters.issue, letter, addressees))
        self.accept()
        send_out(self.desk, issued)


def write_to_many(desk: Desk) -> None:
    Composer(desk, Audience(desk, Who.STREET)).open()


def advise_on_cooling(desk: Desk) -> None:
    Composer(desk, Audience(desk, Who.WORST_COOLING), templates.COOLING_ADVICE).open()


def write_to_resident(desk: Desk, installation_id: int) -> None:
    residents = desk.read(audiences.residents, [installation_id])
    if not residents:
        raise Refused("Der er ingen kunde på adressen i dag. Søg den tidligere kunde frem, og skriv derfra.")
    _open_for(desk, residents)


def write_to_customer(desk: Desk, customer_id: int) -> None:
    write_to_customers(desk, [customer_id])


def write_to_customers(desk: Desk, customer_ids: Sequence[int]) -> None:
    _open_for(desk, desk.read(audiences.customers, customer_ids))


def write_to_payers(desk: Desk, pairs: Sequence[tuple[int, int]]) -> None:
    """Each pair is a customer's id and that of the installation which the letter is about."""
    _open_for(desk, desk.read(audiences.addressees, pairs))


def _open_for(desk: Desk, addressees: Sequence[Addressee]) -> None:
    if not addressees:
        raise Refused("Der er ingen kunde at skrive til.")
    Composer(desk, Audience(desk, Who.CHOSEN, addressees)).open()
