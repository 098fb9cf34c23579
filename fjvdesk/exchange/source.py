"""A table with its layout: the rows that hold data, and their cells as exact values."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from itertools import islice

from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.progress import Progress
from fjvdesk.exchange import numbers, stamps
from fjvdesk.exchange.cells import LONGEST_TEXT, cell_text, identifier, is_empty, shown_cell
from fjvdesk.exchange.mapping import ImportField, Layout, plain, split_unit
from fjvdesk.exchange.questions import FileAnswers, Question
from fjvdesk.exchange.table import Figure, Row, Supplied, TableFile, Unsaved
from fjvdesk.exchange.tally import RowTally
from fjvdesk.exchange.titles import field_key

__all__ = ["Record", "Source", "cell_text", "identifier", "is_empty", "shown_cell"]

_TOTAL = re.compile(r"\W*(i ?alt|(sub|grand |hoved)?total(t|er|s)?|sum(ma)?|samlet|antal)\b.{0,30}", re.IGNORECASE)
_SUBTOTAL = re.compile(r".{1,40}\b(i ?alt|total)\W*", re.IGNORECASE)  # »Østergade i alt«
_PAGE = re.compile(r"(.{0,80}\b)?(side|page):? [0-9]{1,4}( ?(af|of|/) ?[0-9]{1,4})?", re.IGNORECASE)
_HIDDEN = Question(
    "hidden",
    "Skjulte rækker",
    "Regnearket har rækker, der er skjult eller filtreret fra. Skal de med?",
    {"take": "Tag dem med", "skip": "Spring dem over"},
)
_COUNT = re.compile(r"[0-9.]+ [^\W\d_]+\.?")  # »8 kunder«
_YES = ("ja", "j", "x", "1", "yes", "y", "true", "sand")
_NO = ("nej", "n", "0", "no", "false", "falsk")


@dataclass
class Source:
    """A table that is being imported: its layout, the answers about it, and whom to tell of its odd rows."""

    table: TableFile
    layout: Layout
    fields: dict[str, ImportField]
    answers: FileAnswers
    progress: Progress
    reject: Callable[[int, str], None]  # called with a row that does not fit the header, and why
    warn: Callable[[str, int], None]
    tally: RowTally = field(default_factory=RowTally)
    supplied: Supplied = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._spellings: dict[str, numbers.Spelling] = {}
        self._month_first: dict[str, bool] = {}

    def has(self, key: str) -> bool:
        return key in self.layout.columns

    def keys_of(self, repeating: str) -> list[str]:
        """The key of each column that holds a field that repeats, from the left."""
        columns = self.layout.columns
        return sorted((key for key in columns if field_key(key) == repeating), key=columns.__getitem__)

    def title(self, key: str) -> str:
        """The column's title as the file has it."""
        return self.layout.titles[self.layout.columns[key]]

    def is_filled(self, key: str) -> bool:
        """Whether it has that column, with something in it."""
        return self.has(key) and not all(map(is_empty, self.column(key, whole=True)))

    def unit(self, key: str) -> str:
        """The unit that the column's title names, if any."""
        return split_unit(self.layout.titles[self.layout.columns[key]])[1] if self.has(key) else ""

    def require(self, keys: Iterable[str]) -> None:
        """Refuses with every column that is missing, and every field that several columns could be."""
        layout = self.layout
        messages = []
        for key, rivals in layout.rivals.items():
            names = danish.listing([f"»{layout.titles[column]}« (nr. {column + 1})" for column in rivals])
            messages.append(
                f"Kolonnerne {names} kan alle være {self.fields[key].title}. Vælg den rigtige, eller omdøb de andre."
            )
        missing = [f"»{self.fields[key].title}«" for key in keys if not self.has(key) and key not in layout.rivals]
        if missing:
            used = set(layout.columns.values())
            spare = [f"»{title[:30]}«" for column, title in enumerate(layout.titles) if title and column not in used]
            messages.append(f"{'Kolonnerne' if len(missing) > 1 else 'Kolonnen'} {danish.listing(missing)} mangler.")
            if spare:
                messages.append(f"Filen har også {danish.listing(spare[:20])}.")
            messages.append("Vælg, hvad kolonnerne indeholder, eller ret filen.")
        if messages:
            raise Refused(Problem(" ".join(messages), self.table.name, max(layout.after, 1), "columns"))

    @cached_property
    def head(self) -> list[Row]:
        width = len(self.layout.titles)
        rows = (row for row in self.table.head if row[0] > self.layout.after)
        return [(number, cells + [""] * (width - len(cells))) for number, cells in rows]

    def column(self, key: str, *, whole: bool = False) -> Iterator[str]:
        """A column's first cells, or with `whole` all of them."""
        column = self.layout.columns[key]
        after = self.layout.after
        for number, cells in self.table.rows() if whole else self.head:
            if whole and not number % 8192:
                self.progress("Undersøger filen", number, self.table.length)
            if number > after and column < len(cells):
                yield cells[column]

    def rows(self) -> Iterator[Row]:
        """The rows with data, each at least as wide as the header. Any other is refused or entered in the tally."""
        titles = self.layout.titles
        after = self.layout.after
        length = self.table.length
        mapped = [self.layout.columns[key] for key in self.fields if self.has(key)]
        first = mapped[0]
        second = mapped[1] if len(mapped) > 1 else first
        width = len(titles)
        unusual = ("", titles[second])
        report_at = 0
        hidden = self.table.hidden
        strays: list[Row] = []  # a footer if nothing follows them
        count = 0
        for row in self.table.rows():
            number, cells = row
            count += 1
            if number <= after:
                if number and number < self.layout.header_from:
                    self._pass_over_title(number, cells)
                else:  # the header, which in a recognised layout is row 0
                    count -= 1
                continue
            if number >= report_at:
                self.progress("Læser rækker", number, length)
                report_at = number + 4096
            if hidden and number in hidden and self._is_left_hidden(number, cells):
                continue
            # Most rows are plainly data, and skip the slow checks.
            is_numbered = len(cells) == width and (cells[first].isdigit() or cells[first].rstrip()[-1:].isdigit())
            if not is_numbered or cells[second].strip() in unusual:
                if not self._holds_data(number, cells):
                    continue
                row = number, cells + [""] * (width - len(cells))
                if len(strays) < 20 and self._may_be_footer(row[1]):
                    strays.append(row)
                    continue
            if strays:
                yield from (stray for stray in strays if not self._is_heading(*stray))
                strays.clear()
            yield row
        self._pass_over_footer(strays)
        self.tally.rows = count

    def _pass_over_footer(self, footer: list[Row]) -> None:
        for number, cells in footer:
            self.tally.pass_over(number, f"{_quoted(cells)} ligner en sum eller en fodnote.")
            self.warn(f"{_quoted(cells)} ligner en sum eller en fodnote og er sprunget over.", number)

    def records(self) -> Iterator["Record"]:
        return (Record(self, number, cells) for number, cells in self.rows())

    def _pass_over_title(self, number: int, cells: list[str]) -> None:
        if not any(map(str.strip, cells)):
            self.tally.pass_over_alike("Tomme rækker")
        else:
            self.tally.pass_over(number, f"{_quoted(cells)} står over overskrifterne.")
            if sum(bool(cell.strip()) for cell in cells) > max(3, len(self.layout.titles) // 2):
                self.warn(f"{_quoted(cells)} står over overskrifterne og er ikke læst.", number)

    def _is_left_hidden(self, number: int, cells: list[str]) -> bool:
        if not any(map(str.strip, cells)):
            return False
        if self.answers.offer(_HIDDEN) == "skip":
            self.tally.pass_over(number, f"{_quoted(cells)} er skjult i regnearket.")
            return True
        self.warn(f"{_quoted(cells)} er skjult i regnearket, men er taget med.", number)
        return False

    def _is_heading(self, number: int, cells: list[str]) -> bool:
        """Whether a lone text or sum is to be skipped. It is asked, since »Fraflyttede« changes the rows below."""
        text = f"Række {number} har kun {_quoted(cells)}. Er den slags rækker mellemoverskrifter eller mellemsummer?"
        choices = {"problem": "Nej, vis dem som fejl", "skip": "Ja, spring dem over"}
        if self.answers.offer(Question("headings", "Mellemoverskrifter", text, choices)) != "skip":
            return False
        self.tally.pass_over(number, f"{_quoted(cells)} er en mellemoverskrift eller en mellemsum.")
        return True

    def _holds_data(self, number: int, cells: list[str]) -> bool:
        """Whether a row is data. One that is not is refused or entered in the tally."""
        titles = self.layout.titles
        filled = [text for cell in cells if (text := cell_text(cell))]
        if not "".join(filled).strip("-=_ "):
            self.tally.pass_over_alike("Tomme rækker")
            return False
        if reason := self._why_not_data(filled):
            self.tally.pass_over(number, f"{_quoted(filled)} {reason}.")
            return False
        if self.table.delimiter and any(map(str.strip, cells[len(titles) :])):
            cause = f"Står der et »{self.table.delimiter}« i et tal eller en tekst? Sæt feltet i anførselstegn."
            self.reject(number, f"Rækken har {len(cells)} felter, men overskriften har {len(titles)}. {cause}")
            return False
        cut = number == self.table.length and not self.table.ends_whole and not self._may_be_footer(cells)
        if cut and len(cells) <= max(self.layout.columns.values()):
            self.reject(number, "Filen slutter midt i rækken. Hent den igen, eller gør rækken færdig.")
            return False
        return True

    def _why_not_data(self, filled: list[str]) -> str:
        is_sum = _TOTAL.fullmatch(filled[0]) or _SUBTOTAL.fullmatch(filled[0])
        if is_sum and not any(_is_wordy(text) and not _COUNT.fullmatch(text) for text in filled[1:]):
            return "er en sum"
        if filled[0].startswith("#") and len(filled) == 1:
            return "er en kommentar"
        if len(filled) < 4 and _PAGE.fullmatch(" ".join(filled)):
            return "er et sidetal"
        if plain(" ".join(filled)) in self._top_rows:
            return "gentager overskriften"
        return ""

    @cached_property
    def _top_rows(self) -> set[str]:
        """The title and header rows, which a printed list has again on each page."""
        above = [cells for number, cells in self.table.head if number <= self.layout.after]
        unnumbered = [cells for cells in above if not (cells and cells[0].strip().isdecimal())]
        top_rows = set()
        for cells in [*unnumbered, self.layout.titles]:
            texts = [cell_text(cell) for cell in cells]
            top_rows.add(plain(" ".join(text for text in texts if text)))
        return top_rows

    def _may_be_footer(self, cells: list[str]) -> bool:
        """Whether the row is a line of words alone, or sums without a name."""
        filled = {column: text for column, cell in enumerate(cells) if (text := cell_text(cell))}
        figures = {column for key, column in self.layout.columns.items() if self.fields[key].kind == "number"}
        return filled.keys() <= figures or (len(filled) == 1 and _is_wordy(*filled.values()))

    def spelling(self, key: str) -> numbers.Spelling:
        if key not in self._spellings:
            others = [other for other in self.layout.columns if self.fields[other].kind == "number"]
            cells = list(self.column(key)) if self.has(key) else []
            beside = (cell for other in others for cell in self.column(other))
            self._spellings[key] = numbers.Spelling.of(cells, beside, self.table.delimiter)
        return self._spellings[key]

    def number(self, key: str, cell: str, row: int, decimals: int | None = None) -> tuple[Decimal, str]:
        """A cell's number, and the unit that follows it. `decimals` is how many such a figure usually has."""
        values, unit = numbers.meanings(cell if type(cell) is Figure else cell_text(cell))
        if len(set(values.values())) == 1:
            return next(iter(values.values())), unit
        mark = self.spelling(key).decide("," if "," in cell else ".", decimals)
        if not mark:
            answer = self.answers.ask(numbers.decimal_question(cell_text(cell), row))
            mark = numbers.MARKS[answer]
        return values[mark], unit

    def moment(self, key: str, cell: str, row: int) -> date | datetime:
        text = cell_text(cell)
        pair = stamps.slashed(text)
        if pair and pair[0] != pair[1] and key not in self._month_first:
            self._month_first[key] = self._is_month_first(key, text, row)
        return stamps.parse_moment(text, month_first=self._month_first.get(key, False))

    def _is_month_first(self, key: str, text: str, row: int) -> bool:
        """Whether the column writes 12/31 rather than 31/12. It asks unless the dates show just one of them."""
        pairs = (stamps.slashed(cell) for cell in self.column(key, whole=True))
        telling = (pair for pair in pairs if pair and (pair[0] > 12) != (pair[1] > 12))
        verdicts = {second > 12 for _, second in islice(telling, 1000)}
        if len(verdicts) == 1:
            return verdicts.pop()
        cause = f"Datoen »{text}« i række {row} kan læses på to måder. Står dagen eller måneden først?"
        choices = {"day-first": "Dagen først (31/12)", "month-first": "Måneden først (12/31)"}
        return self.answers.ask(Question("dates", "Datoer", cause, choices)) == "month-first"


def _quoted(cells: Sequence[str]) -> str:
    return f"»{danish.clean(' '.join(cells))[:60]}«"


def _is_wordy(text: str) -> bool:
    return len(re.findall(r"[^\W\d_]", text)) > 3


@dataclass(frozen=True, slots=True)
class Record:
    """One row by field key. An empty cell, like a missing column, gives None or "". A wrong one is refused."""

    source: Source
    row: int
    cells: Sequence[str]

    def raw(self, key: str) -> str:
        column = self.source.layout.columns.get(key)
        if column is None:
            return self.source.supplied.get((self.row, key), "")
        cell = self.cells[column]
        if type(cell) is Unsaved:
            message = f"Celle {cell[1:]} er en formel uden gemt resultat. Åbn filen i Excel, og gem den igen."
            raise self.refusal(key, message)
        return cell

    def refusal(self, key: str, message: str) -> Refused:
        return Refused(f"{self.source.fields[key].title}: {message}", field=key)

    def text(self, key: str) -> str:
        if not (cell := self.raw(key)):
            return ""
        if len(cell) > LONGEST_TEXT:
            raise self.refusal(key, "Feltet er for langt. Står et anførselstegn forkert?")
        if "\ufffd" in cell or re.fullmatch(r"#(FEJL|I/T|N/A|[A-ZÆ/0]+[!?]|#+)", cell):
            raise self.refusal(key, f"»{cell_text(cell)}« er ødelagt i filen. Skriv det igen.")
        return "" if cell.strip() in ("NULL", "\\N") else cell_text(cell)

    def identifier(self, key: str) -> str:
        try:
            return identifier(self.raw(key)) if self.text(key) else ""
        except Refused as refused:
            if refused.problems[0].field:
                raise refused from None
            raise self.refusal(key, str(refused)) from None

    def measure(self, key: str, decimals: int | None = None) -> tuple[Decimal, str] | None:
        """A number with the unit that its cell or its column names."""
        if is_empty(cell := self.raw(key)):
            return None
        try:
            value, unit = self.source.number(key, cell, self.row, decimals)
        except Refused as refused:
            raise self.refusal(key, str(refused)) from None
        unit = unit or self.source.unit(key)
        units = self.source.fields[key].units
        if unit and units and unit not in units:
            raise self.refusal(key, f"Enheden {unit} passer ikke her. Brug {danish.listing(list(units), 'eller')}.")
        return value, unit

    def number(self, key: str, decimals: int | None = None) -> Decimal | None:
        measure = self.measure(key, decimals)
        return measure[0] if measure else None

    def amount(self, key: str) -> Decimal | None:
        """Kroner, in whole øre."""
        cell = self.raw(key)
        if is_empty(cell) and cell.strip().casefold() in ("nan", "n/a", "na"):
            raise self.refusal(key, f"»{cell.strip()}« er ikke et beløb. Skriv beløbet, eller tøm feltet.")
        value = self.number(key, 2)
        if value is None or value * 100 % 1 == 0:
            return value
        if not self._is_calculated(key, value):
            raise self.refusal(key, f"»{cell_text(cell)}« har mere end to decimaler. Afrund til hele øre.")
        self.source.warn(f"{danish.number(value)} kr. er afrundet til {danish.kroner(rounded(value, 2))}", self.row)
        return rounded(value, 2)

    def _is_calculated(self, key: str, value: Decimal) -> bool:
        """Whether the extra decimals come from a spreadsheet's arithmetic, so that they may be rounded away.

        They do in a figure, unless it may be a typed 16.651 whose point was taken for a decimal point.
        """
        if type(self.raw(key)) is not Figure:
            return False
        may_be_thousands = abs(value) < 1000 and not value * 1000 % 1
        return not may_be_thousands or self.source.layout.columns[key] in self.source.table.calculated

    def day(self, key: str) -> date | None:
        if is_empty(cell := self.raw(key)):
            return None
        try:
            return stamps.calendar_day(self.source.moment(key, cell, self.row))
        except Refused as refused:
            raise self.refusal(key, str(refused)) from None

    def flag(self, key: str) -> bool | None:
        if (text := self.text(key).casefold()) and text not in _YES + _NO:
            raise self.refusal(key, f"»{self.text(key)[:40]}« kan ikke bruges. Skriv ja eller nej.")
        return text in _YES if text else None

    def choice(self, key: str, choices: dict[str, str]) -> str | None:
        """The id of the choice that the cell names, by its id or its text."""
        if not (text := self.text(key)):
            return None
        for choice_id, name in choices.items():
            if text in (choice_id, name):
                return choice_id
        for choice_id, name in choices.items():
            if plain(text) in (plain(choice_id), plain(name)):
                return choice_id
        known = danish.listing([f"»{name}«" for name in choices.values()], "eller") or "intet her"
        raise self.refusal(key, f"»{text[:40]}« kendes ikke. Skriv {known}.")
