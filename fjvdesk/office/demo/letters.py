"""What the demo has to show where there is no screen: an offer, and the year's statements."""

from pathlib import Path

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core.periods import add_months
from fjvdesk.office.ledger import documents
from fjvdesk.office.output import printing
from fjvdesk.office.session.books import Books
from fjvdesk.office.yearend import issuing


def write_letters(books: Books, folder: Path) -> int:
    """Settles the year, and writes the statements and one offer as PDF. Returns the number of statements."""
    offer = [document.number for document in documents.listed(books) if document.kind == DocumentKind.OFFER][:1]
    issued = issuing.issue_statements(books, books.tariff.year_of(add_months(books.today, -1))).numbers
    printing.write_files(documents.load_all(books, [*offer, *issued]), len(issued) + len(offer), folder, books.progress)
    return len(issued)
