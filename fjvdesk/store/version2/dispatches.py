"""How letters leave the office. Earlier documents get no row: how they went is not known, and they do not wait."""

import sqlite3


def migrate(connection: sqlite3.Connection) -> None:
    connection.execute(
        """CREATE TABLE dispatch (
            id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
            number INTEGER,
            letter VARCHAR NOT NULL,
            customer_id INTEGER,
            state VARCHAR NOT NULL,
            way VARCHAR,
            address VARCHAR NOT NULL,
            note VARCHAR NOT NULL,
            restored BOOLEAN NOT NULL,
            at DATETIME NOT NULL,
            user VARCHAR NOT NULL,
            FOREIGN KEY(number) REFERENCES document (number)
        )"""
    )
    connection.execute("CREATE INDEX ix_dispatch_number ON dispatch (number)")
    connection.execute("CREATE INDEX ix_dispatch_customer_id ON dispatch (customer_id)")
    connection.execute("CREATE INDEX ix_dispatch_state ON dispatch (state)")
