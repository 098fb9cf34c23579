import json
from datetime import date
from decimal import Decimal

import pytest
from python_calamine import CalamineWorkbook

from fjvdesk.cli import main
from tests.support.bank import Paid, fi_advice
from tests.support.payments import MANDATES, PAYMENTS, add_sample_customers, debits, saved


@pytest.fixture
def run(make_office, cli):
    with make_office("hals", date(2026, 1, 20)) as office:
        office.run(add_sample_customers)
    return lambda command, *words: cli(command, office.path, *words, "--today", "2026-01-20")


def test_the_sample_payments_are_known_by_content_and_reach_balances_and_journal(run, tmp_path):
    path = saved(tmp_path, PAYMENTS.read_bytes(), "hentet.csv")

    tried, first, again = (
        json.loads(run("import", "payments", path, "--json", *more)[1]) for more in (["--dry-run"], [], [])
    )
    run("export", "balances", tmp_path / "saldi.csv")
    run("export", "journal", tmp_path / "finans.xlsx", "--from", "2026-02-01")

    assert (tried["added"], first["added"], first["received"], again["unchanged"]) == (7, 7, "11052.50", 7)
    lines = (tmp_path / "saldi.csv").read_text("utf-8-sig").splitlines()
    assert (lines[0], lines[1], lines[3]) == (
        "Kundenr;Navn;Saldo",
        "1001;Søren Kjærgaard;0,00",
        "1003;Jørgen Færch;2750,00",
    )
    _, *rows = CalamineWorkbook.from_path(tmp_path / "finans.xlsx").get_sheet_by_index(0).to_python()
    assert sum(row[5] - row[6] for row in rows if row[3] == "Betalingsservice") == 11052.5


def test_a_cut_delivery_is_refused_with_its_line_and_books_nothing(run, tmp_path):
    status, out, err = run("import", "payments", saved(tmp_path, PAYMENTS.read_bytes()[:-135]), "--json")

    assert (status, json.loads(out)["added"]) == (1, 0)
    assert "svar.txt, linje 12" in err
    assert json.loads(run("import", "payments", PAYMENTS, "--json")[1])["added"] == 7


def test_a_due_date_is_written_once_and_again_only_as_a_copy(run, tmp_path):
    first, second = tmp_path / "a.txt", tmp_path / "b.txt"
    run("import", "payments", MANDATES)
    due = "--due", "2026-02-05"

    assert run("export", "betalingsservice", first)[0] == 2
    assert json.loads(run("export", "betalingsservice", first, *due, "--all", "--json")[1])["total"] == "20883.50"
    status, _, err = run("export", "betalingsservice", second, *due)
    assert (status, "allerede skrevet" in err, second.exists()) == (1, True, False)

    assert run("export", "betalingsservice", second, *due, "--again")[0] == 0
    assert (second.read_bytes(), len(debits(second))) == (first.read_bytes(), 6)


def test_any_other_file_is_read_as_the_banks_statement(run, tmp_path):
    path = saved(tmp_path, "Dato;Tekst;Beløb\n15.01.2026;Kunde 1001;100,00\n", "bank.csv")

    assert json.loads(run("import", "payments", path, "--json")[1])["added"] == 1


def test_an_advice_is_booked_with_its_flag_and_listed_as_skipped_the_next_time(run, tmp_path):
    path = saved(tmp_path, fi_advice([Paid(date(2026, 1, 20), Decimal(4125), 1)]))

    assert "1 indbetaling på i alt 4.125,00 kr. bogføres" in run("import", "payments", path, "--book")[2]
    again = json.loads(run("import", "payments", path, "--book", "--json")[1])
    run("export", "balances", tmp_path / "saldi.csv")

    assert (again["added"], again["unchanged"], again["passed_over"][0]["row"]) == (0, 1, 3)
    assert "1001;Søren Kjærgaard;0,00" in (tmp_path / "saldi.csv").read_text("utf-8-sig")
    assert "ikke lavet nogen udbetalingsliste" in run("export", "payouts", tmp_path / "ud.xml")[2]


def test_import_prints_the_same_json_keys_whatever_stops_it(run, cli, tmp_path):
    keys = {"added", "changed", "unchanged", "rejected", "problems", "warnings"}
    refusals = [
        run("import", "payments", tmp_path / "væk.txt", "--json"),
        run("import", "payments", saved(tmp_path, PAYMENTS.read_bytes()[:-135]), "--json"),
        cli("import", tmp_path / "væk.fjv", "payments", PAYMENTS, "--json"),
    ]

    assert [(status, set(json.loads(out))) for status, out, _ in refusals] == [(1, keys)] * 3


def test_export_says_when_a_flag_has_no_effect_and_refuses_a_period_that_runs_backwards(run, tmp_path):
    status, _, err = run("export", "balances", tmp_path / "saldi.csv", "--year", "2025")
    assert (status, "--year har ingen virkning på balances" in err) == (0, True)

    status, _, err = run("export", "journal", tmp_path / "f.csv", "--from", "2026-02-01", "--to", "2026-01-01")
    assert (status, "før den begynder" in err) == (1, True)


def test_a_date_in_another_form_is_wrong_usage_and_says_the_right_one(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["verify", "by.fjv", "--today", "15.01.2027"])

    assert "Skriv fx 2026-12-31" in capsys.readouterr().err
