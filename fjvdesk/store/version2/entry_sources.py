"""An entry names its source by kind and id. Version 1 had it only in the voucher's text, which is read once, here."""

import sqlite3

# Each kind of source: how its vouchers began, and what else is true of its entries.
_VOUCHERS = {
    "document": ("Dokument ", "kind IN ('deposit', 'deposit_transfer')"),
    "import": ("Indlæsning ", "kind IN ('opening', 'reversal')"),
    "payout_list": ("Udbetalingsliste ", "kind = 'refund'"),
    "bank_line": ("Bank ", "voucher IN (SELECT 'Bank ' || line.id FROM bank_line line WHERE line.entry_id = entry.id)"),
}


def migrate(connection: sqlite3.Connection) -> None:
    connection.execute("ALTER TABLE entry ADD COLUMN source_kind VARCHAR")
    connection.execute("ALTER TABLE entry ADD COLUMN source_id INTEGER")
    for kind, (start, condition) in _VOUCHERS.items():
        number = "CAST(substr(voucher, length(:start) + 1) AS INTEGER)"
        connection.execute(
            f"""UPDATE entry SET source_kind = :kind, source_id = {number}
                WHERE voucher = :start || {number} AND {condition}""",
            {"kind": kind, "start": start},
        )
