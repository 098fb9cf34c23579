"""Choosing a backup and putting it back, also over a damaged or missing file."""

from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QSettings

from fjvdesk.core.problems import Refused
from fjvdesk.office.safety import restore
from fjvdesk.office.safety.restore import RestorableCopy, Restored
from fjvdesk.office.session import backups
from fjvdesk.store.location import safe_folder
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, holding, row, tell
from fjvdesk.ui.widgets.editors import NumberEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.table import Column, Table
from fjvdesk.ui.widgets.work import in_background


def choose_restore(window: Window, path: Path | None = None) -> None:
    """Offers the backups of that file. Without a path it is the open file, or else the one last used."""
    second_folder = None
    if path is None and window.workspace:
        path = window.desk.office.path
        with suppress(Refused):
            second_folder = window.desk.read(backups.second_folder)
    if path is None:
        path = _last_or_new_file(window)
    if path:
        RestoreDialog(window, path, restore.candidates(path, second_folder)).open()


def _last_or_new_file(window: Window) -> Path | None:
    last_file = str(QSettings().value("last_file", ""))
    if last_file:
        return Path(last_file)
    return files.ask_save(window, "Hvor skal datafilen ligge?", str(safe_folder() / "værk.fjv"), files.DATA)


class RestoreDialog(FormDialog):
    def __init__(self, window: Window, path: Path, copies: list[RestorableCopy]) -> None:
        self._window = window
        self._path = path
        self._today = window.desk.office.work_date if window.workspace else window.today
        columns: list[Column[RestorableCopy]] = [
            Column("Taget", lambda copy: copy.at),
            Column("Anledning", lambda copy: copy.reason),
            Column("Sidste dokument", lambda copy: "kan ikke læses" if copy.last_number is None else copy.last_number),
            Column("Mappe", lambda copy: str(copy.path.parent), stretch=True, keep_end=True),
        ]
        empty = "Der ligger ingen kopier ved siden af datafilen. Hent en fra den ekstra mappe."
        self.copies = Table("Sikkerhedskopier", columns, empty=empty, key=lambda copy: copy.path)
        self.copies.setMinimumHeight(170)
        self.copies.set_rows(copies)
        first_readable = next((copy.path for copy in copies if copy.last_number is not None), None)
        self.copies.select(first_readable)
        hint = "Se på det sidste brev, I har sendt. Numrene til og med det bruges ikke igen."
        number = Field("last_number", "Sidste sendte nummer", NumberEditor(whole=True), required=True, hint=hint)
        other = holding(row(None, button("Hent en kopi et andet sted …", self._add)))
        form = Form([self.copies, other, number], {"last_number": restore.highest_known(path, copies)})
        intro = f"{path} erstattes af den valgte kopi. Alt, der er sket siden, skal gøres om. "
        intro += "Den nuværende fil gemmes ved siden af."
        super().__init__(
            window,
            "Gendan en sikkerhedskopi",
            form,
            self._restore,
            verb="Gendan",
            changes=False,  # it replaces the file, and does not write in it
            intro=intro,
            then=self._done,
            width=720,
        )

    def _add(self) -> None:
        if chosen := files.ask_open(self, "Vælg en sikkerhedskopi", files.BACKUP):
            added = restore.candidate(chosen)
            self.copies.set_rows([added, *self.copies.rows])
            self.copies.select(chosen)
            self.form.set_values({"last_number": restore.highest_known(self._path, self.copies.rows)})

    def _restore(self, values: Values) -> Restored:
        """Closes the file and puts the chosen copy in its place. If that fails, the file is opened again."""
        window = self._window
        path = self._path
        chosen = self.copies.current
        if chosen is None:
            raise Refused("Vælg en kopi i listen.")
        was_open = window.workspace is not None
        window.show_welcome(back_up=False)
        try:
            return in_background(
                window,
                "Gendanner",
                lambda progress: restore.restore(chosen.path, path, values["last_number"], self._today, progress),
            )
        except BaseException:
            if was_open:
                with suppress(Refused):
                    window.open_path(path, self._today)
            raise

    def _done(self, done: Restored) -> None:
        self._window.open_path(self._path, self._today)
        kept = f"\n\nDen erstattede fil er gemt som {done.replaced.name}." if done.replaced else ""
        restored = f"Kopien er gendannet. Næste dokument får nummer {done.next_number}.{kept}"
        tell(self._window, "\n\n".join([restored, *done.lost]), "Gendannet")
