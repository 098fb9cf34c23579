"""Checked copies of a data file, and which of them to keep."""

import re
import sqlite3
from collections.abc import Callable, Hashable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from fjvdesk.core.files import safe_name, written_whole
from fjvdesk.core.problems import Problem
from fjvdesk.core.progress import Progress, silent
from fjvdesk.store.datafile import Damaged, connect, plain_faults
from fjvdesk.store.soundness import refuse_damaged, series_faults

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
    named = re.compile(re.escape(path.stem) + r" (\d{4}-\d\d-\d\d \d\d\.\d\d\.\d\d) (.+)\.fjv")
    copies = []
    with suppress(OSError):
        for file in folder.iterdir():
            if match := named.fullmatch(file.name):
                with suppress(ValueError):
                    copies.append(Copy(file, datetime.strptime(match[1], _STAMP), match[2]))
    return sorted(copies, key=lambda copy: copy.at, reverse=True)


def copy_database(source: Path, target: Path, progress: Progress = silent) -> None:
    """Copies through SQLite, so that the copy is of one moment, and checks it. A fault is blamed on `source`."""
    target.write_bytes(b"")
    with plain_faults(source), closing(connect(source, read_only=True)) as old, closing(sqlite3.connect(target)) as new:
        new.execute("PRAGMA journal_mode = OFF")
        old.backup(new, pages=4096, progress=lambda _, left, pages: progress("Kopierer", pages - left, pages))
    progress("Kontrollerer kopien", 0, 0)
    refuse_damaged(target, thorough=True, named=source)
    with plain_faults(source), closing(connect(target, read_only=True)) as copy:
        for fault in series_faults(copy):
            raise Damaged(Problem(f"{fault} Gendan en sikkerhedskopi under Filer.", str(source)))


def make_copy(path: Path, folder: Path, reason: str, at: datetime, progress: Progress = silent) -> Copy:
    """A checked copy in `folder`, named by its time and reason. A time that is taken moves on by a second."""
    taken = {copy.at for copy in copies_in(folder, path)}
    while at in taken:
        at += timedelta(seconds=1)
    target = folder / f"{path.stem} {at:{_STAMP}} {safe_name(reason, 40)}.fjv"
    with written_whole(target) as scratch:
        copy_database(path, scratch, progress)
    return Copy(target, at, reason)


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
    for file in [*old, *folder.glob(".*.fjv.part")]:
        with suppress(OSError):
            if file.suffix == ".fjv" or datetime.fromtimestamp(file.stat().st_mtime) < newest.at - timedelta(days=1):
                file.unlink()
