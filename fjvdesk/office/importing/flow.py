"""Importing a table: recognise its kind and columns, go through its rows, and remember how it was read."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import ClassVar, NamedTuple

import pydantic

from fjvdesk.core import danish
from fjvdesk.core.files import refusal
from fjvdesk.core.models import Model
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.exchange.mapping import ImportField, Layout, guess_layout, plain
from fjvdesk.exchange.questions import FileAnswers, Question
from fjvdesk.exchange.read_table import read_tables
from fjvdesk.exchange.source import Source, cell_text
from fjvdesk.exchange.table import Corrections, Figure, Supplied, TableFile
from fjvdesk.exchange.titles import column_key, field_key
from fjvdesk.exchange.write_table import Cell, write_table
from fjvdesk.office.importing.kinds import kinds
from fjvdesk.office.importing.work import unread
from fjvdesk.office.importing.work.job import ImportKind, ImportReport, Job, Mode
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings

_LASTING_ANSWERS = ("decimal", "dates", "zone", "midnight", "unit", "means")
_MOST_SHAPES = 100
_LEFT_OUT = -1  # in place of a column's position


class RememberedMapping(Model):
    """How one shape of file was read: each field's column, and the answers that hold for the next file too.

    A guess that the user turned down has a negative position: -1 for column 0, -2 for column 1, and so on.
    """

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
    """A file to import, with all that the user has said about how to read it."""

    path: Path
    kind: str | None = None  # none: as the columns suggest
    columns: Mapping[str, int] | None = None  # by field key, in place of the guess
    answers: Mapping[str, str] = field(default_factory=dict)
    titles: Sequence[str] | None = None  # as they were when `columns` were chosen
    corrections: Corrections = field(default_factory=dict)
    suggesting: bool = False  # as in `FileAnswers`
    supplied: Supplied = field(default_factory=dict)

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
    supplied: Supplied = field(default_factory=dict)


def open_file(books: Books, request: ImportRequest, answers: FileAnswers) -> Opened:
    """Reads the file, and settles which sheet to use, what kind of import it is and what its columns hold."""
    try:
        tables = read_tables(request.path, answers)
    except OSError as error:
        raise refusal(error, request.path) from error
    candidates = [kind for kind in kinds() if request.kind in (None, kind.id)]
    sheets = [_best_fit(books, table, candidates) for table in tables]
    sheets = [sheet for sheet in sheets if len(sheet.layout.columns) > 1] or sheets
    opened = sheets[0]
    if len(sheets) > 1:
        opened = _ask_for_sheet(books, sheets, candidates[0], answers)
    table = opened.table
    notes = [f"Arket »{other.sheet}« er ikke læst." for other in tables if other is not table]
    if notes:
        table = replace(table, notes=[*table.notes, *notes])
    later_sheets = sheets[sheets.index(opened) + 1 :]
    importable = [sheet.table.sheet for sheet in later_sheets if _fit(sheet).is_complete]
    opened = replace(opened, table=table.corrected(request.corrections), other_sheets=importable)
    opened = replace(opened, supplied=request.supplied)
    if request.columns is None:
        return opened
    return replace(opened, layout=_with_chosen(opened.layout, request))


def _best_fit(books: Books, table: TableFile, candidates: Sequence[ImportKind]) -> Opened:
    return max((_laid_out(books, table, kind) for kind in candidates), key=_fit)


def _ask_for_sheet(books: Books, sheets: Sequence[Opened], wanted: ImportKind, answers: FileAnswers) -> Opened:
    by_name = {sheet.table.sheet: sheet for sheet in sheets}
    text = "Regnearket har flere ark, som kan indlæses. Hvilket skal bruges?"
    choices = {name: name for name in by_name}
    suggestion = _likely_sheet(books, sheets, wanted)
    return by_name[answers.ask(Question("sheet", "Ark", text, choices, suggestion))]


def _likely_sheet(books: Books, sheets: Sequence[Opened], wanted: ImportKind) -> str:
    """The name of the sheet that looks like the wanted kind. It is empty unless exactly one does."""
    names = [sheet.table.sheet for sheet in sheets if _best_fit(books, sheet.table, kinds()).kind is wanted]
    return names[0] if len(names) == 1 else ""


def _with_chosen(layout: Layout, request: ImportRequest) -> Layout:
    """The layout with the columns that the user chose.

    If the file's titles have changed since, each choice follows its title, and the new columns are guessed.
    """
    chosen = dict(request.columns or {})
    if request.titles is None or list(request.titles) == list(layout.titles):
        return replace(layout, columns=chosen, rivals={})
    columns = {
        key: position for key, position in layout.columns.items() if layout.titles[position] not in request.titles
    }
    for key, old_position in chosen.items():
        if request.titles[old_position] in layout.titles:
            position = layout.titles.index(request.titles[old_position])
            columns[key if key == field_key(key) else f"{field_key(key)}@{position}"] = position
    return replace(layout, columns=columns, rivals={})


def with_named_columns(opened: Opened, named: Mapping[str, str]) -> Opened:
    """The file with the columns that the command line names.

    `named` maps a field's title to a column's title or number. An empty text leaves the field out.
    """
    layout = opened.layout
    chosen = _named_positions(opened, named)
    kept = {key: position for key, position in layout.columns.items() if position not in chosen.values()}
    columns = {key: position for key, position in (kept | chosen).items() if position >= 0}
    rivals = {key: positions for key, positions in layout.rivals.items() if key not in chosen}
    return replace(opened, layout=replace(layout, columns=columns, rivals=rivals))


def _named_positions(opened: Opened, named: Mapping[str, str]) -> dict[str, int]:
    layout = opened.layout
    fields = {}
    for listed in opened.fields:
        fields[plain(listed.key)] = listed
        fields[plain(listed.title)] = listed
    positions = {str(position + 1): position for position in range(len(layout.titles))}
    positions |= {plain(title): position for position, title in enumerate(layout.titles)}
    chosen = {}
    for name, title in named.items():
        if plain(name) not in fields:
            titles = danish.listing([listed.title for listed in opened.fields])
            raise Refused(f"Feltet »{name}« kendes ikke. Vælg mellem {titles}.")
        if title and plain(title) not in positions:
            raise Refused(Problem(f"Filen har ingen kolonne, der hedder »{title}«.", opened.table.name))
        named_field = fields[plain(name)]
        if title:
            position = positions[plain(title)]
            chosen[column_key(named_field, position)] = position
        else:
            repeats = [key for key in layout.columns if field_key(key) == named_field.key]
            chosen |= dict.fromkeys([named_field.key, *repeats], _LEFT_OUT)
    return chosen


def _laid_out(books: Books, table: TableFile, kind: ImportKind) -> Opened:
    """The table read as that kind: as a file of its shape was read last time, or else by guessing."""
    fields = kind.fields(books)
    layout = _guessed(table, kind, fields)
    habit = books.settings(Habits).by_shape.get(f"{kind.id}:{layout.shape}")
    if habit:
        layout = replace(layout, columns=_habitual_columns(habit, layout, fields), rivals={})
    return Opened(kind, fields, table, layout, habit)


def _guessed(table: TableFile, kind: ImportKind, fields: Sequence[ImportField]) -> Layout:
    layout = guess_layout(table, fields)
    return kind.refine(table, layout) if kind.refine else layout


def _habitual_columns(habit: RememberedMapping, guess: Layout, fields: Sequence[ImportField]) -> dict[str, int]:
    """The habit's columns. Years and a sheet's own facts come and go, so what it has no word on is still guessed."""
    keys = {listed.key for listed in fields}
    decided = set(habit.columns.values())
    columns = {}
    for key, position in guess.columns.items():
        if position not in decided and _turned_down(position) not in decided:
            columns[key] = position
    columns |= habit.columns
    return {key: position for key, position in columns.items() if field_key(key) in keys and position >= 0}


def _turned_down(position: int) -> int:
    return -position - 1


class _Fit(NamedTuple):
    """How well a table fits a kind of import. An earlier field weighs more than those after it."""

    was_read_so: bool
    is_complete: bool  # it has the columns that the kind needs
    known_columns: int  # those of fields that do not repeat


def _fit(opened: Opened) -> _Fit:
    keys = {*opened.layout.columns, *opened.layout.rivals}
    single_keys = {key for key in keys if key == field_key(key)}
    required = [listed.key for listed in opened.fields if listed.required]
    if required:
        # A table with a column for each date needs only the first of the required fields.
        has_repeats = single_keys != keys
        has_needed = all(key in keys for key in required) or (required[0] in keys and has_repeats)
    else:
        has_needed = any(listed.key in keys for listed in opened.fields[:3])
    return _Fit(
        was_read_so=opened.habit is not None, is_complete=has_needed and len(keys) > 1, known_columns=len(single_keys)
    )


@dataclass
class MappingNeeds:
    """What the mapper marks. `take_rows` fills it in before anything can stop the reading."""

    required: Sequence[str] = ()  # the keys that this file must have
    doubts: Mapping[int, str] = field(default_factory=dict)  # by unread column, what it looks like


def take_rows(
    books: Books, opened: Opened, answers: FileAnswers, mode: Mode, needs: MappingNeeds | None = None
) -> ImportReport:
    """Goes through the file's rows, and stores them as `mode` says.

    Raises `Unclear` with all the questions that the file leaves open, and `Rejected` if `Mode.ALL` meets a bad row.
    """
    report = ImportReport(opened.table.name, other_sheets=list(opened.other_sheets))
    needs = needs or MappingNeeds()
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
        supplied=opened.supplied,
    )
    job = Job(books, opened.kind.id, mode, report, answers)
    with answers.one_round():
        unread_columns = unread.unread_columns(source)
        needs.doubts = unread.doubts(source, unread_columns, opened.kind.concerns)
        skipped = opened.habit.skipped if opened.habit else []
        if skipped is None:
            skipped = list(needs.doubts)
        new_doubts = {position: likeness for position, likeness in needs.doubts.items() if position not in skipped}
        unread.ask_about(source, unread_columns, new_doubts)
        needs.required = _required(books, opened, source)
        source.require(needs.required)
        if not source.head:
            raise Refused(Problem("Filen har kun overskrifter og ingen rækker.", opened.table.name))
        opened.kind.take(job, source)
    _tell_how(opened, unread_columns, answers, report)
    job.finish(opened.kind.title)
    if report.stored and (report.added or report.changed or report.readings):
        _remember(books, opened, answers, list(needs.doubts))
    return report


def _fields_by_key(opened: Opened) -> dict[str, ImportField]:
    """A field that repeats is there once for each of its columns, under that column's title."""
    fields = {listed.key: listed for listed in opened.fields}
    for key, position in opened.layout.columns.items():
        if key not in fields:
            fields[key] = replace(fields[field_key(key)], key=key, title=opened.layout.titles[position])
    return fields


