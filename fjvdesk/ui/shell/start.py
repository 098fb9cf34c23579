"""Getting a file: the welcome page, an existing file or a demo."""

from functools import partial
from itertools import count
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QLabel, QWidget

from fjvdesk.core.resources import bundled
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.tariffs.sources import shipped_choices
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, holding, label, row
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.work import in_background


class Welcome(QWidget):
    def __init__(self, window: Window) -> None:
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
            choice = button(text, partial(window.go, Place("", action=action)), primary=action == "demo")
            choice.setFixedSize(190, 36)
            choice.setAutoDefault(True)
            choices.addLayout(row(choice, label(about, "muted", wrap=False), None))
        self.setLayout(column(None, row(None, holding(choices), None), None, None))


def open_file(window: Window) -> None:
    if path := files.ask_open(window, "Åbn datafil", files.DATA):
        window.open_path(path)


def try_demo(window: Window) -> None:
    from fjvdesk.office.demo.build import create_demo

    def create(values: Values) -> Path:
        folder = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation), "demo")
        names = (folder / f"demo-{values['tariff']}-{number}.fjv" for number in count(1))
        path = next(name for name in names if not name.exists())
        in_background(window, "Bygger demoen", lambda progress: create_demo(path, values["tariff"], progress=progress))
        return path

    form = Form([Field("tariff", "Takstblad", ChoiceEditor(shipped_choices()))])
    intro = "Demoen er en opdigtet by med 400 installationer. Alle breve er mærket DEMO, og du kan ikke ødelægge noget."
    FormDialog(window, "Prøv en demo", form, create, verb="Start demoen", intro=intro, then=window.open_path).open()


def close_file(desk: Desk) -> None:
    if isinstance(desk.window, Window):
        desk.window.show_welcome()


def leave(window: Window) -> None:
    window.close()
