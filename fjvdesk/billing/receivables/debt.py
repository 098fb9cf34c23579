"""What one customer is behind with, and how far the matter has come."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from enum import StrEnum
from functools import cache, cached_property, partial
from typing import Literal

from fjvdesk.billing.kinds import DocumentKind, EntryKind
from fjvdesk.billing.receivables.ledger import Claim, Movement, Standing, in_force, standing
from fjvdesk.billing.receivables.requests import Request, RequestState, Way
from fjvdesk.core.bankdays import bank_day_from
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.periods import DAY, LATEST, add_months

LAPSE_YEARS = 3


class PlanState(StrEnum):
    KEPT = "kept"
    BROKEN = "broken"  # a part is later than the grace allows
    ENDED = "ended"  # before it was paid
    PAID = "paid"


@dataclass(frozen=True, slots=True)
class ArrearsLetterSent:
    """A letter about arrears that has not been credited."""

    number: int
    kind: str
    day: date
    deadline: date | None  # on a shut-off notice: the day of the visit
    fee: str  # the id of the fee that it charged, or empty
    installation_id: int | None


@dataclass(frozen=True, slots=True)
class PlanPart:
    due: date
    amount: Decimal


@dataclass(frozen=True)
class AgreedPlan:
    id: int
    document: int
    day: date
    parts: tuple[PlanPart, ...]
    entries: frozenset[int]  # the claims that it covers
    ended: date | None = None

    @property
    def amount(self) -> Decimal:
        return total(part.amount for part in self.parts)

    def left(self, account: Standing) -> Decimal:
        return total(claim.left for claim in account.claims if claim.movement.id in self.entries)

    def behind(self, account: Standing, day: date) -> Decimal:
        """What is unpaid of the parts that fell due before `day`."""
        return max(self.left(account) - total(part.amount for part in self.parts if part.due >= day), ZERO)

    def next_part(self, account: Standing) -> PlanPart | None:
        """The first that is not fully paid, with what is left of it."""
        unpaid = (PlanPart(part.due, self.behind(account, part.due + DAY)) for part in self.parts)
        return next((part for part in unpaid if part.amount), None)


@dataclass(frozen=True, slots=True)
class Interruption:
    """An acknowledgment or a legal step, from which the claims of that day have `years` again."""

    day: date
    years: int = LAPSE_YEARS


@dataclass(frozen=True, slots=True)
class Security:
    """The deposits that have been demanded of the customer."""

    missing: Decimal = ZERO
    due: date | None = None  # of what is missing
    given: date | None = None  # when the demands were met in full


@dataclass(frozen=True)
class Debt:
    today: date
    standing: Standing
    letters: Sequence[ArrearsLetterSent] = ()  # oldest first
    collecting: Collection[int] = ()  # the entries that are to be drawn, on hold, or not asked for
    plan: AgreedPlan | None = None  # the latest
    plan_grace: timedelta = timedelta(0)
    security: Security = field(default_factory=Security)
    interruptions: Sequence[Interruption] = ()
    held_back: str = ""  # why the money may have come, so that no letter may be sent
    left_alone: str = ""  # why the entries in `collecting` are there
    on_hold: Collection[int] = ()  # the entries that a hold covers

    @cached_property
    def plan_state(self) -> PlanState | Literal[""]:
        """How the latest payment plan is going. Empty without a plan."""
        if self.plan is None:
            return ""
        if not self.plan.left(self.standing):
            return PlanState.PAID
        if self.plan.ended:
            return PlanState.ENDED
        if self.plan.behind(self.standing, self.today - self.plan_grace):
            return PlanState.BROKEN
        return PlanState.KEPT

    @cached_property
    def bearing_interest(self) -> list[Claim]:
        """Bills, paid or not. Fees and interest from earlier letters bear none."""
        return [
            claim for claim in self.standing.claims if self.is_bill(claim) and claim.movement.id not in self.collecting
        ]

    @cached_property
    def overdue(self) -> list[Claim]:
        """What can be reminded of, without the fees and interest of earlier letters."""
        return [claim for claim in self._demandable if claim.due < self.today and not self.is_cost(claim)]

    @cached_property
    def owed(self) -> list[Claim]:
        """What a letter demands. Earlier letters' fees and interest go with it, whatever their own deadline."""
        costs = [claim for claim in self._demandable if self.is_cost(claim)]
        if self.overdue or any(claim.due < self.today for claim in costs):
            return [*self.overdue, *costs]
        return []

    @property
    def amount(self) -> Decimal:
        return total(claim.left for claim in self.owed)

    @property
    def paused(self) -> Decimal:
        """What is overdue, but that no letter demands while a hold or a kept payment plan covers it."""
        covered = {*self.on_hold, *self._planned}
        overdue = self.standing.overdue(self.today)
        return total(claim.left for claim in overdue if claim.movement.id in covered and claim not in self.owed)

    @property
    def arrears(self) -> Decimal:
        """All that the customer is behind with, whether or not a letter may demand it."""
        return self.amount + self.paused

    @property
    def missing_deposit(self) -> Decimal:
        return self.security.missing if self.security.due and self.security.due < self.today else ZERO

    @cached_property
    def first_due(self) -> date | None:
        """The due date of the oldest thing that is unpaid now. Letters from before it were about something else."""
        dues = [max(claim.due, claim.movement.day - DAY) for claim in self.overdue or self.owed]
        if self.security.due and self.missing_deposit:
            dues.append(self.security.due)
        return min(dues, default=None)

    @cached_property
    def unbroken_since(self) -> date:
        """The first of the days up to today that have all ended with something overdue."""
        spans = [
            (claim.movement.day if self.is_cost(claim) else claim.due + DAY, _day_paid(claim))
            for claim in self.standing.claims
        ]
        since = self.today
        for first, paid in sorted(spans, reverse=True):
            if first < since <= paid:
                since = first
        return since

    @property
    def resumes_after_plan(self) -> bool:
        return self.plan_state in (PlanState.BROKEN, PlanState.ENDED)

    def latest(self, *kinds: str) -> ArrearsLetterSent | None:
        """The last letter of these kinds about what is unpaid now. A plan voids the deadlines given before it."""
        for letter in reversed(self.letters):
            if self.first_due is None or letter.day <= self.first_due:
                break
            if letter.kind in kinds:
                return letter
            if (
                letter.kind in (DocumentKind.PAYMENT_PLAN, DocumentKind.REOPENING)
                and DocumentKind.ALTERNATIVES not in kinds
            ):
                break
        return None

    def is_cost(self, claim: Claim) -> bool:
        """Whether the claim is the fee or interest of an arrears letter."""
        return claim.movement.document in self._letter_numbers

    def is_bill(self, claim: Claim) -> bool:
        """Whether the claim is a bill or an opening balance. A payout owed back is neither: it had no due date."""
        return claim.movement.kind in (EntryKind.DOCUMENT, EntryKind.OPENING) and not self.is_cost(claim)

    def lapses(self, claim: Claim) -> date:
        """The day on which the claim is time-barred: three years after its due date, or later if interrupted.

        Reminders restart nothing. A plan is an acknowledgment of the claims that it covers.
        """
        planned = [Interruption(self.plan.day)] if self.plan and claim.movement.id in self.plan.entries else []
        day = add_months(claim.due, 12 * LAPSE_YEARS)
        for interruption in sorted([*self.interruptions, *planned], key=lambda interruption: interruption.day):
            if claim.movement.day <= interruption.day <= day:
                day = max(day, add_months(interruption.day, 12 * interruption.years))
        return day

    @property
    def first_lapse(self) -> date | None:
        return min(map(self.lapses, self.standing.open), default=None)

    @cached_property
    def _letter_numbers(self) -> set[int]:
        return {letter.number for letter in self.letters}

    @cached_property
    def _planned(self) -> frozenset[int]:
        return self.plan.entries if self.plan and self.plan_state == PlanState.KEPT else frozenset()

    @cached_property
    def _demandable(self) -> list[Claim]:
        return [claim for claim in self.standing.open if claim.movement.id not in {*self._planned, *self.collecting}]


