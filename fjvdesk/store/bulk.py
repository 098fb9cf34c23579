"""Many rows at once, without the ORM's cost for each."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, Executable, func, insert, select, true
from sqlmodel import Session, SQLModel, col

T = TypeVar("T")
K = TypeVar("K")

_FEW = 50


def among(column: Any, values: Iterable[int | str] | None) -> ColumnElement[bool]:
    """`column IN values` for any number of them; None means all."""
    if values is None:
        return true()
    listed = list(values)
    if len(listed) <= _FEW:
        return col(column).in_(listed)
    # SQLite limits a query's parameters, so a long list goes as one. That form is slow to build.
    return col(column).in_(select(func.json_each(json.dumps(listed)).table_valued("value").c.value))


def insert_many(session: Session, table: type[SQLModel], rows: Sequence[Mapping[str, Any]]) -> None:
    if rows:
        session.flush()
        session.connection().execute(insert(table), rows)


def plain_rows(session: Session, query: Executable) -> Sequence[Any]:
    """Named tuples with the columns' names, which load ten times as fast as table objects."""
    session.flush()
    return session.connection().execute(query).all()


def last_id(session: Session, table: type[SQLModel]) -> int:
    """The highest id that a table with deletable rows has given out, also if that row is gone."""
    session.flush()
    query = "SELECT seq FROM sqlite_sequence WHERE name = ?"
    return session.connection().exec_driver_sql(query, (table.__tablename__,)).scalar() or 0


def grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    """The items by their keys, each group in the order that they came."""
    groups: dict[K, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups
