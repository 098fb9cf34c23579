"""The words for why a bill differs from last year's."""

from decimal import Decimal

from fjvdesk.billing.statements.causes import BillChange, Cause
from fjvdesk.core import danish

CAUSES: dict[Cause, str] = {
    Cause.DAYS: "Antal dage",
    Cause.WEATHER: "Vejret",
    Cause.OWN_USE: "Eget forbrug",
    Cause.USE: "Forbrug og vejr",
    Cause.AREA: "Areal m.m.",
    Cause.PRICES: "Priser",
    Cause.COOLING: "Afkøling",
    Cause.LIMITS: "Loft og bund",
    Cause.ONE_OFF: "Engangsbeløb",
}


def signed(amount: Decimal) -> str:
    """An amount that says which way it goes: +12,50 or -12,50."""
    return f"+{danish.amount(amount)}" if amount > 0 else danish.amount(amount)


def higher_or_lower(difference: Decimal) -> str:
    """How this year's bill stands to last year's, as in »12,50 kr. højere end«."""
    if not difference:
        return "den samme som"
    return f"{danish.kroner(abs(difference))} {'højere' if difference > 0 else 'lavere'} end"


def in_short(change: BillChange) -> str:
    """The difference and its causes, as a statement tells them."""
    opening = f"I alt er årets regning {higher_or_lower(change.difference)} sidste års"
    amounts = change.by_cause
    if not amounts:
        return f"{opening}."
    causes = [f"{CAUSES[cause].lower()} {signed(amount)}" for cause, amount in amounts.items()]
    sentence = f"{opening}: {danish.listing(causes)} kr."
    if Cause.USE in amounts:
        sentence += " Uden graddage kan vejret ikke skilles ud."
    return sentence