def fair_standing(account: Standing, requests: Sequence[Request], movements: Sequence[Movement]) -> Standing:
    """The account as reminders and interest must see it: nobody is late for money that she was not asked for.

    A claim counts as billed on the day of the last letter that asked for it. What none asked for was met in time,
    and so was what the books had as met on its due date, however later corrections have moved the credits about.
    """
    by_claim: dict[int | None, list[Request]] = {}
    for request in requests:
        if request.state is not RequestState.WITHDRAWN:
            by_claim.setdefault(request.claim, []).append(request)
    books_on = cache(partial(standing, in_force(movements)))
    claims = []
    for claim in account.claims:
        if claim.movement.kind != EntryKind.DOCUMENT and claim.movement.id not in by_claim:
            claims.append(claim)
            continue
        claim_requests = by_claim.get(claim.movement.id, [])
        billed = max([claim.movement.day, *(request.day for request in claim_requests)])
        fair = Claim(claim.movement._replace(day=billed), _met_in_time(claim, _no_longer_asked(claim, claim_requests)))
        claims.append(_no_later_than_it_was(fair, books_on))
    return Standing(claims, account.credit)


def _no_later_than_it_was(claim: Claim, books_on: Callable[[date], Standing]) -> Claim:
    """The claim, with as much met in time as was met when it fell due."""
    if all(credit.day <= claim.due for credit, _ in claim.met):
        return claim
    last_day = bank_day_from(claim.due)
    late = [(credit, amount) for credit, amount in claim.met if credit.day > last_day]
    if not late:
        return claim
    met = [(credit, amount) for credit, amount in claim.met if credit.day <= last_day]
    as_it_was = (earlier for earlier in books_on(last_day).claims if earlier.movement.id == claim.movement.id)
    met_then = total(amount for earlier in as_it_was for _, amount in earlier.met)
    moved = max(met_then - total(amount for _, amount in met), ZERO)
    for credit, amount in sorted(late, key=lambda pair: pair[0].day):
        share = min(moved, amount)
        moved -= share
        if share:
            met.append((credit._replace(day=claim.due), share))
        if amount > share:
            met.append((credit, amount - share))
    return Claim(claim.movement, met)


