"""A meter that counts only water is shown and budgeted in m³."""

from datetime import date

from fjvdesk.office.session.todo import Place
from tests.office.tariffs.test_rules_through_a_year import HALL, WATER
from tests.support.importing import REGISTER, take


def test_the_overview_a_budget_set_by_hand_and_the_forecast_are_in_m3(user, make_office, tmp_path):
    path = tmp_path / "sheet.yaml"
    path.write_text(WATER, encoding="utf-8")
    office = make_office(path, date(2026, 4, 10))
    take(office, f"{REGISTER};Anvendelse", HALL)
    take(office, "Målernr;Dato;Volumen", "555;31.12.2025;1200")
    take(office, "Målernr;Dato;Volumen", "555;31.03.2026;1245")

    user.open(office).go(Place("register", 1, "overview"))
    user.settle()
    assert "m³ og" in user.text()
    assert "svarer til 1.376 m³" in user.text()  # 400 m² × 140 kWh × 0,86 / 35

    user.menu("Tilpas rater")
    user.fill("Sæt raterne", "Efter et indtastet årsforbrug")
    user.fill("Vandmængde", "100")
    user.click("Gem")
    user.menu("Prognose og afkøling")
    user.tab("Budgetter")

    assert user.rows("Budgetter")[0][3:7] == ["42.625,00", "0,00", "", "100"]  # (4.100 + 100 × 300) × 1,25
