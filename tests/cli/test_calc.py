import json
import subprocess
import sys
from pathlib import Path

import pytest

import fjvdesk
from tests.support.town import pdf_text

CASES = Path(__file__).parent.parent / "cases"
HOUSE = "- {name: Hus, tariff: hals, property: {parts: [{m2: %s}]}, offer: {date: %s, pipe_m: 37.5}%s}\n"


def cases(tmp_path, *texts):
    (path := tmp_path / "eksempler.yaml").write_text("".join(texts), encoding="utf-8")
    return path


def test_json_has_each_line_with_its_working(cli, tmp_path):
    path = cases(tmp_path, HOUSE % (130, "2026-03-02", ""))

    status, printed, _ = cli("calc", path, "--json")

    (result,) = json.loads(printed)
    assert (status, result["area_m2"], result["net"], result["total"]) == (0, "130.00", "27500.00", "34375.00")
    assert result["lines"][1] == {
        "text": "Stikledning ud over 25 m",
        "quantity": "12.5",
        "unit": "m",
        "price": "600.00",
        "amount": "7500.00",
        "vat": True,
        "clause": "Tilslutningsbidrag",
        "working": "12,5 m × 600,00 kr. (37,5 m − 25 m)",
    }
    assert fjvdesk.calculate(path) == [result]


@pytest.mark.parametrize(
    ("case", "message"),
    [
        (HOUSE % (-5, "2026-03-02", ""), "linje 1 (m2): Tallet kan ikke være negativt"),
        (HOUSE % ("130,5", "2026-03-02", ""), "decimalkomma"),
        (HOUSE % (130, "2025-12-31", ""), "Intet takstblad gælder 31.12.2025. Takstbladene dækker fra 01.01.2026"),
        (HOUSE % (130, "2026-02-30", ""), "ikke en dato"),
        (HOUSE % (130, "2026-03-02", ", expekt: {}"), "Mente du »expect«?"),
        (HOUSE % (130, "2026-03-02", ", expect: {total: 34375.01}"), "34.375,00, men 34.375,01 var ventet"),
        (HOUSE % (130, "2026-03-02", ", expect: {refused: true}"), "skulle afvises"),
        ("- {name: Hus, tariff: findes-ikke, development: {date: 2026-03-02}}\n", "findes ikke"),
        ("- bare tekst\n", "linje 1"),
    ],
)
def test_a_bad_case_names_its_cause(cli, tmp_path, case, message):
    status, _, said = cli("calc", cases(tmp_path, case))

    assert status == 1 and message in said


def test_a_refused_case_does_not_stop_the_others(cli, tmp_path):
    path = cases(tmp_path, HOUSE % (-5, "2026-03-02", ", expect: {refused: true}"), HOUSE % (130, "2026-03-02", ""))

    status, printed, _ = cli("calc", path, "--json")

    assert (status, [list(each)[1] for each in json.loads(printed)]) == (0, ["error", "lines"])


@pytest.mark.parametrize("tariff", ["hals", "aulum", "kalundborg", "aalborg"])
def test_every_worked_case_is_written_as_a_draft_with_its_total(cli, tmp_path, tariff):
    status, printed, _ = cli("calc", CASES / f"{tariff}.yaml", "--json", "--pdf", tmp_path / "breve")

    totals = [float(each["total"]) for each in json.loads(printed) if "total" in each]
    letters = [pdf_text(path) for path in sorted((tmp_path / "breve").iterdir())]
    assert (status, len(letters)) == (0, len(totals))
    for total, letter in zip(totals, letters, strict=True):
        assert "UDKAST" in letter and f"{total:,.2f}".translate(str.maketrans(",.", ".,")) in letter


@pytest.mark.parametrize("words", [["calc"], ["settle", "x.fjv"], ["setle", "x.fjv"], ["new", "x.fjv", "--tariff"]])
def test_wrong_usage_exits_with_2(cli, words):
    status, _, said = cli(*words)

    assert status == 2 and "Fejl:" in said


def test_no_command_imports_qt():
    imports = "import sys, pkgutil, importlib, fjvdesk\n"
    imports += "for m in pkgutil.walk_packages(fjvdesk.__path__, 'fjvdesk.'):\n"
    imports += "    m.name.startswith('fjvdesk.cli') and importlib.import_module(m.name)\n"
    imports += "import fjvdesk.cli; fjvdesk.cli.main(['calc', sys.argv[1]]); sys.exit('PySide6' in sys.modules)"

    assert subprocess.run([sys.executable, "-c", imports, CASES / "hals.yaml"], capture_output=True).returncode == 0
