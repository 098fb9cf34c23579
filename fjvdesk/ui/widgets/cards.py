"""What sets something apart on a page: a card, a notice with its buttons, and figures beside their names."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QLayout, QWidget

from fjvdesk.ui.icons import TONE_OF_MARK, Icon, Mark
from fjvdesk.ui.widgets.basics import Item, column, label, row
from fjvdesk.ui.widgets.marked import Sign, paint_box


def card(*items: Item, title: str = "", icon: Icon | None = None) -> QFrame:
    """The items under each other on a ground of their own."""
    layout = column(*items)
    layout.setContentsMargins(14, 12, 14, 12)
    if title:
        heading = row(label(title, "heading", wrap=False), None)
        if icon:
            heading.insertWidget(0, Sign(icon))
        layout.insertLayout(0, heading)
    frame = QFrame()
    frame.setObjectName("card")
    frame.setLayout(layout)
    return frame


def empty_out(layout: QLayout) -> None:
    """Takes every widget out of the layout, for good."""
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


class Notice(QWidget):
    """A message in a tinted box, with its mark and the buttons that do something about it."""

    def __init__(self, mark: Mark, text: str, *buttons: QWidget) -> None:
        super().__init__()
        self.sign = Sign(mark)
        self.mark = mark
        self.label = label(text)
        layout = row(self.sign, self.label, *buttons)
        layout.setStretch(1, 1)
        layout.setContentsMargins(9, 4, 5, 4)
        self.setLayout(layout)

    def say(self, mark: Mark, text: str) -> None:
        """Changes the message. Without a text, the notice is hidden."""
        self.mark = mark
        self.sign.set_shape(mark)
        self.label.setText(text)
        self.setVisible(bool(text))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_box(painter, self.rect(), TONE_OF_MARK[self.mark])


class Figure(NamedTuple):
    name: str
    value: str
    note: str = ""
    strong: bool = False


class Figures(QWidget):
    """A few figures in a column, each right beside its name, with a note after it."""

    def __init__(self, figures: Sequence[Figure] = ()) -> None:
        super().__init__()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(18)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(2, 1)
        self.set_figures(figures)

    def set_figures(self, figures: Sequence[Figure]) -> None:
        empty_out(self._grid)
        for line, figure in enumerate(figures):
            name = label(figure.name, "strong" if figure.strong else "", wrap=False)
            value = label(figure.value, "strong" if figure.strong else "", wrap=False)
            value.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            for position, cell in enumerate((name, value, label(figure.note, "muted"))):
                self._grid.addWidget(cell, line, position)
                cell.show()
