"""Reads YAML with every scalar as text and every key's line.

PyYAML's own loaders read 0.53 as a float, 0700 as octal and `no` as false, and keep the last of two equal keys. So
this builds from the parser's events and leaves the meaning of a scalar to the schema.
"""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from fjvdesk.core.files import refusal
from fjvdesk.core.models import Location, M, path_of, validated
from fjvdesk.core.problems import Problem, Refused

MAX_BYTES = 8_000_000
MAX_DEPTH = 20
MAX_VALUES = 1_000_000
"""Counted with aliases written out, which is what stops an alias bomb. A long text counts as several."""

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_UTF8_LETTER = re.compile(rb"[\xc2\xc3][\x80-\xbf]")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass
class YamlFile:
    name: str
    data: Any = None
    lines: dict[Location, int] = field(default_factory=dict)

    def problem(self, location: Location, message: str) -> Problem:
        """A problem placed on the line of the nearest key that the file has."""
        known = location
        while known and known not in self.lines:
            known = known[:-1]
        line = self.lines.get(known, 1)
        key = f" ({known[-1]})" if known and isinstance(known[-1], str) else ""
        return Problem(message, f"{self.name}, linje {line}{key}", line, path_of(location))

    def validated(self, model: type[M], *at: str | int) -> M:
        """The file as a model, or only the part of it that the keys in `at` lead to."""
        data = self.data
        for step in at:
            data = data[step]
        return validated(model, data, lambda location, message: self.problem((*at, *location), message))


def read_text(path: Path) -> str:
    """A file's text, however Notepad may have saved it: as UTF-8, UTF-16 or Windows-1252."""
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise refusal(error, path) from error
    if len(raw) > MAX_BYTES:
        raise Refused(Problem(f"Filen er større end {MAX_BYTES // 10**6} MB. Er det den rigtige fil?", str(path)))
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in raw[:2]:
        encodings = ["utf-16-be" if raw[0] == 0 else "utf-16-le"]
    else:
        encodings = ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            text = unicodedata.normalize("NFC", raw.decode(encoding))  # a Mac may save å as a and a ring
        except UnicodeDecodeError as error:
            if encoding == "utf-8-sig" and _UTF8_LETTER.search(raw):  # read as Windows-1252, æ would be Ã¦
                line = raw.count(b"\n", 0, error.start) + 1
                message = "Linjen har et tegn i et andet tegnsæt end resten. Skriv det igen, og gem som UTF-8."
                raise Refused(Problem(message, f"{path}, linje {line}", line)) from None
        else:
            # Text pasted from a web page brings hard spaces, which YAML would not take for indentation.
            return text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ").rstrip("\x1a")
    raise Refused(Problem("Filen er ikke en tekstfil. Gem den som UTF-8.", str(path)))


def read_yaml(path: Path) -> YamlFile:
    return parse_yaml(read_text(path), str(path))


def parse_yaml(text: str, name: str, max_values: int = MAX_VALUES) -> YamlFile:
    builder = _Builder(YamlFile(name), yaml.parse(text, Loader=_Loader), max_values)
    try:
        return builder.document()
    except (yaml.YAMLError, UnicodeError) as error:
        raise builder.refusal(*_syntax_fault(text, error)) from None


def _syntax_fault(text: str, error: Exception) -> tuple[int, str]:
    """The line to blame for the parser's error, and what to say about it."""
    if stray := _UNPRINTABLE.search(text):
        line = text.count("\n", 0, stray.start()) + 1
        return line, f"Linjen indeholder et usynligt tegn (U+{ord(stray[0]):04X}). Fjern det."
    # An unclosed bracket or quote is found far from where it was opened; other faults are found where they are.
    opened_at = getattr(error, "context_mark", None)
    noticed_at = getattr(error, "problem_mark", None)
    is_in_block = "block" in str(getattr(error, "context", ""))
    mark = noticed_at if is_in_block else opened_at or noticed_at
    lines = text.split("\n")
    if noticed_at and noticed_at.line < len(lines) and "\t" in lines[noticed_at.line]:
        return noticed_at.line + 1, "Linjen indeholder en tabulator. Ryk ind med mellemrum."
    message = "Teksten er sat forkert op. Kontrollér indrykning, koloner, parenteser og anførselstegn."
    return mark.line + 1 if mark else 1, message


