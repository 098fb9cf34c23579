"""Bars, lines and zones over named positions. Import it late: pyqtgraph takes a third of a second to load."""

import html
from collections.abc import Sequence
from decimal import Decimal
from math import floor, log10, nan
from typing import Any

import pyqtgraph
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from fjvdesk.core import danish
from fjvdesk.ui.theme import Tone, colour
from fjvdesk.ui.widgets.basics import column, label, row

Figures = Sequence[Decimal | None]


class _DanishAxis(pyqtgraph.AxisItem):  # type: ignore[misc]
    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        """At most six round steps. Left to itself, a low chart may show no figure but 0."""
        least = (abs(high - low) or 1) / 6
        power = 10.0 ** floor(log10(least))
        step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)
        return [(step, 0)]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [danish.number(Decimal(f"{value:.6f}")) for value in values]


class Chart(QWidget):
    def __init__(self, title: str) -> None:
        super().__init__()
        self.title = label(title, "heading", wrap=False)
        self.legend = label(role="muted")
        self.legend.setTextFormat(Qt.TextFormat.RichText)
        self.legend.setAlignment(Qt.AlignmentFlag.AlignRight)
        self._legend_entries: list[str] = []
        self.plot = pyqtgraph.PlotWidget(axisItems={"left": _DanishAxis("left", maxTickLength=0)})
        self.plot.setMouseEnabled(False, False)
        self.plot.setMenuEnabled(False)
        self.plot.hideButtons()
        self.plot.setAntialiasing(True)
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.showGrid(y=True, alpha=0.15)
        self.plot.getAxis("left").setStyle(maxTickLevel=0, hideOverlappingLabels=False)
        self.plot.setMinimumHeight(110)
        heading = row(self.title, self.legend)
        heading.setStretch(1, 1)
        self.setLayout(column(heading, self.plot))

    def begin(self, labels: Sequence[str]) -> None:
        """Empties the chart, and names its positions."""
        self.plot.clear()
        self._legend_entries.clear()
        self.legend.clear()
        self.plot.setBackground(colour("base"))
        for side in ("left", "bottom"):
            self.plot.getAxis(side).setPen(colour("line"))
            self.plot.getAxis(side).setTextPen(colour("muted"))
        self.plot.getAxis("bottom").setTicks([list(enumerate(labels))])
        self.plot.setXRange(-0.6, len(labels) - 0.4, padding=0)

    def bars(self, *series: tuple[str, Figures, Tone]) -> None:
        """Draws the series side by side at each position. A missing figure has no bar."""
        width = 0.8 / len(series)
        middle = (len(series) - 1) / 2
        for number, (name, figures, tone) in enumerate(series):
            shift = (number - middle) * width
            positions = []
            heights = []
            for position, figure in enumerate(figures):
                if figure is not None:
                    positions.append(position + shift)
                    heights.append(float(figure))
            if positions:
                ink = colour(tone)
                bars = pyqtgraph.BarGraphItem(x=positions, height=heights, width=width, brush=ink, pen=ink)
                self._add(bars, name, "■", tone)

    def line(self, name: str, figures: Figures, tone: Tone = "accent", *, dashed: bool = False) -> None:
        """Draws a line that breaks where a figure is missing."""
        if all(figure is None for figure in figures):
            return
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        pen = pyqtgraph.mkPen(colour(tone), width=2, style=style)
        dots = {} if dashed else {"symbol": "o", "symbolSize": 5, "symbolBrush": colour(tone), "symbolPen": None}
        self._add(pyqtgraph.PlotDataItem(_floats(figures), pen=pen, connect="finite", **dots), name, "━", tone)

    def zone(self, name: str, low: Figures, high: Figures, tone: Tone = "good") -> None:
        """Shades from `low` to `high` at the positions that have both."""
        positions = []
        bottoms = []
        tops = []
        for position, (bottom, top) in enumerate(zip(low, high, strict=True)):
            if bottom is not None and top is not None:
                positions.append(position)
                bottoms.append(float(bottom))
                tops.append(float(top))
        if not positions:
            return
        shade = colour(tone)
        shade.setAlpha(60)
        zone = pyqtgraph.BarGraphItem(x=positions, y0=bottoms, y1=tops, width=1, brush=shade, pen=pyqtgraph.mkPen(None))
        self._add(zone, name, "▒", tone)

    def _add(self, item: Any, name: str, mark: str, tone: Tone) -> None:
        self.plot.addItem(item)
        if name:
            coloured_mark = f'<span style="color:{colour(tone).name()}">{mark}</span>'
            self._legend_entries.append(f"{coloured_mark}&nbsp;{html.escape(name)}")
            self.legend.setText(" &nbsp; ".join(self._legend_entries))


def _floats(figures: Figures) -> list[float]:
    return [nan if figure is None else float(figure) for figure in figures]
