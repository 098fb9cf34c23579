"""What the demo has to show where there is no screen: an offer, and the year's statements."""

from pathlib import Path

from fjvdesk.core.periods import add_months
from fjvdesk.office.ledger import documents
from fjvdesk.office.output import printing
from fjvdesk.office.session.books import Books
from fjvdesk.office.yearend import issuing


def write_letters(books: Books, folder: Path) -> int:
    """Settles the year. Returns the number of statements."""
    offer = [each.number for each in documents.listed(books) if each.kind == "offer"][:1]
    issued = issuing.issue_statements(books, books.tariff.year_of(add_months(books.today, -1))).numbers
    printing.write_files(documents.load_all(books, [*offer, *issued]), len(issued) + len(offer), folder, books.progress)
    return len(issued)
