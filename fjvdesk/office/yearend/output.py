"""A year's statements as files: one for each customer, and one print file."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import closing
from itertools import groupby
from pathlib import Path

from sqlmodel import func, select

from fjvdesk.billing.receivables.payments import Payment
from fjvdesk.core.files import SavedFile
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document, as_sent
from fjvdesk.office.ledger import documents
from fjvdesk.office.ledger.told import payments_on
from fjvdesk.office.output import printing
from fjvdesk.office.output.settings import is_duplex
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.parties import in_address_order
from fjvdesk.office.yearend import chunks
from fjvdesk.office.yearend.composing import Composer, letter_days
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.office.yearend.review import YearReview, issued_rows, review_year, year_warnings
from fjvdesk.office.yearend.rows import StatementRow
from fjvdesk.store.tables.register import Installation


def letters(books: Books, year: int, rows: Sequence[StatementRow]) -> Iterator[Document]:
    """The rows' letters in address order: the issued as they were issued, and the others as drafts.

    A collected bill stands for the statements that it encloses. Use it up within the operation.
    """
    return as_sent(_statements(books, year, rows))


def _statements(books: Books, year: int, rows: Sequence[StatementRow]) -> Iterator[Document]:
    composer = Composer(books, year)
    ordered = sorted(rows, key=lambda row: (in_address_order(row.site), row.period))
    by_site = [list(site_rows) for _, site_rows in groupby(ordered, lambda row: row.site.id)]
    for start in range(0, len(by_site), chunks.SIZE):
        chunk = [row for site_rows in by_site[start : start + chunks.SIZE] for row in site_rows]
        numbers = [row.number for row in chunk if row.number]
        issued = {letter.number: letter for letter in documents.load_all(books, numbers)}
        drafts = _drafts(books, composer, {row.site.id for row in chunk if row.number is None})
        for row in chunk:
            letter = issued.get(row.number) or drafts.get(row.key)
            if letter is None:
                raise Refused(f"Opgørelsen for {row.site.street} er ændret undervejs. Prøv igen.")
            yield letter


def _drafts(books: Books, composer: Composer, installation_ids: Collection[int]) -> dict[object, Document]:
    """The letters of these installations' unissued statements, by `StatementRow.key`."""
    written: dict[object, Document] = {}
    for chunk in chunks.calculated(books, composer.year, installation_ids, None, letter_days(books, composer.year)):
        customers = chunks.customers_of(books, chunk)
        for draft, letter in zip(chunk.drafts, composer.letters(chunk.drafts), strict=True):
            written[draft.supply.site.id, draft.obligation.period, customers[draft.customer_id].number] = letter
    return written


def review_with_payments(books: Books, year: int) -> YearReview:
    """The year's review, in which each draft's row tells how it would be paid if it were issued now."""
    return review_year(books, year, payments_of=Composer(books, year).payments, days=letter_days(books, year))


def payments(books: Books, rows: Sequence[StatementRow]) -> list[tuple[Payment, ...]]:
    """For each row: how its letter says that it is paid. A draft's row must come from `review_with_payments`."""
    issued = payments_on(books, [row.number for row in rows if row.number])
    return [issued[row.number] if row.number else row.payments for row in rows]


def letters_of(books: Books, year: int, rows: Sequence[StatementRow]) -> list[Document]:
    """To look at. A single statement is shown by itself, also if it is sent within a collected bill."""
    return list(letters(books, year, rows) if len(rows) > 1 else _statements(books, year, rows))


def write_files(books: Books, year: int, rows: Sequence[StatementRow], folder: Path) -> list[SavedFile]:
    return printing.write_files(letters(books, year, rows), len(rows), folder, books.progress)


def settle_year(books: Books, year: int, folder: Path | None = None) -> tuple[YearReview, int]:
    """Issues all that can be issued. Returns the year as it then stands, and how many are new.

    All the year's statements are written to `folder`, the new ones while the next are being calculated.
    """
    earlier = issued_rows(books, year)
    if folder is None:
        issued = issue_statements(books, year)
    else:
        with closing(printing.FileWriter(folder)) as writer:
            writer.expect(books.session.exec(select(func.count()).select_from(Installation)).one())
            issued = issue_statements(books, year, each_chunk=lambda new: writer.write(new, len(new)))
            writer.write(letters(books, year, earlier), len(earlier), books.progress)
            writer.finish(books.progress)
    rows = [*issued.blocked, *issued.rows, *earlier]
    return YearReview(year, rows, list(year_warnings(books, year))), len(issued.rows)


def write_print_file(
    books: Books, year: int, rows: Sequence[StatementRow], path: Path, sides: int | None = None
) -> None:
    duplex = is_duplex(books, sides)
    printing.write_print_file(letters(books, year, rows), len(rows), path, books.progress, duplex=duplex)
