"""One installation's year, as the case handler needs it on the telephone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from fjvdesk.billing.aconto.cooling import cooling_of
from fjvdesk.billing.aconto.forecast import Forecast
from fjvdesk.billing.metering.degree_days import scaled
from fjvdesk.billing.metering.history import UseComparison, UseHistory, compare, year_before
from fjvdesk.billing.metering.use import Use
from fjvdesk.billing.pricing.motivation import limits_at
from fjvdesk.billing.statements.payers import Obligation
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import Period, year_name
from fjvdesk.core.units import WATER, convert
from fjvdesk.office.budget.next_payment import NextPayment, next_payment
from fjvdesk.office.budget.outlook import Outlooks, YearOutlook, outlook_of
from fjvdesk.office.budget.plans import Planner, RatePlan, history_of, supplies_for
from fjvdesk.office.budget.settings import Budgeting
from fjvdesk.office.ledger.statements import issued_figures
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.supplies import Supply, month_ends, payers_of
from fjvdesk.tariff.motivation_rule import Motivation

Figures = tuple[Decimal | None, ...]
Choice = tuple[int, int | None]
"""A year, and the customer's id."""

_YEARS_SHOWN = 6


@dataclass(frozen=True)
class MonthlyTemperatures:
    cooling: bool  # the sheet goes by cooling, and not by the return temperature
    values: Figures
    low: Figures
    high: Figures

    @property
    def has_zone(self) -> bool:
        return any(None not in ends and ends[0] != ends[1] for ends in zip(self.low, self.high, strict=True))

    @property
    def edge(self) -> Figures:
        """The one limit of a sheet that has no zone."""
        return tuple(high if low is None else low for low, high in zip(self.low, self.high, strict=True))


class IssuedStatement(NamedTuple):
    """The statement for the customer's last days in the year."""

    number: int
    kwh: Decimal
    total: Decimal
    balance: Decimal


@dataclass(frozen=True)
class PropertyOverview:
    choices: dict[Choice, str]
    choice: Choice
    year: Period
    use: UseComparison  # as measured
    corrected: UseComparison
    budgeted: Figures
    temperatures: MonthlyTemperatures
    plan: RatePlan | None = None
    outlook: YearOutlook | None = None
    forecast: Forecast | None = None
    obstacle: str = ""  # why there is no budget
    large_back_payment: bool = False
    issued: IssuedStatement | None = None
    next_rate: NextPayment | None = None

    @property
    def name(self) -> str:
        return year_name(self.year)

    @property
    def unit(self) -> str:
        """What the customer's meter counts."""
        return WATER if self.use.volume_alone else "kWh"

    def in_unit(self, kwh: Decimal) -> Decimal:
        return rounded(convert(kwh, "kWh", WATER), 0) if self.use.volume_alone else kwh

    def all_in_unit(self, kwh: Sequence[Decimal | None]) -> Figures:
        return tuple(None if month is None else self.in_unit(month) for month in kwh)


def overview(books: Books, installation_id: int, choice: Choice | None = None) -> PropertyOverview:
    """Without a choice: this year once a whole month of it is measured, and until then last year."""
    choices = _choices(books, installation_id)
    if choice is not None and choice in choices:
        return _overview(books, installation_id, choices, choice)
    this_year = books.tariff.year_of(books.today)
    earlier, now = (_payer(choices, year) for year in (this_year - 1, this_year))
    shown = _overview(books, installation_id, choices, now or earlier or next(iter(choices)))
    young = (books.today - shown.year.first).days < 90
    if now and earlier and now[1] == earlier[1] and young and not _any(shown.use.now) and _any(shown.use.before):
        return replace(_overview(books, installation_id, choices, earlier), next_rate=shown.next_rate)
    return shown


def _any(figures: Figures) -> bool:
    return any(each is not None for each in figures)


def _payer(choices: dict[Choice, str], year: int) -> Choice | None:
    return next((choice for choice in choices if choice[0] == year), None)


