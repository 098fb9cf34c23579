"""Estates and bankruptcies. A version 1 file has none."""

import sqlite3


def migrate(connection: sqlite3.Connection) -> None:
    connection.execute(
        """CREATE TABLE estate (
            customer_id INTEGER NOT NULL PRIMARY KEY REFERENCES customer (id),
            kind VARCHAR NOT NULL,
            last_day DATE NOT NULL,
            next_payer VARCHAR NOT NULL,
            successor INTEGER,
            takes_ownership BOOLEAN NOT NULL,
            running_account INTEGER,
            hold INTEGER NOT NULL,
            claim INTEGER REFERENCES document (number),
            former VARCHAR NOT NULL,
            handovers VARCHAR NOT NULL
        )"""
    )
