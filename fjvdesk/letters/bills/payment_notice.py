"""The letter that gives a new date to money whose date was missed, or asks for what has come to be owed again."""

from collections.abc import Sequence
from datetime import date

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.receivables.fates import Fate, FateKind, Obstacle
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.letters.model.blocks import Block, Highlight, Text
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages.payment import answer_slot, payment_slot

_WHY = {
    FateKind.MISSED: (
        "Vi nåede ikke at få beløbet med i den opkrævning fra Betalingsservice, som vi havde skrevet. Det er vores "
        "fejl, og det koster dig hverken gebyr eller renter."
    ),
    FateKind.UNASKED: (
        "Vi havde regnet beløbet for betalt, men den betaling eller det tilgodehavende, der dækkede det, er faldet "
        "bort. Der er ikke lagt gebyr eller renter på."
    ),
    FateKind.PAYOUT: "Vi nåede ikke at udbetale dit tilgodehavende via Betalingsservice den dag, vi havde skrevet.",
}
_RELEASED = "Vi har tidligere skrevet, at dit tilgodehavende blev stående. Nu får du det i stedet."
_AFTER_ESTATE = "Beløbet er det, der står tilbage af mellemværendet med boet. Det har været i bero indtil nu."


def payment_notice(untold: Sequence[Fate], day: date, *, after_estate: bool = False) -> Document:
    """The letter about the amounts whose new fate the customer has not been told of. It books nothing."""
    reasons = dict.fromkeys(_RELEASED if fate.obstacle is Obstacle.NOTICE else _WHY[fate.kind] for fate in untold)
    if after_estate:
        reasons = dict.fromkeys([_AFTER_ESTATE])
    label = "Du har til gode" if untold[0].kind is FateKind.PAYOUT else "Du skal betale"
    blocks: list[Block] = [
        answer_slot(Highlight(label, danish.kroner(total(fate.amount for fate in untold)))),
        *(Text(reason) for reason in reasons),
        payment_slot(),
    ]
    return Document(DocumentKind.PAYMENT_NOTICE, "Betalingsbesked", day, tuple(blocks))
