"""The one place that decides what becomes of every open krone on an account.

Letters, the 0601, the payout list, reminders, the customer's page and Huskeliste all show the result of `decide`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.receivables.expecting import still_expected
from fjvdesk.billing.receivables.ledger import Claim, Movement, Standing, in_force, standing
from fjvdesk.billing.receivables.requests import PAYING_OUT, Request, RequestState, Way
from fjvdesk.billing.receivables.situation import Situation
from fjvdesk.core.money import ZERO, total

# An opening balance is not among them: it was asked for elsewhere.
_NEEDS_A_LETTER = frozenset({EntryKind.DOCUMENT, EntryKind.REFUND, EntryKind.DEPOSIT_TRANSFER})


class FateKind(StrEnum):
    ORDERED = "ordered"  # in a 0601, and counted as paid until the answer comes
    PROMISED = "promised"  # goes in the 0601 for its date
    BY_HAND = "by_hand"  # by a slip, or after a rejected draw. Nothing else can be overdue
    MISSED = "missed"  # promised for a date on which Betalingsservice can no longer ask for it
    UNASKED = "unasked"  # owed, but no letter has asked for it
    PLANNED = "planned"  # paid in the parts of a payment plan
    HELD = "held"
    KEPT = "kept"  # set off against bills to come
    PAYOUT = "payout"


class Obstacle(StrEnum):
    """Why money does not move yet."""

    HOLD = "hold"
    FINAL_STATEMENT = "final_statement"
    WRITE_OFF = "write_off"
    ANSWER = "answer"  # the credit comes of a draw that Betalingsservice has not answered for
    DATED_AHEAD = "dated_ahead"  # it was booked after the work date
    NOTICE = "notice"  # her last letter said that the credit would stay


class Fate(NamedTuple):
    kind: FateKind
    amount: Decimal  # never negative
    day: date | None = None
    claim: Claim | None = None
    request: Request | None = None
    obstacle: Obstacle | None = None


@dataclass(frozen=True, slots=True)
class Fates:
    standing: Standing  # with what is ordered counted as paid or paid out
    ordered: Sequence[Fate]  # draws, and payouts, whose request has no claim
    claims: Sequence[Fate]  # together, all that is open in `standing`
    credit: Sequence[Fate]  # together, the credit in `standing`
    expected: dict[int, Decimal]  # by request: what the customer still expects to pay or to get, going by her letters

    def of_kind(self, *kinds: FateKind) -> list[Fate]:
        return [fate for fate in (*self.ordered, *self.claims, *self.credit) if fate.kind in kinds]

    def overdue(self, today: date) -> list[Fate]:
        return [fate for fate in self.claims if fate.kind is FateKind.BY_HAND and fate.day and fate.day < today]

    def asked_for(self, day: date) -> list[Fate]:
        """What is drawn, or is to be paid by hand, on that day."""
        draws = [fate for fate in self.ordered if fate.request and fate.request.claim]
        asked = [fate for fate in self.claims if fate.kind in (FateKind.PROMISED, FateKind.BY_HAND)]
        return [fate for fate in (*draws, *asked) if fate.day == day]

    def kept_for(self, installation_id: int | None, day: date) -> Decimal:
        """The credit that waits for an installation's rate of that date."""
        kept = [fate for fate in self.credit if fate.kind is FateKind.KEPT and fate.day == day]
        return total(fate.amount for fate in kept if fate.request and fate.request.installation_id == installation_id)

    @property
    def payout(self) -> Fate | None:
        return next((fate for fate in self.credit if fate.kind is FateKind.PAYOUT), None)

    @property
    def payable(self) -> Decimal:
        """The most that the office may pay out now, if it also takes what would have been kept for later bills."""
        free = (None, Obstacle.FINAL_STATEMENT, Obstacle.NOTICE)
        return total(fate.amount for fate in self.credit if fate.obstacle in free)

    @property
    def untold(self) -> list[Fate]:
        """What the customer must have a letter about before it can move."""
        waiting = [fate for fate in self.of_kind(FateKind.MISSED, FateKind.UNASKED) if not fate.obstacle]
        payout = self.payout
        if payout is None:
            return waiting
        missed_its_date = payout.request is not None and payout.request.due != payout.day
        if missed_its_date or payout.obstacle is Obstacle.NOTICE:
            waiting.append(payout)
        return waiting


