"""What an estate owes: the claim up to its cut-off, and apart from it what has come since."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.receivables.fates import decide
from fjvdesk.billing.receivables.ledger import Claim, in_force
from fjvdesk.billing.receivables.situation import Situation
from fjvdesk.core.money import total


@dataclass(frozen=True)
class EstateClaim:
    before: Sequence[Claim]
    after: Sequence[Claim]  # such as the fee of a reminder that went before the office knew
    credit: Decimal
    paid_after: Decimal
    ordered: Decimal  # draws that Betalingsservice has not answered for, which count as paid

    @property
    def amount(self) -> Decimal:
        return total(claim.left for claim in self.before)

    @property
    def later(self) -> Decimal:
        return total(claim.left for claim in self.after)


def estate_claim(situation: Situation, last_day: date, for_earlier_days: Collection[int]) -> EstateClaim:
    """Parts the open claims by their dates. The documents `for_earlier_days` count as before, whenever issued."""
    fates = decide(situation)
    before = []
    after = []
    for claim in fates.standing.open:
        movement = claim.movement
        is_fresh_bill = movement.kind == EntryKind.DOCUMENT and movement.document not in for_earlier_days
        if is_fresh_bill and movement.day > last_day:
            after.append(claim)
        else:
            before.append(claim)
    payments = [movement for movement in in_force(situation.movements) if movement.kind == EntryKind.PAYMENT]
    return EstateClaim(
        before=before,
        after=after,
        credit=fates.standing.credit,
        paid_after=-total(payment.amount for payment in payments if payment.day > last_day),
        ordered=total(fate.amount for fate in fates.ordered if fate.request and fate.request.claim),
    )
