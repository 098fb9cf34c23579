"""The schema of a new data file: every table, and the triggers that freeze the books."""

import importlib
import pkgutil
from collections.abc import Iterator
from functools import cache

from sqlalchemy import Connection, MetaData, Table
from sqlmodel import SQLModel

from fjvdesk.store import tables

FROZEN = "Udstedte dokumenter og posteringer kan ikke ændres eller slettes."


@cache
def metadata() -> MetaData:
    """Every table. It loads each module of `tables`, so a new one needs no listing."""
    for module in pkgutil.iter_modules(tables.__path__):
        importlib.import_module(f"{tables.__name__}.{module.name}")
    return SQLModel.metadata


def triggers() -> Iterator[tuple[str, str]]:
    """Each trigger's name and SQL."""

    def refusing(name: str, event: str, table: str, when: str = "1") -> tuple[str, str]:
        body = f"SELECT RAISE(ABORT, '{FROZEN}')"
        return name, f'CREATE TRIGGER {name} BEFORE {event} ON "{table}" WHEN {when} BEGIN {body}; END'

    for name, table in metadata().tables.items():
        if table.info.get("append_only") or name == "receiver":
            forbidden_update = _RECEIVER_CHANGED if name == "receiver" else "1"
            yield refusing(f"{name}_no_update", "UPDATE", name, forbidden_update)
            yield refusing(f"{name}_no_delete", "DELETE", name)
            # INSERT OR REPLACE deletes the row in its way without firing delete triggers.
            yield refusing(f"{name}_no_replace", "INSERT", name, _row_in_the_way(table))
    yield refusing("sheet_no_rewrite", "UPDATE OF text", "sheet", "NOT OLD.draft")


def _row_in_the_way(table: Table) -> str:
    """SQL for whether the table has a row with the new row's primary key, or with one of its unique values."""
    same_primary_key = " AND ".join(f'"{column.name}" = NEW."{column.name}"' for column in table.primary_key.columns)
    same_unique = [f'"{column.name}" = NEW."{column.name}"' for column in table.columns if column.unique]
    clash = " OR ".join([same_primary_key, *same_unique])
    return f'EXISTS (SELECT 1 FROM "{table.name}" WHERE {clash})'


# Any change to a receiver but blanking that of an anonymised customer.
_RECEIVER_CHANGED = (
    "NEW.number != OLD.number OR NEW.content != '' OR EXISTS (SELECT 1 FROM document JOIN customer "
    "ON customer.id = document.customer_id WHERE document.number = OLD.number AND customer.anonymised IS NULL)"
)


def create(connection: Connection) -> None:
    for table in metadata().tables.values():
        if "id" in table.columns and not table.info.get("append_only"):
            # History, imports and open windows name rows by id, so a deleted row's id must never come back.
            table.dialect_options["sqlite"]["autoincrement"] = True
    metadata().create_all(connection)
    for _, sql in triggers():
        connection.exec_driver_sql(sql)
