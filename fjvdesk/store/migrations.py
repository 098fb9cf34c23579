"""Bringing an older data file up to this program's schema.

`STEPS[0]` takes version 1 to 2, and so on. A step is plain SQL against the schema of its own time, and never uses the
table classes, which describe only the newest.
"""

import sqlite3
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from fjvdesk.core.problems import Problem, Refused
from fjvdesk.store import schema

Step = Callable[[sqlite3.Connection], None]


def _to_version2(connection: sqlite3.Connection) -> None:
    from fjvdesk.store import version2  # late, to keep the start quick

    version2.migrate(connection)


STEPS: list[Step] = [_to_version2]


def current_version() -> int:
    return 1 + len(STEPS)


def apply_step(connection: sqlite3.Connection, path: Path, version: int) -> None:
    """Migrates from `version` to the next in one transaction. The triggers are lifted, and then put back."""
    connection.execute("PRAGMA foreign_keys = OFF")  # a step may rebuild a table that others point to
    with closing(connection), connection:
        connection.execute("BEGIN IMMEDIATE")
        triggers = connection.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'").fetchall()
        for name, _ in triggers:
            connection.execute(f'DROP TRIGGER "{name}"')
        STEPS[version - 1](connection)
        is_last_step = version + 1 == current_version()
        new_triggers = schema.triggers() if is_last_step else triggers
        for _, sql in new_triggers:
            connection.execute(sql)
        if connection.execute("PRAGMA foreign_key_check").fetchone():
            raise Refused(Problem("Filen kunne ikke opdateres til denne udgave og er ikke ændret.", str(path)))
        connection.execute(f"PRAGMA user_version = {version + 1}")
