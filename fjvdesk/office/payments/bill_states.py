"""How far each of a customer's bills has been paid, in a few words."""

from datetime import date
from typing import NamedTuple

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.receivables.fates import Fate, FateKind, Obstacle, decide
from fjvdesk.billing.receivables.ledger import Claim, standing
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.office.ledger import situations
from fjvdesk.office.session.books import Books


class BillState(NamedTuple):
    text: str
    overdue: bool = False
    met: bool = False  # nothing is left to pay


def bill_states(books: Books, customer_id: int) -> dict[int, BillState]:
    """By the number of each document that has put a claim on the account."""
    situation = situations.load(books, [customer_id], whole_history=True)[customer_id]
    fates = decide(situation)
    fates_by_claim: dict[int | None, list[Fate]] = {}
    for fate in fates.overdue(books.today):
        fates_by_claim.setdefault(_claim_id(fate), []).append(fate)
    late = set(fates_by_claim)
    for fate in (*fates.ordered, *fates.claims):
        if _claim_id(fate) not in late:
            fates_by_claim.setdefault(_claim_id(fate), []).append(fate)
    states = {}
    for claim in standing(situation.movements).claims:
        if number := claim.movement.document:
            text = _in_words(claim, fates_by_claim.get(claim.movement.id, []), books.today)
            states[number] = BillState(
                text, overdue=claim.movement.id in late, met=claim.movement.id not in fates_by_claim
            )
    return states


def _claim_id(fate: Fate) -> int | None:
    if fate.claim:
        return fate.claim.movement.id
    return fate.request.claim if fate.request else None


def _in_words(claim: Claim, fates: list[Fate], today: date) -> str:
    if not fates:
        return _how_met(claim)
    text = _what_happens(fates[0], today)
    left = total(fate.amount for fate in fates)
    return text if left == claim.movement.amount else f"{text}, rest {danish.kroner(left)}"


def _how_met(claim: Claim) -> str:
    kinds = {credit.kind for credit, _ in claim.met}
    if EntryKind.WRITE_OFF in kinds:
        return "Afskrevet" if len(kinds) == 1 else "Delvis afskrevet"
    return "Betalt" if EntryKind.PAYMENT in kinds else "Modregnet"


def _what_happens(fate: Fate, today: date) -> str:
    day = fate.day or today
    if fate.obstacle is Obstacle.HOLD:
        return "Ikke betalt, i bero"
    match fate.kind:
        case FateKind.ORDERED | FateKind.PROMISED:
            return f"Via Betalingsservice {danish.day(day)}"
        case FateKind.PLANNED:
            return "I betalingsordning"
        case FateKind.BY_HAND if day < today:
            return f"Forfaldet {danish.day(day)}"
        case FateKind.BY_HAND:
            return f"Betales senest {danish.day(day)}"
    return "Venter på en betalingsbesked"
