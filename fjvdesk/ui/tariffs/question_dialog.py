"""The dialog around the tariff questions. What is typed in it is kept until it has been saved or given up."""

import hashlib
import json
from collections.abc import Callable, Sequence

from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtWidgets import QDialog, QWidget

from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.core.progress import Cancelled
from fjvdesk.office.session.sheets import sheet_texts
from fjvdesk.tariff.answered import sheet_data
from fjvdesk.tariff.answers import TariffAnswers, gaps
from fjvdesk.tariff.cautions import cautions
from fjvdesk.tariff.load import checked
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.tariff.write import Data, sheet_yaml
from fjvdesk.ui.tariffs.questions import TariffQuestions
from fjvdesk.ui.tariffs.sample import SamplePanel
from fjvdesk.ui.tariffs.sources import FROM_FILE, FROM_QUESTIONS, shipped_sheets
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, confirm, fit, holding, label, row, scrolling, set_role, top_window
from fjvdesk.ui.widgets.questionnaire import Questionnaire, Typed

_RESUMED = "Du fortsætter, hvor du slap."
_KEPT = "Det, du skriver, huskes, også hvis du lukker vinduet."


class QuestionDialog(QDialog):
    """The tariff questions, with a sample bill beside them.

    A subclass gives `save`, may put questions of its own in `above`, and ends its constructor with `begin`.
    """

    def __init__(self, parent: QWidget, title: str, start: TariffAnswers) -> None:
        super().__init__(top_window(parent))
        self.start = start
        self.above = Questionnaire()
        self.questions = TariffQuestions(start)
        self.panel = SamplePanel()
        self.status = label(role="muted")
        self._anew = button("Begynd forfra …", self._ask_to_start_anew)
        self._memory_key = ""
        self._typed_at_first: list[Typed] = []
        self.setWindowTitle(title)
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.finished.connect(self.deleteLater)

    def save(self) -> None:
        """Stores what has been answered, and calls `saved`. A refusal leaves the dialog open."""
        raise NotImplementedError

    def data(self, answers: TariffAnswers) -> Data:
        """The sheet's keys and values."""
        return sheet_data(answers)

    def lacking(self, answers: TariffAnswers) -> list[Problem]:
        """The answers that must be given before the sheet can be saved."""
        return list(gaps(answers))

    def outcome(self, sheet: Sheet) -> str:
        """What saving the sheet will do to others. It refuses where saving would."""
        return ""

    def utility_name(self) -> str:
        return self.start.utility

    def begin(self, subject: str, verb: str, *more_buttons: QWidget) -> None:
        """Lays the dialog out, and brings back what was typed last time.

        `subject` tells this use of the questions from any other, so that each gets its own typing back.
        """
        self._lay_out(verb, more_buttons)
        self._memory_key = f"typed/{hashlib.sha256(subject.encode()).hexdigest()[:16]}"
        self._typed_at_first = self._typed()
        remembered = QSettings().value(self._memory_key)
        if remembered:
            self._set_typed(json.loads(str(remembered)))
        self.above.changed.connect(self._follow)
        self.questions.changed.connect(self._follow)
        self.above.follow()
        if remembered:
            self.status.setText(f"{_RESUMED} {self.status.text()}")

    def source(self) -> str:
        return str(self.above.value("source")) if "source" in self.above.blanks else FROM_QUESTIONS

    def sheet(self) -> Sheet:
        answers = self.questions.answers(self.utility_name())
        refuse_any(self.lacking(answers))
        return checked(self.data(answers))

    def sheet_texts(self) -> list[str]:
        """The YAML of the sheets from the chosen source."""
        source = self.source()
        if source == FROM_QUESTIONS:
            return [sheet_yaml(self.sheet())]
        if source != FROM_FILE:
            return sheet_texts(source)
        path = files.ask_open(self, "Vælg takstblad", "Takstblad (*.yaml *.yml)")
        if path is None:
            raise Cancelled
        return sheet_texts(str(path))

    def problems(self) -> list[Problem]:
        """Everything that stands in the way of saving, in the order of the page."""
        try:
            if self.source() == FROM_QUESTIONS:
                self.outcome(self.sheet())
        except Refused as refused:
            return list(refused.problems)
        return []

    def attempt(self, step: Callable[[], object]) -> None:
        """Takes the step if the answers are complete, and else shows what is wrong."""
        try:
            refuse_any(self.problems())
            step()
        except Refused as refused:
            self._show_problems(refused.problems)
        except Cancelled:
            return

    def saved(self) -> None:
        QSettings().remove(self._memory_key)
        self.accept()

    def _lay_out(self, verb: str, more_buttons: Sequence[QWidget]) -> None:
        page = column(self.above, self.questions, None)
        page.setSpacing(10)
        page.setContentsMargins(0, 0, 8, 0)
        self._scroll = scrolling(holding(page))
        self.above.setVisible(bool(self.above.cards))
        body = row(self._scroll, self.panel)
        body.setStretch(0, 2)
        body.setStretch(1, 1)
        save = button(verb, lambda: self.attempt(self._save_or_ask), primary=True)
        buttons = row(self.status, self._anew, *more_buttons, save, button("Luk", self.reject))
        buttons.setStretch(0, 1)
        layout = column(body, buttons)
        layout.setStretch(0, 1)
        layout.setSpacing(10)
        layout.setContentsMargins(14, 14, 14, 12)
        self.setLayout(layout)
        save.setDefault(True)
        window = self.parentWidget() or self
        fit(self, min(window.width(), 1280), min(window.height(), 860))

    def _save_or_ask(self) -> None:
        odd = _oddities(self.sheet()) if self.source() == FROM_QUESTIONS else []
        if odd:
            confirm(self, "\n\n".join(odd), "Fortsæt alligevel", lambda: self.attempt(self.save), no="Ret det")
        else:
            self.save()

    def _typed(self) -> list[Typed]:
        return [self.above.typed(), self.questions.typed()]

    def _set_typed(self, typed: list[Typed]) -> None:
        above, questions = typed
        self.above.set_typed(above)
        self.questions.set_typed(questions)

    def _follow(self) -> None:
        """Remembers what is typed, and brings the sample up to date."""
        typed = self._typed()
        if typed == self._typed_at_first:
            QSettings().remove(self._memory_key)
        else:
            QSettings().setValue(self._memory_key, json.dumps(typed))
        self._anew.setVisible(typed != self._typed_at_first)
        self._say(_KEPT, wrong=False)
        source = self.source()
        self.questions.setVisible(source == FROM_QUESTIONS)
        if source == FROM_QUESTIONS:
            _, answered = typed
            _, answered_at_first = self._typed_at_first
            self._show_answers(begun=answered != answered_at_first)
        else:
            self.panel.show_sheet(shipped_sheets().get(source), [])

    def _show_answers(self, *, begun: bool) -> None:
        """Shows the sample for the sentences that are finished."""
        try:
            answers = self.questions.answers(self.utility_name())
            lacking = [problem.message for problem in self.lacking(answers)]
            sheet = checked(self.data(answers))
        except Refused as refused:
            self.panel.show_sheet(None, [refused.problems[0].message])
            return
        notes = [*lacking[:1], *_oddities(sheet)] if begun else []
        self.panel.show_sheet(sheet, notes)
        try:
            self._say(self.outcome(sheet) or _KEPT, wrong=False)
        except Refused as refused:
            self._say(str(refused), wrong=True)

    def _show_problems(self, problems: Sequence[Problem]) -> None:
        others = self.questions.show_problems(self.above.show_problems(problems))
        self._say("\n".join(map(str, others[:3])) or "Ret det, der står med rødt.", wrong=True)
        blanks = self.above.blanks | self.questions.blanks
        wrong = [blanks[problem.field] for problem in problems if problem.field in blanks]
        if wrong:
            wrong[0].setFocus()
            QTimer.singleShot(0, self, lambda: self._scroll.ensureWidgetVisible(wrong[0], 0, 120))

    def _say(self, text: str, *, wrong: bool) -> None:
        self.status.setText(text)
        set_role(self.status, "bad" if wrong else "muted")

    def _ask_to_start_anew(self) -> None:
        confirm(self, "Det, du har skrevet her, slettes.", "Begynd forfra", self._start_anew)

    def _start_anew(self) -> None:
        self._set_typed(self._typed_at_first)
        self._show_problems([])
        self._follow()


def _oddities(sheet: Sheet) -> list[str]:
    return [message for _, message in cautions(sheet)]
