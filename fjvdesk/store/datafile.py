"""Opening a data file, and the transactions on it."""

import sqlite3
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, nullcontext
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import TypeVar, cast
from weakref import WeakSet

from sqlalchemy import NullPool, create_engine
from sqlalchemy.exc import DBAPIError
from sqlmodel import Session

from fjvdesk.core.files import refusal
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.store import schema
from fjvdesk.store.migrations import current_version
from fjvdesk.store.packing import is_packed
from fjvdesk.store.watching import Watch, Written, record_writes

T = TypeVar("T")

APPLICATION_ID = int.from_bytes(b"FJVD")
WRITE_CACHE_KIB = 65536  # keeps a long run out of the file, and readers in, until it commits
_STEPS_BETWEEN_LOOKS = 200_000  # of SQLite's, in a read that gives way: a few milliseconds

DAMAGED = "Datafilen er beskadiget. Den er ikke ændret. Gendan en sikkerhedskopi under Filer."
_FOREIGN = "Filen er ikke en datafil fra fjvdesk. Den er ikke ændret. Vælg en anden fil."
_PACKED = "Filen er pakket og kan ikke åbnes. Er det en sikkerhedskopi, så vælg Gendan en sikkerhedskopi under Filer."
_FAULTS = {
    sqlite3.SQLITE_CORRUPT: DAMAGED,
    sqlite3.SQLITE_NOTADB: DAMAGED,
    sqlite3.SQLITE_FULL: "Disken er fuld. Intet er gemt. Frigør plads, og prøv igen.",
    sqlite3.SQLITE_IOERR: "Disken svarer ikke eller er fuld. Intet er gemt. Kontrollér drevet, og prøv igen.",
    sqlite3.SQLITE_READONLY: "Filen eller dens mappe er skrivebeskyttet. Intet er gemt. Flyt filen til en anden mappe.",
    sqlite3.SQLITE_CANTOPEN: "Filen kan ikke åbnes. Kontrollér, at drevet er tilsluttet, og at du må skrive i mappen.",
    sqlite3.SQLITE_BUSY: "Filen er optaget af et andet program. Intet er gemt. Prøv igen om lidt.",
}


class Damaged(Refused):
    """The file is ours, but SQLite cannot make sense of it."""


def connect(path: Path, *, read_only: bool = False) -> sqlite3.Connection:
    """A connection to a file that exists. The rollback journal, unlike WAL, leaves one file that can be copied."""
    # With an empty authority, SQLite also accepts a Windows share: file:////server/share.
    location = path.absolute().as_uri().removeprefix("file:")
    if not location.startswith("///"):
        location = f"//{location}"
    uri = f"file:{location}?mode=rw"
    connection = sqlite3.connect(uri, uri=True, timeout=20, isolation_level=None)
    connection.execute("PRAGMA page_size = 16384")  # for a new file: documents would leave 4 KB pages half empty
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA secure_delete = ON")  # what is anonymised must not linger in free pages
    if read_only:
        connection.execute("PRAGMA query_only = ON")
    return connection


@contextmanager
def plain_faults(path: Path) -> Iterator[None]:
    """Turns what the disk or the file can do wrong into a refusal that says what to do."""
    try:
        yield
    except (sqlite3.Error, DBAPIError) as error:
        cause = error.orig if isinstance(error, DBAPIError) else error
        primary_code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
        message = _FAULTS.get(primary_code)
        if any(sign in str(cause) for sign in ("malformed", "decode", "unsupported file format", "no such table")):
            message = DAMAGED
        if message is None:
            raise
        refusal_type = Damaged if message == DAMAGED else Refused
        raise refusal_type(Problem(message, str(path))) from error


