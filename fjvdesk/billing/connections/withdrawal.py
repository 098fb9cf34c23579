"""A consumer's time to withdraw from an agreement, by forbrugeraftaleloven § 19."""

from datetime import date, timedelta

from fjvdesk.core.bankdays import working_day_from
from fjvdesk.core.periods import add_months

TIME_TO_WITHDRAW = timedelta(14)
TIME_TO_REFUND = timedelta(14)


def withdrawal_deadline(agreed: date, informed: date | None = None) -> date:
    """`informed` is the day the notice of withdrawal was received. A late notice adds twelve months at most."""
    last = max(agreed, informed or agreed) + TIME_TO_WITHDRAW
    return working_day_from(min(last, add_months(agreed + TIME_TO_WITHDRAW, 12)))
