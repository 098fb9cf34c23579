"""A customer's second name, attention line and reference. A version 1 file has none."""

import sqlite3


def migrate(connection: sqlite3.Connection) -> None:
    for column in ("second_name", "attention", "reference"):
        connection.execute(f"ALTER TABLE customer ADD COLUMN {column} VARCHAR NOT NULL DEFAULT ''")
