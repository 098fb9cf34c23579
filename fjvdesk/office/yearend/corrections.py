"""Where issued statements no longer equal what the facts give, and putting that right.

An installation's statements are all calculated afresh, free of the readings that they were billed on. Those that
come out the same stand; the others are credited, and their days are billed anew.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any

from sqlmodel import col, select

from fjvdesk.billing.metering.meters import Reading
from fjvdesk.billing.pricing.lines import Line
from fjvdesk.core.money import rounded
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.core.progress import Progress
from fjvdesk.letters.model.document import Document
from fjvdesk.office.crediting.undoing import Credited, Crediting
from fjvdesk.office.ledger import statements
from fjvdesk.office.ledger.statements import Draft
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.doubt import Doubt, Mend
from fjvdesk.office.supply.supplies import load_payers
from fjvdesk.office.yearend import chunks
from fjvdesk.office.yearend.composing import Composer, letter_days
from fjvdesk.office.yearend.difference import Correction, lapse_warnings
from fjvdesk.office.yearend.issuing import billed_ends, book
from fjvdesk.office.yearend.review import issued_rows
from fjvdesk.office.yearend.rows import StatementRow, blocked_row, draft_row
from fjvdesk.store.bulk import among, grouped
from fjvdesk.store.tables.documents import DocumentSheet, StoredDocument
from fjvdesk.store.tables.register import Installation
from fjvdesk.store.tables.settlement import BilledReading, Settled

_COMPARED = ("energy_kwh", "net", "vat", "billed", "balance", "final")


@dataclass
class _Chunk:
    corrections: dict[int, Correction] = field(default_factory=dict)  # by installation
    drafts: dict[int, list[Draft]] = field(default_factory=dict)  # by year

    @property
    def old(self) -> list[StatementRow]:
        return [row for each in self.corrections.values() for row in each.old]

    def billed_after(self, year: int) -> set[int]:
        """The customers who get a new statement for a later year."""
        later = [drafts for other, drafts in self.drafts.items() if other > year]
        return {draft.customer_id for drafts in later for draft in drafts}


def differences(
    books: Books,
    installation_ids: Collection[int] | None = None,
    *,
    sheet_id: int | None = None,
    anyway: int | None = None,
) -> list[Correction]:
    """In address order. `sheet_id` keeps to the installations that have a statement resting on that sheet.

    `anyway` is the number of a statement to replace even if its amounts stand, as when it went to a wrong address.
    """
    found = _chunks(books, installation_ids, "Sammenligner opgørelser", anyway, sheet_id=sheet_id, for_letters=False)
    return [each for chunk in found for each in chunk.corrections.values()]


def preview_correction(books: Books, installation_id: int, anyway: int | None = None) -> Credited:
    """The new statements as drafts, and what else follows. It books them, so call it through `Office.rehearse`."""
    foreseen = Credited()
    for chunk in _chunks(books, [installation_id], "Skriver udkast", anyway):
        corrected = _correct(books, chunk, "…")
        foreseen.letters += (
            replace(letter, number=None) for letter in corrected.letters if letter.kind != "credit_note"
        )
        foreseen.follows += corrected.follows
    return foreseen


def correct(books: Books, installation_ids: Collection[int], reason: str, anyway: int | None = None) -> list[int]:
    """Returns the numbers of the credit notes, the new statements and any letters about changed payment plans."""
    if not reason.strip():
        raise Refused("Skriv årsagen. Den står på kreditnotaen.", field="reason")
    numbers: list[int] = []
    for chunk in _chunks(books, installation_ids, "Retter opgørelser", anyway):
        numbers += (letter.number for letter in _correct(books, chunk, reason).letters if letter.number)
    return numbers


def _correct(books: Books, chunk: _Chunk, reason: str) -> Credited:
    corrections = chunk.corrections.values()
    refuse_any(Problem(each.obstacle, f"Installation {each.site.number}") for each in corrections if each.obstacle)
    old_numbers = []
    for correction in corrections:
        books.doubts += (Doubt(text, Mend.TEXT, correction.site.id) for text in correction.lapse_warnings)
        old_numbers += correction.numbers
    crediting = Crediting(books, old_numbers, replaced=True)
    crediting.issue_notes(reason, more=chunk.billed_after(0))

    new_statements: list[Document] = []
    successors: dict[int, int] = {}
    for year, drafts in chunk.drafts.items():
        composer = Composer(books, year, replacing=chunk.old)
        letters = book(books, composer, drafts, chunk.billed_after(year))
        for draft, letter in zip(drafts, letters, strict=True):
            successors |= dict.fromkeys(composer.replaced_by(draft), letter.number or 0)
        new_statements += letters
    credited = crediting.finish(successors)
    credited.letters = sorted([*credited.letters, *new_statements], key=lambda letter: letter.number or 0)
    return credited


def _chunks(
    books: Books,
    installation_ids: Collection[int] | None,
    label: str,
    anyway: int | None,
    *,
    sheet_id: int | None = None,
    for_letters: bool = True,
) -> Iterator[_Chunk]:
    query = select(StoredDocument.installation_id).where(*statements.standing_statements(None, installation_ids))
    if sheet_id is not None:
        query = query.join(DocumentSheet).where(DocumentSheet.sheet_id == sheet_id)
    for ids, progress in chunks.id_chunks(books, {key or 0 for key in books.session.exec(query)}, label):
        chunk = _compare(books, ids, progress, anyway, for_letters)
        chunk.corrections = {key: chunk.corrections[key] for key in ids if key in chunk.corrections}
        for correction in chunk.corrections.values():
            correction.lapse_warnings = lapse_warnings(correction, books.tariff, books.today)
        yield chunk


def _compare(books: Books, ids: Sequence[int], progress: Progress, anyway: int | None, for_letters: bool) -> _Chunk:
    issued, chunk = issued_rows(books, None, ids), _Chunk()
    numbers = {row.number for row in issued if row.number is not None}
    lines = dict(statements.billed_lines(books, numbers))
    ends, spent = _ends(books, numbers), set[int]()
    for year, rows in sorted(grouped(issued, lambda row: books.tariff.year_of(row.period.first)).items()):
        within = {row.site.id for row in rows}
        found = statements.calculate_year(
            books,
            year,
            within,
            days=letter_days(books, year) if for_letters else (),
            ignoring=numbers,
            without_charges=spent | _for_later_years(books, year, within, numbers),
            progress=progress,
        )
        customers = chunks.customers_of(books, found)
        stale, fresh = {row.key: row for row in rows}, []
        for draft in found.drafts:
            new = draft_row(draft, customers[draft.customer_id])
            old = stale.get(new.key)
            if (
                old
                and old.number
                and old.number != anyway
                and _same(old, lines[old.number], ends.get(old.number, {}), new, draft)
            ):
                del stale[new.key]
                spent.update(charge.id for charge in draft.charges)
            else:
                fresh.append((new, draft))
        for old in stale.values():
            correction = chunk.corrections.setdefault(old.site.id, Correction(old.site))
            correction.old.append(old)
            correction.old_lines += lines[old.number or 0]
        for new, draft in fresh:
            if (touched := _touched(chunk, new)) and new.period.last > books.today:
                touched.later.append(new)
            elif touched:
                touched.new.append(new)
                touched.new_lines += draft.statement.bill.lines
                chunk.drafts.setdefault(year, []).append(draft)
                spent.update(charge.id for charge in draft.charges)
        for each in found.blocked:
            new = blocked_row(each, customers.get(each.obligation.customer_id or 0))
            if (touched := _touched(chunk, new)) and (new.field == "owner" or new.period.last > books.today):
                touched.later.append(new)
            elif touched:
                touched.obstacle = touched.obstacle or new.reason
    return chunk


def _touched(chunk: _Chunk, new: StatementRow) -> Correction | None:
    """The correction that frees some of this statement's days."""
    correction = chunk.corrections.get(new.site.id)
    return correction if correction and any(old.period.overlap(new.period) for old in correction.old) else None


