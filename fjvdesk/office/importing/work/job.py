"""One pass over a file, and what it found. A preview and the real import are the same pass."""

import json
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any

from sqlmodel import func, select

from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.exchange.mapping import ImportField, Layout
from fjvdesk.exchange.questions import FileAnswers
from fjvdesk.exchange.source import Source
from fjvdesk.exchange.table import TableFile
from fjvdesk.exchange.tally import Note, RowTally
from fjvdesk.office.importing.work.unread import Concern
from fjvdesk.office.session.backups import has_recent_copy
from fjvdesk.office.session.books import Books, now, user_name
from fjvdesk.store.bulk import insert_many
from fjvdesk.store.raw import Values
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.importing import ImportStep, StoredImport

__all__ = ["MOST_LISTED", "ImportKind", "ImportReport", "Job", "Mode", "Note", "Rejected"]


class Mode(StrEnum):
    """What a pass stores."""

    PREVIEW = "preview"  # nothing
    ALL = "all"  # every row, or none if one is rejected
    SOUND = "sound"  # the rows that are not rejected


MOST_LISTED = 20_000
_MOST_ALIKE = 25  # an unknown meter's hourly rows must not crowd the other problems out


@dataclass
class ImportReport:
    """What a pass did, or would do, with a file. The counts are complete, but the lists of notes are cut off."""

    file: str
    added: int = 0
    changed: int = 0
    unchanged: int = 0
    problems: list[Note] = field(default_factory=list)
    warnings: list[Note] = field(default_factory=list)
    additions: list[Note] = field(default_factory=list)
    changes: list[Note] = field(default_factory=list)
    rejected: int = 0  # rows, also those beyond what is listed
    news: int = 0  # warnings that are not on Huskeliste yet
    stored: bool = False
    readings: int = 0  # new or changed, from the rows of a register
    gaps: list[Note] = field(default_factory=list)  # readings that a row lacks, or that were left out of it
    other_sheets: list[str] = field(default_factory=list)  # that could also be imported
    tally: RowTally = field(default_factory=RowTally)
    _rejected_rows: bytearray = field(default_factory=bytearray)  # a byte for each row: 1 if it is rejected
    _alike: Counter[str] = field(default_factory=Counter)

    def reject(self, row: int | None, why: Refused | str) -> None:
        """Notes a row's problems. The row counts once, however many it has."""
        if row is None or not self.is_rejected(row):
            self.rejected += 1
        if row is not None:
            self._rejected_rows.extend(bytes(max(0, row + 1 - len(self._rejected_rows))))
            self._rejected_rows[row] = 1
        texts = [why] if isinstance(why, str) else [problem.message for problem in why.problems]
        for text in texts:
            if len(self.problems) < MOST_LISTED:
                self._alike[text] += 1
                if self._alike[text] <= _MOST_ALIKE:
                    self.problems.append(Note(row, text))

    def is_rejected(self, row: int) -> bool:
        return row < len(self._rejected_rows) and bool(self._rejected_rows[row])

    @property
    def unlisted(self) -> int:
        """How many rejected rows are not among `problems`."""
        return self.rejected - len({note.row or note.text for note in self.problems})

    def warn(self, text: str, row: int | None = None) -> None:
        _list(self.warnings, row, text)

    def lack(self, row: int | None, text: str) -> None:
        _list(self.gaps, row, text)

    @property
    def taken(self) -> int:
        """The rows that were neither refused nor passed over."""
        return max(0, self.tally.rows - self.rejected - self.tally.passed)

    @property
    def brings_something(self) -> bool:
        return bool(self.added or self.changed or self.readings or self.news)

    def account(self) -> str:
        """What became of the file's rows."""
        counts = f"{danish.number(self.taken)} læst, {danish.number(self.rejected)} afvist"
        rows = danish.count(self.tally.rows, "række", "rækker")
        return f"Ud over overskriften har filen {rows}: {counts} og {danish.number(self.tally.passed)} sprunget over."

    def add(self, row: int | None, text: str, count: int = 1) -> None:
        self.added += count
        _list(self.additions, row, text)

    def change(self, row: int | None, text: str) -> None:
        self.changed += 1
        _list(self.changes, row, text)

    def placed(self, note: Note) -> Problem:
        """A note as a problem that names its file and row."""
        return Problem(note.text, f"{self.file}, række {note.row}" if note.row else self.file, note.row)

    def summary(self) -> str:
        counts = [
            danish.count(self.added, "ny", "nye"),
            danish.count(self.changed, "ændret", "ændrede"),
            danish.count(self.unchanged, "uændret", "uændrede"),
        ]
        if self.readings:
            counts.append(danish.count(self.readings, "aflæsning", "aflæsninger"))
        if self.rejected:
            counts.append(f"{danish.number(self.rejected)} med fejl")
        return danish.listing(counts)


