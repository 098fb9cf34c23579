"""The page that the window shows while no file is open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QLabel, QWidget

from fjvdesk.core.resources import bundled
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.widgets.basics import button, column, holding, label, row


class Welcome(QWidget):
    def __init__(self, go: Callable[[Place], None]) -> None:
        super().__init__()
        icon = QLabel()
        icon.setPixmap(QIcon(str(bundled("resources", "icon.svg"))).pixmap(64, 64))
        name = column(label("Velkommen til fjvdesk", "title"), label("Kunder, tilbud og afregning for et varmeværk."))
        heading = row(icon, name)
        heading.setStretch(1, 1)
        choices = column(heading)
        choices.setSpacing(16)
        for text, about, action in (
            ("Prøv en &demo", "En opdigtet by med et varmeår, der er klar til afregning.", "demo"),
            ("Opret et &nyt værk", "Skriv jeres takster, og hent kunderne fra et regneark.", "new_file"),
            ("&Åbn en datafil", "Fortsæt med et værk, du allerede har oprettet.", "open_file"),
        ):
            choice = button(text, partial(go, Place("", action=action)), primary=action == "demo")
            choice.setFixedSize(190, 36)
            choice.setAutoDefault(True)
            choices.addLayout(row(choice, label(about, "muted", wrap=False), None))
        self.setLayout(column(None, row(None, holding(choices), None), None, None))