def _no_longer_asked(claim: Claim, requests: Sequence[Request]) -> list[tuple[date, Decimal]]:
    """The parts of a claim that no letter asks for now, each with the last day on which one did. Earliest first.

    A promised collection that no 0601 has held has never asked her for anything.
    """
    requests = [request for request in requests if request.way is Way.SLIP or request.collection_id]
    asked = total(
        request.amount for request in requests if request.state not in (RequestState.REPLACED, RequestState.TAKEN_OVER)
    )
    parts = []
    replaced = [(request.replaced, request.amount) for request in requests if request.replaced]
    for day, amount in sorted(replaced, reverse=True):
        if amount > asked:
            parts.append((max(day, claim.due), amount - asked))
            asked = amount
    if claim.movement.amount > asked:
        parts.append((claim.due, claim.movement.amount - asked))
    return parts[::-1]


def _met_in_time(claim: Claim, parts: list[tuple[date, Decimal]]) -> list[tuple[Movement, Decimal]]:
    """What met the claim, with each of these parts dated on its own day at the latest.

    A correction puts a credit with a new date in the place of an old one, but the customer has not been late for that.
    """
    if not parts:
        return claim.met
    met = []
    for credit, amount in sorted(claim.met, key=lambda pair: _is_her_payment(claim, pair[0])):
        while parts and amount:
            day, unasked = parts.pop(0)
            share = min(unasked, amount)
            if unasked > share:
                parts.insert(0, (day, unasked - share))
            met.append((credit._replace(day=min(day, credit.day)), share))
            amount -= share
        if amount:
            met.append((credit, amount))
    return met


def _is_her_payment(claim: Claim, credit: Movement) -> bool:
    return credit.kind == EntryKind.PAYMENT and credit.day > claim.movement.day


def _day_paid(claim: Claim) -> date:
    return LATEST if claim.left else max(credit.day for credit, _ in claim.met)
