"""Collected bills. A version 1 file has none."""

import sqlite3


def migrate(connection: sqlite3.Connection) -> None:
    connection.execute("ALTER TABLE customer ADD COLUMN collected_bill BOOLEAN NOT NULL DEFAULT 0")
    connection.execute(
        """CREATE TABLE collected_part (
            number INTEGER NOT NULL PRIMARY KEY REFERENCES document (number),
            cover INTEGER NOT NULL REFERENCES document (number)
        )"""
    )
    connection.execute("CREATE INDEX ix_collected_part_cover ON collected_part (cover)")
