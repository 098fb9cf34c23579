"""Where a year is heading: what has been measured, and the rest of it at the same pace."""

from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from fjvdesk.billing.budget import ExpectedUse, as_expected, percent
from fjvdesk.billing.degree_days import scaled
from fjvdesk.billing.history import History
from fjvdesk.billing.lines import Bill, measure
from fjvdesk.billing.statement import Statement, StatementFacts, settle
from fjvdesk.billing.use import Estimate, Use
from fjvdesk.billing.weather import Weather
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Missing
from fjvdesk.tariff.sheet import Tariff

_SETS_THE_PACE = Fraction(1, 10)
"""With less of a year's use measured, a cold week would decide the forecast, so the budget fills in the rest."""


@dataclass(frozen=True)
class Forecast:
    measured: Period
    use: Use  # over the measured days
    statement: Statement  # for all the customer's days
    working: str

    @property
    def complete(self) -> bool:
        return self.measured == self.statement.period

    @property
    def bill(self) -> Bill:
        bill = self.statement.bill
        return bill if self.complete else Bill(tuple(map(as_expected, bill.lines)))


def forecast(tariff: Tariff, facts: StatementFacts, budgeted: ExpectedUse, weather: Weather) -> Forecast | None:
    """None while nothing is measured. The temperatures so far are taken to hold, and the coming weather as normal."""
    if not facts.usage or not (found := History(facts.metering).measured(facts.period)):
        return None
    days, use = found
    down = [outage.period for outage in facts.metering.outages]
    share = sum(map(weather.weight, days.without(down)), Fraction(0))
    kwh, volume = budgeted.kwh, budgeted.volume
    if paced := share >= _SETS_THE_PACE:
        kwh = scaled(use.kwh, 1 / share)
        volume = volume if use.volume is None else scaled(use.volume, 1 / share)
    rest = [
        Estimate(gap, rounded(scaled(kwh, weather.weight(gap)), 0), "kWh", scaled(volume, weather.weight(gap)))
        for gap in facts.period.without([days, *down])
    ]
    facts = replace(facts, metering=replace(facts.metering, estimates=[*facts.metering.estimates, *rest]))
    notes = []
    try:
        statement = settle(tariff, facts)
    except Missing as missing:
        if missing.problems[0].field != "temperatures":
            raise
        statement = settle(tariff, replace(facts, motivation=False))
        notes.append("Motivationstariffen er ikke med, da temperaturerne mangler.")

    working = f"Målt {days}: {measure(use.kwh, 'kWh')}."
    if rest:
        more = measure(sum((each.energy for each in rest), Decimal(0)), "kWh")
        if not paced:
            working += f" Det er for lidt at regne videre på, så resten af perioden følger budgettet: {more}."
        else:
            by = "Efter graddagene" if weather.knows(days) else "Med normalt vejr"
            working += f" {by} er det {percent(share)} af et års forbrug. I samme tempo kommer der {more} til."
            notes += [] if weather.knows(days) else [_uncorrected(days, weather)]
    return Forecast(days, use, statement, " ".join([working, *notes]))


def paced_use(heading: Forecast, weather: Weather) -> ExpectedUse:
    """The year's use that gives a budget for the same days the forecast's kWh."""
    whole = heading.statement.use
    times = 1 / (weather.normal.weight(heading.statement.period) or Fraction(1))
    kwh, volume = rounded(scaled(whole.kwh, times), 0), rounded(scaled(whole.volume or Decimal(0), times))
    working = f"Budgettet er tilpasset årets forbrug. {heading.working}"
    return ExpectedUse(kwh, volume, "forecast", working, "efter årets forbrug")


def _uncorrected(days: Period, weather: Weather) -> str:
    lacking = [month.first for month in days.months() if not weather.knows(month)]
    if len(lacking) == len(days.months()):
        return "Tallet er ikke korrigeret for vejret."
    return f"Graddagene for {danish.listing([danish.MONTHS[day.month - 1] for day in lacking])} er ikke indtastet."
