"""Bars, lines and zones over named positions, which answer the pointer and the arrow keys with their figures."""

import html
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QFocusEvent, QFontMetricsF, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from fjvdesk.ui.theme import Tone, colour
from fjvdesk.ui.widgets.basics import column, label, row
from fjvdesk.ui.widgets.chart_painting import NO_FIGURES, Frame, paint
from fjvdesk.ui.widgets.chart_shapes import Drawing, Figures, Series, Zone

_NOTCH = 120  # of the mouse wheel; a touchpad sends it in small parts


class Plot(QWidget):
    """The drawn part of a chart. One position at a time is pointed at, by the mouse or the keyboard."""

    pointed_at = Signal(object)  # the position, or None
    opened = Signal(int)  # the position was clicked, or Enter was pressed on it
    zoomed = Signal(bool)  # in, or else out

    def __init__(self) -> None:
        super().__init__()
        self.drawing = Drawing()
        self.pointed: int | None = None
        self.empty = NO_FIGURES
        self.zooms = False  # if not, the wheel scrolls the page
        self._turned = 0
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumHeight(110)

    @property
    def frame(self) -> Frame:
        return Frame(self.drawing, QRectF(self.rect()), QFontMetricsF(self.font()))

    def point_at(self, position: int | None) -> None:
        """Shows the position's figures, and gives them to a screen reader."""
        if position == self.pointed:
            return
        self.pointed = position
        self.setAccessibleDescription("" if position is None else self._in_words(position))
        self.update()
        self.pointed_at.emit(position)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint(painter, self.frame, self.pointed, focused=self.hasFocus(), empty=self.empty)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.point_at(self.frame.position_at(event.position().x()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)
        if event.button() == Qt.MouseButton.LeftButton and self.pointed is not None:
            self.opened.emit(self.pointed)

    def leaveEvent(self, event: QEvent) -> None:
        self.point_at(None)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Coming by Tab, the last position that has figures is pointed at."""
        super().focusInEvent(event)
        by_tab = event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
        if by_tab and self.pointed is None:
            known = filter(self.drawing.figures_at, range(len(self.drawing.labels)))
            self.point_at(max(known, default=None))

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.point_at(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if not self.zooms:
            event.ignore()
            return
        self._turned += event.angleDelta().y()
        if abs(self._turned) >= _NOTCH:
            self.zoomed.emit(self._turned > 0)
            self._turned = 0

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        last = len(self.drawing.labels) - 1
        moves: dict[int, int] = {
            Qt.Key.Key_Left: last if self.pointed is None else max(self.pointed - 1, 0),
            Qt.Key.Key_Right: 0 if self.pointed is None else min(self.pointed + 1, last),
            Qt.Key.Key_Home: 0,
            Qt.Key.Key_End: last,
        }
        if key in moves and last >= 0:
            self.point_at(moves[key])
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.pointed is not None:
            self.opened.emit(self.pointed)
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Minus) and self.zooms:
            self.zoomed.emit(key == Qt.Key.Key_Plus)
        else:
            super().keyPressEvent(event)

    def _in_words(self, position: int) -> str:
        figures = [f"{name} {figure}".strip() for name, figure, _ in self.drawing.figures_at(position)]
        return f"{self.drawing.names[position]}: {'; '.join(figures) or NO_FIGURES}"


class Chart(QWidget):
    """A plot under its title and legend. Call `begin`, and then add what it shows."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.title = label(title, "heading", wrap=False)
        self.legend = label(role="muted")
        self.legend.setTextFormat(Qt.TextFormat.RichText)
        self.legend.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._legend_entries: list[str] = []
        self.plot = Plot()
        self.plot.setAccessibleName(title or "Graf")
        heading = row(self.title, self.legend)
        heading.setStretch(1, 1)
        self.setLayout(column(heading, self.plot))

    def begin(
        self, labels: Sequence[str], *, names: Sequence[str] = (), unit: str = "", decimals: int | None = None
    ) -> None:
        """Empties the chart, and labels its positions. The pointer's figures have the unit, under the full name."""
        self.plot.point_at(None)
        self.plot.drawing = Drawing(labels, names or labels, unit, decimals)
        self.plot.setAccessibleName(self.title.text() or "Graf")
        self.plot.update()
        self._legend_entries.clear()
        self.legend.clear()

    def opens(self, hint: str) -> None:
        """Shows that a position can be clicked. The hint says what that opens."""
        self.plot.setCursor(Qt.CursorShape.PointingHandCursor)
        self.plot.setStatusTip(hint)

    def bars(self, *series: tuple[str, Figures, Tone]) -> None:
        """Draws the series side by side at each position. A missing figure has no bar."""
        for name, figures, tone in series:
            if _any_known(figures):
                self.plot.drawing.bars.append(Series(name, figures, tone))
                self._name(name, "■", tone)

    def line(self, name: str, figures: Figures, tone: Tone = "accent", *, dashed: bool = False) -> None:
        """Draws a line that breaks where a figure is missing."""
        if _any_known(figures):
            self.plot.drawing.lines.append(Series(name, figures, tone, dashed))
            self._name(name, "╍" if dashed else "━", tone)

    def zone(self, name: str, low: Figures, high: Figures, tone: Tone = "good") -> None:
        """Shades from `low` to `high` at the positions that have both."""
        zone = Zone(name, low, high, tone)
        if any(map(zone.at, range(len(low)))):
            self.plot.drawing.zones.append(zone)
            self._name(name, "▒", tone)

    def _name(self, name: str, mark: str, tone: Tone) -> None:
        if name:
            coloured_mark = f'<span style="color:{colour(tone).name()}">{mark}</span>'
            self._legend_entries.append(f"{coloured_mark}&nbsp;{html.escape(name)}")
            self.legend.setText(" &nbsp; ".join(self._legend_entries))


def _any_known(figures: Figures) -> bool:
    return any(figure is not None for figure in figures)
