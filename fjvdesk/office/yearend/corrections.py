"""Where issued statements no longer equal what the facts give, and putting that right.

An installation's statements are all calculated afresh, free of the readings that they were billed on. Those that
come out the same stand; the others are credited, and their days are billed anew.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlmodel import col, select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.metering.meters import Reading
from fjvdesk.billing.pricing.lines import Line
from fjvdesk.core.money import rounded
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.core.progress import Progress
from fjvdesk.letters.model.document import Document, as_sent
from fjvdesk.office.crediting.undoing import Credited, Crediting
from fjvdesk.office.ledger import statements
from fjvdesk.office.ledger.statements import Draft, YearStatements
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


class _Totals(NamedTuple):
    """A meter's running totals, rounded as the data file keeps them."""

    energy: Decimal
    volume: Decimal | None

    def agrees_with(self, other: "_Totals") -> bool:
        """Whether they are equal. A volume that one of them lacks is not compared."""
        if self.energy != other.energy:
            return False
        return self.volume is None or other.volume is None or self.volume == other.volume


_Ends = dict[tuple[int, date], _Totals]
"""The totals that a statement stands on, by the meter's id and the day."""


@dataclass
class _Chunk:
    """The corrections for some hundred installations, and the drafts that will replace their old statements."""

    corrections: dict[int, Correction] = field(default_factory=dict)  # by installation
    drafts: dict[int, list[Draft]] = field(default_factory=dict)  # by year

    @property
    def old(self) -> list[StatementRow]:
        return [row for correction in self.corrections.values() for row in correction.old]

    def billed_after(self, year: int) -> set[int]:
        """The customers who get a new statement for a later year."""
        later = [drafts for drafts_year, drafts in self.drafts.items() if drafts_year > year]
        return {draft.customer_id for drafts in later for draft in drafts}


def differences(
    books: Books,
    installation_ids: Collection[int] | None = None,
    *,
    sheet_id: int | None = None,
    anyway: int | None = None,
) -> list[Correction]:
    """A correction for each installation whose statements no longer fit the facts, in address order.

    `sheet_id` keeps to the installations that have a statement resting on that sheet.

    `anyway` is the number of a statement to replace even if its amounts stand, as when it went to a wrong address.
    """
    compared = _chunks(books, installation_ids, "Sammenligner opgørelser", anyway, sheet_id=sheet_id, for_letters=False)
    return [correction for chunk in compared for correction in chunk.corrections.values()]


def preview_correction(books: Books, installation_id: int, anyway: int | None = None) -> Credited:
    """The new statements as drafts, and what else follows. It books them, so call it through `Office.rehearse`."""
    foreseen = Credited()
    for chunk in _chunks(books, [installation_id], "Skriver udkast", anyway):
        corrected = _correct(books, chunk, "…")
        for letter in corrected.letters:
            if letter.kind != DocumentKind.CREDIT_NOTE:
                foreseen.letters.append(replace(letter, number=None))
        foreseen.follows += corrected.follows
    return foreseen


def correct(books: Books, installation_ids: Collection[int], reason: str, anyway: int | None = None) -> list[int]:
    """Credits the statements that no longer fit, and bills their days anew.

    Returns the numbers of the credit notes, the new statements and any letters about changed payment plans.
    """
    if not reason.strip():
        raise Refused("Skriv årsagen. Den står på kreditnotaen.", field="reason")
    numbers: list[int] = []
    for chunk in _chunks(books, installation_ids, "Retter opgørelser", anyway):
        numbers += (letter.number for letter in _correct(books, chunk, reason).letters if letter.number)
    return numbers


def _correct(books: Books, chunk: _Chunk, reason: str) -> Credited:
    corrections = chunk.corrections.values()
    refuse_any(
        Problem(correction.obstacle, f"Installation {correction.site.number}")
        for correction in corrections
        if correction.obstacle
    )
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
        new_statements += as_sent(letters)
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
    with_statements = {installation_id or 0 for installation_id in books.session.exec(query)}
    for ids, progress in chunks.id_chunks(books, with_statements, label):
        chunk = _Comparison(books, ids, anyway).run(progress, for_letters)
        # They were found year by year, so put them back in address order.
        chunk.corrections = {
            installation_id: chunk.corrections[installation_id]
            for installation_id in ids
            if installation_id in chunk.corrections
        }
        for correction in chunk.corrections.values():
            correction.lapse_warnings = lapse_warnings(correction, books.tariff, books.today)
        yield chunk


