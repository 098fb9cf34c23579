"""Which claims on an account are still open, worked out from its entries alone."""

from bisect import bisect_left
from collections import deque
from collections.abc import Iterable, Sequence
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


@dataclass
class Claim:
    movement: Movement
    met: list[tuple[Movement, Decimal]] = field(default_factory=list)  # each credit that met it, and by how much
    left: Decimal = field(init=False)

    def __post_init__(self) -> None:
        self.left = self.movement.amount - total(amount for _, amount in self.met)

    @property
    def due(self) -> date:
        return self.movement.due or self.movement.day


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
    """At the end of `day`. A credit meets what it names, and else the oldest claims.

    It names a document by `settles`. A payment may instead name a due date, as a netted collection does.
    """
    held = in_force(movements, day)
    claims = sorted((Claim(each) for each in held if each.amount > 0), key=lambda claim: claim.due)
    credits = [each for each in held if each.amount < 0]
    spare = {each.id: -each.amount for each in credits}

    queues: dict[object, deque[Claim]] = {}  # by each name that a credit can call them by
    for claim in claims:
        names = ("any", None), ("due", claim.due), ("is", claim.movement.document), ("undoes", claim.movement.settles)
        for name in names:
            queues.setdefault(name, deque()).append(claim)

    def meet(credit: Movement, *name: object) -> None:
        queue = queues.get(name)
        while queue and spare[credit.id]:
            claim = queue[0]
            if amount := min(spare[credit.id], claim.left):
                claim.met.append((credit, amount))
                claim.left -= amount
                spare[credit.id] -= amount
            if not claim.left:
                queue.popleft()

    # Credit notes first, whichever way they go: what was paid on a credited document is then free for the others.
    for credit in sorted(credits, key=lambda each: each.kind != "document"):
        if credit.settles is not None:
            meet(credit, "is", credit.settles)
        elif credit.document is not None:
            meet(credit, "undoes", credit.document)
    for credit in credits:
        if credit.kind == "payment" and credit.due:
            meet(credit, "due", credit.due)
    for credit in credits:
        meet(credit, "any", None)
    return Standing(claims, total(spare.values()))


AGES = ("Ikke forfaldet", "1–30 dage", "31–60 dage", "61–90 dage", "Over 90 dage")


def aged(account: Standing, day: date) -> list[Decimal]:
    """What is open, under each of `AGES`. A claim is overdue from the day after its due date."""
    sums = [ZERO] * len(AGES)
    for claim in account.open:
        sums[bisect_left((0, 30, 60, 90), (day - claim.due).days)] += claim.left
    return sums
