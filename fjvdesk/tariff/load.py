"""Sheets from YAML: text, a file, a folder, or a shipped tariff's name."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice, pairwise
from pathlib import Path

from fjvdesk.core import danish
from fjvdesk.core.models import Location, path_of, validated
from fjvdesk.core.periods import LATEST
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.core.resources import bundled
from fjvdesk.core.yamlfile import YamlFile, parse_yaml, read_text
from fjvdesk.tariff.checks import UNKNOWN_CHOICE, Finding, errors
from fjvdesk.tariff.prices import PRICE_KEYS
from fjvdesk.tariff.sheet import Sheet, Tariff
from fjvdesk.tariff.write import THREE_DECIMALS

_MAX_VALUES = 20_000  # the largest shipped sheet has under 600
_MAX_PROBLEMS = 50
_TEXT_KEYS = (
    "id",
    "text",
    "clause",
    "source",
    "utility",
    "unit",
    "included",
    "conditions",
    "reduction_conditions",
    "of",
    "applies_to",
    "prepaid",
    "charges",
    "default",
)
_KEY_NAMES = {
    "text": "Teksten",
    "utility": "Værkets navn",
    "valid": "Startdatoen",
    "factor": "Den procent af arealet, der tæller,",
    "weights": "En regel for bygningsdelene",
    "m2_per_kw": "Arealet pr. kW",
    "neutral": "Neutralområdet",
    "rows": "En række i tabellen",
    "by": "Det, som prisen afhænger af,",
    "charges": "Et bidrag at regulere",
}


def shipped_names() -> list[str]:
    return sorted(folder.name for folder in bundled("tariffs").iterdir() if folder.is_dir())


def sheet_files(tariff: str, beside: Path = Path()) -> list[Path]:
    """The YAML files of a tariff, given as a shipped tariff's name, or the path of a sheet or a folder of sheets."""
    path = bundled("tariffs", tariff.lower()) if tariff.lower() in shipped_names() else beside / tariff
    if not path.exists():
        shipped = danish.listing(shipped_names(), "eller")
        raise Refused(f"Taksten »{tariff}« findes ikke. Vælg {shipped}, eller angiv stien til et takstblad.")
    if not path.is_dir():
        return [path]
    files = sorted(file for file in path.iterdir() if file.suffix.lower() in (".yaml", ".yml"))
    if not files:
        raise Refused(Problem("Mappen indeholder ingen takstblade (.yaml).", str(path)))
    return files


def load_tariff(tariff: str, beside: Path = Path()) -> Tariff:
    loaded = Tariff.of(parse_sheet(read_text(path), str(path)) for path in sheet_files(tariff, beside))
    refuse_any(Problem(message, tariff) for message in overlaps(loaded))
    return loaded


@lru_cache(maxsize=64)
def parse_sheet(text: str, name: str = "Takstblad") -> Sheet:
    return sheet_of(sheet_file(text, name))


def sheet_file(text: str, name: str) -> YamlFile:
    return parse_yaml(text, name, _MAX_VALUES)


def sheet_of(file: YamlFile) -> Sheet:
    """The checked sheet that the file holds. Each problem is refused with its line in the file."""
    _listed_motivation(file)
    misread_numbers = list(islice(_thousands_dots(file.data, (), unit_price=False), _MAX_PROBLEMS))
    try:
        sheet = file.validated(Sheet)
    except Refused as refused:
        raise Refused(*_placed(file, misread_numbers), *_causes(refused.problems[:_MAX_PROBLEMS])) from None
    refuse_any(_placed(file, [*misread_numbers, *islice(errors(sheet), _MAX_PROBLEMS)]))
    return sheet


def checked(data: object) -> Sheet:
    """A sheet from plain keys and values. Each problem's `field` is the path to its cause."""
    try:
        sheet = validated(Sheet, data)
    except Refused as refused:
        raise Refused(*map(_without_key, _causes(refused.problems))) from None
    refuse_any(Problem(_without_ids(message), field=path_of(location)) for location, message in errors(sheet))
    return sheet


