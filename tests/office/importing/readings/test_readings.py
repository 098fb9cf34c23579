import json
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pytest

from fjvdesk.billing.metering.meters import Reading
from fjvdesk.core.progress import Cancelled
from fjvdesk.exchange.questions import Unclear
from fjvdesk.office.importing.readings import rows as reading_rows
from fjvdesk.office.importing.readings.meter_warnings import mark_seen, open_warnings
from fjvdesk.office.importing.todo import todos
from fjvdesk.office.importing.work.job import Rejected
from fjvdesk.office.register.meters import change_meter
from fjvdesk.office.register.readings import record_reading
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.importing import READINGS, facts, problems, readings, rows, take
from tests.support.town import add_standard_year

HOURLY = "customer_id,meter_id,time_rounded,energy_heat_kwh,volume_flow_m3"
ELVACO = (
    "#serial-number;device-identification;created;device-type;energy manufacturer-specific-02,Wh,inst-value,0,0,0;"
    "energy,{unit},inst-value,0,0,0;volume,m3,inst-value,0,1,0;volume,m3,inst-value,0,0,0;"
    "manufacturer-specific-ff-22,,inst-value,0,0,0;energy,{unit},inst-value,0,0,1"
)


def month_ends(*energies):
    days = ("31.01", "28.02", "31.03", "30.04", "31.05")
    return [READINGS, *(f"07123451;{day}.2026;{energy};kWh;" for day, energy in zip(days, energies, strict=False))]


def hourly(start, hours, energy=0):
    """One kWh an hour."""
    stamps = (start.replace(tzinfo=UTC) + timedelta(hours=hour) for hour in range(hours))
    return [HOURLY, *(f"1,7123451,{at:%Y-%m-%dT%H:%M:%SZ},{energy + hour}," for hour, at in enumerate(stamps))]


def telegram(**fields):
    usual = {"id": "07123451", "media": "heat", "timestamp": "2026-07-11T10:50:30Z", "status": "OK"}
    return json.dumps(usual | {"total_energy_consumption_kwh": 900.125} | fields)


def test_the_same_file_twice_changes_nothing(town):
    assert take(town, *month_ends(10, 20)).added == 2
    before = facts(town), rows(town, "SELECT * FROM import_run")
    again = take(town, *month_ends(10, 20))
    assert (again.added, again.changed, again.unchanged) == (0, 0, 2)
    assert (facts(town), rows(town, "SELECT * FROM import_run")) == before


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("99;31.03.2026;30;kWh;", "Måler 99 findes ikke"),
        ("07123451;16.01.2027;30;kWh;", "efter arbejdsdatoen"),
        ("07123451;31.03.2026;;kWh;5", "Et tomt felt er ikke nul"),
        ("07123451;31.03.2026;19;kWh;", "falder til 19 fra 20 den 28.02.2026"),
        ("07123451;15.02.2026;21;kWh;", "er 21, men falder til 20"),
        ("07123451;31.03.2026;0;kWh;", "fejl i måleren"),
        ("07123451;28.02.2026;21;kWh;", "allerede en aflæsning for 28.02.2026"),
        ("07123451;31.03.2026;-30;kWh;", "kan ikke stå på -30"),
        ("07123451;31.02.2026;30;kWh;", "ikke en dato"),
        ("07123451;31.03.2026;30;m3;", "ikke en energienhed"),
        ("7,12E+06;31.03.2026;30;kWh;", "forkortet af regnearket"),
    ],
)
def test_a_bad_row_is_named_and_stops_the_whole_file(town, line, cause):
    take(town, *month_ends(10, 20))
    with pytest.raises(Rejected, match=f"række 3: .*{cause}"):
        take(town, READINGS, "07123452;31.01.2026;1;MWh;", line)
    assert len(readings(town)) == 2


@pytest.mark.parametrize(
    ("energies", "blamed"), [((10, 2000, 30, 40), [3]), ((10, 20, 3, 40), [4]), ((10, 20, 1, 2, 3), [4, 5, 6])]
)
def test_the_sound_rows_are_those_around_a_peak_or_a_dip(town, energies, blamed):
    assert [each.row for each in take(town, *month_ends(*energies), mode="sound").problems] == blamed
    assert len(readings(town)) == len(energies) - len(blamed)


def test_two_values_for_one_day_are_both_held_back(town):
    assert list(problems(town, *month_ends(10), "07123451;31.01.2026;11;kWh;")) == [2, 3]


def test_a_later_file_may_fill_in_a_missing_register(town):
    take(town, *month_ends(10))
    assert take(town, READINGS, "07123451;31.01.2026;10;kWh;4,5").changed == 1
    assert readings(town) == ["07123451 2026-01-31 10 4.5"]


def test_a_recorded_rollover_and_a_meter_change_are_no_falls(town):
    town.run(record_reading, 1, Reading(date(2026, 1, 31), Decimal(99990)))
    town.run(record_reading, 1, Reading(date(2026, 2, 28), Decimal(20)), rolled=True)
    day = date(2026, 4, 15)
    town.run(change_meter, 1, Reading(day, Decimal(50)), "555", "MWh", Reading(day, Decimal(0)))
    report = take(town, *month_ends(99990, 20, 30, 60), "555;30.04.2026;10;kWh;", mode="sound")
    assert [each.text[:41] for each in report.problems] == ["Måler 07123451 blev taget ned 15.04.2026."]
    assert readings(town)[-1] == "555 2026-04-30 0.01"


