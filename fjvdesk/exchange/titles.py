"""What can be taken from a column, and the titles that it goes by."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

_ON_THE = re.compile(r" (d|den|pr|on)\.?$", re.IGNORECASE)  # as in »Aflæst d.«
_SPELLINGS = [str.maketrans({"æ": "ae", "ø": "oe", "å": "aa"}), str.maketrans({"æ": "ae", "ø": "o", "å": "a"})]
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
    vague_with: str = ""  # `vague` is tried only in a table that has this field
    beside: Beside | None = None
    repeats: bool = False  # several columns may hold it: see `column_key`
    matches: Callable[[str], bool] | None = None  # for titles that cannot be listed
    unless: str = ""  # `matches` is not tried in a table that has this field


def column_key(field: ImportField, at: int) -> str:
    """The key of a field in column `at`. A field that repeats has one for each column, like rate@7."""
    return f"{field.key}@{at}" if field.repeats else field.key


def field_key(key: str) -> str:
    """The reverse of `column_key`."""
    return key.partition("@")[0]


def _words(title: str) -> list[str]:
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", title[:200]).casefold())


def plain(title: str) -> str:
    """A title as titles are compared: »Måler-nr.« is maalernr."""
    return "".join(_words(title)).translate(_SPELLINGS[0])


def unit_named(text: str) -> str | None:
    return _UNITS.get(plain(text))


@lru_cache(maxsize=4096)
def split_unit(title: str) -> tuple[str, str]:
    """A title's name and the unit that it gives: »Energi i MWh« is energi and MWh."""
    words = _words(title)
    for count in (3, 2, 1):
        if unit := _UNITS.get("".join(words[-count:])):
            name = words[:-count]
            if name and name[-1] in ("i", "in"):
                name.pop()
            return plain("".join(name)), unit
    if len(words) > 1 and (unit := _UNITS.get(words[0])):
        return plain("".join(words[1:])), unit
    return plain(title), ""


@lru_cache(maxsize=1024)
def spellings(names: str) -> frozenset[str]:
    """The spellings of titles parted by commas: each as `plain` gives it, and with ø and å as o and a."""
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
        # A claim by the neighbouring column ranks 3, by the field's own title 2, by another name 1, by a pattern 0.
        ranked: dict[str, dict[int, list[int]]] = {}
        field_before: ImportField | None = None
        for column, (title, match) in enumerate(zip(titles, matches, strict=True)):
            field = None
            rank = 0
            is_ambiguous = match is None or times[plain(title)] > 1
            if (
                field_before
                and (is_ambiguous or field_before.repeats)
                and (field := self._by_neighbour(title, field_before.key))
            ):
                rank = 3
            elif match:
                field = match[0]
                rank = 2 if match[1] else 1
            elif is_header:
                field = self._by_pattern(title, named)
            field_before = field
            if field:
                ranked.setdefault(column_key(field, column), {}).setdefault(rank, []).append(column)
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
        taken = {column for columns in claims.values() for column in columns}
        for field in self.fields:
            if not field.vague:
                continue
            claimed = {field_key(key) for key in claims}
            if field.key in claimed or (field.vague_with and field.vague_with not in claimed):
                continue
            for column, title in enumerate(titles):
                name, unit = split_unit(title)
                spelling = name if name and unit in field.units else plain(title)
                if column not in taken and spelling in spellings(field.vague):
                    claims[column_key(field, column)] = [column]
                    taken.add(column)
                    break