def schema_version(path: Path) -> int:
    """The file's data format. A foreign file is refused by its header, so that SQLite never touches it."""
    try:
        with path.open("rb") as file:
            header = file.read(100)
    except OSError as error:
        raise refusal(error, path) from error
    if int.from_bytes(header[68:72]) != APPLICATION_ID:
        if path.suffix.lower() == ".zip" and is_packed(path):
            raise Refused(Problem(_PACKED, str(path)))
        raise Refused(Problem(f"{_FOREIGN} Er den beskadiget, kan du gendanne en sikkerhedskopi.", str(path)))
    with plain_faults(path), closing(connect(path, read_only=True)) as connection:
        connection.execute("SELECT count(*) FROM sqlite_master")
        version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if version < 1:
        raise Damaged(Problem(DAMAGED, str(path)))
    if version > current_version():
        raise Refused(
            Problem("Filen er fra en nyere udgave af fjvdesk. Den er ikke ændret. Opdatér programmet.", str(path))
        )
    return version


def driver_of(session: Session) -> sqlite3.Connection:
    return cast(sqlite3.Connection, session.connection().connection.driver_connection)


def _data_version(driver: sqlite3.Connection) -> object:
    """Something that differs once another connection has committed."""
    return driver.execute("PRAGMA data_version").fetchall()


# One engine serves every file, since it holds the compiled queries. It connects to whichever is being opened.
_opening: ContextVar[Path] = ContextVar("opening")
_ENGINE = create_engine("sqlite://", creator=lambda: connect(_opening.get()), poolclass=NullPool, query_cache_size=2000)


class DataFile:
    """A data file to run transactions on. Each has its own connection, so any thread may use this."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._engine = _ENGINE
        self._writing = threading.Lock()
        self._watches: WeakSet[Watch] = WeakSet()

    @contextmanager
    def transaction(self, *, write: bool) -> Iterator[Session]:
        """A session that commits when the block ends well. Its rows stay readable afterwards."""
        with self._writing if write else nullcontext(), self._session(write=write) as session:
            session.connection().exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
            if not write:
                yield session
                return
            watches = list(self._watches)
            written = record_writes(driver_of(session)) if watches else Written()
            yield session
            if not session.in_transaction():  # it has been taken back
                return
            session.commit()
            for watch in watches:
                watch.note(written)

    def report_to(self, watch: Watch) -> None:
        """Has the watch told of every write from now on, for as long as it lives."""
        with self._writing:  # a write that has begun would go untold
            self._watches.add(watch)

    def between_writes(self, reading: Callable[[Session], T]) -> T:
        """Reads without a transaction, which would keep a writer waiting, and begins again if one comes between."""
        while True:
            with self._writing:
                pass  # only waits its turn
            with self._session(write=False) as session:
                driver = driver_of(session)
                version = _data_version(driver)
                interruptions: list[bool] = []
                driver.set_progress_handler(partial(self._gives_way, interruptions), _STEPS_BETWEEN_LOOKS)
                try:
                    result = reading(session)
                except Exception:
                    if not interruptions and _data_version(driver) == version:
                        raise
                else:
                    if _data_version(driver) == version:
                        return result

    def _gives_way(self, interruptions: list[bool]) -> bool:
        if self._writing.locked():
            interruptions.append(True)
        return bool(interruptions)

    @contextmanager
    def _session(self, *, write: bool) -> Iterator[Session]:
        with plain_faults(self.path), Session(self._engine, expire_on_commit=False) as session:
            _opening.set(self.path)
            pragma = f"PRAGMA cache_size = -{WRITE_CACHE_KIB}" if write else "PRAGMA query_only = ON"
            session.connection().exec_driver_sql(pragma)
            yield session

    def change_count(self) -> int:
        """SQLite's count of the commits that have changed the file. Call it outside any transaction."""
        with self.path.open("rb") as file:
            return int.from_bytes(file.read(28)[24:])

    def initialise(self, session: Session) -> None:
        """Gives an empty file its tables and marks it as ours."""
        connection = session.connection()
        schema.create(connection)
        connection.exec_driver_sql(f"PRAGMA application_id = {APPLICATION_ID}")
        connection.exec_driver_sql(f"PRAGMA user_version = {current_version()}")
