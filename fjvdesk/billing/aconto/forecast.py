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
    """The year's statement as it is heading, or None while nothing is measured.

    The temperatures so far are taken to hold, and the coming weather as normal. `stretches` are the statements that one
    customer will get for one installation and year.
    """
    metering = stretches[0].metering
    heated = tuple(facts.period for facts in stretches if facts.usage)
    measured = _measured(UseHistory(metering), heated)
    if not measured:
        return None
    use = _joined_use(measured.values())
    down = [outage.period for outage in metering.outages]
    share = sum((weather.weight(part) for days in measured for part in days.without(down)), Fraction(0))

    yearly_kwh = budgeted.kwh
    yearly_volume = budgeted.volume
    if share >= _SETS_THE_PACE:
        yearly_kwh = scaled(use.kwh, 1 / share)
        if use.volume is not None:
            yearly_volume = scaled(use.volume, 1 / share)
    rest = []
    for days in heated:
        for gap in days.without([*measured, *down]):
            weight = weather.weight(gap)
            rest.append(Estimate(gap, rounded(scaled(yearly_kwh, weight), 0), "kWh", scaled(yearly_volume, weight)))

    filled = replace(metering, estimates=[*metering.estimates, *rest])
    so_far = Temperatures(use.supply_temp, use.return_temp)
    expected = []
    for facts in stretches:
        unread = not any(days.overlap(facts.period) for days in measured) and facts.temperatures == Temperatures()
        expected.append(replace(facts, metering=filled, temperatures=so_far if unread else facts.temperatures))
    statements, lacks_temperatures = _settled(tariff, expected)

    sentences = [f"Målt {danish.listing([str(days) for days in measured])}: {measure(*use.as_measured)}."]
    paced = bool(rest) and share >= _SETS_THE_PACE
    knows_weather = paced and all(map(weather.knows, measured))
    if rest:
        sentences.append(_rest_working(rest, share, volume_alone=use.volume_alone, knows_weather=knows_weather))
    if lacks_temperatures:
        sentences.append("Motivationstariffen er ikke med, da temperaturerne mangler.")
    if paced and not knows_weather:
        sentences.append(_uncorrected([month for days in measured for month in days.months()], weather))
    return Forecast(
        days=heated,
        measured=tuple(measured),
        statement=_joined(statements),
        working=" ".join(sentences),
        unheated=tuple(part for days in heated for part in metering.unheated(days)),
    )


def _measured(history: UseHistory, periods: Sequence[Period]) -> dict[Period, Use]:
    """The days of each period that the readings reach, with their use."""
    uses = {}
    for period in periods:
        if measured := history.measured(period):
            days, use = measured
            uses[days] = use
    return uses


def _settled(tariff: Tariff, expected: Sequence[StatementFacts]) -> tuple[list[Statement], bool]:
    """The statements, and whether any had to leave out its motivation for want of temperatures."""
    statements = []
    lacks_temperatures = False
    for facts in expected:
        try:
            statements.append(settle(tariff, facts))
        except Missing as missing:
            if missing.problems[0].field not in ("temperatures", "cooling_method"):
                raise
            statements.append(settle(tariff, replace(facts, motivation=False)))
            lacks_temperatures = True
    return statements, lacks_temperatures


def _rest_working(rest: Sequence[Estimate], share: Fraction, *, volume_alone: bool, knows_weather: bool) -> str:
    """How much more is expected, and why. `share` is the part of a year's use that has been measured."""
    if volume_alone:
        more = measure(rounded(sum((gap.volume or Decimal(0) for gap in rest), Decimal(0))), "m³")
    else:
        more = measure(sum((gap.energy for gap in rest), Decimal(0)), "kWh")
    if share < _SETS_THE_PACE:
        return f"Det er for lidt at regne videre på, så resten af perioden følger budgettet: {more}."
    by = "Efter graddagene" if knows_weather else "Med normalt vejr"
    return f"{by} er det {percent(share)} af et års forbrug. I samme tempo kommer der {more} til."


def paced_use(heading: Forecast, weather: Weather, norms: Norms) -> ExpectedUse:
    """The year's use that gives a budget for the same days the forecast's kWh."""
    whole = heading.statement.use
    heated = [part for days in heading.days for part in days.without(heading.unheated)]
    times = 1 / (sum(map(weather.normal.weight, heated), Fraction(0)) or Fraction(1))
    kwh = rounded(scaled(whole.kwh, times), 0)
    working = f"Budgettet er tilpasset årets forbrug. {heading.working}"
    if whole.volume is None:
        return with_water(kwh, BudgetBasis.FORECAST, working, norms)
    volume = rounded(scaled(whole.volume, times))
    return ExpectedUse(kwh, volume, BudgetBasis.FORECAST, working, "efter årets forbrug", whole.volume_alone)


def _joined_use(uses: Iterable[Use]) -> Use:
    return Use(tuple(stretch for use in uses for stretch in use.stretches))


def _joined(statements: Sequence[Statement]) -> Statement:
    """The statements as one, with the temperatures of the latest that has any use."""
    latest = next((statement for statement in reversed(statements) if statement.use.stretches), statements[-1])
    return replace(
        latest,
        period=Period(statements[0].period.first, max(statement.period.last for statement in statements)),
        bill=Bill(tuple(line for statement in statements for line in statement.bill.lines)),
        use=_joined_use(statement.use for statement in statements),
        billed=total(statement.billed for statement in statements),
    )


def _uncorrected(months: Sequence[Period], weather: Weather) -> str:
    lacking = [month.first for month in months if not weather.knows(month)]
    if len(lacking) == len(months):
        return "Tallet er ikke korrigeret for vejret."
    return f"Graddagene for {danish.listing([danish.MONTHS[day.month - 1] for day in lacking])} er ikke indtastet."
