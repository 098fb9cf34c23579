"""Meters' makes, tests, proved errors and swaps. A version 1 file has none."""

import sqlite3


def migrate(connection: sqlite3.Connection) -> None:
    connection.execute(
        """CREATE TABLE meter_facts (
            number VARCHAR NOT NULL PRIMARY KEY,
            make VARCHAR NOT NULL,
            model VARCHAR NOT NULL,
            year INTEGER,
            lot VARCHAR NOT NULL
        )"""
    )
    connection.execute(
        """CREATE TABLE meter_test (
            id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
            number VARCHAR NOT NULL,
            lot VARCHAR NOT NULL,
            day DATE NOT NULL,
            result VARCHAR NOT NULL,
            note VARCHAR NOT NULL
        )"""
    )
    connection.execute(
        """CREATE TABLE meter_error (
            id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
            first_day DATE NOT NULL,
            last_day DATE,
            number VARCHAR NOT NULL,
            percent BIGINT NOT NULL,
            in_volume BOOLEAN NOT NULL
        )"""
    )
    connection.execute("CREATE INDEX ix_meter_error_number ON meter_error (number)")
    connection.execute(
        """CREATE TABLE swapped_meter (
            id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
            meter_id INTEGER NOT NULL REFERENCES meter (id),
            partner_id INTEGER NOT NULL REFERENCES meter (id),
            first_day DATE NOT NULL,
            earlier_id INTEGER REFERENCES meter (id),
            later_id INTEGER REFERENCES meter (id),
            start_interpolated BOOLEAN NOT NULL,
            end_interpolated BOOLEAN NOT NULL
        )"""
    )
