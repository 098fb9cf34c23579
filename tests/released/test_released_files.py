"""What users stored with a release opens, whole, in every later one."""

import gzip
import json

import pytest
from sqlmodel import SQLModel, select

from fjvdesk.office.agenda.gathering import agenda
from fjvdesk.office.office import open_office
from fjvdesk.office.safety.verify import verify
from tests.released.make import FOLDER, contents
from tests.released.stored import kinds_of_settings, row_counts
from tests.support.books import sql

SHAPE = [
    """SELECT t.name, c.name, c.type, c."notnull", c.pk FROM sqlite_master t, pragma_table_info(t.name) c""",
    """SELECT t.name, k."from", k."table", k."to" FROM sqlite_master t, pragma_foreign_key_list(t.name) k""",
    """SELECT t.name, i."unique", (SELECT group_concat(name) FROM pragma_index_info(i.name))
       FROM sqlite_master t, pragma_index_list(t.name) i""",
    "SELECT name, sql FROM sqlite_master WHERE type = 'trigger'",
    "PRAGMA user_version",
]


@pytest.fixture(params=sorted(FOLDER.glob("version*.json")), ids=lambda path: path.stem)
def released(request, tmp_path):
    path = tmp_path / "released.fjv"
    path.write_bytes(gzip.decompress(request.param.with_suffix(".fjv.gz").read_bytes()))
    with open_office(path) as office:
        yield office, json.loads(request.param.read_text(encoding="utf-8"))


def test_the_first_release_has_its_file():
    assert (FOLDER / "version1.json").exists()


def test_its_documents_and_balances_are_as_they_were(released):
    office, expected = released

    assert contents(office) == {key: expected[key] for key in ("documents", "balances")}
    assert all(row_counts(office.path)[table] >= count for table, count in expected["rows"].items())
    assert office.read(verify) == []


def test_work_goes_on_in_it(released, cli):
    office, expected = released
    assert office.read(agenda)
    office.close()

    status, printed, _ = cli(
        "bill", office.path, "--year", 2027, "--rate", 3, "--issue", "--today", "2027-06-10", "--json"
    )

    assert status == 0 and str(len(expected["documents"]) + 1) in printed
    assert cli("verify", office.path)[0] == 0


def test_its_settings_and_rows_can_be_read(released):
    office, expected = released
    kinds = kinds_of_settings()
    tables = {mapper.local_table.name: mapper.class_ for mapper in SQLModel._sa_registry.mappers}

    def read(books):
        for (key,) in sql(office.path, "SELECT key FROM setting"):
            books.settings(kinds[key])
        return {name: len(books.session.exec(select(table)).all()) for name, table in tables.items()}

    loaded = office.read(read)

    assert [name for name, count in loaded.items() if count < expected["rows"].get(name, 0)] == []


@pytest.mark.parametrize("backup", sorted(FOLDER.glob("version*.zip")), ids=lambda path: path.stem)
def test_its_packed_backup_restores(backup, tmp_path, cli):
    expected = json.loads(backup.with_suffix(".json").read_text(encoding="utf-8"))
    path = tmp_path / "restored.fjv"

    assert cli("restore", backup, path, "--last-number", len(expected["documents"]))[0] == 0

    assert all(row_counts(path)[table] >= count for table, count in expected["rows"].items())
    assert cli("verify", path)[0] == 0


@pytest.mark.parametrize("query", SHAPE, ids=["columns", "references", "indexes", "triggers", "version"])
def test_a_change_of_schema_needs_a_migration(released, office, query):
    assert set(sql(released[0].path, query)) == set(sql(office.path, query))
