"""What the window's title and status bar say about the file."""

from dataclasses import dataclass

from sqlmodel import func, select

from fjvdesk.office.books import Books
from fjvdesk.office.settings import Demo, Utility
from fjvdesk.store.tables.register import Installation


@dataclass(frozen=True)
class Overview:
    utility: str
    demo: bool
    installations: int


def overview(books: Books) -> Overview:
    installations = books.session.exec(select(func.count()).select_from(Installation)).one()
    return Overview(books.settings(Utility).name, bool(books.settings(Demo).work_date), installations)