def _list(notes: list[Note], row: int | None, text: str) -> None:
    if len(notes) < MOST_LISTED:
        notes.append(Note(row, text))


class Rejected(Refused):
    """Some rows have problems, so none was stored."""

    report: ImportReport


@dataclass
class Job:
    """One pass over a file. It records each change, so that the import can be taken back."""

    books: Books
    kind: str
    mode: Mode
    report: ImportReport
    answers: FileAnswers
    started: bool = False
    _steps: list[Values] = field(default_factory=list)

    @property
    def storing(self) -> bool:
        """Whether to write. It turns false as soon as the import is bound to be refused."""
        if self.answers.unanswered:
            return False
        return self.mode == Mode.SOUND or (self.mode == Mode.ALL and not self.report.rejected)

    @cached_property
    def record(self) -> StoredImport:
        """The import's own row in the data file. Ask for it before the first change, since that takes the backup.

        Readings come every day and can be imported again, so for them a recent backup will do.
        """
        if self.kind != "readings" or not has_recent_copy(self.books):
            self.books.back_up("indlæsning")
        self.started = True
        last = self.books.session.exec(select(func.max(StoredDocument.number))).one() or 0
        return self.books.add(
            StoredImport(kind=self.kind, file=self.report.file, at=now(), user=user_name(), last_document=last)
        )

    def note_added(self, table: str, identities: Mapping[str, Sequence[Any]]) -> None:
        """Records added rows. `identities` has, by column, the values that tell them from rows that get their ids
        later.
        """
        self._step(table, json.dumps(identities), "", "", None)

    def note_changed(self, table: str, key: Values, before: Values, after: Values, about: int | None = None) -> None:
        """Records a changed row, with values as SQLite holds them. An empty `before` or `after` stands for no row.

        `about` is the customer whose personal data they are, so that anonymising reaches them.
        """
        person = key["id"] if table == "customer" else about
        self._step(table, json.dumps(key), json.dumps(before), json.dumps(after), person)

    def _step(self, table: str, keys: str, before: str, after: str, customer_id: int | None) -> None:
        self._steps.append(
            {
                "import_id": self.record.id,
                "table_name": table,
                "keys": keys,
                "before": before,
                "after": after,
                "customer_id": customer_id,
            }
        )

    def finish(self, title: str) -> ImportReport:
        """Ends the pass and logs it. Raises `Rejected` if all rows were wanted and some are bad."""
        report = self.report
        report.problems.sort(key=lambda note: note.row or 0)
        if self.mode == Mode.ALL and report.rejected:
            rejected = Rejected(*map(report.placed, report.problems))
            rejected.report = report
            raise rejected
        report.stored = self.mode != Mode.PREVIEW
        if self.started:
            insert_many(self.books.session, ImportStep, self._steps)
            self.record.added = report.added
            self.record.changed = report.changed
            self.books.log(f"{title} indlæst fra {report.file}: {report.summary()}")
        return report


@dataclass(frozen=True)
class ImportKind:
    """Something that can be imported from a table."""

    id: str
    title: str
    fields: Callable[[Books], Sequence[ImportField]]  # the first two are filled in every row of data
    take: Callable[[Job, Source], None]  # checks each row into `job.report`, and writes while `job.storing`
    needs: Callable[[Books, Source], Sequence[str]] | None = None  # the keys that this file must have, if that varies
    concerns: Sequence[Concern] = ()  # what an unread column is asked about for
    refine: Callable[[TableFile, Layout], Layout] | None = None  # improves the guess from the titles by the cells
