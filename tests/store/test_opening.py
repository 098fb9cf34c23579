import errno
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from filelock import FileLock

from fjvdesk.core.problems import Refused
from fjvdesk.office.office import Unwritable, open_office
from fjvdesk.office.session.books import user_name
from fjvdesk.office.session.overview import overview
from fjvdesk.store import copies, migrations
from fjvdesk.store.location import filesystem_of, location_warning, safe_folder
from fjvdesk.store.soundness import structure_faults
from tests.support.books import damage, invoice_fees, sql
from tests.support.town import SAMPLES, add_house


@pytest.fixture
def path(office):
    office.run(invoice_fees, office.run(add_house))
    office.close()
    return office.path


def foreign_database(path):
    path.unlink()
    sql(path, "CREATE TABLE notes (text)")


SPOILED = {
    "a damaged page": (damage, "beskadiget"),
    "cut short": (lambda path: path.write_bytes(path.read_bytes()[:20_000]), "beskadiget"),
    "empty": (lambda path: path.write_bytes(b""), "ikke en datafil"),
    "a spreadsheet": (lambda path: path.write_text("Kundenr;Navn\n"), "ikke en datafil"),
    "another program's": (foreign_database, "ikke en datafil"),
    "newer": (lambda path: sql(path, "PRAGMA user_version = 999"), "nyere udgave"),
}


@pytest.mark.parametrize("command", [["verify"], ["backup"], ["import", "register", SAMPLES / "register.csv"]])
@pytest.mark.parametrize("how", SPOILED)
def test_a_bad_file_is_refused_plainly_and_left_untouched(cli, path, how, command):
    spoil, message = SPOILED[how]
    spoil(path)
    before = path.read_bytes()

    status, _, said = cli(command[0], path, *command[1:])

    assert (status, path.read_bytes()) == (1, before)
    assert message in said and path.name in said


def test_a_missing_file_is_not_created(cli, tmp_path):
    status, _, said = cli("verify", tmp_path / "væk.fjv")

    assert (status, (tmp_path / "væk.fjv").exists()) == (1, False)
    assert "findes ikke" in said


def test_a_second_writer_is_told_who_has_the_file_and_may_read(office):
    with pytest.raises(Unwritable, match=f"åben hos {user_name()} på"):
        open_office(office.path)

    reader = open_office(office.path, read_only=True)
    assert reader.read(overview).installations == 0
    with pytest.raises(Refused, match="skrivebeskyttet"):
        reader.run(add_house)


def test_a_lock_left_by_a_crash_clears_itself(path):
    holding = "import sys, pathlib; from fjvdesk.office.office import open_office as o; "
    holding += "held = o(pathlib.Path(sys.argv[1])); print(flush=True); input()"
    with subprocess.Popen(
        [sys.executable, "-c", holding, path], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as other:
        other.stdout.readline()
        with pytest.raises(Unwritable):
            open_office(path)
        other.kill()

    with open_office(path) as office:
        assert office.run(add_house, "Åse Bækgård", "Havnegade 2").installation == 2


def test_a_read_only_folder_can_still_be_read(path, monkeypatch):
    def refuse(*_):  # the tests may run as root, whom no folder refuses
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(FileLock, "acquire", refuse)

    with pytest.raises(Unwritable, match="skrivebeskyttet"):
        open_office(path)
    assert open_office(path, read_only=True).read(overview).installations == 1


def test_synced_and_network_folders_are_warned_about(tmp_path):
    mounts = "/dev/sda1 / ext4 rw 0 0\n//server/kontor /mnt/fælles\\040drev cifs rw 0 0\n"

    assert "skyen" in location_warning(tmp_path / "OneDrive - Varmeværket" / "værk.fjv")
    assert filesystem_of(Path("/mnt/fælles drev/2026/værk.fjv"), mounts) == "cifs"
    assert filesystem_of(Path("/home/kontor/værk.fjv"), mounts) == "ext4"


def test_a_migration_runs_after_a_backup_and_leaves_the_triggers_intact(path, monkeypatch):
    def add_column(connection):
        connection.execute("ALTER TABLE entry ADD COLUMN note TEXT")
        connection.execute("UPDATE entry SET note = 'ny'")

    version = migrations.current_version()
    monkeypatch.setattr(migrations, "STEPS", [*migrations.STEPS, add_column])

    open_office(path).close()

    (backup,) = copies.copies_in(copies.folder_of(path), path)
    assert [sql(each, "PRAGMA user_version") for each in (backup.path, path)] == [[(version,)], [(version + 1,)]]
    assert sql(path, "SELECT note FROM entry") == [("ny",)]
    assert structure_faults(path) == []


def test_a_migration_that_fails_changes_nothing(path, monkeypatch):
    def lose_the_customers(connection):
        connection.execute("DELETE FROM customer")

    before = path.read_bytes()
    monkeypatch.setattr(migrations, "STEPS", [*migrations.STEPS, lose_the_customers])

    with pytest.raises(Refused, match="er ikke ændret"):
        open_office(path)

    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "folder",
    ["Shared drives/Kontor", "Fællesdrev/Værk", "Åby Varme/Kontor - Dokumenter/2026", "Sky/Værk", "Mærket/Data"],
)
def test_synced_folders_are_known_by_name_by_setting_and_by_mark(tmp_path, monkeypatch, folder):
    monkeypatch.setenv("OneDriveCommercial", str(tmp_path / "Sky"))
    (tmp_path / "Mærket").mkdir()
    (tmp_path / "Mærket" / ".dropbox").touch()

    assert "skyen" in location_warning(tmp_path / folder / "værk.fjv")
    assert location_warning(tmp_path / "Dokumenter" / "værk.fjv") is None


def test_a_new_file_is_proposed_outside_a_synced_home(tmp_path, monkeypatch):
    assert safe_folder() == tmp_path / "home" / "fjvdesk"

    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "OneDrive"))

    assert safe_folder().is_dir() and "OneDrive" not in safe_folder().parts


def test_a_save_does_not_wait_for_a_background_read_which_then_sees_it(office):
    reading, saved, counts = threading.Event(), threading.Event(), []

    def slow(books):
        counts.append(overview(books).installations)
        reading.set()
        assert saved.wait(60)
        return counts[-1]

    with ThreadPoolExecutor(1) as thread:
        result = thread.submit(office.read_aside, slow)
        assert reading.wait(60)
        try:
            office.run(add_house)
        finally:
            saved.set()

    assert (counts, result.result()) == ([0, 1], 1)
