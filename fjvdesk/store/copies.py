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
    (lambda at: at, 10),
    (lambda at: at.date(), 14),
    (lambda at: at.isocalendar()[:2], 8),
    (lambda at: (at.year, at.month), 72),
]
"""The newest copy in each of so many moments, days, weeks and months. Counting those that have a copy, rather than
going by age, means that a long pause or a wrong clock removes nothing."""


@dataclass(frozen=True)
class Copy:
    path: Path
    at: datetime
    reason: str


def folder_of(path: Path) -> Path:
    return path.parent / f"Sikkerhedskopier af {path.stem}"


def copies_in(folder: Path, path: Path) -> list[Copy]:
    """Of the data file at `path`, newest first."""
    named = re.compile(re.escape(path.stem) + r" (\d{4}-\d\d-\d\d \d\d\.\d\d\.\d\d) (.+)\.fjv")
    found = []
    with suppress(OSError):
        for each in folder.iterdir():
            if match := named.fullmatch(each.name):
                with suppress(ValueError):
                    found.append(Copy(each, datetime.strptime(match[1], _STAMP), match[2]))
    return sorted(found, key=lambda copy: copy.at, reverse=True)


def copy_database(source: Path, target: Path, progress: Progress = silent) -> None:
    """Through SQLite, so that the copy is of one moment. The copy is then checked, and a fault blamed on `source`."""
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
    taken = {copy.at for copy in copies_in(folder, path)}
    while at in taken:
        at += timedelta(seconds=1)
    target = folder / f"{path.stem} {at:{_STAMP}} {safe_name(reason, 40)}.fjv"
    with written_whole(target) as scratch:
        copy_database(path, scratch, progress)
    return Copy(target, at, reason)


def surplus(copies: Sequence[Copy]) -> list[Copy]:
    """Of copies given newest first."""
    kept: set[Copy] = set()
    for bucket, count in _KEPT:
        newest: dict[Hashable, Copy] = {}
        for copy in copies:
            newest.setdefault(bucket(copy.at), copy)
        kept.update(list(newest.values())[:count])
    return [copy for copy in copies if copy not in kept]


def thin(folder: Path, path: Path, newest: Copy) -> None:
    """Only ever called with a copy that has just been checked. Also clears what a killed run left half written."""
    old = [copy.path for copy in surplus(copies_in(folder, path)) if copy.path != newest.path]
    for each in [*old, *folder.glob(".*.fjv.part")]:
        with suppress(OSError):
            if each.suffix == ".fjv" or datetime.fromtimestamp(each.stat().st_mtime) < newest.at - timedelta(days=1):
                each.unlink()
