"""Checked copies of a data file, and which of them to keep."""

import re
import shutil
import sqlite3
from collections.abc import Callable, Hashable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from fjvdesk.core.files import is_scratch, refusal, safe_name, scratch_in, written_whole
from fjvdesk.core.problems import Problem
from fjvdesk.core.progress import Progress, silent
from fjvdesk.store import packing
from fjvdesk.store.datafile import Damaged, connect, plain_faults
from fjvdesk.store.soundness import last_number, refuse_damaged, series_faults

_STAMP = "%Y-%m-%d %H.%M.%S"
_KEPT: list[tuple[Callable[[datetime], Hashable], int]] = [
    (lambda taken: taken, 10),
    (lambda taken: taken.date(), 14),
    (lambda taken: taken.isocalendar()[:2], 8),
    (lambda taken: (taken.year, taken.month), 72),
]
"""The newest copy in each of so many moments, days, weeks and months. Counting those that have a copy, rather than
going by age, means that a long pause or a wrong clock removes nothing."""


@dataclass(frozen=True)
class Copy:
    path: Path
    at: datetime
    reason: str


def folder_of(path: Path) -> Path:
    """The backup folder beside a data file."""
    return path.parent / f"Sikkerhedskopier af {path.stem}"


def copies_in(folder: Path, path: Path) -> list[Copy]:
    """The folder's copies of the data file at `path`, newest first."""
    named = re.compile(re.escape(path.stem) + r" (\d{4}-\d\d-\d\d \d\d\.\d\d\.\d\d) (.+)\.(fjv|zip)")
    copies = []
    with suppress(OSError):
        for file in folder.iterdir():
            if match := named.fullmatch(file.name):
                with suppress(ValueError):
                    copies.append(Copy(file, datetime.strptime(match[1], _STAMP), match[2]))
    return sorted(copies, key=lambda copy: copy.at, reverse=True)


def size_of(folder: Path, path: Path) -> int:
    """The bytes that the folder's copies of the data file at `path` take up."""
    size = 0
    for copy in copies_in(folder, path):
        with suppress(OSError):
            size += copy.path.stat().st_size
    return size


def copy_database(source: Path, target: Path, progress: Progress = silent) -> None:
    """Copies through SQLite, so that the copy is of one moment, and checks it. A fault is blamed on `source`."""
    _copy_pages(source, target, progress)
    _check(target, source, progress)


def make_copy(path: Path, folder: Path, reason: str, at: datetime, progress: Progress = silent) -> Copy:
    """A checked copy in `folder` that is not packed, and so opens as it is."""
    copy = _new_copy(path, folder, reason, at, ".fjv")
    with written_whole(copy.path) as scratch:
        copy_database(path, scratch, progress)
    return copy


class Snapshot:
    """The data file as it is at this moment, in its backup folder. Taking it is quick, and `pack` does the rest."""

    def __init__(self, path: Path, progress: Progress = silent) -> None:
        self.path = path
        self._scratch = scratch_in(folder_of(path), ".fjv")
        try:
            self._scratch.parent.mkdir(exist_ok=True)
            _copy_pages(path, self._scratch, progress)
        except BaseException as error:
            self._discard()
            if isinstance(error, OSError):
                raise refusal(error, self._scratch.parent) from error
            raise

    def pack(self, reason: str, at: datetime, progress: Progress = silent) -> Copy:
        """Checks the snapshot, and turns it into a packed copy that has been read back."""
        try:
            _check(self._scratch, self.path, progress)
            copy = _new_copy(self.path, self._scratch.parent, reason, at, ".zip")
            with written_whole(copy.path) as scratch:
                packing.pack(self._scratch, scratch, f"{copy.path.stem}.fjv", last_number(self._scratch), progress)
                packing.refuse_unreadable(scratch)
            return copy
        finally:
            self._discard()

    def _discard(self) -> None:
        with suppress(OSError):
            self._scratch.unlink()


def duplicate(packed: Copy, folder: Path, path: Path) -> Copy:
    """The packed copy of the data file at `path` in another folder too, read back from there."""
    copy = _new_copy(path, folder, packed.reason, packed.at, ".zip")
    with written_whole(copy.path) as scratch:
        shutil.copyfile(packed.path, scratch)
        packing.refuse_unreadable(scratch)
    return copy


def _new_copy(path: Path, folder: Path, reason: str, at: datetime, suffix: str) -> Copy:
    """A copy is named by its time and reason. A time that is taken moves on by a second."""
    taken = {copy.at for copy in copies_in(folder, path)}
    while at in taken:
        at += timedelta(seconds=1)
    return Copy(folder / f"{path.stem} {at:{_STAMP}} {safe_name(reason, 40)}{suffix}", at, reason)


def _copy_pages(source: Path, target: Path, progress: Progress) -> None:
    target.write_bytes(b"")
    with plain_faults(source), closing(connect(source, read_only=True)) as old, closing(sqlite3.connect(target)) as new:
        new.execute("PRAGMA journal_mode = OFF")
        old.backup(new, pages=4096, progress=lambda _, left, pages: progress("Kopierer", pages - left, pages))


def _check(target: Path, source: Path, progress: Progress) -> None:
    progress("Kontrollerer kopien", 0, 0)
    refuse_damaged(target, thorough=True, named=source)
    with plain_faults(source), closing(connect(target, read_only=True)) as copy:
        for fault in series_faults(copy):
            raise Damaged(Problem(f"{fault} Gendan en sikkerhedskopi under Filer.", str(source)))


def surplus(copies: Sequence[Copy]) -> list[Copy]:
    """The copies that `_KEPT` does not keep. Give them newest first."""
    kept: set[Copy] = set()
    for bucket, count in _KEPT:
        newest: dict[Hashable, Copy] = {}
        for copy in copies:
            newest.setdefault(bucket(copy.at), copy)
        kept.update(list(newest.values())[:count])
    return [copy for copy in copies if copy not in kept]


def thin(folder: Path, path: Path, newest: Copy) -> None:
    """Deletes the folder's surplus copies, and what a killed run left half written over a day ago.

    Call it only when `newest` has just been checked, so that a bad copy never pushes a good one out.
    """
    old = [copy.path for copy in surplus(copies_in(folder, path)) if copy.path != newest.path]
    for file in [*old, *folder.glob(".*.fjv.part"), *folder.glob(".*.zip.part")]:
        with suppress(OSError):
            if not is_scratch(file) or datetime.fromtimestamp(file.stat().st_mtime) < newest.at - timedelta(days=1):
                file.unlink()
