"""An open data file. The window and the commands do everything through its `read` and `run`."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Concatenate, ParamSpec, Self, TypeVar

from sqlmodel import Session

from fjvdesk.core.files import written_whole
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.progress import Progress, silent
from fjvdesk.office.session.books import Books, now, user_name
from fjvdesk.office.session.doubt import Listener, unheard
from fjvdesk.office.session.settings import Demo, Utility
from fjvdesk.store import copies, schema
from fjvdesk.store.datafile import Damaged, DataFile, connect, driver_of, plain_faults, schema_version
from fjvdesk.store.lock import Unwritable, WriteLock
from fjvdesk.store.migrations import apply_step, current_version
from fjvdesk.store.soundness import refuse_damaged_pages
from fjvdesk.store.watching import Watch

__all__ = ["Damaged", "Office", "Operation", "Unwritable", "Watch", "create_file", "migrate", "open_office"]

P = ParamSpec("P")
T = TypeVar("T")
Operation = Callable[Concatenate[Books, P], T]


@dataclass
class Office:
    file: DataFile
    work_date: date | None = None  # none follows the clock
    read_only: bool = False
    progress: Progress = silent
    lock: WriteLock | None = None
    listener: Listener = unheard
    watch: Watch | None = None

    @property
    def path(self) -> Path:
        return self.file.path

    @property
    def today(self) -> date:
        return self.work_date or date.today()

    def read(self, operation: Operation[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """Runs an operation that changes nothing, and returns its result."""
        with self.file.transaction(write=False) as session:
            return operation(self._to_read(session), *args, **kwargs)

    def read_aside(self, operation: Operation[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """Like `read`, for background work: it never holds a save up, and begins again after one."""

        def reading(session: Session) -> T:
            return operation(self._to_read(session), *args, **kwargs)

        return self.file.between_writes(reading)

    def run(self, operation: Operation[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """Runs an operation in one transaction: all of it is stored, or nothing."""
        with self._writing() as books:
            with _recovering(books):
                result = operation(books, *args, **kwargs)
            books.air_doubts()
            return result

    def rehearse(self, operation: Operation[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """Runs the operation and takes it back, to show beforehand just what it will do."""
        with self._writing() as books:
            with _recovering(books):
                result = operation(books, *args, **kwargs)
            books.session.flush()
            books.session.expunge_all()  # or the rollback would empty the rows in the result
            books.session.rollback()
            return result

    def _to_read(self, session: Session) -> Books:
        if self.watch:
            self.watch.follow(driver_of(session))
        return Books(session, self.path, self.today, self.progress)

    @contextmanager
    def _writing(self) -> Iterator[Books]:
        if self.read_only:
            raise Refused("Filen er åbnet skrivebeskyttet, så intet kan ændres. Åbn den igen, når den er ledig.")
        schema.metadata()  # storing a row needs every table that it points to
        with self.file.transaction(write=True) as session:
            books = Books(session, self.path, self.today, self.progress, self.listener)
            try:
                yield books
            finally:
                books.await_backups()

    def heard_by(self, listener: Listener) -> "Office":
        """The same office, with `listener` to hear its operations' doubts."""
        return replace(self, listener=listener)

    def noting_reads(self, watch: Watch) -> "Office":
        """The same office, with `watch` to tell afterwards whether anything that it has read has been changed."""
        self.file.report_to(watch)
        return replace(self, watch=watch)

    def watched(self, progress: Progress) -> "Office":
        """The same office, with its operations reporting to `progress`."""
        return replace(self, progress=progress)

    def check(self) -> None:
        """Refuses a damaged file. It reads every page, so it gives way to saves as `read_aside` does."""
        self.file.between_writes(lambda session: refuse_damaged_pages(driver_of(session), self.path))

    def close(self) -> None:
        if self.lock:
            self.lock.release()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _recovering(books: Books) -> AbstractContextManager[None]:
    from fjvdesk.office.ledger.write_offs import recovering  # loads the accounts, which would slow the start

    return recovering(books)


def open_office(path: Path, today: date | None = None, *, read_only: bool = False) -> Office:
    """Opens a data file, and migrates it if it is of an older format.

    It takes the write lock unless `read_only`, and raises `Unwritable` if the lock cannot be had.
    """
    outdated = schema_version(path) < current_version()
    office = Office(DataFile(path), today, read_only)
    if outdated or not read_only:
        office.lock = WriteLock(path, user_name())
    try:
        if outdated:
            migrate(path)
        office.work_date = today or office.read(Books.settings, Demo).work_date
    except BaseException:
        office.close()
        raise
    if read_only:
        office.close()  # gives back the lock that a migration needed
    return office


def migrate(path: Path, *, keep_copy: bool = True) -> None:
    """Brings the file to the current format, a step at a time and with a backup before each.

    The backup is not packed, so that the earlier release can open it.
    """
    for version in range(schema_version(path), current_version()):
        if keep_copy:
            copies.make_copy(path, copies.folder_of(path), f"før opdatering fra udgave {version}", now())
        with plain_faults(path):
            apply_step(connect(path), path, version)


def create_file(
    path: Path,
    sheets: Sequence[str],
    utility: Utility,
    *,
    accept_assumed: bool = False,
    fill: Callable[[Office], None] | None = None,
) -> None:
    """A new data file with these sheets' YAML. It appears whole, after `fill` has run, or not at all."""
    from fjvdesk.office.session.sheets import add_sheet  # loads the sheets' models, which would slow the start

    if path.exists():
        raise Refused(Problem("Filen findes allerede og bliver ikke overskrevet. Vælg et andet navn.", str(path)))
    with written_whole(path) as scratch:
        scratch.write_bytes(b"")
        office = Office(DataFile(scratch))
        with office.file.transaction(write=True) as session:
            office.file.initialise(session)
            books = Books(session, scratch, office.today, silent)
            for text in sheets:
                add_sheet(books, text, accept_assumed=accept_assumed)
            if not utility.name:
                utility = utility.changed(name=books.tariff.sheets[-1].utility)
            books.save(utility)
        if fill:
            fill(office)
