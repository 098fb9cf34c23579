"""Reads YAML with every scalar as text and every key's line.

PyYAML's own loaders read 0.53 as a float, 0700 as octal and `no` as false, and keep the last of two equal keys. So
this builds from the parser's events and leaves the meaning of a scalar to the schema.
"""

import codecs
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
"""Counted with aliases written out, which is what stops an alias bomb."""

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass
class YamlFile:
    name: str
    data: Any = None
    lines: dict[Location, int] = field(default_factory=dict)

    def problem(self, location: Location, message: str) -> Problem:
        """Placed on the line of the nearest key that the file has."""
        known = next((location[:n] for n in range(len(location), 0, -1) if location[:n] in self.lines), ())
        line = self.lines.get(known, 1)
        key = f" ({known[-1]})" if known and isinstance(known[-1], str) else ""
        return Problem(message, f"{self.name}, linje {line}{key}", line, path_of(location))

    def validated(self, model: type[M], *at: str | int) -> M:
        data = self.data
        for step in at:
            data = data[step]
        return validated(model, data, lambda location, message: self.problem((*at, *location), message))


def read_text(path: Path) -> str:
    """As Notepad may have saved it: UTF-8, UTF-16 or Windows-1252."""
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
            return raw.decode(encoding).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
        except UnicodeDecodeError:
            continue
    raise Refused(Problem("Filen er ikke en tekstfil. Gem den som UTF-8.", str(path)))


def read_yaml(path: Path) -> YamlFile:
    return parse_yaml(read_text(path), str(path))


def parse_yaml(text: str, name: str) -> YamlFile:
    builder = _Builder(YamlFile(name), yaml.parse(text, Loader=_Loader))
    try:
        return builder.document()
    except (yaml.YAMLError, UnicodeError) as error:
        mark = getattr(error, "context_mark", None) or getattr(error, "problem_mark", None)
        message = "Teksten er ikke gyldig YAML. Kontrollér indrykning, koloner, parenteser og anførselstegn."
        raise builder.refusal(mark.line + 1 if mark else 1, message) from None


class _Builder:
    def __init__(self, file: YamlFile, events: Iterator[Any]) -> None:
        self.file, self.events, self.values = file, events, 0
        self.anchors: dict[str, tuple[Any, int]] = {}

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

    def value(self, event: Any, at: Location) -> Any:
        self.file.lines.setdefault(at, _line(event))
        before = self.values
        self.values += 1
        if len(at) > MAX_DEPTH or before > MAX_VALUES:
            raise self.refusal(_line(event), "Filen er for dybt indlejret eller gentager sig selv for mange gange.")
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refusal(_line(event), f"*{event.anchor} henviser ikke til noget.")
            value, size = self.anchors[event.anchor]
            self.values += size
            return value
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in ("", "~", "null") else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self.value(item, (*at, index)) for index, item in enumerate(self.children())]
        else:
            value = self.mapping(at)
        if event.anchor:
            self.anchors[event.anchor] = value, self.values - before
        return value

    def children(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def mapping(self, at: Location) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for event in self.children():
            if not isinstance(event, yaml.ScalarEvent):
                raise self.refusal(_line(event), "En nøgle skal være et enkelt ord.")
            key = event.value
            if key in found:
                first = self.file.lines[(*at, key)]
                raise self.refusal(_line(event), f"Nøglen »{key}« står også i linje {first}. Fjern den ene.")
            self.file.lines[(*at, key)] = _line(event)
            value = self.value(next(self.events), (*at, key))
            if value is None and key.isdigit() and found:  # {price: 0,53} reads as two keys
                whole = str(next(reversed(found.values())))[:20]
                fixed = f"{whole.replace('.', '')}.{key}"
                raise self.refusal(_line(event), f"»{whole},{key}« har decimalkomma. Skriv {fixed}.")
            found[key] = value
        merged = found.pop("<<") if isinstance(found.get("<<"), dict) else {}
        return {**merged, **found}


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1
