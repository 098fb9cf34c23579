"""Labels, buttons, layouts and messages. All their text is plain, so a user's text stays text."""

from collections.abc import Callable
from typing import Literal, TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import Cancelled, Postponed
from fjvdesk.ui import icons
from fjvdesk.ui.icons import Icon, Mark
from fjvdesk.ui.widgets.marked import Button, Label
from fjvdesk.ui.widgets.owner import top_window as top_window

Role = Literal["", "title", "figure", "heading", "strong", "muted", "small", "good", "info", "warning", "bad", "error"]
Item = QWidget | QLayout | None
"""None is empty space that stretches."""
L = TypeVar("L", bound=QBoxLayout)

_LINES_SHOWN = 12
_MESSAGE_SIGN = QSize(30, 30)


def label(text: str = "", role: Role = "", *, wrap: bool = True) -> QLabel:
    """A text. With the role of a state it gets that state's mark, and a tinted box too if it wraps."""
    widget = Label()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    widget.setWordWrap(wrap)
    widget.setProperty("role", role)
    widget.setText(text)
    return widget


def set_role(widget: QLabel, role: Role) -> None:
    """Gives a label another look, also after it has been shown."""
    widget.setProperty("role", role)
    widget.style().polish(widget)
    if isinstance(widget, Label):
        widget.follow_role()


def button(text: str, action: Callable[[], object], *, primary: bool = False, icon: Icon | None = None) -> QPushButton:
    """A button that runs `action` and shows its refusal as a message. `&` in the text marks the Alt key.

    Without `icon`, it has the one that goes with its first word.
    """
    widget = Button(text, primary=primary, shape=icon)
    widget.setAutoDefault(False)
    widget.clicked.connect(guarded(widget, action))
    return widget


def row(*items: Item) -> QHBoxLayout:
    return _filled(QHBoxLayout(), items)


def column(*items: Item) -> QVBoxLayout:
    return _filled(QVBoxLayout(), items)


def _filled(layout: L, items: tuple[Item, ...]) -> L:
    layout.setContentsMargins(0, 0, 0, 0)
    for item in items:
        if item is None:
            layout.addStretch()
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


def holding(layout: QLayout) -> QWidget:
    """A widget around the layout, for where only a widget will do."""
    holder = QWidget()
    holder.setLayout(layout)
    return holder


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidget(content)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return area


def split(*parts: tuple[QWidget, int], vertical: bool = False) -> QSplitter:
    """The widgets beside or above each other, with a handle between. The number is a widget's share of the room."""
    splitter = QSplitter(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal)
    splitter.setChildrenCollapsible(False)
    splitter.setHandleWidth(10)
    for widget, _ in parts:
        splitter.addWidget(widget)
    splitter.setSizes([share * 1000 for _, share in parts])
    return splitter


def fit(window: QWidget, width: int, height: int) -> None:
    """Gives the window that size, or what a small screen has room for."""
    room = window.screen().availableGeometry()
    window.resize(min(width, room.width() - 16), min(height, room.height() - 48))


def guarded(parent: QWidget, action: Callable[[], object]) -> Callable[[], None]:
    """Wraps an action of the user's, so that a refusal is shown as a message and Annullér ends it quietly.

    An action that is postponed by a doubt learns how to be begun again.
    """

    def run() -> None:
        try:
            action()
        except Refused as refused:
            tell(parent, str(refused), "Det kan ikke lade sig gøre", Mark.WARNING)
        except Postponed as postponed:
            postponed.resume = run
        except Cancelled:
            pass

    return run


def tell(parent: QWidget, text: str, title: str = "fjvdesk", mark: Mark = Mark.INFO) -> QMessageBox:
    box = _box(parent, title, text, mark)
    box.addButton("OK", QMessageBox.ButtonRole.AcceptRole)
    box.open()
    return box


def confirm(parent: QWidget, text: str, verb: str, then: Callable[[], object], *, no: str = "Annullér") -> QMessageBox:
    """Asks before `then` is run. The text says what cannot be undone, and `verb` is on the button that does it."""
    box = _box(parent, verb, text, Icon.QUESTION)
    yes = box.addButton(verb, QMessageBox.ButtonRole.AcceptRole)
    yes.setProperty("primary", True)
    yes.style().polish(yes)
    box.addButton(no, QMessageBox.ButtonRole.RejectRole)
    box.setDefaultButton(yes)

    def answered() -> None:
        if box.clickedButton() is yes:
            then()

    box.finished.connect(guarded(parent, answered))
    box.open()
    return box


def _box(parent: QWidget, title: str, text: str, sign: Icon | Mark) -> QMessageBox:
    box = QMessageBox(top_window(parent))
    box.setIconPixmap(icons.icon(sign).pixmap(_MESSAGE_SIGN, box.devicePixelRatioF()))
    box.setWindowTitle(title)
    box.setTextFormat(Qt.TextFormat.PlainText)
    lines = text.splitlines()
    box.setText("\n".join(lines[:_LINES_SHOWN]))
    if len(lines) > _LINES_SHOWN:
        box.setDetailedText(text)
    return box
