import sqlite3

import pytest

from fjvdesk.office.safety.verify import verify
from tests.support.books import invoice_fees, sql
from tests.support.town import add_house


@pytest.fixture
def books(office):
    office.run(invoice_fees, office.run(add_house))
    return office


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE document SET net = 1",
        "UPDATE document_content SET content = '{}'",
        "UPDATE letterhead SET content = '{}'",
        "UPDATE entry SET amount = 1",
        """UPDATE receiver SET content = '{"name": "En Anden"}'""",
        "UPDATE receiver SET content = ''",
        "UPDATE sheet SET text = ''",
        *(f"DELETE FROM {table}" for table in ("document", "document_content", "receiver", "letterhead", "entry")),
        *(
            f"REPLACE INTO {table} SELECT * FROM {table}"
            for table in ("document", "document_content", "receiver", "entry")
        ),
    ],
)
def test_sql_can_neither_alter_nor_delete_what_is_issued(books, statement):
    with pytest.raises(sqlite3.IntegrityError, match="kan ikke ændres eller slettes"):
        sql(books.path, statement)

    assert books.read(verify) == []


@pytest.mark.parametrize(
    ("trigger", "statement", "found"),
    [
        (
            "document_no_update",
            "UPDATE document SET net = net + 1",
            "Linjerne giver 750,00 kr., men der er bogført 750,01",
        ),
        ("entry_no_update", "UPDATE entry SET amount = amount + 1", "750,01"),
        ("document_content_no_delete", "DELETE FROM document_content", "Indholdet mangler"),
        ("document_no_delete", "DELETE FROM document", "henviser til rækker, der mangler i document"),
    ],
)
def test_verify_finds_a_change_made_behind_a_lifted_trigger(books, trigger, statement, found):
    ((guard,),) = sql(books.path, f"SELECT sql FROM sqlite_master WHERE name = '{trigger}'")

    sql(books.path, f"DROP TRIGGER {trigger}", statement)
    assert trigger in str(books.read(verify))

    sql(books.path, guard)
    assert found in "\n".join(map(str, books.read(verify)))
