import errno
import json
from pathlib import Path

import pytest

from fjvdesk.letters.render.files import write_each
from fjvdesk.office.ledger.numbers import last_number
from fjvdesk.office.output import printing
from fjvdesk.office.yearend import chunks
from tests.support.town import add_house, pdf_pages, pdf_text
from tests.support.yearend import billed_earlier, read_house


@pytest.fixture
def settle(office, cli):
    office.run(billed_earlier, office.run(read_house), 12800)
    office.run(read_house, "Åse/Bækgård", "Algade 2")
    office.run(add_house, "Ulæst", "Havnegade 2")
    office.close()
    return lambda *words, year=2026: cli("settle", office.path, "--year", year, "--today", "2027-01-15", *words)


def test_without_issue_nothing_is_stored_and_the_files_are_drafts(settle, office, tmp_path):
    before = office.path.read_bytes()

    status, out, err = settle("--json", "--pdf", tmp_path / "breve")

    result = json.loads(out)
    expected = {
        "installation": "0001",
        "customer": "1001",
        "name": "Søren Kjærgaard",
        "address": "Havnegade 12",
        "from": "2026-01-01",
        "to": "2026-12-31",
        "area_m2": "130.00",
        "energy_kwh": 18100,
        "net": "13321.50",
        "vat": "3330.38",
        "total": "16651.88",
        "billed": "16000.00",
        "balance": "651.88",
        "number": None,
        "payments": [{"way": "slip", "amount": "651.88", "date": "2027-02-05"}],
    }
    assert status == 0
    assert expected.items() <= result["statements"][0].items()
    assert [(each["installation"], "aflæsning" in each["reason"]) for each in result["blocked"]] == [("0003", True)]
    assert "brændselsmiks" in err
    assert ["UDKAST" in pdf_text(path) for path in (tmp_path / "breve").iterdir()] == [True, True]
    assert office.path.read_bytes() == before


def test_json_calculates_each_draft_once(settle, monkeypatch):
    calculated = []
    calculate_year = chunks.calculate_year

    def counting(books, year, installation_ids, **options):
        calculated.extend(installation_ids)
        return calculate_year(books, year, installation_ids, **options)

    monkeypatch.setattr(chunks, "calculate_year", counting)

    status, _, _ = settle("--json")

    assert status == 0
    assert sorted(calculated) == [1, 2, 3]


def test_a_rerun_lists_and_prints_the_same_statements(settle, tmp_path):
    runs = [settle("--issue", "--json", "--pdf", tmp_path / name) for name in ("a", "b")]

    numbers = [[each["number"] for each in json.loads(out)["statements"]] for _, out, _ in runs]
    assert numbers == [[2, 1], [2, 1]]
    first, second = ({path.name: path.read_bytes() for path in (tmp_path / name).iterdir()} for name in ("a", "b"))
    assert first == second
    assert len(first) == 2


def test_worker_processes_write_the_same_files(settle, tmp_path, monkeypatch):
    settle("--issue", "--pdf", tmp_path / "a")
    monkeypatch.setattr(printing, "_WORTH_WORKERS", 1)

    settle("--pdf", tmp_path / "b")

    for path in (tmp_path / "a").iterdir():
        assert (tmp_path / "b" / path.name).read_bytes() == path.read_bytes()


def test_the_print_file_is_in_address_order_and_the_summary_adds_up(settle, tmp_path):
    settle("--issue", "--print-file", tmp_path / "alle.pdf", "--summary", tmp_path / "sum.csv")

    pages = pdf_pages(tmp_path / "alle.pdf")
    assert ("Algade 2" in pages[0], "Havnegade 12" in pages[4], len(pages)) == (True, True, 8)
    assert "I alt inkl. moms;;;33303,76" in (tmp_path / "sum.csv").read_text("utf-8-sig")


def test_a_file_that_cannot_be_written_leaves_nothing_issued_and_no_files(settle, office, tmp_path, monkeypatch):
    def full_disk(batch):
        write_each(batch[:1])
        raise OSError(errno.ENOSPC, "No space left")

    monkeypatch.setattr(printing, "write_each", full_disk)

    status, _, err = settle("--issue", "--pdf", tmp_path / "breve")

    assert (status, "Disken er fuld" in err) == (1, True)
    assert (office.read(last_number), list((tmp_path / "breve").iterdir())) == (0, [])


def test_a_print_file_for_one_side_has_no_blank_pages(settle, tmp_path):
    settle("--print-file", tmp_path / "alle.pdf", "--sides", 1)

    assert [bool(page.strip()) for page in pdf_pages(tmp_path / "alle.pdf")] == [True] * 6


def hold_open(monkeypatch, is_held):
    """As on Windows, where a file that another program has open cannot be replaced."""
    replace = Path.replace

    def refusing(source, target):
        if is_held(target):
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refusing)


@pytest.mark.parametrize("flags", [["--issue"], []])
def test_a_pdf_that_is_held_open_gets_a_neighbour_and_loses_no_other(settle, tmp_path, monkeypatch, flags):
    folder = tmp_path / "breve"
    settle("--issue", "--pdf", folder)
    held, other = sorted(folder.iterdir())
    other.unlink()
    hold_open(monkeypatch, lambda target: target == held)

    status, _, err = settle(*flags, "--pdf", folder)

    neighbour = held.with_stem(f"{held.stem} (ny)")
    assert (status, set(folder.iterdir())) == (0, {held, neighbour, other})
    assert f"Den nye fil hedder »{neighbour.name}«" in err


def test_a_failure_after_issuing_is_not_exit_status_1(settle, office, tmp_path, monkeypatch):
    folder = tmp_path / "breve"
    hold_open(monkeypatch, lambda target: target.parent == folder and target.stem.endswith("nr 1"))

    status, _, err = settle("--issue", "--pdf", folder)

    assert (status, office.read(last_number), len(list(folder.iterdir()))) == (3, 2, 1)
    assert "Ændringerne i datafilen er gemt" in err
    assert settle("--issue", "--pdf", folder)[0] == 1  # this time there was nothing to issue


@pytest.mark.parametrize("flag", ["--pdf", "--print-file", "--summary"])
def test_a_place_that_cannot_be_written_is_refused_before_anything_is_issued(settle, office, flag):
    status, _, err = settle("--issue", flag, office.path)

    assert (status, office.path.name in err) == (1, True)
    assert office.read(last_number) == 0


def test_a_year_without_a_sheet_is_refused_with_the_sheets_range(settle):
    status, out, err = settle("--json", year=2020)

    assert (status, out) == (1, "")
    assert "fra 01.01.2026" in err
