"""What a data file holds, against what the program can store."""

import pkgutil
from importlib import import_module

import fjvdesk.office
from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.office.session.settings import Settings
from tests.support.books import sql

NEVER_ISSUED = {
    DocumentKind.ACCOUNT_STATEMENT,
    DocumentKind.CONTROL_TABLE,
    DocumentKind.SUMMARY,
    DocumentKind.TAKSTBLAD,
    DocumentKind.WHAT_IF,
}


def row_counts(path):
    tables = [name for (name,) in sql(path, "SELECT name FROM sqlite_master WHERE type = 'table'")]
    return {name: sql(path, f'SELECT count(*) FROM "{name}"')[0][0] for name in sorted(tables)}


def kinds_of_settings():
    """Every kind of settings, by the key that it is stored under."""
    for module in pkgutil.walk_packages(fjvdesk.office.__path__, "fjvdesk.office."):
        import_module(module.name)
    return {kind.key: kind for kind in Settings.__subclasses__() if kind.__module__.startswith("fjvdesk.")}


def unused_columns(path, table):
    """The columns in which no row has anything but NULL, 0 or an empty text."""
    for (column,) in sql(path, f"SELECT name FROM pragma_table_info('{table}')"):
        if not sql(path, f"""SELECT 1 FROM "{table}" WHERE "{column}" NOT IN ('', 0) LIMIT 1"""):
            yield f"{table}.{column}"


def lacking(path):
    """The tables, columns, settings and kinds of document that the file has no example of."""
    counts = row_counts(path)
    columns = []
    for table, count in counts.items():
        if count:
            columns += unused_columns(path, table)
    stored_keys = {key for (key,) in sql(path, "SELECT key FROM setting")}
    issued_kinds = {kind for (kind,) in sql(path, "SELECT kind FROM document")}
    return {
        "Empty tables": [table for table, count in counts.items() if not count],
        "Unused columns": columns,
        "Settings not stored": sorted(kinds_of_settings().keys() - stored_keys),
        "Kinds of document not issued": sorted(set(DocumentKind) - NEVER_ISSUED - issued_kinds),
    }
