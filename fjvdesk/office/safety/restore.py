"""Putting a backup back, without ever using a document number twice."""

import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from sqlite3 import Error as SqliteError
from tempfile import gettempdir

from fjvdesk.core import danish
from fjvdesk.core.files import written_whole
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.progress import Progress, silent
from fjvdesk.office.ledger import lost
from fjvdesk.office.office import Office, migrate
from fjvdesk.office.sending import copied as copied_mail
from fjvdesk.office.session.books import Books, now, user_name
from fjvdesk.store import copies, packing
from fjvdesk.store.datafile import DataFile, schema_version
from fjvdesk.store.lock import WriteLock
from fjvdesk.store.sent import SentFiles, sent_by
from fjvdesk.store.soundness import last_number
from fjvdesk.store.tables.documents import NumberGap


@dataclass(frozen=True)
class RestorableCopy:
    path: Path
    at: datetime
    reason: str
    last_number: int | None  # none when the copy cannot be read


@dataclass(frozen=True)
class Restored:
    replaced: Path | None  # where the file that was there is kept
    next_number: int
    lost: Sequence[str] = ()  # the collections and payouts that the copy does not know of


def candidates(path: Path, second_folder: Path | None = None) -> list[RestorableCopy]:
    """The copies of the data file at `path`, newest first. The file itself may be damaged or gone."""
    first_folder = copies.folder_of(path)
    folders = [first_folder]
    if second_folder:
        folders.append(second_folder / first_folder.name)
    on_disk = [copy for folder in folders for copy in copies.copies_in(folder, path)]
    restorable = [RestorableCopy(copy.path, copy.at, copy.reason, _readable_number(copy.path)) for copy in on_disk]
    return sorted(restorable, key=lambda copy: copy.at, reverse=True)


def candidate(backup: Path) -> RestorableCopy:
    number = _last_number_in(backup)
    return RestorableCopy(backup, datetime.fromtimestamp(backup.stat().st_mtime), "valgt fil", number)


def highest_known(path: Path, others: Iterable[RestorableCopy]) -> int:
    """The highest number that the file, or any copy of it, knows to have been used."""
    return max([_readable_number(path) or 0, *(copy.last_number or 0 for copy in others)])


def restore(
    backup: Path, path: Path, last_sent: int, today: date | None = None, progress: Progress = silent
) -> Restored:
    """Puts the backup in the data file's place, and keeps the old file beside it.

    `last_sent` is the highest document number that has left the office. Numbering goes on after it.
    """
    _last_number_in(backup)  # refuses what is no backup
    if path.is_dir() or (path.exists() and backup.samefile(path)):
        raise Refused(Problem("Vælg en anden fil at gendanne til. Det er en mappe eller kopien selv.", str(path)))
    lock = WriteLock(path, user_name())
    try:
        with written_whole(path) as scratch:
            with packing.unpacked(backup, path.parent) as plain:
                schema_version(plain)
                copies.copy_database(plain, scratch, progress)
            migrate(scratch, keep_copy=False)
            office = Office(DataFile(scratch), today)
            office.run(_record, backup.name, last_number(scratch), last_sent)
            office.run(copied_mail.record_restoring, path)
            told = office.run(lost.remember, sent_by(scratch), list(_sent_since(backup, path)))
            replaced = _keep_aside(path, progress)
    finally:
        lock.release()
    return Restored(replaced, last_sent + 1, told)


def _sent_since(backup: Path, path: Path) -> Iterator[SentFiles]:
    """The files sent to the bank, as far as the data file and each copy newer than the backup can tell."""
    copied = backup.stat().st_mtime
    own_copies = copies.copies_in(copies.folder_of(path), path)
    for later in (path, *(copy.path for copy in own_copies if copy.path.stat().st_mtime > copied)):
        with suppress(Refused, SqliteError), packing.unpacked(later, path.parent) as plain:
            schema_version(plain)
            yield sent_by(plain)


def _readable_number(path: Path) -> int | None:
    with suppress(Refused, SqliteError):
        return _last_number_in(path)
    return None


def _last_number_in(path: Path) -> int:
    if (noted := packing.noted_number(path)) is not None:
        return noted
    with packing.unpacked(path, Path(gettempdir())) as plain:
        schema_version(plain)
        return last_number(plain)


def _record(books: Books, name: str, last_in_copy: int, last_sent: int) -> None:
    """Notes the restoring in the restored file, and sets aside the numbers that were used after the copy was made."""
    if last_sent < last_in_copy:
        message = (
            f"Kopien har selv dokumenter til og med nummer {last_in_copy}. Det sidste nummer kan ikke være lavere."
        )
        raise Refused(message, field="last_number")
    text = f"Gendannet fra {name}"
    if last_sent > last_in_copy:
        books.add(NumberGap(first=last_in_copy + 1, last=last_sent, day=books.today))
        text += f". {danish.count(last_sent - last_in_copy, 'nummer', 'numre')}"
        text += f" fra {last_in_copy + 1} er sendt og bruges ikke igen"
    books.log(text)


def _keep_aside(path: Path, progress: Progress) -> Path | None:
    """Keeps the file that is being replaced. It is copied, not moved, so that there is always a data file."""
    aside = path.with_name(f"{path.stem} (erstattet {now():%Y-%m-%d %H.%M.%S}){path.suffix}")
    while aside.exists():
        aside = aside.with_stem(f"{aside.stem}+")
    if path.exists():
        with suppress(Refused, SqliteError):  # a damaged file is kept too, but not among the good copies
            schema_version(path)
            copies.Snapshot(path, progress).pack("før gendannelse", now(), progress)
        with written_whole(aside) as scratch:
            shutil.copyfile(path, scratch)
    # A journal left by a crash belongs to the old file. Beside the new one, SQLite would play it into that.
    journal = Path(f"{path}-journal")
    if journal.exists():
        journal.replace(f"{aside}-journal")
    return aside if aside.exists() else None
