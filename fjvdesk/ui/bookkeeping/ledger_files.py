"""The files that have gone to the accounting system: saving one again, its details, and taking it back."""

from PySide6.QtWidgets import QWidget

from fjvdesk.core.files import safe_name
from fjvdesk.office.bookkeeping import ledger_files
from fjvdesk.office.bookkeeping.ledger_files import LedgerFileRow
from fjvdesk.ui.bookkeeping.file_form import ask_path
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import confirm
from fjvdesk.ui.widgets.dialogs import ListDialog, row_button
from fjvdesk.ui.widgets.table import Column, Table

_COLUMNS: list[Column[LedgerFileRow]] = [
    Column("Dato", lambda row: row.file.day),
    Column("Indhold", lambda row: row.file.title, stretch=True),
    Column("Til", lambda row: row.file.system or "Liste"),
    Column("Bilag", lambda row: row.file.vouchers),
    Column("Fortrudt", lambda row: row.file.taken_back),
]


def show_ledger_files(desk: Desk) -> None:
    empty = "Intet er eksporteret endnu. Begynd under Betalinger › Finansbilag."
    table = Table("Eksporter", _COLUMNS, empty=empty, key=lambda row: row.file.id)
    table.model.tone = lambda row: "muted" if row.file.taken_back else None
    buttons = [
        row_button(table, "Gem &specifikation …", lambda row: _save_details(table, desk, row)),
        row_button(table, "Gem filen &igen …", lambda row: _save_again(table, desk, row), _stands),
        row_button(
            table, "&Fortryd eksporten …", lambda row: _take_back(table, desk, row), lambda row: row.can_take_back
        ),
    ]
    ListDialog(desk, "Tidligere eksporter", table, lambda: desk.read(ledger_files.listed), buttons).open()


def _stands(row: LedgerFileRow) -> bool:
    return row.file.taken_back is None


def _save_details(parent: QWidget, desk: Desk, row: LedgerFileRow) -> None:
    name = safe_name(f"Specifikation til {row.file.title.lower()}")
    if path := files.ask_save(parent, "Gem specifikationen", f"{name}.xlsx", files.TABLES):
        file_id = row.file.id
        desk.work(
            "Skriver filen", lambda office: office.read(ledger_files.write_details_of, file_id, path), changes=False
        )
        desk.say(f"Specifikationen er gemt i {path.name}.")


def _save_again(parent: QWidget, desk: Desk, row: LedgerFileRow) -> None:
    if path := ask_path(parent, "Gem filen igen", row.file.title, profiled=bool(row.file.system)):
        file_id = row.file.id
        desk.work("Skriver filen", lambda office: office.read(ledger_files.write_again, file_id, path), changes=False)
        desk.say(f"En kopi er gemt i {path.name}. Indlæs den kun, hvis den første ikke er bogført.")


def _take_back(parent: QWidget, desk: Desk, row: LedgerFileRow) -> None:
    text = (
        f"Fortryd »{row.file.title}«? Indholdet kommer så med i næste eksport.\n"
        "Gør det kun, hvis filen ikke er bogført i regnskabet, eller hvis kladden er slettet igen."
    )
    confirm(parent, text, "Fortryd eksporten", lambda: desk.run(ledger_files.take_back, row.file.id))