def decide(situation: Situation) -> Fates:
    """Gives every open krone its fate. It changes nothing: `asking.ask` turns what is unasked into requests."""
    ordered = _ordered(situation)
    on_their_way = [_as_if_answered(place, fate) for place, fate in enumerate(ordered, 1)]
    account = standing([*situation.movements, *on_their_way])
    expected = still_expected(situation.requests, situation.movements, account)

    requests_by_claim: dict[int | None, list[Request]] = {}
    for request in situation.requests:
        if expected.get(request.id):
            requests_by_claim.setdefault(request.claim, []).append(request)

    claims: list[Fate] = []
    for claim in account.open:
        claims += _fates_of_claim(situation, claim, requests_by_claim.get(claim.movement.id, ()), expected)
    credit = _fates_of_credit(situation, account.credit, ordered, requests_by_claim.get(None, ()), expected)
    return Fates(standing=account, ordered=ordered, claims=claims, credit=credit, expected=expected)


def is_on_its_way(movement: Movement) -> bool:
    """Whether it stands for money that Betalingsservice has yet to answer for, and is no entry."""
    return movement.id < 0


def no_longer_stays(situation: Situation, promise: Request) -> bool:
    """Whether it says that a credit stays for a reason that may be gone: a hold, or bills that will not come."""
    if promise.way is not Way.KEPT:
        return promise.way is Way.HELD
    return promise.installation_id not in situation.supplied if promise.due else not situation.supplied


def _ordered(situation: Situation) -> list[Fate]:
    """What is in a 0601 and not answered, less what the office has booked by hand in place of an answer."""
    requests = [request for request in situation.requests if request.state is RequestState.ORDERED]
    if not requests:
        return []
    by_hand = _booked_by_hand(situation, requests)
    fates = []
    for request in requests:
        if (amount := request.amount - by_hand.get(request.id, ZERO)) > 0:
            fates.append(Fate(FateKind.ORDERED, amount, request.due, request=request))
    return fates


def _booked_by_hand(situation: Situation, ordered: Sequence[Request]) -> dict[int, Decimal]:
    """By request: the payments from its date on that have met its claim and answer no other request."""
    first_day = min(request.due or request.day for request in ordered)
    payments = {
        movement.id
        for movement in situation.movements
        if movement.kind == EntryKind.PAYMENT and movement.day >= first_day and not movement.aims
    }
    if not payments:
        return {}
    claims = {claim.movement.id: claim for claim in standing(situation.movements).claims}
    booked = {}
    for request in ordered:
        if request.claim in claims and request.due:
            met = claims[request.claim].met
            booked[request.id] = total(
                amount for credit, amount in met if credit.id in payments and credit.day >= request.due
            )
    return booked


def _as_if_answered(place: int, fate: Fate) -> Movement:
    """The entry that an ordered draw or payout will become. Its id is negative, as it is not booked."""
    day = fate.day or date.max
    request = fate.request
    if request and request.claim:
        draw = Movement(
            -place, EntryKind.PAYMENT, day, None, -fate.amount, "Træk via Betalingsservice", None, None, None
        )
        return draw._replace(aims=((request.claim, fate.amount),), ordered_after=request.after_entry)
    payout = Movement(-place, EntryKind.REFUND, day, None, fate.amount, "Udbetaling", None, None, None)
    return payout._replace(ordered_after=request.after_entry if request else None)


