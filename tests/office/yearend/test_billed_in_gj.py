"""A utility that sells heat by the GJ shows its customers their use in GJ."""

from datetime import date
from decimal import Decimal

from fjvdesk.tariff.answered import first_sheet
from fjvdesk.tariff.answers import TariffAnswers
from fjvdesk.tariff.write import sheet_yaml
from tests.support.town import add_house, add_reading, new_office
from tests.support.yearend import issued_letter, pages_of


def test_the_statement_compares_with_last_year_in_gj(tmp_path):
    sheet = first_sheet(
        TariffAnswers(utility="Åby Varme", first=date(2025, 1, 1), energy=Decimal(130), energy_unit="GJ")
    )
    (tmp_path / "takster.yaml").write_text(sheet_yaml(sheet), encoding="utf-8")
    office = new_office(tmp_path / "åby.fjv", tmp_path / "takster.yaml", date(2027, 1, 15))
    try:
        house = office.run(add_house, unit="GJ")
        for year, reading in ((2024, "500"), (2025, "572"), (2026, "626")):
            office.run(add_reading, house.meter, date(year, 12, 31), reading)

        letter = " ".join(pages_of(issued_letter(office)))
    finally:
        office.close()

    assert "54,00 GJ mod 72,00 GJ i de samme måneder året før (25 % mindre)" in letter
    assert "Vi venter et forbrug på 54,00 GJ om året" in letter
