"""Putting a checked copy of the data file in the backup folder beside it, and in the second folder."""

from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import ClassVar

from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.progress import Progress
from fjvdesk.office.session.settings import Settings
from fjvdesk.store import copies
from fjvdesk.store.copies import Copy


class BackupSettings(Settings):
    key: ClassVar[str] = "backup"
    second_folder: str = ""


def copy_to_both(path: Path, settings: BackupSettings, reason: str, taken: datetime, progress: Progress) -> Copy:
    """Copies the data file to both folders, and returns the copy beside it.

    A second folder that fails stops nothing. The cause is left in a note, and Huskeliste tells of it.
    """
    own_folder = copies.folder_of(path)
    copy = _copy_and_thin(path, own_folder, reason, taken, progress)
    if not settings.second_folder:
        return copy
    second_folder = Path(settings.second_folder)
    failure = ""
    try:
        if not second_folder.is_dir():  # made anew, it would hide that the stick is out
            raise Refused(Problem("Mappen findes ikke. Er drevet sat i?", str(second_folder)))
        _copy_and_thin(path, second_folder / own_folder.name, reason, taken, progress)
    except Refused as refused:
        failure = str(refused)
    with suppress(OSError):
        if failure:
            failure_note(path).write_text(failure, encoding="utf-8")
        else:
            failure_note(path).unlink()
    return copy


def failure_note(path: Path) -> Path:
    """The file that says why the last copy to the second folder failed. It is gone after one that succeeds."""
    return copies.folder_of(path) / "Fejl ved den ekstra kopi.txt"


def _copy_and_thin(path: Path, folder: Path, reason: str, taken: datetime, progress: Progress) -> Copy:
    copy = copies.make_copy(path, folder, reason, taken, progress)
    copies.thin(folder, path, copy)
    return copy
