"""What a customer still expects to pay or to get, going by her letters and by what she has done since."""

from collections.abc import Sequence
from decimal import Decimal

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.receivables.ledger import Movement, Standing, in_force
from fjvdesk.billing.receivables.requests import PAYING_OUT, Request, RequestState, Way
from fjvdesk.core.money import ZERO, total

_ASKED = frozenset({RequestState.PROMISED, RequestState.SENT, RequestState.PAID, RequestState.REJECTED})


def still_expected(requests: Sequence[Request], movements: Sequence[Movement], account: Standing) -> dict[int, Decimal]:
    """By request: its amount, less what has been paid, written off or paid out for it since. No krone counts twice."""
    movements = in_force(movements)
    for_claims = [request for request in requests if request.claim and request.state in _ASKED]
    for_claims.sort(key=lambda request: request.way is not Way.SLIP)  # what she pays by hand is for her slips first
    expected = {request.id: request.amount for request in for_claims}
    unspent = {
        movement.id: -movement.amount
        for movement in movements
        if movement.kind in (EntryKind.PAYMENT, EntryKind.WRITE_OFF)
    }
    if unspent:
        _deduct_targeted_payments(for_claims, movements, expected, unspent)
        _forget_what_she_cannot_know(requests, movements, unspent)
        _deduct_other_credits(for_claims, account, expected, unspent)
    for request in requests:
        if request.claim is None and request.state is RequestState.PROMISED:
            expected[request.id] = max(request.amount - _paid_out_since(request, movements, requests), ZERO)
    return expected


def _deduct_targeted_payments(
    requests: Sequence[Request],
    movements: Sequence[Movement],
    expected: dict[int, Decimal],
    unspent: dict[int, Decimal],
) -> None:
    """Deducts each payment that names a request's letter, or answers its collection, from that request.

    It lowers both `expected` (by request id) and `unspent` (by entry id). The payment must have been booked after the
    request was made. Which claim the account has since put it on does not matter.
    """
    payments_by_document: dict[int | None, list[int]] = {}
    for movement in movements:
        if movement.kind == EntryKind.PAYMENT and movement.settles is not None:
            payments_by_document.setdefault(movement.settles, []).append(movement.id)
    for request in requests:
        for payment_id in (request.payment, *payments_by_document.get(request.document, ())):
            if payment_id and payment_id in unspent and payment_id > request.after_entry:
                share = min(expected[request.id], unspent[payment_id])
                unspent[payment_id] -= share
                expected[request.id] -= share


def _forget_what_she_cannot_know(
    requests: Sequence[Request], movements: Sequence[Movement], unspent: dict[int, Decimal]
) -> None:
    """Money that a credit note has freed, or that was drawn for another bill, pays nothing as far as she knows."""
    credited = {movement.settles for movement in movements if movement.kind == EntryKind.DOCUMENT} - {None}
    answers = {request.payment for request in requests}
    for movement in movements:
        if movement.kind == EntryKind.PAYMENT and (movement.id in answers or movement.settles in credited):
            unspent[movement.id] = ZERO


def _deduct_other_credits(
    requests: Sequence[Request], account: Standing, expected: dict[int, Decimal], unspent: dict[int, Decimal]
) -> None:
    """Any other payment or write-off counts for the claim that it met."""
    met: dict[int, dict[int, Decimal]] = {}
    for claim in account.claims:
        for credit, amount in claim.met:
            if unspent.get(credit.id):
                shares = met.setdefault(claim.movement.id, {})
                shares[credit.id] = shares.get(credit.id, ZERO) + amount
    for request in requests:
        shares = met.get(request.claim or 0, {})
        for credit_id, amount in shares.items():
            if credit_id > request.after_entry:
                share = min(expected[request.id], amount, unspent[credit_id])
                shares[credit_id] -= share
                unspent[credit_id] -= share
                expected[request.id] -= share


def _paid_out_since(request: Request, movements: Sequence[Movement], requests: Sequence[Request]) -> Decimal:
    """The refunds booked after the promise, but not Betalingsservice's answer to a payout that was ordered before."""
    if request.way not in PAYING_OUT:
        return ZERO
    refunds = (movement for movement in movements if movement.kind == EntryKind.REFUND)
    answers = {other.payment for other in requests}
    return total(refund.amount for refund in refunds if refund.id > request.after_entry and refund.id not in answers)
