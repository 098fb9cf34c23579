"""The label and the button that the window is built from, and an icon or a mark that stands by itself."""

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QPushButton, QSizePolicy, QStyle, QStyleOptionButton, QWidget

from fjvdesk.ui import icons
from fjvdesk.ui.icons import Icon, Mark
from fjvdesk.ui.theme import Tone, colour, tint
from fjvdesk.ui.verbs import icon_for

_MARKS = {"good": Mark.DONE, "warning": Mark.WARNING, "bad": Mark.BAD, "info": Mark.INFO, "error": Mark.BAD}
_SIDE = 16
_GAP = 6
ICON_WITH_AIR = QSize(_SIDE + 3, _SIDE)
_QT_ICON_GAP = 4  # what Qt puts between a button's icon and its text
_BOX_SIDES = 9
_BOX_ENDS = 5


def paint_box(painter: QPainter, room: QRect, tone: Tone) -> None:
    """The tinted ground of a notice."""
    edge = colour(tone)
    edge.setAlpha(110)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(edge)
    painter.setBrush(tint(tone))
    painter.drawRoundedRect(QRectF(room).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)


class Label(QLabel):
    """A text. One whose role is a state has that state's mark, and stands in a tinted box if it wraps.

    A field's "error" has no box, and a label without text has neither mark nor box.
    """

    _mark: Mark | None = None
    _boxed = False

    def setText(self, text: str) -> None:
        super().setText(text)
        self.follow_role()

    def clear(self) -> None:
        self.setText("")

    def follow_role(self) -> None:
        role = self.property("role")
        mark = _MARKS.get(role) if self.text() else None
        if mark is None and self._mark is None:
            return
        self._mark = mark
        self._boxed = mark is not None and self.wordWrap() and role != "error"
        if self._boxed:
            self.setContentsMargins(_BOX_SIDES + _SIDE + _GAP, _BOX_ENDS, _BOX_SIDES, _BOX_ENDS)
        else:
            self.setContentsMargins(_SIDE + _GAP if mark else 0, 0, 0, 0)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._mark:
            with QPainter(self) as painter:
                if self._boxed:
                    paint_box(painter, self.rect(), icons.TONE_OF_MARK[self._mark])
                icons.draw(painter, self._beside_first_line(), self._mark)
        super().paintEvent(event)

    def _beside_first_line(self) -> QRect:
        room = self.contentsRect()
        flags = self.alignment().value | (Qt.TextFlag.TextWordWrap.value if self.wordWrap() else 0)
        text = self.fontMetrics().boundingRect(room, flags, self.text())
        top = max(text.top(), room.top()) + (self.fontMetrics().height() - _SIDE) // 2
        return QRect(text.left() - _SIDE - _GAP, max(top, 0), _SIDE, _SIDE)


class Button(QPushButton):
    """A button with the icon that goes with its text, unless it is given another. Short of room, the icon goes."""

    def __init__(self, text: str, *, primary: bool = False, shape: Icon | None = None) -> None:
        super().__init__()
        self._shape = shape
        self.setProperty("primary", primary)
        self.setIconSize(ICON_WITH_AIR)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.setText(text)

    def setText(self, text: str) -> None:
        super().setText(text)
        shape = self._shape or icon_for(text)
        tone: Tone = "base" if self.property("primary") else "accent"
        self.setIcon(icons.icon(shape, tone) if shape else QIcon())

    def minimumSizeHint(self) -> QSize:
        if self.icon().isNull():
            return self.sizeHint()
        return self.sizeHint() - QSize(self.iconSize().width() + _QT_ICON_GAP, 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        option = QStyleOptionButton()
        self.initStyleOption(option)
        if self.width() < self.sizeHint().width() - _QT_ICON_GAP:
            option.icon = QIcon()
        with QPainter(self) as painter:
            self.style().drawControl(QStyle.ControlElement.CE_PushButton, option, painter, self)


class Sign(QWidget):
    """An icon or a mark by itself."""

    def __init__(self, shape: Icon | Mark, side: int = _SIDE, tone: Tone | None = None) -> None:
        super().__init__()
        self.shape = shape
        self._tone = tone
        self.setFixedSize(side, side)

    def set_shape(self, shape: Icon | Mark) -> None:
        self.shape = shape
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            icons.draw(painter, self.rect(), self.shape, self._tone)
