"""When a customer's a conto rates fall due, and how a budget is spread over them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from fjvdesk.core import bankdays, danish
from fjvdesk.core.money import ZERO, rounded, split, total
from fjvdesk.core.periods import DAY
from fjvdesk.tariff.sheet import Tariff


class RateKind(StrEnum):
    """What an a conto bill is for."""

    RATE = "rate"  # one of the sheet's rates
    MONTH = "month"  # a rate every month
    USE = "use"  # a month's actual use


@dataclass(frozen=True, slots=True)
class Rate:
    number: int
    due: date  # for a month's actual use: the month's last day
    amount: Decimal  # with VAT
    billed: bool = False
    document: int | None = None  # none on a billed rate: an earlier system billed it
    kind: RateKind = RateKind.RATE

    @property
    def name(self) -> str:
        return rate_name(self.kind, self.number, self.due)


@dataclass(frozen=True, slots=True)
class PriceStep:
    """What a price change within the year has added to a budget. Only the rates from its day on carry it."""

    day: date
    amount: Decimal  # with VAT; negative for a fall


def rate_name(kind: RateKind, number: int, due: date) -> str:
    month = danish.MONTHS[due.month - 1]
    if kind == RateKind.RATE:
        return f"Rate {number}"
    if kind == RateKind.MONTH:
        return f"Månedsrate for {month}"
    return f"Forbrug i {month}"


def kind_of(billing: str, has_rates: bool) -> RateKind:
    """The kind of rate for a customer's way of billing. Under a sheet without rates, all pay for their actual use."""
    if billing == "monthly_actual" or not has_rates:
        return RateKind.USE
    return RateKind.MONTH if billing == "monthly_rates" else RateKind.RATE


def schedules(tariff: Tariff, year: int) -> dict[RateKind, list[date]]:
    """The year's due dates for each kind of rate.

    A monthly rate falls due with the sheet's rate of that month, or else on the first rate's day of the month.
    """
    rates = tariff.due_dates(year)
    months = tariff.year(year).months()
    rule = tariff.nearest(months[0].first).instalments
    monthly = []
    for month in months if rates else ():
        day = min(rates[0].day, 28)
        if rule.bank_days:
            day = max(1, bankdays.bank_days_between(rates[0].replace(day=1) - DAY, rates[0]))
        own_day = rule.day_in(month.first.year, month.first.month, day)
        monthly.append(next((due for due in rates if due in month), own_day))
    return {RateKind.RATE: rates, RateKind.MONTH: monthly, RateKind.USE: [month.last for month in months]}


def earlier_rates(
    amount: Decimal, until: date | None, dates: Sequence[tuple[int, date]], kind: RateKind, budget: Decimal | None
) -> list[Rate]:
    """A sum from an earlier system, as the rates due by `until`, or else as the number of rates that it is nearest."""
    if until is not None:
        count = sum(due <= until for _, due in dates)
    else:
        count = int(rounded(amount * len(dates) / budget, 0)) if budget else len(dates)
    covered = dates[: max(count, 1)]
    shares = split(amount, [1] * len(covered))
    rates = []
    for (number, due), share in zip(covered, shares, strict=True):
        rates.append(Rate(number, due, share, billed=True, kind=kind))
    return rates


def unbilled(dates: Sequence[tuple[int, date]], kind: RateKind, billed: Sequence[Rate]) -> list[tuple[int, date]]:
    """The dates that are still to bill. After a change in the way of paying, they begin where the old ones stopped."""
    taken = {rate.number for rate in billed if rate.kind == kind}
    changed = max((rate.due for rate in billed if rate.kind != kind), default=date.min)
    return [(number, due) for number, due in dates if number not in taken and due > changed]


def planned(
    budget: Decimal,
    dates: Sequence[tuple[int, date]],
    kind: RateKind,
    billed: Sequence[Rate],
    price_steps: Sequence[PriceStep] = (),
) -> list[Rate]:
    """What is left of the budget, over `dates`: equal rates in whole kroner, and the rest on the last."""
    rates = sorted(billed, key=lambda rate: rate.due)
    # What rounding every rate the same way can add up to.
    slack = Decimal(len(billed) + len(dates)) / 2
    for position, (number, due) in enumerate(dates):
        not_yet = total(step.amount for step in price_steps if step.day > due)
        left = max(budget - not_yet - total(rate.amount for rate in rates), ZERO)
        previous = rates[-1].amount if rates else None
        amount = _next_rate(left, len(dates) - position, previous, slack)
        rates.append(Rate(number, due, amount, kind=kind))
    return rates[len(billed) :]


def _next_rate(left: Decimal, remaining: int, previous: Decimal | None, slack: Decimal) -> Decimal:
    """An even share of what is left. The previous rate is repeated while it misses that by rounding alone."""
    if remaining == 1:
        return left
    if previous is not None and previous % 1 == 0 and abs(left - previous * remaining) <= slack:
        return min(left, previous)
    return min(left, rounded(rounded(left / remaining, 0)))
