"""The table of an earlier system's statements."""

import sqlite3


def migrate(connection: sqlite3.Connection) -> None:
    connection.execute(
        """CREATE TABLE old_statement (
            installation_id INTEGER NOT NULL,
            year INTEGER NOT NULL,
            total BIGINT NOT NULL,
            billed BIGINT,
            kwh BIGINT,
            volume BIGINT,
            area BIGINT,
            lines VARCHAR NOT NULL,
            lines_with_vat BOOLEAN NOT NULL,
            statements INTEGER NOT NULL,
            PRIMARY KEY (installation_id, year),
            FOREIGN KEY (installation_id) REFERENCES installation (id) ON DELETE CASCADE
        )"""
    )
