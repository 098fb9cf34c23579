"""Readings from other makes and systems, and series with faults in them."""

import json
import os
import subprocess
import sys
from datetime import date, timedelta

import pytest

from fjvdesk.exchange.questions import Unclear
from fjvdesk.office.importing.register.bbr import import_bbr
from fjvdesk.office.supply.supplies import premises_of
from tests.support.importing import REGISTER, SOEREN, readings, rows, take, written

ELVACO = (
    "#serial-number;device-identification;created;value-data-count;energy,J,inst-value,0,0,0;volume,m3,inst-value,0,0,0"
)


def telegram(**fields):
    return json.dumps({"media": "heat", "id": "07123451"} | fields)


def test_another_makes_fields_give_no_volume(town):
    report = take(town, "Hus;07123451;22947;21000;2025-10-31;2025-12-31 23:50.00")
    assert readings(town) == ["07123451 2025-12-31 22947"]
    assert "Kun energien er læst" in report.warnings[0].text


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (
            [
                "Målernr;Dato;Energi;Enhed;Volumen;Enhed",
                "07123451;31.12.2025;22947;kWh;563240;l",
                "07123451;31.12.2026;40000;kWh;900000;l",
            ],
            ["07123451 2025-12-31 22947 563.24", "07123451 2026-12-31 40000 900"],
        ),
        (
            [
                "Målerserienummer;Aflæsningstidspunkt;Energi 1 Varmeenergi;Enhed;Volumen 1;Enhed;Timetæller;Enhed",
                "07123452;31-12-2025 23:00:00;72,935;MWh;1444,48;m³;50000;h",
            ],
            ["07123452 2025-12-31 72.935 1444.48"],
        ),
        (
            [telegram(heat_kwh=22947, volume_m3=563.24, timestamp="2025-12-31T22:50:00Z")],
            ["07123451 2025-12-31 22947 563.24"],
        ),
        (
            [
                telegram(
                    total_energy_consumption_kwh=41000,
                    target_date="2026-12-31",
                    target_energy_consumption_kwh=40463,
                    target_volume_m3=890,
                    timestamp="2027-01-10T12:00:00Z",
                )
            ],
            ["07123451 2026-12-31 40463 890", "07123451 2027-01-10 41000"],
        ),
    ],
    ids=["litres", "a unit after each register", "other names", "a year-end figure"],
)
def test_each_register_is_read_by_its_own_name_and_unit(town, lines, expected):
    take(town, *lines)
    assert readings(town) == expected


def test_joules_are_read(office):
    take(office, REGISTER, SOEREN.replace("kWh", "GJ"))
    take(office, ELVACO, "0006000001;07123451;2026-01-01 22:00:00;00;120360000000;885,040")
    assert readings(office) == ["07123451 2026-01-01 120.36 885.04"]


def test_an_unread_factor_is_asked_about(town):
    with pytest.raises(Unclear, match="»Faktor« ligner"):
        take(town, "Målernr;Dato;Energi;Faktor", "07123451;31.12.2026;1750;10")


def test_two_false_readings_in_a_row_are_the_ones_refused(town):
    energies = [35000, 37800, 40400, 428000, 445000, 45500, 46100, 46500, 46900, 47700, 49000, 50900]
    lines = [f"07123451;28.{month}.2026;{energy}" for month, energy in enumerate(energies, 1)]
    report = take(town, "Målernr;Dato;Energi", *lines, mode="sound")
    assert ([note.row for note in report.problems], report.added) == ([5, 6], 10)


def test_a_meter_that_stood_still_and_ran_again_is_a_warning(town):
    energies = [30440, 30480, *[30520] * 35, 30560, 30600]
    lines = [f"07123451;{date(2026, 11, 11) + timedelta(at)};{energy}" for at, energy in enumerate(energies)]
    assert "stået stille fra 13.11.2026 til 17.12.2026" in take(town, "Målernr;Dato;Energi", *lines).warnings[0].text


def test_hourly_rows_that_are_not_kept_are_counted_as_passed_over(town):
    lines = [f"07123451;2026-01-10 {hour}:00;{hour}" for hour in range(13, 24)]
    report = take(town, "Målernr;Dato;Energi", *lines)
    assert (report.tally.rows, report.taken, report.tally.passed) == (11, 1, 10)


def test_a_bbr_building_may_have_no_floors(town):
    building = {"id_lokalId": "b1", "status": "6", "byg021Anvendelse": "120", "byg039BoligAreal": 139, "etageList": []}
    town.run(import_bbr, written(town, json.dumps([building]), name="b.json"), {"installation": "0001"}, "all")
    (latest,) = rows(town, "SELECT facts FROM premises WHERE installation_id = 1 ORDER BY first_day DESC")[0]
    assert premises_of(latest).dwelling_area == 139


@pytest.mark.skipif(sys.platform != "linux", reason="only there can file names be limited to ASCII")
def test_the_backup_before_an_import_is_taken_under_an_ascii_locale(office):
    path = written(office, REGISTER, SOEREN)
    office.close()
    data = office.path.rename(office.path.with_name("plain.fjv"))
    strict = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    subprocess.run([sys.executable, "-m", "fjvdesk", "import", data, "register", path], env=strict, check=True)
    assert len(list(data.parent.glob("Sikkerhedskopier af plain/*foer indlaesning.zip"))) == 1