def _required(books: Books, opened: Opened, source: Source) -> Sequence[str]:
    """The keys of the fields that this file must have a column for."""
    if opened.kind.needs:
        return opened.kind.needs(books, source)
    required = [listed.key for listed in opened.fields if listed.required]
    return required if required or opened.layout.columns else [opened.fields[0].key]


def import_table(books: Books, request: ImportRequest, mode: Mode = Mode.ALL) -> ImportReport:
    answers = request.new_answers()
    return take_rows(books, open_file(books, request, answers), answers, mode)


def _tell_how(
    opened: Opened, unread_columns: Sequence[unread.UnreadColumn], answers: FileAnswers, report: ImportReport
) -> None:
    """Warns of the columns and sheets that were not read, and of answers that were reused from last time."""
    if unused := [column.name for column in unread_columns]:
        report.warn(f"{'Kolonnerne' if len(unused) > 1 else 'Kolonnen'} {danish.listing(unused)} bliver ikke brugt.")
    for note in opened.table.notes:
        report.warn(note)
    for key, question in answers.asked.items():
        if not answers.given.get(key) and (answer := answers.remembered.get(key)) in question.choices:
            report.warn(f"{question.text} Svaret fra sidst er brugt: {question.choices[answer or '']}.")


def _remember(books: Books, opened: Opened, answers: FileAnswers, skipped: list[int]) -> None:
    """Saves how the file was read, for the next of its shape. A file that was guessed right needs no habit."""
    columns = dict(opened.layout.columns)
    guess = _guessed(opened.table, opened.kind, opened.fields).columns
    lasting = {}
    for key in _LASTING_ANSWERS:
        if key in answers.asked and (answer := answers.to(key)):
            lasting[key] = answer
    if columns == guess and not lasting and not skipped and not opened.habit:
        return
    for key, position in guess.items():
        columns.setdefault(key, _turned_down(position))
    shape = f"{opened.kind.id}:{opened.layout.shape}"
    others = [(other, habit) for other, habit in books.settings(Habits).by_shape.items() if other != shape]
    by_shape = dict(others[-_MOST_SHAPES:])
    by_shape[shape] = RememberedMapping(
        kind=opened.kind.id, columns=columns, answers=dict(answers.remembered) | lasting, skipped=skipped
    )
    books.save(Habits(by_shape=by_shape))


