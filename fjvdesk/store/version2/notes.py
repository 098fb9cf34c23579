"""Notes and attachments."""

import sqlite3


def migrate(connection: sqlite3.Connection) -> None:
    connection.execute(
        """CREATE TABLE note (
            id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
            customer_id INTEGER,
            installation_id INTEGER,
            case_id INTEGER,
            day DATE NOT NULL,
            at DATETIME NOT NULL,
            user VARCHAR NOT NULL,
            text VARCHAR NOT NULL,
            follow_up DATE,
            followed_up DATE,
            file_name VARCHAR NOT NULL,
            file_size INTEGER NOT NULL,
            FOREIGN KEY(customer_id) REFERENCES customer (id),
            FOREIGN KEY(installation_id) REFERENCES installation (id),
            FOREIGN KEY(case_id) REFERENCES connection_case (id)
        )"""
    )
    for column in ("customer_id", "installation_id", "case_id"):
        connection.execute(f"CREATE INDEX ix_note_{column} ON note ({column})")
    connection.execute(
        """CREATE TABLE note_file (
            note_id INTEGER NOT NULL,
            content BLOB NOT NULL,
            PRIMARY KEY (note_id),
            FOREIGN KEY(note_id) REFERENCES note (id) ON DELETE CASCADE
        )"""
    )
