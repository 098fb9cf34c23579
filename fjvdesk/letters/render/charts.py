"""The letters' two pictures: bars, and a temperature against its zone."""

import math
from decimal import Decimal

from reportlab.lib.colors import HexColor
from reportlab.pdfgen.canvas import Canvas

from fjvdesk.core import danish
from fjvdesk.letters.model import blocks
from fjvdesk.letters.render import pen
from fjvdesk.letters.render.pen import SMALL, STRONG

GAUGE_HEIGHT = 50
_SHADES = (pen.ACCENT, HexColor("#8db4cc"), HexColor("#d5dade"))  # dark to light, so they differ in grey too


def _step(largest: float) -> Decimal:
    """A round step that gives about four grid lines."""
    power = Decimal(10) ** math.floor(math.log10(largest / 4))
    return next(power * times for times in (1, 2, 5, 10) if float(power * times) * 4.5 >= largest)


def bar_chart(chart: blocks.BarChart, width: float, canvas: Canvas, x: float, top: float) -> None:
    values = [float(value) for series in chart.series for value in series.values if value is not None]
    low, high = min([0, *values]), max([0, *values])
    step = _step(high - low or 1)
    marks = [step * count for count in range(math.floor(low / float(step)), math.ceil((high or 1) / float(step)) + 1)]
    texts = [danish.number(mark) for mark in marks]
    left = x + max(map(SMALL.width, texts)) + 5
    room, floor = x + width - left, top - chart.height + 13
    scale = (chart.height - 32) / float(marks[-1] - marks[0])
    zero = floor - float(marks[0]) * scale

    pen.write(canvas, x, top, chart.unit, SMALL)
    legend = x + width
    for series, shade in reversed(list(zip(chart.series, _SHADES, strict=False))):
        if series.name:
            pen.write(canvas, legend, top, series.name, SMALL, 1)
            legend -= SMALL.width(series.name) + 20
            pen.box(canvas, legend + 10, top - 2, 7, 7, shade)
    for mark, text in zip(marks, texts, strict=True):
        y = zero + float(mark) * scale
        pen.rule(canvas, left, y, room, pen.RULE if mark else pen.GREY)
        pen.write(canvas, left - 4, y + 5.5, text, SMALL, 1)

    slot = room / max(len(chart.labels), 1)
    bar = min(slot * 0.78 / max(len(chart.series), 1), 34)
    every = math.ceil((max(map(SMALL.width, chart.labels), default=0) + 3) / slot)
    for index, label in enumerate(chart.labels):
        if index % every == 0:
            pen.write(canvas, left + (index + 0.5) * slot, floor - 2, label, SMALL, 0.5)
    for place, (series, shade) in enumerate(zip(chart.series, _SHADES, strict=False)):
        for index, value in enumerate(series.values):
            if value:
                start = left + (index + 0.5) * slot + (place - len(chart.series) / 2) * bar
                pen.box(canvas, start, zero, bar, -float(value) * scale, shade)


def gauge(gauge: blocks.Gauge, width: float, canvas: Canvas, x: float, top: float) -> None:
    edges = sorted({edge for edge in (gauge.low, gauge.high) if edge is not None})
    least, most = min([gauge.value, *edges]) - 6, max([gauge.value, *edges]) + 6

    def at(value: Decimal) -> float:
        return x + float((value - least) / (most - least)) * width

    start, end = at(least if gauge.low is None else gauge.low), at(most if gauge.high is None else gauge.high)
    pen.box(canvas, x, top - 20, width, 9)
    pen.box(canvas, start - 0.75, top - 20, end - start + 1.5, 9, _SHADES[1])
    pen.write(canvas, (start + end) / 2, top - 31, "–".join(map(danish.number, edges)) + " °C", SMALL, 0.5)
    pen.write(canvas, x, top - 40, gauge.below, SMALL)
    pen.write(canvas, x + width, top - 40, gauge.above, SMALL, 1)

    point, text = at(gauge.value), f"{danish.number(gauge.value, 2)} °C"
    pen.box(canvas, point - 1, top - 14, 2, 15, pen.INK)
    half = STRONG.width(text) / 2
    pen.write(canvas, min(max(point, x + half), x + width - half), top, text, STRONG, 0.5)
