"""The tariff questions in an open file: for a new sheet, for a stored one, and for one that replaces them all."""

from collections.abc import Callable
from datetime import date

from fjvdesk.core import danish
from fjvdesk.core.problems import Problem
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.tariffs import versions
from fjvdesk.office.tariffs.versions import Version
from fjvdesk.tariff.answers import TariffAnswers
from fjvdesk.tariff.load import parse_sheet
from fjvdesk.tariff.reopened import QuestionGroup, reopen
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.tariff.write import Data
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.tariffs.editor import edit_sheet
from fjvdesk.ui.tariffs.in_force import ask_to_put_in_force
from fjvdesk.ui.tariffs.question_dialog import QuestionDialog
from fjvdesk.ui.tariffs.sources import ask_for_source
from fjvdesk.ui.widgets.basics import button

Then = Callable[[int], object]
"""Gets the id that the sheet is stored under."""


class _SheetDialog(QuestionDialog):
    """Puts the sheet in force beside the file's others."""

    def __init__(self, desk: Desk, title: str, start: TariffAnswers, then: Then, edited: int | None = None) -> None:
        super().__init__(desk.window, title, start)
        self.desk = desk
        self.edited = edited
        self._then = then

    def open_about(self, subject: str) -> None:
        """Opens the dialog, with what was last typed about the same subject in this file."""
        to_editor = button("Fortsæt i hele takstbladet …", lambda: self.attempt(self._go_to_editor))
        self.begin(f"{self.desk.office.path.resolve()} {subject}", "Sæt i kraft", to_editor)
        self.open()

    def outcome(self, sheet: Sheet) -> str:
        plan = self.desk.read(versions.plan, sheet, self.edited)
        sentences = []
        for version in plan.dropped:
            sentences.append(
                f"Takstbladet fra {danish.day(version.period.first)} har et andet varmeår og bliver erstattet."
            )
        if len(plan.tariff.sheets) > 1:
            days = next(span for span, planned in plan.tariff.spans if planned is sheet)
            sentences.append(f"Priserne her gælder {days}. På andre dage gælder de andre takstblade stadig.")
        return " ".join(sentences)

    def save(self) -> None:
        """Puts the sheet in force. If anything is issued, the user is first told what the change means for it."""
        if self.desk.read(versions.nothing_issued):
            self._stored(self.desk.run(versions.put_in_force, self.sheet(), self.edited))
            self.desk.say("Takstbladet er i kraft.")
        else:
            ask_to_put_in_force(self.desk, self.sheet(), self.edited, self._stored)

    def _go_to_editor(self) -> None:
        """Continues in the full editor. The typing stays remembered until that has stored the sheet."""
        edit_sheet(self.desk, self.sheet(), self.edited, self._stored)

    def _stored(self, sheet_id: int) -> None:
        self.saved()
        self._then(sheet_id)


class _ReopenedDialog(_SheetDialog):
    """The questions, answered from a stored sheet. What they cannot say is kept as it is."""

    def __init__(self, desk: Desk, version: Version, then: Then) -> None:
        self._reopened = reopen(version.sheet)
        super().__init__(desk, "Takstblad ud fra spørgsmål", self._reopened.answers, then, version.id)
        self.questions.keep_what_is_beyond(self._reopened)

    def data(self, answers: TariffAnswers) -> Data:
        return self._reopened.with_answers(answers)

    def lacking(self, answers: TariffAnswers) -> list[Problem]:
        asked = self.questions.applying()
        return [problem for problem in super().lacking(answers) if problem.field in asked]


class _ReplacingDialog(QuestionDialog):
    """The questions for a sheet that replaces all those in force."""

    def __init__(self, desk: Desk, start: TariffAnswers) -> None:
        super().__init__(desk.window, "Nyt takstblad i stedet", start)
        self.desk = desk
        ask_for_source(self.above)
        self.begin(f"{desk.office.path.resolve()} replacing", "Skift takstbladet ud")

    def outcome(self, sheet: Sheet) -> str:
        return "Det erstatter alt, hvad der er i kraft nu. Kunder og aflæsninger bliver."

    def save(self) -> None:
        self.desk.run(versions.replace_all, [parse_sheet(text) for text in self.sheet_texts()])
        self.desk.say("Takstbladet er skiftet ud.")
        self.saved()


def _blank_answers(desk: Desk, first: date) -> TariffAnswers:
    month = desk.read(lambda books: books.tariff.nearest(first).year_starts)
    utility = desk.read(Books.settings, Utility).name or desk.read(lambda books: books.tariff.nearest(first).utility)
    return TariffAnswers(utility=utility, first=first, energy=None, year_starts=month)


def ask_sheet(desk: Desk, first: date, then: Then) -> None:
    _SheetDialog(desk, "Nyt takstblad", _blank_answers(desk, first), then).open_about("new")


def ask_for_replacement(desk: Desk) -> None:
    """Asks for a sheet to replace all those in force. That is possible only while nothing is issued."""
    first = desk.read(lambda books: books.tariff.sheets[0].period.first)
    _ReplacingDialog(desk, _blank_answers(desk, first)).open()


def can_be_reopened(version: Version) -> bool:
    """Whether the sentences can say at least the sheet's price of heat."""
    return not version.unfinished and QuestionGroup.ENERGY not in reopen(version.sheet).closed


def change_answers(desk: Desk, version: Version, then: Then) -> None:
    _ReopenedDialog(desk, version, then).open_about(f"{version.id} {version.text}")
