"""A statement says only what was entered or measured."""

from datetime import date

from fjvdesk.letters.model.blocks import Gauge, flattened
from fjvdesk.office.budget.control_tables import draft_control_table
from fjvdesk.office.register.estimates import propose_missing, record_proposals
from fjvdesk.office.yearend.issuing import preview_statements
from tests.support.cooling import cooling_utility, kwh_house
from tests.support.town import add_house, add_reading
from tests.support.yearend import pages_of


def test_estimates_and_unentered_kinds_are_not_stated_as_facts(make_office, tmp_path):
    office = cooling_utility(make_office, tmp_path)
    for number in (1, 2, 3):
        office.run(kwh_house, f"Østergade {number}")
    office.run(kwh_house, "Østergade 4", energy=None)
    office.run(record_proposals, office.read(propose_missing, 2026))

    measured, *_, estimated = office.read(lambda books: list(preview_statements(books, 2026)))

    text = " ".join(pages_of(measured))
    assert "I gennemsnit: afkøling 25,00 °C" in text
    assert "Du brugte 18.000 kWh" in text
    assert "(beregnet af 3 af værkets kunder)" in text  # the estimate is not among them
    assert "enfamiliehus" not in text
    (gauge,) = (block for block in flattened(measured.blocks) if isinstance(block, Gauge))
    assert (gauge.low, gauge.high, gauge.below, gauge.above) == (30, 30, "Tillæg", "Intet tillæg")

    text = " ".join(pages_of(estimated))
    assert "Skønnet afkøling 35,00 °C" in text
    assert "Skønnet, ikke målt: afkøling 35,00 °C" in text
    assert "regnet af de skønnede 19.600 kWh og 481,60 m³" in text  # 19.600 × 0,86 / 35
    assert "værkets standardafkøling" in text
    assert "Dit skønnede forbrug er 19.600 kWh" in text  # 140 m² × 140 kWh
    assert not any(isinstance(block, Gauge) for block in flattened(estimated.blocks))


def test_a_control_table_says_that_it_starts_from_an_estimate(office):
    house = office.run(add_house)
    office.run(add_reading, house.meter, date(2025, 12, 31), "100", "2000")
    office.run(record_proposals, office.read(propose_missing, 2026))

    text = " ".join(pages_of(office.read(draft_control_table, 2027, house.installation, house.customer)))

    assert "som er skønnet til 18.200 kWh" in text  # 130 m² × 140 kWh
    assert "er beregnet til 118,200 MWh ved periodens start" in text
