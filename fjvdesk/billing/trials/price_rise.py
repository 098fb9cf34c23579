"""How long before a price rise a customer must be told (BEK 1169/2025 § 12)."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from enum import StrEnum

from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.billing.trials.comparison import AmountChange
from fjvdesk.core.money import total
from fjvdesk.core.periods import DAY, add_months
from fjvdesk.tariff.facts import BUSINESS_TYPES


class Lead(StrEnum):
    """How long before a price rise the customer must be told."""

    TWO_WEEKS = "two_weeks"
    ONE_MONTH = "one_month"
    THREE_MONTHS = "three_months"


LEADS: dict[Lead, str] = {Lead.THREE_MONTHS: "3 måneder", Lead.ONE_MONTH: "1 måned", Lead.TWO_WEEKS: "14 dage"}
STEEP_PERCENT = 10
_STEEP_A_MONTH = 100  # kroner with VAT


@dataclass(frozen=True)
class PriceRise:
    """One customer's year at the prices just before a change, and just after."""

    before: Bill
    after: Bill
    household: bool

    @property
    def with_vat(self) -> AmountChange:
        return AmountChange(self.before.total, self.after.total)

    @property
    def a_month(self) -> Decimal:
        return self.with_vat.amount / 12

    def part(self, group: str) -> AmountChange:
        """The fixed ("yearly") or the variable ("usage") tariff, without VAT."""
        before = total(line.amount for line in self.before.lines if line.group == group)
        after = total(line.amount for line in self.after.lines if line.group == group)
        return AmountChange(before, after)

    @property
    def lead(self) -> Lead | None:
        """The notice that the customer must have, or None when no charge rises.

        A charge that rises must be told of, even if others fall by more. A household gets three months when the fixed
        or the variable tariff rises by 10 % or more, and its bill by at least 100 kr. a month.
        """
        changes: dict[tuple[str, str], Decimal] = {}
        for bill, sign in ((self.before, -1), (self.after, 1)):
            for line in bill.lines:
                changes[line.group, line.charge] = changes.get((line.group, line.charge), 0) + sign * line.amount
        if all(change <= 0 for change in changes.values()):
            return None
        if not self.household:
            return Lead.TWO_WEEKS
        parts = self.part("yearly"), self.part("usage")
        steep = any(part.amount > 0 and part.amount * 100 >= part.before * STEEP_PERCENT for part in parts)
        return Lead.THREE_MONTHS if steep and self.with_vat.amount >= 12 * _STEEP_A_MONTH else Lead.ONE_MONTH


def first_day_of_new_prices(before: Bill, after: Bill) -> date | None:
    """The first day on which `after` has a price that `before` has not, or lacks one of its charges."""
    periods = [line.period for line in (*before.lines, *after.lines) if line.period]
    edges = {period.first for period in periods} | {period.last + DAY for period in periods}
    for day in sorted(edges):
        old = _prices_on(before, day)
        new = _prices_on(after, day)
        gone = {charge for charge, _ in old} - {charge for charge, _ in new}
        if new - old or gone:
            return day
    return None


def _prices_on(bill: Bill, day: date) -> set[tuple[str, Decimal]]:
    """Each charge with its price. A percentage's price is its number of percent."""
    lines = [line for line in bill.lines if line.period and day in line.period]
    return {(line.charge, line.quantity if line.unit == "%" else line.price) for line in lines}


def is_household(premises: Premises) -> bool:
    """Whether the customer counts as a household. Any dwelling will do, which errs towards the longer notice."""
    return bool(premises.dwelling_area) if premises.parts else premises.type not in BUSINESS_TYPES


def last_day_to_tell(lead: Lead, change: date) -> date:
    if lead == Lead.TWO_WEEKS:
        return change - timedelta(days=14)
    return add_months(change, -3 if lead == Lead.THREE_MONTHS else -1)


def first_day_after(lead: Lead, told: date) -> date:
    """The first day on which prices may rise, for a customer who is told on that day."""
    day = told
    while last_day_to_tell(lead, day) < told:
        day += DAY
    return day
