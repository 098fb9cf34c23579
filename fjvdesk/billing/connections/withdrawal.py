"""A consumer's time to withdraw from an agreement, by forbrugeraftaleloven § 19."""

from datetime import date, timedelta

from fjvdesk.core.bankdays import working_day_from
from fjvdesk.core.periods import add_months

TIME_TO_WITHDRAW = timedelta(14)
TIME_TO_REFUND = timedelta(14)


def withdrawal_deadline(agreed: date, informed: date | None = None) -> date:
    """The last day to withdraw: 14 days after the agreement, or after the customer was `informed` of the right.

    A late notice adds twelve months at most.
    """
    last = max(agreed, informed or agreed) + TIME_TO_WITHDRAW
    return working_day_from(min(last, add_months(agreed + TIME_TO_WITHDRAW, 12)))
