"""A utility that sells heat by the GJ shows its customers their use in GJ."""

from datetime import date
from decimal import Decimal

from fjvdesk.letters.render.pdf import render
from fjvdesk.office.budget import control_tables
from fjvdesk.office.budget.outlook import outlooks
from fjvdesk.office.importing.register.exports import export_statements
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.tariff.answered import first_sheet
from fjvdesk.tariff.answers import TariffAnswers
from fjvdesk.tariff.write import sheet_yaml
from tests.support.budget import bill
from tests.support.town import add_house, add_reading, new_office, pdf_text
from tests.support.yearend import issued_letter, pages_of


def office_selling_by_the_gj(tmp_path):
    sheet = first_sheet(
        TariffAnswers(utility="Åby Varme", first=date(2025, 1, 1), energy=Decimal(130), energy_unit="GJ")
    )
    (tmp_path / "takster.yaml").write_text(sheet_yaml(sheet), encoding="utf-8")
    return new_office(tmp_path / "åby.fjv", tmp_path / "takster.yaml", date(2027, 1, 15))


def test_the_statement_compares_with_last_year_in_gj(tmp_path):
    office = office_selling_by_the_gj(tmp_path)
    try:
        house = office.run(add_house, unit="GJ")
        for year, reading in ((2024, "500"), (2025, "572"), (2026, "626")):
            office.run(add_reading, house.meter, date(year, 12, 31), reading)

        letter = " ".join(pages_of(issued_letter(office)))
    finally:
        office.close()

    assert "54,00 GJ mod 72,00 GJ i de samme måneder året før (25 % mindre)" in letter
    assert "Vi venter et forbrug på 54,00 GJ om året" in letter


def test_the_a_conto_bill_gives_the_budget_and_the_chart_in_gj(tmp_path):
    office = office_selling_by_the_gj(tmp_path)
    try:
        house = office.run(add_house, unit="GJ")
        for year, reading in ((2024, "500"), (2025, "572"), (2026, "626")):
            office.run(add_reading, house.meter, date(year, 12, 31), reading)
        office.run(add_house, "Åse Bækgård", "Havnegade 2", unit="GJ")

        letters = " ".join(pdf_text(render(letter)) for letter in bill(office, 1).documents)
    finally:
        office.close()

    letters = " ".join(letters.split())
    assert "som var 54,00 GJ" in letters
    assert "54,00 GJ mod 72,00 GJ" in letters
    assert "130 m² × 0,504 GJ pr. m² = 65,52 GJ om året" in letters  # 140 kWh are 0,504 GJ
    assert "kWh" not in letters


def test_the_control_table_the_forecast_and_the_export_are_in_gj(tmp_path):
    office = office_selling_by_the_gj(tmp_path)
    try:
        house = office.run(add_house, unit="GJ")
        for day, reading in ((date(2024, 12, 31), "500"), (date(2025, 12, 31), "572"), (date(2026, 6, 30), "612")):
            office.run(add_reading, house.meter, day, reading)
        office.run(issue_statements, 2025)

        table = pdf_text(
            render(office.read(control_tables.draft_control_table, 2026, house.installation, house.customer))
        )
        (outlook,) = office.read(outlooks, 2026).rows
        office.read(export_statements, tmp_path / "opgørelser.csv")
    finally:
        office.close()

    assert "som var 72,00 GJ" in table
    assert (outlook.unit, outlook.budget_in("GJ")) == ("GJ", 72)
    assert "40,00 GJ" in outlook.working
    assert "kWh" not in table + outlook.working + outlook.budget_working
    titles, row = (tmp_path / "opgørelser.csv").read_text("utf-8-sig").splitlines()
    assert dict(zip(titles.split(";"), row.split(";"), strict=True))["Forbrug (GJ)"] == "72,00"
