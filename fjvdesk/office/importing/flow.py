"""Importing a table: recognise its kind and columns, go through its rows, and remember how it was read."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import ClassVar

import pydantic

from fjvdesk.core import danish
from fjvdesk.core.files import refusal
from fjvdesk.core.models import Model
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.exchange.mapping import Field, Layout, guess_layout, plain
from fjvdesk.exchange.questions import Answers, Question
from fjvdesk.exchange.read_table import read_tables
from fjvdesk.exchange.source import Source, cell_text
from fjvdesk.exchange.table import Figure, TableFile
from fjvdesk.exchange.write_table import Cell, write_table
from fjvdesk.office.books import Books
from fjvdesk.office.importing.job import Job, Kind, Mode, Report
from fjvdesk.office.importing.kinds import kinds
from fjvdesk.office.settings import Settings

_LASTING_ANSWERS = ("decimal", "dates", "zone", "midnight", "unit")
_MOST_SHAPES = 100
_WHY_TITLE = "Fejl"


class Habit(Model):
    kind: str
    columns: dict[str, int]
    answers: dict[str, str]


class Habits(Settings):
    """How each shape of file was last read."""

    key: ClassVar[str] = "import_habits"
    by_shape: dict[str, Habit] = pydantic.Field(default_factory=dict)


@dataclass(frozen=True)
class Request:
    path: Path
    kind: str | None = None  # none: as the columns suggest
    columns: Mapping[str, int] | None = None  # by field key, in place of the guess
    answers: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Opened:
    """A file as it will be read."""

    kind: Kind
    fields: Sequence[Field]
    table: TableFile
    layout: Layout
    habit: Habit | None


def open_file(books: Books, request: Request, answers: Answers) -> Opened:
    try:
        tables = read_tables(request.path, answers)
    except OSError as error:
        raise refusal(error, request.path) from error
    candidates = [kind for kind in kinds() if request.kind in (None, kind.id)]
    sheets = [max((_laid_out(books, table, kind) for kind in candidates), key=_fit) for table in tables]
    sheets = [each for each in sheets if len(each.layout.columns) > 1] or sheets
    opened = sheets[0]
    if len(sheets) > 1:
        names = {each.table.sheet: each for each in sheets}
        text = "Regnearket har flere ark, som kan indlæses. Hvilket skal bruges?"
        opened = names[answers.ask(Question("sheet", "Ark", text, {name: name for name in names}))]
    if request.columns is None:
        return opened
    return replace(opened, layout=replace(opened.layout, columns=request.columns, rivals={}))


def with_named_columns(opened: Opened, named: Mapping[str, str]) -> Opened:
    """`named` gives a field's title a column's title or number, or nothing to leave the field out."""
    layout, keys = opened.layout, {plain(name): each.key for each in opened.fields for name in (each.key, each.title)}
    places = {str(at + 1): at for at in range(len(layout.titles))}
    places |= {plain(title): at for at, title in enumerate(layout.titles)}
    chosen = {}
    for name, title in named.items():
        if plain(name) not in keys:
            raise Refused(
                f"Feltet »{name}« kendes ikke. Vælg mellem {danish.listing([f.title for f in opened.fields])}."
            )
        if title and plain(title) not in places:
            raise Refused(Problem(f"Filen har ingen kolonne, der hedder »{title}«.", opened.table.name))
        chosen[keys[plain(name)]] = places[plain(title)] if title else -1
    kept = {key: at for key, at in layout.columns.items() if at not in chosen.values()}
    columns = {key: at for key, at in (kept | chosen).items() if at >= 0}
    rivals = {key: found for key, found in layout.rivals.items() if key not in chosen}
    return replace(opened, layout=replace(layout, columns=columns, rivals=rivals))


def _laid_out(books: Books, table: TableFile, kind: Kind) -> Opened:
    fields = kind.fields(books)
    layout = guess_layout(table, fields)
    habit = books.settings(Habits).by_shape.get(f"{kind.id}:{layout.shape}")
    if habit:
        keys, taken = {each.key for each in fields}, set(habit.columns.values())
        # Years and a sheet's own facts come and go, so what the habit has no word on is still guessed.
        guessed = {key: at for key, at in layout.columns.items() if at not in taken and -at - 1 not in taken}
        columns = {key: at for key, at in (guessed | habit.columns).items() if key in keys and at >= 0}
        layout = replace(layout, columns=columns, rivals={})
    return Opened(kind, fields, table, layout, habit)


def _fit(opened: Opened) -> tuple[bool, bool, int]:
    found = {*opened.layout.columns, *opened.layout.rivals}
    whole = len(found) > 1 and all(each.key in found for each in opened.fields if each.required)
    return opened.habit is not None, whole, len(found)


def take_rows(books: Books, opened: Opened, answers: Answers, mode: Mode) -> Report:
    """Raises `Unclear` where the file leaves a question open, and `Rejected` where all or nothing comes to nothing."""
    table, layout, report = opened.table, opened.layout, Report(opened.table.name)
    answers.remembered = opened.habit.answers if opened.habit else {}
    fields = {each.key: each for each in opened.fields}
    for key, rivals in layout.rivals.items():
        names = danish.listing([f"»{layout.titles[at]}« (nr. {at + 1})" for at in rivals])
        message = f"Kolonnerne {names} kan alle være {fields[key].title}. Vælg den rigtige, eller omdøb de andre."
        raise Refused(Problem(message, table.name, max(layout.after, 1), "columns"))
    source = Source(table, layout, fields, answers, books.progress, report.reject, report.warn)
    source.require([each.key for each in opened.fields if each.required])
    if not layout.columns:
        source.require(list(fields)[:1])
    if not source.head:
        raise Refused(Problem("Filen har kun overskrifter og ingen rækker.", table.name))
    if not opened.habit:
        _ask_about_lookalikes(source)
    job = Job(books, opened.kind.id, mode, report, answers)
    opened.kind.take(job, source)
    _tell_how(opened, source, report)
    job.finish(opened.kind.title)
    if report.stored and (report.added or report.changed):
        _remember(books, opened, answers)
    return report


def import_table(books: Books, request: Request, mode: Mode = "all") -> Report:
    answers = Answers(request.answers)
    return take_rows(books, open_file(books, request, answers), answers, mode)


def _ask_about_lookalikes(source: Source) -> None:
    """A column of money or area that goes unread would give wrong statements, so a warning is not enough."""
    titles, used = source.layout.titles, set(source.layout.columns.values())
    doubts = [
        f"»{title[:40]}« ligner {each.title}"
        for each in source.fields.values()
        if each.stems and not source.has(each.key)
        for at, title in enumerate(titles)
        if at not in used
        and any(stem in plain(title) for stem in each.stems)
        and any(cells[at].strip() for _, cells in source.head)
    ]
    if doubts:
        text = f"{danish.listing(doubts)}, men bliver ikke læst. Skal det med, så vælg, hvad kolonnen indeholder."
        source.answers.ask(Question("unused", "Ukendt kolonne", text, {"skip": "Det skal ikke med"}))


def _tell_how(opened: Opened, source: Source, report: Report) -> None:
    """What was passed over or decided must not go unseen."""
    used, answers = set(opened.layout.columns.values()), source.answers
    unused = [
        f"»{title[:40]}«" if title else f"nr. {at + 1}"
        for at, title in enumerate(opened.layout.titles)
        if at not in used and title != _WHY_TITLE and any(cells[at].strip() for _, cells in source.head)
    ]
    if unused:
        report.warn(f"{'Kolonnerne' if len(unused) > 1 else 'Kolonnen'} {danish.listing(unused)} bliver ikke brugt.")
    for key, question in answers.asked.items():
        if not answers.given.get(key) and (answer := answers.to(key)):
            report.warn(f"{question.text} Svaret fra sidst er brugt: {question.choices[answer]}.")


def _remember(books: Books, opened: Opened, answers: Answers) -> None:
    columns, guess = dict(opened.layout.columns), guess_layout(opened.table, opened.fields).columns
    lasting = {key: answer for key in _LASTING_ANSWERS if key in answers.asked and (answer := answers.to(key))}
    if columns == guess and not lasting and not opened.habit:
        return
    columns |= {key: -at - 1 for key, at in guess.items() if key not in columns}  # negative: turned down
    shape = f"{opened.kind.id}:{opened.layout.shape}"
    others = [pair for pair in books.settings(Habits).by_shape.items() if pair[0] != shape][-_MOST_SHAPES:]
    habit = Habit(kind=opened.kind.id, columns=columns, answers=dict(answers.remembered) | lasting)
    books.save(Habits(by_shape=dict([*others, (shape, habit)])))


def save_rejected(opened: Opened, report: Report, path: Path) -> int:
    """The rows with problems, each with its reason, as a file to mend and import."""
    why: dict[int | None, str] = {}
    for note in report.problems:
        why[note.row] = f"{why.get(note.row, '')} {note.text}".strip()
    titles = list(opened.layout.titles)
    kept = len(titles) - (titles[-1:] == [_WHY_TITLE])

    def rows() -> Iterator[list[Cell]]:
        for number, cells in opened.table.rows():
            if report.is_rejected(number):
                shown: list[Cell] = [_as_read(cell) for cell in cells + [""] * (len(titles) - len(cells))]
                yield [*shown[:kept], why.get(number, "Se de andre rækker."), *shown[len(titles) :]]

    return write_table(path, [*titles[:kept], _WHY_TITLE], rows())


def _as_read(cell: str) -> str:
    """A figure gets a decimal comma, and a fourth decimal where three could be taken for thousands."""
    if type(cell) is not Figure:
        return cell_text(cell)
    return cell.replace(".", ",") + "0" * (len(cell.partition(".")[2]) == 3)