def _fates_of_claim(
    situation: Situation, claim: Claim, requests: Sequence[Request], expected: dict[int, Decimal]
) -> Iterator[Fate]:
    """What is left goes to the claim's requests, a slip before a promise. The rest has not been asked for."""
    holds = [hold for hold in situation.holds if hold.covers(claim.movement.document)]
    obstacle = Obstacle.HOLD if holds else None
    if claim.movement.id in situation.planned:
        yield Fate(FateKind.PLANNED, claim.left, claim=claim, obstacle=obstacle)
        return
    left = claim.left
    for request in sorted(requests, key=lambda request: request.state is RequestState.PROMISED):
        amount = min(left, expected[request.id])
        if not amount:
            continue
        left -= amount
        is_their_slip = request.way is Way.BETALINGSSERVICE_SLIP and request.state is RequestState.SENT
        if is_their_slip and situation.terms.only_mandates:
            kind = FateKind.MISSED
        elif request.state is not RequestState.PROMISED:
            kind = FateKind.BY_HAND
        elif any(hold.stops_collection for hold in holds):
            kind = FateKind.HELD
        elif request.due and situation.can_deliver(request.due) and not situation.is_out_of_reach(request.due):
            kind = FateKind.PROMISED
        else:
            kind = FateKind.MISSED
        yield Fate(kind, amount, request.due, claim, request, obstacle)
    if left and claim.movement.kind in _NEEDS_A_LETTER:
        yield Fate(FateKind.UNASKED, left, claim=claim, obstacle=obstacle)
    elif left:
        yield Fate(FateKind.BY_HAND, left, claim.due, claim, obstacle=obstacle)


def _fates_of_credit(
    situation: Situation,
    credit: Decimal,
    ordered: Sequence[Fate],
    promises: Sequence[Request],
    expected: dict[int, Decimal],
) -> list[Fate]:
    """A credit goes to written-off debt, to the rates that it is kept for, and then as promised or by the sheet."""
    if not credit:
        return []
    movements = in_force(situation.movements)
    fates = []
    written_off = -total(movement.amount for movement in movements if movement.kind == "write_off")
    if recovered := min(credit, written_off):
        fates.append(Fate(FateKind.HELD, recovered, obstacle=Obstacle.WRITE_OFF))
    left = credit - recovered
    if reason := _reason_to_hold(situation):
        return [*fates, Fate(FateKind.HELD, left, obstacle=reason)] if left else fates

    obstacle = _reason_to_wait(situation, movements, ordered)
    kept = [promise for promise in promises if promise.way is Way.KEPT]
    for_rates = [promise for promise in kept if promise.due and promise.installation_id in situation.supplied]
    for promise in sorted(for_rates, key=lambda promise: promise.due or date.max):
        if amount := min(left, promise.amount):
            fates.append(Fate(FateKind.KEPT, amount, promise.due, request=promise, obstacle=obstacle))
            left -= amount

    payout = next((promise for promise in promises if promise.way in PAYING_OUT), None)
    told_paid_out = min(left, expected[payout.id]) if payout else ZERO
    paid_out = told_paid_out
    if not situation.carries_credit:
        told_kept = total(promise.amount for promise in kept if not promise.due) if situation.supplied else ZERO
        paid_out = max(paid_out, left - told_kept)
    if left > paid_out:
        fates.append(Fate(FateKind.KEPT, left - paid_out, obstacle=obstacle))
    if paid_out:
        promised_day = payout.due if payout and payout.due and situation.can_deliver(payout.due) else None
        if paid_out > told_paid_out and any(no_longer_stays(situation, promise) for promise in promises):
            obstacle = obstacle or Obstacle.NOTICE
        fates.append(Fate(FateKind.PAYOUT, paid_out, promised_day, request=payout, obstacle=obstacle))
    return fates


def _reason_to_hold(situation: Situation) -> Obstacle | None:
    if any(hold.document is None for hold in situation.holds):
        return Obstacle.HOLD
    return Obstacle.FINAL_STATEMENT if situation.awaits_statement else None


def _reason_to_wait(situation: Situation, movements: Sequence[Movement], ordered: Sequence[Fate]) -> Obstacle | None:
    """Money is paid out only once it has come in."""
    if any(fate.request and fate.request.claim for fate in ordered):
        return Obstacle.ANSWER
    if any(movement.day > situation.terms.today and movement.amount < 0 for movement in movements):
        return Obstacle.DATED_AHEAD
    return None
