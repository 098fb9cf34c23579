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
from fjvdesk.exchange.mapping import ImportField, Layout, guess_layout, plain
from fjvdesk.exchange.questions import FileAnswers, Question
from fjvdesk.exchange.read_table import read_tables
from fjvdesk.exchange.source import Source, cell_text
from fjvdesk.exchange.table import Corrections, Figure, TableFile
from fjvdesk.exchange.titles import column_key, field_key
from fjvdesk.exchange.write_table import Cell, write_table
from fjvdesk.office.importing.kinds import kinds
from fjvdesk.office.importing.work import unread
from fjvdesk.office.importing.work.job import ImportKind, ImportReport, Job, Mode
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings

_LASTING_ANSWERS = ("decimal", "dates", "zone", "midnight", "unit")
_MOST_SHAPES = 100


class RememberedMapping(Model):
    kind: str
    columns: dict[str, int]
    answers: dict[str, str]
    # The doubtful columns that the user chose to leave unread. A habit from before they were recorded covers all.
    skipped: list[int] | None = None


class Habits(Settings):
    """How each shape of file was last read."""

    key: ClassVar[str] = "import_habits"
    by_shape: dict[str, RememberedMapping] = pydantic.Field(default_factory=dict)


@dataclass(frozen=True)
class ImportRequest:
    path: Path
    kind: str | None = None  # none: as the columns suggest
    columns: Mapping[str, int] | None = None  # by field key, in place of the guess
    answers: Mapping[str, str] = field(default_factory=dict)
    titles: Sequence[str] | None = None  # as they were when `columns` were chosen
    corrections: Corrections = field(default_factory=dict)
    suggesting: bool = False  # as in `Answers`

    def new_answers(self) -> FileAnswers:
        return FileAnswers(self.answers, suggesting=self.suggesting)


@dataclass(frozen=True)
class Opened:
    """A file as it will be read."""

    kind: ImportKind
    fields: Sequence[ImportField]
    table: TableFile
    layout: Layout
    habit: RememberedMapping | None
    other_sheets: Sequence[str] = ()  # the later ones that could be imported too


def open_file(books: Books, request: ImportRequest, answers: FileAnswers) -> Opened:
    try:
        tables = read_tables(request.path, answers)
    except OSError as error:
        raise refusal(error, request.path) from error
    candidates = [kind for kind in kinds() if request.kind in (None, kind.id)]
    sheets = [max((_laid_out(books, table, kind) for kind in candidates), key=_fit) for table in tables]
    sheets = [sheet for sheet in sheets if len(sheet.layout.columns) > 1] or sheets
    opened = sheets[0]
    if len(sheets) > 1:
        names = {sheet.table.sheet: sheet for sheet in sheets}
        text = "Regnearket har flere ark, som kan indlæses. Hvilket skal bruges?"
        suggestion = _likely_sheet(books, sheets, candidates[0])
        opened = names[answers.ask(Question("sheet", "Ark", text, {name: name for name in names}, suggestion))]
    notes = [f"Arket »{table.sheet}« er ikke læst." for table in tables if table is not opened.table]
    table = replace(opened.table, notes=[*opened.table.notes, *notes]) if notes else opened.table
    later = [sheet.table.sheet for sheet in sheets[sheets.index(opened) + 1 :] if _fit(sheet)[1]]
    opened = replace(opened, table=table.corrected(request.corrections), other_sheets=later)
    if request.columns is None:
        return opened
    return replace(opened, layout=_with_chosen(opened.layout, request))


def _likely_sheet(books: Books, sheets: Sequence[Opened], wanted: ImportKind) -> str:
    """The only one that looks most like that kind, if there is just one."""
    names = []
    for sheet in sheets:
        best = max((_laid_out(books, sheet.table, kind) for kind in kinds()), key=_fit)
        if best.kind is wanted:
            names.append(sheet.table.sheet)
    return names[0] if len(names) == 1 else ""


