"""Remarks on installations."""

import sqlite3


def migrate(connection: sqlite3.Connection) -> None:
    connection.execute(
        """CREATE TABLE remark (
            id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
            installation_id INTEGER NOT NULL,
            customer_id INTEGER,
            text VARCHAR NOT NULL,
            FOREIGN KEY(installation_id) REFERENCES installation (id)
        )"""
    )
    connection.execute("CREATE INDEX ix_remark_installation_id ON remark (installation_id)")
    connection.execute("CREATE INDEX ix_remark_customer_id ON remark (customer_id)")