def cells_of(opened: Opened, number: int) -> list[str]:
    """The cells of the file's row with that number."""
    return next((cells for row, cells in opened.table.rows() if row == number), [])


def save_rejected(opened: Opened, report: ImportReport, path: Path) -> int:
    """Writes the rows with problems, each with its reason, as a file to mend and import. Returns their count."""
    reasons: dict[int | None, str] = {}
    for note in report.problems:
        reasons[note.row] = f"{reasons.get(note.row, '')} {note.text}".strip()
    titles = list(opened.layout.titles)
    reason_position = len(titles)
    if titles[-1:] == [unread.WHY_TITLE]:  # the file is itself one of rejected rows
        reason_position -= 1
    # What was typed for a field without a column gets a column, so that it is not lost.
    supplied_keys = {key for (number, key), text in opened.supplied.items() if text and report.is_rejected(number)}
    supplied_keys -= opened.layout.columns.keys()
    added_fields = [listed for listed in opened.fields if listed.key in supplied_keys]

    def rows() -> Iterator[list[Cell]]:
        for number, cells in opened.table.rows():
            if report.is_rejected(number):
                padding = [""] * (len(titles) - len(cells))
                texts: list[Cell] = [_as_read(cell) for cell in cells + padding]
                reason = reasons.get(number, "Se de andre rækker.")
                added_cells = [opened.supplied.get((number, listed.key), "") for listed in added_fields]
                yield [*texts[:reason_position], *added_cells, reason, *texts[len(titles) :]]

    added_titles = [listed.title for listed in added_fields]
    return write_table(path, [*titles[:reason_position], *added_titles, unread.WHY_TITLE], rows())


def _as_read(cell: str) -> str:
    """A figure gets a decimal comma, and a fourth decimal where three could be taken for thousands."""
    if type(cell) is not Figure:
        return cell_text(cell)
    with_comma = cell.replace(".", ",")
    decimals = cell.partition(".")[2]
    return f"{with_comma}0" if len(decimals) == 3 else with_comma
