"""Connection cases that can change hands and be taken back, and extensions whose invoices are known."""

import json
import re
import sqlite3
from decimal import Decimal

_SCHEMA = (
    "ALTER TABLE connection_case ADD COLUMN development_id INTEGER REFERENCES connection_case (id)",
    "ALTER TABLE case_installation ADD COLUMN deadline DATE",
    "ALTER TABLE case_installation ADD COLUMN replaces INTEGER REFERENCES installation (id)",
    "CREATE TABLE void_paper (number INTEGER NOT NULL PRIMARY KEY REFERENCES document (number))",
    """CREATE TABLE case_sale (
        id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
        case_id INTEGER NOT NULL REFERENCES connection_case (id),
        customer_id INTEGER NOT NULL REFERENCES customer (id),
        own_customer BOOLEAN NOT NULL,
        day DATE NOT NULL,
        seller_pays BOOLEAN NOT NULL)""",
    """CREATE TABLE extension_invoice (
        number INTEGER NOT NULL PRIMARY KEY REFERENCES document (number),
        installation_id INTEGER NOT NULL REFERENCES installation (id),
        from_m2 BIGINT NOT NULL,
        to_m2 BIGINT NOT NULL)""",
)
# Version 1 knew a plot's development only by the name that it gave the plot's campaign.
_PLOTS = """UPDATE connection_case SET development_id = (
    SELECT max(development.id) FROM connection_case development
    WHERE development.plots_registered IS NOT NULL AND development.id < connection_case.id
    AND 'Byggemodning ' || development.address = connection_case.campaign)"""
# An installation that began without a meter did so because the case's time for mounting one had run out.
_DEADLINES = """UPDATE case_installation SET deadline = (
    SELECT date(installation.first_day, '-1 day') FROM installation JOIN outage
    ON outage.installation_id = installation.id AND outage.first_day = installation.first_day
    WHERE installation.id = case_installation.installation_id AND outage.reason = 'not_mounted')"""
_EXTENSIONS = """SELECT number, installation_id, content FROM document JOIN document_content USING (number)
    WHERE kind = 'invoice' AND installation_id IS NOT NULL AND content LIKE '%der er betalt for%'
    ORDER BY number DESC"""
_AREAS = re.compile(r"arealet er nu ([\d.,]+) m², og der er betalt for ([\d.,]+) m²")


def migrate(connection: sqlite3.Connection) -> None:
    for statement in (*_SCHEMA, _PLOTS, _DEADLINES):
        connection.execute(statement)
    _separate_extensions(connection)


def _separate_extensions(connection: sqlite3.Connection) -> None:
    """Version 1 added each extension to the paid area. Newest first, they are taken out of it again."""
    for number, installation_id, content in connection.execute(_EXTENSIONS).fetchall():
        workings = " ".join(line["working"] for line in json.loads(content)["lines"])
        areas = _AREAS.search(workings)
        if areas is None:
            continue
        to_m2 = _millionths(areas[1])
        from_m2 = _millionths(areas[2])
        lowered = connection.execute(
            "UPDATE installation SET paid_m2 = ? WHERE id = ? AND paid_m2 = ?", (from_m2, installation_id, to_m2)
        )
        # A paid area that the office has since set by hand stands as it is.
        if lowered.rowcount:
            connection.execute(
                "INSERT INTO extension_invoice VALUES (?, ?, ?, ?)", (number, installation_id, from_m2, to_m2)
            )


def _millionths(danish: str) -> int:
    return int(Decimal(danish.replace(".", "").replace(",", ".")).scaleb(6))
