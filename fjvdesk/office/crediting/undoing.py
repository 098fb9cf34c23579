"""The one way to credit documents, whoever does it: the office, a correction, a mended move or a closed case."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.billing.pricing.lines import Line
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.problems import Refused
from fjvdesk.letters.accounts.crediting import annulment, free_credit_note, negated, with_deposit
from fjvdesk.letters.model.document import Document
from fjvdesk.office.crediting import effects
from fjvdesk.office.crediting.addressing import filed_with
from fjvdesk.office.crediting.costs import Costs, costs_of
from fjvdesk.office.crediting.plans import RunningPlans
from fjvdesk.office.ledger import documents, holds
from fjvdesk.office.ledger.documents import Filing
from fjvdesk.office.sending import outbox
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among
from fjvdesk.store.credited import uncredited
from fjvdesk.store.tables.crediting import PartCredit
from fjvdesk.store.tables.documents import StoredDocument


@dataclass
class Credited:
    letters: list[Document] = field(default_factory=list)  # first the notes that were asked for, in their order
    follows: list[str] = field(default_factory=list)  # what else happened or is left to do, in sentences


def credit(books: Books, numbers: Sequence[int], reason: str, *, more: Collection[int] = ()) -> Credited:
    """Credits the documents and undoes what they caused. The customers in `more` get a later letter that asks."""
    if not numbers:
        return Credited()
    crediting = Crediting(books, numbers)
    crediting.issue_notes(reason, more=more)
    return crediting.finish()


class Crediting:
    """Crediting in two steps, so that a correction can issue the new bills in between."""

    def __init__(self, books: Books, numbers: Sequence[int], *, replaced: bool = False) -> None:
        self._books = books
        self._replaced = replaced
        self._documents = [standing_document(books, number) for number in numbers]
        self._plans = RunningPlans(books, {document.customer_id or 0 for document in self._documents})
        self._credited = Credited()

    def issue_notes(self, reason: str, *, more: Collection[int] = ()) -> None:
        books = self._books
        reasons = {document.number: reason for document in self._documents}
        costs = costs_of(books, set(reasons), replaced=self._replaced)
        self._tell_of(costs)
        for letter in costs.whole:
            reasons[letter.number] = "Den regning, brevet handlede om, er krediteret"
        # A price cut that the office has given on a statement also holds for the statement's replacement.
        lapsing = {letter.number for letter in costs.whole} if self._replaced else set(reasons)
        for cut in _part_credits(books, lapsing):
            if cut.document not in reasons:
                reasons[cut.document] = f"Hele nr. {cut.original} er nu krediteret"
                self._credited.follows.append(f"Afslaget på kreditnota {cut.document} bortfalder, da alt krediteres.")

        credited = set(reasons)
        filings = []
        for number, why in reasons.items():
            document = books.get(StoredDocument, number)
            note = _note(books, document, why)
            draft = with_deposit(note.document, effects.deposit_returned(books, document))
            filings.append(replace(note, document=draft))
            self._credited.follows += effects.undo(books, document, credited)
        filings += (_interest_note(books, letter, lines) for letter, lines in costs.interest)
        filings = [replace(filing, more=filing.customer_id in more) for filing in filings]
        self._credited.letters += issue_notes(books, filings)

    def finish(self, successors: Mapping[int, int] | None = None) -> Credited:
        """`successors` gives the number of each new bill by that of the one it replaces."""
        successors = successors or {}
        for document in self._documents:
            self._pass_on_holds(document.number, successors.get(document.number))
        for letter, sentence in self._plans.revise(successors):
            self._credited.letters.append(letter)
            self._credited.follows.append(sentence)
        return self._credited

    def _pass_on_holds(self, number: int, successor: int | None) -> None:
        for hold in holds.on_document(self._books, number):
            if successor is None:
                holds.lift(self._books, hold.id)
                self._credited.follows.append(f"Berostillelsen på nr. {number} ophæves.")
            else:
                hold.document = successor
                self._credited.follows.append(f"Berostillelsen på nr. {number} fortsætter på den nye opgørelse.")

    def _tell_of(self, costs: Costs) -> None:
        follows = self._credited.follows
        for letter in costs.whole:
            follows.append(f"{_named(letter)} krediteres også, med {danish.kroner(letter.net + letter.vat)}")
        for letter, lines in costs.interest:
            interest = danish.kroner(total(line.amount for line in lines))
            follows.append(f"{_named(letter)}: Renterne af regningen, {interest}, krediteres. Resten står ved magt.")
        for letter in costs.standing_fees:
            fee = danish.kroner(letter.net + letter.vat)
            follows.append(f"{_named(letter)}: Gebyret på {fee} står ved magt. Kreditér brevet, hvis det skal væk.")


def issue_notes(books: Books, filings: Sequence[Filing]) -> list[Document]:
    """Issues credit notes, and records which of them lower a bill that still stands.

    A credited letter leaves the mail's queue, which would send it unasked and ahead of its credit note.
    """
    notes = documents.issue_all(books, filings)
    outbox.unqueue(books, [filing.credits for filing in filings if filing.credits])
    for filing, note in zip(filings, notes, strict=True):
        if filing.settles is not None and note.number is not None:
            books.add(PartCredit(document=note.number, original=filing.settles))
    return notes


def credited_in_part(books: Books, number: int) -> Decimal:
    """How much standing credit notes have taken off the bill, with VAT."""
    notes = [books.get(StoredDocument, cut.document) for cut in _part_credits(books, {number})]
    return -total(note.net + note.vat for note in notes)


def standing_document(books: Books, number: int) -> StoredDocument:
    document = books.session.get(StoredDocument, number)
    if document is None:
        raise Refused(f"Der er intet dokument med nummer {number}.")
    if note := books.session.exec(select(StoredDocument.number).where(StoredDocument.credits == number)).first():
        raise Refused(f"Dokument {number} er allerede krediteret med nr. {note}.")
    return document


def _part_credits(books: Books, numbers: set[int]) -> Sequence[PartCredit]:
    query = select(PartCredit).where(among(PartCredit.original, numbers), uncredited(PartCredit.document))
    return books.session.exec(query.order_by(col(PartCredit.document))).all()


def _note(books: Books, document: StoredDocument, reason: str) -> Filing:
    """A credit note, or an annulment where nothing was booked."""
    is_booked = bool(document.net or document.vat) or documents.load(books, document.number).booked
    text = f"Dokument {document.number} {'krediteret' if is_booked else 'annulleret'}: {reason}"
    books.log(text, installation_id=document.installation_id, customer_id=document.customer_id)
    if is_booked:
        return documents.credit_filing(books, document.number, reason)
    original = documents.load(books, document.number)
    return replace(filed_with(books, annulment(original, books.today, reason), document), credits=document.number)


def _interest_note(books: Books, letter: StoredDocument, lines: Sequence[Line]) -> Filing:
    reason = "Den regning, renterne er beregnet af, er krediteret"
    original = documents.load(books, letter.number)
    note = free_credit_note([negated(line) for line in lines], ZERO, books.today, original, reason)
    return replace(filed_with(books, note, letter), settles=letter.number)


def _named(document: StoredDocument) -> str:
    return f"{document.title} nr. {document.number}"
