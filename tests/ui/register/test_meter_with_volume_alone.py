from datetime import date

from tests.support.importing import readings
from tests.support.town import add_house, add_reading


def test_it_is_put_up_and_read_with_one_figure(user, office):
    meter = office.run(add_house).meter
    office.run(add_reading, meter, date(2025, 12, 31), "100", "2000")
    user.open(office)
    user.select("Ejendomme", "Havnegade")

    user.click("Målerskift")
    user.fill_all({"Dato": "30.06.2026", "Energi": "110", "Volumen": "2200", "Målernr.": "V1", "Enhed": "m³"})
    user.fill("Målerstand", "40")
    user.look("water-change")
    user.click("Skift måler")
    user.click("Ny aflæsning")
    user.fill_all({"Dato": "31.12.2026", "Volumen": "140,5"})
    user.look("water-reading")
    user.click("Gem")

    assert readings(office)[-2:] == ["V1 2026-06-30 40", "V1 2026-12-31 140.5"]
