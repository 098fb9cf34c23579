"""Finds out how a text file is encoded, and how long it is, before any of it is believed."""

import codecs
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from fjvdesk.core import danish
from fjvdesk.core.files import refusal
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.exchange.questions import FileAnswers, Question

MAX_BYTES = 2_000_000_000
MAX_ROWS = 20_000_000
CODE_PAGES = {
    "cp1252": "Windows (vesteuropæisk)",
    "cp850": "DOS 850",
    "cp865": "DOS 865 (nordisk)",
    "mac_roman": "Ældre Mac",
    "cp1250": "Windows (centraleuropæisk)",
    "cp1257": "Windows (baltisk)",
}
_CHUNK = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ASCII = bytes(range(128))
_DANISH = "æøåÆØÅ"
_USUAL = _DANISH + "äöüÄÖÜéÉèáàâãçêëíîïñóôõúûßðþÞšŠžŽ²³°§½–—’‘“”«»€´·×\xa0"
_DANISH_IN_UTF8 = re.compile(b"|".join(letter.encode() for letter in _DANISH))
_ENCODED_TWICE = re.compile("Ã[¦¸¥†˜…]")


@dataclass(frozen=True)
class TextFile:
    path: Path
    encoding: str
    lines: int
    longest_line: int  # roughly: only a line of a megabyte or more is measured
    ends_whole: bool  # with a line break

    def open(self) -> TextIO:
        return self.path.open(encoding=self.encoding, newline="")


def refused(path: Path, message: str, row: int | None = None) -> Refused:
    return Refused(Problem(message, f"{path.name}, række {row}" if row else path.name, row))


def first_bytes(path: Path, count: int = 4096) -> bytes:
    """The start of a file. One that is missing, empty or too large is refused at once."""
    try:
        if path.exists() and not path.is_file():
            raise refused(path, "Det er ikke en fil. Vælg en fil.")
        if path.stat().st_size > MAX_BYTES:
            raise refused(path, f"Filen er større end {MAX_BYTES // 10**9} GB. Del den op i flere filer.")
        with path.open("rb") as file:
            start = file.read(count)
    except OSError as error:
        raise refusal(error, path) from error
    if not start:
        raise refused(path, "Filen er tom.")
    return start


def beginning(path: Path) -> str:
    """Enough of the text to tell what kind of file it is."""
    start = first_bytes(path)
    return start.decode(_wide_encoding(start) or "utf-8", "replace").lstrip("\ufeff \t\r\n")


def examine(path: Path, answers: FileAnswers) -> TextFile:
    """Reads the whole file once, to learn its encoding and its number of lines."""
    wide = _wide_encoding(first_bytes(path))
    try:
        return _measured(path, wide or "utf-8-sig")
    except UnicodeError:
        if wide:
            raise refused(path, "Filen er beskadiget eller ikke en tekstfil. Gem den igen som CSV.") from None
    return _measured(path, _code_page(path, answers))


def _wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, if a byte order mark or the many zero bytes show it."""
    if marked := next((encoding for mark, encoding in _MARKS if start.startswith(mark)), None):
        return marked
    even = start[0::2].count(0)
    odd = start[1::2].count(0)
    if max(even, odd) > len(start) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _measured(path: Path, encoding: str) -> TextFile:
    feeds = returns = longest = 0
    last = ""
    with path.open(encoding=encoding, newline="") as file:
        while text := file.read(_CHUNK):
            if "\0" in text:
                raise refused(path, "Filen er hverken tekst, CSV eller XLSX. Gem den som CSV eller XLSX.")
            if "Ã" in text and (garbled := _ENCODED_TWICE.search(text)):
                message = f"Æ, ø og å er ødelagt (»{garbled[0]}«), fordi filen er gemt med et forkert tegnsæt."
                row = feeds + text.count("\n", 0, garbled.start()) + 1
                raise refused(path, f"{message} Hent den oprindelige fil.", row)
            new_feeds = text.count("\n")
            new_returns = text.count("\r")
            feeds += new_feeds
            returns += new_returns
            last = text[-1]
            if not new_feeds and not new_returns:
                longest = max(longest, len(text))
            if max(feeds, returns) > MAX_ROWS:
                raise refused(path, f"Filen har mere end {danish.number(MAX_ROWS)} rækker. Del den op i flere filer.")
    ends_whole = last in "\r\n\x1a"
    lines = max(feeds, returns)
    if not ends_whole:
        lines += 1
    return TextFile(path=path, encoding=encoding, lines=lines, longest_line=longest, ends_whole=ends_whole)


def _chunks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK):
            yield chunk


def _first_damaged_line(path: Path) -> int | None:
    with path.open(encoding="utf-8", errors="replace") as file:
        lines = iter(lambda: file.readline(_CHUNK), "")
        return next((number for number, line in enumerate(lines, 1) if "\ufffd" in line), None)


def _word_with(path: Path, byte: int) -> bytes:
    """The first word in the file that has this byte."""
    around = re.compile(rb"[^\x00-\x20;,]{0,12}" + re.escape(bytes([byte])) + rb"[^\x00-\x20;,]{0,12}")
    for chunk in _chunks(path):
        if byte in chunk and (word := around.search(chunk)):
            return word[0]
    return bytes([byte])


def _code_page(path: Path, answers: FileAnswers) -> str:
    """The code page in which the bytes above ASCII are Danish letters and other usual signs. In doubt, it asks."""
    high: Counter[int] = Counter()
    for chunk in _chunks(path):
        if b"\0" in chunk:
            raise refused(path, "Filen er hverken tekst, CSV eller XLSX. Gem den som CSV eller XLSX.")
        if _DANISH_IN_UTF8.search(chunk):
            message = "Filen blander UTF-8 med et andet tegnsæt eller er klippet over. Gem den igen som CSV."
            raise refused(path, message, _first_damaged_line(path))
        high.update(chunk.translate(None, _ASCII))

    def share(page: str, letters: str) -> int:
        return sum(count for byte, count in high.items() if bytes([byte]).decode(page, "replace") in letters)

    possible = [page for page in CODE_PAGES if not share(page, "\ufffd")]
    best = max(possible, key=lambda page: (share(page, _USUAL), share(page, _DANISH)))
    likely = best == "cp1252" or (best in ("cp850", "cp865", "mac_roman") and share(best, _DANISH + "°²³") > 0)
    if likely and share(best, _USUAL) == high.total():
        return best
    odd = min(high, key=lambda byte: bytes([byte]).decode(best) in _USUAL)
    word = _word_with(path, odd)
    choices = {page: f"{CODE_PAGES[page]}: {word.decode(page)}" for page in possible}
    text = f"Filen oplyser ikke sit tegnsæt, og »{word.decode(best)}« ser forkert ud. Hvilket tegnsæt er den gemt i?"
    return answers.ask(Question("encoding", "Tegnsæt", text, choices))
