"""Paints a chart: its scale, zones, bars and lines, and the figures of the position that is pointed at."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import groupby
from math import ceil

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from fjvdesk.core import danish
from fjvdesk.ui.theme import Tone, colour
from fjvdesk.ui.widgets.chart_shapes import Drawing, Figures, Series, Zone, curve

NO_FIGURES = "Ingen tal"

_GAP = 6
_LINES_PER_STEP = 1.4  # the least room between two figures on the scale, in lines of text
_WIDEST_BAR = 44
_ROOM_FOR_DOTS = 12
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


def _faded(tone: Tone, alpha: int) -> QColor:
    ink = colour(tone)
    ink.setAlpha(alpha)
    return ink


class Frame:
    """A drawing laid out in some room: where each position and each figure lies."""

    def __init__(self, drawing: Drawing, room: QRectF, metrics: QFontMetricsF) -> None:
        self.drawing = drawing
        self.room = room
        self.metrics = metrics
        line = metrics.height()
        self.area = room.adjusted(0, line / 2 + _GAP, -_GAP, -line - _GAP)
        steps = int(self.area.height() / (line * _LINES_PER_STEP))
        self.ticks = drawing.ticks(min(max(steps, 2), 6))
        # Room for four digits at least, so that charts above each other have their positions in line.
        texts = ["0.000", *(danish.number(tick) for tick in self.ticks)]
        self.area.setLeft(room.left() + max(map(metrics.horizontalAdvance, texts)) + 2 * _GAP)
        self.slot = max(self.area.width(), 1) / max(len(drawing.labels), 1)

    def x(self, position: float) -> float:
        return self.area.left() + (position + 0.5) * self.slot

    def y(self, figure: Decimal) -> float:
        share = (figure - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return self.area.bottom() - float(share) * self.area.height()

    def position_at(self, x: float) -> int | None:
        position = int((x - self.area.left()) // self.slot)
        return position if 0 <= position < len(self.drawing.labels) else None


def paint(painter: QPainter, frame: Frame, pointed: int | None, *, focused: bool, empty: str) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(colour("accent" if focused else "base"))
    painter.setBrush(colour("base"))
    painter.drawRoundedRect(frame.room.adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)
    if not frame.ticks:
        painter.setPen(colour("muted"))
        painter.drawText(frame.room, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, empty)
        return
    if pointed is not None:
        strip = QRectF(frame.x(pointed - 0.5), frame.area.top(), max(frame.slot, 2), frame.area.height())
        painter.fillRect(strip, _faded("accent", 36))
    _scale(painter, frame)
    _labels(painter, frame)
    for zone in frame.drawing.zones:
        _zone(painter, frame, zone)
    _bars(painter, frame)
    for series in frame.drawing.lines:
        _line(painter, frame, series, pointed)
    if pointed is not None:
        _figures(painter, frame, pointed)


def _scale(painter: QPainter, frame: Frame) -> None:
    area = frame.area
    line = frame.metrics.height()
    for tick in frame.ticks:
        y = round(frame.y(tick)) + 0.5
        painter.setPen(_faded("line", 255 if tick == 0 else 130))
        painter.drawLine(QPointF(area.left(), y), QPointF(area.right(), y))
        painter.setPen(colour("muted"))
        painter.drawText(QRectF(0, y - line / 2, area.left() - _GAP, line), _RIGHT, danish.number(tick))


def _labels(painter: QPainter, frame: Frame) -> None:
    """Names the positions. Where the names would touch, only every second or third is written."""
    named = [(position, text) for position, text in enumerate(frame.drawing.labels) if text]
    if not named:
        return
    width = max(frame.metrics.horizontalAdvance(text) for _, text in named) + _GAP / 2
    apart = frame.slot * (named[1][0] - named[0][0]) if len(named) > 1 else width
    every = 1 if width <= apart else ceil((width + 2 * _GAP) / apart)
    painter.setPen(colour("muted"))
    for position, text in named[every // 2 :: every]:
        left = min(frame.x(position) - width / 2, frame.room.right() - width)
        room = QRectF(left, frame.area.bottom() + _GAP / 2, width, frame.metrics.height())
        painter.drawText(room, Qt.AlignmentFlag.AlignCenter, text)


def _runs(frame: Frame, is_known: Callable[[int], bool]) -> Iterator[list[int]]:
    """The unbroken runs of positions that have a figure."""
    for known, positions in groupby(range(len(frame.drawing.labels)), is_known):
        if known:
            yield list(positions)


def _points(frame: Frame, figures: Figures, run: list[int]) -> list[QPointF]:
    points = []
    for position in run:
        figure = figures[position]
        if figure is not None:
            points.append(QPointF(frame.x(position), frame.y(figure)))
    return points


def _zone(painter: QPainter, frame: Frame, zone: Zone) -> None:
    for run in _runs(frame, lambda position: zone.at(position) is not None):
        edges = []
        for figures in (zone.low, zone.high):
            points = _points(frame, figures, run)
            first = QPointF(frame.x(run[0] - 0.5), points[0].y())
            last = QPointF(frame.x(run[-1] + 0.5), points[-1].y())
            edges.append(curve([first, *points, last]))
            painter.strokePath(edges[-1], QPen(_faded(zone.tone, 120), 1))
        band, top = edges
        band.connectPath(top.toReversed())
        painter.fillPath(band, _faded(zone.tone, 38))


def _bars(painter: QPainter, frame: Frame) -> None:
    """Side by side. Series that never share a position are one row of bars in several tones."""
    all_series = frame.drawing.bars
    by_position = zip(*(series.figures for series in all_series), strict=True)
    shares_positions = any(len(figures) - figures.count(None) > 1 for figures in by_position)
    abreast = len(all_series) if shares_positions else 1
    width = min(frame.slot * 0.78 / abreast, _WIDEST_BAR)
    corner = min(width / 4, 2)
    painter.setPen(Qt.PenStyle.NoPen)
    for number, series in enumerate(all_series):
        painter.setBrush(colour(series.tone))
        shift = (number % abreast - abreast / 2) * width
        for position, figure in enumerate(series.figures):
            if figure is not None:
                top = QPointF(frame.x(position) + shift, frame.y(figure))
                foot = QPointF(top.x() + width, frame.y(Decimal(0)))
                painter.drawRoundedRect(QRectF(top, foot).normalized(), corner, corner)


def _line(painter: QPainter, frame: Frame, series: Series, pointed: int | None) -> None:
    ink = colour(series.tone)
    style = Qt.PenStyle.DashLine if series.dashed else Qt.PenStyle.SolidLine
    has_dots = not series.dashed and frame.slot >= _ROOM_FOR_DOTS
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(ink)
    for run in _runs(frame, lambda position: series.figures[position] is not None):
        points = _points(frame, series.figures, run)
        path = curve(points)
        if frame.drawing.bars:  # a pale edge sets the line off from the bars that it crosses
            painter.strokePath(path, QPen(_faded("base", 210), 4))
        painter.strokePath(path, QPen(ink, 1.8, style, Qt.PenCapStyle.RoundCap))
        for position, point in zip(run, points, strict=True):
            if position == pointed:
                painter.drawEllipse(point, 4, 4)
            elif has_dots or len(run) == 1:
                painter.drawEllipse(point, 2.5, 2.5)


def _figures(painter: QPainter, frame: Frame, position: int) -> None:
    """The position's figures in a box beside it, on the side that has most room."""
    rows = frame.drawing.figures_at(position) or [(NO_FIGURES, "", "base")]
    heading = frame.drawing.names[position]
    measure = frame.metrics.horizontalAdvance
    line = frame.metrics.height()
    indent = 14
    widest = max(indent + measure(name) + 2 * _GAP + measure(figure) for name, figure, _ in rows)
    width = max(widest, measure(heading)) + 2 * _GAP
    if frame.x(position) < frame.room.center().x():
        left = min(frame.x(position + 0.5) + _GAP, frame.room.right() - width)
    else:
        left = max(frame.x(position - 0.5) - _GAP - width, 0)
    box = QRectF(left, 3, width, line * (len(rows) + 1) + _GAP)
    painter.setPen(colour("muted"))
    painter.setBrush(_faded("base", 240))
    painter.drawRoundedRect(box, 4, 4)
    room = QRectF(left + _GAP, box.top() + _GAP / 2, width - 2 * _GAP, line)
    painter.drawText(room, _LEFT, heading)
    painter.setPen(colour("text"))
    for name, figure, tone in rows:
        room.translate(0, line)
        painter.fillRect(QRectF(room.left(), room.center().y() - 4, 8, 8), colour(tone))
        painter.drawText(room.adjusted(indent, 0, 0, 0), _LEFT, name)
        painter.drawText(room, _RIGHT, figure)
