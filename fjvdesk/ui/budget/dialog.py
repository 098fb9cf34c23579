"""The frame of this part's larger dialogs."""

from PySide6.QtWidgets import QDialog, QLabel

from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import Item, button, column, fit, row, top_window


class ListDialog(QDialog):
    def __init__(self, desk: Desk, title: str) -> None:
        super().__init__(top_window(desk.window))
        self.desk = desk
        self.setWindowTitle(title)
        self.finished.connect(self.deleteLater)

    def arrange(self, content: list[Item], buttons: list[Item], width: int, height: int) -> None:
        layout = column(*content, row(*buttons, button("Luk", self.reject)))
        for at, item in enumerate(content):
            layout.setStretch(at, 0 if isinstance(item, QLabel) else 1)
        layout.setContentsMargins(12, 12, 12, 10)
        self.setLayout(layout)
        fit(self, width, height)
