"""A statement's use is shown in the unit that its meter counts."""

from tests.support.importing import REGISTER, take
from tests.support.yearend import issued_letter

SHEET = """
utility: Åby Varme
valid: {from: 2026-01-01}
usage: [{id: water, text: Varme, per: m3, price: 300}]
instalments: {due: [02-01]}
"""


def test_a_meter_with_volume_alone_has_its_use_in_m3(user, make_office, tmp_path):
    path = tmp_path / "sheet.yaml"
    path.write_text(SHEET, encoding="utf-8")
    office = make_office(path)
    take(office, REGISTER, "1001;0001;Hallen;Torvet 4;9370;Hals;100;0;555;m3;01.06.2019")
    take(office, "Målernr;Dato;Volumen", "555;31.12.2025;1200", "555;31.12.2026;1300")
    issued_letter(office)
    user.open(office)

    user.menu("Årsafregning")

    about = next(line for line in user.text().splitlines() if "Inst. 0001" in line)
    assert about.endswith(("· 100 m³", "· 100,00 m³"))
