"""Taking backups of the open books, and telling how recent the backups are."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from fjvdesk.core.problems import Refused
from fjvdesk.office.session.backup_folders import BackupSettings, copy_to_both, failure_note
from fjvdesk.office.session.books import Books, now
from fjvdesk.office.session.preferences import save_settings
from fjvdesk.store import copies
from fjvdesk.store.copies import Copy

RECENT = timedelta(days=7)


@dataclass(frozen=True)
class BackupState:
    latest: datetime | None
    second_folder: Path | None
    second_latest: datetime | None
    second_failure: str  # why the last copy there failed


def second_folder(books: Books) -> Path | None:
    named = books.settings(BackupSettings).second_folder
    return Path(named) if named else None


def set_second_folder(books: Books, named: str) -> None:
    """Chooses the second folder; empty means none. A relative path is refused: it moves with the working folder."""
    if named and not Path(named).is_absolute():
        raise Refused("Skriv hele stien til mappen, eller vælg den i listen.", field="folder")
    save_settings(books, {"Sikkerhedskopier": BackupSettings(second_folder=named)})


def back_up(books: Books, reason: str) -> Copy:
    """Takes a checked and packed copy beside the data file, and one in the second folder if there is one."""
    snapshot = copies.Snapshot(books.path, books.progress)
    return copy_to_both(snapshot, books.settings(BackupSettings), reason, now(), books.progress)


def copy_to(books: Books, folder: Path) -> Copy:
    """A copy that the user keeps. It is not packed, and nothing in that folder is thinned."""
    return copies.make_copy(books.path, folder, "manuel", now(), books.progress)


def back_up_if_changed(books: Books) -> None:
    """Backs up on closing, if the file has changed since its newest copy or the second folder lacks a copy."""
    earlier = copies.copies_in(copies.folder_of(books.path), books.path)
    state = backup_state(books)
    second_waits = state.second_folder and (state.second_failure or not state.second_latest)
    if second_waits or not earlier or earlier[0].path.stat().st_mtime_ns <= books.path.stat().st_mtime_ns:
        back_up(books, "ved lukning")


def has_recent_copy(books: Books) -> bool:
    latest = latest_in(copies.folder_of(books.path), books.path)
    return latest is not None and now() - latest <= RECENT


def folder_sizes(books: Books) -> tuple[int, int]:
    """The bytes that the copies take up beside the data file, and in the second folder."""
    own_folder = copies.folder_of(books.path)
    second = second_folder(books)
    second_size = copies.size_of(second / own_folder.name, books.path) if second else 0
    return copies.size_of(own_folder, books.path), second_size


def backup_state(books: Books) -> BackupState:
    own_folder = copies.folder_of(books.path)
    second = second_folder(books)
    failure = ""
    second_latest = None
    if second:
        note = failure_note(books.path)
        if note.is_file():
            failure = note.read_text(encoding="utf-8", errors="replace")
        second_latest = latest_in(second / own_folder.name, books.path)
    return BackupState(
        latest=latest_in(own_folder, books.path),
        second_folder=second,
        second_latest=second_latest,
        second_failure=failure,
    )


def latest_in(folder: Path, path: Path) -> datetime | None:
    """When the folder's newest copy of the data file at `path` was taken."""
    newest_first = copies.copies_in(folder, path)
    return newest_first[0].at if newest_first else None
