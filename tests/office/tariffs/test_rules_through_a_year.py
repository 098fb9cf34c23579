"""A meter with volume alone, the sheet's own uses, limits and two temperature charges: from the list to the letter."""

from datetime import date

import pytest

from fjvdesk.letters.render.pdf import render
from fjvdesk.office.importing.register import exports
from fjvdesk.office.register import estimates
from fjvdesk.office.supply.supplies import load_supplies
from fjvdesk.office.tariffs import papers, versions
from tests.support.importing import REGISTER, facts, problems, readings, take
from tests.support.town import add_house, add_reading, pdf_text
from tests.support.yearend import issued_letter

WATER = """
utility: Åby Varme
valid: {from: 2026-01-01}
uses: [{id: hall, text: Idrætshal}]
yearly:
  - {id: fixed, text: Fast bidrag, per: bbr_area, table: {by: part_use, rows: [{is: hall, price: 7}, {price: 20}]}}
usage: [{id: water, text: Varme, per: m3, price: 300}]
instalments: {due: [02-02, 05-02], bank_days: true, control_table: true}
arrears: {interest_per_month: 1}
"""
LIMITED = """
utility: Åby Varme
valid: {from: 2026-01-01}
yearly:
  - {id: fixed, text: Fast bidrag, per: bbr_area, block: 100, price: 2500}
  - {id: cap, text: Loft over fast bidrag, limit: ceiling, applies_to: fixed, percent: 60, of: heat}
usage: [{id: heat, text: Varme, per: MWh, price: 400}]
motivation:
  - {id: hot, text: Returtillæg, neutral: {rows: [{high: 35}]}, surcharge: {price: 4}}
  - {id: poor, text: Afkøling, additional: true, measure: cooling, neutral: {rows: [{low: 25}]}, surcharge: {price: 4}}
instalments: {due: [02-01]}
"""
HALL = "1001;0001;Hallen;Torvet 4;9370;Hals;100;300;555;m3;01.06.2019;Idrætshal"


@pytest.fixture
def office_under(make_office, tmp_path):
    def make(text):
        path = tmp_path / "sheet.yaml"
        path.write_text(text, encoding="utf-8")
        return make_office(path)

    return make


@pytest.fixture
def hall(office_under):
    office = office_under(WATER)
    take(office, f"{REGISTER};Anvendelse", HALL)
    take(office, "Målernr;Dato;Volumen", "555;31.12.2025;1200")
    return office


def test_a_meter_with_volume_alone_is_imported_settled_and_budgeted_in_m3(hall):
    take(hall, "Målernr;Dato;Aflæsning;Enhed", "555;31.12.2026;1300;m³")

    letter = issued_letter(hall)

    text = pdf_text(render(letter))
    assert readings(hall) == ["555 2025-12-31 1200", "555 2026-12-31 1300"]
    assert "Fast bidrag, idrætshal" in text
    assert "42.625,00" in text  # (2.000 + 2.100 + 30.000) × 1,25
    assert "04.05.2027" in text
    assert "Wh" not in text


def test_energy_is_not_taken_for_the_water_of_such_a_meter(hall):
    (problem,) = problems(hall, "Målernr;Dato;Energi;Enhed", "555;31.12.2026;1300;MWh").values()

    assert "måleren tæller i m³" in problem


def test_the_heat_that_its_water_stands_for_is_no_earlier_use_to_charge_by(hall):
    take(hall, "Målernr;Dato;Volumen", "555;31.12.2026;1300")

    def earlier_use(books):
        (supply,) = load_supplies(books, books.tariff.year(2026)).values()
        return supply.kwh_in(books.tariff, 2026)

    assert hall.read(earlier_use) is None


def test_its_missing_reading_is_estimated_in_m3(hall):
    proposal = hall.read(estimates.propose_reading, 1, date(2026, 12, 31))

    assert "Wh" not in proposal.basis
    assert proposal.of(100).reading.energy == 1300


def test_the_register_s_export_reads_back_with_own_uses_and_such_a_meter(hall, make_office, tmp_path):
    path = tmp_path / "register.csv"
    hall.read(exports.export_register, path)
    other = make_office(tmp_path / "sheet.yaml")

    take(other, path)

    assert "300 m² Idrætshal" in path.read_text("utf-8-sig")
    assert facts(other)["meter"] == facts(hall)["meter"]
    assert facts(other)["premises"] == facts(hall)["premises"]


def test_a_statement_explains_its_limit_its_blocks_and_both_temperature_charges(office_under):
    office = office_under(LIMITED)
    meter = office.run(add_house).meter
    office.run(add_reading, meter, date(2025, 12, 31), "0", "0", "0", "0")
    office.run(add_reading, meter, date(2026, 12, 31), "10", "430", "26660", "18060")

    letter = issued_letter(office)
    price_list = office.read(papers.public_sheet, office.read(versions.versions)[0].id)

    text = pdf_text(render(letter))
    assert "8.600,00" in text  # (2.400 + 4.000 + 480) × 1,25
    assert "130 m² er 2 × påbegyndt 100 m²" in text
    assert "må højst være 60 % af 4.000,00 kr." in text
    assert "Afkøling: Neutralområdet er mindst 25 °C" in text
    assert "det højeste, der betales for »Fast bidrag«" in pdf_text(render(price_list))
