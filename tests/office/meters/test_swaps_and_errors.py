"""Swapped meters and proved errors under Hals's sheet, where heat costs 643,75 kr. a MWh with VAT."""

from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.office.ledger.statements import calculate_year
from fjvdesk.office.meters import errors, swaps
from fjvdesk.office.moves import meter_mending
from fjvdesk.office.register.heading import meters_of
from fjvdesk.office.yearend import corrections
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.metering import StoredMeter
from tests.support.books import sql
from tests.support.neighbours import neighbours
from tests.support.town import add_reading
from tests.support.yearend import issued_letter, pages_of, read_house

NEW_YEAR = date(2026, 1, 1)
JULY = date(2026, 7, 1)


def statements(office):
    return [draft.statement for draft in office.read(calculate_year, 2026).drafts]


def kwh(office):
    return [statement.use.kwh for statement in statements(office)]


def metering(office):
    return [sql(office.path, f"SELECT * FROM {table} ORDER BY 1, 2") for table in ("meter", "reading")]


@pytest.mark.parametrize(
    ("first", "last", "expected"),
    [
        (NEW_YEAR, None, [10000, 18100]),
        (JULY, None, [10000 + 4000, 6000 + 8100]),
        (NEW_YEAR, date(2026, 6, 30), [6000 + 8100, 10000 + 4000]),
        # July is 0,75 × 22 / 3.112 + 0,25 / 12 of a year, and the half year 0,75 × 1.140 / 3.112 + 0,125: 6,538 %.
        (date(2026, 8, 1), None, [10000 + 530 + 4000 - 262, 6000 + 262 + 8100 - 530]),
    ],
)
def test_a_swap_gives_each_house_the_others_use_and_can_be_taken_back(office, first, last, expected):
    one, other = office.run(neighbours)
    before = metering(office)

    office.run(swaps.swap_meters, one.meter, other.meter, first, last)

    assert kwh(office) == expected
    (swap,) = office.read(swaps.swaps_at, other.installation)
    office.run(swaps.undo_swap, swap.id)
    assert metering(office) == before
    assert office.read(swaps.swaps_at, one.installation) == []


def test_a_swap_is_taken_back_after_its_correction_and_the_bills_return(office):
    one, other = office.run(neighbours)
    office.run(issue_statements, 2026)
    both = office.run(swaps.swap_meters, one.meter, other.meter, JULY)
    assert [correction.change for correction in office.read(corrections.differences)] == [D("-2639.38"), D("2639.38")]
    office.run(corrections.correct, both, "Ombyttede målere")

    office.run(swaps.undo_swap, office.read(swaps.swaps_at, one.installation)[0].id)

    assert [correction.change for correction in office.read(corrections.differences)] == [D("2639.38"), D("-2639.38")]
    office.run(corrections.correct, both, "Ikke ombyttet")
    assert office.read(corrections.differences) == []
    assert {meter.number for meter in office.read(meters_of, one.installation)} == {"07120001"}


def test_a_swap_is_not_undone_as_if_it_were_a_meter_change(office):
    one, other = office.run(neighbours)
    office.run(swaps.swap_meters, one.meter, other.meter, JULY)
    came = office.read(meters_of, one.installation)[-1]

    for operation, meter_id in ((meter_mending.undo_removal, one.meter), (meter_mending.delete_meter, came.id)):
        with pytest.raises(Refused, match="Fortryd først ombytningen"):
            office.run(operation, meter_id)


def test_a_swap_names_the_date_that_will_not_do(office):
    one, other = office.run(neighbours)
    with pytest.raises(Refused, match=r"mangler en aflæsning pr\. 09\.01\.2027"):
        office.run(swaps.swap_meters, one.meter, other.meter, date(2027, 1, 10))
    office.run(lambda books: books.get(StoredMeter, other.meter).sqlmodel_update({"removed": date(2026, 12, 31)}))
    with pytest.raises(Refused, match=r"taget ned 31\.12\.2026\. Skriv senest den dato"):
        office.run(swaps.swap_meters, one.meter, other.meter, JULY)

    office.run(swaps.swap_meters, one.meter, other.meter, JULY, date(2026, 12, 31))

    assert kwh(office) == [14000, 14100]


@pytest.mark.parametrize(
    ("percent", "first", "in_volume", "energy", "volume"),
    [
        (8, NEW_YEAR, True, 16759, "435.19"),  # 18.100 and 470, divided by 1,08
        (8, JULY, True, 10000 + 7500, "453.70"),  # 250 m³, then 220 / 1,08
        (-10, JULY, False, 10000 + 9000, "470"),
    ],
)
def test_an_error_changes_the_use_on_its_days_but_not_the_temperatures(
    office, percent, first, in_volume, energy, volume
):
    house, _ = office.run(neighbours)

    office.run(errors.record_error, house.meter, D(percent), first, None, in_volume=in_volume)

    statement = statements(office)[0]
    assert (statement.use.kwh, statement.use.volume) == (energy, D(volume))
    assert (statement.temperatures.supply, statement.temperatures.returned) == (68, 33)


def test_the_statement_shows_the_readings_as_read_and_says_how_the_use_was_found(office):
    house = office.run(read_house)
    office.run(errors.record_error, house.meter, D(8), NEW_YEAR, None)

    text = " ".join(pages_of(issued_letter(office)))

    assert "16,759 MWh × 515,00 kr. (regnet om, da måleren viste 8 % for meget)" in text
    assert "100,000 MWh 118,100 MWh 16,759 MWh" in text
    assert "Måleren viste 8 % for meget, så det målte forbrug er delt med 1,08." in text


def test_the_year_after_an_error_stands_and_the_error_follows_a_mended_number(make_office):
    office = make_office(today=date(2028, 1, 15))
    house = office.run(read_house)
    office.run(add_reading, house.meter, date(2027, 12, 31), "138.1", "2970", "201960", "98010")
    for year in (2026, 2027):
        office.run(issue_statements, year)

    office.run(errors.record_error, house.meter, D(8), NEW_YEAR, date(2026, 12, 31))
    office.run(meter_mending.mend_meter, house.meter, "555", "MWh", remote=True)

    assert [correction.numbers for correction in office.read(corrections.differences)] == [[1]]
    with pytest.raises(Refused, match="allerede en fejlvisning"):
        office.run(errors.record_error, house.meter, D(3), JULY, None)