class _Comparison:
    """Calculates some installations' issued statements afresh, oldest year first, and notes those that differ."""

    def __init__(self, books: Books, installation_ids: Sequence[int], anyway: int | None) -> None:
        self.books = books
        self.anyway = anyway
        self.issued = issued_rows(books, None, installation_ids)
        self.numbers = {row.number for row in self.issued if row.number is not None}
        self.lines = dict(statements.billed_lines(books, self.numbers))
        self.ends = _ends(books, self.numbers)
        self.spent_charges: set[int] = set()  # waiting charges that an earlier year has taken in
        self.chunk = _Chunk()

    def run(self, progress: Progress, for_letters: bool) -> _Chunk:
        books = self.books
        by_year = grouped(self.issued, lambda row: books.tariff.year_of(row.period.first))
        for year, rows in sorted(by_year.items()):
            installation_ids = {row.site.id for row in rows}
            afresh = statements.calculate_year(
                books,
                year,
                installation_ids,
                days=letter_days(books, year) if for_letters else (),
                ignoring=self.numbers,
                without_charges=self.spent_charges | _for_later_years(books, year, installation_ids, self.numbers),
                progress=progress,
            )
            self._compare_year(year, rows, afresh)
        return self.chunk

    def _compare_year(self, year: int, issued: Sequence[StatementRow], afresh: YearStatements) -> None:
        customers = chunks.customers_of(self.books, afresh)
        stale = {row.key: row for row in issued}
        changed = []
        for draft in afresh.drafts:
            new = draft_row(draft, customers[draft.customer_id])
            if self._stands(stale.get(new.key), new, draft):
                del stale[new.key]
                self.spent_charges.update(charge.id for charge in draft.charges)
            else:
                changed.append((new, draft))
        for old in stale.values():
            correction = self.chunk.corrections.setdefault(old.site.id, Correction(old.site))
            correction.old.append(old)
            correction.old_lines += self.lines[old.number or 0]
        for new, draft in changed:
            self._note_draft(year, new, draft)
        for blocked in afresh.blocked:
            self._note_blocked(blocked_row(blocked, customers.get(blocked.obligation.customer_id or 0)))

    def _stands(self, old: StatementRow | None, new: StatementRow, draft: Draft) -> bool:
        """Whether the issued statement has the same figures, lines and readings as the draft."""
        if old is None or not old.number or old.number == self.anyway:
            return False
        return (
            all(old.figures.get(name) == new.figures.get(name) for name in _COMPARED)
            and _priced(self.lines[old.number]) == _priced(draft.statement.bill.lines)
            and _same_ends(self.ends.get(old.number, {}), draft)
        )

    def _note_draft(self, year: int, new: StatementRow, draft: Draft) -> None:
        correction = _freeing(self.chunk, new)
        if correction is None:
            return
        if new.period.last > self.books.today:
            correction.later.append(new)
            return
        correction.new.append(new)
        correction.new_lines += draft.statement.bill.lines
        self.chunk.drafts.setdefault(year, []).append(draft)
        self.spent_charges.update(charge.id for charge in draft.charges)

    def _note_blocked(self, new: StatementRow) -> None:
        """A blocked statement stops its correction, unless nobody pays for its days or they have not ended."""
        correction = _freeing(self.chunk, new)
        if correction is None:
            return
        if new.field == "owner" or new.period.last > self.books.today:
            correction.later.append(new)
        elif not correction.obstacle:
            correction.obstacle = new.reason


def _freeing(chunk: _Chunk, new: StatementRow) -> Correction | None:
    """The correction that frees some of this statement's days."""
    correction = chunk.corrections.get(new.site.id)
    if correction and any(old.period.overlap(new.period) for old in correction.old):
        return correction
    return None


def _priced(lines: Sequence[Line]) -> list[object]:
    """What must be equal in two statements' lines. Their wording may differ."""
    return [(line.charge, line.period, line.quantity, line.amount, line.vat) for line in lines if line.amount]


def _same_ends(old_ends: _Ends, draft: Draft) -> bool:
    """Whether the draft begins and ends on the totals that the issued statement did.

    Equal amounts are not enough: a neighbouring statement that is billed anew must begin where this one ended.
    """
    period = draft.obligation.period
    for (meter_id, day), reading in billed_ends(draft).items():
        old = old_ends.get((meter_id, day))
        is_inside = period.first <= day < period.last
        if old is not None and not is_inside and not old.agrees_with(_totals(reading)):
            return False
    return True


def _totals(end: Reading | BilledReading) -> _Totals:
    return _Totals(rounded(end.energy, 6), None if end.volume is None else rounded(end.volume))


def _ends(books: Books, numbers: Collection[int]) -> dict[int, _Ends]:
    """By document number: the totals that it was billed on."""
    by_document: dict[int, _Ends] = {}
    for reading in books.session.exec(select(BilledReading).where(among(BilledReading.document, numbers))):
        ends = by_document.setdefault(reading.document, {})
        ends[reading.meter_id, reading.day] = _totals(reading)
    return by_document


def _for_later_years(books: Books, year: int, installation_ids: Collection[int], numbers: Collection[int]) -> set[int]:
    """The ids of the waiting charges to leave out of the year.

    A charge that came after the year was settled belongs on the customer's next statement, if there is one.
    """
    taken = select(Settled.charge_id).join(StoredDocument).where(among(Settled.document, numbers))
    earlier = set(books.session.exec(taken.where(col(StoredDocument.year) <= year, col(Settled.charge_id) > 0)))
    charges = [
        charge for charge in statements.open_charges(books, installation_ids, numbers) if charge.id not in earlier
    ]
    installations = select(Installation).where(among(Installation.id, {charge.installation_id for charge in charges}))
    payers = load_payers(books, books.session.exec(installations).all())
    last_day = books.tariff.year(year).last
    return {charge.id for charge in charges if payers[charge.installation_id].pays_after(charge.customer_id, last_day)}
