"""Historik: who changed what, and when."""

from PySide6.QtWidgets import QLabel

from fjvdesk.core import danish
from fjvdesk.office.register import records
from fjvdesk.office.register.records import Logged
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.widgets.basics import column, label
from fjvdesk.ui.widgets.dialogs import ListDialog, row_button
from fjvdesk.ui.widgets.table import Column, Table


def _changes(*more: Column[Logged]) -> tuple[Table[Logged], QLabel]:
    """A table of changes with `more` columns, and a label that shows the whole of the selected line."""
    columns: list[Column[Logged]] = [
        Column("Tidspunkt", lambda change: change.at),
        Column("Bruger", lambda change: change.user),
        *more,
        Column("Ændring", lambda change: change.text, stretch=True),
    ]
    table = Table("Historik", columns, empty="Intet er ændret.", key=lambda change: change.id)
    whole = label(role="muted")
    table.selection_changed.connect(lambda: whole.setText(table.current.text if table.current else ""))
    return table, whole


class HistoryPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.table, whole = _changes()
        self.setLayout(column(self.table, whole))

    def refresh(self) -> None:
        self.table.set_rows([] if self.subject is None else self.desk.read(records.changes, self.subject))


def show_all_changes(desk: Desk) -> None:
    def go(change: Logged) -> None:
        dialog.accept()
        desk.go(Place("register", change.installation_id, "history"))

    table, whole = _changes(Column("Adresse", lambda change: change.street))
    table.filter.show()
    buttons = [row_button(table, "Vis ejendommen", go, lambda change: change.installation_id)]
    dialog = ListDialog(
        desk, "Historik", table, lambda: desk.read(records.changes), buttons, below=[whole], size=(1040, 620)
    )
    if len(table.rows) == records.LATEST_CHANGES:
        dialog.setWindowTitle(f"Historik: de seneste {danish.number(records.LATEST_CHANGES)} ændringer")
    dialog.open()
