"""Choosing the form of a file for the accounting system, and where to save it."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from fjvdesk.core import danish
from fjvdesk.core.files import safe_name
from fjvdesk.core.problems import Refused
from fjvdesk.office.bookkeeping.ledger_files import FileForm
from fjvdesk.office.bookkeeping.profiles import PROFILES, TRY_FIRST, JournalSettings
from fjvdesk.office.office import Office
from fjvdesk.office.session.books import Books
from fjvdesk.ui.bookkeeping.layout import edit_layout
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, holding, label, row
from fjvdesk.ui.widgets.editors import ChoiceEditor, NumberEditor

_IMPORTED = "CSV (*.csv);;Regneark (*.xlsx);;Tekstfil (*.txt)"


def ask_path(parent: QWidget, title: str, name: str, *, profiled: bool) -> Path | None:
    if profiled:
        return files.ask_save(parent, title, f"{safe_name(name)}.csv", _IMPORTED)
    return files.ask_save(parent, title, f"{safe_name(name)}.xlsx", files.TABLES)


class FileFormRow(QWidget):
    """The accounting system or plain list, and the first voucher number. It begins on what was used last."""

    def __init__(self, desk: Desk, export: QWidget, *, sums: bool) -> None:
        """`export` is the button that ends the row. `sums` offers the plain list with a line for each account."""
        super().__init__()
        self.desk = desk
        choices = {FileForm(): "En linje pr. postering"}
        if sums:
            choices[FileForm(summed=True)] = "En linje pr. konto"
        choices |= {FileForm(key): profile.name for key, profile in PROFILES.items()}
        self.form = ChoiceEditor(choices)
        self.form.box.setAccessibleName("Form")
        self.form.box.setMinimumContentsLength(17)
        self.first_voucher = NumberEditor(whole=True)
        self.first_voucher.set_accessible_name("Første bilagsnr.")
        edit = button("Ret opstilling …", lambda: edit_layout(desk, self.form.value().profile))
        self.of_profile = holding(row(label("Første bilagsnr.", wrap=False), self.first_voucher, edit))
        self.basis = label(role="muted")
        choosing = row(label("Form", wrap=False), self.form, self.of_profile, export, None)
        choosing.setStretch(choosing.count() - 1, 1)
        self.setLayout(column(choosing, self.basis))
        self._settings: JournalSettings | None = None
        self.form.changed.connect(self._follow_form)
        self.refresh()
        self._follow_form()

    def refresh(self) -> None:
        """Follows the series and the system used last. What is typed stays until one of those changes."""
        settings = self.desk.read(Books.settings, JournalSettings)
        before = self._settings
        if before is None or settings.next_voucher != before.next_voucher:
            self.first_voucher.set_value(settings.next_voucher)
        if settings.profile and (before is None or settings.profile != before.profile):
            self.form.set_value(FileForm(settings.profile))
        self._settings = settings

    def save(self, title: str, name: str, write: Callable[[Office, Path, FileForm], int]) -> None:
        """Asks where to save, and has `write` make the file off the window's thread."""
        form = self._chosen()
        if path := ask_path(self, title, name, profiled=bool(form.profile)):
            count = self.desk.work("Skriver filen", lambda office: write(office, path, form))
            self.desk.say(f"{danish.count(count, 'linje', 'linjer')} er gemt i {path.name}.")

    def _chosen(self) -> FileForm:
        form: FileForm = self.form.value()
        if not form.profile:
            return form
        first_voucher = self.first_voucher.value()
        if not first_voucher:
            raise Refused("Udfyld »Første bilagsnr.« med et nummer, der er ledigt i regnskabet.")
        return form._replace(first_voucher=first_voucher)

    def _follow_form(self) -> None:
        profile = PROFILES.get(self.form.value().profile)
        self.of_profile.setVisible(profile is not None)
        self.basis.setText(f"{profile.basis} {TRY_FIRST}" if profile else "")
        self.basis.setVisible(profile is not None)
