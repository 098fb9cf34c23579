"""Books with something in them, for the tests of keeping them safe."""

import sqlite3
from contextlib import closing

from fjvdesk.billing.pricing.lines import fee_line
from fjvdesk.office.ledger import documents, invoices


def invoice_fees(books, house):
    """750,00 kr. under Hals's sheet: 300 with VAT and 375 without."""
    sheet = books.tariff.on(books.today)
    lines = [fee_line(sheet, "reopening"), fee_line(sheet, "shutoff")]
    return documents.issue(books, invoices.draft_invoice(books, house.customer, house.installation, lines, books.today))


def sql(path, *statements):
    """As another program would run them. Returns the last one's rows."""
    with closing(sqlite3.connect(path)) as connection, connection:
        return [connection.execute(statement).fetchall() for statement in statements][-1]


def damage(path, table="document"):
    """Overwrites the first page of a table, as a failing disk might."""
    ((page, size),) = sql(
        path, f"SELECT rootpage, page_size FROM sqlite_master, pragma_page_size WHERE name = '{table}'"
    )
    with path.open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(b"\xff" * size)