def _with_chosen(layout: Layout, request: ImportRequest) -> Layout:
    """In a file that has changed since, the choices follow their titles and new columns are guessed."""
    chosen = dict(request.columns or {})
    if request.titles is None or list(request.titles) == list(layout.titles):
        return replace(layout, columns=chosen, rivals={})
    columns = {key: at for key, at in layout.columns.items() if layout.titles[at] not in request.titles}
    for key, was_at in chosen.items():
        if request.titles[was_at] in layout.titles:
            at = layout.titles.index(request.titles[was_at])
            columns[key if key == field_key(key) else f"{field_key(key)}@{at}"] = at
    return replace(layout, columns=columns, rivals={})


def with_named_columns(opened: Opened, named: Mapping[str, str]) -> Opened:
    """`named` gives a field's title a column's title or number, or nothing to leave the field out."""
    layout, keys = opened.layout, {plain(name): each for each in opened.fields for name in (each.key, each.title)}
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
        if title:
            chosen[column_key(keys[plain(name)], places[plain(title)])] = places[plain(title)]
        else:
            key = keys[plain(name)].key
            chosen |= dict.fromkeys([key, *(other for other in layout.columns if field_key(other) == key)], -1)
    kept = {key: at for key, at in layout.columns.items() if at not in chosen.values()}
    columns = {key: at for key, at in (kept | chosen).items() if at >= 0}
    rivals = {key: found for key, found in layout.rivals.items() if key not in chosen}
    return replace(opened, layout=replace(layout, columns=columns, rivals=rivals))


def _laid_out(books: Books, table: TableFile, kind: ImportKind) -> Opened:
    fields = kind.fields(books)
    layout = guess_layout(table, fields)
    habit = books.settings(Habits).by_shape.get(f"{kind.id}:{layout.shape}")
    if habit:
        keys, taken = {each.key for each in fields}, set(habit.columns.values())
        # Years and a sheet's own facts come and go, so what the habit has no word on is still guessed.
        guessed = {key: at for key, at in layout.columns.items() if at not in taken and -at - 1 not in taken}
        columns = {key: at for key, at in (guessed | habit.columns).items() if field_key(key) in keys and at >= 0}
        layout = replace(layout, columns=columns, rivals={})
    return Opened(kind, fields, table, layout, habit)


def _fit(opened: Opened) -> tuple[bool, bool, int]:
    """Whether it has been read so before, whether it has what the kind needs, and how much of it is known."""
    keys = {*opened.layout.columns, *opened.layout.rivals}
    single = {key for key in keys if key == field_key(key)}
    required = [listed.key for listed in opened.fields if listed.required]
    if required:
        whole = all(key in keys for key in required) or (required[0] in keys and single != keys)
    else:
        whole = any(listed.key in keys for listed in opened.fields[:3])
    return opened.habit is not None, whole and len(keys) > 1, len(single)


@dataclass
class MappingNeeds:
    """What the mapper marks. `take_rows` fills it in before anything can stop the reading."""

    required: Sequence[str] = ()  # the keys that this file must have
    doubts: Mapping[int, str] = field(default_factory=dict)  # by unread column, what it looks like


def take_rows(
    books: Books, opened: Opened, answers: FileAnswers, mode: Mode, survey: MappingNeeds | None = None
) -> ImportReport:
    """Raises `Unclear` with all that the file leaves open, and `Rejected` where all or nothing comes to nothing."""
    report = ImportReport(opened.table.name, other_sheets=list(opened.other_sheets))
    survey = survey or MappingNeeds()
    answers.remembered = opened.habit.answers if opened.habit else {}
    source = Source(
        table=opened.table,
        layout=opened.layout,
        fields=_fields_by_key(opened),
        answers=answers,
        progress=books.progress,
        reject=report.reject,
        warn=report.warn,
        tally=report.tally,
    )
    job = Job(books, opened.kind.id, mode, report, answers)
    with answers.one_round():
        unread_columns = unread.unread_columns(source)
        survey.doubts = unread.doubts(source, unread_columns, opened.kind.concerns)
        skipped = opened.habit.skipped if opened.habit else []
        if skipped is None:
            skipped = list(survey.doubts)
        unread.ask_about(source, unread_columns, {at: like for at, like in survey.doubts.items() if at not in skipped})
        survey.required = _required(books, opened, source)
        source.require(survey.required)
        if not source.head:
            raise Refused(Problem("Filen har kun overskrifter og ingen rækker.", opened.table.name))
        opened.kind.take(job, source)
    _tell_how(opened, unread_columns, answers, report)
    job.finish(opened.kind.title)
    if report.stored and (report.added or report.changed or report.readings):
        _remember(books, opened, answers, list(survey.doubts))
    return report


