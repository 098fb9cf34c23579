"""Files that are kept in the data file. Every backup copies them, so their size is limited."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

from sqlmodel import func, select

from fjvdesk.core import danish
from fjvdesk.core.files import refusal, safe_name
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.office.counter import notes
from fjvdesk.office.counter.notes import Topic
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.notes import Note, NoteFile

_KB = 1024
_MB = 1024 * _KB
LARGEST_FILE = 10 * _MB
ROOM_FOR_ALL = 500 * _MB


def kilobytes(size: int) -> int:
    return max(size // _KB, 1)


def size_text(size: int) -> str:
    if size < _MB:
        return f"{danish.number(kilobytes(size))} kB"
    return f"{danish.number(Decimal(size) / _MB, 1).removesuffix(',0')} MB"


def room_used(books: Books) -> int:
    return books.session.exec(select(func.sum(Note.file_size))).one() or 0


def check(books: Books, paths: Sequence[Path]) -> None:
    """Refuses the files, unless every one of them can be attached."""
    needed = sum(_size_of(path) for path in paths)
    free = max(ROOM_FOR_ALL - room_used(books), 0)
    if needed > free:
        raise Refused(
            f"Der er ikke plads til {size_text(needed)} mere, for vedhæftede filer må i alt fylde "
            f"{size_text(ROOM_FOR_ALL)}. Slet de største under Rediger › Oversigter › Noter og filer."
        )


def attach(books: Books, topic: Topic, paths: Sequence[Path], text: str = "", follow_up: date | None = None) -> None:
    """Copies the files into the data file, each with the text. Only the first is to be followed up."""
    check(books, paths)
    for position, path in enumerate(paths):
        try:
            content = path.read_bytes()
        except OSError as error:
            raise refusal(error, path) from error
        note = notes.add(books, topic, text, follow_up if position == 0 else None)
        note.file_name = _safe(path)
        note.file_size = len(content)
        books.add(NoteFile(note_id=note.id, content=content))


def content_of(books: Books, note_id: int) -> bytes:
    return books.get(NoteFile, note_id).content


def safe_file_name(note: Note) -> str:
    """The name to save an attachment under. It cannot lead out of a folder, whatever the data file says."""
    return _safe(Path(note.file_name))


def _safe(path: Path) -> str:
    """A name that the file can be saved under again on any system. A long one is shortened before its suffix."""
    suffix = f".{safe_name(path.suffix, 10)}" if path.suffix else ""
    return safe_name(path.stem) + suffix


def _size_of(path: Path) -> int:
    try:
        size = path.stat().st_size
    except OSError as error:
        raise refusal(error, path) from error
    if not path.is_file():
        raise Refused(Problem("Det er en mappe. Vælg de filer i den, der skal vedhæftes.", path.name))
    if size == 0:
        raise Refused(Problem("Filen er tom. Scan eller gem den igen.", path.name))
    if size > LARGEST_FILE:
        advice = "Scan eller gem den i lavere opløsning."
        raise Refused(Problem(f"Filen fylder over de {size_text(LARGEST_FILE)}, der er plads til. {advice}", path.name))
    return size
