from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.office.ledger.statements import open_charges
from fjvdesk.office.moves import meter_mending
from fjvdesk.office.register import meters, readings
from fjvdesk.office.register.heading import heading, meters_of, outages_of
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.register import amounts, days_read, read, the_statement
from tests.support.town import add_house, add_reading

SUMMER, AUTUMN, EVE = date(2024, 6, 30), date(2024, 9, 30), date(2024, 12, 31)
LAST = read(SUMMER, "110", "2250", "153000", "74250")
NOUGHT = ("0", "0", "0", "0")
RENT = Decimal(270)  # a year of one meter


@pytest.fixture
def office(make_office):
    return make_office("kalundborg", date(2025, 1, 15))


@pytest.fixture
def house(office):
    house = office.run(add_house)
    office.run(add_reading, house.meter, date(2023, 12, 31), "100", "2000", "136000", "66000")
    return house


def change(office, house):
    return office.run(meters.change_meter, house.meter, LAST, "N1", "GJ", read(SUMMER, *NOUGHT))


def test_a_change_to_another_unit_adds_both_meters_use_and_counts_the_day_once(office, house):
    new = change(office, house)
    office.run(add_reading, new.id, EVE, "29.16", "220", "14960", "7260")

    statement = the_statement(office, 2024)

    assert statement.use.kwh == 10000 + 8100
    assert amounts(statement, "meter_rent") == [RENT]


def test_fixed_charges_and_meter_rent_run_on_while_the_meter_is_down_and_both_fees_are_charged(office, house):
    office.run(meters.take_down, house.meter, LAST, "rebuild", fee="meter_removal")
    assert "under ombygning" in office.read(heading, house.installation).notices[0]
    again = office.run(
        meters.put_up, house.installation, "07120001", "MWh", LAST._replace(day=AUTUMN), fee="meter_remount"
    )
    office.run(add_reading, again.id, EVE, "115", "2370", "161160", "78210")

    statement = the_statement(office, 2024)

    assert statement.use.kwh == 15000
    assert amounts(statement, "meter_rent") == [RENT]
    assert amounts(statement, "meter_removal") + amounts(statement, "meter_remount") == [600, 600]


def test_one_of_two_meters_that_is_removed_stops_counting(office, house):
    extra = office.run(meters.put_up, house.installation, "N2", "kWh", read(date(2023, 12, 31), *NOUGHT))
    office.run(meters.take_down, extra.id, read(SUMMER, "500", "10", "680", "330"), "removed")
    office.run(add_reading, house.meter, EVE, "110", "2250", "153000", "74250")

    statement = the_statement(office, 2024)

    assert office.read(outages_of, house.installation) == []
    assert statement.use.kwh == 10500
    assert sum(amounts(statement, "meter_rent")) == RENT + round(RENT * 182 / 366, 2)


def test_two_meters_all_year_are_counted_as_meters_and_not_as_days(office, house):
    extra = office.run(meters.put_up, house.installation, "N2", "kWh", read(date(2023, 12, 31), *NOUGHT))
    office.run(add_reading, extra.id, EVE, "500", "10", "680", "330")
    office.run(add_reading, house.meter, EVE, "110", "2250", "153000", "74250")

    statement = the_statement(office, 2024)

    (rent,) = [line for line in statement.bill.lines if "270,00 kr. × 2 målere" in line.working]
    assert rent.amount == 2 * RENT


def test_a_meter_cannot_come_down_before_its_last_reading_nor_be_read_after(office, house):
    office.run(add_reading, house.meter, AUTUMN, "112")
    with pytest.raises(Refused, match=r"er aflæst 30\.09\.2024"):
        office.run(meters.take_down, house.meter, LAST, "arrears")

    office.run(meters.take_down, house.meter, read(AUTUMN, "112"), "arrears")

    with pytest.raises(Refused, match="blev taget ned"):
        office.run(readings.add_reading, house.meter, read(EVE, "113"))
    with pytest.raises(Refused, match="først taget ned"):
        office.run(meters.put_up, house.installation, "N1", "MWh", read(SUMMER, "0"))


def test_a_meter_that_is_up_elsewhere_is_refused_and_the_change_leaves_nothing(office, house):
    office.run(add_house, "Åse", "Torvet 1")

    with pytest.raises(Refused, match="sidder på installation 0002"):
        office.run(meters.change_meter, house.meter, LAST, "07120002", "MWh", read(SUMMER, "0"))

    assert [each.removed for each in office.read(meters_of, house.installation)] == [None]


def test_a_wrongly_dated_change_takes_both_meters_and_their_readings_along(office, house):
    new = change(office, house)

    office.run(meter_mending.mend_meter, new.id, "N9", "GJ", remote=False, mounted=AUTUMN)

    old, new = office.read(meters_of, house.installation)
    assert (old.removed, new.mounted, new.number, new.remote) == (AUTUMN, AUTUMN, "N9", False)
    assert (days_read(office, old.id)[-1], days_read(office, new.id)) == (AUTUMN, [AUTUMN])


def test_undoing_a_change_deletes_the_new_meter_unless_a_statement_rests_on_it(office, house):
    change(office, house)
    office.run(meter_mending.undo_removal, house.meter)
    assert [each.removed for each in office.read(meters_of, house.installation)] == [None]

    office.run(add_reading, change(office, house).id, EVE, "29.16", "220", "14960", "7260")
    office.run(issue_statements, 2024, [house.installation])

    with pytest.raises(Refused, match="Opgørelse 1 bygger på måler N1"):
        office.run(meter_mending.undo_removal, house.meter)


def test_undoing_a_removal_takes_the_outage_and_the_fee_away(office, house):
    office.run(meters.take_down, house.meter, LAST, "rebuild", fee="meter_removal")

    office.run(meter_mending.undo_removal, house.meter)

    assert office.read(outages_of, house.installation) == []
    assert office.read(open_charges, None) == []
