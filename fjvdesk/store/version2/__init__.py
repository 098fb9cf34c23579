"""The step from data format 1 to 2. Each part of it is a module of this package with a function `migrate`."""

import sqlite3
from collections.abc import Callable

from fjvdesk.store.version2 import (
    bank,
    caused,
    collected,
    connections,
    customer_names,
    dispatches,
    einvoices,
    entry_sources,
    estates,
    holds,
    ledger_files,
    meter_facts,
    notes,
    old_statements,
    remarks,
    requests,
    surplus,
    wordings,
)

# In order: a part may read what an earlier one has made.
_PARTS: list[Callable[[sqlite3.Connection], None]] = [
    wordings.migrate,
    entry_sources.migrate,
    caused.migrate,
    holds.migrate,
    ledger_files.migrate,
    meter_facts.migrate,
    surplus.migrate,
    old_statements.migrate,
    remarks.migrate,
    notes.migrate,
    connections.migrate,
    requests.migrate,
    bank.migrate,
    customer_names.migrate,
    collected.migrate,
    estates.migrate,
    dispatches.migrate,
    einvoices.migrate,
]


def migrate(connection: sqlite3.Connection) -> None:
    for migrate_part in _PARTS:
        migrate_part(connection)
