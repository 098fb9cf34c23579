"""The intervals of the arrears run, and the table of lending rates."""

from collections.abc import Iterable
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from typing import Annotated, ClassVar

from pydantic import AfterValidator, Field

from fjvdesk.billing.receivables.dunning import BETWEEN_FEES, Intervals
from fjvdesk.billing.receivables.interest import half_year, half_year_name
from fjvdesk.core import danish
from fjvdesk.core.models import Day, Number, Quantity, YamlModel, validated
from fjvdesk.core.resources import bundled
from fjvdesk.core.yamlfile import read_yaml
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings


class LendingRate(YamlModel):
    first: Annotated[Day, AfterValidator(lambda day: half_year(day).first)]
    percent: Number = Field(ge=-5, le=25)
    verified: bool = True


def _one_for_each_half(rates: tuple[LendingRate, ...]) -> tuple[LendingRate, ...]:
    days = [rate.first for rate in rates]
    if twice := [day for day in days if days.count(day) > 1]:
        raise ValueError(f"{half_year_name(twice[0])} står der mere end én gang.")
    return rates


class ArrearsSettings(Settings):
    key: ClassVar[str] = "arrears"
    first_days: int = Field(default=10, ge=1, le=180)
    between_days: int = Field(default=10, ge=BETWEEN_FEES.days, le=180)
    pay_days: int = Field(default=8, ge=1, le=90)
    shutoff_days: int = Field(default=10, ge=1, le=90)
    plan_grace_days: int = Field(default=5, ge=0, le=60)
    lapse_warning_days: int = Field(default=180, ge=1, le=730)
    least_arrears: Quantity = Decimal(50)
    least_interest: Quantity = Decimal(50)  # for proposing a letter with interest alone
    municipality: str = ""  # name and address, a line each
    rates: Annotated[tuple[LendingRate, ...], AfterValidator(_one_for_each_half)] = ()  # over the shipped ones

    @property
    def intervals(self) -> Intervals:
        return Intervals(
            first=timedelta(self.first_days),
            between=timedelta(self.between_days),
            to_pay=timedelta(self.pay_days),
            to_shutoff=timedelta(self.shutoff_days),
            least=self.least_arrears,
        )

    @property
    def lending_rates(self) -> dict[date, LendingRate]:
        """The office's own rates over the shipped ones, by the half-year's first day and newest first."""
        by_day = {rate.first: rate for rate in (*shipped_rates(), *self.rates)}
        return dict(sorted(by_day.items(), reverse=True))

    def with_rates(self, rates: Iterable[object]) -> "ArrearsSettings":
        """Keeps only what differs from the shipped table, so that a later version can correct the rest."""
        own = [rate for rate in self.changed(rates=list(rates)).rates if rate not in shipped_rates()]
        return self.changed(rates=own)


@cache
def shipped_rates() -> tuple[LendingRate, ...]:
    rows = read_yaml(bundled("resources", "lending_rates.yaml")).data["rates"]
    return tuple(validated(LendingRate, row) for row in rows)


def set_lending_rate(books: Books, day: date, percent: Decimal) -> None:
    """Sets the rate for the half-year that `day` lies in."""
    settings = books.settings(ArrearsSettings)
    rate = validated(LendingRate, {"first": day, "percent": percent})
    books.save(settings.with_rates((settings.lending_rates | {rate.first: rate}).values()))
    books.log(f"Udlånsrenten for {half_year_name(day)} sat til {danish.price(percent)} %")
