"""What documents have caused. Version 1 did not record it, so it is rebuilt once from what the documents say."""

import json
import re
import sqlite3
import zlib

_TABLES = (
    """CREATE TABLE reminded_claim (
        document INTEGER NOT NULL REFERENCES document (number),
        entry_id INTEGER NOT NULL REFERENCES entry (id),
        PRIMARY KEY (document, entry_id)
    ) WITHOUT ROWID""",
    "CREATE INDEX ix_reminded_claim_entry_id ON reminded_claim (entry_id)",
    """CREATE TABLE part_credit (
        document INTEGER NOT NULL PRIMARY KEY REFERENCES document (number),
        original INTEGER NOT NULL REFERENCES document (number)
    )""",
    "CREATE INDEX ix_part_credit_original ON part_credit (original)",
    """CREATE TABLE deposit_release (
        document INTEGER NOT NULL REFERENCES document (number),
        demand_id INTEGER NOT NULL REFERENCES deposit_demand (id),
        lowered BIGINT NOT NULL,
        PRIMARY KEY (document, demand_id)
    ) WITHOUT ROWID""",
    """CREATE TABLE outdated_statement (
        document INTEGER NOT NULL PRIMARY KEY REFERENCES document (number),
        blocked BOOLEAN NOT NULL
    )""",
)
_NUMBERED = re.compile(r"\(nr\. (\d+)\)$")


def migrate(connection: sqlite3.Connection) -> None:
    for statement in _TABLES:
        connection.execute(statement)
    _rebuild_reminded_claims(connection)
    _rebuild_deposit_releases(connection)


def _rebuild_reminded_claims(connection: sqlite3.Connection) -> None:
    """A letter was about the rows of its table of what is unpaid, and the claims that it charged interest on."""
    letters = connection.execute(
        "SELECT number, customer_id, wording FROM arrears_letter JOIN document_content USING (number)"
    )
    for number, customer_id, wording in letters.fetchall():
        for name in _unpaid_names(wording):
            numbered = _NUMBERED.search(name)
            connection.execute(
                """INSERT OR IGNORE INTO reminded_claim SELECT :letter, id FROM entry
                   WHERE customer_id = :customer AND account = 'heat' AND amount > 0
                   AND (document = :bill OR (document IS NULL AND text = :name))""",
                {"letter": number, "customer": customer_id, "bill": numbered and int(numbered[1]), "name": name},
            )
    connection.execute(
        "INSERT OR IGNORE INTO reminded_claim SELECT document, entry_id FROM interest_days WHERE document IS NOT NULL"
    )


def _unpaid_names(wording: bytes) -> list[str]:
    try:
        blocks = json.loads(zlib.decompress(wording))
    except (zlib.error, ValueError):
        return []  # checking the file reports the damage; it must not keep the file from opening
    for block in blocks:
        if "rows" in block and "Ikke betalt" in block["columns"][0].values():
            return [row["cells"][0] for row in block["rows"]]
    return []


def _rebuild_deposit_releases(connection: sqlite3.Connection) -> None:
    """A demand was closed by the last final statement or release of that day, to its customer at its address."""
    connection.execute(
        """INSERT INTO deposit_release
           SELECT max(document.number), demand.id, 0
           FROM deposit_demand demand
           JOIN document ON document.customer_id = demand.customer_id
               AND document.installation_id = demand.installation_id AND document.day = demand.closed
           WHERE document.number IN (SELECT source_id FROM entry WHERE source_kind = 'document'
                                     AND kind = 'deposit_transfer' AND account = 'deposit' AND amount > 0)
           GROUP BY demand.id"""
    )
