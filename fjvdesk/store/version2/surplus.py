"""Surpluses paid back. A version 1 file has none."""

import sqlite3


def migrate(connection: sqlite3.Connection) -> None:
    connection.execute(
        """CREATE TABLE surplus (
            id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
            year INTEGER NOT NULL,
            text VARCHAR NOT NULL,
            amount BIGINT NOT NULL,
            shared_by VARCHAR NOT NULL,
            day DATE NOT NULL,
            taken_back DATE
        )"""
    )
    connection.execute("ALTER TABLE waiting_charge ADD COLUMN surplus_id INTEGER REFERENCES surplus (id)")
