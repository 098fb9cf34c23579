"""Getting a file: the welcome page, a new utility, an existing file or a demo."""

from functools import partial
from itertools import count
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QLabel, QWidget

from fjvdesk.core.files import safe_name
from fjvdesk.core.models import validated
from fjvdesk.core.progress import Cancelled
from fjvdesk.core.resources import bundled
from fjvdesk.office.office import create_file
from fjvdesk.office.settings import Utility
from fjvdesk.office.sheets import sheet_texts
from fjvdesk.tariff.assumed import assumptions
from fjvdesk.tariff.load import load_tariff, shipped_names
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.shell.settings import utility_fields
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, holding, label, row
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.work import in_background

_FROM_FILE, _FROM_QUESTIONS = "?file", "?questions"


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
        for text, about, start in (
            ("Prøv en &demo", "En opdigtet by med et varmeår, der er klar til afregning.", try_demo),
            ("Opret et &nyt værk", "Vælg et takstblad, og hent kunderne fra et regneark.", new_file),
            ("&Åbn en datafil", "Fortsæt med et værk, du allerede har oprettet.", open_file),
        ):
            choice = button(text, partial(start, window), primary=start is try_demo)
            choice.setFixedSize(190, 36)
            choice.setAutoDefault(True)
            choices.addLayout(row(choice, label(about, "muted", wrap=False), None))
        self.setLayout(column(None, row(None, holding(choices), None), None, None))


def _shipped() -> dict[str, str]:
    """The newest first, and of those the one that assumes least."""
    sheets = {name: load_tariff(name).sheets[0] for name in shipped_names()}
    names = sorted(sheets, key=lambda name: (-sheets[name].period.first.year, len(assumptions(sheets[name]))))
    return {name: f"{sheets[name].utility}, {sheets[name].period.first.year}" for name in names}


def new_file(window: Window) -> None:
    def create(values: Values) -> None:
        source = values.pop("tariff")
        utility = validated(Utility, values)
        if source == _FROM_QUESTIONS:
            from fjvdesk.ui.tariffs.first_sheet import ask_first_sheet

            ask_first_sheet(window, utility.name, lambda text: _create(window, [text], utility))
            return
        if source == _FROM_FILE and not (
            source := files.ask_open(window, "Vælg takstblad", "Takstblad (*.yaml *.yml)")
        ):
            raise Cancelled
        _create(window, sheet_texts(str(source)), utility)

    choices = {_FROM_QUESTIONS: "Vores eget: besvar nogle få spørgsmål", **_shipped(), _FROM_FILE: "Hent fra en fil …"}
    name, *rest = utility_fields()
    form = Form([name, Field("tariff", "Takstblad", ChoiceEditor(choices)), "På brevene", *rest])
    intro = "Navn og takstblad er nok til at begynde. Resten kan du udfylde senere under Rediger › Indstillinger."
    FormDialog(window, "Nyt værk", form, create, verb="Opret …", intro=intro).open()


def _create(window: Window, sheets: list[str], utility: Utility) -> None:
    path = files.ask_save(window, "Gem værkets datafil", f"{safe_name(utility.name)}.fjv", files.DATA)
    if path is None:
        raise Cancelled
    create_file(path, sheets, utility)
    window.open_path(path)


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

    form = Form([Field("tariff", "Takstblad", ChoiceEditor(_shipped()))])
    intro = "Demoen er en opdigtet by med 400 installationer. Alle breve er mærket DEMO, og du kan ikke ødelægge noget."
    FormDialog(window, "Prøv en demo", form, create, verb="Start demoen", intro=intro, then=window.open_path).open()


def close_file(desk: Desk) -> None:
    if isinstance(desk.window, Window):
        desk.window.show_welcome()


def leave(window: Window) -> None:
    window.close()
