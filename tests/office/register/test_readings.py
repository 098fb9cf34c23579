from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.metering.meters import Meter, Reading
from fjvdesk.billing.metering.plausible import typed_energy
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.office.ledger.statements import calculate_year
from fjvdesk.office.register import estimates, meter_book, readings
from fjvdesk.office.yearend.corrections import differences
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.register import days_read, read, the_statement
from tests.support.town import add_house, add_reading, add_standard_year

NEW_YEAR, EVE = date(2025, 12, 31), date(2026, 12, 31)


@pytest.fixture
def house(office):
    house = office.run(add_house)
    office.run(add_standard_year, house.meter, 2026)
    return house


@pytest.mark.parametrize(
    ("reading", "says", "field"),
    [
        (read(date(2026, 6, 1), "99"), "falder fra 100", "energy"),
        (read(date(2026, 6, 1), "119"), "til 118,1 den 31.12.2026", "energy"),
        (read(date(2026, 6, 1), "110", "2471"), "Volumen", "volume"),
        (read(date(2027, 1, 16), "119"), "efter arbejdsdatoen", "day"),
        (read(EVE, "118.2"), "har allerede en aflæsning", "day"),
        (read(date(2027, 1, 2), "1e13"), "kan ikke være", "energy"),
    ],
)
def test_a_reading_that_cannot_be_right_is_refused_at_its_field(office, house, reading, says, field):
    with pytest.raises(Refused, match=says) as refused:
        office.run(readings.add_reading, house.meter, reading)

    assert refused.value.problems[0].field.startswith(field)
    assert days_read(office, house.meter) == [NEW_YEAR, EVE]


def test_a_fall_elsewhere_does_not_stand_in_the_way_of_mending(office, house):
    office.run(add_reading, house.meter, date(2026, 3, 1), "90")

    office.run(readings.add_reading, house.meter, read(date(2027, 1, 10), "119"))
    office.run(readings.mend_reading, house.meter, date(2026, 3, 1), read(date(2026, 3, 2), "109"))

    assert days_read(office, house.meter) == [NEW_YEAR, date(2026, 3, 2), EVE, date(2027, 1, 10)]


def test_a_rollover_counts_the_use_past_the_end_of_the_display(office):
    house = office.run(add_house, unit="kWh")
    office.run(add_reading, house.meter, NEW_YEAR, "95000")
    with pytest.raises(Refused, match="falder"):
        office.run(readings.add_reading, house.meter, read(EVE, "13100"))

    office.run(readings.add_reading, house.meter, read(EVE, "13100"), rolled=True)
    office.run(readings.add_reading, house.meter, read(date(2026, 6, 30), "5000"), rolled=True)
    assert [each.kwh for each in office.read(meter_book.meter_book, house.installation)] == [8100, 10000, None]

    office.run(readings.delete_reading, house.meter, date(2026, 6, 30))
    assert office.read(meter_book.meter_book, house.installation)[0].kwh == 18100

    office.run(readings.delete_reading, house.meter, EVE)
    assert office.read(readings.whole_meter, house.meter).rollovers == []


def test_a_typing_slip_is_not_taken_for_a_rollover(office, house):
    with pytest.raises(Refused, match="kan ikke være løbet rundt"):
        office.run(readings.add_reading, house.meter, read(date(2027, 1, 10), "11.9"), rolled=True)


@pytest.mark.parametrize(
    ("unit", "earlier", "typed", "meant"),
    [
        ("MWh", ["17.9"], "18.123", "18.123"),
        ("GJ", ["17900"], "18.123", "18123"),
        ("kWh", [], "18.123", "18123"),
        ("MWh", [], "18,123", "18.123"),
        ("MWh", ["0.5", "0.9"], "1.200", "1.2"),
        ("MWh", ["0"], "1.200", None),
        ("MWh", [], "18.123", None),
    ],
)
def test_a_point_in_a_reading_is_read_by_the_meters_history_or_asked_about(unit, earlier, typed, meant):
    held = [Reading(date(2025 - back, 12, 31), Decimal(energy)) for back, energy in enumerate(reversed(earlier))]
    meter = Meter("1", unit, Period(), held[::-1])

    if meant:
        assert typed_energy(typed, unit, EVE, meter) == Decimal(meant)
    else:
        with pytest.raises(Refused, match="Mener du"):
            typed_energy(typed, unit, EVE, meter)


def test_temperatures_by_hand_unblock_a_statement_without_e8_and_e9(office):
    house = office.run(add_house)
    office.run(add_reading, house.meter, NEW_YEAR, "100")
    office.run(add_reading, house.meter, EVE, "118.1")
    year = office.read(meter_book.days_to_settle, house.installation)
    assert office.read(calculate_year, 2026).blocked[0].field == "temperatures"
    with pytest.raises(Refused, match="lavere end fremløbet"):
        office.run(meter_book.give_temperatures, house.installation, year, Decimal(33), Decimal(68))

    office.run(meter_book.give_temperatures, house.installation, year, Decimal(68), Decimal(33))

    assert the_statement(office, 2026).bill.total == Decimal("16651.88")


@pytest.fixture
def unread(office):
    """Read through 2025, and not since."""
    house = office.run(add_house)
    office.run(add_standard_year, house.meter, 2025)
    return house


def test_a_missing_reading_is_estimated_in_every_register_from_the_year_before(office, unread):
    (proposal,) = office.read(estimates.propose_missing, 2026)
    assert proposal.reading == Reading(EVE, *map(Decimal, ("136.2", "2940", "199920", "97020")), "estimated")

    office.run(estimates.record_proposals, [proposal])

    statement = the_statement(office, 2026)
    assert statement.use.estimated
    assert statement.bill.total == Decimal("16651.88")
    assert office.read(estimates.propose_missing, 2026) == []


def test_a_failed_meters_january_is_estimated_by_degree_days(office, unread):
    january = Period(date(2026, 1, 1), date(2026, 1, 31))
    office.run(add_reading, unread.meter, january.last, "118.1", "2470", "167960", "81510")
    office.run(add_reading, unread.meter, EVE, "133.1", "2870", "195160", "94710")

    proposal = office.read(estimates.propose_use, unread.installation, january)
    office.run(estimates.record_proposal, proposal, "Stod stille")

    assert proposal.kwh == 2641  # 18.100 × (0,75 × 519 / 3112 + 0,25 / 12)
    assert the_statement(office, 2026).use.kwh == 17641
    with pytest.raises(Refused, match="allerede et skøn"):
        office.run(estimates.record_proposal, proposal)


def test_a_meter_without_any_reading_is_estimated_from_the_area(office):
    office.run(add_house)

    (proposal,) = office.read(estimates.propose_missing, 2026)

    assert (proposal.reading, proposal.kwh) == (None, 130 * 140)


def test_a_real_reading_below_a_billed_estimate_replaces_it_and_the_statement_can_be_corrected(office, unread):
    office.run(estimates.record_proposals, office.read(estimates.propose_missing, 2026))
    office.run(issue_statements, 2026)

    notes = office.run(readings.add_reading, unread.meter, read(date(2027, 1, 10), "130", "2800", "190400", "92400"))

    assert "skønnet 136,200 MWh" in notes[0]
    assert EVE not in days_read(office, unread.meter)
    (correction,) = office.read(differences, [unread.installation])
    assert correction.change < 0


def test_a_real_reading_above_an_estimate_leaves_it_standing(office, unread):
    office.run(estimates.record_proposals, office.read(estimates.propose_missing, 2026))

    assert office.run(readings.add_reading, unread.meter, read(date(2027, 1, 10), "137")) == []
    assert EVE in days_read(office, unread.meter)
