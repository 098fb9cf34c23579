"""What the customer really pays on the date of her next rate."""

from dataclasses import dataclass
from decimal import Decimal

from fjvdesk.billing.aconto.instalments import Rate
from fjvdesk.billing.receivables.fates import FateKind, decide
from fjvdesk.core.money import ZERO, total
from fjvdesk.office.ledger import situations
from fjvdesk.office.session.books import Books


@dataclass(frozen=True)
class NextPayment:
    rate: Rate
    drawn: Decimal  # by Betalingsservice
    by_hand: Decimal


def next_payment(books: Books, customer_id: int, installation_id: int, rate: Rate) -> NextPayment:
    """All that is asked for on the rate's date. An unbilled rate is added, less the credit that waits for it."""
    situation = situations.load(books, [customer_id])[customer_id]
    fates = decide(situation)
    asked = fates.asked_for(rate.due)
    by_hand = total(fate.amount for fate in asked if fate.kind is FateKind.BY_HAND)
    drawn = total(fate.amount for fate in asked) - by_hand
    if rate.billed:
        return NextPayment(rate, drawn, by_hand)

    kept_for_any = total(fate.amount for fate in fates.credit if fate.kind is FateKind.KEPT and fate.day is None)
    unbilled = max(rate.amount - fates.kept_for(installation_id, rate.due) - kept_for_any, ZERO)
    if situation.has_mandate(rate.due) and situation.can_deliver(rate.due):
        return NextPayment(rate, drawn + unbilled, by_hand)
    return NextPayment(rate, drawn, by_hand + unbilled)
