"""Holds on customers and bills. A version 1 file has none."""

import sqlite3


def migrate(connection: sqlite3.Connection) -> None:
    connection.execute(
        """CREATE TABLE hold (
            id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
            customer_id INTEGER NOT NULL REFERENCES customer (id),
            document INTEGER REFERENCES document (number),
            reason VARCHAR NOT NULL,
            note VARCHAR NOT NULL,
            first_day DATE NOT NULL,
            review DATE NOT NULL,
            stops_collection BOOLEAN NOT NULL,
            lifted DATE
        )"""
    )
    connection.execute("CREATE INDEX ix_hold_customer_id ON hold (customer_id)")
