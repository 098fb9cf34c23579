"""The temperature that an installation's tariff goes by, month by month or day by day, with its neutral zone."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from fjvdesk.billing.aconto.cooling import cooling_of
from fjvdesk.billing.metering.use import Metering, Use
from fjvdesk.billing.pricing.motivation import limits_at
from fjvdesk.core.money import rounded
from fjvdesk.tariff.motivation_rule import Motivation

Figures = tuple[Decimal | None, ...]


@dataclass(frozen=True)
class MeasuredTemperatures:
    cooling: bool  # the sheet goes by cooling, and not by the return temperature
    values: Figures
    low: Figures
    high: Figures

    @property
    def has_zone(self) -> bool:
        limits = zip(self.low, self.high, strict=True)
        return any(low is not None and high is not None and low != high for low, high in limits)

    @property
    def edge(self) -> Figures:
        """The one limit of a sheet that has no zone."""
        return tuple(high if low is None else low for low, high in zip(self.low, self.high, strict=True))


def temperatures_of(metering: Metering, uses: Sequence[Use], rule: Motivation | None) -> MeasuredTemperatures:
    """Each use's return temperature or cooling, as the rule measures it. Without a rule, what the meter can tell."""
    has_return = any(reading.e9 for meter in metering.meters for reading in meter.readings)
    by_cooling = rule.measure == "cooling" if rule else not has_return
    values = []
    lows = []
    highs = []
    for use in uses:
        values.append(_cooling(use, rule) if by_cooling else use.return_temp)
        limits = None
        if rule and len(rule.neutral.rows) == 1:
            limits = rule.neutral.rows[0]
        elif rule and use.supply_temp is not None:
            limits = limits_at(rule.neutral, use.supply_temp)
        lows.append(limits.low if limits else None)
        highs.append(limits.high if limits else None)
    return MeasuredTemperatures(cooling=by_cooling, values=tuple(values), low=tuple(lows), high=tuple(highs))


def _cooling(use: Use, rule: Motivation | None) -> Decimal | None:
    """By the sheet's own formula where it has one, so that the chart agrees with the statement."""
    if use.estimated:
        return None
    formula = rule.cooling_formula if rule else None
    if formula and use.volume and not use.volume_alone:
        return rounded(use.quantity(formula.unit) * formula.factor / use.volume)
    return cooling_of(use)
