"""What the title of a column of readings says: which register it holds, in what unit, and from when."""

import re
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from functools import lru_cache, partial

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.exchange import stamps
from fjvdesk.exchange.titles import Beside, ImportField, plain

GROUP = "Aflæsninger som kolonner"


class TitledRegister(StrEnum):
    """Each is also the key of its field."""

    ENERGY = "read_energy"
    VOLUME = "read_volume"
    E8 = "read_e8"
    E9 = "read_e9"
    DAY = "read_day"


class Edge(StrEnum):
    START = "start"
    END = "end"


@dataclass(frozen=True)
class ReadingTitle:
    register: TitledRegister | None  # none: it does not look like a reading's title
    unit: str
    day: date | None
    edge: Edge | None
    when: str  # a time that is no whole date, such as »2026« or »30/6«


_MONTH = "|".join(f"{name[:3]}(?:{name[3:]})?" for name in danish.MONTHS)
_DAY = re.compile(
    r"(?<![0-9a-z])(20[0-9]{2}-[0-9]{2}-[0-9]{2}(?: 00:00:00)?"
    r"|[0-9]{1,2}[-./][0-9]{1,2}[-./ ] ?(?:20)?[0-9]{2}"
    rf"|[0-9]{{1,2}}[-. ]+(?:{_MONTH})[-. ]+(?:20)?[0-9]{{2}})(?![0-9])"
)
_WHEN = re.compile(
    rf"(?<![0-9a-z])((?:{_MONTH})\b[-. ]*(?:(?:20)?[0-9]{{2}})?|20[0-9]{{2}}(?:[-/][0-9]{{2,4}})?"
    r"|[0-9]{1,2}[./][0-9]{1,2})(?![0-9])"
)
_WORDS = {
    "reading": "aflaesninger aflaesnings aflaesning aflaesn aflaest aflaes afl stand visning taeller reading",
    "start": "start begyndelse",
    "end": "slut end",
    "earlier": "primo gammel gl forrige tidligere sidsteaar foer fra previous old",
    "later": "ultimo ny nu iaar seneste sidste aktuel til current new",
    "energy": "energi energy varme e1",
    "volume": "volumen volume vand v1",
    "day": "dato date",
    "filler": "maaler meter aars status den pr per d i",
    **{word: word for word in ("e8", "e9", "kwh", "mwh", "gj", "liter")},
    "m3": "m3 kbm",
}


def _meanings_by_word() -> dict[str, str]:
    meanings: dict[str, str] = {}
    for meaning, words in _WORDS.items():
        meanings |= dict.fromkeys(words.split(), meaning)
    return meanings


_MEANINGS = _meanings_by_word()
_WORD = re.compile("|".join(sorted(_MEANINGS, key=len, reverse=True)))
_UNITS = {"kwh": "kWh", "mwh": "MWh", "gj": "GJ", "m3": "m3", "liter": "l"}


@lru_cache(maxsize=4096)
def reading_title(title: str) -> ReadingTitle:
    """»Aflæsn. 30/6-26 kWh« is energy in kWh on that day, and »m3 start« is volume at the period's start."""
    text = title[:100].casefold()
    day = None
    when = ""
    written = _DAY.search(text)
    if written:
        day = _day(written[0])
    if written and day:
        text = text.replace(written[0], " ")
    elif written := _WHEN.search(text):
        when = written[0].strip()
        text = text.replace(written[0], " ")
    letters = plain(text)
    meanings = {_MEANINGS[word] for word in _WORD.findall(letters)}
    unit = next((unit for word, unit in _UNITS.items() if word in meanings), "")
    has_other_words = bool(_WORD.sub("", letters))
    register = None if has_other_words else _register(meanings, unit, is_dated=bool(day), has_time=bool(when))
    return ReadingTitle(register, unit, day, _edge(meanings), when)


def _day(text: str) -> date | None:
    try:
        return stamps.calendar_day(stamps.parse_moment(text))
    except Refused:
        return None


def _edge(meanings: set[str]) -> Edge | None:
    if meanings & {"start", "earlier"}:
        return Edge.START
    return Edge.END if meanings & {"end", "later"} else None


def _register(meanings: set[str], unit: str, *, is_dated: bool, has_time: bool) -> TitledRegister | None:
    """The register that a title's words name. A unit or a year alone is no reading: »kWh 2025« is a year's use."""
    if "day" in meanings:
        return TitledRegister.DAY if meanings & {"reading", "start", "end"} and not is_dated else None
    names_register = bool(unit or meanings & {"energy", "volume", "e8", "e9"})
    is_at_edge = bool(meanings & {"start", "end"}) or (names_register and _edge(meanings) is not None)
    is_use = has_time and not meanings & {"reading", "start", "end"}
    if is_use or not (is_dated or is_at_edge or "reading" in meanings):
        return None
    if "e8" in meanings:
        return TitledRegister.E8
    if "e9" in meanings:
        return TitledRegister.E9
    return TitledRegister.VOLUME if "volume" in meanings or unit in ("m3", "l") else TitledRegister.ENERGY


def _names(register: TitledRegister, title: str) -> bool:
    return reading_title(title).register == register


def column_fields(unless: str = "") -> list[ImportField]:
    """The fields for readings that stand as columns. They are not looked for in a table that has the field `unless`."""
    field = partial(ImportField, group=GROUP, repeats=True, unless=unless)
    return [
        field(TitledRegister.ENERGY, "Aflæst energi", kind="number", matches=partial(_names, TitledRegister.ENERGY)),
        field(
            TitledRegister.VOLUME,
            "Aflæst volumen",
            kind="number",
            matches=partial(_names, TitledRegister.VOLUME),
            beside=Beside(TitledRegister.ENERGY, "m3, Volumen, Vand"),
        ),
        field(TitledRegister.E8, "Aflæst E8", kind="number", matches=partial(_names, TitledRegister.E8)),
        field(TitledRegister.E9, "Aflæst E9", kind="number", matches=partial(_names, TitledRegister.E9)),
        field(
            TitledRegister.DAY,
            "Aflæsningens dato",
            kind="day",
            matches=partial(_names, TitledRegister.DAY),
            beside=Beside(TitledRegister.ENERGY, "Dato"),
        ),
    ]


MEAN_SUPPLY = "mean_supply"
MEAN_RETURN = "mean_return"
_ABOUT = "(gennemsnitlig|gennemsnit|gnsn|gns|gnm|snit|middel|aarets|mean|average|avg|temperature|temperatur|temp|t)*"
_DEGREES = "i?(grader|gr)?c?"


def _is_titled(words: str, title: str) -> bool:
    return bool(re.fullmatch(f"{_ABOUT}({words}){_ABOUT}{_DEGREES}", plain(title)))


def says_mean(title: str) -> bool:
    return bool(re.search("snit|gns|gnm|middel|aarets|mean|average|avg", plain(title)))


TEMPERATURE_FIELDS = (
    ImportField(
        MEAN_SUPPLY,
        "Fremløbstemperatur",
        kind="number",
        group=GROUP,
        matches=partial(_is_titled, "fremloebs?|fremlobs?|frem|supply"),
    ),
    ImportField(
        MEAN_RETURN,
        "Returtemperatur",
        kind="number",
        group=GROUP,
        matches=partial(_is_titled, "returloebs?|retur|return"),
    ),
)
