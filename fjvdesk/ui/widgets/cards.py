"""What sets something apart on a page: a card, and a notice with its buttons."""

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QLayout, QWidget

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
