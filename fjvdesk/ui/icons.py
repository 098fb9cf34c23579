"""Icons and the marks of states. They are drawn when shown, so they follow the theme and are sharp at any scale."""

from enum import StrEnum
from functools import cache

from PySide6.QtCore import QByteArray, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QIconEngine, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from fjvdesk.ui.icon_shapes import Icon
from fjvdesk.ui.theme import Tone, colour

__all__ = ["MARK_OF_TONE", "TONE_OF_MARK", "Icon", "Mark", "draw", "icon"]


class Mark(StrEnum):
    """A state. Each has a shape of its own, so that it can be told without its colour."""

    DONE = "done"  # a tick in a disc
    WARNING = "warning"  # an exclamation mark in a triangle
    BAD = "bad"  # a cross in an octagon
    INFO = "info"  # an i in a disc
    WAITING = "waiting"  # a clock
    OPEN = "open"  # an empty ring: not yet done
    OFF = "off"  # a dash in a ring: left out, or over
    NONE = "none"  # nothing, in a mark's room


TONE_OF_MARK: dict[Mark, Tone] = {
    Mark.DONE: "good",
    Mark.WARNING: "warning",
    Mark.BAD: "bad",
    Mark.INFO: "accent",
    Mark.WAITING: "muted",
    Mark.OPEN: "muted",
    Mark.OFF: "muted",
    Mark.NONE: "muted",
}
MARK_OF_TONE: dict[str, Mark] = {"good": Mark.DONE, "warning": Mark.WARNING, "bad": Mark.BAD}

_RING = "M1.7 8a6.3 6.3 0 1 0 12.6 0A6.3 6.3 0 1 0 1.7 8z"
_FILLED = {  # the shape, and the sign in it
    Mark.DONE: (_RING, "M5 8.3l2.1 2.1L11 5.9"),
    Mark.WARNING: ("M8 1.8L14.8 13.8H1.2z", "M8 6v3.3M8 11.8h.01"),
    Mark.BAD: ("M5.4 1.7h5.2l3.7 3.7v5.2l-3.7 3.7H5.4l-3.7-3.7V5.4z", "M5.7 5.7l4.6 4.6M10.3 5.7l-4.6 4.6"),
    Mark.INFO: (_RING, "M8 7.5v3.8M8 4.8h.01"),
}
_OUTLINED = {Mark.WAITING: f"{_RING}M8 4.5V8l2.5 1.5", Mark.OPEN: _RING, Mark.OFF: f"{_RING}M5.3 8h5.4", Mark.NONE: ""}


def _path(outline: str, stroke: str, *, fill: str = "none", width: float = 1.3) -> str:
    return (
        f'<path d="{outline}" fill="{fill}" stroke="{stroke}" stroke-width="{width}" '
        'stroke-linecap="round" stroke-linejoin="round"/>'
    )


def _svg(shape: Icon | Mark, ink: str, paper: str) -> bytes:
    if isinstance(shape, Icon):
        paths = _path(shape.value, ink)
    elif shape in _FILLED:
        outline, sign = _FILLED[shape]
        paths = _path(outline, ink, fill=ink) + _path(sign, paper, width=1.7)
    else:
        paths = _path(_OUTLINED[shape], ink)
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">{paths}</svg>'.encode()


@cache
def _pixmap(shape: Icon | Mark, ink: str, paper: str, side: int) -> QPixmap:
    pixmap = QPixmap(side, side)
    pixmap.fill(Qt.GlobalColor.transparent)
    if shape is not Mark.NONE:
        with QPainter(pixmap) as painter:
            QSvgRenderer(QByteArray(_svg(shape, ink, paper))).render(painter, QRectF(0, 0, side, side))
    return pixmap


def _in_theme(shape: Icon | Mark, tone: Tone | None, side: int) -> QPixmap:
    if tone is None:
        tone = TONE_OF_MARK[shape] if isinstance(shape, Mark) else "accent"
    return _pixmap(shape, colour(tone).name(), colour("base").name(), side)


def draw(painter: QPainter, room: QRect, shape: Icon | Mark, tone: Tone | None = None) -> None:
    """Draws the icon or mark in a square. Without a tone, an icon has the accent and a mark its state's colour."""
    side = round(room.width() * painter.device().devicePixelRatioF())
    painter.drawPixmap(room, _in_theme(shape, tone, side))


class _Engine(QIconEngine):
    def __init__(self, shape: Icon | Mark, tone: Tone | None) -> None:
        super().__init__()
        self._shape = shape
        self._tone = tone

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        side = min(rect.width(), rect.height())
        square = QRect(0, 0, side, side)
        square.moveCenter(rect.center())
        draw(painter, square, self._shape, self._tone_in(mode))

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        """The square icon. In a wider size it stands to the left, which gives air before a text."""
        square = _in_theme(self._shape, self._tone_in(mode), min(size.width(), size.height()))
        if size.width() <= size.height():
            return QPixmap(square)
        wide = QPixmap(size)
        wide.fill(Qt.GlobalColor.transparent)
        with QPainter(wide) as painter:
            painter.drawPixmap(0, 0, square)
        return wide

    def clone(self) -> QIconEngine:
        return _Engine(self._shape, self._tone)

    def _tone_in(self, mode: QIcon.Mode) -> Tone | None:
        return "faint" if mode == QIcon.Mode.Disabled else self._tone


@cache
def icon(shape: Icon | Mark, tone: Tone | None = None) -> QIcon:
    """The icon or mark for a button, a tab, a menu item or a row."""
    return QIcon(_Engine(shape, tone))
