"""A year's list has mean temperatures as columns, and dates its moves and meter changes in the remarks."""

from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.office.importing.flow import ImportRequest, import_table
from fjvdesk.office.importing.undo import take_back
from tests.support.importing import facts, readings, rows, take, written

TITLES = "Kundenr;Navn;Adresse;Boligareal;Målernr;MWh primo;MWh ultimo;m3 primo;m3 ultimo;Frem;Retur;Bemærkning"
YEAR = {"start": "2025-01-01", "read-from": "2024-12-31", "read-to": "2025-12-31"}
SITE = "Vej 1, 9370 Hals;90"
HOUSE = f"1;Bo;{SITE};7001;100;118;2000;2450"
OLD_METER = f"1;Bo;{SITE};7001;300;309;7000;7100;60;40;Måler skiftet d. 15/5-25"
NEW_METER = f"1;Bo;{SITE};7002;0;11;0;300;64;36;"
MILLION = Decimal(1_000_000)  # figures are stored in millionths
TENANCIES = "SELECT first_day, last_day FROM tenancy ORDER BY 1"
METERS = "SELECT number, mounted, removed FROM meter ORDER BY 1"


def temperatures(office):
    given = rows(office, "SELECT first_day, last_day, supply, returned FROM given_temperatures ORDER BY 1")
    return [(first, last, supply / MILLION, returned / MILLION) for first, last, supply, returned in given]


@pytest.mark.parametrize(
    "titles", ["Frem;Retur", "Gns. fremløb °C;Gns. retur °C", "Fremløbstemp.;Returtemp.", "T frem;T retur"]
)
def test_mean_temperatures_hold_for_the_year_of_the_readings(office, titles):
    take(office, TITLES.replace("Frem;Retur", titles), f"{HOUSE};70;36,5;", **YEAR)
    assert temperatures(office) == [("2025-01-01", "2025-12-31", 70, Decimal("36.5"))]


def test_temperatures_are_mended_by_a_later_list_and_go_with_their_import(office):
    empty = facts(office)
    take(office, TITLES, f"{HOUSE};70;36;", **YEAR)
    assert take(office, TITLES, f"{HOUSE};70;36;", **YEAR).unchanged == 1
    assert take(office, TITLES, f"{HOUSE};70;38;", **YEAR).changed == 1
    assert temperatures(office)[0][3] == 38

    office.run(take_back, 2)
    assert temperatures(office)[0][3] == 36
    office.run(take_back, 1)
    assert facts(office) == empty and temperatures(office) == []


def test_a_list_without_readings_is_asked_for_the_year_of_its_temperatures(office):
    take(office, TITLES, f"{HOUSE};;;", **YEAR)
    lines = "Kundenr;Navn;Målernr;Fremløb;Retur", "1;Bo;7001;70;36"
    assert "hvilket varmeår" in take(office, *lines).gaps[0].text
    take(office, *lines, temperatures="2025")
    assert temperatures(office) == [("2025-01-01", "2025-12-31", 70, 36)]


@pytest.mark.parametrize("cells", ["36;70", "700;36", "70;defekt"])
def test_impossible_temperatures_are_left_out_and_the_customer_comes_in(office, cells):
    report = take(office, TITLES, f"{HOUSE};{cells};", **YEAR)
    assert report.added == 1 and temperatures(office) == []
    assert report.gaps[0].text.endswith("Temperaturerne er udeladt.")


@pytest.mark.parametrize("remarks", [("Fraflyttet 30/6-25", ""), ("", "Lejer, indflyttet pr. 1.7.2025")])
def test_a_move_takes_its_day_from_a_remark(office, remarks):
    leaver = f"1;Bo;{SITE};7001;30;35;600;740;65;38;{remarks[0]}"
    newcomer = f"2;Ib;{SITE};7001;35;39;740;860;66;33;{remarks[1]}"
    report = take(office, TITLES, leaver, newcomer, **YEAR, remarks="use")

    assert rows(office, TENANCIES) == [("2025-01-01", "2025-06-30"), ("2025-07-01", None)]
    assert readings(office)[1] == "7001 2025-06-30 35 740"
    assert temperatures(office) == [("2025-01-01", "2025-06-30", 65, 38), ("2025-07-01", "2025-12-31", 66, 33)]
    assert not any("ændrer intet" in warning.text for warning in report.warnings)
    assert not take(office, TITLES, leaver, newcomer, **YEAR, remarks="use").brings_something


@pytest.mark.parametrize(
    ("day", "since"), [("1/7-25", "2025-07-01"), ("1/3-2010", "2025-01-01"), ("1/3-26", "2025-01-01")]
)
def test_a_lone_tenant_pays_from_an_arrival_within_the_list(office, day, since):
    take(office, TITLES, f"{HOUSE};70;36;indflyttet {day}", **YEAR, remarks="use")
    assert rows(office, TENANCIES) == [(since, None)]


@pytest.mark.parametrize("lines", [(OLD_METER, NEW_METER), (NEW_METER, OLD_METER)])
def test_a_meter_change_takes_its_day_from_a_remark(office, lines):
    take(office, TITLES, *lines, **YEAR, remarks="use")

    assert rows(office, METERS) == [("7001", None, "2025-05-15"), ("7002", "2025-05-15", None)]
    assert sorted(readings(office))[1:3] == ["7001 2025-05-15 309 7100", "7002 2025-05-15 0 0"]
    # 100 m³ at 60 and 40 °C, and 300 m³ at 64 and 36 °C.
    assert temperatures(office) == [("2025-01-01", "2025-12-31", 63, 37)]


def test_remarks_change_nothing_unless_that_is_answered(office):
    take(office, TITLES, OLD_METER, NEW_METER, **YEAR)
    assert rows(office, METERS) == [("7001", None, None), ("7002", None, None)]


@pytest.mark.parametrize("today", [date(2026, 1, 1), date(2026, 6, 20)])
def test_start_readings_alone_are_offered_the_eve_of_the_first_year_with_prices(office, today):
    office.work_date = today
    path = written(office, "Kundenr;Navn;Adresse;Boligareal;Målernr;Enhed;Startaflæsning", f"1;Bo;{SITE};7001;MWh;100")

    office.run(import_table, ImportRequest(path, suggesting=True))

    assert readings(office) == ["7001 2025-12-31 100"]
    assert rows(office, TENANCIES) == [("2026-01-01", None)]


@pytest.mark.parametrize("title", ["Aflæsning 1/1 (MWh)", "Stand 01.01"])
def test_a_lone_column_of_the_years_first_day_is_offered_as_start_readings(office, title):
    office.work_date = date(2026, 1, 5)
    path = written(office, f"Kundenr;Navn;Adresse;Boligareal;Målernr;Enhed;{title}", f"1;Bo;{SITE};7001;MWh;100")

    office.run(import_table, ImportRequest(path, suggesting=True))

    assert readings(office) == ["7001 2025-12-31 100"]
    assert rows(office, TENANCIES) == [("2026-01-01", None)]
