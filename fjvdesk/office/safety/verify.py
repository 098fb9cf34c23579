"""Checks a whole data file: SQLite's pages, the number series, each document, the accounts and the kept files."""

import zlib
from collections.abc import Iterator
from itertools import combinations

from pydantic import ValidationError
from sqlmodel import func, select

from fjvdesk.core import danish
from fjvdesk.core.money import ZERO
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.office.bookkeeping import ledger_files
from fjvdesk.office.bookkeeping.journal import disagreements
from fjvdesk.office.ledger import documents
from fjvdesk.office.ledger.statements import issued_statements
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import grouped
from fjvdesk.store.soundness import refuse_damaged, structure_faults
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.ledger_files import LedgerFile
from fjvdesk.store.tables.notes import Note, NoteFile


def verify(books: Books) -> list[Problem]:
    """What is wrong with the books, which is nothing when all is well. A damaged file is refused."""
    books.progress("Kontrollerer filen", 0, 0)
    refuse_damaged(books.path, thorough=True)
    if faults := structure_faults(books.path):
        return [Problem(fault) for fault in faults]
    try:
        return [*_sheets(books), *_documents(books), *_billed_twice(books), *disagreements(books), *_kept_files(books)]
    except (ValidationError, UnicodeError, zlib.error):
        return [Problem("Et dokuments eller en indstillings indhold kan ikke læses. Gendan en sikkerhedskopi.")]


def _sheets(books: Books) -> Iterator[Problem]:
    try:
        if not books.tariff.sheets:
            yield Problem("Filen har intet takstblad.")
    except Refused as refused:
        yield from refused.problems


def _documents(books: Books) -> Iterator[Problem]:
    rows = {row.number: row for row in books.session.exec(select(StoredDocument))}
    unseen = set(rows)
    for done, document in enumerate(documents.load_all(books)):
        if done % 200 == 0:
            books.progress("Kontrollerer dokumenter", done, len(rows))
        number = document.number or 0
        if number in unseen:
            unseen.remove(number)
            yield from (Problem(fault, f"Dokument {number}") for fault in _faults(rows[number], document, rows))
    yield from (Problem("Indholdet mangler.", f"Dokument {number}") for number in sorted(unseen))


def _faults(row: StoredDocument, document: Document, rows: dict[int, StoredDocument]) -> Iterator[str]:
    net, vat = (document.net, document.vat) if document.booked else (ZERO, ZERO)
    if (net, vat) != (row.net, row.vat):
        yield f"Linjerne giver {danish.kroner(net + vat)}, men der er bogført {danish.kroner(row.net + row.vat)}"
    if (document.kind, document.day, document.due) != (row.kind, row.day, row.due):
        yield "Dokumentets art eller datoer svarer ikke til det bogførte."
    if row.credits is not None and (rows[row.credits].net, rows[row.credits].vat) != (-row.net, -row.vat):
        yield f"Kreditnotaen ophæver ikke dokument {row.credits}."


def _billed_twice(books: Books) -> Iterator[Problem]:
    alike = grouped(issued_statements(books, None), lambda row: (row.installation_id, row.customer_id))
    for rows in alike.values():
        for one, other in combinations(rows, 2):
            if days := Period.of(one.first_day, one.last_day).overlap(Period.of(other.first_day, other.last_day)):
                yield Problem(f"Dagene {days} er også afregnet på dokument {one.number}.", f"Dokument {other.number}")


def _kept_files(books: Books) -> Iterator[Problem]:
    """Attachments that are not whole, and exports to the accounting system that cannot be written again."""
    stored_size = func.coalesce(func.length(NoteFile.content), 0)
    for note in books.session.exec(select(Note).outerjoin(NoteFile).where(Note.file_size != stored_size)):
        yield Problem(f"Den vedhæftede fil »{note.file_name}« er ikke hel.", f"Note af {danish.day(note.day)}")
    for ledger_file in books.session.exec(select(LedgerFile)):
        try:
            ledger_files.parcel_of(ledger_file)
        except (ValidationError, zlib.error):
            yield Problem("Eksportens indhold kan ikke læses.", ledger_file.title)
