"""Real processes, killed or starved of disk in the middle of their work."""

import errno
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from fjvdesk.office.demo.build import create_demo
from tests.support.books import sql
from tests.support.town import SAMPLES

# Runs a command that kills itself at SQLite's nth step of work, so that the moments are many and repeatable.
# Forking for each moment saves importing the program again.
KILLER = """
import itertools, os, shutil, signal, sys
from fjvdesk.cli import main
from fjvdesk.store import datafile

source, moments, *words = sys.argv[1:]
connect, steps, fatal = datafile.connect, itertools.count(1), 0

def step(*_):
    if next(steps) == fatal:
        os.kill(os.getpid(), signal.SIGKILL)

def watched(path, **options):
    connection = connect(path, **options)
    def trace(statement):
        if connection.total_changes:
            connection.set_progress_handler(step, 20)
            step()
    connection.set_trace_callback(trace)
    return connection

def run(name):
    shutil.copy(source, name)
    return main([words[0], name, *words[1:]])

datafile.connect = watched
datafile.WRITE_CACHE_KIB = 8  # so that pages reach the file before the commit, as in a large run
run("whole.fjv")
total = next(steps) - 1
for moment in range(int(moments)):
    steps, fatal = itertools.count(1), 1 + (total - 1) * moment // (int(moments) - 1)
    if not (child := os.fork()):
        run(f"killed{moment}.fjv")
        os._exit(0)
    assert os.waitpid(child, 0)[1] == signal.SIGKILL
"""
MOMENTS = 10
HELD = [
    "SELECT number, kind, installation_id, net, vat FROM document",
    "SELECT customer_id, kind, amount FROM entry ORDER BY id",
    "SELECT meter_id, day, energy FROM reading",
]
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and resource limits")


def held(path):
    return [sql(path, query) for query in HELD]


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    path = tmp_path_factory.mktemp("town") / "by.fjv"
    create_demo(path, "hals", size=8)
    return path


@pytest.fixture
def runs(cli, town, tmp_path):
    """For each kind of run: the file before it, and the command."""
    empty = tmp_path / "register.fjv"
    cli("new", empty, "--tariff", "hals", "--utility", SAMPLES / "utility.yaml", "--accept-assumed")
    cli("import", empty, "register", SAMPLES / "register.csv", "--today", "2027-01-15")
    (payments,) = SAMPLES.rglob("0602*")
    return {
        "import": (empty, ["import", "readings", SAMPLES / "readings.csv", "--today", "2027-01-15"]),
        "year-end": (town, ["settle", "--year", "2026", "--issue"]),
        "payments": (town, ["import", "payments", payments]),
    }


@posix_only
@pytest.mark.parametrize("kind", ["import", "year-end", "payments"])
def test_a_killed_run_leaves_all_or_nothing_and_a_rerun_finishes_it(cli, runs, tmp_path, kind):
    source, words = runs[kind]

    subprocess.run(
        [sys.executable, "-c", KILLER, source, str(MOMENTS), *words], cwd=tmp_path, check=True, capture_output=True
    )

    before, whole = held(source), held(tmp_path / "whole.fjv")
    assert before != whole
    assert any(path.stat().st_size for path in tmp_path.glob("killed*-journal"))
    for moment in range(MOMENTS):
        path = tmp_path / f"killed{moment}.fjv"
        assert cli("verify", path)[0] == 0
        assert held(path) in (before, whole)
        assert cli(words[0], path, *words[1:])[0] == 0
        assert held(path) == whole
    assert [row[0] for row in whole[0]] == list(range(1, len(whole[0]) + 1))


@posix_only
@pytest.mark.parametrize("room", [0.5, 1], ids=["for the backup", "for the statements"])
def test_a_full_disk_changes_nothing(cli, town, tmp_path, room):
    import resource

    path = Path(shutil.copy(town, tmp_path))
    limit = int(path.stat().st_size * room)

    ended = subprocess.run(
        [sys.executable, "-m", "fjvdesk", "settle", path, "--year", "2026", "--issue"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
        capture_output=True,
        encoding="utf-8",
    )

    assert ended.returncode == 1 and "fuld" in ended.stderr and "Traceback" not in ended.stderr
    assert cli("verify", path)[0] == 0 and held(path) == held(town)
    assert list(tmp_path.rglob("*.part")) == []


def test_a_pdf_that_is_open_elsewhere_is_named_and_a_rerun_writes_it(cli, town, tmp_path, monkeypatch):
    path, folder, replace = Path(shutil.copy(town, tmp_path)), tmp_path / "breve", Path.replace
    command = ("settle", path, "--year", 2026, "--issue", "--pdf", folder, "--json")

    def as_windows_does(self, target):
        if " 0003 " in Path(target).name:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(self, target)

    with monkeypatch.context() as patched:
        patched.setattr(Path, "replace", as_windows_does)
        status, _, said = cli(*command)
    assert status == 1 and " 0003 " in said and "åben i et andet program" in said

    status, printed, _ = cli(*command)

    assert (status, len(json.loads(printed)["statements"]), len(list(folder.iterdir()))) == (0, 8, 8)
    assert sql(path, "SELECT count(*) FROM document WHERE kind = 'statement'") == [(8,)]


def test_a_name_that_windows_forbids_still_gets_its_file(cli, town, tmp_path):
    path = Path(shutil.copy(town, tmp_path))
    sql(path, """UPDATE customer SET name = '../CON: "A/S" <*?|\\> ' || printf('%.300c', 'ø') || '.'""")

    assert cli("settle", path, "--year", 2026, "--pdf", tmp_path / "breve")[0] == 0

    names = [each.name for each in (tmp_path / "breve").iterdir()]
    assert len(names) == 8 and not set("".join(names)) & set('<>:"/\\|?*')
    assert max(map(len, names)) < 140


def test_an_unexpected_error_in_a_command_shows_no_traceback(cli, town, monkeypatch):
    from fjvdesk.core.faultlog import log_path
    from fjvdesk.office.safety import verify

    def broken(books):
        raise ValueError("Søren Kjærgaard")

    monkeypatch.delenv("FJVDESK_DEBUG")
    monkeypatch.setattr(verify, "verify", broken)

    status, _, said = cli("verify", town)

    assert status == 1 and "uventet fejl" in said and "Søren" not in said + log_path().read_text(encoding="utf-8")
