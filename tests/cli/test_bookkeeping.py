import json

import pytest

from fjvdesk.office.bookkeeping.profiles import PROFILES
from fjvdesk.office.demo.build import create_demo
from tests.support.bookkeeping import lines_of, sheet_of, sums_by
from tests.support.town import FIRST_YEAR, add_house, pdf_text
from tests.support.yearend import read_house

ACCOUNT = ("Konto", "Kontonr.")


def revenue(lines):
    return {account: amount for account, amount in sums_by(lines, *ACCOUNT).items() if account.startswith("1")}


@pytest.mark.parametrize("tariff", FIRST_YEAR)
def test_a_demos_accrual_is_what_its_statements_then_book_and_every_profile_has_the_same_sums(cli, tmp_path, tariff):
    file = tmp_path / "demo.fjv"
    year = FIRST_YEAR[tariff]
    create_demo(file, tariff, size=12)

    def export(kind, *flags):
        assert cli("export", file, kind, tmp_path / "ud.csv", *flags)[0] == 0
        return lines_of(tmp_path / "ud.csv")

    accrual = export("accrual", "--year", year)
    issued = json.loads(cli("settle", file, "--year", year, "--issue", "--json")[1])
    booked = revenue(export("journal", "--year", year + 1))

    assert len(issued["statements"]) >= 12
    assert booked
    assert revenue(line for line in accrual if line["Dato"] == accrual[0]["Dato"]) == booked
    assert sums_by(accrual, *ACCOUNT) == {}
    assert export("accrual", "--year", year) == accrual

    whole = export("journal")
    for profile in PROFILES:
        lines = export("journal", "--profile", profile)
        assert sums_by(lines, *ACCOUNT) == sums_by(whole, *ACCOUNT)
        assert sums_by(lines, "Bilag", "Bilag nr.", "Bilagsnr.") == {}
        assert len(lines) < len(whole)

    assert cli("export", file, "audit", tmp_path / "revisor", "--year", year)[0] == 0
    assert pdf_text(tmp_path / "revisor" / "Afstemning.pdf").count("Stemmer") == 4


@pytest.fixture
def export(cli, office, tmp_path):
    office.run(read_house)
    office.run(add_house, "Ida Holm", "Algade 7")
    return lambda kind, name, *flags: cli("export", office.path, kind, tmp_path / name, "--today", "2027-01-15", *flags)


def test_the_accrual_names_what_is_missing_and_takes_a_profile_and_a_first_number(export, tmp_path):
    flags = ("--profile", "Business Central", "--voucher", 40, "--details", tmp_path / "spec.csv", "--json")

    status, out, err = export("accrual", "p.csv", "--year", 2026, *flags)

    result = json.loads(out)
    assert (status, result["total"], result["vouchers"]) == (0, "13321.50", [40, 41])
    assert [blocked["address"] for blocked in result["blocked"]] == ["Algade 7"]
    assert all(words in err for words in ("ufuldstændig", "Algade 7", "ubekræftet"))
    assert lines_of(tmp_path / "spec.csv")[0]["Bilag i regnskabet"] == "40"


def test_the_figures_are_a_page_or_a_spreadsheet(export, tmp_path):
    assert export("figures", "tal.pdf", "--year", 2026)[0] == 0
    assert export("figures", "tal.xlsx", "--year", 2026)[0] == 0

    assert all(words in pdf_text(tmp_path / "tal.pdf") for words in ("Nøgletal 2026", "13.321,50", "Algade 7"))
    assert sheet_of(tmp_path / "tal.xlsx")[1] == ["Varme", "Solgt varme", "MWh", 18.1]


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (("journal", "f.csv", "--profile", "navision"), 1, "uniconta, dinero, e-conomic eller business-central"),
        (("journal", "f.csv", "--profile", "dinero", "--voucher", 0), 1, "Bilagsnummeret skal være fra 1"),
        (("accrual", "f.csv"), 2, "--year"),
        (("accrual", "f.csv", "--year", 2020), 1, "Intet takstblad"),
        (("accrual", "f.csv", "--year", 2027), 1, "kan ikke beregnes"),
        (("figures", "f.doc", "--year", 2026), 1, "skal ende på"),
    ],
)
def test_what_cannot_be_written_is_refused_and_leaves_no_file(export, tmp_path, words, status, message):
    result, _, err = export(*words)

    assert (result, message in err, (tmp_path / words[1]).exists()) == (status, True, False)
