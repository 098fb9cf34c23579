"""What SQL alone can tell about a data file: that it is whole, still guarded, and has every number."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from fjvdesk.core.problems import Problem
from fjvdesk.store import schema
from fjvdesk.store.datafile import DAMAGED, Damaged, connect, plain_faults


def refuse_damaged(path: Path, *, thorough: bool = False, named: Path | None = None) -> None:
    """Refuses a file with a damaged page. `thorough` also checks the indexes, and `named` is the file to blame."""
    with plain_faults(named or path), closing(connect(path, read_only=True)) as connection:
        refuse_damaged_pages(connection, named or path, thorough=thorough)


def refuse_damaged_pages(connection: sqlite3.Connection, named: Path, *, thorough: bool = False) -> None:
    verdict = connection.execute(f"PRAGMA {'integrity_check' if thorough else 'quick_check'}(1)").fetchall()
    if verdict != [("ok",)]:
        raise Damaged(Problem(DAMAGED, str(named)))


def last_number(path: Path) -> int:
    """The highest document number in use, or recorded as sent."""
    query = "SELECT max(n) FROM (SELECT max(number) n FROM document UNION ALL SELECT max(last) FROM number_gap)"
    with plain_faults(path), closing(connect(path, read_only=True)) as connection:
        return int(connection.execute(query).fetchone()[0] or 0)


def structure_faults(path: Path) -> list[str]:
    """Missing tables and triggers, or if there are none, broken references and faults in the number series."""
    with plain_faults(path), closing(connect(path, read_only=True)) as connection:
        return list(_missing_parts(connection)) or [*_dangling(connection), *series_faults(connection)]


def series_faults(connection: sqlite3.Connection) -> Iterator[str]:
    """Document numbers that are missing or used twice. A recorded gap counts as used."""
    spans = "SELECT number, number FROM document UNION ALL SELECT first, last FROM number_gap ORDER BY 1"
    expected = 1
    for first, last in connection.execute(spans):
        if first > expected:
            numbers = f"{expected}–{first - 1}" if first - 1 > expected else expected
            yield f"Nummerserien har et hul: dokument {numbers} mangler."
        elif first < expected:
            yield f"Nummer {first} er brugt to gange."
        expected = max(expected, last + 1)


def _missing_parts(connection: sqlite3.Connection) -> Iterator[str]:
    sql_by_name = dict(connection.execute("SELECT name, sql FROM sqlite_master"))
    for table in schema.metadata().tables:
        if table not in sql_by_name:
            yield f"Tabellen {table} mangler."
    for name, sql in schema.triggers():
        if sql_by_name.get(name) != sql:
            yield f"Værnet mod ændring af bogførte oplysninger ({name}) er fjernet eller ændret."


def _dangling(connection: sqlite3.Connection) -> Iterator[str]:
    for table, parent in {(row[0], row[2]) for row in connection.execute("PRAGMA foreign_key_check")}:
        yield f"Tabellen {table} henviser til rækker, der mangler i {parent}."
