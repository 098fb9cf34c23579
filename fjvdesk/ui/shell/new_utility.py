"""Nyt værk: the utility and its tariff on one page, and then the data file."""

from datetime import date
from pathlib import Path

from PySide6.QtWidgets import QMessageBox

from fjvdesk.core.files import safe_name
from fjvdesk.core.models import validated
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.office.agenda import first_steps
from fjvdesk.office.office import create_file
from fjvdesk.office.session.settings import Utility
from fjvdesk.store.location import safe_folder, warning_before_making
from fjvdesk.tariff.answers import TariffAnswers
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.tariffs.question_dialog import QuestionDialog
from fjvdesk.ui.tariffs.sources import ask_for_source
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import confirm, guarded
from fjvdesk.ui.widgets.questionnaire import text_blank
from fjvdesk.ui.widgets.towns import follow_postcode

_UNNAMED = "Værket"  # lets the sample be priced before the name is typed


class NewUtility(QuestionDialog):
    def __init__(self, window: Window) -> None:
        today = window.today or date.today()
        answers = TariffAnswers(utility=_UNNAMED, first=date(today.year, 1, 1), energy=None)
        super().__init__(window, "Nyt værk", answers)
        self._window = window
        self._ask_about_the_utility()
        follow_postcode(self.above.blanks["postcode"], self.above.blanks["town"])
        ask_for_source(self.above)
        self.begin("new utility", "Opret værket …")
        self.above.blanks["name"].setFocus()

    def utility_name(self) -> str:
        return self.above.value("name") or _UNNAMED

    def problems(self) -> list[Problem]:
        problems = [] if self.above.value("name") else [Problem("Skriv værkets navn.", field="name")]
        try:
            self._utility()
        except Refused as refused:
            problems += refused.problems
        return problems + super().problems()

    def save(self) -> None:
        proposed = safe_folder() / f"{safe_name(self._utility().name)}.fjv"
        path = files.ask_save(self, "Gem værkets datafil", str(proposed), files.DATA)
        if path is None:
            return
        if warning := warning_before_making(path):
            box = confirm(self, warning, "Vælg en anden mappe", self.save)
            anyway = box.addButton("Opret den her alligevel", QMessageBox.ButtonRole.DestructiveRole)
            box.finished.connect(guarded(self, lambda: self._create(path) if box.clickedButton() is anyway else None))
        else:
            self._create(path)

    def _create(self, path: Path) -> None:
        utility = self._utility()
        sheets = self.sheet_texts()
        create_file(path, sheets, utility, fill=lambda office: office.run(first_steps.show_at_opening, True))
        self.saved()
        self._window.open_path(path)

    def _utility(self) -> Utility:
        values = self.above.values()
        del values["source"]
        return validated(Utility, values)

    def _ask_about_the_utility(self) -> None:
        self.above.add_card("Værket", "Det kommer til at stå på brevene. Navnet er nok til at begynde.")
        self.above.ask(
            "Værket hedder {name} og har CVR-nr. {cvr}",
            name=text_blank("Værkets navn", 34),
            cvr=text_blank("CVR-nr.", 10),
        )
        self.above.ask(
            "Adressen er {address} {postcode} {town}",
            address=text_blank("Adresse", 28, "Vej og nr."),
            postcode=text_blank("Postnr.", 7, "Postnr."),
            town=text_blank("By", 18, "By"),
        )
        self.above.ask(
            "Kunderne kan ringe på {phone} eller skrive til {email}",
            phone=text_blank("Telefon", 12),
            email=text_blank("E-mail", 28, "E-mail"),
        )
        self.above.ask(
            "De betaler til reg.- og kontonr. {bank_account} eller til FI-kreditornr. {fi_creditor}",
            bank_account=text_blank("Reg.- og kontonr.", 17),
            fi_creditor=text_blank("FI-kreditornr.", 10),
        )


def new_file(window: Window) -> None:
    NewUtility(window).open()