def _same(
    old: StatementRow, lines: Sequence[Line], ends: dict[tuple[int, date], Any], new: StatementRow, draft: Draft
) -> bool:
    """Equal amounts are not enough: a neighbour that is billed anew must begin where this one ended."""

    def priced(held: Sequence[Line]) -> list[object]:
        return [(line.charge, line.period, line.quantity, line.amount, line.vat) for line in held if line.amount]

    now = {key: _counted(end) for key, end in billed_ends(draft).items()}
    outer = [key for key in now.keys() & ends.keys() if not new.period.first <= key[1] < new.period.last]
    return (
        all(old.figures.get(key) == new.figures.get(key) for key in _COMPARED)
        and priced(lines) == priced(draft.statement.bill.lines)
        and all(None in pair or pair[0] == pair[1] for key in outer for pair in zip(ends[key], now[key], strict=True))
    )


def _counted(end: Reading | BilledReading) -> tuple[Decimal, Decimal | None]:
    return rounded(end.energy, 6), None if end.volume is None else rounded(end.volume)


def _ends(books: Books, numbers: Collection[int]) -> dict[int, dict[tuple[int, date], Any]]:
    rows = books.session.exec(select(BilledReading).where(among(BilledReading.document, numbers)))
    by_document = grouped(rows, lambda row: row.document)
    return {key: {(row.meter_id, row.day): _counted(row) for row in held} for key, held in by_document.items()}


def _for_later_years(books: Books, year: int, ids: Collection[int], numbers: Collection[int]) -> set[int]:
    """Charges that came after the year was settled belong on the customer's next statement, if there is one."""
    taken = select(Settled.charge_id).join(StoredDocument).where(among(Settled.document, numbers))
    earlier = set(books.session.exec(taken.where(col(StoredDocument.year) <= year, col(Settled.charge_id) > 0)))
    charges = [row for row in statements.open_charges(books, ids, numbers) if row.id not in earlier]
    chosen = select(Installation).where(among(Installation.id, {row.installation_id for row in charges}))
    payers, last = load_payers(books, books.session.exec(chosen).all()), books.tariff.year(year).last
    return {row.id for row in charges if payers[row.installation_id].pays_after(row.customer_id, last)}
