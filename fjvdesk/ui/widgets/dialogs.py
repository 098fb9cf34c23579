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
    """A button that acts on the selected row. It is off while no row is selected, or `when` says no to the row."""

    def act() -> None:
        if table.current is not None:
            action(table.current)

    def follow_selection() -> None:
        current = table.current
        widget.setEnabled(current is not None and bool(when(current)))

    widget = button(text, act)
    table.selection_changed.connect(follow_selection)
    widget.setEnabled(False)
    return widget


class PanelDialog(QDialog):
    """Any content over a row of buttons that ends in Luk. Show it with `open`."""

    def __init__(self, desk: Desk, title: str) -> None:
        super().__init__(top_window(desk.window))
        self.desk = desk
        self.setWindowTitle(title)
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.finished.connect(self.deleteLater)

    def arrange(self, content: Sequence[Item], buttons: Sequence[Item], width: int, height: int) -> None:
        """Lays out the content over the buttons. The first item that is not a label takes the spare room."""
        layout = column(*content, row(*buttons, button("Luk", self.reject)))
        stretching = next(position for position, item in enumerate(content) if not isinstance(item, QLabel))
        layout.setStretch(stretching, 1)
        layout.setContentsMargins(16, 16, 16, 12)
        self.setLayout(layout)
        fit(self, width, height)


class ListDialog(PanelDialog, Generic[R]):
    """A table over buttons. Its rows are loaded again after each change to the books."""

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
        self.table = table
        self._load = load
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
