"""What a chart is made of, and the arithmetic of its scale and its curves."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from math import ceil, floor

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainterPath

from fjvdesk.core import danish
from fjvdesk.ui.theme import Tone

Figures = Sequence[Decimal | None]

_MOST_OF_A_ZONE = Decimal("0.4")  # of the plot's height
_LEAST_SPAN = Decimal(6)  # so that a few tenths of a degree do not look like a swing


@dataclass(frozen=True)
class Series:
    name: str
    figures: Figures
    tone: Tone
    dashed: bool = False


@dataclass(frozen=True)
class Zone:
    name: str
    low: Figures
    high: Figures
    tone: Tone

    def at(self, position: int) -> tuple[Decimal, Decimal] | None:
        low = self.low[position]
        high = self.high[position]
        return None if low is None or high is None else (low, high)


@dataclass
class Drawing:
    """All that one chart shows."""

    labels: Sequence[str] = ()  # under the positions
    names: Sequence[str] = ()  # of the positions in full, over their figures
    unit: str = ""
    decimals: int | None = None
    bars: list[Series] = field(default_factory=list)
    lines: list[Series] = field(default_factory=list)
    zones: list[Zone] = field(default_factory=list)

    def figures_at(self, position: int) -> list[tuple[str, str, Tone]]:
        """The name, the figure as text and the tone of each thing that is drawn at the position."""
        rows = []
        for series in (*self.bars, *self.lines):
            figure = series.figures[position]
            if figure is not None:
                rows.append((series.name, self._with_unit(danish.number(figure, self.decimals)), series.tone))
        for zone in self.zones:
            if limits := zone.at(position):
                text = "–".join(danish.number(limit, self.decimals) for limit in limits)
                rows.append((zone.name, self._with_unit(text), zone.tone))
        return rows

    def ticks(self, most_steps: int) -> list[Decimal]:
        """The round figures of the scale, from its foot to its top. Bars stand on 0, and a zone leaves room."""
        columns = [series.figures for series in (*self.bars, *self.lines)]
        limits: list[Decimal] = []
        for zone in self.zones:
            limits += _known(zone.low) + _known(zone.high)
        figures = limits.copy()
        for figures_of_one in columns:
            figures += _known(figures_of_one)
        if not figures:
            return []
        if self.bars:
            return round_steps(min(*figures, Decimal(0)), max(*figures, Decimal(0)), most_steps)
        low = min(figures)
        high = max(figures)
        span = max((high - low) * Decimal("1.1"), _LEAST_SPAN)
        if limits:
            span = max(span, (max(limits) - min(limits)) / _MOST_OF_A_ZONE)
        foot = (low + high - span) / 2
        if low >= 0:
            foot = max(foot, Decimal(0))
        return round_steps(foot, foot + span, most_steps)

    def _with_unit(self, text: str) -> str:
        return f"{text} {self.unit}".strip()


def _known(figures: Figures) -> list[Decimal]:
    return [figure for figure in figures if figure is not None]


def round_steps(low: Decimal, high: Decimal, most_steps: int) -> list[Decimal]:
    """Steps of 1, 2 or 5 times a power of ten that reach from `low` to `high`: 0 to 2,600 in six is 0, 500 … 3,000."""
    if high == low:
        high = low + 1
    least = (high - low) / most_steps
    power = Decimal(10) ** least.adjusted()
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)
    return [step * number for number in range(floor(low / step), ceil(high / step) + 1)]


def curve(points: Sequence[QPointF]) -> QPainterPath:
    """A smooth line through the points. It never swings past them, so it shows no peak that was not measured."""
    path = QPainterPath(points[0])
    slopes = [(right.y() - left.y()) / (right.x() - left.x()) for left, right in pairwise(points)]
    tangents = slopes[:1]
    for before, after in pairwise(slopes):
        turns = before * after <= 0
        tangents.append(0 if turns else 2 * before * after / (before + after))
    tangents += slopes[-1:]
    for position, (left, right) in enumerate(pairwise(points)):
        third = (right.x() - left.x()) / 3
        leaving = left + QPointF(third, third * tangents[position])
        arriving = right - QPointF(third, third * tangents[position + 1])
        path.cubicTo(leaving, arriving, right)
    return path
