"""Dialogs that are looked through rather than filled in, and the buttons that act on a list's selected row."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLabel, QPushButton, QWidget

from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import Item, button, column, fit, guarded, row, top_window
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


class PanelDialog(QDialog):
    """Any content over a row of buttons that ends in Luk. Show it with `open`."""

    def __init__(self, desk: Desk, title: str) -> None:
        super().__init__(top_window(desk.window))
        self.desk = desk
        self.setWindowTitle(title)
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.finished.connect(self.deleteLater)

    def arrange(self, content: Sequence[Item], buttons: Sequence[Item], width: int, height: int) -> None:
        """The first of the content that is no label takes the spare room."""
        layout = column(*content, row(*buttons, button("Luk", self.reject)))
        layout.setStretch(next(at for at, item in enumerate(content) if not isinstance(item, QLabel)), 1)
        layout.setContentsMargins(16, 16, 16, 12)
        self.setLayout(layout)
        fit(self, width, height)


class ListDialog(PanelDialog, Generic[R]):
    """Its rows follow the books."""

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
        super().__init__(desk, title)
        self.table, self._load = table, load
        self.arrange([table, *below], [*buttons, None], *size)
        desk.changed.connect(self.reload)
        self.finished.connect(self._stop_following)
        self.reload()

    def reload(self) -> None:
        guarded(self, lambda: self.table.set_rows(self._load()))()
        if self.table.current is None:
            self.table.view.selectRow(0)

    def _stop_following(self) -> None:
        self.desk.changed.disconnect(self.reload)
