"""Columns that are not read. One that could change what the others mean is a question, and any other a warning."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from fjvdesk.core import danish
from fjvdesk.exchange.mapping import holds_dates
from fjvdesk.exchange.questions import Question
from fjvdesk.exchange.source import Source, is_empty
from fjvdesk.exchange.titles import plain, split_unit, unit_named

WHY_TITLE = "Fejl"
"""The column that a file of refused rows has its reasons in."""
QUESTION_KEY = "unused"
_ABOUT_RATES = (
    "Er det kundens aftalte beløb pr. rate, kan det ikke indlæses: Lad kolonnen ude, og sæt bagefter beløbet på "
    "ejendommen med Tilpas rater › Til et fast beløb pr. rate. Ellers følger raterne programmets eget budget. "
    "Det, der allerede er opkrævet i året, læses som Aconto opkrævet, eller som Opkrævet rate med en kolonne pr. rate."
)


@dataclass(frozen=True)
class UnreadColumn:
    position: int
    title: str
    cells: Sequence[str]  # those that are filled

    @property
    def name(self) -> str:
        return f"»{self.title[:40]}«" if self.title else f"nr. {self.position + 1}"

    def says(self, pattern: str) -> bool:
        """Whether its title has the pattern, when written without spaces and with æ, ø and å as ae, oe and aa."""
        return bool(re.search(pattern, plain(self.title)))

    def holds(self, pattern: str) -> bool:
        """Whether any of its cells matches the pattern in full."""
        return any(re.fullmatch(pattern, cell.strip(), re.IGNORECASE) for cell in self.cells)

    @property
    def unit(self) -> str:
        return split_unit(self.title)[1]

    @property
    def has_figures(self) -> bool:
        return any(re.search("[1-9]", cell) for cell in self.cells) and not holds_dates(self.cells)


@dataclass(frozen=True)
class Concern:
    """Something that an unread column may be."""

    what: str  # follows »ligner«
    fits: Callable[[UnreadColumn], bool]
    unless: str = ""  # it does not apply to a table that has this field


_MONEY_WORDS = (
    "conto|saldo|restance|beloeb|^rate|rate[0-9]*$|tilgode|skyld|depositum|betalt$|^betalt|indbetal|opkraev|gebyr|rabat"
    "|amount|balance|paid|deposit"
)
_AREA_WORDS = "areal|kvm|kvadrat|kaelder|erhv|udestue|tagetage|area$|basement"
_LEAVING_WORDS = (
    "flyt|udtr|ophoer|opsag|udmeld|afmeld|lukket|nedlagt|nedtag|afgang|slutdato|tildato|moved|moveout|enddate"
)

AREA = Concern("et areal", lambda column: (column.unit == "m2" or column.says(_AREA_WORDS)) and column.has_figures)
MONEY = Concern(
    "et beløb",
    lambda column: (
        column.has_figures
        and (column.unit == "kr" or column.says(_MONEY_WORDS) or column.holds(r"kr\.? ?-?[0-9.,]+|-?[0-9.,]+ ?kr\.?"))
    ),
)
LEAVING = Concern(
    "en flytning eller et ophør",
    lambda column: (
        (column.says(_LEAVING_WORDS) and any(plain(cell) not in ("nej", "0") for cell in column.cells))
        or (column.says("^(til|slut|stop|ud)$|periode") and holds_dates(column.cells))
        or column.holds("fraflyttet|flyttet|udtrådt|ophørt|opsagt|lukket|nedlagt|inaktiv|udgået|slettet")
        or (column.says("^aktiv") and column.holds("nej|n|0|falsk|false"))
    ),
)
ARRIVAL = Concern(
    "en indflytning", lambda column: column.says("^(fra|start|ind)$") and holds_dates(column.cells), "since"
)
UNIT = Concern(
    "en enhed",
    lambda column: all(unit_named(cell) in ("Wh", "kWh", "MWh", "MJ", "GJ") for cell in column.cells),
    "unit",
)
LITRES = Concern("volumens enhed", lambda column: column.holds("l|liter|ltr\\.?"), "volume_unit")
FACTOR = Concern(
    "en faktor, som tallene skal ganges med",
    lambda column: (
        column.says("faktor|factor|multipli|maalerkonstant")
        and not all(re.fullmatch(r"1([.,]0*)?", cell.strip()) for cell in column.cells)
    ),
)
METER = Concern(
    "endnu en måler",
    lambda column: column.says("^(ny|gl|gammel|ekstra|bi)maaler(n(umme)?r)?$|^maaler(n(umme)?r)?[2-9]$|maalerskift"),
)
READING = Concern(
    "en aflæsning",
    lambda column: column.says("aflaes|maalerstand|taellerstand|^(primo|ultimo|gammel|ny)$") and column.has_figures,
)


def unread_columns(source: Source) -> list[UnreadColumn]:
    """The unread columns that have something in them. In a long file only the first rows are looked at."""
    layout = source.layout
    used = set(layout.columns.values())
    for rivals in layout.rivals.values():
        used.update(rivals)
    if len(used) == len(layout.titles):
        return []
    is_short = source.table.length <= 20_000
    numbered_rows = source.table.rows() if is_short else source.head
    rows = [cells for number, cells in numbered_rows if number > layout.after]
    columns = []
    for position, title in enumerate(layout.titles):
        if position in used or title == WHY_TITLE:
            continue
        cells = [
            row[position]
            for row in rows
            if position < len(row) and not is_empty(row[position]) and row[position].strip() != title
        ]
        if cells:
            columns.append(UnreadColumn(position, title, cells))
    return columns


def doubts(source: Source, columns: Sequence[UnreadColumn], concerns: Sequence[Concern]) -> dict[int, str]:
    """By column, what it looks like."""
    wanted = [field for field in source.fields.values() if field.stems and not source.has(field.key)]
    concerns = [concern for concern in concerns if not source.has(concern.unless)]
    likenesses = {}
    for column in columns:
        like = [field.title for field in wanted if column.says("|".join(field.stems))]
        like += [concern.what for concern in concerns if concern.fits(column)]
        if like:
            likenesses[column.position] = like[0]
    return likenesses


def _may_be_a_rate(column: UnreadColumn) -> bool:
    return column.has_figures and column.says("rate")


def ask_about(source: Source, columns: Sequence[UnreadColumn], likenesses: dict[int, str]) -> None:
    """Asks, in one question, whether the columns that look like something are to be left out."""
    phrases = [
        f"{column.name} ligner {likenesses[column.position]}" for column in columns if column.position in likenesses
    ]
    if phrases:
        text = f"{danish.listing(phrases)}, men bliver ikke læst. Skal det med, så vælg, hvad kolonnen indeholder."
        text = f"Kolonne {text}" if text.startswith("nr.") else text
        doubtful = [column for column in columns if column.position in likenesses]
        if "billed" in source.fields and any(_may_be_a_rate(column) for column in doubtful):
            text = f"{text} {_ABOUT_RATES}"
        source.answers.ask(Question(QUESTION_KEY, "Ukendt kolonne", text, {"skip": "Det skal ikke med"}))
