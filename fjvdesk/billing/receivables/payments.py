"""How one document's amount is paid, as its letter tells it: for the JSON and the lists."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from fjvdesk.billing.receivables.asking import Told
from fjvdesk.billing.receivables.fates import Fate, FateKind, is_on_its_way
from fjvdesk.core.money import plain, total


class PaidBy(StrEnum):
    MANDATE = "mandate"
    SLIP = "slip"
    BETALINGSSERVICE_SLIP = "betalingsservice_slip"
    PLAN = "plan"
    SET_OFF = "set_off"
    KEPT = "kept"
    PAYOUT = "payout"
    PAYOUT_BY_MANDATE = "payout_by_mandate"
    HELD = "held"
    NEXT_LETTER = "next_letter"
    UNKNOWN = "unknown"  # of a credit that release 1 issued


@dataclass(frozen=True, slots=True)
class Payment:
    way: PaidBy
    amount: Decimal  # with the sign of the document's own amount
    day: date | None = None

    def as_json(self) -> dict[str, str | None]:
        return {"way": self.way.value, "amount": plain(self.amount), "date": self.day.isoformat() if self.day else None}


def payments_of(told: Told) -> tuple[Payment, ...]:
    """They add up to the document's amount."""
    entry = told.letter.entry
    if entry is None:
        return ()
    payments = []
    if claim := told.claim:
        if met := total(amount for credit, amount in claim.met if not is_on_its_way(credit)):
            payments.append(Payment(PaidBy.SET_OFF, met, entry.day))
        payments += [Payment(PaidBy.MANDATE, amount, draw.day) for draw, amount in claim.met if is_on_its_way(draw)]
        for asked in told.asked:
            if asked.claim is claim:
                payments.append(Payment(PaidBy(asked.request.way), asked.request.amount, asked.request.due))
        for fate in told.fates.claims:
            if fate.claim is claim and fate.kind is FateKind.PLANNED:
                payments.append(Payment(PaidBy.PLAN, fate.amount))
    else:
        payments += [Payment(PaidBy.SET_OFF, -amount, met_claim.due) for met_claim, amount in told.set_off]
        payments += [Payment(_way_of_credit(fate), -fate.amount, fate.day) for fate in told.own_credit]
    if rest := entry.amount - total(payment.amount for payment in payments):
        payments.append(Payment(PaidBy.HELD if told.in_estate else PaidBy.NEXT_LETTER, rest))
    return tuple(payments)


def _way_of_credit(fate: Fate) -> PaidBy:
    if fate.kind is FateKind.PAYOUT:
        return PaidBy.PAYOUT_BY_MANDATE if fate.day else PaidBy.PAYOUT
    return PaidBy.KEPT if fate.kind is FateKind.KEPT else PaidBy.HELD
