"""Backups without being asked, beside the data file and in a second folder."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import ClassVar

from fjvdesk.core.problems import Problem, Refused
from fjvdesk.office.session.books import Books, now
from fjvdesk.office.session.preferences import save_settings
from fjvdesk.office.session.settings import Settings
from fjvdesk.store import copies
from fjvdesk.store.copies import Copy


class BackupSettings(Settings):
    key: ClassVar[str] = "backup"
    second_folder: str = ""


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
    """Empty means none. A relative path would follow the folder that the program was started in."""
    if named and not Path(named).is_absolute():
        raise Refused("Skriv hele stien til mappen, eller vælg den i listen.", field="folder")
    save_settings(books, {"Sikkerhedskopier": BackupSettings(second_folder=named)})


def back_up(books: Books, reason: str) -> Copy:
    """A second folder that fails stops nothing: Huskeliste tells of it."""
    made = _checked_copy(books, copies.folder_of(books.path), reason)
    if second := second_folder(books):
        failure = ""
        try:
            if not second.is_dir():  # made anew, it would hide that the stick is out
                raise Refused(Problem("Mappen findes ikke. Er drevet sat i?", str(second)))
            _checked_copy(books, second / copies.folder_of(books.path).name, reason)
        except Refused as refused:
            failure = str(refused)
        with suppress(OSError):
            note = _failure_note(books.path)
            if failure:
                note.write_text(failure, encoding="utf-8")
            else:
                note.unlink()
    return made


def copy_to(books: Books, folder: Path) -> Copy:
    """A copy that the user keeps: nothing in that folder is thinned."""
    return copies.make_copy(books.path, folder, "manuel", now(), books.progress)


def back_up_if_changed(books: Books) -> None:
    held = copies.copies_in(copies.folder_of(books.path), books.path)
    state = backup_state(books)
    second_waits = state.second_folder and (state.second_failure or not state.second_latest)
    if second_waits or not held or held[0].path.stat().st_mtime_ns <= books.path.stat().st_mtime_ns:
        back_up(books, "ved lukning")


def backup_state(books: Books) -> BackupState:
    second, note = second_folder(books), _failure_note(books.path)
    failure = note.read_text(encoding="utf-8", errors="replace") if second and note.is_file() else ""
    there = latest_in(second / copies.folder_of(books.path).name, books.path) if second else None
    return BackupState(latest_in(copies.folder_of(books.path), books.path), second, there, failure)


def latest_in(folder: Path, path: Path) -> datetime | None:
    return next((copy.at for copy in copies.copies_in(folder, path)), None)


def _checked_copy(books: Books, folder: Path, reason: str) -> Copy:
    made = copies.make_copy(books.path, folder, reason, now(), books.progress)
    copies.thin(folder, books.path, made)
    return made


def _failure_note(path: Path) -> Path:
    return copies.folder_of(path) / "Fejl ved den ekstra kopi.txt"