class _Builder:
    """Builds lists, dicts and texts from the parser's events, and keeps their number and depth within limits."""

    def __init__(self, file: YamlFile, events: Iterator[Any], max_values: int) -> None:
        self.file = file
        self.events = events
        self.max_values = max_values
        self.values = 0  # so far, with aliases written out
        self.deepest = 0  # the greatest depth within the value that is being built
        self.anchors: dict[str, tuple[Any, int, int]] = {}  # each with its count of values and its depth

    def refusal(self, line: int, message: str) -> Refused:
        return Refused(Problem(message, f"{self.file.name}, linje {line}", line))

    def document(self) -> YamlFile:
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                if self.file.data is not None:
                    raise self.refusal(_line(event), "Filen indeholder mere end ét dokument. Fjern linjen med ---.")
                self.file.data = self.value(event, ())
        if self.file.data is None:
            raise self.refusal(1, "Filen er tom.")
        return self.file

    def value(self, event: Any, location: Location) -> Any:
        """The value that begins with this event."""
        self.file.lines.setdefault(location, _line(event))
        values_before = self.values
        deepest_outside = self.deepest
        self.deepest = 0
        self.count(event, 1, len(location))
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refusal(_line(event), f"*{event.anchor} henviser ikke til noget.")
            value, size, depth = self.anchors[event.anchor]
            self.count(event, size, len(location) + depth)
        elif isinstance(event, yaml.ScalarEvent):
            self.count(event, len(event.value) // 100, len(location))
            value = None if not event.style and event.value in ("", "~", "null") else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self.value(item, (*location, index)) for index, item in enumerate(self.children())]
        else:
            value = self.mapping(location)
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self.anchors[event.anchor] = value, self.values - values_before, self.deepest - len(location)
        self.deepest = max(self.deepest, deepest_outside)
        return value

    def count(self, event: Any, values: int, depth: int) -> None:
        self.values = self.values + values
        self.deepest = max(self.deepest, depth)
        if depth > MAX_DEPTH:
            raise self.refusal(_line(event), "Filen er for dybt indlejret. Kontrollér parenteser og indrykning.")
        if self.values > self.max_values:
            raise self.refusal(_line(event), "Filen er for stor eller gentager sig selv for mange gange.")

    def children(self) -> Iterator[Any]:
        """The event that begins each item of the open list or mapping."""
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def mapping(self, location: Location) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        for event in self.children():
            if not isinstance(event, yaml.ScalarEvent):
                raise self.refusal(_line(event), "En nøgle skal være et enkelt ord.")
            key = event.value
            if len(key) > 100:
                raise self.refusal(_line(event), f"»{key[:40]}…« er for lang til at være en nøgle.")
            if key in entries:
                first = self.file.lines[(*location, key)]
                raise self.refusal(_line(event), f"Nøglen »{key}« står også i linje {first}. Fjern den ene.")
            self.file.lines[(*location, key)] = _line(event)
            value = self.value(next(self.events), (*location, key))
            if value is None and key.isdigit() and entries:  # {price: 0,53} reads as two keys
                whole = str(next(reversed(entries.values())))[:20]
                fixed = f"{whole.replace('.', '')}.{key}"
                raise self.refusal(_line(event), f"»{whole},{key}« har decimalkomma. Skriv {fixed}.")
            entries[key] = value
        merged = entries.pop("<<") if isinstance(entries.get("<<"), dict) else {}
        return {**merged, **entries}


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1
