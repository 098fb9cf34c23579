"""A meter with volume alone, the sheet's own uses, limits and two temperature charges: from the list to the letter."""

from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.letters.render.pdf import render
from fjvdesk.office.budget import replanning
from fjvdesk.office.budget.overview import overview
from fjvdesk.office.importing.register import exports
from fjvdesk.office.register import estimates
from fjvdesk.office.supply.supplies import load_supplies
from fjvdesk.office.tariffs import papers, versions
from fjvdesk.store.tables.register import Customer
from fjvdesk.ui.budget.wording import headline
from tests.support.arrears import charge_interest, remind
from tests.support.debtor import add_debtor, balance, on
from tests.support.importing import REGISTER, facts, problems, readings, take
from tests.support.town import add_house, add_reading, pdf_text
from tests.support.yearend import billed_earlier, issued_letter, read_house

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


def test_its_forecast_and_a_budget_set_by_hand_are_in_m3(hall):
    take(hall, "Målernr;Dato;Volumen", "555;31.03.2026;1245")
    change = replanning.BudgetChange("use", volume=Decimal(100))

    shown = on(hall, "2026-04-10").read(overview, 1)
    plan = hall.run(replanning.replan, 2026, 1, 1, change)

    assert "31.03.2026: 45 m³" in shown.forecast.working
    assert "Wh" not in shown.forecast.working + headline(shown)
    assert plan.budget.use.working == "Værket har sat forbruget til 100 m³ om året."
    assert plan.budget.total == 42625  # (2.000 + 2.100 + 100 × 300) × 1,25


def test_a_reminder_charges_a_business_for_each_started_month_once(office_under):
    def make_business(books, house):
        books.get(Customer, house.customer).consumer = False

    office = on(office_under(WATER), "2026-01-05")
    house = office.run(add_debtor, "2026-02-05")
    office.run(make_business, house)

    reminder = on(office, "2026-02-16").run(remind, house.customer)
    in_the_same_month = on(office, "2026-03-04").run(charge_interest, house.customer)
    in_the_next = on(office, "2026-03-09").run(charge_interest, house.customer)

    assert [(line.group, line.amount) for line in reminder.lines] == [("interest", 40)]  # 1 % of 4.000
    assert in_the_same_month is None
    assert in_the_next.amount == 40
    assert balance(office, house.customer) == 4080


ON_ITS_OWN = """
utility: Åby Varme
valid: {from: 2026-01-01}
usage: [{id: heat, text: Varme, per: MWh, price: 400}]
instalments: {due: [04-01, 10-01], statement_with: %d}
"""


@pytest.mark.parametrize(("rate", "due"), [(0, date(2027, 2, 1)), (1, date(2027, 4, 1))])
def test_a_balance_falls_due_on_its_own_or_with_a_rate(office_under, rate, due):
    office = on(office_under(ON_ITS_OWN % rate), "2027-01-05")
    office.run(read_house)

    assert issued_letter(office).due == due


@pytest.mark.parametrize(("rate", "said"), [(0, "950,00 kr. udbetales til dig"), (1, "modregnes i rate 1")])
def test_a_credit_that_falls_due_on_its_own_waits_for_no_rate(office_under, rate, said):
    office = on(office_under(ON_ITS_OWN % rate), "2027-01-05")
    office.run(billed_earlier, office.run(read_house), 8000)

    text = pdf_text(render(issued_letter(office)))

    assert said in text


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


def test_the_register_s_import_calls_a_sheet_s_own_use_by_its_name(office_under):
    office = office_under(WATER)
    titles = f"{REGISTER};Anvendelse"

    added = take(office, titles, HALL)
    changed = take(office, titles, HALL.replace(";300;", ";350;"), mode="preview")
    take(office, f"{REGISTER};Bygningsdele", HALL.replace("Idrætshal", "100 Bolig | 200 Idrætshal | 100 Butik"))
    refused = problems(office, titles, HALL.replace(";300;", ";350;"))

    assert "300 m² Idrætshal" in added.additions[0].text
    assert "300 m² Idrætshal bliver 100 m² Bolig | 350 m² Idrætshal" in changed.changes[0].text
    assert "200 m² Idrætshal" in refused[2]


def test_a_business_area_of_no_stated_use_is_priced_as_an_office_but_not_called_one(office_under):
    office = office_under(WATER.replace("is: hall", "is: office"))
    take(office, REGISTER, HALL.removesuffix(";Idrætshal"))
    take(office, "Målernr;Dato;Volumen", "555;31.12.2025;1200", "555;31.12.2026;1300")

    text = pdf_text(render(issued_letter(office)))

    assert "Fast bidrag, erhverv" in text
    assert "Fast bidrag, kontor" not in text
    assert "42.625,00" in text  # (2.000 + 2.100 + 30.000) × 1,25
