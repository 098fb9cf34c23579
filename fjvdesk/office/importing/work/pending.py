"""Changes to the register, gathered while a file is read and then written in bulk with the way back."""

from collections.abc import Mapping
from functools import cache
from types import SimpleNamespace
from typing import Any

from sqlalchemy import Table, select
from sqlmodel import SQLModel

from fjvdesk.office.importing.work.job import Job
from fjvdesk.office.session.books import Books, now, user_name
from fjvdesk.store.bulk import insert_many, last_id
from fjvdesk.store.raw import Raw, as_stored
from fjvdesk.store.tables.office import Change
from fjvdesk.store.tables.remarks import Remark

Fact = SimpleNamespace
"""A table's row that no session watches, so that a preview can change it freely."""


def table_of(model: type[SQLModel]) -> Table:
    return SQLModel.metadata.tables[str(model.__tablename__)]


def load(books: Books, model: type[SQLModel]) -> list[Fact]:
    books.session.flush()
    return [Fact(**row) for row in books.session.connection().execute(select(table_of(model))).mappings()]


@cache
def _defaults(model: type[SQLModel]) -> dict[str, Any]:
    return {name: each.default for name, each in model.model_fields.items() if not each.is_required()}


class PendingChanges:
    def __init__(self, job: Job) -> None:
        self.job = job
        self._added: dict[type[SQLModel], list[Fact]] = {}
        self._new: set[int] = set()
        self._last_ids: dict[type[SQLModel], int] = {}
        self._changed: dict[int, tuple[Table, Fact, dict[str, Any]]] = {}
        self._log: list[dict[str, Any]] = []

    def __bool__(self) -> bool:
        return bool(self._added or self._changed)

    def is_new(self, row: Fact) -> bool:
        return id(row) in self._new

    def add(self, model: type[SQLModel], **values: Any) -> Fact:
        row = Fact(**_defaults(model) | values)
        if hasattr(row, "id"):
            if model not in self._last_ids:
                self._last_ids[model] = last_id(self.job.books.session, model)
            row.id = self._last_ids[model] = self._last_ids[model] + 1
        self._added.setdefault(model, []).append(row)
        self._new.add(id(row))
        return row

    def change(self, model: type[SQLModel], row: Fact, values: Mapping[str, Any]) -> dict[str, Any]:
        """Returns what the columns that did change held before."""
        before = {name: getattr(row, name) for name, value in values.items() if getattr(row, name) != value}
        if before and not self.is_new(row):
            first = self._changed.setdefault(id(row), (table_of(model), row, {}))[2]
            first.update(before | first)
        vars(row).update(values)
        return before

    def log(self, text: str, installation_id: int | None, customer_id: int | None = None) -> None:
        self._log.append({"text": text, "installation_id": installation_id, "customer_id": customer_id})

    def store(self) -> None:
        job, session, order = self.job, self.job.books.session, SQLModel.metadata.sorted_tables
        if not (self and job.storing and job.record):
            return
        for model in sorted(self._added, key=lambda each: order.index(table_of(each))):
            job.books.progress("Gemmer", 0, 0)
            table, rows = table_of(model), self._added[model]
            insert_many(session, model, [vars(row) for row in rows])
            if "id" in table.columns:
                names = [each.name for each in table.columns if each.foreign_keys or each.name in ("id", "number")]
                job.note_added(table.name, {name: [getattr(row, name) for row in rows] for name in names})
            else:
                for row in rows:
                    job.note_changed(table.name, _key(table, row), {}, as_stored(table, vars(row)))
        raw = Raw(session)
        for table, row, before in self._changed.values():
            after = as_stored(table, {name: getattr(row, name) for name in before})
            raw.update(table.name, _key(table, row), after)
            job.note_changed(
                table.name,
                _key(table, row),
                as_stored(table, before),
                after,
                row.customer_id if table is table_of(Remark) else None,
            )
        signed = {"at": now(), "user": user_name()}
        insert_many(session, Change, [each | signed for each in self._log])


def _key(table: Table, row: Fact) -> dict[str, Any]:
    return as_stored(table, {column.name: getattr(row, column.name) for column in table.primary_key})
