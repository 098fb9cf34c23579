"""What budgets rest on where nothing is measured, and the months' actual degree days."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import ClassVar

from pydantic import Field

from fjvdesk.billing.aconto.budget import Norms
from fjvdesk.billing.metering.weather import Weather
from fjvdesk.core import danish
from fjvdesk.core.models import Quantity
from fjvdesk.core.periods import month_end
from fjvdesk.core.problems import Problem, refuse_any
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Calculation, Settings

_MOST_DEGREE_DAYS = 1200  # a month at -20 °C


class Budgeting(Settings):
    key: ClassVar[str] = "budgeting"
    kwh_per_m2: Quantity = Field(default=Norms().kwh_per_m2, gt=0, le=1000)
    full_load_hours: Quantity = Field(default=Norms().full_load_hours, gt=0, le=8760)
    cooling: Quantity = Field(default=Norms().cooling, ge=5, le=80)
    large_back_payment: Quantity = Decimal(2000)

    @property
    def norms(self) -> Norms:
        return Norms(self.kwh_per_m2, self.full_load_hours, self.cooling)


class ActualDegreeDays(Settings):
    key: ClassVar[str] = "actual_degree_days"
    months: dict[date, Quantity] = Field(default_factory=dict)  # by the month's first day


def weather(books: Books) -> Weather:
    return Weather(books.settings(Calculation).normal_year, books.settings(ActualDegreeDays).months)


def norms(books: Books) -> Norms:
    return books.settings(Budgeting).norms


def set_degree_days(books: Books, months: Mapping[date, Decimal | None]) -> None:
    """Stores the months' actual degree days, given by each month's first day. None takes a month's figure away."""
    stored = books.settings(ActualDegreeDays).months
    changes = {month: value for month, value in months.items() if stored.get(month) != value}
    problems = []
    for month, value in changes.items():
        if value is not None and (objection := _unlikely(month, value, books.today)):
            problems.append(Problem(objection, field=month.isoformat()))
    refuse_any(problems)
    if changes:
        merged = sorted({**stored, **changes}.items())
        books.save(ActualDegreeDays(months={month: value for month, value in merged if value is not None}))
        books.log(f"Graddage ændret for {danish.listing([_name(month) for month in sorted(changes)])}")


def _unlikely(month: date, value: Decimal, today: date) -> str:
    if not 0 <= value <= _MOST_DEGREE_DAYS:
        return f"{danish.number(value)} graddage i {_name(month)} kan ikke passe. Skriv månedens eget tal."
    return f"Måneden {_name(month)} er ikke gået endnu." if month_end(month) > today else ""


def _name(month: date) -> str:
    return f"{danish.MONTHS[month.month - 1]} {month.year}"
