"""Reads BBR's rows from JSON or CSV, flat or nested, and keeps those that are in force."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from fjvdesk.core.files import refusal
from fjvdesk.core.progress import Progress, counted
from fjvdesk.exchange.cells import cell_text, is_empty
from fjvdesk.exchange.json_file import read_json, scalar
from fjvdesk.exchange.mapping import plain
from fjvdesk.exchange.questions import FileAnswers
from fjvdesk.exchange.read_table import read_tables
from fjvdesk.exchange.text_file import beginning, examine, refused

Entity = dict[str, str]
"""A row's fields that matter here, a numbered one under its first six characters."""

_IN_FORCE = {"relation": "7", "plot": "7", "byg": "6", "eta": "6", "enh": "6"}
_NUMBERED = re.compile(r"(byg|eta|enh|gru)[0-9]{3}")
_KEPT = frozenset(
    (
        *("idlokalid", "status", "registreringtil", "virkningtil", "virkningfra"),
        *("bfenummer", "bestemtfastejendom", "grund", "bygning", "etage"),
        *("byg021", "byg039", "byg040", "byg041", "byg042", "byg043", "byg044", "byg045"),
        *("eta006", "eta020", "eta021", "eta023", "eta026", "enh020", "enh028"),
    )
)
_ENTITY_FILE = re.compile(r"ejendomsrelation|grund|bygning|etage|enhed", re.IGNORECASE)
_SIGNS = re.compile(r"id_lokalid|bfenummer|\b(byg|eta|enh)0[0-9]{2}|bbr/", re.IGNORECASE)
_SUFFIXES = (".json", ".csv")


@dataclass
class BbrRows:
    by_kind: dict[str, dict[str, Entity]] = field(default_factory=lambda: {kind: {} for kind in _IN_FORCE})
    seen: set[str] = field(default_factory=set)  # the kinds that had any row at all, also a closed one

    def children(self, kind: str, parent: str) -> dict[str, list[Entity]]:
        """The rows of one kind, by the id in their field `parent`."""
        by_parent: dict[str, list[Entity]] = {}
        for row in self.by_kind[kind].values():
            by_parent.setdefault(row.get(parent, ""), []).append(row)
        return by_parent


def is_bbr(path: Path) -> bool:
    return path.is_dir() or bool(_SIGNS.search(beginning(path)))


def read_bbr(path: Path, answers: FileAnswers, progress: Progress) -> BbrRows:
    """The rows of a folder or a file. A file with one kind of row says nothing alone, so those beside it count."""
    rows = BbrRows()
    try:
        if path.is_dir():
            _read_all(_only_bbr(_files(path)), rows, answers, progress)
        else:
            _read_all([path], rows, answers, progress)
            if len(rows.seen) == 1:
                beside = [file for file in _files(path.parent) if _ENTITY_FILE.search(file.stem) and file != path]
                _read_all(_only_bbr(beside), rows, answers, progress)
    except OSError as error:
        raise refusal(error, path) from error
    for kind, name in (("byg", "Bygning"), ("eta", "Etage")):
        if kind not in rows.seen:
            raise refused(path, f"Udtrækket har ingen rækker af typen {name}. Læg alle BBR-filerne i én mappe.")
    return rows


def _files(folder: Path) -> list[Path]:
    return sorted(file for file in folder.iterdir() if file.suffix.lower() in _SUFFIXES and file.is_file())


def _only_bbr(files: list[Path]) -> list[Path]:
    return [file for file in files if file.stat().st_size and is_bbr(file)]


def _read_all(paths: list[Path], rows: BbrRows, answers: FileAnswers, progress: Progress) -> None:
    for path in counted(paths, "Læser BBR", progress, 1):
        keep = _keeper(path, rows, progress)
        if beginning(path).startswith(("[", "{")):
            read_json(examine(path, answers), keep)
        else:
            for fields in _table_rows(path, answers):
                keep(fields)


def _table_rows(path: Path, answers: FileAnswers) -> Iterator[dict[str, Any]]:
    for table in read_tables(path, answers):
        header = next((row for row in table.head if "idlokalid" in map(plain, row[1])), None)
        if header is None:
            raise refused(path, "Filen er ikke et udtræk fra BBR: Kolonnen id_lokalId mangler.")
        header_number, titles = header
        for number, cells in table.rows():
            if number > header_number and any(map(str.strip, cells)):
                if len(cells) != len(titles):
                    raise refused(path, f"Rækken har {len(cells)} felter, men skal have {len(titles)}.", number)
                yield dict(zip(titles, cells, strict=True))


@lru_cache(maxsize=4096)
def _key(name: str) -> str:
    """A field's name as `_KEPT` has it: »byg039BygningensSamledeBoligAreal« is byg039."""
    key = plain(name)
    numbered = _NUMBERED.match(key)
    return numbered[0] if numbered else key


def _keeper(path: Path, rows: BbrRows, progress: Progress) -> Callable[[dict[str, Any]], str]:
    """Files each object as it is read, and leaves only its id where it stood."""
    count = 0

    def keep(fields: dict[str, Any]) -> str:
        nonlocal count
        count += 1
        if count % 2000 == 0:
            progress(f"Læser {path.name}", 0, 0)
        keys = {_key(name): value for name, value in fields.items()}
        texts = {key: scalar(keys[key]) for key in keys.keys() & _KEPT}
        row = {key: cell_text(text).lower() for key, text in texts.items() if not is_empty(text)}
        kind = _kind_of(keys)
        if keys.get("etagelist") == []:  # the building is known to have no basement or attic
            rows.seen.add("eta")
        if kind:
            if not {"idlokalid", "status"} <= row.keys() or (kind == "eta" and "bygning" not in row):
                raise refused(path, "En række mangler id_lokalId, status eller sin bygning. Hent udtrækket igen.")
            rows.seen.add(kind)
            _keep_if_in_force(rows.by_kind[kind], row, _IN_FORCE[kind])
        return row.get("idlokalid", "")

    return keep


def _kind_of(fields: dict[str, Any]) -> str | None:
    """The kind of row that has these fields, as a key of `_IN_FORCE`."""
    prefixes = {name[:3] for name in fields if _NUMBERED.fullmatch(name)}
    for kind in ("byg", "eta", "enh"):
        if kind in prefixes:
            return kind
    if "bestemtfastejendom" in fields:
        return "plot"
    return "relation" if "bfenummer" in fields else None


def _keep_if_in_force(kept: dict[str, Entity], row: Entity, status: str) -> None:
    """Keeps a row that has this status and has not been closed. Of two with one id, the later one wins."""
    if "registreringtil" in row or "virkningtil" in row or not re.fullmatch(rf"0?{status}([.,]0+)?", row["status"]):
        return
    earlier = kept.get(row["idlokalid"], {})
    if row.get("virkningfra", "") >= earlier.get("virkningfra", ""):
        kept[row["idlokalid"]] = row
