"""What Filer does with whole files: opening one, making a demo, closing and quitting."""

from itertools import count
from pathlib import Path

from platformdirs import user_data_path

from fjvdesk.ui.desk import Desk
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.tariffs.sources import shipped_choices
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.work import in_background


def open_file(window: Window) -> None:
    if path := files.ask_open(window, "Åbn datafil", files.DATA):
        window.open_path(path)


def try_demo(window: Window) -> None:
    from fjvdesk.office.demo.build import create_demo  # slow to load, and only a demo needs it

    def create(values: Values) -> Path:
        folder = user_data_path("fjvdesk", "fjvdesk") / "demo"
        names = (folder / f"demo-{values['tariff']}-{number}.fjv" for number in count(1))
        path = next(name for name in names if not name.exists())
        in_background(window, "Bygger demoen", lambda progress: create_demo(path, values["tariff"], progress=progress))
        return path

    form = Form([Field("tariff", "Takstblad", ChoiceEditor(shipped_choices()))])
    intro = "Demoen er en opdigtet by med 400 installationer. Alle breve er mærket DEMO, og du kan ikke ødelægge noget."
    FormDialog(
        window, "Prøv en demo", form, create, verb="Start demoen", intro=intro, then=window.open_path, changes=False
    ).open()


def close_file(desk: Desk) -> None:
    if isinstance(desk.window, Window):
        desk.window.show_welcome()


def leave(window: Window) -> None:
    window.close()
