"""What can be taken from a column, and the titles that it goes by."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

_ON_THE = re.compile(r" (d|den|pr|on)\.?$", re.IGNORECASE)  # as in »Aflæst d.«
_SPELLINGS = [str.maketrans(dict(zip("æøå", each, strict=True))) for each in (("ae", "oe", "aa"), ("ae", "o", "a"))]
_UNITS = {
    **{unit.lower(): unit for unit in ("Wh", "kWh", "MWh", "MJ", "GJ", "m3", "m2", "kW", "UTC", "kr", "l")},
    **{"kvm": "m2", "kbm": "m3", "liter": "l", "dkk": "kr", "m3h": "m3/h", "mcalh": "Mcal/h"},
    **{"m3c": "m3C", "m3xc": "m3C"},
}


class Beside(NamedTuple):
    """Titles that mean a field when they directly follow another field's column, as »Nr« after »Vej«."""

    key: str
    names: str


@dataclass(frozen=True)
class ImportField:
    """Something that an import can take from a column."""

    key: str
    title: str  # as the plain file has it
    names: str = ""  # its other usual titles, parted by commas. Case, spaces and punctuation do not matter
    kind: Literal["text", "number", "day"] = "text"
    required: bool = False
    units: Collection[str] = ()  # those that its title may end in
    stems: Collection[str] = ()  # an unused column with one of these in its title is asked about
    group: str = ""  # its heading among the choices
    vague: str = ""  # titles that count only when nothing else claims the field or the column
    beside: Beside | None = None
    repeats: bool = False  # several columns may hold it: see `column_key`
    matches: Callable[[str], bool] | None = None  # for titles that cannot be listed
    unless: str = ""  # `matches` is not tried in a table that has this field


def column_key(field: ImportField, at: int) -> str:
    """A field that repeats has a key for each column."""
    return f"{field.key}@{at}" if field.repeats else field.key


def field_key(key: str) -> str:
    """The reverse of `column_key`."""
    return key.partition("@")[0]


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


@lru_cache(maxsize=1024)
def spellings(names: str) -> frozenset[str]:
    """Of titles parted by commas, each as `plain` gives it, and with ø and å as single letters."""
    joined = ["".join(_words(name)) for name in names.split(",") if name]
    return frozenset(name.translate(spelling) for spelling in _SPELLINGS for name in joined)


class Vocabulary:
    """The titles of one kind of table."""

    def __init__(self, fields: Sequence[ImportField]) -> None:
        self.fields = fields
        self._named: dict[str, tuple[ImportField, bool]] = {}  # with whether it is the field's own title
        listed = [field for field in fields if not field.repeats]
        for field in listed:
            for name in spellings(field.title.replace(",", "")):
                self._named.setdefault(name, (field, True))
        for field in listed:
            for name in spellings(field.names):
                self._named.setdefault(name, (field, False))
        self._naming_rows = {field.key for field in fields[:3] if field.kind == "text"}

    def knows(self, title: str) -> bool:
        return bool(self._by_name(title) or self._by_pattern(title, ()))

    def count(self, titles: Sequence[str]) -> int:
        """How many different fields they name."""
        return len({field_key(key) for key in self.claims(titles)})

    def claims(self, titles: Sequence[str]) -> dict[str, list[int]]:
        """By key, the columns that have one of a field's titles. Only the strongest claims to each are kept."""
        matches = [self._by_name(title) for title in titles]
        named = {match[0].key for match in matches if match}
        # A date is a title only in a row that also names a customer or a meter: in any other it is data.
        is_header = bool(named & self._naming_rows)
        times = Counter(map(plain, titles))
        ranked: dict[str, dict[int, list[int]]] = {}
        before: ImportField | None = None
        for at, (title, match) in enumerate(zip(titles, matches, strict=True)):
            field = None
            rank = 0
            is_open = match is None or times[plain(title)] > 1
            if before and (is_open or before.repeats) and (field := self._by_neighbour(title, before.key)):
                rank = 3
            elif match:
                field = match[0]
                rank = 2 if match[1] else 1
            elif is_header:
                field = self._by_pattern(title, named)
            before = field
            if field:
                ranked.setdefault(column_key(field, at), {}).setdefault(rank, []).append(at)
        claims = {key: ranks[max(ranks)] for key, ranks in ranked.items()}
        self._add_vague(claims, titles)
        return claims

    def _by_name(self, title: str) -> tuple[ImportField, bool] | None:
        match = self._named.get(plain(title)) or self._named.get(plain(_ON_THE.sub("", title[:200])))
        if match:
            return match
        name, unit = split_unit(title)
        match = self._named.get(name)
        return match if match and unit in match[0].units else None

    def _by_neighbour(self, title: str, before: str) -> ImportField | None:
        for field in self.fields:
            if field.beside and field.beside.key == before and plain(title) in spellings(field.beside.names):
                return field
        return None

    def _by_pattern(self, title: str, named: Collection[str]) -> ImportField | None:
        for field in self.fields:
            if field.matches and field.unless not in named and field.matches(title):
                return field
        return None

    def _add_vague(self, claims: dict[str, list[int]], titles: Sequence[str]) -> None:
        taken = {at for columns in claims.values() for at in columns}
        for field in self.fields:
            if not field.vague or field.key in claims:
                continue
            for at, title in enumerate(titles):
                name, unit = split_unit(title)
                said = name if name and unit in field.units else plain(title)
                if at not in taken and said in spellings(field.vague):
                    claims[field.key] = [at]
                    taken.add(at)
                    break
