"""The page that the window shows while no file is open."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QFrame, QLabel, QWidget

from fjvdesk.core.resources import bundled
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.icons import Icon
from fjvdesk.ui.widgets.basics import button, column, holding, label, row
from fjvdesk.ui.widgets.cards import card
from fjvdesk.ui.widgets.marked import Sign


class _Beginning(NamedTuple):
    sign: Icon
    title: str
    about: str
    button: str
    action: str


_BEGINNINGS = (
    _Beginning(
        Icon.PLAY,
        "Se dig omkring",
        "En opdigtet by med et varmeår, der er klar til afregning.",
        "Prøv en &demo",
        "demo",
    ),
    _Beginning(
        Icon.HOUSE,
        "Kom i gang",
        "Skriv jeres takster, og hent kunderne fra et regneark.",
        "Opret et &nyt værk",
        "new_file",
    ),
    _Beginning(
        Icon.FOLDER, "Arbejd videre", "Fortsæt med et værk, du allerede har oprettet.", "&Åbn en datafil", "open_file"
    ),
)
_CARD_WIDTH = 236


class Welcome(QWidget):
    def __init__(self, go: Callable[[Place], None]) -> None:
        super().__init__()
        logo = QLabel()
        logo.setPixmap(QIcon(str(bundled("resources", "icon.svg"))).pixmap(64, 64))
        about = label("Kunder, tilbud og afregning for et varmeværk.", "muted")
        heading = row(logo, column(None, label("Velkommen til fjvdesk", "title"), about, None))
        heading.setSpacing(14)
        heading.setStretch(1, 1)
        cards = row(*(_card(beginning, go) for beginning in _BEGINNINGS))
        cards.setSpacing(14)
        sheet = column(heading, cards)
        sheet.setSpacing(22)
        self.setLayout(column(None, row(None, holding(sheet), None), None, None))


def _card(beginning: _Beginning, go: Callable[[Place], None]) -> QFrame:
    begin = button(
        beginning.button, partial(go, Place("", action=beginning.action)), primary=beginning.action == "demo"
    )
    begin.setIcon(QIcon())  # the card has one
    begin.setMinimumHeight(34)
    begin.setAutoDefault(True)
    frame = card(
        Sign(beginning.sign, 32), label(beginning.title, "strong"), label(beginning.about, "muted"), None, begin
    )
    frame.setFixedWidth(_CARD_WIDTH)
    frame.setMinimumHeight(170)
    return frame
