"""Use by month against the same months a year before, which the law asks for on every heat bill."""

from collections.abc import Iterable
from decimal import Decimal

from fjvdesk.billing.metering.history import UseComparison, year_before
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import Period, year_name
from fjvdesk.core.units import DECIMALS, WATER, convert
from fjvdesk.letters.model.blocks import BarChart, Block, Series, Text


def month_labels(months: Iterable[Period]) -> tuple[str, ...]:
    return tuple(danish.MONTHS[month.first.month - 1][:3] for month in months)


def use_chart(comparison: UseComparison, height: int = 110, billed_in: str = "kWh") -> tuple[Block, ...]:
    """The chart and its caption, or nothing where no month is known."""
    unit = shown_unit(comparison, billed_in)
    period = comparison.period
    series = []
    for year, months in ((period, comparison.now), (year_before(period), comparison.before)):
        if any(kwh is not None for kwh in months):
            values = tuple(None if kwh is None else in_unit(kwh, unit) for kwh in months)
            series.append(Series(year_name(year), values))
    if not series:
        return ()
    chart = BarChart(unit, month_labels(comparison.months), tuple(series), height)
    return chart, Text(caption(comparison, billed_in), "small")


def against_last_year(comparison: UseComparison, billed_in: str = "kWh") -> str:
    totals = comparison.totals
    if not totals:
        return "Forbruget i de samme måneder året før kendes ikke." if any(comparison.now) else ""
    now, before = totals
    change = f" ({_change(now, before)})" if before else ""
    unit = shown_unit(comparison, billed_in)
    used = measure(in_unit(now, unit), unit)
    earlier = measure(in_unit(before, unit), unit)
    return f"{used} mod {earlier} i de samme måneder året før{change}."


def caption(comparison: UseComparison, billed_in: str = "kWh") -> str:
    sentences = [against_last_year(comparison, billed_in)]
    if comparison.corrected:
        sentences.append("Tallene er korrigeret med graddage og afviger derfor fra de målte.")
    else:
        sentences.append("Tallene er ikke korrigeret for vejret.")
    if comparison.spread:
        sentences.append("Måneder uden aflæsning er beregnet efter graddage.")
    return " ".join(sentences).strip()


def shown_unit(comparison: UseComparison, billed_in: str) -> str:
    """The chart's unit: kWh, unless the meter measures only water or the customer pays by the GJ."""
    if comparison.volume_alone:
        return WATER
    return "GJ" if billed_in == "GJ" else "kWh"


def in_unit(kwh: Decimal, unit: str) -> Decimal:
    """The kWh in the unit that `shown_unit` gives, rounded as a letter shows them."""
    if unit == "kWh":
        return kwh
    return rounded(convert(kwh, "kWh", unit), 0 if unit == WATER else DECIMALS[unit])


def _change(now: Decimal, before: Decimal) -> str:
    percent = danish.number(abs(now - before) * 100 / before, 0)
    if percent == "0":
        return "uændret"
    return f"{percent} % {'mere' if now > before else 'mindre'}"
