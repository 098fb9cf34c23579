"""What the window's title and status bar say about the file."""

from dataclasses import dataclass
from datetime import datetime

from fjvdesk.office.session.backups import latest_in
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Demo, Utility
from fjvdesk.store.copies import folder_of


@dataclass(frozen=True)
class FileOverview:
    utility: str
    demo: bool
    installations: int
    backed_up: datetime | None


def installation_count(books: Books) -> int:
    """It is plain SQL, because the window's start would otherwise wait for the register's tables to be declared."""
    count: int = books.session.connection().exec_driver_sql("SELECT count(*) FROM installation").scalar_one()
    return count


def _utility_name(books: Books) -> str:
    """It is plain SQL, because the window's start would otherwise wait for the check of the CVR number to load."""
    query = "SELECT json_extract(value, '$.name') FROM setting WHERE key = ?"
    return books.session.connection().exec_driver_sql(query, (Utility.key,)).scalar() or ""


def overview(books: Books) -> FileOverview:
    return FileOverview(
        utility=_utility_name(books),
        demo=bool(books.settings(Demo).work_date),
        installations=installation_count(books),
        backed_up=latest_in(folder_of(books.path), books.path),
    )
