"""What every letter says about paying.

How an amount is paid depends on the customer's whole account, so a letter is first composed with slots. When the
account has been asked, `worded` fills them from the answer, a `Told`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.receivables.asking import Letter, Told, ask
from fjvdesk.billing.receivables.fates import is_on_its_way
from fjvdesk.billing.receivables.ledger import Movement
from fjvdesk.billing.receivables.payments import payments_of
from fjvdesk.billing.receivables.situation import PaymentTerms, Situation
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.letters.model.blocks import Block, Highlight, LetterTable, PaymentSlip, Slot, Text, Together
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages import payment_tables, payment_wording

DUE_DATE = "Forfaldsdato"


def answer_slot(highlight: Highlight) -> Slot:
    """The figure at the top. It gives way if the account turns out to need another."""
    return Slot("answer", (highlight,))


def payment_slot(amounts: LetterTable | None = None) -> Slot:
    """Where paying is told. The account is added below `amounts`, whose last row must be the letter's own amount."""
    return Slot("payment", (amounts,) if amounts else ())


def rates_slot() -> Slot:
    """Where a statement shows the coming rates."""
    return Slot("rates", ())


def has_slots(document: Document) -> bool:
    return any(isinstance(block, Slot) for block in document.blocks)


def worded(document: Document, told: Told) -> Document:
    """The letter with its slots filled, and with the date that its own amount is really asked for."""
    document_due = document.due
    references = document.references
    asks_for_own_amount = told.asked and told.is_own(told.asked[0].claim)
    if asks_for_own_amount and (due := told.asked[0].request.due):
        document_due = due
        references = tuple((name, danish.day(due) if name == DUE_DATE else text) for name, text in references)
    return replace(
        document,
        blocks=tuple(_filled(document, document.blocks, told)),
        due=document_due,
        references=references,
        payments=payments_of(told),
    )


def on_an_empty_account(document: Document) -> Document:
    """The letter worded as if the customer had nothing else on the account, for use without a data file."""
    due = document.due or document.day
    entry = Movement(1, EntryKind.DOCUMENT, document.day, due, document.amount, document.title, 1, None, None)
    situation = Situation(PaymentTerms(today=document.day, ordinary_due=due), movements=[entry])
    return worded(document, ask(situation, [Letter(1, entry)], entry.id).told[0])


def _filled(document: Document, blocks: Sequence[Block], told: Told) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Together) and any(isinstance(inner, Slot) for inner in block.blocks):
            yield Together(tuple(_filled(document, block.blocks, told)))
        elif not isinstance(block, Slot):
            yield block
        elif block.name == "rates":
            yield from payment_tables.rate_tables(told, document.day)
        elif block.name == "payment":
            yield from _payment(document, block, told)
        else:
            highlights = (inner for inner in block.blocks if isinstance(inner, Highlight))
            yield payment_wording.answer(document, next(highlights), told)


def _payment(document: Document, slot: Slot, told: Told) -> Iterator[Block]:
    amounts = next((block for block in slot.blocks if isinstance(block, LetterTable)), None)
    if told.letter.cover:
        yield from slot.blocks
        return
    if table := payment_tables.with_account(document, amounts, told):
        yield table
    if sentences := payment_wording.changes(told, document.day, has_slips=bool(document.sender.fi_creditor)):
        yield Text(" ".join(sentences), "strong")
    if sentences := payment_wording.what_we_do(told, document.day):
        yield Text(" ".join(sentences))
    if sentences := payment_wording.owed_besides(document, told):
        yield Text(" ".join(sentences))
    yield from _paid_out_too_much(told)
    if slip := payment_wording.slip(told):
        yield PaymentSlip(slip)


def _paid_out_too_much(told: Told) -> Iterator[Block]:
    """A warning about the part of an ordered payout that the credit no longer covers. It is asked for once booked."""
    amount = total(fate.amount for fate in told.fates.claims if fate.claim and is_on_its_way(fate.claim.movement))
    if amount and told.closes:
        yield Text(
            "Udbetalingen via Betalingsservice er bestilt og kan ikke ændres. "
            f"{danish.kroner(amount)} af den skal du betale tilbage. Vi skriver til dig, når den er gået igennem."
        )
