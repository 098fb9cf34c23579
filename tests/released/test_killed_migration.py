"""A migration that is killed leaves a file that opens whole."""

import gzip
import json
import subprocess
import sys
import time

import pytest

from fjvdesk.office.office import open_office
from fjvdesk.office.safety.verify import verify
from fjvdesk.store.soundness import refuse_damaged
from tests.released.make import FOLDER
from tests.released.stored import row_counts
from tests.support.books import sql

MIGRATING = """
import sys, pathlib
from fjvdesk.office.office import migrate
from fjvdesk.store import schema
schema.metadata()
print(flush=True)
migrate(pathlib.Path(sys.argv[1]))
print(flush=True)
sys.stdin.read()
"""
BALANCES = "SELECT customer_id, account, sum(amount) FROM entry GROUP BY 1, 2"


def begin_migrating(folder):
    """A file of version 1 in a process that has just begun to migrate it."""
    folder.mkdir()
    path = folder / "værk.fjv"
    path.write_bytes(gzip.decompress((FOLDER / "version1.fjv.gz").read_bytes()))
    process = subprocess.Popen([sys.executable, "-c", MIGRATING, path], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    process.stdout.readline()
    return path, process


@pytest.mark.parametrize("moments", [2, pytest.param(50, marks=pytest.mark.long)])
def test_at_whatever_moment_it_is_killed(tmp_path, moments):
    rows_before = json.loads((FOLDER / "version1.json").read_text(encoding="utf-8"))["rows"]
    whole, process = begin_migrating(tmp_path / "undisturbed")
    with process:
        start = time.perf_counter()
        process.stdout.readline()
        seconds = time.perf_counter() - start
    rows_after = row_counts(whole)
    assert all(rows_after[table] >= count for table, count in rows_before.items())

    for moment in range(1, moments + 1):
        path, process = begin_migrating(tmp_path / str(moment))
        with process:
            time.sleep(seconds * moment / (moments + 1))
            process.kill()
        print(moment, sorted(file.name for file in path.parent.iterdir()))

        with open_office(path) as office:
            assert office.read(verify) == []
        assert row_counts(path) == rows_after
        assert sql(path, BALANCES) == sql(whole, BALANCES)
        for backup in path.parent.glob("Sikkerhedskopier*/*.fjv"):
            refuse_damaged(backup, thorough=True)
