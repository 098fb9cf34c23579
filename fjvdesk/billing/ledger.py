"""Which claims on an account are still open, worked out from its entries alone."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from fjvdesk.core.money import total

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

    @property
    def due(self) -> date:
        return self.movement.due or self.movement.day

    @property
    def left(self) -> Decimal:
        return self.movement.amount - total(amount for _, amount in self.met)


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


def standing(movements: Iterable[Movement], day: date | None = None) -> Standing:
    """At the end of `day`. A credit meets the document that it names, and else the oldest claims."""
    held = [each for each in movements if day is None or each.day <= day]
    undone = {each.reverses for each in held} & {each.id for each in held}
    held = sorted(
        (each for each in held if not undone & {each.id, each.reverses}), key=lambda each: (each.day, each.id)
    )
    claims = sorted((Claim(each) for each in held if each.amount > 0), key=lambda claim: claim.due)
    spare = {each: -each.amount for each in held if each.amount < 0}

    def meet(credit: Movement, candidates: Iterable[Claim]) -> None:
        for claim in candidates:
            if spare[credit] and (amount := min(spare[credit], claim.left)):
                claim.met.append((credit, amount))
                spare[credit] -= amount

    # Credit notes first: what was paid on a credited document is then free for the others.
    for credit in sorted(spare, key=lambda each: each.kind != "document"):
        if credit.settles is not None:
            meet(credit, (claim for claim in claims if claim.movement.document == credit.settles))
    for credit in spare:
        meet(credit, claims)
    return Standing(claims, total(spare.values()))
