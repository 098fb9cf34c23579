"""What becomes of a customer's money, in the office's words."""

from datetime import date

from fjvdesk.billing.receivables.fates import Fate, FateKind, Fates, Obstacle
from fjvdesk.billing.receivables.interest import claim_name
from fjvdesk.billing.receivables.requests import RequestState, Way
from fjvdesk.core import danish
from fjvdesk.core.money import total

OBSTACLES = {
    Obstacle.HOLD: "I bero",
    Obstacle.FINAL_STATEMENT: "Venter på kundens opgørelse",
    Obstacle.WRITE_OFF: "Går til afskrevet gæld",
    Obstacle.ANSWER: "Venter på Betalingsservices svar",
    Obstacle.DATED_AHEAD: "Bogført efter arbejdsdatoen",
    Obstacle.NOTICE: "Venter på en betalingsbesked",
}


def described(fate: Fate) -> str:
    """Why one amount needs a letter."""
    amount = danish.kroner(fate.amount)
    promised = danish.day(fate.request.due) if fate.request and fate.request.due else ""
    if fate.obstacle is Obstacle.NOTICE:
        return f"{amount} skulle blive stående, men kan nu udbetales."
    if fate.claim is None:
        return f"{amount} kom ikke med som udbetaling {promised}."
    name = claim_name(fate.claim.movement)
    if fate.kind is FateKind.MISSED:
        return f"{name}: {amount} kom ikke med i opkrævningen til {promised}."
    return f"{name}: {amount} er ikke længere dækket."


def summary(fates: Fates, today: date) -> list[str]:
    """A sentence for each thing that is going to happen, by date. Together they account for the whole balance."""
    everything = sorted((*fates.ordered, *fates.claims, *fates.credit), key=lambda fate: fate.day or date.max)
    groups: dict[str, list[Fate]] = {}
    for fate in everything:
        groups.setdefault(_what_happens(fate, today), []).append(fate)
    sentences = []
    for text, same in groups.items():
        amount = total(fate.amount for fate in same)
        sentences.append(f"{danish.kroner(amount)} {text}.")
    return sentences


def _what_happens(fate: Fate, today: date) -> str:
    text = _of_claim(fate, today) if fate.claim else _of_the_rest(fate, today)
    return f"{text} ({danish.in_sentence(OBSTACLES[fate.obstacle])})" if fate.obstacle else text


def _of_claim(fate: Fate, today: date) -> str:
    day = danish.day(fate.day or today)
    request = fate.request
    match fate.kind:
        case FateKind.PROMISED:
            by_mandate = request is not None and request.way is Way.MANDATE
            return f"{'trækkes' if by_mandate else 'opkræves med kort'} via Betalingsservice {day}"
        case FateKind.MISSED:
            return f"kom ikke med i opkrævningen til {day} og venter på en betalingsbesked"
        case FateKind.UNASKED:
            return "er ikke opkrævet og venter på en betalingsbesked"
        case FateKind.PLANNED:
            return "betales efter betalingsordningen"
        case FateKind.HELD:
            return "opkræves ikke"
    if request and request.state is RequestState.REJECTED:
        return f"blev ikke trukket {day} og er forfaldet"
    if fate.day and fate.day < today:
        return "er forfaldet"
    if request and request.way is Way.SLIP:
        return f"betales senest {day} med kortet på nr. {request.document}"
    return f"betales senest {day}"


def _of_the_rest(fate: Fate, today: date) -> str:
    """An ordered amount or a credit."""
    day = danish.day(fate.day or today)
    match fate.kind:
        case FateKind.ORDERED:
            what = "træk" if fate.request and fate.request.claim else "udbetaling"
            return f"er bestilt som {what} via Betalingsservice {day}"
        case FateKind.KEPT:
            return f"modregnes i raten {day}" if fate.day else "modregnes i de næste regninger"
        case FateKind.PAYOUT:
            return f"udbetales via Betalingsservice {day}" if fate.day else "skal udbetales"
    return "bliver stående"
