"""Where a year is heading: what has been measured, and the rest of it at the same pace."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from fjvdesk.billing.aconto.budget import BudgetBasis, ExpectedUse, Norms, as_expected, percent, with_water
from fjvdesk.billing.metering.degree_days import scaled
from fjvdesk.billing.metering.history import UseHistory
from fjvdesk.billing.metering.use import Estimate, Use
from fjvdesk.billing.metering.weather import Weather
from fjvdesk.billing.pricing.lines import Bill, measure
from fjvdesk.billing.pricing.motivation import Temperatures
from fjvdesk.billing.statements.statement import Statement, StatementFacts, settle
from fjvdesk.core import danish
from fjvdesk.core.money import rounded, total
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Missing
from fjvdesk.tariff.sheet import Tariff

_SETS_THE_PACE = Fraction(1, 10)
"""With less of a year's use measured, a cold week would decide the forecast, so the budget fills in the rest."""


@dataclass(frozen=True)
class Forecast:
    days: tuple[Period, ...]  # the customer's, with heat
    measured: tuple[Period, ...]
    statement: Statement  # for all the customer's days
    working: str
    unheated: tuple[Period, ...] = ()  # of `days`, those without a meter

    @property
    def complete(self) -> bool:
        return self.measured == self.days

    @property
    def bill(self) -> Bill:
        bill = self.statement.bill
        return bill if self.complete else Bill(tuple(map(as_expected, bill.lines)))


def forecast(
    tariff: Tariff, stretches: Sequence[StatementFacts], budgeted: ExpectedUse, weather: Weather
) -> Forecast | None:
    """None while nothing is measured. The temperatures so far are taken to hold, and the coming weather as normal.

    `stretches` are the statements that one customer will get for one installation and year.
    """
    metering, heated = stretches[0].metering, tuple(facts.period for facts in stretches if facts.usage)
    if not (found := dict(filter(None, map(UseHistory(metering).measured, heated)))):
        return None
    use, down = _joined_use(found.values()), [outage.period for outage in metering.outages]
    share = sum((weather.weight(part) for days in found for part in days.without(down)), Fraction(0))
    kwh, volume = budgeted.kwh, budgeted.volume
    if paced := share >= _SETS_THE_PACE:
        kwh = scaled(use.kwh, 1 / share)
        volume = volume if use.volume is None else scaled(use.volume, 1 / share)
    rest = [
        Estimate(gap, rounded(scaled(kwh, weather.weight(gap)), 0), "kWh", scaled(volume, weather.weight(gap)))
        for days in heated
        for gap in days.without([*found, *down])
    ]
    filled, so_far = (
        replace(metering, estimates=[*metering.estimates, *rest]),
        Temperatures(use.supply_temp, use.return_temp),
    )
    statements, notes = [], []
    for facts in stretches:
        unread = not any(days.overlap(facts.period) for days in found) and facts.temperatures == Temperatures()
        expected = replace(facts, metering=filled, temperatures=so_far if unread else facts.temperatures)
        try:
            statements.append(settle(tariff, expected))
        except Missing as missing:
            if missing.problems[0].field not in ("temperatures", "cooling_method"):
                raise
            statements.append(settle(tariff, replace(expected, motivation=False)))
            notes = ["Motivationstariffen er ikke med, da temperaturerne mangler."]

    working = f"Målt {danish.listing([str(days) for days in found])}: {measure(*use.as_measured)}."
    if rest:
        more = measure(sum((each.energy for each in rest), Decimal(0)), "kWh")
        if use.volume_alone:
            more = measure(rounded(sum((gap.volume or Decimal(0) for gap in rest), Decimal(0))), "m³")
        if not paced:
            working += f" Det er for lidt at regne videre på, så resten af perioden følger budgettet: {more}."
        else:
            known = all(map(weather.knows, found))
            by = "Efter graddagene" if known else "Med normalt vejr"
            working += f" {by} er det {percent(share)} af et års forbrug. I samme tempo kommer der {more} til."
            notes += [] if known else [_uncorrected([month for days in found for month in days.months()], weather)]
    unheated = tuple(part for days in heated for part in metering.unheated(days))
    return Forecast(heated, tuple(found), _joined(statements), " ".join([working, *notes]), unheated)


def paced_use(heading: Forecast, weather: Weather, norms: Norms) -> ExpectedUse:
    """The year's use that gives a budget for the same days the forecast's kWh."""
    whole = heading.statement.use
    heated = [part for days in heading.days for part in days.without(heading.unheated)]
    times = 1 / (sum(map(weather.normal.weight, heated), Fraction(0)) or Fraction(1))
    kwh, working = rounded(scaled(whole.kwh, times), 0), f"Budgettet er tilpasset årets forbrug. {heading.working}"
    if whole.volume is None:
        return with_water(kwh, BudgetBasis.FORECAST, working, norms)
    volume = rounded(scaled(whole.volume, times))
    return ExpectedUse(kwh, volume, BudgetBasis.FORECAST, working, "efter årets forbrug", whole.volume_alone)


def _joined_use(uses: Iterable[Use]) -> Use:
    return Use(tuple(stretch for use in uses for stretch in use.stretches))


def _joined(statements: Sequence[Statement]) -> Statement:
    """As one, with the temperatures of the latest that has any use."""
    latest = next((each for each in reversed(statements) if each.use.stretches), statements[-1])
    return replace(
        latest,
        period=Period(statements[0].period.first, max(each.period.last for each in statements)),
        bill=Bill(tuple(line for each in statements for line in each.bill.lines)),
        use=_joined_use(each.use for each in statements),
        billed=total(each.billed for each in statements),
    )


def _uncorrected(months: Sequence[Period], weather: Weather) -> str:
    lacking = [month.first for month in months if not weather.knows(month)]
    if len(lacking) == len(months):
        return "Tallet er ikke korrigeret for vejret."
    return f"Graddagene for {danish.listing([danish.MONTHS[day.month - 1] for day in lacking])} er ikke indtastet."
