"""A new utility's first hour, played in the installed program: `python -m tests.support.first_hour FOLDER`.

It prints what was read, the screens that were met and the clicks that it took, as JSON.
"""

import json
import sys
import traceback
from datetime import date
from functools import partial
from importlib.metadata import entry_points
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit

from fjvdesk.office.ledger import doubts
from fjvdesk.ui.page import Panes
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.widgets.preview import PdfView
from tests.support.live import Player
from tests.support.preferences import keep_preferences_in
from tests.support.town import SAMPLES, pdf_text
from tests.support.user import User

WORK_DATE = "2026-07-10"
_TABS_BEFORE_THE_MOUSE = 4  # further than that, she clicks in the field
UTILITY = {
    "Værkets navn": "Sønder Vrå Varmeværk",
    "CVR-nr.": "12345674",
    "Adresse": "Værkvej 1",
    "Postnr.": "9760",
    "By": "Vrå",
    "Reg.- og kontonr.": "1234 5678901",
}
TARIFF = {
    "Gælder fra": "1.7.2025",
    "Abonnement": "600",
    "Fast bidrag": "25",
    "Kælder": "12,50",
    "Varmepris": "0,41",
    "Varmeprisen er pr.": "kWh",
    "Motivationstarif": "en tarif efter afkøling",
    "Tillæg, grænse": "30",
    "Tillæg pr. grad": "1",
    "Aconto om året": "6 rater",
    "Tilslutningsbidrag": "18.000",
    "Stikledning pr. meter": "900",
    "Meter med i prisen": "15",
    "Rykkergebyr": "100",
    "Flyttegebyr": "200",
}


class CountedUser(User):
    """Counts screens and clicks.

    A screen is a dialog each time it opens, file dialogs too, or a page of the window the first time it is shown.
    A button, tab, row or field is one click, and a drop-down two. Typing and a few presses of Tab are free.
    """

    def __init__(self, window):
        self.qtbot = QTest
        self.window = window
        self.screens = []
        self.clicks = 0
        self._dialogs = []

    def note_screen(self):
        if self.in_dialog and self.front not in self._dialogs:
            self._dialogs.append(self.front)
            self.screens.append(self.front.windowTitle())
        elif not self.in_dialog and self._page() not in self.screens:
            self.screens.append(self._page())
        self.look(f"first-hour-{len(self.screens):02}")

    def pick_file(self, path):
        """Clicks the file, or types its name, and then the dialog's button."""
        self.clicks += 2
        self.front.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        self.front.accept()

    def letter(self):
        return pdf_text(self.visible(PdfView)[0].pdf)

    def _page(self):
        tabs = [panes.tabText(panes.currentIndex()) for panes in self.visible(Panes)]
        return " › ".join(tabs) or "Velkommen"

    def _push(self, button):
        self.clicks += 1
        super()._push(button)

    def _show_tab(self, bar, at):
        self.clicks += 1
        super()._show_tab(bar, at)

    def _pick_row(self, view, at):
        self.clicks += 1
        super()._pick_row(view, at)

    def _set(self, field, value):
        if isinstance(field, QComboBox):
            self.clicks += 2
            field.setFocus()
            field.setCurrentIndex(value)
            return
        for _ in range(_TABS_BEFORE_THE_MOUSE):
            if self.front.focusWidget() is not field:
                QTest.keyClick(self.front.focusWidget() or self.front, Qt.Key.Key_Tab)
        if self.front.focusWidget() is not field:
            self.clicks += 1
            self.scroll_to(field.accessibleName())
            field.setFocus()
        QTest.keyClick(field, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        self.type(str(value), field)


def deeds(user, folder, read):
    """What she does, in order. `read` gets what she reads on the way."""

    def click(text):
        return partial(user.click, text)

    yield click("Opret et nyt værk")
    yield partial(user.fill_all, UTILITY | TARIFF)
    yield click("Opret værket")
    yield partial(user.pick_file, folder / "Sønder Vrå.fjv")

    yield click("Indlæs kunder")
    yield partial(user.pick_file, SAMPLES / "old-system-list.xlsx")
    yield click("Indlæs")
    read["steps"] = user.text()

    # Kirkevej 12 was never read, and is estimated. At Skolevænget 18, 187.925 was a slip for 207.925.
    yield click("Se dem")
    yield click("Indtast eller skøn")
    yield partial(user.fill, "Energi", "207925", 1)
    yield partial(user.fill, "Volumen", "1884,62", 1)
    yield click("Gem")

    yield partial(user.tab, "4")
    yield click("Udsted 30 opgørelser")
    yield click("Udsted")
    yield partial(user.select, "Opgørelser", "Østergade 1")
    yield click("Vis brev")
    read["statement"] = user.letter()
    yield click("Luk")

    yield partial(user.tab, "Tilbud")
    yield click("Nyt tilbud")
    house = {"Adresse": "Nyvej 2", "Navn": "Ida Holm", "Boligareal": "140", "Stikledningens længde": "22"}
    yield partial(user.fill_all, house)
    yield partial(user.tab, "Brev")
    read["offer"] = user.letter()


def script(folder, read):
    (window,) = (widget for widget in QApplication.topLevelWidgets() if isinstance(widget, Window))
    user = CountedUser(window)
    for deed in deeds(user, folder, read):
        user.note_screen()
        yield deed
    user.note_screen()
    read.update(screens=user.screens, clicks=user.clicks)


def main(folder):
    read = {}
    players = []
    run_event_loop = QApplication.exec

    def run_with_a_user(app):
        players.append(Player(script(folder, read), partial(app.exit, 0)))
        return run_event_loop()

    QApplication.exec = run_with_a_user
    keep_preferences_in(folder / "home")
    doubts.clock = lambda: date.max  # whenever the test is run, the work date is not in the future
    (program,) = entry_points(group="console_scripts", name="fjvdesk")
    program.load()(["--today", WORK_DATE])
    if error := players[0].error:
        traceback.print_exception(error)
        return 1
    print(json.dumps(read))
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
