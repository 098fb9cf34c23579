"""Letters to an estate: the statement up to the cut-off, and the claim that is lodged."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.receivables.estates import EstateClaim
from fjvdesk.billing.receivables.holds import HoldReason
from fjvdesk.billing.receivables.interest import claim_name
from fjvdesk.billing.receivables.ledger import Claim
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.periods import DAY
from fjvdesk.letters.model.blocks import (
    Block,
    Heading,
    Highlight,
    LetterColumn,
    LetterRow,
    LetterTable,
    PaymentSlip,
    SideBySide,
    Slot,
    Text,
    Together,
)
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages.parts import figure_columns

_ESTATE = {HoldReason.ESTATE: "dødsboet", HoldReason.BANKRUPTCY: "konkursboet"}
_CUT_OFF = {HoldReason.ESTATE: "dødsdagen", HoldReason.BANKRUPTCY: "dagen for konkursdekretet"}
_NEUTRAL_PHRASES = {  # of a statement's standard texts; what the office has written itself stays as it is
    "du har været kunde": "opgørelsen dækker",
    "du har brugt": "der er brugt",
    "for dit forbrug": "for forbruget",
    "Du kan få gratis": "Boet kan få gratis",
    "Er du uenig,": "Er boet uenigt,",
    "kan du som privat forbruger": "kan boet efter en privat forbruger",
}


@dataclass(frozen=True)
class ClaimBackground:
    kind: HoldReason
    last_day: date
    streets: dict[int | None, str]  # by document: the address that it is about
    unsettled: Sequence[str] = ()  # the addresses whose statement has not been issued
    deposit: Decimal = ZERO
    running_account: str = ""  # the customer number on which the estate pays for later days


def to_estate(statement: Document, kind: HoldReason, last_day: date, year: str) -> Document:
    """A final statement that ends on an estate's cut-off, with its own title and the reason for its last day."""
    why = Text(
        f"Opgørelsen dækker varmen til og med {_CUT_OFF[kind]}, {danish.long_day(last_day)}. "
        "Varme efter den dag afregnes for sig."
    )
    blocks: list[Block] = []
    for block in statement.blocks:
        blocks.append(block)
        if isinstance(block, Slot) and block.name == "answer":
            blocks.append(why)
    return replace(statement, title=f"Opgørelse til {_ESTATE[kind]} {year}", blocks=tuple(blocks))


def impersonal(statement: Document) -> Document:
    """A statement that does not say »du« to someone who has died or gone bankrupt."""
    return replace(statement, blocks=tuple(map(_impersonal, statement.blocks)))


def _impersonal(block: Block) -> Block:
    """The block with words that speak to nobody: "Dit areal" becomes "Areal"."""
    if isinstance(block, Together):
        return Together(tuple(map(_impersonal, block.blocks)))
    if isinstance(block, SideBySide):
        return SideBySide(tuple(map(_impersonal, block.left)), tuple(map(_impersonal, block.right)))
    if isinstance(block, Heading):
        first, _, rest = block.text.partition(" ")
        if first in ("Dit", "Din", "Dine"):
            return Heading(rest[0].upper() + rest[1:])
    if isinstance(block, Text):
        text = block.text
        for personal, neutral in _NEUTRAL_PHRASES.items():
            text = text.replace(personal, neutral)
        return replace(block, text=text)
    return block


def claim_letter(claim: EstateClaim, about: ClaimBackground, day: date) -> Document:
    """All that the estate owes or is owed, with what arose after the cut-off by itself. It books nothing."""
    blocks: list[Block] = [_answer(claim, about)]
    if about.unsettled:
        missing = danish.listing(about.unsettled)
        text = f"Beløbet er foreløbigt. Vi mangler at gøre varmen op for {missing} og forbeholder os at ændre det."
        blocks.append(Text(text, "strong"))
    if claim.before:
        blocks += [Heading("Krav til og med skæringsdagen"), _bills(claim.before, about)]
    if claim.after:
        blocks += [Heading("Påløbet efter skæringsdagen, ikke med i kravet ovenfor"), _bills(claim.after, about)]
    blocks += [Text(paragraph) for paragraph in _explanations(claim, about)]
    if claim.before or claim.after:
        blocks.append(PaymentSlip("Brug denne betalingslinje, når boet betaler"))
    title = "Anmeldelse af krav i" if claim.before or about.unsettled else "Mellemværende med"
    return Document(
        kind=DocumentKind.ESTATE_CLAIM,
        title=f"{title} {_ESTATE[about.kind]}",
        day=day,
        blocks=tuple(blocks),
        references=(("Skæringsdag", danish.day(about.last_day)),),
    )


def _answer(claim: EstateClaim, about: ClaimBackground) -> Highlight:
    note = f"Opgjort til og med {_CUT_OFF[about.kind]}, {danish.long_day(about.last_day)}."
    if claim.credit:
        return Highlight("Boet har til gode", danish.kroner(claim.credit), note)
    return Highlight("Vores krav, inkl. moms", danish.kroner(claim.amount), note)


def _bills(claims: Sequence[Claim], about: ClaimBackground) -> LetterTable:
    rows = []
    for claim in claims:
        movement = claim.movement
        amounts = (movement.amount, claim.left - movement.amount, claim.left)
        cells = (claim_name(movement), danish.day(movement.day), *map(danish.amount, amounts))
        rows.append(LetterRow(cells, about.streets.get(movement.document, "")))
    rows.append(LetterRow(("I alt", "", "", "", danish.amount(total(claim.left for claim in claims))), style="total"))
    figures = figure_columns("Beløb", "Betalt/modregnet", "Rest, kr.", width=4)
    return LetterTable((LetterColumn("Regning", 10), LetterColumn("Dato", 3), *figures), tuple(rows))


def _explanations(claim: EstateClaim, about: ClaimBackground) -> list[str]:
    paragraphs = []
    if claim.paid_after:
        paragraphs.append(f"{danish.kroner(claim.paid_after)} er indbetalt efter skæringsdagen og er regnet med.")
    if claim.ordered:
        paragraphs.append(
            f"Et træk på {danish.kroner(claim.ordered)} er bestilt hos Betalingsservice og er regnet som betalt. "
            "Bliver det afvist eller ført tilbage, ændres mellemværendet tilsvarende."
        )
    if about.deposit:
        paragraphs.append(f"Vi har et depositum på {danish.kroner(about.deposit)}, som ikke er modregnet.")
    if claim.credit:
        paragraphs.append("Oplys boets kontonummer til os. Vi udbetaler ikke til den konto, vi hidtil har brugt.")
    later = f"Varme fra {danish.long_day(about.last_day + DAY)} er ikke med her."
    if about.running_account:
        later += f" Boets eget forbrug opkræves for sig på kundenr. {about.running_account}."
    paragraphs.append(later)
    paragraphs.append(
        "Mens boet behandles, sender vi ingen rykkere for beløbene her, beregner ingen renter og bestiller ingen "
        "træk via Betalingsservice."
    )
    return paragraphs