def _choices(books: Books, installation_id: int) -> dict[Choice, str]:
    """Newest first, but within this year the present payer before any who is still to come."""
    tariff, this_year = books.tariff, books.tariff.year_of(books.today)
    payers = payers_of(books, installation_id)
    latest = min(this_year + 1, tariff.year_of(min(payers.supplied.last, date(2200, 1, 1))))
    by_year: dict[int, list[Obligation]] = {}
    for year in range(latest, latest - _YEARS_SHOWN, -1):
        found = payers.during(tariff.year(year))[::-1]
        by_year[year] = sorted(found, key=lambda each: (not each.usage, each.period.first > books.today))
    ids = {each.customer_id for found in by_year.values() for each in found if each.customer_id}
    names = {key: customer.name for key, customer in parties.customers(books, ids).items()}
    choices = {
        (year, each.customer_id): year_name(tariff.year(year))
        + (f", {names.get(each.customer_id or 0, 'ingen betaler')}" if len(ids) > 1 else "")
        for year, found in by_year.items()
        for each in found
    }
    return choices or {(this_year, None): year_name(tariff.year(this_year))}


def _overview(books: Books, installation_id: int, choices: dict[Choice, str], choice: Choice) -> PropertyOverview:
    (year, customer_id), span = choice, books.tariff.year(choice[0])
    days = month_ends(Period(year_before(span).first, span.last))
    supply = supplies_for(books, year, [installation_id], days)[installation_id]
    planner = Planner(books, year, [installation_id])
    own = [each.period for each in supply.payers.during(span) if each.customer_id == customer_id] or [span]
    history = history_of(books.tariff, supply, customer_id, own[-1].last, until=own[-1].last)
    use, corrected = (compare(history, span, planner.weather, correct=correct) for correct in (False, True))

    plan = outlook = heading = None
    obstacle = f"Der er intet takstblad for {year_name(span)} og derfor intet budget."
    if not span.overlap(supply.payers.supplied):
        obstacle = f"Installationen bliver ikke forsynet i {year_name(span)}."
    for outcome in planner.outcomes(supply):
        if outcome.customer_id == customer_id and isinstance(outcome, RatePlan):
            plan, obstacle = outcome, ""
            outlook, heading = outlook_of(planner, supply, plan, "")
        elif outcome.customer_id == customer_id and not isinstance(outcome, RatePlan):
            obstacle = outcome.reason
    verdict = heading and heading.statement.verdict
    rules = books.tariff.nearest(span.last).motivation
    rule = verdict.rule if verdict else next((each for each in rules if not each.when), None)
    budgeted = tuple(_budgeted(planner, plan, month) for month in use.months)
    temperatures = _temperatures(supply, history, use.months, rule)
    large = bool(outlook and Outlooks([outlook], books.settings(Budgeting).large_back_payment).back_payments)
    issued = [
        IssuedStatement(
            row.number, Decimal(figures["energy_kwh"]), Decimal(figures["total"]), Decimal(figures["balance"])
        )
        for row, figures in issued_figures(books, year, [installation_id])
        if row.customer_id == customer_id and row.last_day == own[-1].last
    ]
    coming = next((rate for rate in plan.rates if rate.amount and rate.due >= books.today), None) if plan else None
    payment = next_payment(books, customer_id, installation_id, coming) if coming and customer_id else None
    charts = use, corrected, budgeted, temperatures
    return PropertyOverview(
        choices, choice, span, *charts, plan, outlook, heading, obstacle, large, next(iter(issued), None), payment
    )


def _budgeted(planner: Planner, plan: RatePlan | None, month: Period) -> Decimal | None:
    if plan is None or not (days := month.overlap(plan.period)):
        return None
    return rounded(scaled(plan.budget.use.kwh, planner.weather.normal.weight(days)), 0)


def _temperatures(
    supply: Supply, history: UseHistory, months: tuple[Period, ...], rule: Motivation | None
) -> MonthlyTemperatures:
    has_return = any(reading.e9 for meter in supply.metering.meters for reading in meter.readings)
    cooling = rule.measure == "cooling" if rule else not has_return
    points = []
    for month in months:
        days = history.own(month)
        use = (days and supply.metering.use_if_known(days)) or Use(())
        warm, value = use.supply_temp, use.return_temp
        if cooling:
            value = None if use.estimated else cooling_of(use)
        limits = None
        if rule and len(rule.neutral.rows) == 1:
            limits = rule.neutral.rows[0]
        elif rule and warm is not None:
            limits = limits_at(rule.neutral, warm)
        points.append((value, limits.low if limits else None, limits.high if limits else None))
    return MonthlyTemperatures(cooling, *map(tuple, zip(*points, strict=True)))
