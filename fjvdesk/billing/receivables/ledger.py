"""Which claims on an account are still open, worked out from its entries alone."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from fjvdesk.core.money import ZERO, total

KINDS = {
    "document": "Dokument",
    "opening": "Primosaldo",
    "payment": "Indbetaling",
    "refund": "Udbetaling",
    "write_off": "Afskrivning",
    "reversal": "Tilbageførsel",
    "deposit": "Depositum",  # money in or out on the deposit account
    "deposit_transfer": "Modregning af depositum",  # one entry on each account, adding up to nothing
}


class Movement(NamedTuple):
    id: int
    kind: str
    day: date
    due: date | None
    amount: Decimal  # positive is owed by the customer
    text: str
    document: int | None
    settles: int | None
    reverses: int | None
    # The rest comes from the requests and the plans, and is not stored with the entry.
    aims: tuple[tuple[int, Decimal], ...] = ()  # of a payment: the claims that it was asked for, by entry
    asked: date | None = None  # of a claim: the latest date that it has been asked for
    promised: bool = False  # of a claim: a collection of it is promised
    plan: frozenset[int] = frozenset()  # of a payment that names a payment plan: the plan's claims, by entry
    ordered_after: int | None = None  # of a payout by Betalingsservice: the last entry before it was ordered

    @property
    def place(self) -> tuple[int, bool]:
        """In the order in which things happened. A payout took its credit when it was ordered."""
        return (self.id, False) if self.ordered_after is None else (self.ordered_after, True)


STORED_FIELDS = Movement._fields[: Movement._fields.index("aims")]


@dataclass
class Claim:
    movement: Movement
    met: list[tuple[Movement, Decimal]] = field(default_factory=list)  # each credit that met it, and by how much
    left: Decimal = field(init=False)

    def __post_init__(self) -> None:
        self.left = self.movement.amount
        for _, amount in self.met:
            self.left -= amount

    def take(self, credit: Movement, most: Decimal) -> Decimal:
        """Lets the credit meet it, and returns by how much."""
        amount = min(most, self.left)
        if amount:
            self.met.append((credit, amount))
            self.left -= amount
        return amount

    @property
    def due(self) -> date:
        """The day by which the customer has been asked to pay."""
        return self.movement.asked or self.movement.due or self.movement.day


@dataclass(frozen=True)
class Standing:
    claims: Sequence[Claim]  # oldest first, also those that are paid
    credit: Decimal  # what no claim has absorbed

    @property
    def open(self) -> list[Claim]:
        return [claim for claim in self.claims if claim.left]

    @property
    def balance(self) -> Decimal:
        return total(claim.left for claim in self.claims) - self.credit

    def overdue(self, day: date) -> list[Claim]:
        return [claim for claim in self.open if claim.due < day]


def in_force(movements: Iterable[Movement], day: date | None = None) -> list[Movement]:
    """At the end of `day`, oldest first, without the reversed entries and their reversals."""
    held = [each for each in movements if day is None or each.day <= day]
    if undone := {each.reverses for each in held} & {each.id for each in held}:
        held = [each for each in held if each.id not in undone and each.reverses not in undone]
    return sorted(held, key=lambda each: (each.day, each.id))


def standing(movements: Iterable[Movement], day: date | None = None) -> Standing:
    """At the end of `day`. A credit meets what it is meant for, and else the claims that fall due first."""
    claims = []
    credits = []
    for movement in in_force(movements, day):
        if movement.amount > 0:
            claims.append(Claim(movement))
        elif movement.amount < 0:
            credits.append(movement)
    claims.sort(key=lambda claim: claim.movement.due or claim.movement.day)
    spare = {credit.id: -credit.amount for credit in credits}

    def meet(credit: Movement, candidates: Iterable[Claim]) -> None:
        for claim in candidates:
            if not spare[credit.id]:
                return
            spare[credit.id] -= claim.take(credit, spare[credit.id])

    by_entry = {claim.movement.id: claim for claim in claims}
    by_document = {claim.movement.document: [claim] for claim in claims if claim.movement.document}
    # Credit notes first, whichever way they go: what was paid on a credited document is then free for the others.
    for credit in credits:
        if credit.document is not None:
            meet(credit, (claim for claim in claims if claim.movement.settles == credit.document))
        if credit.kind == "document" and credit.settles is not None:
            meet(credit, by_document.get(credit.settles, ()))
    for credit in credits:
        for entry_id, amount in credit.aims:
            if claim := by_entry.get(entry_id):
                spare[credit.id] -= claim.take(credit, min(amount, spare[credit.id]))
    unspent = [credit for credit in credits if spare[credit.id]]
    for credit in unspent:
        if credit.settles is not None:
            meet(credit, by_document.get(credit.settles, ()))
    for credit in unspent:
        if credit.plan:
            meet(credit, (claim for claim in claims if claim.movement.id in credit.plan))
    for credit in unspent:
        if credit.kind == "payment" and credit.due and not credit.aims:
            meet(credit, (claim for claim in claims if claim.movement.due == credit.due))
    unmet = claims
    for credit in unspent:
        if spare[credit.id]:
            unmet = [claim for claim in unmet if claim.left]
            meet(credit, _in_line_for(credit, unmet))
    return Standing(claims, total(spare.values()))


def _was_for_deposit(credit: Movement, claim: Claim, claims: Sequence[Claim]) -> bool:
    """Whether the claim moves this payment to the deposit, so that it goes before the bills that were not yet due."""
    transfer = claim.movement
    if transfer.kind != "deposit_transfer" or credit.kind != "payment":
        return False
    return not any(credit.id < other.movement.id < transfer.id and other.due <= transfer.day for other in claims)


def _in_line_for(credit: Movement, claims: Sequence[Claim]) -> Iterator[Claim]:
    """The claims that were there before it, by due date, and then the later ones as they came.

    So a new bill never takes away a credit that a letter has set off against another. A payment is not taken for a
    claim that Betalingsservice is going to draw, while there is one to pay by hand.
    """
    is_payment = credit.kind == "payment"
    place = credit.place
    earlier = [claim for claim in claims if claim.movement.place < place or _was_for_deposit(credit, claim, claims)]
    yield from (claim for claim in earlier if not (is_payment and claim.movement.promised))
    yield from earlier
    yield from sorted(claims, key=lambda claim: claim.movement.place)


AGES = ("Ikke forfaldet", "1–30 dage", "31–60 dage", "61–90 dage", "Over 90 dage")


def aged(account: Standing, day: date) -> list[Decimal]:
    """What is open, under each of `AGES`. A claim is overdue from the day after its due date."""
    sums = [ZERO] * len(AGES)
    for claim in account.open:
        sums[bisect_left((0, 30, 60, 90), (day - claim.due).days)] += claim.left
    return sums
