"""The files that have gone to the accounting system: saving one again, its details, and taking it back."""

from functools import partial

from PySide6.QtWidgets import QWidget

from fjvdesk.core import danish
from fjvdesk.core.files import safe_name
from fjvdesk.office.bookkeeping import ledger_files
from fjvdesk.office.bookkeeping.ledger_files import LedgerFileRow
from fjvdesk.ui.bookkeeping.file_form import ask_path
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import column, confirm, label, row
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.table import Column, Table


def _title(listed: LedgerFileRow) -> str:
    if listed.file.taken_back:
        return f"{listed.file.title}, fortrudt {danish.day(listed.file.taken_back)}"
    return listed.file.title


_COLUMNS: list[Column[LedgerFileRow]] = [
    Column("Dato", lambda listed: listed.file.day),
    Column("Indhold", _title, stretch=True),
    Column("Til", lambda listed: listed.file.system or "Liste"),
    Column("Bilag", lambda listed: listed.file.vouchers),
]


class LedgerFiles(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        empty = "Intet er eksporteret endnu. Vælg en periode og en form, og klik på Eksportér."
        table = Table("Tidligere eksporter", _COLUMNS, empty=empty, key=lambda listed: listed.file.id)
        table.model.tone = lambda listed: "muted" if listed.file.taken_back else None
        table.wrap_rows()
        self.table = table
        details = row_button(table, "Gem &specifikation …", partial(_save_details, self, desk))
        again = row_button(table, "Gem &igen …", partial(_save_again, self, desk), _stands)
        take_back = row_button(
            table, "F&ortryd …", partial(_take_back, self, desk), lambda listed: listed.can_take_back
        )
        self.setLayout(column(label("Tidligere eksporter", "heading"), table, row(details, again, take_back, None)))

    def refresh(self) -> None:
        """Reads the list again, and selects the newest."""
        self.table.set_rows(self.desk.read(ledger_files.listed))
        self.table.view.selectRow(0)


def _stands(listed: LedgerFileRow) -> bool:
    return listed.file.taken_back is None


def _save_details(parent: QWidget, desk: Desk, listed: LedgerFileRow) -> None:
    name = safe_name(f"Specifikation til {listed.file.title.lower()}")
    if path := files.ask_save(parent, "Gem specifikationen", f"{name}.xlsx", files.TABLES):
        file_id = listed.file.id
        desk.work(
            "Skriver filen", lambda office: office.read(ledger_files.write_details_of, file_id, path), changes=False
        )
        desk.say(f"Specifikationen er gemt i {path.name}.")


def _save_again(parent: QWidget, desk: Desk, listed: LedgerFileRow) -> None:
    if path := ask_path(parent, "Gem filen igen", listed.file.title, profiled=bool(listed.file.system)):
        file_id = listed.file.id
        desk.work("Skriver filen", lambda office: office.read(ledger_files.write_again, file_id, path), changes=False)
        desk.say(f"En kopi er gemt i {path.name}. Indlæs den kun, hvis den første ikke er bogført.")


def _take_back(parent: QWidget, desk: Desk, listed: LedgerFileRow) -> None:
    text = (
        f"Fortryd »{listed.file.title}«? Indholdet kommer så med i næste eksport.\n"
        "Gør det kun, hvis filen ikke er bogført i regnskabet, eller hvis kladden er slettet igen."
    )
    confirm(parent, text, "Fortryd eksporten", lambda: desk.run(ledger_files.take_back, listed.file.id))
