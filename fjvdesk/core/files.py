"""Writing files whole or not at all, under names that every system accepts."""

import errno
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4

from fjvdesk.core.danish import clean
from fjvdesk.core.problems import Problem, Refused

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]) *(\..*)?", re.IGNORECASE)
_IN_ASCII = str.maketrans({"æ": "ae", "ø": "oe", "å": "aa", "Æ": "Ae", "Ø": "Oe", "Å": "Aa"})
_NOT_ALLOWED = "Der er ikke adgang. Luk filen, hvis den er åben i et andet program, eller vælg en anden mappe."
_CAUSES = {
    errno.ENOSPC: "Disken er fuld. Frigør plads, og prøv igen.",
    errno.EFBIG: "Der er ikke plads til filen. Frigør plads, og prøv igen.",
    errno.EACCES: _NOT_ALLOWED,
    errno.EPERM: _NOT_ALLOWED,
    errno.EROFS: "Mappen er skrivebeskyttet. Vælg en anden mappe.",
    errno.ENOENT: "Filen eller mappen findes ikke. Kontrollér navnet.",
    errno.EISDIR: "Det er en mappe, ikke en fil. Angiv et filnavn.",
    errno.ENOTDIR: "En del af stien er en fil, ikke en mappe. Vælg en anden mappe.",
    errno.EEXIST: "Der ligger allerede en fil med det navn. Vælg et andet.",
    errno.ENAMETOOLONG: "Navnet er for langt. Vælg et kortere.",
    errno.EINVAL: "Navnet indeholder tegn, som ikke må bruges. Vælg et andet.",
}


def safe_name(text: str, longest: int = 80) -> str:
    """A user's text as a file name that Windows allows."""
    name = clean(_FORBIDDEN.sub(" ", text))[:longest]
    name = name.encode()[:200].decode(errors="ignore")  # file systems count a name's length in bytes
    name = name.strip(". ")
    try:
        os.fsencode(name)
    except UnicodeEncodeError:  # the system's file names are ASCII
        name = name.translate(_IN_ASCII).encode("ascii", "replace").decode().replace("?", "_")
    return f"_{name}" if not name or _DEVICE.fullmatch(name) else name


def refusal(error: OSError, path: Path | str) -> Refused:
    """The system's error about a file, as a Danish refusal that says what to do."""
    cause = _CAUSES.get(error.errno or 0, f"Filen kan ikke bruges (fejlkode {error.errno}). Prøv en anden mappe.")
    return Refused(Problem(cause, str(path)))


@contextmanager
def written_whole(target: Path) -> Iterator[Path]:
    """Yields a scratch path that replaces `target` when the block ends well."""
    with _scratch_for(target) as scratch:
        yield scratch
        scratch.replace(target)


@contextmanager
def _scratch_for(target: Path) -> Iterator[Path]:
    scratch = target.parent / f".{os.getpid()}-{target.name[-100:]}.part"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
    except OSError as error:
        raise refusal(error, target) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def scratch_in(folder: Path, suffix: str = "") -> Path:
    """A new name in the folder, for a file or folder that is to be removed again."""
    # Not `tempfile`: on Windows it retries for hours in a folder that denies access, and what is made in its
    # folders can be read by their owner alone, also after being moved.
    return folder / f".{uuid4().hex[:12]}{suffix}.part"


def is_scratch(path: Path) -> bool:
    """Whether it is a file that `written_whole` has not finished."""
    return path.suffix == ".part"


def write_bytes(target: Path, content: bytes) -> None:
    with written_whole(target) as scratch:
        scratch.write_bytes(content)


class SavedFile(NamedTuple):
    path: Path
    wanted: Path  # not the same as `path` if another program held the file of that name


def write_or_divert(target: Path, content: bytes) -> SavedFile:
    """Writes the file, under another name if the one that is there cannot be replaced."""
    with _scratch_for(target) as scratch:
        scratch.write_bytes(content)
        return move_or_divert(scratch, target)


def move_or_divert(source: Path, target: Path) -> SavedFile:
    """Moves the file to `target`. If the file there is held open, as by a PDF reader, it gets "(ny)" in its name."""
    path = target
    for mark in ("ny", "ny 2", "ny 3"):
        try:
            source.replace(path)
        except OSError:
            if not path.exists():
                raise
            path = target.with_stem(f"{target.stem} ({mark})")
        else:
            return SavedFile(path, wanted=target)
    source.replace(path)
    return SavedFile(path, wanted=target)
