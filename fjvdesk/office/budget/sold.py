"""The heat that the meters have counted in a year, against the customers' budgets for the same days."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.billing.metering.degree_days import NormalYear, scaled
from fjvdesk.core.money import ZERO
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.units import WATER, convert
from fjvdesk.office.budget.outlook import measured_year
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Calculation
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.store.bulk import grouped
from fjvdesk.store.metered_spans import MeteredSpan, metered_spans


@dataclass(frozen=True)
class Sold:
    """The heat of some days. Only the days that a meter has counted are in its budget."""

    heat: Decimal
    budget: Decimal | None
    unbudgeted: Decimal  # the part of the heat that went to installations without a stored budget
    read_to: date

    @property
    def over_budget(self) -> Decimal | None:
        return None if self.budget is None else self.heat - self.unbudgeted - self.budget

    @property
    def percent_over(self) -> Decimal | None:
        over_budget = self.over_budget
        return over_budget * 100 / self.budget if self.budget and over_budget is not None else None


@dataclass(frozen=True)
class SoldYear:
    year: int
    period: Period
    unit: str
    whole: Sold | None  # none until something is measured
    months: Sequence[Sold | None]


def sold_year(books: Books) -> SoldYear:
    """This year by month, or last year during the first weeks of a new one."""
    year = measured_year(books)
    period = books.tariff.year(year)
    months = period.months()
    ends = [period.first - DAY, *(month.last for month in months)]
    spans = metered_spans(books.session, year, ends, by_installation=False)
    unit = _unit(books, period, spans)
    normal = books.settings(Calculation).normal_year
    by_month = [_sold(spans, month, unit, normal) for month in months]
    return SoldYear(year, period, unit, _sold(spans, period, unit, normal), by_month)


def sold_by_installation(books: Books, year: SoldYear, period: Period) -> list[tuple[Site, Sold]]:
    """The installations behind the figure for the year, or for one of its months."""
    ends = [period.first - DAY, *(month.last for month in period.months())]
    spans = metered_spans(books.session, year.year, ends, by_installation=True)
    sites = parties.sites(books, None)
    normal = books.settings(Calculation).normal_year
    rows = []
    for installation_id, own_spans in grouped(spans, lambda span: span.installation_id or 0).items():
        if sold := _sold(own_spans, period, year.unit, normal):
            rows.append((sites[installation_id], sold))
    return rows


def _unit(books: Books, period: Period, spans: Sequence[MeteredSpan]) -> str:
    """m³ where no meter counts energy, GJ where heat is sold so, and else MWh."""
    if spans and all(span.unit == WATER for span in spans):
        return WATER
    charges = books.tariff.nearest(period.last).usage
    return "GJ" if any(charge.per == "GJ" for charge in charges) else "MWh"


def _sold(spans: Iterable[MeteredSpan], period: Period, unit: str, normal: NormalYear) -> Sold | None:
    """The spans' part in the period. One that reaches beyond it is shared by degree days, as on a statement."""
    heat = ZERO
    unbudgeted = ZERO
    budgets = []
    last_days = []
    for span in spans:
        days = span.period.overlap(period)
        if days is None:
            continue
        counted = convert(scaled(span.counted, normal.share(days, span.period)), span.unit, unit)
        heat += counted
        last_days.append(days.last)
        if span.yearly_budget_kwh is None:
            unbudgeted += counted
        else:
            budgets.append(scaled(span.yearly_budget_kwh, normal.weight(days)))
    if not last_days:
        return None
    budget = convert(sum(budgets, ZERO), "kWh", unit) if budgets else None
    return Sold(heat=heat, budget=budget, unbudgeted=unbudgeted, read_to=max(last_days))
