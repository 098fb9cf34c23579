"""Sheets from YAML: text, a file, a folder, or a shipped tariff's name."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

from fjvdesk.core import danish
from fjvdesk.core.models import Location
from fjvdesk.core.periods import LATEST
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.core.resources import bundled
from fjvdesk.core.yamlfile import YamlFile, parse_yaml, read_text
from fjvdesk.tariff.checks import Finding, errors
from fjvdesk.tariff.sheet import Sheet, Tariff

# Three decimals that end in a needless zero: 20.000 is far more likely twenty thousand than twenty.
_THOUSANDS_DOT = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{2}0")
_TEXT_KEYS = ("id", "text", "clause", "source", "utility")


def shipped_names() -> list[str]:
    return sorted(folder.name for folder in bundled("tariffs").iterdir() if folder.is_dir())


def sheet_files(tariff: str, beside: Path = Path()) -> list[Path]:
    """`tariff` is a shipped tariff's name, or the path of a sheet or a folder of sheets."""
    path = bundled("tariffs", tariff.lower()) if tariff.lower() in shipped_names() else beside / tariff
    if not path.exists():
        shipped = danish.listing(shipped_names(), "eller")
        raise Refused(f"Taksten »{tariff}« findes ikke. Vælg {shipped}, eller angiv stien til et takstblad.")
    files = sorted(each for each in path.iterdir() if each.suffix in (".yaml", ".yml")) if path.is_dir() else [path]
    if not files:
        raise Refused(Problem("Mappen indeholder ingen takstblade (.yaml).", str(path)))
    return files


def load_tariff(tariff: str, beside: Path = Path()) -> Tariff:
    found = Tariff.of(parse_sheet(read_text(path), str(path)) for path in sheet_files(tariff, beside))
    refuse_any(Problem(message, tariff) for message in overlaps(found))
    return found


@lru_cache(maxsize=64)
def parse_sheet(text: str, name: str = "Takstblad") -> Sheet:
    return sheet_of(parse_yaml(text, name))


def sheet_of(file: YamlFile) -> Sheet:
    _listed_motivation(file)
    refuse_any(file.problem(*finding) for finding in _thousands_dots(file.data, ()))
    sheet = file.validated(Sheet)
    refuse_any(file.problem(*finding) for finding in errors(sheet))
    return sheet


def overlaps(tariff: Tariff) -> Iterator[str]:
    for before, after in pairwise(sheet.period for sheet in tariff.sheets):
        if before.first == after.first or after.first <= before.last < LATEST:
            yield f"To takstblade overlapper: det ene gælder {before}, det andet {after}. Ret datoerne."


def _listed_motivation(file: YamlFile) -> None:
    """A single rule may be written without a list; its lines must still be found under position 0."""
    if isinstance(file.data, dict) and isinstance(file.data.get("motivation"), dict):
        inside = {at: line for at, line in file.lines.items() if at[:1] == ("motivation",)}
        file.lines.update({("motivation", 0, *at[1:]): line for at, line in inside.items()})


def _thousands_dots(data: object, at: Location) -> Iterator[Finding]:
    if isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            if key not in _TEXT_KEYS:
                yield from _thousands_dots(value, (*at, key))
    elif isinstance(data, str) and _THOUSANDS_DOT.fullmatch(data):
        yield at, f"»{data}« ligner et tal med tusindtalspunktum. Skriv {data.replace('.', '')} eller {data[:-1]}."
