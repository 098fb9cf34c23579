"""A data file inside a zip file, which Windows can open without this program."""

import json
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from isal import isal_zlib

from fjvdesk.core.files import refusal, scratch_in
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.progress import Progress, silent

_MEGABYTE = 2**20
_ZIP_SIGNATURE = b"PK\x03\x04"
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError)


def is_packed(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return file.read(4) == _ZIP_SIGNATURE
    return False


def pack(plain: Path, target: Path, name: str, last_number: int, progress: Progress = silent) -> None:
    """Packs the data file under `name`. Its last document number is noted outside, where a list can read it."""
    megabytes = plain.stat().st_size // _MEGABYTE
    entry = zipfile.ZipInfo.from_file(plain, name, strict_timestamps=False)
    entry.compress_type = zipfile.ZIP_DEFLATED
    with zipfile.ZipFile(target, "w") as archive, plain.open("rb") as source, archive.open(entry, "w") as packed:
        archive.comment = json.dumps({"last_number": last_number}).encode()
        # The same format as zipfile's own compressor writes, in a seventh of the time.
        vars(packed)["_compressor"] = isal_zlib.compressobj(2, wbits=-15)
        while block := source.read(_MEGABYTE):
            progress("Pakker kopien", source.tell() // _MEGABYTE, megabytes)
            packed.write(block)


def refuse_unreadable(path: Path) -> None:
    """Reads the packed file through, and refuses it unless its checksum holds."""
    with _data_file_in(path) as packed:
        while packed.read(_MEGABYTE):
            pass


def noted_number(path: Path) -> int | None:
    """The last document number that `pack` noted, or none if something else packed the file."""
    with suppress(OSError, ValueError, LookupError, TypeError, *_UNREADABLE), zipfile.ZipFile(path) as archive:
        return int(json.loads(archive.comment)["last_number"])
    return None


@contextmanager
def unpacked(path: Path, folder: Path) -> Iterator[Path]:
    """Yields the backup as a data file. A packed one lies in `folder` for as long as the block lasts."""
    if not is_packed(path):
        yield path
        return
    scratch = scratch_in(folder, ".fjv")
    try:
        try:
            with _data_file_in(path) as packed, scratch.open("wb") as plain:
                shutil.copyfileobj(packed, plain, _MEGABYTE)
        except OSError as error:
            raise refusal(error, folder) from error
        try:
            yield scratch
        except Refused as refused:  # the user knows the backup's name, and not the scratch file's
            problems = [_about(problem, scratch, path) for problem in refused.problems]
            raise type(refused)(*problems) from refused
    finally:
        with suppress(OSError):
            scratch.unlink()


def _about(problem: Problem, scratch: Path, path: Path) -> Problem:
    return Problem(problem.message, str(path)) if problem.place == str(scratch) else problem


@contextmanager
def _data_file_in(path: Path) -> Iterator[zipfile.ZipExtFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            names = [name for name in archive.namelist() if name.lower().endswith(".fjv")]
            if len(names) != 1:
                raise Refused(Problem("Filen er ikke en sikkerhedskopi fra fjvdesk. Vælg en anden.", str(path)))
            with archive.open(names[0]) as packed:
                assert isinstance(packed, zipfile.ZipExtFile)
                yield packed
    except _UNREADABLE as error:
        raise Refused(Problem("Sikkerhedskopien er beskadiget. Vælg en anden kopi.", str(path))) from error
