"""Use by month against the same months a year before, which the law asks for on every heat bill."""

from collections.abc import Iterable
from decimal import Decimal

from fjvdesk.billing.metering.history import UseComparison, year_before
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import Period, year_name
from fjvdesk.core.units import WATER, convert
from fjvdesk.letters.model.blocks import BarChart, Block, Series, Text


def month_labels(months: Iterable[Period]) -> tuple[str, ...]:
    return tuple(danish.MONTHS[month.first.month - 1][:3] for month in months)


def use_chart(comparison: UseComparison, height: int = 110) -> tuple[Block, ...]:
    """The chart and its caption, or nothing where no month is known."""
    period = comparison.period
    named = ((year_name(period), comparison.now), (year_name(year_before(period)), comparison.before))
    series = []
    for name, months in named:
        if any(kwh is not None for kwh in months):
            series.append(Series(name, tuple(None if kwh is None else _shown(comparison, kwh) for kwh in months)))
    if not series:
        return ()
    return BarChart(_unit(comparison), month_labels(comparison.months), tuple(series), height), Text(
        caption(comparison), "small"
    )


def against_last_year(comparison: UseComparison) -> str:
    if not (totals := comparison.totals):
        return "Forbruget i de samme måneder året før kendes ikke." if any(comparison.now) else ""
    now, before = totals
    change = f" ({_change(now, before)})" if before else ""
    used, earlier = (measure(_shown(comparison, kwh), _unit(comparison)) for kwh in totals)
    return f"{used} mod {earlier} i de samme måneder året før{change}."


def caption(comparison: UseComparison) -> str:
    sentences = [against_last_year(comparison)]
    if comparison.corrected:
        sentences.append("Tallene er korrigeret med graddage og afviger derfor fra de målte.")
    else:
        sentences.append("Tallene er ikke korrigeret for vejret.")
    if comparison.spread:
        sentences.append("Måneder uden aflæsning er beregnet efter graddage.")
    return " ".join(sentences).strip()


def _unit(comparison: UseComparison) -> str:
    return WATER if comparison.volume_alone else "kWh"


def _shown(comparison: UseComparison, kwh: Decimal) -> Decimal:
    return rounded(convert(kwh, "kWh", WATER), 0) if comparison.volume_alone else kwh


def _change(now: Decimal, before: Decimal) -> str:
    percent = danish.number(abs(now - before) * 100 / before, 0)
    return "uændret" if percent == "0" else f"{percent} % {'mere' if now > before else 'mindre'}"
