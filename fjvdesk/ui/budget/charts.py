"""What the charts of use and temperature share, by month and by day."""

from collections.abc import Sequence

from fjvdesk.core import danish
from fjvdesk.core.periods import Period
from fjvdesk.letters.passages.use_chart import month_labels
from fjvdesk.office.budget.temperatures import MeasuredTemperatures
from fjvdesk.ui.widgets.chart import Chart


def month_name(month: Period) -> str:
    return f"{danish.MONTHS[month.first.month - 1]} {month.first.year}"


def begin_months(chart: Chart, months: Sequence[Period], unit: str, decimals: int | None) -> None:
    names = [month_name(month).capitalize() for month in months]
    chart.begin(month_labels(months), names=names, unit=unit, decimals=decimals)


def temperature_title(measured: MeasuredTemperatures) -> str:
    return "Afkøling, °C" if measured.cooling else "Returtemperatur, °C"


def draw_temperatures(chart: Chart, measured: MeasuredTemperatures) -> None:
    """The measured line against the zone or the one limit. With nothing measured, the chart stays empty."""
    if all(value is None for value in measured.values):
        return
    chart.line("Målt", measured.values)
    if measured.has_zone:
        chart.zone("Neutralområde", measured.low, measured.high)
    else:
        chart.line("Grænse", measured.edge, "good", dashed=True)
