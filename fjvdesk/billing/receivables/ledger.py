"""Which claims on an account are still open, worked out from its entries alone."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.core.money import ZERO, total

KINDS: dict[str, str] = {
    EntryKind.DOCUMENT: "Dokument",
    EntryKind.OPENING: "Primosaldo",
    EntryKind.PAYMENT: "Indbetaling",
    EntryKind.REFUND: "Udbetaling",
    EntryKind.WRITE_OFF: "Afskrivning",
    EntryKind.REVERSAL: "Tilbageførsel",
    EntryKind.DEPOSIT: "Depositum",
    EntryKind.DEPOSIT_TRANSFER: "Modregning af depositum",
}


class Movement(NamedTuple):
    """An entry on an account. A positive one is a claim, and a negative one is a credit."""

    id: int
    kind: str  # an EntryKind, as plain text when it comes from the file
    day: date
    due: date | None
    amount: Decimal  # positive is owed by the customer
    text: str
    document: int | None
    settles: int | None  # the document that it meets first
    reverses: int | None  # the entry that it undoes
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
    """Something that the customer was to pay, and how much of it is left."""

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
    """An account once its credits have been set against its claims."""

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
    """The entries that count at the end of `day`, oldest first. A reversed entry and its reversal do not."""
    entries = [movement for movement in movements if day is None or movement.day <= day]
    if undone := {entry.reverses for entry in entries} & {entry.id for entry in entries}:
        entries = [entry for entry in entries if entry.id not in undone and entry.reverses not in undone]
    return sorted(entries, key=lambda entry: (entry.day, entry.id))


def standing(movements: Iterable[Movement], day: date | None = None) -> Standing:
    """Sets the credits against the claims, as of the end of `day`.

    A credit meets what it is meant for, and else the claims that fall due first. Say rates of 1,000 kr. are due in
    February and May: 1,200 kr. paid with May's slip meet May's rate, and leave 800 kr. of February's.
    """
    claims = []
    credits = []
    for movement in in_force(movements, day):
        if movement.amount > 0:
            claims.append(Claim(movement))
        elif movement.amount < 0:
            credits.append(movement)
    claims.sort(key=lambda claim: claim.movement.due or claim.movement.day)

    allocation = _Allocation(claims, credits)
    allocation.meet_credited_documents(credits)
    allocation.meet_what_was_asked_for(credits)
    unspent = [credit for credit in credits if allocation.spare[credit.id]]
    allocation.meet_named_documents(unspent)
    allocation.meet_payment_plans(unspent)
    allocation.meet_same_due_date(unspent)
    allocation.meet_the_rest(unspent)
    return Standing(claims, total(allocation.spare.values()))


class _Allocation:
    """The rounds in which credits meet claims. Every credit has its turn in one round before the next begins."""

    def __init__(self, claims: list[Claim], credits: Sequence[Movement]) -> None:
        self.claims = claims
        self.spare = {credit.id: -credit.amount for credit in credits}  # what each credit has yet to give
        self.by_document = {claim.movement.document: [claim] for claim in claims if claim.movement.document}

    def meet_credited_documents(self, credits: Sequence[Movement]) -> None:
        """A credit note and its document meet, whichever is the claim. What was paid on it is then free for others."""
        for credit in credits:
            if credit.document is not None:
                self._meet(credit, (claim for claim in self.claims if claim.movement.settles == credit.document))
            if credit.settles is not None and credit.kind == EntryKind.DOCUMENT:
                self._meet(credit, self.by_document.get(credit.settles, ()))

    def meet_what_was_asked_for(self, credits: Sequence[Movement]) -> None:
        """The payment of a slip or a collection meets the claims on it, each by the amount that was asked."""
        by_entry = {claim.movement.id: claim for claim in self.claims}
        for credit in credits:
            for entry_id, amount in credit.aims:
                if claim := by_entry.get(entry_id):
                    self.spare[credit.id] -= claim.take(credit, min(amount, self.spare[credit.id]))

    def meet_named_documents(self, credits: Sequence[Movement]) -> None:
        for credit in credits:
            if credit.settles is not None:
                self._meet(credit, self.by_document.get(credit.settles, ()))

    def meet_payment_plans(self, credits: Sequence[Movement]) -> None:
        for credit in credits:
            if credit.plan:
                self._meet(credit, (claim for claim in self.claims if claim.movement.id in credit.plan))

    def meet_same_due_date(self, credits: Sequence[Movement]) -> None:
        """A payment that has a due date, but answers no request, meets the claims of that date."""
        for credit in credits:
            if credit.kind == EntryKind.PAYMENT and credit.due and not credit.aims:
                self._meet(credit, (claim for claim in self.claims if claim.movement.due == credit.due))

    def meet_the_rest(self, credits: Sequence[Movement]) -> None:
        unmet = self.claims
        for credit in credits:
            if self.spare[credit.id]:
                unmet = [claim for claim in unmet if claim.left]
                self._meet(credit, _in_line_for(credit, unmet))

    def _meet(self, credit: Movement, candidates: Iterable[Claim]) -> None:
        spare = self.spare
        for claim in candidates:
            if not spare[credit.id]:
                return
            spare[credit.id] -= claim.take(credit, spare[credit.id])


def _was_for_deposit(credit: Movement, claim: Claim, claims: Sequence[Claim]) -> bool:
    """Whether the claim is a transfer that moves this payment to the deposit.

    It is not if another of `claims` was entered between the two, and was due by the day of the transfer.
    """
    transfer = claim.movement
    if transfer.kind != EntryKind.DEPOSIT_TRANSFER or credit.kind != EntryKind.PAYMENT:
        return False
    return not any(credit.id < other.movement.id < transfer.id and other.due <= transfer.day for other in claims)


def _in_line_for(credit: Movement, claims: Sequence[Claim]) -> Iterator[Claim]:
    """The claims in the order in which the credit meets them. `claims` must be sorted by due date.

    Claims entered before the credit come first, by due date, and later ones follow in the order of entry. That way a
    new bill never takes away a credit that a letter has set off against an older bill.

    Two more rules hold for a payment. Among the earlier claims, it meets those to be paid by hand before those that
    Betalingsservice is going to draw. And a later transfer of the payment to the deposit counts as an earlier claim.

    A claim may be yielded more than once. That does no harm, since a claim takes no more than is left of it.
    """
    is_payment = credit.kind == EntryKind.PAYMENT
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
