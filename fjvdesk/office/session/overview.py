"""What the window's title and status bar say about the file."""

from dataclasses import dataclass
from datetime import datetime

from sqlmodel import func, select

from fjvdesk.office.session.backups import latest_in
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Demo, Utility
from fjvdesk.store.copies import folder_of
from fjvdesk.store.tables.register import Installation


@dataclass(frozen=True)
class FileOverview:
    utility: str
    demo: bool
    installations: int
    backed_up: datetime | None


def overview(books: Books) -> FileOverview:
    installations = books.session.exec(select(func.count()).select_from(Installation)).one()
    return FileOverview(
        utility=books.settings(Utility).name,
        demo=bool(books.settings(Demo).work_date),
        installations=installations,
        backed_up=latest_in(folder_of(books.path), books.path),
    )
