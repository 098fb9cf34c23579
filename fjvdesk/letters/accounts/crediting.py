"""A credit note that undoes no whole document, the annulment of a letter, and a change to a payment plan."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Line
from fjvdesk.billing.receivables.debt import PlanPart
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.letters.arrears.reminders import parts_table
from fjvdesk.letters.bills.invoice import mention
from fjvdesk.letters.model.blocks import Block, Highlight, Text
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages import parts
from fjvdesk.letters.passages.payment import answer_slot, payment_slot


def free_credit_note(
    lines: Sequence[Line], vat: Decimal, day: date, original: Document | None = None, reason: str = ""
) -> Document:
    """A credit note for lines of the office's choosing, which are negative, as `vat` is.

    `original` is the bill that it lowers, if any.
    """
    amount = -(total(line.amount for line in lines) + vat)
    note = f"Beløbet er et afslag i {mention(original)}." if original else ""
    blocks: list[Block] = [answer_slot(Highlight("Vi godskriver dig", danish.kroner(amount), note))]
    if reason:
        blocks.append(Text(f"Årsag: {reason}"))
    blocks.append(payment_slot(parts.lines_table(lines, vat)))
    return Document(
        kind=DocumentKind.CREDIT_NOTE,
        title="Kreditnota",
        day=day,
        blocks=tuple(blocks),
        references=(("Vedrører nr.", str(original.number)),) if original else (),
        booked=True,
        lines=tuple(lines),
        vat=vat,
    )


def negated(line: Line) -> Line:
    return replace(line, quantity=-line.quantity, amount=-line.amount)


def annulment(original: Document, day: date, reason: str) -> Document:
    """The letter that takes back a letter which booked nothing."""
    note = f"Du skal se bort fra {mention(original)}."
    if original.has_slip and original.kind != DocumentKind.PAYMENT_PLAN:
        note += " Skylder du stadig noget, kan brevets indbetalingskort bruges."
    blocks = (
        answer_slot(Highlight("Vi trækker et brev tilbage", f"Nr. {original.number}", note)),
        Text(f"Årsag: {reason}"),
        payment_slot(),
    )
    references = (("Vedrører nr.", str(original.number)),)
    return Document(kind=DocumentKind.ANNULMENT, title="Annullering", day=day, blocks=blocks, references=references)


def with_deposit(note: Document, returned: Decimal) -> Document:
    """A credit note or an annulment that also says what it does to the customer's deposit."""
    if not returned:
        return note
    if returned > 0:
        text = f"Dit depositum på {danish.kroner(returned)} er sat tilbage og står igen som sikkerhed."
    else:
        text = f"De {danish.kroner(-returned)} står ikke længere som dit depositum."
    answer, *rest = note.blocks
    return replace(note, blocks=(answer, Text(text), *rest))


def plan_change(day: date, agreement: int, left_before: Decimal, remaining: Sequence[PlanPart], paid: int) -> Document:
    """The letter that lists what remains of a changed payment plan.

    `agreement` is the number of the letter that made the plan, and `paid` is how many of its parts are paid.
    """
    why = "Vi har rettet eller krediteret en regning, og det ændrer din betalingsordning."
    blocks: list[Block]
    if remaining:
        first = remaining[0]
        left = total(part.amount for part in remaining)
        blocks = [
            Highlight("Dit næste afdrag", danish.kroner(first.amount), f"Betal senest {danish.long_day(first.due)}."),
            Text(f"{why} Du manglede at betale {danish.kroner(left_before)} og mangler nu {danish.kroner(left)}"),
            parts_table(remaining, paid + 1),
            Text(
                "Afdragene her træder i stedet for de tidligere. Betal dem som hidtil med betalingslinjen på aftalen, "
                f"nr. {agreement}. Resten af aftalen gælder uændret."
            ),
        ]
    else:
        blocks = [
            Highlight("Tilbage i ordningen", danish.kroner(ZERO), "Du skal ikke betale flere afdrag."),
            Text(f"{why} Ordningen i brev nr. {agreement} er dermed slut."),
        ]
    return Document(
        kind=DocumentKind.PLAN_CHANGE,
        title="Ændret betalingsordning",
        day=day,
        blocks=tuple(blocks),
        references=(("Vedrører nr.", str(agreement)),),
    )
