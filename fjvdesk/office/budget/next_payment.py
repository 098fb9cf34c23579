"""What the customer really pays on the date of her next rate, and on the other dates ahead."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from fjvdesk.billing.aconto.instalments import Rate
from fjvdesk.billing.receivables.fates import FateKind, Fates, decide
from fjvdesk.billing.receivables.situation import Situation
from fjvdesk.core.money import ZERO, total
from fjvdesk.office.ledger import situations
from fjvdesk.office.session.books import Books


@dataclass(frozen=True)
class NextPayment:
    rate: Rate
    drawn: Decimal  # by Betalingsservice
    by_hand: Decimal


class DayPayment(NamedTuple):
    day: date
    drawn: Decimal  # by Betalingsservice
    by_hand: Decimal


def next_payment(books: Books, customer_id: int, installation_id: int, rate: Rate) -> NextPayment:
    """All that is asked for on the rate's date."""
    situation = situations.load(books, [customer_id])[customer_id]
    unbilled = [] if rate.billed else [(installation_id, rate)]
    for payment in payments_ahead(situation, decide(situation), unbilled):
        if payment.day == rate.due:
            return NextPayment(rate, payment.drawn, payment.by_hand)
    return NextPayment(rate, ZERO, ZERO)


def payments_ahead(situation: Situation, fates: Fates, unbilled: Sequence[tuple[int, Rate]]) -> list[DayPayment]:
    """What is asked for on each date from today on, in order.

    The `unbilled` rates, each given with its installation, are added, less the credit that waits for them.
    """
    days = {fate.day for fate in (*fates.ordered, *fates.claims) if fate.day and fate.day >= situation.terms.today}
    days |= {rate.due for _, rate in unbilled}
    kept_for_any = total(fate.amount for fate in fates.credit if fate.kind is FateKind.KEPT and fate.day is None)
    payments = []
    for day in sorted(days):
        asked = fates.asked_for(day)
        by_hand = total(fate.amount for fate in asked if fate.kind is FateKind.BY_HAND)
        drawn = total(fate.amount for fate in asked) - by_hand
        to_bill = ZERO
        for installation_id, rate in unbilled:
            if rate.due == day:
                to_bill += max(rate.amount - fates.kept_for(installation_id, day), ZERO)
        set_off = min(to_bill, kept_for_any)
        kept_for_any -= set_off
        if situation.has_mandate(day) and situation.can_deliver(day):
            drawn += to_bill - set_off
        else:
            by_hand += to_bill - set_off
        payments.append(DayPayment(day, drawn, by_hand))
    return payments
