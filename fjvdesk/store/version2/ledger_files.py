"""The files that have gone to the accounting system."""

import sqlite3


def migrate(connection: sqlite3.Connection) -> None:
    connection.execute(
        """CREATE TABLE ledger_file (
            id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
            day DATE NOT NULL,
            title VARCHAR NOT NULL,
            system VARCHAR NOT NULL,
            first_day DATE NOT NULL,
            last_day DATE NOT NULL,
            first_voucher INTEGER,
            last_voucher INTEGER,
            export_id INTEGER,
            accrued_year INTEGER,
            taken_back DATE,
            parcel BLOB NOT NULL,
            FOREIGN KEY(export_id) REFERENCES journal_export (id)
        )"""
    )
