import errno
import os
import sys
import zipfile
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.office.demo.build import create_demo
from fjvdesk.office.ledger import documents
from fjvdesk.office.office import open_office
from fjvdesk.office.safety import restore
from fjvdesk.office.safety.todo import todos
from fjvdesk.office.safety.verify import verify
from fjvdesk.office.session import backups
from fjvdesk.office.session.books import Books
from fjvdesk.store import copies
from tests.support.books import damage, invoice_fees, sql
from tests.support.town import add_house


def held(office):
    return copies.copies_in(copies.folder_of(office.path), office.path)


def by_explorer(packed, folder):
    """The data file in a packed copy, taken out without the program."""
    with zipfile.ZipFile(packed) as archive:
        return Path(archive.extract(f"{packed.stem}.fjv", folder))


def scratched(packed):
    content = bytearray(packed.read_bytes())
    content[len(content) // 2] ^= 0xFF
    packed.write_bytes(content)


def reminders(office):
    return " ".join(todo.text for todo in office.read(lambda books: list(todos(books))))


def test_old_copies_thin_to_daily_weekly_and_monthly():
    last = datetime(2026, 12, 31, 16)
    twice_a_day = [copies.Copy(Path(str(n)), last - timedelta(hours=12 * n), "") for n in range(730)]

    kept = [copy.at for copy in set(twice_a_day) - set(copies.surplus(twice_a_day))]

    days = {at.strftime("%m-%d") for at in kept}
    month_ends = {"01-31", "02-28", "03-31", "04-30", "05-31", "06-30", "07-31", "08-31", "09-30", "10-31", "11-30"}
    sundays = {"12-13", "12-06", "11-29", "11-22", "11-15"}
    assert days == {f"12-{day}" for day in range(18, 32)} | sundays | month_ends
    assert len(kept) == len(days) + 5  # the ten newest span five days


def test_closing_backs_up_only_what_has_changed(office, tmp_path):
    office.read(backups.back_up_if_changed)
    os.utime(office.path, (0, 0))
    office.read(backups.back_up_if_changed)
    assert len(held(office)) == 1

    office.run(add_house)
    office.read(backups.back_up_if_changed)

    unzipped = [by_explorer(copy.path, tmp_path) for copy in held(office)]
    assert [sql(path, "SELECT count(*) FROM customer") for path in unzipped] == [[(1,)], [(0,)]]


def test_a_damaged_file_never_pushes_a_good_copy_out(office):
    for _ in range(10):
        office.read(backups.back_up, "manuel")
    before = sorted(copies.folder_of(office.path).iterdir())
    damage(office.path)

    with pytest.raises(Refused, match="beskadiget"):
        office.read(backups.back_up, "manuel")

    assert sorted(copies.folder_of(office.path).iterdir()) == before


def test_huskeliste_follows_the_second_folder(office, tmp_path):
    stick = tmp_path / "usb"
    assert "Vælg en ekstra mappe" in reminders(office)
    office.run(Books.save, backups.BackupSettings(second_folder=str(stick)))

    office.read(backups.back_up, "manuel")
    assert "mislykkedes" in reminders(office) and len(held(office)) == 1

    stick.mkdir()
    office.read(backups.back_up, "manuel")
    assert reminders(office) == ""

    (copy,) = stick.rglob("*.zip")
    copy.rename(copy.with_name(f"{office.path.stem} {datetime.now() - timedelta(8):%Y-%m-%d %H.%M.%S} manuel.zip"))
    assert "over en uge gammel" in reminders(office)


@pytest.fixture
def lost_two(office):
    """A copy with document 1, of a file that went on to documents 2 and 3."""
    house = office.run(add_house)
    office.run(invoice_fees, house)
    copy = office.read(backups.back_up, "manuel")
    office.run(invoice_fees, house)
    office.run(invoice_fees, house)
    office.close()
    return office, house, copy.path


@pytest.mark.parametrize("spoil", [lambda path: None, damage, Path.unlink], ids=["sound", "damaged", "missing"])
def test_a_restore_uses_no_number_twice(cli, lost_two, spoil):
    office, house, copy = lost_two
    spoil(office.path)
    replaced = office.path.read_bytes() if office.path.exists() else None

    status, _, said = cli("restore", copy, office.path, "--last-number", 3)

    assert status == 0 and "Næste dokument får nummer 4" in said
    assert [each.read_bytes() for each in office.path.parent.glob("*erstattet*")] == ([replaced] if replaced else [])
    with open_office(office.path, office.today) as restored:
        restored.run(invoice_fees, house)
        assert [each.number for each in restored.read(documents.listed)] == [4, 1]
        assert restored.read(verify) == []


def test_without_an_answer_a_restore_goes_on_from_the_highest_known_number(cli, lost_two):
    office, _, copy = lost_two

    assert "Næste dokument får nummer 4" in cli("restore", copy, office.path)[2]
    assert [each.reason for each in held(office)].count("før gendannelse") == 1


def test_verify_accepts_only_the_recorded_gap(cli, lost_two):
    office, house, copy = lost_two
    restore.restore(copy, office.path, 3)
    with open_office(office.path, office.today) as restored:
        restored.run(invoice_fees, house)
    ((guard,),) = sql(office.path, "SELECT sql FROM sqlite_master WHERE name = 'number_gap_no_delete'")

    sql(office.path, "DROP TRIGGER number_gap_no_delete", "DELETE FROM number_gap", guard)

    status, _, said = cli("verify", office.path)
    assert status == 1 and "dokument 2–3 mangler" in said


@pytest.mark.parametrize(
    ("spoil", "last", "message"), [(scratched, 3, "beskadiget"), (lambda path: None, 0, "kan ikke være lavere")]
)
def test_a_restore_that_is_refused_changes_nothing(cli, lost_two, spoil, last, message):
    office, _, copy = lost_two
    before = office.path.read_bytes()
    spoil(copy)

    status, _, said = cli("restore", copy, office.path, "--last-number", last)

    assert (status, office.path.read_bytes()) == (1, before)
    assert message in said


def test_a_file_that_is_open_is_not_restored_over(cli, office):
    copy = office.read(backups.back_up, "manuel")

    status, _, said = cli("restore", copy.path, office.path)

    assert status == 1 and "er åben hos" in said


def test_the_second_folder_must_be_a_whole_path(office, tmp_path):
    with pytest.raises(Refused, match="hele stien"):
        office.run(backups.set_second_folder, "999")

    office.run(backups.set_second_folder, str(tmp_path))
    assert office.read(backups.second_folder) == tmp_path


def test_a_copy_is_under_half_the_file_and_can_be_verified_as_it_is(cli, tmp_path):
    create_demo(path := tmp_path / "by.fjv", "hals", 40)

    packed = Path(cli("backup", path)[1].strip())

    assert packed.stat().st_size < path.stat().st_size / 2
    assert [file.name for file in packed.parent.iterdir()] == [packed.name]
    assert cli("verify", packed)[0] == 0
    assert "Gendan en sikkerhedskopi" in cli("settle", packed, "--year", 2026)[2]
    scratched(packed)
    assert "beskadiget" in cli("verify", packed)[2]


@pytest.mark.parametrize("zipped_by_hand", [False, True])
def test_a_copy_to_a_named_folder_is_a_data_file_that_restores(cli, lost_two, tmp_path, zipped_by_hand):
    office, _, _ = lost_two
    kept = Path(cli("backup", office.path, tmp_path / "arkiv")[1].strip())
    assert sql(kept, "SELECT count(*) FROM document") == [(3,)]
    if zipped_by_hand:
        with zipfile.ZipFile(tmp_path / "min.zip", "w") as archive:
            archive.write(kept, "mappe/min kopi.fjv")
        kept = tmp_path / "min.zip"

    assert "Næste dokument får nummer 4" in cli("restore", kept, tmp_path / "ny.fjv")[2]


def test_nothing_is_stored_when_the_copy_before_it_fails(office, monkeypatch):
    def full_disk(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    def add_after_a_copy(books):
        books.back_up("indlæsning")
        add_house(books)

    monkeypatch.setattr("fjvdesk.store.packing.pack", full_disk)

    with pytest.raises(Refused, match="Disken er fuld"):
        office.run(add_after_a_copy)

    assert sql(office.path, "SELECT count(*) FROM customer") == [(0,)]
    assert list(copies.folder_of(office.path).iterdir()) == []


def test_daily_readings_take_a_copy_once_a_week(cli, office, tmp_path):
    office.run(add_house)
    office.close()

    def read_on(day):
        (tmp_path / "dag.csv").write_text(f"Målernr;Dato;Energi;Enhed\n07120001;{day}.01.2027;{day};MWh", "utf-8")
        assert cli("import", office.path, "readings", tmp_path / "dag.csv", "--today", "2027-01-15")[0] == 0

    read_on(10)
    read_on(11)
    (copy,) = held(office)
    copy.path.rename(copy.path.with_name(f"værk {datetime.now() - timedelta(8):%Y-%m-%d %H.%M.%S} manuel.zip"))
    read_on(12)

    assert len(held(office)) == 2


def test_a_scheduled_backup_needs_no_console(cli, office, monkeypatch):
    with monkeypatch.context() as windowless:
        for stream in ("stdin", "stdout", "stderr"):
            windowless.setattr(sys, stream, None)
        status = cli("backup", office.path)[0]
        sys.stdout.close()
        sys.stderr.close()

    assert (status, len(held(office))) == (0, 1)
