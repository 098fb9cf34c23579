"""Rows as SQLite holds them, for imports: too many for the ORM, and kept as they were so that they can be put back.

Table and column names come from the schema, never from a file.
"""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from sqlalchemy import Table
from sqlmodel import Session

from fjvdesk.store.datafile import driver_of
from fjvdesk.store.tables.base import Exact

Values = Mapping[str, Any]
Held = tuple[str, int, int | None, int | None, int | None, int, int | None]
"""A reading: its ISO day, four registers in millionths, whether it is estimated, and its import."""


class Raw:
    def __init__(self, session: Session) -> None:
        session.flush()
        self._db = driver_of(session)

    def readings(self, meter_id: int, first: str, last: str, margin: int) -> list[Held]:
        """A meter's readings from the ISO day `first` to `last`, with `margin` more readings on either side."""
        columns = "SELECT day, energy, volume, e8, e9, estimated, import_id FROM reading WHERE meter_id = :meter"
        query = (
            f"SELECT * FROM ({columns} AND day < :first ORDER BY day DESC LIMIT :margin) "
            f"UNION ALL {columns} AND day BETWEEN :first AND :last "
            f"UNION ALL SELECT * FROM ({columns} AND day > :last ORDER BY day LIMIT :margin) ORDER BY 1"
        )
        return self._db.execute(query, {"meter": meter_id, "first": first, "last": last, "margin": margin}).fetchall()

    def add_readings(self, rows: Iterable[tuple[Any, ...]]) -> None:
        """Stores readings, each given as a meter's id followed by a `Held`."""
        columns = "meter_id, day, energy, volume, e8, e9, estimated, import_id"
        self._db.executemany(f"INSERT INTO reading ({columns}) VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)

    def get(self, table: str, key: Values) -> dict[str, Any] | None:
        cursor = self._db.execute(f'SELECT * FROM "{table}" WHERE {_equalities(key, " AND ")}', [*key.values()])
        row = cursor.fetchone()
        if row is None:
            return None
        names = [column[0] for column in cursor.description]
        return dict(zip(names, row, strict=True))

    def insert(self, table: str, values: Values) -> None:
        names = ", ".join(f'"{name}"' for name in values)
        marks = ", ".join("?" * len(values))
        self._db.execute(f'INSERT INTO "{table}" ({names}) VALUES ({marks})', [*values.values()])

    def update(self, table: str, key: Values, values: Values) -> None:
        statement = f'UPDATE "{table}" SET {_equalities(values, ", ")} WHERE {_equalities(key, " AND ")}'
        self._db.execute(statement, [*values.values(), *key.values()])

    def delete(self, table: str, key: Values) -> None:
        self._db.execute(f'DELETE FROM "{table}" WHERE {_equalities(key, " AND ")}', [*key.values()])


def _equalities(values: Values, between: str) -> str:
    """SQL that names each column with a parameter: `"a" = ? AND "b" = ?`."""
    return between.join(f'"{name}" = ?' for name in values)


def as_stored(table: Table, values: Values) -> dict[str, Any]:
    """The values as SQLite holds them: decimals as integers, and dates as ISO text."""

    def stored(name: str, value: Any) -> Any:
        if isinstance(kind := table.columns[name].type, Exact) and value is not None:
            return kind.stored(value)
        return value.isoformat() if isinstance(value, date) else value

    return {name: stored(name, value) for name, value in values.items()}


_RESTING = """
    WITH later AS (
        SELECT * FROM document d WHERE number > :after AND credits IS NULL
        AND NOT EXISTS (SELECT 1 FROM document WHERE credits = d.number)),
    measured AS (
        SELECT m.id, d.first_day, d.last_day, d.number FROM later d JOIN meter m USING (installation_id)
        WHERE d.kind = 'instalment' AND d.last_day <= d.day),
    edge (meter_id, day, number) AS (
        SELECT meter_id, b.day, document FROM billed_reading b JOIN later ON later.number = b.document
        UNION ALL SELECT id, last_day, number FROM measured
        UNION ALL SELECT id, date(first_day, '-1 day'), number FROM measured)
    SELECT DISTINCT e.number FROM edge e CROSS JOIN reading r
    WHERE r.meter_id = e.meter_id AND r.import_id = :mark AND r.day IN (
        (SELECT max(day) FROM reading WHERE meter_id = e.meter_id AND day <= e.day),
        (SELECT min(day) FROM reading WHERE meter_id = e.meter_id AND day >= e.day))
    ORDER BY 1
"""


def resting_on_readings(session: Session, import_id: int, after: int) -> list[int]:
    """The uncredited documents, numbered above `after`, whose use begins or ends at or beside an import's readings."""
    return list(session.connection().exec_driver_sql(_RESTING, {"mark": import_id, "after": after}).scalars())
