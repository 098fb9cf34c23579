import json
from decimal import Decimal

import pytest

from fjvdesk.tariff.load import shipped_names
from fjvdesk.tariff.revise import next_year
from fjvdesk.tariff.write import sheet_yaml
from tests.support.sheets import HEAD, fill_town, loaded
from tests.support.town import pdf_text


@pytest.mark.parametrize("name", shipped_names())
def test_a_shipped_sheet_has_no_errors(cli, name):
    status, out, _ = cli("check", name)

    assert (status, "ingen fejl" in out) == (0, True)


def test_check_gives_warnings_before_assumed_values(cli):
    err = cli("check", "aulum")[2]

    assert err.index("19.750,00") < err.index("14.500,00") < err.index("Antaget: ")


def test_check_names_the_line_of_each_error(cli, tmp_path):
    (path := tmp_path / "takst.yaml").write_text(HEAD + "yearly:\n  - {id: a, text: A, price: 20.000}", "utf-8")

    status, out, err = cli("check", path, "--json")

    assert (status, "takst.yaml, linje 4" in err) == (1, True)
    assert [(each["line"], each["key"]) for each in json.loads(out)["errors"]] == [(4, "yearly.0.price")]


def test_check_holds_a_folders_sheets_against_each_other(cli, tmp_path):
    old = loaded("kalundborg")
    (tmp_path / "a.yaml").write_text(sheet_yaml(old), "utf-8")
    (tmp_path / "b.yaml").write_text(sheet_yaml(next_year(old, {"usage": Decimal(900)})), "utf-8")
    status, _, err = cli("check", tmp_path)
    assert (status, "stiger 900 %" in err) == (0, True)

    (tmp_path / "c.yaml").write_text(sheet_yaml(old), "utf-8")
    status, _, err = cli("check", tmp_path)
    assert (status, "overlapper" in err) == (1, True)


def test_simulate_prices_the_year_at_another_sheet(cli, office, tmp_path):
    office.run(fill_town)
    (path := tmp_path / "ny.yaml").write_text(sheet_yaml(next_year(loaded("hals"), {"yearly": Decimal(10)})), "utf-8")
    words = ("simulate", office.path, "--year", 2026, "--tariff", path, "--revenue", "53205")

    status, out, _ = cli(*words, "--json", "--pdf", tmp_path / "rapport.pdf")

    found = json.loads(out)
    assert status == 0
    assert found["net"] == {"before": "46714.50", "after": "48589.50", "change": "1875.00", "percent": "4.01"}
    assert (len(found["installations"]), len(found["blocked"]), found["break_even"][0]["price"]) == (3, 1, "600.00")
    assert "48.589,50" in pdf_text(tmp_path / "rapport.pdf")
    assert "48.589,50" in cli(*words)[1]


def test_simulate_refuses_a_year_without_use(cli, office):
    status, out, err = cli("simulate", office.path, "--year", 2026, "--tariff", "aulum", "--json")

    assert (status, out, "Ingen installationer" in err) == (1, "", True)