def overlaps(tariff: Tariff) -> Iterator[str]:
    """Why these sheets cannot stand together."""
    for before, after in pairwise(sheet.period for sheet in tariff.sheets):
        if before.first == after.first or after.first <= before.last < LATEST:
            yield f"To takstblade overlapper: Det ene gælder {before}, det andet {after}. Ret datoerne."
    yield from _impossible_moves(tariff)


def _impossible_moves(tariff: Tariff) -> Iterator[str]:
    """The heating year moves on the first day of the new year, and at most once in a calendar year."""
    for before, after in pairwise(tariff.sheets):
        first = after.period.first
        month = after.year_starts
        if month != before.year_starts and (first.month, first.day) != (month, 1):
            yield (
                f"Takstbladet fra {danish.day(first)} lader varmeåret begynde i {danish.MONTHS[month - 1]}, men det "
                f"forrige i {danish.MONTHS[before.year_starts - 1]}. Vælg samme måned i begge. Skal varmeåret flyttes, "
                f"skal det nye takstblad gælde fra 1. {danish.MONTHS[month - 1]}."
            )
    for earlier, later in pairwise(tariff.years.moves):
        if earlier.year == later.year:
            yield (
                f"Varmeåret flyttes både {danish.day(earlier)} og {danish.day(later)}. Det kan kun flyttes én gang "
                "i et kalenderår. Ret måneden i det ene takstblad."
            )


def _placed(file: YamlFile, findings: Iterable[Finding]) -> list[Problem]:
    return [file.problem(*finding) for finding in findings]


def _causes(problems: Sequence[Problem]) -> list[Problem]:
    """The problems that have no other inside them. Pydantic also calls a list empty when its only row is wrong."""
    causes = []
    for problem in problems:
        if not any(other.field.startswith(f"{problem.field}.") for other in problems):
            causes.append(problem)
    return causes


def _without_key(problem: Problem) -> Problem:
    """A form shows the problem beside its field, where the English key of the file would mean nothing."""
    key = problem.field.rpartition(".")[2]
    if problem.message != f"»{key}« mangler.":
        return problem
    return replace(problem, message=f"{_KEY_NAMES.get(key, 'En værdi')} mangler. Udfyld feltet.")


def _without_ids(message: str) -> str:
    """A form offers only the sheet's choices, so an unknown one has been removed, and the file's ids are no help."""
    choice, is_unknown, _ = message.partition(f" {UNKNOWN_CHOICE}")
    if not is_unknown:
        return message
    return f"{choice} er fjernet fra takstbladet, men bruges stadig her. Vælg noget andet, eller fjern rækken."


def _listed_motivation(file: YamlFile) -> None:
    """A single rule may be written without a list; its lines must still be found under position 0."""
    if isinstance(file.data, dict) and isinstance(file.data.get("motivation"), dict):
        for location, line in list(file.lines.items()):
            if location[:1] == ("motivation",):
                file.lines[("motivation", 0, *location[1:])] = line


def _thousands_dots(data: object, location: Location, *, unit_price: bool) -> Iterator[Finding]:
    """The numbers that look as if they had a thousands dot, such as 1.250.

    A price per unit of use may need three decimals, so it is let through unless the third is a 0.
    """
    if isinstance(data, dict | list):
        entries = data.items() if isinstance(data, dict) else enumerate(data)
        for key, value in entries:
            if key not in _TEXT_KEYS:
                per_use = key in PRICE_KEYS and location[:1] in (("usage",), ("motivation",))
                yield from _thousands_dots(value, (*location, key), unit_price=per_use)
    elif isinstance(data, str) and THREE_DECIMALS.fullmatch(data) and (data.endswith("0") or not unit_price):
        decimal = data[:-1] if data.endswith("0") else f"{data}0"
        advice = f"Skriv {data.replace('.', '')}, eller {decimal} hvis det er decimaler."
        yield location, f"»{data}« ligner et tal med tusindtalspunktum. {advice}"