def test_a_real_reading_replaces_an_estimate_unless_a_statement_rests_on_it(town):
    town.run(record_reading, 1, Reading(date(2026, 1, 31), Decimal(15), origin="estimated"))
    assert take(town, *month_ends(10)).changed == 1
    assert rows(town, "SELECT energy, estimated FROM reading") == [(10_000_000, 0)]
    town.run(add_standard_year, 2, 2026)
    figures = map(Decimal, (119, 2470, 167960, 81510))
    town.run(record_reading, 2, Reading(date(2026, 12, 31), *figures, origin="estimated"))
    town.run(issue_statements, 2026, [2])
    assert "Dokument 1 bygger på den skønnede" in problems(town, READINGS, "07123452;31.12.2026;118,1;MWh;")[2]


@pytest.mark.parametrize(
    ("start", "hours", "expected"),
    [
        (datetime(2026, 3, 27, 23), 48, ["2026-03-27 0", "2026-03-28 24", "2026-03-29 47"]),
        (datetime(2026, 10, 23, 22), 50, ["2026-10-23 0", "2026-10-24 24", "2026-10-25 49"]),
    ],
)
def test_hourly_rows_become_danish_midnights_across_a_clock_change(town, start, hours, expected):
    take(town, *hourly(start, hours))
    assert [each[9:] for each in readings(town)] == expected


def test_an_hourly_file_that_stops_before_midnight_is_completed_by_the_next(town):
    first = hourly(datetime(2026, 1, 9, 23), 24)
    take(town, *first)
    take(town, *hourly(datetime(2026, 1, 10, 23), 25, energy=24))
    assert take(town, *first).changed == 0
    assert [each[9:] for each in readings(town)] == ["2026-01-09 0", "2026-01-10 24", "2026-01-11 48"]


def test_rows_in_any_order_give_the_same_when_they_do_not_fit_in_memory(town, monkeypatch):
    monkeypatch.setattr(reading_rows, "_HELD_ENTRIES", 5)
    header, *lines = hourly(datetime(2026, 1, 9, 23), 49)
    take(town, header, *sorted(lines, key=lambda line: line[21:23]))
    assert [each[9:] for each in readings(town)] == ["2026-01-09 0", "2026-01-10 24", "2026-01-11 48"]


def test_elvaco_gives_each_meters_main_registers_in_its_own_unit(town):
    first = "16;07123451;2026-10-01 20:00:00;heat/cooling load;1302000;4138000;1736,220;959,160;0;4000000"
    second = "16;07123452;2026-10-01 20:00:00;heat;0;5200;0,000;12,500;2;5000"
    report = take(town, ELVACO.format(unit="Wh"), first, first, ELVACO.format(unit="kWh"), second)
    assert readings(town) == ["07123451 2026-10-01 4138 959.16", "07123452 2026-10-01 5.2 12.5"]
    assert "lavt batteri" in report.warnings[0].text


def test_elvacos_time_zone_is_asked_when_it_decides_the_reading(town):
    lines = [f"16;07123451;2026-10-01 {hour}:00:00;heat;0;{hour};0;0;0;0" for hour in (21, 22, 23)]
    with pytest.raises(Unclear, match="tidszone"):
        take(town, ELVACO.format(unit="kWh"), *lines)
    take(town, ELVACO.format(unit="kWh"), *lines, zone="utc")
    assert readings(town) == ["07123451 2026-10-01 22 0"]


def test_wmbusmeters_gives_heat_meters_only_and_their_month_end(town):
    others = [telegram(id="07123452", media=medium) for medium in ("cooling load volume at outlet", "cold water")]
    report = take(town, telegram(target_date="2026-06-30", target_energy_kwh=850), *others)
    assert readings(town) == ["07123451 2026-06-30 850", "07123451 2026-07-11 900.125"]
    assert "måler ikke varme" in report.warnings[0].text


@pytest.mark.parametrize(
    "line", [telegram(timestamp="1111-11-11T11:11:11Z"), "Hus;07123451;900.1250;;OK;1111-11-11 11:11.11"]
)
def test_a_placeholder_date_is_never_stored(town, line):
    assert "kan ikke passe" in problems(town, line)[1]
    take(town, line, date="2026-08-01")
    assert readings(town) == ["07123451 2026-08-01 900.125"]


def test_leaks_and_odd_figures_go_on_huskeliste_once(town):
    take(town, telegram(status="LEAK", total_volume_m3=85656, forward_energy_m3c=67136, return_energy_m3c=37929))
    take(town, telegram(status="LEAK", timestamp="2026-07-12T22:00:00Z", total_energy_consumption_kwh=9000))
    assert sorted(each.kind for each in town.read(open_warnings)) == ["leak", "temperature", "use"]
    urgent = [each.text for each in town.read(lambda books: list(todos(books))) if each.urgent]
    assert urgent == ["1 installation har en måler, der melder læk eller rørbrud"]
    town.run(mark_seen, [each.id for each in town.read(open_warnings)])
    assert town.read(lambda books: list(todos(books))) == []


def test_a_meter_that_stands_still_in_winter_is_a_warning(town):
    assert "stået stille fra 31.01.2026" in take(town, *month_ends(10, 10)).warnings[0].text


def test_cancelling_stores_nothing(town):
    def stop(label, done, total):
        if label == "Kontrollerer målere":
            raise Cancelled

    with pytest.raises(Cancelled):
        take(town.watched(stop), *month_ends(10, 20))
    assert readings(town) == []
