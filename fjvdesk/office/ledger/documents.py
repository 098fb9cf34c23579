"""Issuing documents under gapless numbers, booking them, and fetching them again."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from sqlalchemy.orm import aliased
from sqlmodel import col, select

from fjvdesk.billing.kinds import AccountKind, EntryKind
from fjvdesk.core.money import ZERO
from fjvdesk.core.problems import Refused
from fjvdesk.letters.bills.invoice import credit_note
from fjvdesk.letters.model.document import Document, Receiver, Sender, frozen, thawed
from fjvdesk.office.ledger import asking, dispatches, doubts, requests
from fjvdesk.office.ledger.collected import Batch
from fjvdesk.office.ledger.contents import ContentReader, content_rows
from fjvdesk.office.ledger.filing import Filing as Filing
from fjvdesk.office.ledger.numbers import last_number
from fjvdesk.office.session.books import Books, now, user_name
from fjvdesk.office.session.sheets import refuse_unaccepted, sheets_during
from fjvdesk.office.supply import parties
from fjvdesk.store.bulk import among, insert_many
from fjvdesk.store.credited import uncredited as uncredited
from fjvdesk.store.tables.collected import CollectedPart
from fjvdesk.store.tables.documents import (
    DocumentContent,
    DocumentSheet,
    Entry,
    Letterhead,
    StoredDocument,
    StoredReceiver,
)
from fjvdesk.store.tables.register import Customer


@dataclass(frozen=True, slots=True)
class DocumentRow:
    """An issued document as lists show it."""

    number: int
    kind: str
    title: str
    day: date
    due: date | None
    customer_id: int | None
    installation_id: int | None
    amount: Decimal
    credited_by: int | None


def preview(books: Books, filings: Sequence[Filing]) -> list[Document]:
    """The drafts as they would be worded if they were issued together now."""
    first_number = last_number(books) + 1
    batch = Batch(books, filings, first_number)
    letters = batch.enclosed(asking.ask_all(books, batch.filings, first_number).documents)
    return list(letters.values())[: len(filings)]


def issue(books: Books, filing: Filing) -> Document:
    return issue_all(books, [filing])[0]


def issue_all(books: Books, filings: Sequence[Filing]) -> list[Document]:
    """Numbers and freezes the drafts in order, books them, and records what they ask the customers for.

    All of them are on the accounts before any of them asks, so give a customer's letters in one call where you can.
    It returns one document for each filing. A collected bill is issued besides, and is the `cover` of its parts.
    """
    priced = {filing.priced for filing in filings}
    sheets = {period: sheets_during(books, period) for period in priced if period}
    refuse_unaccepted(books, {sheet_id for ids in sheets.values() for sheet_id in ids})
    count = len(filings)
    first_number = last_number(books) + 1
    batch = Batch(books, filings, first_number)
    asked = asking.ask_all(books, batch.filings, first_number)
    numbered = {number: replace(letter, number=number) for number, letter in asked.documents.items()}
    issued = list(batch.enclosed(numbered).values())
    filings = [replace(filing, document=letter) for filing, letter in zip(batch.filings, issued, strict=True)]
    doubts.about_documents(books, filings)
    senders = {letter.sender for letter in issued}
    letterheads = {sender: _letterhead(books, sender) for sender in senders}
    rows: dict[Any, list[dict[str, Any]]] = {  # by table, in the order in which they must be stored
        StoredDocument: [],
        DocumentContent: list(content_rows(issued)),
        StoredReceiver: [],
        DocumentSheet: [],
        Entry: [],
        CollectedPart: [],
    }
    for filing in filings:
        letter = filing.document
        rows[StoredDocument].append(_row(filing, letter, letterheads[letter.sender]))
        if letter.receiver:
            rows[StoredReceiver].append({"number": letter.number, "content": frozen(letter.receiver)})
        if filing.priced:
            rows[DocumentSheet] += [
                {"number": letter.number, "sheet_id": sheet_id} for sheet_id in sheets[filing.priced]
            ]
        if letter.booked and letter.amount:
            rows[Entry].append(_entry(filing, letter, asked.entry_ids))
        if filing.cover:
            rows[CollectedPart].append({"number": letter.number, "cover": filing.cover})
    for table, values in rows.items():
        insert_many(books.session, table, values)
    requests.change(books, asked.changed)
    requests.add(books, asked.new)
    by_number = zip(asked.documents, filings, strict=True)
    dispatches.expect(books, {number: filing.customer_id for number, filing in by_number if not filing.cover})
    return issued[:count]


def credit(books: Books, number: int, reason: str) -> Document:
    """Issues the bare credit note. `crediting.undoing.credit` also undoes what the document caused."""
    filing = credit_filing(books, number, reason)
    text = f"Dokument {number} krediteret: {reason}"
    books.log(text, installation_id=filing.installation_id, customer_id=filing.customer_id)
    return issue(books, filing)


def credit_filing(books: Books, number: int, reason: str) -> Filing:
    """The credit note for a document, as a draft."""
    stored = books.get(StoredDocument, number)
    original = load(books, number)
    if not original.booked or stored.credits is not None:
        raise Refused(f"Dokument {number} er ikke en regning og kan ikke krediteres.")
    if earlier := books.session.exec(select(StoredDocument.number).where(StoredDocument.credits == number)).first():
        raise Refused(f"Dokument {number} er allerede krediteret med kreditnota {earlier}.")
    note = replace(credit_note(original, books.today, reason), sender=parties.sender(books))
    if stored.customer_id is not None:
        customer = books.get(Customer, stored.customer_id)
        site = (
            parties.sites(books, [stored.installation_id])[stored.installation_id] if stored.installation_id else None
        )
        if site or parties.postal(customer, books.today)["address"]:
            note = replace(note, receiver=parties.receiver(customer, site, day=books.today))
    return Filing(note, stored.customer_id, stored.installation_id, stored.year, credits=number)


def load(books: Books, number: int) -> Document:
    for document in load_all(books, [number]):
        return document
    raise Refused(f"Der er intet dokument med nummer {number}.")


def load_all(books: Books, numbers: Collection[int] | None = None) -> Iterator[Document]:
    """By number. Use it up within the operation."""
    senders = {row.id: thawed(Sender, row.content) for row in books.session.exec(select(Letterhead))}
    covers = _covers(books, numbers)
    query = (
        select(StoredDocument.letterhead_id, DocumentContent, StoredReceiver.content)
        .select_from(StoredDocument)
        .join(DocumentContent)
        .outerjoin(StoredReceiver)
        .where(among(StoredDocument.number, numbers))
        .order_by(col(StoredDocument.number))
    )
    reader = ContentReader(books)
    for letterhead, content, person in books.session.exec(query.execution_options(yield_per=200)):
        to = None if person is None else thawed(Receiver, person or "{}")
        document = reader.document(content)
        yield replace(document, sender=senders[letterhead], receiver=to, cover=covers.get(document.number))


def _covers(books: Books, numbers: Collection[int] | None) -> dict[int | None, Document]:
    """The collected bills that enclose any of these documents, by the enclosed one's number."""
    parts = books.session.exec(select(CollectedPart).where(among(CollectedPart.number, numbers))).all()
    if not parts:
        return {}
    covers = {cover.number: cover for cover in load_all(books, {part.cover for part in parts})}
    return {part.number: covers[part.cover] for part in parts}


