"""What a customer has been asked for or promised: this much, by this way, on this date."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.receivables.ledger import Movement


class Way(StrEnum):
    MANDATE = "mandate"
    SLIP = "slip"  # the utility's own
    BETALINGSSERVICE_SLIP = "betalingsservice_slip"
    PAYOUT = "payout"  # to a bank account, from the payout list
    PAYOUT_BY_MANDATE = "payout_by_mandate"
    KEPT = "kept"  # a credit that stays on the account for bills to come
    HELD = "held"  # a credit that stays on the account until further notice


class RequestState(StrEnum):
    PROMISED = "promised"  # in a letter
    ORDERED = "ordered"  # in a 0601 that has not been answered
    SENT = "sent"  # a slip. Whether it is paid is read off the account, where a payment can be reversed
    PAID = "paid"
    REJECTED = "rejected"
    REPLACED = "replaced"  # by a later letter that says so
    TAKEN_OVER = "taken_over"  # by a 0601 that asks in another way, or for less
    WITHDRAWN = "withdrawn"  # with the 0601 that made it


CHANGES: dict[RequestState, frozenset[RequestState]] = {
    RequestState.PROMISED: frozenset(
        {RequestState.ORDERED, RequestState.SENT, RequestState.PAID, RequestState.REPLACED, RequestState.TAKEN_OVER}
    ),
    RequestState.ORDERED: frozenset(
        {RequestState.PAID, RequestState.REJECTED, RequestState.PROMISED, RequestState.WITHDRAWN}
    ),
    RequestState.SENT: frozenset(
        {
            RequestState.PAID,
            RequestState.REPLACED,
            RequestState.TAKEN_OVER,
            RequestState.PROMISED,
            RequestState.WITHDRAWN,
        }
    ),
    RequestState.PAID: frozenset({RequestState.REJECTED, RequestState.REPLACED}),
    RequestState.REJECTED: frozenset({RequestState.PAID, RequestState.REPLACED}),
    RequestState.TAKEN_OVER: frozenset({RequestState.PROMISED, RequestState.SENT}),
    RequestState.REPLACED: frozenset(),
    RequestState.WITHDRAWN: frozenset(),
}
"""The states that each state may change to. The changes backwards happen when a 0601 is withdrawn."""

COLLECTING = frozenset({Way.MANDATE, Way.BETALINGSSERVICE_SLIP})
PAYING_OUT = frozenset({Way.PAYOUT, Way.PAYOUT_BY_MANDATE})


class Request(NamedTuple):
    id: int  # 0 until it is stored
    way: Way
    state: RequestState
    amount: Decimal  # never negative: the way says which way the money goes
    due: date | None  # none on a payout from the list, and on a credit that is kept for no one rate
    day: date  # when the customer was told
    after_entry: int  # the last entry that it took into account
    claim: int | None = None  # the entry that it asks for; none on a payout or a kept credit
    document: int | None = None  # the letter that made it; none where a 0601 did
    installation_id: int | None = None  # whose rate a credit is kept for
    collection_id: int | None = None
    payment: int | None = None  # the entry that Betalingsservice's answer booked
    collectable: bool = False  # a slip that would have been a collection, had there been a mandate
    replaced: date | None = None  # when a later letter replaced it


def as_asked(movements: Sequence[Movement], requests: Sequence[Request]) -> list[Movement]:
    """The entries with what the requests add: each claim's real date, and the claims that each payment is for."""
    dates: dict[int, date] = {}
    promised: set[int] = set()
    by_letter: dict[int | None, dict[int, Decimal]] = {}
    by_payment: dict[int, dict[int, Decimal]] = {}
    for request in requests:
        if request.claim is None or request.due is None or request.state is RequestState.WITHDRAWN:
            continue
        dates[request.claim] = max(request.due, dates.get(request.claim, request.due))
        if request.state is RequestState.PROMISED:
            promised.add(request.claim)
        if request.way is Way.SLIP and request.document is not None:
            by_letter.setdefault(request.document, {})[request.claim] = request.amount
        if request.payment is not None:
            by_payment.setdefault(request.payment, {})[request.claim] = request.amount

    payouts = _ordered_payouts(requests)
    completed = []
    for movement in movements:
        if movement.id in dates:
            movement = movement._replace(asked=dates[movement.id], promised=movement.id in promised)
        elif movement.id in payouts:
            movement = movement._replace(ordered_after=payouts[movement.id])
        elif movement.kind == EntryKind.PAYMENT and (
            aims := by_payment.get(movement.id) or by_letter.get(movement.settles)
        ):
            movement = movement._replace(aims=tuple(aims.items()))
        completed.append(movement)
    return completed


def _ordered_payouts(requests: Sequence[Request]) -> dict[int, int]:
    """By the entry of a payout through Betalingsservice: the last entry before it was ordered."""
    return {
        request.payment: request.after_entry
        for request in requests
        if request.claim is None and request.payment is not None
    }
