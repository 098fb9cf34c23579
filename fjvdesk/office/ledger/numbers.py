"""The one gapless series that every document takes its number from."""

from sqlmodel import func, select

from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.documents import NumberGap, StoredDocument


def last_number(books: Books) -> int:
    """The highest number that has been sent, also if a restore has lost its document."""
    issued = books.session.exec(select(func.max(StoredDocument.number))).one()
    lost = books.session.exec(select(func.max(NumberGap.last))).one()
    return max(issued or 0, lost or 0)
