"""One installation's year, as the case handler needs it on the telephone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from fjvdesk.billing.aconto.billed_use import heat_unit
from fjvdesk.billing.aconto.forecast import Forecast
from fjvdesk.billing.aconto.instalments import Rate
from fjvdesk.billing.metering.degree_days import scaled
from fjvdesk.billing.metering.history import UseComparison, UseHistory, compare, year_before
from fjvdesk.billing.metering.use import Use
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import Period, year_name
from fjvdesk.core.units import DECIMALS, WATER, convert
from fjvdesk.office.budget.next_payment import NextPayment, next_payment
from fjvdesk.office.budget.outlook import Outlooks, YearOutlook, outlook_of
from fjvdesk.office.budget.plans import Planner, RatePlan, history_of, supplies_for
from fjvdesk.office.budget.settings import Budgeting
from fjvdesk.office.budget.temperatures import Figures, MeasuredTemperatures, temperatures_of
from fjvdesk.office.ledger.statements import issued_figures
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.supplies import Supply, month_ends, payers_of
from fjvdesk.tariff.motivation_rule import Motivation

Choice = tuple[int, int | None]
"""A year, and the customer's id."""

_YEARS_SHOWN = 6
_YOUNG_DAYS = 90  # for so long, a year without a measured month gives way to the one before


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
    temperatures: MeasuredTemperatures
    rule: Motivation | None = None  # that the temperatures are measured by
    plan: RatePlan | None = None
    outlook: YearOutlook | None = None
    forecast: Forecast | None = None
    obstacle: str = ""  # why there is no budget
    large_back_payment: bool = False
    issued: IssuedStatement | None = None
    next_rate: NextPayment | None = None
    sold_in: str = "kWh"

    @property
    def name(self) -> str:
        return year_name(self.year)

    @property
    def unit(self) -> str:
        """What the heat is sold in, or m³ where the customer's meter counts nothing else."""
        return WATER if self.use.volume_alone else self.sold_in

    @property
    def decimals(self) -> int:
        return 0 if self.use.volume_alone else DECIMALS[self.unit]

    def in_unit(self, kwh: Decimal) -> Decimal:
        return rounded(convert(kwh, "kWh", self.unit), self.decimals)

    def all_in_unit(self, kwh: Sequence[Decimal | None]) -> Figures:
        return tuple(None if month is None else self.in_unit(month) for month in kwh)


def overview(books: Books, installation_id: int, choice: Choice | None = None) -> PropertyOverview:
    """One payer's year at the installation.

    Without a choice it is this year once a whole month of it is measured, and until then last year.
    """
    choices = _choices(books, installation_id)
    if choice is not None and choice in choices:
        return _overview(books, installation_id, choices, choice)
    this_year = books.tariff.year_of(books.today)
    earlier = _first_choice(choices, this_year - 1)
    now = _first_choice(choices, this_year)
    latest = _overview(books, installation_id, choices, now or earlier or next(iter(choices)))
    if now is None or earlier is None:
        return latest
    _, payer_now = now
    _, payer_earlier = earlier
    is_young = (books.today - latest.year.first).days < _YOUNG_DAYS
    only_last_year_is_measured = _any_known(latest.use.before) and not _any_known(latest.use.now)
    if payer_now == payer_earlier and is_young and only_last_year_is_measured:
        return replace(_overview(books, installation_id, choices, earlier), next_rate=latest.next_rate)
    return latest


def _any_known(figures: Figures) -> bool:
    return any(figure is not None for figure in figures)


def _first_choice(choices: dict[Choice, str], year: int) -> Choice | None:
    for choice_year, customer_id in choices:
        if choice_year == year:
            return year, customer_id
    return None


def _choices(books: Books, installation_id: int) -> dict[Choice, str]:
    """The years and payers that can be shown, each with its label.

    The newest comes first, but within this year the present payer comes before any who is still to come.
    """
    tariff = books.tariff
    this_year = tariff.year_of(books.today)
    payers = payers_of(books, installation_id)
    last_supplied_year = tariff.year_of(min(payers.supplied.last, date(2200, 1, 1)))
    latest = min(this_year + 1, last_supplied_year)
    in_order: list[Choice] = []
    for year in range(latest, latest - _YEARS_SHOWN, -1):
        obligations = list(reversed(payers.during(tariff.year(year))))
        obligations.sort(key=lambda obligation: (not obligation.usage, obligation.period.first > books.today))
        in_order += ((year, obligation.customer_id) for obligation in obligations)
    customer_ids = {customer_id for _, customer_id in in_order if customer_id}
    customers = parties.customers(books, customer_ids)
    choices = {}
    for year, customer_id in in_order:
        label = year_name(tariff.year(year))
        if len(customer_ids) > 1:
            label += f", {customers[customer_id].name}" if customer_id else ", ingen betaler"
        choices[year, customer_id] = label
    return choices or {(this_year, None): year_name(tariff.year(this_year))}


