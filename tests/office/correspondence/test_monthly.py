import csv
import json
from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.letters.render.pdf import render
from fjvdesk.office.budget.settings import set_degree_days
from fjvdesk.office.correspondence import monthly, todo
from fjvdesk.office.correspondence.monthly import HeatingSeason
from fjvdesk.office.sending import ways
from fjvdesk.store.tables.dispatches import Way
from fjvdesk.store.tables.metering import StoredMeter
from tests.support.budget import budgeted_house, change_tenant, read_since
from tests.support.town import add_reading, pdf_pages

JANUARY = date(2027, 1, 1)


def read_house(books, *names, **customer):
    """January 2026 took 2.500 kWh. January 2027 took 3.000 kWh and 100 m³, at 68 °C supply and 42 °C return."""
    house = budgeted_house(books, 2027, *names, **customer)
    add_reading(books, house.meter, date(2026, 1, 31), "102.5", "2060", "140080", "67980")
    read_since(books, house, date(2027, 1, 31), 3, 100, returned=42)
    return house


@pytest.fixture
def office(make_office):
    return make_office(today=date(2027, 2, 3))


def reminders(office):
    return [entry.text for entry in office.read(lambda books: list(todo.todos(books))) if "måned" in entry.text]


def test_the_letter_sets_the_month_against_last_year_and_the_budget_on_one_page(office):
    office.run(read_house, electronic=True, email="soren@example.dk")
    office.run(set_degree_days, {date(2026, 1, 1): Decimal(450), JANUARY: Decimal(520)})
    assert reminders(office) == ["Send månedsbesked om forbruget i januar 2027 til 1 kunde."]

    [letter] = office.run(monthly.issue_month, JANUARY)

    [page] = pdf_pages(render(letter))
    for sentence in (
        "20 % mere end på samme tid sidste år (2.500 kWh)",
        "budgetteret (",
        "koldere end sidste år: 520 graddage mod 450",
        "din returtemperatur 42,0 °C og din afkøling 26,0 °C",
        "et tillæg på ca.",
        "ender 2027 på ca.",
    ):
        assert sentence in page
        assert sentence in letter.figures["summary"]
    assert letter.figures["summary"].startswith("Du brugte 3.000 kWh i januar 2027.")
    assert [outgoing.way for outgoing in office.read(ways.unsent)] == [Way.MAIL]
    assert reminders(office) == []
    assert office.run(monthly.issue_month, JANUARY) == []


def test_a_newcomer_is_told_only_her_own_days_and_nothing_of_the_leavers_use(office):
    house = office.run(read_house)
    office.run(change_tenant, house, date(2027, 1, 20))
    office.run(read_since, house, date(2027, 1, 20), 2, 70)

    [letter] = office.run(monthly.issue_month, JANUARY)

    assert letter.receiver.name == "Nina Ny"
    assert letter.figures["summary"].startswith(
        "Du brugte 1.000 kWh i dagene 21.01.2027–31.01.2027. Vi kender ikke dit forbrug på samme tid sidste år."
    )


@pytest.mark.parametrize(("month", "inside"), [(9, False), (10, True), (12, True), (1, True), (4, True), (5, False)])
def test_the_season_runs_over_new_year(month, inside):
    assert HeatingSeason().holds(date(2027, month, 1)) == inside


def test_huskeliste_follows_the_season(office):
    office.run(read_house)

    office.run(monthly.save_season, HeatingSeason(first_month=2, last_month=3))
    assert reminders(office) == []
    office.run(monthly.save_season, HeatingSeason(remind=False))
    assert reminders(office) == []


def test_the_command_issues_once_and_names_those_whose_month_is_not_measured(office, cli, tmp_path):
    office.run(read_house)
    seldom_read = office.run(budgeted_house, 2027, "Ida Holm", "Havnegade 14")
    office.run(read_since, seldom_read, date(2027, 2, 20), 5, 100)
    by_hand = office.run(read_house, "Per Bak", "Havnegade 16")
    office.run(lambda books: setattr(books.get(StoredMeter, by_hand.meter), "remote", False))
    office.close()

    def inform(*flags, month="2027-01"):
        return cli("inform", office.path, "--today", "2027-02-21", "--month", month, *flags)

    _, out, err = inform("--json")
    [draft] = json.loads(out)["letters"]
    assert (draft["energy_kwh"], draft["last_year_kwh"], draft["number"]) == ("3000", "2500", None)
    assert "mangler en aflæsning omkring 31.01.2027" in err
    assert "1 månedsbesked er udstedt. 1 kan ikke laves." in inform("--issue")[2]
    status, _, err = inform("--issue", "--pdf", tmp_path / "ud")
    assert status == 0
    assert "0 månedsbeskeder er udstedt. 1 var udstedt i forvejen." in err
    assert [path.name[-8:] for path in (tmp_path / "ud").iterdir()] == ["nr 1.pdf"]
    assert inform(month="2027-02")[0] == 1
    assert inform(month="2027-13")[0] == 2


def test_a_customers_readings_are_those_of_her_own_days(office, cli, tmp_path):
    house = office.run(read_house)
    office.run(change_tenant, house, date(2027, 1, 29))
    office.run(read_since, house, date(2027, 1, 29), "2.8", 94, returned=42)
    office.run(read_since, house, date(2027, 1, 30), "2.92", 97, returned=42)
    [row] = office.read(monthly.month_rows, JANUARY)
    path = tmp_path / "dage.csv"

    assert cli("export", office.path, "use", path, "--customer", row.customer_number)[0] == 0

    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file, delimiter=";"))
    assert [(day["Dato"], day["Forbrug"], day["Forbrug (m³)"], day["Retur (°C)"]) for day in rows] == [
        ("29.01.2027", "", "", ""),
        ("30.01.2027", "0,120", "3,00", "42,0"),
        ("31.01.2027", "0,080", "3,00", "42,0"),
    ]
    assert cli("export", office.path, "use", path, "--customer", "999999")[0] == 1
    assert cli("export", office.path, "use", path)[0] == 2
