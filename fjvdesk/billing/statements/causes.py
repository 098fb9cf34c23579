"""What the difference between two years' bills is made of."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from fjvdesk.billing.pricing.lines import Bill, Line
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period


class Cause(StrEnum):
    """Why a bill has changed, in the order in which the causes are taken."""

    DAYS = "days"
    WEATHER = "weather"
    OWN_USE = "own_use"
    USE = "use"  # weather and own use in one, where the degree days are missing
    AREA = "area"  # and the property's other facts
    PRICES = "prices"
    COOLING = "cooling"
    LIMITS = "limits"  # the sheet's ceilings and floors
    ONE_OFF = "one_off"


@dataclass(frozen=True, slots=True)
class BilledYear:
    """One side of a comparison. An issued statement has stored all of it."""

    period: Period
    bill: Bill
    kwh: Decimal
    used_in: Period  # differs from `period` only where one year's use is priced as if it were another's


@dataclass(frozen=True, slots=True)
class Share:
    """What one cause has done to one charge, with VAT."""

    cause: Cause
    amount: Decimal
    old_lines: Sequence[Line]
    new_lines: Sequence[Line]


@dataclass(frozen=True, slots=True)
class BillChange:
    """Two bills, and shares that add up to the difference between them."""

    before: BilledYear
    now: BilledYear
    shares: Sequence[Share]
    weather_known: bool

    @property
    def difference(self) -> Decimal:
        return self.now.bill.total - self.before.bill.total

    def amount(self, cause: Cause) -> Decimal:
        return total(share.amount for share in self.shares if share.cause == cause)

    @property
    def by_cause(self) -> dict[Cause, Decimal]:
        """The causes that have made a difference, in their order."""
        amounts: dict[Cause, Decimal] = {}
        for share in self.shares:
            amounts[share.cause] = amounts.get(share.cause, 0) + share.amount
        return {cause: amounts[cause] for cause in Cause if amounts.get(cause)}
