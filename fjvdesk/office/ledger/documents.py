"""Issuing documents under gapless numbers, booking them, and fetching them again."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from sqlalchemy.orm import aliased
from sqlmodel import col, func, select

from fjvdesk.core.money import ZERO
from fjvdesk.core.problems import Refused
from fjvdesk.letters.bills.invoice import credit_note
from fjvdesk.letters.model.document import Document, Receiver, Sender, frozen, packed, thawed, unpacked
from fjvdesk.office.ledger import asking, doubts, requests
from fjvdesk.office.ledger.filing import Filing as Filing
from fjvdesk.office.session.books import Books, now, user_name
from fjvdesk.office.session.sheets import refuse_unaccepted, sheets_during
from fjvdesk.office.supply import parties
from fjvdesk.store.bulk import among, insert_many
from fjvdesk.store.credited import uncredited as uncredited
from fjvdesk.store.tables.documents import (
    DocumentContent,
    DocumentSheet,
    Entry,
    Letterhead,
    NumberGap,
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


def last_number(books: Books) -> int:
    """The highest number that has been sent, also if a restore has lost its document."""
    highest = (select(func.max(column)) for column in (StoredDocument.number, NumberGap.last))
    return max(books.session.exec(query).one() or 0 for query in highest)


def preview(books: Books, filings: Sequence[Filing]) -> list[Document]:
    """The drafts as they would be worded if they were issued together now."""
    return list(asking.ask_all(books, filings, last_number(books) + 1).documents.values())


def issue(books: Books, filing: Filing) -> Document:
    return issue_all(books, [filing])[0]


def issue_all(books: Books, filings: Sequence[Filing]) -> list[Document]:
    """Numbers and freezes the drafts in order, books them, and records what they ask the customers for.

    All of them are on the accounts before any of them asks, so give a customer's letters in one call where you can.
    """
    sheets = {period: sheets_during(books, period) for period in {each.priced for each in filings} if period}
    refuse_unaccepted(books, {sheet_id for ids in sheets.values() for sheet_id in ids})
    asked = asking.ask_all(books, filings, last_number(books) + 1)
    issued = [replace(letter, number=number) for number, letter in asked.documents.items()]
    filings = [replace(filing, document=letter) for filing, letter in zip(filings, issued, strict=True)]
    doubts.about_documents(books, filings)
    letterheads = {source: _letterhead(books, source) for source in {each.document.sender for each in filings}}
    pairs = list(zip(filings, issued, strict=True))
    rows: dict[Any, list[dict[str, Any]]] = {
        StoredDocument: [_row(filing, each, letterheads[each.sender]) for filing, each in pairs],
        DocumentContent: [_content(each) for each in issued],
        StoredReceiver: [{"number": each.number, "content": frozen(each.receiver)} for each in issued if each.receiver],
        DocumentSheet: [
            {"number": each.number, "sheet_id": sheet_id}
            for filing, each in pairs
            if filing.priced
            for sheet_id in sheets[filing.priced]
        ],
        Entry: [_entry(filing, each, asked.entry_ids) for filing, each in pairs if each.booked and each.amount],
    }
    for table, values in rows.items():
        insert_many(books.session, table, values)
    requests.change(books, asked.changed)
    requests.add(books, asked.new)
    return issued


def credit(books: Books, number: int, reason: str) -> Document:
    """Issues the bare credit note. `crediting.undoing.credit` also undoes what the document caused."""
    filing = credit_filing(books, number, reason)
    text = f"Dokument {number} krediteret: {reason}"
    books.log(text, installation_id=filing.installation_id, customer_id=filing.customer_id)
    return issue(books, filing)


def credit_filing(books: Books, number: int, reason: str) -> Filing:
    """The credit note for a document, as a draft."""
    row, original = books.get(StoredDocument, number), load(books, number)
    if not original.booked or row.credits is not None:
        raise Refused(f"Dokument {number} er ikke en regning og kan ikke krediteres.")
    if earlier := books.session.exec(select(StoredDocument.number).where(StoredDocument.credits == number)).first():
        raise Refused(f"Dokument {number} er allerede krediteret med kreditnota {earlier}.")
    note = replace(credit_note(original, books.today, reason), sender=parties.sender(books))
    if row.customer_id is not None:
        customer = books.get(Customer, row.customer_id)
        site = parties.sites(books, [row.installation_id])[row.installation_id] if row.installation_id else None
        if site or parties.postal(customer, books.today)["address"]:
            note = replace(note, receiver=parties.receiver(customer, site, day=books.today))
    return Filing(note, row.customer_id, row.installation_id, row.year, credits=number)


def load(books: Books, number: int) -> Document:
    for document in load_all(books, [number]):
        return document
    raise Refused(f"Der er intet dokument med nummer {number}.")


def load_all(books: Books, numbers: Collection[int] | None = None) -> Iterator[Document]:
    """By number. Use it up within the operation."""
    senders = {row.id: thawed(Sender, row.content) for row in books.session.exec(select(Letterhead))}
    query = (
        select(StoredDocument.letterhead_id, DocumentContent.content, DocumentContent.wording, StoredReceiver.content)
        .select_from(StoredDocument)
        .join(DocumentContent)
        .outerjoin(StoredReceiver)
        .where(among(StoredDocument.number, numbers))
        .order_by(col(StoredDocument.number))
    )
    for letterhead, content, wording, person in books.session.exec(query.execution_options(yield_per=200)):
        to = None if person is None else thawed(Receiver, person or "{}")
        yield replace(unpacked(content, wording), sender=senders[letterhead], receiver=to)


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
            row.number,
            row.kind,
            row.title,
            row.day,
            row.due,
            row.customer_id,
            row.installation_id,
            row.net + row.vat,
            by,
        )
        for row, by in books.session.exec(query.order_by(col(StoredDocument.number).desc()))
    ]


def _letterhead(books: Books, source: Sender) -> int:
    content = frozen(source)
    known = books.session.exec(select(Letterhead.id).where(Letterhead.content == content)).first()
    return known or books.add(Letterhead(content=content)).id


def _row(filing: Filing, document: Document, letterhead_id: int) -> dict[str, Any]:
    return {
        **{name: getattr(document, name) for name in ("number", "kind", "title", "day", "due")},
        **{name: getattr(filing, name) for name in ("customer_id", "installation_id", "year", "credits")},
        "first_day": document.period and document.period.first,
        "last_day": document.period and document.period.last,
        "net": document.net if document.booked else ZERO,
        "vat": document.vat if document.booked else ZERO,
        "slip": document.has_slip,
        "letterhead_id": letterhead_id,
    }


def _content(document: Document) -> dict[str, Any]:
    content, wording = packed(document)
    return {"number": document.number, "content": content, "wording": wording}


def _entry(filing: Filing, document: Document, ids: dict[int, int]) -> dict[str, Any]:
    return {
        "id": ids.get(document.number or 0),
        "customer_id": filing.customer_id,
        "account": "heat",
        "kind": "document",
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