def _fields_by_key(opened: Opened) -> dict[str, ImportField]:
    """A field that repeats is there once for each of its columns, under that column's title."""
    fields = {listed.key: listed for listed in opened.fields}
    for key, at in opened.layout.columns.items():
        if key not in fields:
            fields[key] = replace(fields[field_key(key)], key=key, title=opened.layout.titles[at])
    return fields


def _required(books: Books, opened: Opened, source: Source) -> Sequence[str]:
    if opened.kind.needs:
        return opened.kind.needs(books, source)
    required = [listed.key for listed in opened.fields if listed.required]
    return required if required or opened.layout.columns else [opened.fields[0].key]


def import_table(books: Books, request: ImportRequest, mode: Mode = "all") -> ImportReport:
    answers = request.new_answers()
    return take_rows(books, open_file(books, request, answers), answers, mode)


def _tell_how(
    opened: Opened, unread_columns: Sequence[unread.UnreadColumn], answers: FileAnswers, report: ImportReport
) -> None:
    """What was passed over or decided must not go unseen."""
    if unused := [column.name for column in unread_columns]:
        report.warn(f"{'Kolonnerne' if len(unused) > 1 else 'Kolonnen'} {danish.listing(unused)} bliver ikke brugt.")
    for note in opened.table.notes:
        report.warn(note)
    for key, question in answers.asked.items():
        if not answers.given.get(key) and (answer := answers.remembered.get(key)) in question.choices:
            report.warn(f"{question.text} Svaret fra sidst er brugt: {question.choices[answer or '']}.")


def _remember(books: Books, opened: Opened, answers: FileAnswers, skipped: list[int]) -> None:
    columns, guess = dict(opened.layout.columns), guess_layout(opened.table, opened.fields).columns
    lasting = {key: answer for key in _LASTING_ANSWERS if key in answers.asked and (answer := answers.to(key))}
    if columns == guess and not lasting and not skipped and not opened.habit:
        return
    columns |= {key: -at - 1 for key, at in guess.items() if key not in columns}  # negative: turned down
    shape = f"{opened.kind.id}:{opened.layout.shape}"
    others = [pair for pair in books.settings(Habits).by_shape.items() if pair[0] != shape][-_MOST_SHAPES:]
    habit = RememberedMapping(
        kind=opened.kind.id, columns=columns, answers=dict(answers.remembered) | lasting, skipped=skipped
    )
    books.save(Habits(by_shape=dict([*others, (shape, habit)])))


def cells_of(opened: Opened, number: int) -> list[str]:
    return next((cells for row, cells in opened.table.rows() if row == number), [])


def save_rejected(opened: Opened, report: ImportReport, path: Path) -> int:
    """The rows with problems, each with its reason, as a file to mend and import."""
    why: dict[int | None, str] = {}
    for note in report.problems:
        why[note.row] = f"{why.get(note.row, '')} {note.text}".strip()
    titles = list(opened.layout.titles)
    kept = len(titles) - (titles[-1:] == [unread.WHY_TITLE])

    def rows() -> Iterator[list[Cell]]:
        for number, cells in opened.table.rows():
            if report.is_rejected(number):
                shown: list[Cell] = [_as_read(cell) for cell in cells + [""] * (len(titles) - len(cells))]
                yield [*shown[:kept], why.get(number, "Se de andre rækker."), *shown[len(titles) :]]

    return write_table(path, [*titles[:kept], unread.WHY_TITLE], rows())


def _as_read(cell: str) -> str:
    """A figure gets a decimal comma, and a fourth decimal where three could be taken for thousands."""
    if type(cell) is not Figure:
        return cell_text(cell)
    return cell.replace(".", ",") + "0" * (len(cell.partition(".")[2]) == 3)
