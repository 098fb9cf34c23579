"""A write-off is not the customer's money: when her money meets the debt after all, the write-off gives way."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.receivables.ledger import Movement, in_force, standing
from fjvdesk.core.money import ZERO, total


@dataclass(frozen=True, slots=True)
class Recovery:
    """A write-off that must be reversed, because this much of its debt has been paid or credited after all."""

    write_off: Movement
    amount: Decimal

    @property
    def rest(self) -> Decimal:
        """What is written off anew."""
        return -self.write_off.amount - self.amount


def recoveries(before: Sequence[Movement], new: Sequence[Movement]) -> list[Recovery]:
    """What the `new` movements bring back of an account's write-offs.

    A payment or a credit note that names a written-off bill goes to that bill. Any other credit goes to the oldest
    write-offs, except a payment that a standing bill can use.
    """
    movements = in_force([*before, *new])
    write_offs = [movement for movement in movements if movement.kind == EntryKind.WRITE_OFF]
    if not write_offs:
        return []
    named = _met_by_name(write_offs, movements)
    spare = standing(movements).credit - total(named.values())
    funds = max(spare, _credit_given(new), ZERO)
    recovered = []
    for write_off in write_offs:
        from_funds = min(funds, -write_off.amount - named[write_off.id])
        funds -= from_funds
        if amount := named[write_off.id] + from_funds:
            recovered.append(Recovery(write_off, amount))
    return recovered


def after_recovery(before: Sequence[Movement], new: Sequence[Movement]) -> tuple[list[Movement], Decimal]:
    """The account as it will stand once the recoveries are booked, and their sum."""
    recovered = {recovery.write_off.id: recovery for recovery in recoveries(before, new)}
    movements = []
    for movement in [*before, *new]:
        recovery = recovered.get(movement.id)
        if recovery is None:
            movements.append(movement)
        elif recovery.rest:
            movements.append(movement._replace(amount=-recovery.rest))
    return movements, total(recovery.amount for recovery in recovered.values())


def _met_by_name(write_offs: Sequence[Movement], movements: Sequence[Movement]) -> dict[int, Decimal]:
    """By write-off: what later credits that name its bill give beyond the part of the bill that was still owed."""
    met = dict.fromkeys((write_off.id for write_off in write_offs), ZERO)
    for bill in {write_off.settles for write_off in write_offs} - {None}:
        of_bill = [write_off for write_off in write_offs if write_off.settles == bill]
        last = max(write_off.id for write_off in of_bill)
        naming = [
            movement for movement in movements if movement.settles == bill and movement.kind != EntryKind.WRITE_OFF
        ]
        later = -total(movement.amount for movement in naming if movement.id > last)
        earlier = standing(movement for movement in movements if movement.id <= last)
        excess = max(later - total(claim.left for claim in earlier.open if claim.movement.document == bill), ZERO)
        for write_off in of_bill:
            met[write_off.id] = min(excess, -write_off.amount)
            excess -= met[write_off.id]
    return met


def _credit_given(new: Sequence[Movement]) -> Decimal:
    """What new statements, free credit notes and released deposits give, less what was charged along with them."""
    given = ZERO
    for movement in new:
        is_credit_for_a_bill = movement.amount < 0 and movement.settles is not None
        gives = movement.kind in (EntryKind.DOCUMENT, EntryKind.DEPOSIT_TRANSFER) and not is_credit_for_a_bill
        if gives or movement.amount > 0:
            given -= movement.amount
    return given
