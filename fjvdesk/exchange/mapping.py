"""Which of a table's columns holds what, recognised by the columns' usual names."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

from fjvdesk.exchange.table import TableFile

_HEADER_ROWS = 60
_ON_THE = re.compile(r" (d|den|pr|on)\.?$", re.IGNORECASE)  # as in »Aflæst d.«
_SPELLINGS = [str.maketrans(dict(zip("æøå", each, strict=True))) for each in (("ae", "oe", "aa"), ("ae", "o", "a"))]
_UNITS = {
    **{unit.lower(): unit for unit in ("Wh", "kWh", "MWh", "MJ", "GJ", "m3", "m2", "kW", "UTC", "kr", "l")},
    **{"kvm": "m2", "kbm": "m3", "liter": "l", "dkk": "kr", "m3h": "m3/h", "mcalh": "Mcal/h"},
    **{"m3c": "m3C", "m3xc": "m3C"},
}


@dataclass(frozen=True)
class Field:
    """Something that an import can take from a column."""

    key: str
    title: str  # as the plain file has it
    names: str = ""  # its other usual titles, parted by commas. Case, spaces and punctuation do not matter
    kind: Literal["text", "number", "day"] = "text"
    required: bool = False
    units: Collection[str] = ()  # those that its title may end in
    stems: Collection[str] = ()  # an unused column with one of these in its title is asked about


@dataclass(frozen=True)
class Layout:
    titles: Sequence[str]
    after: int  # the number of the last row before the data
    columns: Mapping[str, int]  # by field key
    rivals: Mapping[str, Sequence[int]] = field(default_factory=dict)  # columns with an equal claim to a field

    @property
    def shape(self) -> str:
        """The same for files that have the same columns."""
        return ";".join(map(plain, self.titles))


def _words(title: str) -> list[str]:
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", title[:200]).casefold())


def plain(title: str) -> str:
    return "".join(_words(title)).translate(_SPELLINGS[0])


def unit_named(text: str) -> str | None:
    return _UNITS.get(plain(text))


@lru_cache(maxsize=4096)
def split_unit(title: str) -> tuple[str, str]:
    """ "Energi i MWh" is ("energi", "MWh")."""
    words = _words(title)
    for count in (3, 2, 1):
        if unit := _UNITS.get("".join(words[-count:])):
            name = words[:-count]
            return plain("".join(name[:-1] if name[-1:] in (["i"], ["in"]) else name)), unit
    if len(words) > 1 and (unit := _UNITS.get(words[0])):
        return plain("".join(words[1:])), unit
    return plain(title), ""


def guess_layout(table: TableFile, fields: Sequence[Field]) -> Layout:
    """The header is the early row in which most titles are known."""
    known = _known_titles(fields)
    early = table.head[:_HEADER_ROWS]
    at = max(range(len(early)), key=lambda index: len(_claims(early[index][1], known)))
    if len(_claims(early[at][1], known)) < 2:
        widths = [sum(bool(cell.strip()) for cell in cells) for _, cells in early]
        usual = Counter(widths).most_common(1)[0][0]
        at = next(index for index, width in enumerate(widths) if width >= usual)
        if any(re.fullmatch(r"[-+0-9.,:/ ]*[0-9]", cell.strip()) for cell in early[at][1]):
            width = max(len(cells) for _, cells in early)
            return Layout([f"Kolonne {index + 1}" for index in range(width)], early[at][0] - 1, {})
    after, titles = early[at][0], [" ".join(cell.strip("\ufeff").split()) for cell in early[at][1]]
    if at + 1 < len(early) and all(unit_named(cell) for cell in early[at + 1][1] if plain(cell)):
        after, units = early[at + 1][0], early[at + 1][1] + [""] * len(titles)
        titles = [f"{title} {unit.strip('- ')}".strip() for title, unit in zip(titles, units, strict=False)]
    claims, body = _claims(titles, known), [cells for number, cells in table.head if number > after]
    claims = {key: _without_other_units(found, body) for key, found in claims.items()}
    columns = {key: found[0] for key, found in claims.items() if len(found) == 1}
    return Layout(titles, after, columns, {key: found for key, found in claims.items() if len(found) > 1})


def _without_other_units(columns: list[int], body: Sequence[Sequence[str]]) -> list[int]:
    """Meter systems put an »Enhed« after each register. Those that only say m³ or degrees are not the energy's."""

    def is_other(at: int) -> bool:
        said = {plain(cell) for cells in body for cell in cells[at : at + 1]} - {""}
        return bool(said) and said <= {"m3", "m3c", "m3xc", "c"}

    return columns if len(columns) < 2 else [at for at in columns if not is_other(at)] or columns


def _known_titles(fields: Sequence[Field]) -> dict[str, tuple[Field, bool]]:
    """Each spelling with its field, and whether it is that field's own title."""
    known: dict[str, tuple[Field, bool]] = {}
    for own in (True, False):
        for each in fields:
            for name in [each.title] if own else filter(None, each.names.split(",")):
                for spelling in _SPELLINGS:
                    known.setdefault("".join(_words(name)).translate(spelling), (each, own))
    return known


def _claims(titles: Sequence[str], known: Mapping[str, tuple[Field, bool]]) -> dict[str, list[int]]:
    """By field key, the columns that have one of its names. Its own title beats the others."""
    found: dict[str, dict[bool, list[int]]] = {}
    for index, title in enumerate(titles):
        name, unit = split_unit(title)
        match = known.get(plain(title)) or known.get(plain(_ON_THE.sub("", title[:200])))
        if match is None and (match := known.get(name)) and unit not in match[0].units:
            continue
        if match:
            found.setdefault(match[0].key, {}).setdefault(match[1], []).append(index)
    return {key: ranks.get(True) or ranks[False] for key, ranks in found.items()}
