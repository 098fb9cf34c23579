"""What tells one of the bank's lines from another. Version 1 kept only the day, the amount and the text."""

import sqlite3

_COLUMNS = (
    "road VARCHAR",
    "file INTEGER",
    "reference VARCHAR",
    "balance BIGINT",
    "account VARCHAR",
    "caution VARCHAR",
    "same_as INTEGER REFERENCES bank_line (id)",
    "separate BOOLEAN",
)


def migrate(connection: sqlite3.Connection) -> None:
    for column in _COLUMNS:
        connection.execute(f"ALTER TABLE bank_line ADD COLUMN {column}")
    connection.execute("CREATE INDEX ix_bank_line_same_as ON bank_line (same_as)")
    connection.execute(
        """CREATE TABLE bank_part (
            batch VARCHAR NOT NULL,
            line_id INTEGER NOT NULL REFERENCES bank_line (id),
            PRIMARY KEY (batch, line_id)
        )"""
    )
    connection.execute(
        """CREATE TABLE bank_link (
            entry_id INTEGER NOT NULL REFERENCES entry (id),
            line_id INTEGER NOT NULL REFERENCES bank_line (id),
            PRIMARY KEY (entry_id, line_id)
        )"""
    )
