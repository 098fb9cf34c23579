"""Changes to the register, gathered while a file is read and then written in bulk with the way back."""

from collections.abc import Mapping
from functools import cache
from types import SimpleNamespace
from typing import Any, NamedTuple

from sqlalchemy import Table, select
from sqlmodel import SQLModel

from fjvdesk.office.importing.work.job import Job
from fjvdesk.office.session.books import Books, now, user_name
from fjvdesk.store.bulk import insert_many, last_id
from fjvdesk.store.personal import PERSONAL_ROWS
from fjvdesk.store.raw import Raw, as_stored
from fjvdesk.store.tables.office import Change

Fact = SimpleNamespace
"""A table's row that no session watches, so that a preview can change it freely."""


def table_of(model: type[SQLModel]) -> Table:
    return SQLModel.metadata.tables[str(model.__tablename__)]


def load(books: Books, model: type[SQLModel]) -> list[Fact]:
    books.session.flush()
    return [Fact(**row) for row in books.session.connection().execute(select(table_of(model))).mappings()]


@cache
def _defaults(model: type[SQLModel]) -> dict[str, Any]:
    return {name: column.default for name, column in model.model_fields.items() if not column.is_required()}


class _ChangedRow(NamedTuple):
    table: Table
    row: Fact
    before: dict[str, Any]  # what its changed columns hold on file


class PendingChanges:
    """Rows to add and change. Nothing is written until `store`."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._added: dict[type[SQLModel], list[Fact]] = {}
        self._new: set[int] = set()
        self._last_ids: dict[type[SQLModel], int] = {}
        self._changed: dict[int, _ChangedRow] = {}  # by the row's `id()`, as `_new` is
        self._log: list[dict[str, Any]] = []

    def __bool__(self) -> bool:
        return bool(self._added or self._changed)

    def is_new(self, row: Fact) -> bool:
        return id(row) in self._new

    def add(self, model: type[SQLModel], **values: Any) -> Fact:
        """A new row with the model's defaults, and with the id that it will be stored under."""
        row = Fact(**_defaults(model) | values)
        if hasattr(row, "id"):
            if model not in self._last_ids:
                self._last_ids[model] = last_id(self.job.books.session, model)
            self._last_ids[model] += 1
            row.id = self._last_ids[model]
        self._added.setdefault(model, []).append(row)
        self._new.add(id(row))
        return row

    def change(self, model: type[SQLModel], row: Fact, values: Mapping[str, Any]) -> dict[str, Any]:
        """Gives the row these values. Returns what the columns that did change held before."""
        columns = vars(row)
        before = {name: columns[name] for name, value in values.items() if columns[name] != value}
        if before and not self.is_new(row):
            changed = self._changed.setdefault(id(row), _ChangedRow(table_of(model), row, {}))
            for name, value in before.items():
                changed.before.setdefault(name, value)
        columns.update(values)
        return before

    def log(self, text: str, installation_id: int | None, customer_id: int | None = None) -> None:
        self._log.append({"text": text, "installation_id": installation_id, "customer_id": customer_id})

    def store(self) -> None:
        """Writes it all, if the job is storing."""
        job = self.job
        if not (self and job.storing and job.record):  # asking for the record takes the backup
            return
        parents_first = SQLModel.metadata.sorted_tables
        for model in sorted(self._added, key=lambda added: parents_first.index(table_of(added))):
            job.books.progress("Gemmer", 0, 0)
            self._store_added(model)
        self._store_changed()
        signature = {"at": now(), "user": user_name()}
        insert_many(job.books.session, Change, [line | signature for line in self._log])

    def _store_added(self, model: type[SQLModel]) -> None:
        table = table_of(model)
        rows = [vars(row) for row in self._added[model]]
        insert_many(self.job.books.session, model, rows)
        if "id" not in table.columns:
            for row in self._added[model]:
                self.job.note_changed(table.name, _key(table, row), {}, as_stored(table, vars(row)))
            return
        identities = {}
        for column in table.columns:
            if column.foreign_keys or column.name in ("id", "number"):
                name = column.name
                identities[name] = [values[name] for values in rows]
        self.job.note_added(table.name, identities)

    def _store_changed(self) -> None:
        raw = Raw(self.job.books.session)
        personal_tables = [table_of(model) for model in PERSONAL_ROWS]
        for table, row, before in self._changed.values():
            key = _key(table, row)
            after = as_stored(table, {name: vars(row)[name] for name in before})
            raw.update(table.name, key, after)
            customer_id = row.customer_id if table in personal_tables else None
            self.job.note_changed(table.name, key, as_stored(table, before), after, customer_id)


def _key(table: Table, row: Fact) -> dict[str, Any]:
    return as_stored(table, {column.name: vars(row)[column.name] for column in table.primary_key})
