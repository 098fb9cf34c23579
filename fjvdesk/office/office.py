"""An open data file. The window and the commands do everything through its `read` and `run`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Concatenate, ParamSpec, Self, TypeVar

from fjvdesk.core.files import written_whole
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.progress import Progress, silent
from fjvdesk.office.books import Books
from fjvdesk.office.settings import Demo, Utility
from fjvdesk.store.datafile import DataFile, schema_version

P = ParamSpec("P")
T = TypeVar("T")
Operation = Callable[Concatenate[Books, P], T]


@dataclass
class Office:
    file: DataFile
    work_date: date | None = None  # none follows the clock
    read_only: bool = False
    progress: Progress = silent

    @property
    def path(self) -> Path:
        return self.file.path

    @property
    def today(self) -> date:
        return self.work_date or date.today()

    def read(self, operation: Operation[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        with self.file.transaction(write=False) as session:
            return operation(Books(session, self.path, self.today, self.progress), *args, **kwargs)

    def run(self, operation: Operation[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """All of the operation is stored, or nothing."""
        if self.read_only:
            raise Refused("Filen er åbnet skrivebeskyttet, så intet kan ændres. Åbn den igen, når den er ledig.")
        with self.file.transaction(write=True) as session:
            return operation(Books(session, self.path, self.today, self.progress), *args, **kwargs)

    def watched(self, progress: Progress) -> "Office":
        return replace(self, progress=progress)

    def close(self) -> None:
        pass

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def open_office(path: Path, today: date | None = None, *, read_only: bool = False) -> Office:
    schema_version(path)
    office = Office(DataFile(path), today, read_only)
    office.work_date = today or office.read(Books.settings, Demo).work_date
    return office


def create_file(
    path: Path,
    sheets: Sequence[str],
    utility: Utility,
    *,
    accept_assumed: bool = False,
    fill: Callable[[Office], None] | None = None,
) -> None:
    """A new data file with these sheets' YAML. It appears whole, after `fill` has run, or not at all."""
    from fjvdesk.office.sheets import add_sheet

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
            books.save(utility if utility.name else utility.changed(name=books.tariff.sheets[-1].utility))
        if fill:
            fill(office)
