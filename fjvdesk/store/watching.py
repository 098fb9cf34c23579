"""Tells whether a calculation still holds, by setting the tables that it has read against those written since."""

import sqlite3
from dataclasses import dataclass, field
from itertools import product

_WRITES = (sqlite3.SQLITE_INSERT, sqlite3.SQLITE_UPDATE, sqlite3.SQLITE_DELETE)
_EVENTS = (("INSERT", "NEW"), ("UPDATE", "NEW"), ("UPDATE", "OLD"), ("DELETE", "OLD"))
_OWN = "{row}.installation_id"
_BY_METER = "(SELECT installation_id FROM meter WHERE id = {row}.meter_id)"

# A row in one of these says what one installation has used, and bears on no other. The SQL tells whose it is.
_METERING = {
    "reading": _BY_METER,
    "rollover": _BY_METER,
    "estimate": _OWN,
    "outage": _OWN,
    "given_temperatures": _OWN,
    "earlier_use": _OWN,
}


@dataclass
class Written:
    """What one transaction has written to."""

    tables: set[str] = field(default_factory=set)
    installation_ids: set[int] = field(default_factory=set)  # those whose metering it has changed


class Watch:
    """What one calculation has read, and what has been written since it began.

    A calculation that takes over some of an `earlier` one's result also stands on what that one read.
    """

    def __init__(self, earlier: "Watch | None" = None) -> None:
        self._read: set[str] = set(earlier._read) if earlier else set()
        self._written: list[Written] = []

    def follow(self, connection: sqlite3.Connection) -> None:
        """Notes the tables that the connection reads from now on."""

        def note(action: int, table: str | None, *_: object) -> int:
            if action == sqlite3.SQLITE_READ and table and not table.startswith("sqlite_"):
                self._read.add(table)
            return sqlite3.SQLITE_OK

        connection.set_authorizer(note)

    def note(self, written: Written) -> None:
        self._written.append(written)

    def outdated_ids(self) -> set[int] | None:
        """The installations that must be calculated again, which may be none. None stands for all of them."""
        installation_ids: set[int] = set()
        for written in list(self._written):  # a copy, since another thread may be saving
            tables = written.tables & self._read
            if not tables <= _METERING.keys():
                return None
            if tables:
                installation_ids |= written.installation_ids
        return installation_ids


def record_writes(connection: sqlite3.Connection) -> Written:
    """What the connection writes from now on. The triggers that this takes end with the connection."""
    written = Written()
    connection.create_function("note_installation", 1, written.installation_ids.add)
    for (table, whose), (event, row) in product(_METERING.items(), _EVENTS):
        connection.execute(
            f"CREATE TEMP TRIGGER note_{table}_{event}_{row} AFTER {event} ON main.{table} "
            f"BEGIN SELECT note_installation({whose.format(row=row)}); END"
        )

    def note(action: int, table: str | None, *_: object) -> int:
        if action in _WRITES and table:
            written.tables.add(table)
        return sqlite3.SQLITE_OK

    connection.set_authorizer(note)
    return written
