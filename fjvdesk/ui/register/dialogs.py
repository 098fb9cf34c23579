"""The register's two kinds of dialog: a list with buttons, and a change that may touch issued statements."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from fjvdesk.core import danish
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, column, confirm, fit, guarded, row, tell, top_window
from fjvdesk.ui.widgets.form import Form, FormDialog, Values
from fjvdesk.ui.widgets.table import Table

R = TypeVar("R")


def row_button(
    table: Table[R], text: str, action: Callable[[R], object], when: Callable[[R], object] = lambda _: True
) -> QPushButton:
    """It acts on the selected row, and is off while there is none that it suits."""
    found = button(text, lambda: None if table.current is None else action(table.current))
    table.selection_changed.connect(lambda: found.setEnabled(table.current is not None and bool(when(table.current))))
    found.setEnabled(False)
    return found


class ListDialog(QDialog, Generic[R]):
    """Its rows follow the books. Show it with `open`."""

    def __init__(
        self,
        desk: Desk,
        title: str,
        table: Table[R],
        load: Callable[[], Sequence[R]],
        buttons: Sequence[QWidget] = (),
        *,
        below: Sequence[QWidget] = (),
        size: tuple[int, int] = (760, 420),
    ) -> None:
        super().__init__(top_window(desk.window))
        self.table, self._load = table, load
        layout = column(table, *below, row(*buttons, None, button("Luk", self.reject)))
        layout.setContentsMargins(16, 16, 16, 12)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.setWindowTitle(title)
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.finished.connect(self._leave)
        self._desk = desk
        desk.changed.connect(self.reload)
        fit(self, *size)
        self.reload()

    def reload(self) -> None:
        guarded(self, lambda: self.table.set_rows(self._load()))()
        if self.table.current is None:
            self.table.view.selectRow(0)

    def _leave(self) -> None:
        self._desk.changed.disconnect(self.reload)
        self.deleteLater()


class Aftermath:
    """Made before a fact is changed. Called afterwards, it tells if an issued statement has stopped fitting."""

    def __init__(self, desk: Desk, installation_id: int) -> None:
        self.desk, self.installation_id = desk, installation_id
        self._before = self._differing()

    def __call__(self, notes: object = None) -> None:
        """`notes` is what the operation returned: a list holds sentences for the user."""
        said = [str(note) for note in notes] if isinstance(notes, list) else []
        if (found := self._differing()) and found != self._before:
            from fjvdesk.ui.yearend.corrections import show_corrections

            numbers = danish.listing([str(number) for numbers, _ in found for number in numbers])
            text = (
                f"Ændringen er gemt. Opgørelse nr. {numbers} passer ikke længere med oplysningerne, "
                "men står ved magt, til du retter den."
            )
            ids = [self.installation_id]
            confirm(
                self.desk.window, "\n".join([*said, text]), "Se forskellen", lambda: show_corrections(self.desk, ids)
            )
        elif said:
            tell(self.desk.window, "\n".join(said))

    def _differing(self) -> list[tuple[list[int], object]]:
        from fjvdesk.office.yearend.corrections import differences

        return [(each.numbers, each.change) for each in self.desk.read(differences, [self.installation_id])]


def ask_change(
    desk: Desk, installation_id: int, title: str, form: Form, submit: Callable[[Values], object], **options: Any
) -> None:
    """`options` are those of `FormDialog`."""
    FormDialog(desk.window, title, form, submit, then=Aftermath(desk, installation_id), **options).open()


def confirm_change(desk: Desk, installation_id: int, text: str, verb: str, change: Callable[[], object]) -> None:
    aftermath = Aftermath(desk, installation_id)
    confirm(desk.window, text, verb, lambda: aftermath(change()))
