"""Putting a checked and packed copy of the data file in the backup folder beside it, and in the second folder."""

from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import ClassVar

from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.progress import Progress
from fjvdesk.office.session.settings import Settings
from fjvdesk.store import copies
from fjvdesk.store.copies import Copy, Snapshot


class BackupSettings(Settings):
    key: ClassVar[str] = "backup"
    second_folder: str = ""


def copy_to_both(
    snapshot: Snapshot, settings: BackupSettings, reason: str, taken: datetime, progress: Progress
) -> Copy:
    """Packs the snapshot into both folders, and returns the copy beside the data file.

    A second folder that fails stops nothing. The cause is left in a note, and Huskeliste tells of it.
    """
    path = snapshot.path
    own_folder = copies.folder_of(path)
    copy = snapshot.pack(reason, taken, progress)
    copies.thin(own_folder, path, copy)
    if not settings.second_folder:
        return copy
    second_folder = Path(settings.second_folder)
    failure = ""
    try:
        if not second_folder.is_dir():  # made anew, it would hide that the stick is out
            raise Refused(Problem("Mappen findes ikke. Er drevet sat i?", str(second_folder)))
        second_copy = copies.duplicate(copy, second_folder / own_folder.name, path)
        copies.thin(second_copy.path.parent, path, second_copy)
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
