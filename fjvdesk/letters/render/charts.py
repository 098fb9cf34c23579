"""The letters' two pictures: bars, and a temperature against its zone."""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from reportlab.lib.colors import HexColor
from reportlab.pdfgen.canvas import Canvas

from fjvdesk.core import danish
from fjvdesk.letters.model import blocks
from fjvdesk.letters.render import pen
from fjvdesk.letters.render.pen import SMALL, STRONG

GAUGE_HEIGHT = 50
_SHADES = (pen.ACCENT, HexColor("#8db4cc"), HexColor("#d5dade"))  # dark to light, so they differ in grey too


class _Plot(NamedTuple):
    """Where a bar chart's bars go, in points."""

    left: float
    width: float
    floor: float  # the y of the lowest grid line
    zero: float  # the y of the value 0
    scale: float  # points for each unit


def _step(largest: float) -> Decimal:
    """A round step that gives about four grid lines."""
    power = Decimal(10) ** math.floor(math.log10(largest / 4))
    return next(power * times for times in (1, 2, 5, 10) if float(power * times) * 4.5 >= largest)


def bar_chart(chart: blocks.BarChart, width: float, canvas: Canvas, x: float, top: float) -> None:
    marks = _marks(chart.series)
    texts = [danish.number(mark) for mark in marks]
    left = x + max(map(SMALL.width, texts)) + 5
    floor = top - chart.height + 13
    scale = (chart.height - 32) / float(marks[-1] - marks[0])
    plot = _Plot(left=left, width=x + width - left, floor=floor, zero=floor - float(marks[0]) * scale, scale=scale)

    pen.write(canvas, x, top, chart.unit, SMALL)
    _legend(canvas, chart.series, x + width, top)
    for mark, text in zip(marks, texts, strict=True):
        y = plot.zero + float(mark) * scale
        pen.rule(canvas, left, y, plot.width, pen.RULE if mark else pen.GREY)
        pen.write(canvas, left - 4, y + 5.5, text, SMALL, pen.TO_THE_RIGHT)
    _bars(canvas, chart, plot)


def _marks(all_series: Sequence[blocks.Series]) -> list[Decimal]:
    """The values that get a grid line. They span zero and every bar: 0, 500, … 2,000 for bars of up to 1,800."""
    values = [0.0]
    for series in all_series:
        values += [float(value) for value in series.values if value is not None]
    low = min(values)
    high = max(values)
    step = _step(high - low or 1)
    first = math.floor(low / float(step))
    last = math.ceil((high or 1) / float(step))
    return [step * count for count in range(first, last + 1)]


def _legend(canvas: Canvas, all_series: Sequence[blocks.Series], right: float, top: float) -> None:
    """Each named series beside its shade, drawn from the right edge towards the left."""
    for series, shade in reversed(list(zip(all_series, _SHADES, strict=False))):
        if series.name:
            pen.write(canvas, right, top, series.name, SMALL, pen.TO_THE_RIGHT)
            right -= SMALL.width(series.name) + 20
            pen.box(canvas, right + 10, top - 2, 7, 7, shade)


def _bars(canvas: Canvas, chart: blocks.BarChart, plot: _Plot) -> None:
    """A group of bars over each label. Where the labels would touch, only every second or third is written."""
    group_width = plot.width / max(len(chart.labels), 1)
    bar_width = min(group_width * 0.78 / max(len(chart.series), 1), 34)
    widest_label = max(map(SMALL.width, chart.labels), default=0)
    label_every = math.ceil((widest_label + 3) / group_width)
    for index, label in enumerate(chart.labels):
        if index % label_every == 0:
            pen.write(canvas, plot.left + (index + 0.5) * group_width, plot.floor - 2, label, SMALL, pen.CENTRED)
    for position, (series, shade) in enumerate(zip(chart.series, _SHADES, strict=False)):
        from_centre = (position - len(chart.series) / 2) * bar_width
        for index, value in enumerate(series.values):
            if value:
                centre = plot.left + (index + 0.5) * group_width
                pen.box(canvas, centre + from_centre, plot.zero, bar_width, -float(value) * plot.scale, shade)


def gauge(gauge: blocks.Gauge, width: float, canvas: Canvas, x: float, top: float) -> None:
    """A scale with the neutral zone shaded, and a needle at the customer's temperature."""
    edges = sorted({edge for edge in (gauge.low, gauge.high) if edge is not None})
    coldest = min([gauge.value, *edges]) - 6
    warmest = max([gauge.value, *edges]) + 6

    def x_of(degrees: Decimal) -> float:
        return x + float((degrees - coldest) / (warmest - coldest)) * width

    zone_start = x_of(coldest if gauge.low is None else gauge.low)
    zone_end = x_of(warmest if gauge.high is None else gauge.high)
    zone_text = "–".join(map(danish.number, edges)) + " °C"
    pen.box(canvas, x, top - 20, width, 9)
    pen.box(canvas, zone_start - 0.75, top - 20, zone_end - zone_start + 1.5, 9, _SHADES[1])
    pen.write(canvas, (zone_start + zone_end) / 2, top - 31, zone_text, SMALL, pen.CENTRED)
    pen.write(canvas, x, top - 40, gauge.below, SMALL)
    pen.write(canvas, x + width, top - 40, gauge.above, SMALL, pen.TO_THE_RIGHT)

    needle = x_of(gauge.value)
    pen.box(canvas, needle - 1, top - 14, 2, 15, pen.INK)
    text = f"{danish.number(gauge.value, 2)} °C"
    half = STRONG.width(text) / 2
    centre = min(max(needle, x + half), x + width - half)  # over the needle, but within the scale
    pen.write(canvas, centre, top, text, STRONG, pen.CENTRED)
