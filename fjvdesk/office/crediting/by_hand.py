"""Crediting a document by hand: what can be, and what the office must then see to itself."""

from collections.abc import Iterator

from sqlmodel import col, select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.office.crediting import undoing
from fjvdesk.office.crediting.undoing import Credited
from fjvdesk.office.ledger import accounts, collected, write_offs
from fjvdesk.office.payments import outcomes
from fjvdesk.office.session.books import Books
from fjvdesk.store.credited import uncredited
from fjvdesk.store.tables.arrears import ArrearsLetter, Shutoff
from fjvdesk.store.tables.connections import CaseDocument
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.settlement import Instalment, Settled

_BILLS = (DocumentKind.STATEMENT, DocumentKind.INSTALMENT, DocumentKind.INVOICE, DocumentKind.CREDIT_NOTE)
_ABOUT_DEPOSITS = (DocumentKind.DEPOSIT_DEMAND, DocumentKind.DEPOSIT_RECEIPT)


def credit_document(books: Books, number: int, reason: str) -> Credited:
    """Credits a document at the office's wish. Rehearse it to show what follows before the office confirms."""
    document = creditable(books, number)
    if not reason.strip():
        raise Refused("Skriv årsagen. Den står på kreditnotaen.", field="reason")
    last_before = accounts.last_entry_id(books)
    refunds = _case_refunds_on(books, document)
    parts = collected.standing_parts(books, number)
    credited = undoing.credit(books, parts or [number, *refunds], reason)
    credited.follows += [f"Sagens kreditnota {refund} bortfalder, da den nedsatte denne faktura." for refund in refunds]
    if recovered := total(recovery.amount for recovery in write_offs.recover(books, last_before)):
        credited.follows.append(f"{danish.kroner(recovered)} går til gæld, der er afskrevet.")
    if parts:
        numbers = danish.listing([str(part) for part in parts])
        credited.follows.append(
            f"Hver af regningerne i den krediteres: nr. {numbers}. Udsted dem igen under Afregning."
        )
    credited.follows += _left_to_do(books, document)
    if document.kind == DocumentKind.STATEMENT and credited.letters[0].has_slip:
        credited.follows.append("Kreditnotaen opkræver det, kunden har fået. Send den sammen med den nye opgørelse.")
    if document.customer_id is not None:
        balance = accounts.standing_of(books, document.customer_id).balance
        credited.follows.append(outcomes.afterwards(books, document.customer_id, balance))
    return credited


def creditable(books: Books, number: int) -> StoredDocument:
    """The document, if it has booked, demanded or agreed something. Any other is refused with what to do instead."""
    document = undoing.standing_document(books, number)
    if document.credits is not None:
        again = _again(books, document)
        raise Refused(f"Nr. {number} ophæver nr. {document.credits} og kan ikke selv ophæves. {again}")
    if document.kind == DocumentKind.COLLECTED_BILL:
        parts = collected.standing_parts(books, number)
        if not parts:
            raise Refused(f"Alle regningerne i nr. {number} er allerede krediteret.")
        for part in parts:
            creditable(books, part)
        return document
    if document.kind == DocumentKind.OFFER:
        raise Refused("Et tilbud bogfører ikke noget. Send en ny version, eller registrér et afslag under Tilbud.")
    books_money = document.kind in _BILLS or bool(document.net or document.vat)
    is_stage = books.session.get(ArrearsLetter, number) is not None
    if not (books_money or is_stage or document.kind in _ABOUT_DEPOSITS):
        raise Refused(f"»{document.title}« er kun en meddelelse, så der er ikke noget at kreditere.")
    deducted = select(Settled.document).join(Instalment).where(Instalment.document == number)
    if statement := books.session.exec(deducted.where(uncredited(Settled.document))).first():
        raise Refused(
            f"Raten er trukket fra på opgørelse {statement}, så kunden ville få beløbet to gange. Kreditér opgørelsen "
            "først, så raten, og udsted opgørelsen igen."
        )
    return document


def _case_refunds_on(books: Books, document: StoredDocument) -> list[int]:
    """The later credit notes of an invoice's connection case. Left standing, they would refund a part of it twice."""
    link = books.session.get(CaseDocument, document.number)
    if link is None or document.net + document.vat <= 0:
        return []
    later = select(StoredDocument).join(CaseDocument, col(CaseDocument.number) == StoredDocument.number)
    later = later.where(CaseDocument.case_id == link.case_id, StoredDocument.number > document.number)
    standing = books.session.exec(later.where(uncredited(StoredDocument.number)))
    return [paper.number for paper in standing if paper.net + paper.vat < 0]


def _again(books: Books, note: StoredDocument) -> str:
    """How to get back what the note cancelled, in a sentence."""
    original = books.get(StoredDocument, note.credits)
    if books.session.get(CaseDocument, original.number):
        return "Fakturér sagen igen under Tilbud."
    ways: dict[str, str] = {
        DocumentKind.STATEMENT: "Udsted opgørelsen igen under Afregning.",
        DocumentKind.INSTALMENT: "Opkræv raten igen under Afregning › Aconto.",
        DocumentKind.INVOICE: "Udsted en ny faktura med »Engangsbeløb« på ejendommen.",
        DocumentKind.CREDIT_NOTE: "Udsted en ny kreditnota fra kundens konto.",
    }
    return ways.get(original.kind, "Udsted brevet på ny under Betalinger.")


def _left_to_do(books: Books, document: StoredDocument) -> Iterator[str]:
    """What cannot follow by itself."""
    if case := books.session.get(CaseDocument, document.number):
        yield f"Beløbet tæller ikke længere som faktureret i sag {case.case_id}. Sagen fortsætter under Tilbud."
    elif document.kind == DocumentKind.STATEMENT:
        days = Period.of(document.first_day, document.last_day)
        yield (
            f"Dagene {days} er ikke længere afregnet, og opgørelsens aconto og gebyrer venter på en ny. Ret det, der "
            "var forkert, og udsted den igen under Afregning."
        )
    elif document.kind == DocumentKind.INSTALMENT:
        yield "Raten kan opkræves igen under Afregning › Aconto. Ellers kommer beløbet med på opgørelsen."
    elif document.kind == DocumentKind.SHUTOFF:
        closed = select(Shutoff.id).where(Shutoff.document == document.number, col(Shutoff.reopened).is_(None))
        if books.session.exec(closed).first():
            yield "Varmen står stadig som lukket. Åbn, eller fortryd lukningen under Betalinger › Lukninger."
    elif document.kind == DocumentKind.HANDOVER:
        yield "Giv selv inkassofirmaet besked."
    elif (
        document.kind not in (DocumentKind.REOPENING, DocumentKind.PAYMENT_PLAN)
        and books.session.get(ArrearsLetter, document.number) is not None
    ):
        yield "Brevet tæller ikke længere som sendt. Skylder kunden stadig, foreslås det igen under Restancer."
