"""EAN numbers and e-invoices. A version 1 file has none."""

import sqlite3


def migrate(connection: sqlite3.Connection) -> None:
    for column in ("ean", "order_number", "account_string"):
        connection.execute(f"ALTER TABLE customer ADD COLUMN {column} VARCHAR NOT NULL DEFAULT ''")
    connection.execute("ALTER TABLE customer ADD COLUMN einvoice_format VARCHAR NOT NULL DEFAULT 'peppol'")
    connection.execute(
        """CREATE TABLE site_einvoice (
            id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
            installation_id INTEGER NOT NULL,
            customer_id INTEGER NOT NULL,
            ean VARCHAR NOT NULL,
            reference VARCHAR NOT NULL,
            order_number VARCHAR NOT NULL,
            account_string VARCHAR NOT NULL,
            UNIQUE (installation_id, customer_id),
            FOREIGN KEY(installation_id) REFERENCES installation (id) ON DELETE CASCADE,
            FOREIGN KEY(customer_id) REFERENCES customer (id) ON DELETE CASCADE
        )"""
    )
    connection.execute("CREATE INDEX ix_site_einvoice_customer_id ON site_einvoice (customer_id)")
    connection.execute(
        """CREATE TABLE saved_einvoice (
            id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
            number INTEGER NOT NULL,
            customer_id INTEGER NOT NULL,
            format VARCHAR NOT NULL,
            ean VARCHAR NOT NULL,
            reference VARCHAR NOT NULL,
            order_number VARCHAR NOT NULL,
            account_string VARCHAR NOT NULL,
            FOREIGN KEY(number) REFERENCES document (number)
        )"""
    )
    connection.execute("CREATE INDEX ix_saved_einvoice_number ON saved_einvoice (number)")
    connection.execute("CREATE INDEX ix_saved_einvoice_customer_id ON saved_einvoice (customer_id)")
