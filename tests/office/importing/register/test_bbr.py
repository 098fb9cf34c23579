import json

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.exchange.questions import Unclear
from fjvdesk.office.importing.register.bbr import BbrUses, import_bbr
from fjvdesk.office.importing.register.premises_columns import parts_text
from fjvdesk.office.importing.undo import take_back
from fjvdesk.office.office import open_office
from fjvdesk.office.supply.supplies import premises_of
from tests.support.importing import AASE, REGISTER, SOEREN, bbr_folder, bbr_row, facts, rows, take, written

HOUSE = "100 m² Bolig | 40 m² Bolig / Tagetage | 10 m² Bolig / Kælder | 70 m² Birum / Kælder"


def latest(office):
    day, text = rows(office, "SELECT first_day, facts FROM premises ORDER BY id")[-1]
    return day, parts_text(premises_of(text).parts)


def nested(office, code, units=()):
    units = [{"enhed": bbr_row(f"u{use}", "6", etage="f", enh020Anvendelse=use, enh028Erhverv=m2)} for use, m2 in units]
    floor = bbr_row("f", "6", bygning="b", eta006Betegnelse="kl", eta020Areal=50, eta026Erhverv=50, enhedList=units)
    building = bbr_row(
        "b", "6", byg021Anvendelse=code, byg040Erhverv=300, etageList=[{"id_lokalId": "f", "etage": floor}]
    )
    return written(office, json.dumps([building]), name="bygning.json")


def test_parts_come_from_the_rows_in_force_and_keep_what_bbr_cannot_tell(make_office, tmp_path, cli):
    office = make_office("aalborg")
    take(office, f"{REGISTER};BFE;Bygningsdele", f"{SOEREN};77;142 Bolig | 60 Birum/Kælder/Direkte adgang")
    before, folder = facts(office), bbr_folder(tmp_path / "bbr")
    office.close()
    status, out, said = cli("import", office.path, "bbr", folder, "--json", "--today", "2027-01-15")
    assert (status, json.loads(out)["changed"]) == (0, 1)
    assert "direkte adgang i garage" in said and "1 ejendom i udtrækket" in said
    assert latest(office) == ("2027-01-15", f"{HOUSE} / Direkte adgang | 30 m² Birum / Garage")
    with open_office(office.path, office.today) as again:
        assert again.run(import_bbr, folder / "Bygning.json", {}).unchanged == 1
        again.run(take_back, 2)
    assert facts(office) == before


def test_a_property_with_several_installations_is_left_to_the_office(office, tmp_path):
    take(office, f"{REGISTER};BFE", f"{SOEREN};77", f"{AASE};77")
    report = office.run(import_bbr, bbr_folder(tmp_path / "bbr"), {})
    assert (report.changed, "150 m² på hele ejendommen" in report.warnings[-1].text) == (0, True)


def test_an_extract_without_floors_would_lose_basements_and_is_refused(town, tmp_path):
    (bbr_folder(tmp_path / "bbr") / "Etage.json").unlink()
    with pytest.raises(Refused, match="Etage"):
        town.run(import_bbr, tmp_path / "bbr", {})


def test_an_entity_may_come_as_csv(office, tmp_path):
    take(office, f"{REGISTER};BFE", f"{SOEREN};77")
    (bbr_folder(tmp_path / "bbr") / "Etage.json").unlink()
    (tmp_path / "bbr" / "Etage.csv").write_text("id_lokalId;status;bygning;eta006;eta020;virkningTil\nf;6;B1;kl;80;\n")
    office.run(import_bbr, tmp_path / "bbr", {"from": "2026-07-01"})
    assert latest(office) == ("2026-07-01", "150 m² Bolig | 80 m² Birum / Kælder | 30 m² Birum / Garage")


@pytest.mark.parametrize(
    ("code", "units", "parts"),
    [
        ("223", [], "250 m² Værksted | 50 m² Værksted / Kælder"),
        ("320", [], "250 m² Erhverv | 50 m² Erhverv / Kælder"),
        ("322", [("320", 200)], "100 m² Butik | 150 m² Lager | 50 m² Lager / Kælder"),
        ("140", [("322", 900)], "250 m² Butik | 50 m² Butik / Kælder"),
        ("390", [], "250 m² Udstilling | 50 m² Udstilling / Kælder"),
    ],
)
def test_a_nested_building_asks_for_its_installation_and_is_split_by_use(town, code, units, parts):
    town.run(lambda books: books.save(BbrUses(by_code={390: "showroom"})))
    with pytest.raises(Unclear, match="Hvilken installation"):
        town.run(import_bbr, nested(town, code, units), {})
    report = town.run(import_bbr, nested(town, code, units), {"installation": "0002"})
    assert latest(town)[1] == parts
    assert bool(report.warnings) == (code == "320")
