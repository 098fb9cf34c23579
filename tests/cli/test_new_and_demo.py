import json
from decimal import Decimal

import pytest

from tests.support.books import sql
from tests.support.town import FIRST_YEAR, SAMPLES, pdf_text


def test_new_lists_the_assumed_values_and_never_overwrites(cli, tmp_path):
    path = tmp_path / "værk.fjv"

    status, _, said = cli("new", path, "--tariff", "hals", "--utility", SAMPLES / "utility.yaml")
    made = path.read_bytes()

    assert status == 0 and "Neutralområde" in said and "Intet kan udstedes" in said
    assert [cli(command, path, "--tariff", "aulum")[0] for command in ("new", "demo")] == [1, 1]
    assert path.read_bytes() == made


@pytest.mark.parametrize(
    ("details", "message"), [("name: A\ncvr: 12345678\n", "linje 2 (cvr)"), ("nmae: A\n", "Mente du »name«?")]
)
def test_bad_details_leave_no_file(cli, tmp_path, details, message):
    (utility := tmp_path / "værk.yaml").write_text(details, encoding="utf-8")

    status, _, said = cli("new", tmp_path / "værk.fjv", "--tariff", "hals", "--utility", utility)

    assert status == 1 and message in said
    assert list(tmp_path.glob("*fjv*")) == []


@pytest.mark.parametrize("tariff", FIRST_YEAR)
def test_the_demo_is_billed_read_and_ready_to_settle(cli, tmp_path, tariff):
    path, year = tmp_path / "demo.fjv", FIRST_YEAR[tariff]
    assert cli("demo", path, "--tariff", tariff, "--size", 70)[0] == 0

    settled = json.loads(cli("settle", path, "--year", year, "--json")[1])

    statements = settled["statements"]
    assert (len(statements), len(settled["blocked"])) == (69, 1)
    assert all(0.5 < Decimal(each["billed"]) / Decimal(each["total"]) < 1.4 for each in statements)
    assert {each["balance"].startswith("-") for each in statements} == {True, False}
    assert sql(path, "SELECT count(*) FROM document WHERE kind = 'offer'") == [(5,)]
    assert cli("bill", path, "--year", year + 1, "--rate", 2)[0] == 0
    assert cli("verify", path)[0] == 0


def test_the_same_seed_gives_the_same_town(cli, tmp_path):
    for name, seed in (("a", 7), ("b", 7), ("c", 8)):
        cli("demo", tmp_path / f"{name}.fjv", "--tariff", "hals", "--size", 3, "--seed", seed)

    a, b, c = (sql(tmp_path / f"{name}.fjv", "SELECT name, energy FROM customer, reading") for name in "abc")

    assert a == b != c


def test_without_a_screen_the_demo_writes_an_offer_and_the_statements(cli, tmp_path):
    status, _, said = cli("demo", tmp_path / "demo.fjv", "--tariff", "hals", "--size", 4, "--pdf", tmp_path / "breve")

    letters = sorted((tmp_path / "breve").iterdir())
    assert status == 0 and str(tmp_path / "breve") in said
    assert [path.name.split()[0] for path in letters] == ["Tilbud", *["Årsopgørelse"] * 4]
    assert all("DEMO" in pdf_text(path) for path in letters)


@pytest.mark.parametrize(("due", "bills"), [(", ".join(f"{month:02}-01" for month in range(1, 13)), 12), ("", 0)])
def test_a_year_from_july_is_settled_with_twelve_rates_or_none(cli, tmp_path, due, bills):
    (sheet := tmp_path / "juli.yaml").write_text(
        "utility: Juli Varme\nvalid: {from: 2027-07-01, to: 2028-06-30}\nyear_starts: 7\n"
        "yearly: [{id: subscription, text: Abonnement, price: 1000}]\n"
        f"instalments: {{due: [{due}]}}\n",
        encoding="utf-8",
    )
    path = tmp_path / "demo.fjv"
    assert cli("demo", path, "--tariff", sheet, "--size", 1)[0] == 0

    (statement,) = json.loads(cli("settle", path, "--year", 2027, "--issue", "--json")[1])["statements"]

    assert [statement[key] for key in ("from", "to", "total")] == ["2027-07-01", "2028-06-30", "1250.00"]
    assert statement["billed"] == ("1250.00" if bills else "0.00")
    assert sql(path, "SELECT count(*) FROM document WHERE kind = 'instalment'") == [(bills,)]
    assert cli("verify", path)[0] == 0
