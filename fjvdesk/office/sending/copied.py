"""Keeps a restored or copied data file from mailing again what the original has mailed since.

The file knows where it lies and how many mails it has handed over. A small file beside it holds the same count, and is
not part of a backup. So a backup that is put back by hand is noticed too.
"""

from contextlib import suppress
from pathlib import Path
from typing import ClassVar

from sqlalchemy import update
from sqlmodel import col

from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.dispatches import UNSENT, Dispatch, DispatchState


class MailTrail(Settings):
    key: ClassVar[str] = "mail_trail"
    path: str = ""
    handed_over: int = 0


def doubt_the_unsent(books: Books) -> None:
    """Marks every unsent letter as one that may have gone, and takes the queued ones out of the queue."""
    books.session.exec(update(Dispatch).where(among(Dispatch.state, UNSENT)).values(restored=True))
    queued = update(Dispatch).where(col(Dispatch.state) == DispatchState.QUEUED)
    books.session.exec(queued.values(state=DispatchState.WAITING, note=""))


def record_restoring(books: Books, path: Path) -> None:
    """Doubts the unsent letters of a backup that is about to become the data file at `path`."""
    doubt_the_unsent(books)
    begin_trail(books, path)


def notice(books: Books) -> None:
    """Doubts the unsent letters if the file has been moved, or is older than the last mail sent from its place."""
    trail = books.settings(MailTrail)
    moved = trail.path not in ("", str(books.path.resolve()))
    behind = trail.handed_over < _count_beside(books.path)
    if moved or behind:
        doubt_the_unsent(books)
        begin_trail(books, books.path)


def count_one(books: Books) -> int:
    """Counts a mail that is about to be handed over. Give the count to `write_beside` once it is committed."""
    trail = books.settings(MailTrail)
    books.save(trail.changed(handed_over=trail.handed_over + 1))
    return trail.handed_over + 1


def write_beside(path: Path, handed_over: int) -> None:
    with suppress(OSError):  # it is only a second guard, and must not stop the mail
        _beside(path).write_text(str(handed_over), encoding="ascii")


def begin_trail(books: Books, path: Path) -> None:
    """Makes this the file that mail is sent from at `path`."""
    handed_over = max(books.settings(MailTrail).handed_over, _count_beside(path))
    books.save(MailTrail(path=str(path.resolve()), handed_over=handed_over))


def _count_beside(path: Path) -> int:
    with suppress(OSError, ValueError):
        return int(_beside(path).read_text(encoding="ascii"))
    return 0


def _beside(path: Path) -> Path:
    return path.with_name(f".{path.name}.mail")
