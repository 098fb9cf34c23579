"""Where the backups go, taking one now, and checking the file."""

from datetime import datetime

from PySide6.QtWidgets import QWidget

from fjvdesk.core import danish
from fjvdesk.office.safety.verify import verify
from fjvdesk.office.session import backups
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, holding, label, row, tell
from fjvdesk.ui.widgets.editors import TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values


def _when(moment: datetime | None, size: int) -> str:
    if moment is None:
        return "ingen endnu"
    megabytes = danish.number(max(1, round(size / 1_000_000)))
    return f"{moment:%d.%m.%Y kl. %H.%M}. Kopierne dér fylder {megabytes} MB."


def show_backups(desk: Desk) -> None:
    state = desk.read(backups.backup_state)
    folder = TextEditor("Fx en USB-nøgle eller en mappe i skyen")

    def choose() -> None:
        if chosen := files.ask_folder(desk.window, "Vælg den ekstra mappe"):
            folder.set_value(str(chosen))

    def back_up(values: Values) -> None:
        if values["folder"] != str(state.second_folder or ""):
            desk.run(backups.set_second_folder, values["folder"])
        desk.work("Tager sikkerhedskopi", lambda office: office.read(backups.back_up, "manuel"))

    def report(_: object) -> None:
        failure = desk.read(backups.backup_state).second_failure
        warning = f"\n\nDen ekstra kopi mislykkedes. {failure}" if failure else ""
        tell(desk.window, f"Sikkerhedskopien er taget og kontrolleret.{warning}", "Sikkerhedskopier")

    own_size, second_size = desk.read(backups.folder_sizes)
    latest = f"Seneste kopi ved siden af datafilen: {_when(state.latest, own_size)}"
    if state.second_folder:
        latest += f"\nSeneste kopi i den ekstra mappe: {_when(state.second_latest, second_size)}"
    items: list[Field | QWidget] = [
        label(latest, "strong"),
        Field("folder", "Ekstra mappe", folder),
        holding(row(None, button("Vælg mappe …", choose))),
    ]
    intro = (
        "fjvdesk tager selv en kopi, når du lukker, og før en indlæsning, en årsafregning og en gendannelse. "
        "En ekstra mappe uden for computeren beskytter også mod brand, tyveri og en disk, der går i stykker."
    )
    form = Form(items, {"folder": str(state.second_folder or "")})
    FormDialog(
        desk.window, "Sikkerhedskopier", form, back_up, verb="Gem, og tag en kopi nu", intro=intro, then=report
    ).open()


def verify_file(desk: Desk) -> None:
    problems = desk.work("Kontrollerer datafilen", lambda office: office.read(verify), changes=False)
    if problems:
        advice = "Datafilen har fejl. Gendan en sikkerhedskopi under Filer, eller få hjælp, før du arbejder videre.\n"
        text = "\n".join([advice, *map(str, problems)])
    else:
        text = "Datafilen er i orden. Nummerserien er ubrudt, og dokumenter, konti og finansbilag stemmer."
    tell(desk.window, text, "Kontrol af datafilen")