def _overview(books: Books, installation_id: int, choices: dict[Choice, str], choice: Choice) -> PropertyOverview:
    year, customer_id = choice
    span = books.tariff.year(year)
    days = month_ends(Period(year_before(span).first, span.last))
    supply = supplies_for(books, year, [installation_id], days)[installation_id]
    planner = Planner(books, year, [installation_id])
    obligations = [obligation for obligation in supply.payers.during(span) if obligation.customer_id == customer_id]
    last_day = obligations[-1].period.last if obligations else span.last
    history = history_of(books.tariff, supply, customer_id, last_day, until=last_day)
    use = compare(history, span, planner.weather, correct=False)

    plan, obstacle = _plan_or_obstacle(planner, supply, customer_id, span)
    outlook = heading = payment = None
    is_large = False
    if plan:
        outlook, heading = outlook_of(planner, supply, plan, "")
        is_large = bool(Outlooks([outlook], books.settings(Budgeting).large_back_payment).back_payments)
        if rate := _coming_rate(plan, books.today):
            payment = next_payment(books, plan.customer_id, installation_id, rate)
    rule = _motivation_rule(books, span, heading)
    return PropertyOverview(
        sold_in=heat_unit(books.tariff, last_day),
        choices=choices,
        choice=choice,
        year=span,
        use=use,
        corrected=compare(history, span, planner.weather, correct=True),
        budgeted=tuple(budgeted_kwh(planner, plan, month) for month in use.months),
        temperatures=temperatures_of(supply.metering, _uses(supply, history, use.months), rule),
        rule=rule,
        plan=plan,
        outlook=outlook,
        forecast=heading,
        obstacle=obstacle,
        large_back_payment=is_large,
        issued=_issued(books, installation_id, choice, last_day),
        next_rate=payment,
    )


def _plan_or_obstacle(
    planner: Planner, supply: Supply, customer_id: int | None, year: Period
) -> tuple[RatePlan | None, str]:
    """The customer's plan for the year, or else the reason why there is none."""
    for outcome in planner.outcomes(supply):
        if outcome.customer_id == customer_id:
            return (outcome, "") if isinstance(outcome, RatePlan) else (None, outcome.reason)
    if not year.overlap(supply.payers.supplied):
        return None, f"Installationen bliver ikke forsynet i {year_name(year)}."
    return None, f"Der er intet takstblad for {year_name(year)} og derfor intet budget."


def _coming_rate(plan: RatePlan, today: date) -> Rate | None:
    return next((rate for rate in plan.rates if rate.amount and rate.due >= today), None)


def _motivation_rule(books: Books, year: Period, heading: Forecast | None) -> Motivation | None:
    """The rule that the forecast was judged by, or else the sheet's rule for everyone."""
    if heading and heading.statement.verdict:
        return heading.statement.verdict.rule
    return next((rule for rule in books.tariff.nearest(year.last).motivation if not rule.when), None)


def _issued(books: Books, installation_id: int, choice: Choice, last_day: date) -> IssuedStatement | None:
    year, customer_id = choice
    for statement, figures in issued_figures(books, year, [installation_id]):
        if statement.customer_id == customer_id and statement.last_day == last_day:
            return IssuedStatement(
                number=statement.number,
                kwh=Decimal(figures["energy_kwh"]),
                total=Decimal(figures["total"]),
                balance=Decimal(figures["balance"]),
            )
    return None


def budgeted_kwh(planner: Planner, plan: RatePlan | None, month: Period) -> Decimal | None:
    """The month's share of the budgeted kWh, by a normal year's degree days."""
    days = month.overlap(plan.period) if plan else None
    if plan is None or not days:
        return None
    return rounded(scaled(plan.budget.use.kwh, planner.weather.normal.weight(days)), 0)


def _uses(supply: Supply, history: UseHistory, months: tuple[Period, ...]) -> list[Use]:
    """The customer's own use in each month. It is empty where it is not known."""
    uses = []
    for month in months:
        days = history.own(month)
        uses.append((days and supply.metering.use_if_known(days)) or Use(()))
    return uses
