"""Kom i gang: a new utility's first steps, each with its state, its reason and its button."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtWidgets import QFrame, QProgressBar, QPushButton

from fjvdesk.office.agenda import first_steps, start_state
from fjvdesk.office.agenda.first_steps import StepName
from fjvdesk.office.agenda.start_state import FirstStep, FirstStepState
from fjvdesk.office.session.todo import Place
from fjvdesk.office.tariffs import versions
from fjvdesk.office.tariffs.versions import VersionState
from fjvdesk.office.yearend.review import review_again, review_year
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.icons import Mark
from fjvdesk.ui.importing.start import start_import
from fjvdesk.ui.kept import Kept
from fjvdesk.ui.page import Page
from fjvdesk.ui.shell.workspace import PUT_AWAY
from fjvdesk.ui.tariffs.editor import edit_sheet
from fjvdesk.ui.tariffs.first_sheet import ask_for_replacement, can_be_reopened, change_answers
from fjvdesk.ui.widgets.basics import button, column, holding, label, row, scrolling
from fjvdesk.ui.widgets.cards import empty_out
from fjvdesk.ui.widgets.marked import Sign

_TITLES = {
    StepName.UTILITY: ("Værket", "Kunden skal kunne se, hvem regningen er fra, og hvor den betales."),
    StepName.TARIFF: ("Takstblad", "Alt regnes efter det. Indtil det første brev er udstedt, kan det skiftes helt ud."),
    StepName.CUSTOMERS: ("Kunder", "Aflæsninger og aconto må gerne stå i samme liste."),
    StepName.READINGS: ("Aflæsninger", "Forbruget er forskellen mellem to aflæsninger. En, der mangler, kan skønnes."),
    StepName.TRIAL: ("Prøveafregning", "Se, om programmet når samme beløb som før. Intet bliver udstedt."),
    StepName.BILLS: ("Første regninger", "Du ser hvert brev, før det bliver udstedt."),
    StepName.BACKUP: ("Sikkerhedskopi", "En kopi et andet sted overlever brand, tyveri og en disk, der går i stykker."),
}
_MARKS = {
    FirstStepState.DONE: Mark.DONE,
    FirstStepState.SKIPPED: Mark.OFF,
    FirstStepState.FAULTY: Mark.WARNING,
    FirstStepState.OPEN: Mark.OPEN,
    FirstStepState.WAITING: Mark.WAITING,
}
_STATE_NAMES = {
    FirstStepState.DONE: "Færdig",
    FirstStepState.SKIPPED: "Sprunget over",
    FirstStepState.FAULTY: "Skal ses efter",
    FirstStepState.OPEN: "Mangler",
    FirstStepState.WAITING: "Venter",
}
_LOOKING = "Ser, hvor langt I er"
_WIDEST = 940


@dataclass(frozen=True)
class _Button:
    text: str
    run: Callable[[], object]


class FirstStepsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.count = label(role="muted", wrap=False)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setObjectName("thin")
        self.cards = column()
        self.cards.setSpacing(6)
        self.ending = label(role="muted")
        self.put_away = button("Skjul Kom i gang", self._put_away)
        foot = row(self.ending, self.put_away)
        foot.setStretch(0, 1)
        head = row(label("Kom i gang", "title", wrap=False), None, self.count)
        sheet = holding(column(head, self.bar, holding(self.cards), foot, None))
        sheet.setMaximumWidth(_WIDEST)
        centred = row(None, sheet, None)
        centred.setStretch(1, 1000)
        centred.setContentsMargins(8, 6, 8, 6)
        self.setLayout(column(scrolling(holding(centred))))
        self._reviews = Kept(desk, _LOOKING, review_year, review_again)

    def refresh(self) -> None:
        year = self.desk.read(start_state.ended_year)
        reviewed = None if year is None else self._reviews.result(year)
        steps = self.desk.work(_LOOKING, lambda office: office.read(start_state.steps, reviewed), changes=False)
        unfinished = [step for step in steps if not step.is_finished]
        self.count.setText(f"{len(steps) - len(unfinished)} af {len(steps)}")
        self.bar.setRange(0, len(steps))
        self.bar.setValue(len(steps) - len(unfinished))
        next_step = next((step for step in unfinished if step.state is not FirstStepState.WAITING), None)
        self._show_cards(steps, next_step)
        again = "Siden kan altid hentes frem under Hjælp."
        if unfinished:
            self.ending.setText(again)
        else:
            self.ending.setText(f"I er i gang. Herefter viser huskelisten, hvad der venter. {again}")
            self._stop_opening_here()

    def _show_cards(self, steps: list[FirstStep], next_step: FirstStep | None) -> None:
        focused = self.window().focusWidget()
        had_focus = focused is None or self.isAncestorOf(focused)
        empty_out(self.cards)
        for step in steps:
            buttons = self._buttons(step, is_next=step is next_step)
            card = _card(step, buttons)
            self.cards.addWidget(card)
            card.show()
            if step is next_step and had_focus:
                buttons[-1].setFocus()

    def _buttons(self, step: FirstStep, *, is_next: bool) -> list[QPushButton]:
        """The step's buttons. The main one comes last, and stands out on the step to take now."""
        if step.state is FirstStepState.WAITING:
            return []
        *others, main = self._choices(step)
        if step.may_be_skipped:
            others.append(_Button("Spring over", partial(self.desk.run, first_steps.skip, step.name)))
        buttons = [button(other.text, other.run) for other in others]
        for link in buttons:
            link.setObjectName("link")
        buttons.append(button(main.text, main.run, primary=is_next))
        buttons[-1].setMinimumWidth(self.fontMetrics().horizontalAdvance("Indlæs aflæsninger …") + 36)
        buttons[-1].setAutoDefault(True)  # so that Enter presses it
        return buttons

    def _choices(self, step: FirstStep) -> list[_Button]:
        desk = self.desk
        match step.name:
            case StepName.UTILITY:
                return [
                    self._button_to("Ret værket …" if step.is_finished else "Udfyld …", Place("", action="settings"))
                ]
            case StepName.TARIFF:
                return self._tariff_choices(step)
            case StepName.CUSTOMERS if step.is_finished:
                more = _Button("Indlæs flere …", partial(start_import, desk, kind="register"))
                return [more, self._button_to("Se kunderne", Place("register"))]
            case StepName.CUSTOMERS:
                return [
                    self._button_to("Gem en skabelon …", Place("", action="import_template")),
                    self._button_to("Tast én ind …", Place("", action="new_house")),
                    _Button("Indlæs kunder …", partial(start_import, desk, kind="register")),
                ]
            case StepName.READINGS if step.place and not step.is_finished:
                return [_Button("Indlæs en fil …", partial(start_import, desk)), self._button_to("Se dem", step.place)]
            case StepName.READINGS:
                return [_Button("Indlæs aflæsninger …", partial(start_import, desk))]
            case StepName.TRIAL:
                return [self._button_to("Sammenlign …", Place("", action="trial_run"))]
            case StepName.BILLS:
                return [self._button_to("Gå til afregning", step.place or Place("yearend"))]
            case StepName.BACKUP:
                return [
                    self._button_to(
                        "Skift mappe …" if step.is_finished else "Vælg mappe …", Place("", action="backups")
                    )
                ]

    def _tariff_choices(self, step: FirstStep) -> list[_Button]:
        choices = []
        if self.desk.read(versions.nothing_issued):
            choices.append(_Button("Skift det ud …", partial(ask_for_replacement, self.desk)))
        choices.append(_Button("Ret takstbladet …", self._change_sheet))
        if step.place:
            choices.append(self._button_to("Se værdierne …", step.place))
        return choices

    def _button_to(self, text: str, place: Place) -> _Button:
        """A button that goes to that place."""
        return _Button(text, partial(self.desk.go, place))

    def _change_sheet(self) -> None:
        """Opens the sheet in force: in the tariff questions where they can say it, and else in the full editor."""
        all_versions = self.desk.read(versions.versions)
        in_force = [version for version in all_versions if version.standing == VersionState.IN_FORCE]
        begun = [version for version in in_force if version.period.first <= self.desk.today]
        current = begun[0] if begun else in_force[-1]
        if can_be_reopened(current):
            change_answers(self.desk, current, lambda _: None)
        else:
            edit_sheet(self.desk, current.sheet, current.id)

    def _put_away(self) -> None:
        self._stop_opening_here()
        self.desk.go(PUT_AWAY)

    def _stop_opening_here(self) -> None:
        office = self.desk.office
        if not office.read_only and office.read(first_steps.opens_on_them):
            office.run(first_steps.show_at_opening, False)  # past the desk, as no screen has to follow


def _card(step: FirstStep, buttons: list[QPushButton]) -> QFrame:
    title, why = _TITLES[step.name]
    name = label(title, "muted" if step.state is FirstStepState.WAITING else "strong", wrap=False)
    name.setMinimumWidth(name.fontMetrics().horizontalAdvance("Første regninger") + 24)
    roles = {FirstStepState.FAULTY: "strong", FirstStepState.WAITING: "muted", FirstStepState.SKIPPED: "muted"}
    text = label(step.text)
    text.setProperty("role", roles.get(step.state, ""))
    about = column(text, label(why, "small"))
    about.setSpacing(1)
    mark = Sign(_MARKS[step.state], 26)
    mark.setAccessibleName(_STATE_NAMES[step.state])
    layout = row(mark, name, about, *buttons)
    layout.setStretch(2, 1)
    layout.setSpacing(12)
    layout.setContentsMargins(14, 11, 14, 11)
    card = QFrame()
    card.setObjectName("card")
    card.setLayout(layout)
    return card


def open_first_steps(desk: Desk) -> None:
    desk.go(Place("start"))
