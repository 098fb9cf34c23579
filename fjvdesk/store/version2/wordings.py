"""A document's wording may be packed against that of an earlier one."""

import sqlite3


def migrate(connection: sqlite3.Connection) -> None:
    connection.execute("ALTER TABLE document_content ADD COLUMN pattern INTEGER")