def listed(books: Books, *, installation_id: int | None = None, customer_id: int | None = None) -> list[DocumentRow]:
    """Newest first."""
    note = aliased(StoredDocument)
    query = select(StoredDocument, note.number).outerjoin(note, col(note.credits) == StoredDocument.number)
    if installation_id is not None:
        query = query.where(StoredDocument.installation_id == installation_id)
    if customer_id is not None:
        query = query.where(StoredDocument.customer_id == customer_id)
    return [
        DocumentRow(
            number=document.number,
            kind=document.kind,
            title=document.title,
            day=document.day,
            due=document.due,
            customer_id=document.customer_id,
            installation_id=document.installation_id,
            amount=document.net + document.vat,
            credited_by=credited_by,
        )
        for document, credited_by in books.session.exec(query.order_by(col(StoredDocument.number).desc()))
    ]


def _letterhead(books: Books, source: Sender) -> int:
    content = frozen(source)
    known = books.session.exec(select(Letterhead.id).where(Letterhead.content == content)).first()
    return known or books.add(Letterhead(content=content)).id


def _row(filing: Filing, document: Document, letterhead_id: int) -> dict[str, Any]:
    return {
        "number": document.number,
        "kind": document.kind,
        "title": document.title,
        "day": document.day,
        "due": document.due,
        "customer_id": filing.customer_id,
        "installation_id": filing.installation_id,
        "year": filing.year,
        "credits": filing.credits,
        "first_day": document.period and document.period.first,
        "last_day": document.period and document.period.last,
        "net": document.net if document.booked else ZERO,
        "vat": document.vat if document.booked else ZERO,
        "slip": document.has_slip,
        "letterhead_id": letterhead_id,
    }


def _entry(filing: Filing, document: Document, ids: dict[int, int]) -> dict[str, Any]:
    return {
        "id": ids.get(document.number or 0),
        "customer_id": filing.customer_id,
        "account": AccountKind.HEAT,
        "kind": EntryKind.DOCUMENT,
        "day": document.day,
        "due": document.due,
        "amount": document.amount,
        "text": document.title,
        "document": document.number,
        "voucher": "",
        "settles": filing.credits or filing.settles,
        "booked_at": now(),
        "user": user_name(),
    }
