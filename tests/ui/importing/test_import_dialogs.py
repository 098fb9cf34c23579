import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from fjvdesk.office.importing.register.bbr import BbrUses
from fjvdesk.office.session.books import Books
from tests.support.importing import AASE, READINGS, REGISTER, SOEREN, bbr_folder, readings, rows, take, written
from tests.support.town import SAMPLES


@pytest.fixture
def town(office, user):
    take(office, f"{REGISTER};BFE", f"{SOEREN};77", f"{AASE};")
    user.open(office)
    return office


def pick(user, path, item="Indlæs fil"):
    user.will_pick(path)
    user.menu(item)


def wait_for(user, text):
    user.qtbot.waitUntil(lambda: text in user.text())


def drop(user, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    user.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *keys))
    user.settle()


def test_the_samples_are_recognised_shown_first_and_then_imported(office, user):
    user.open(office)
    pick(user, SAMPLES / "register.csv")
    user.look("register")
    assert user.field("Kolonnen Målernr").currentText() == "Målernr"
    assert "8 nye" in user.text() and "Hansen & Søn <A/S>" in user.rows("Resultat")[6][2]
    assert rows(office, "SELECT * FROM installation") == []
    user.press(Qt.Key.Key_Return)
    assert len(user.rows("Ejendomme")) == 8
    drop(user, SAMPLES / "readings.csv")
    assert user.field("Filen indeholder").currentText() == "Aflæsninger"
    user.click("Indlæs")
    assert len(readings(office)) == 102


def test_unknown_columns_and_a_doubtful_number_are_settled_once(town, user):
    pick(user, written(town, "Boks;Dato;Tæller 1", "7123452;31.01.2026;18.123"))
    user.fill_all({"Filen indeholder": "Aflæsninger"})
    wait_for(user, "»Målernr« og »Energi« mangler")
    user.fill_all({"Kolonnen Boks": "Målernr", "Kolonnen Tæller 1": "Energi"})
    wait_for(user, "kan betyde både 18123 og 18,123")
    user.look("question")
    user.fill("Decimaltegn", "Punktum")
    wait_for(user, "1 ny")
    user.click("Indlæs")
    pick(user, written(town, "Boks;Dato;Tæller 1", "7123452;28.02.2026;19.001"))
    user.click("Indlæs")
    assert readings(town) == ["07123452 2026-01-31 18.123", "07123452 2026-02-28 19.001"]


def test_the_sound_rows_are_taken_and_the_rest_saved_to_mend(town, user, tmp_path):
    pick(user, written(town, READINGS, "07123451;31.01.2026;10;kWh;", "07123451;28.02.2026;9;kWh;", "9;1.1.26;1;GJ;"))
    user.look("problems")
    assert [each[:2] for each in user.rows("Resultat")] == [["Fejl", "3"], ["Fejl", "4"], ["Ny", "2"]]
    user.will_pick(tmp_path / "rest.csv")
    user.click("Gem rækkerne med fejl")
    user.click("Indlæs de gode rækker")
    assert readings(town) == ["07123451 2026-01-31 10"]
    assert (tmp_path / "rest.csv").read_text("utf-8").splitlines()[2].startswith("9;1.1.26;1;GJ;;Måler 9 findes ikke")


def test_a_file_of_another_sort_gets_a_message(town, user):
    pick(user, written(town, "%PDF-1.4"))
    assert "En PDF-fil kan ikke indlæses" in user.text()


def test_a_dropped_delivery_goes_to_betalingsservice(town, user, monkeypatch):
    handed = []
    monkeypatch.setattr("fjvdesk.ui.payments.deliveries.read_delivery", lambda desk, path: handed.append(path))
    drop(user, path := written(town, "BS002123456780000602"))
    assert handed == [path]


def test_an_import_is_taken_back(town, user):
    user.menu("Fortryd en indlæsning")
    user.look("past")
    user.click("Fortryd indlæsningen")
    assert "2 nye fjernes" in user.text()
    user.click("Fortryd")
    assert user.rows("Indlæsninger")[0][-1] == "15.01.2027"
    assert rows(town, "SELECT * FROM installation") == []


def test_bbr_is_shown_beside_the_register_corrected_and_dated(town, user, tmp_path):
    pick(user, bbr_folder(tmp_path / "bbr"), "Indlæs mappe fra BBR")
    user.look("bbr")
    assert user.rows("BBR") == [["0001", "Havnegade 12", "142", "150", "0", "0", "Ændres"]]
    user.click("Ret bygningsdele")
    user.look("bbr-parts")
    user.fill("Areal, m²", "101")
    user.click("Brug")
    user.fill("Ændringer gælder fra", "1.7.2026")
    assert user.rows("BBR")[0][3:] == ["151", "0", "0", "Ændres"]
    user.click("Overtag arealerne")
    assert rows(town, "SELECT first_day FROM premises WHERE installation_id = 1") == [("2019-06-01",), ("2026-07-01",)]


def test_a_use_code_gets_the_offices_own_meaning(town, user):
    user.menu("Indstillinger")
    user.tab("BBR")
    user.click("Tilføj kode")
    user.fill_all({"Kode": "320", "Anvendelse": "Lager"})
    user.look("bbr-settings")
    user.click("Gem")
    assert town.read(Books.settings, BbrUses).by_code == {320: "storage"}


def test_a_meters_warning_is_read_and_closed(town, user):
    take(town, f"{READINGS};Infokode", "07123451;31.01.2026;10;kWh;;LEAK")
    user.menu("Advarsler fra målere")
    user.look("warnings")
    assert user.rows("Advarsler")[0][2:] == [
        "Havnegade 12",
        "Måler 07123451 melder »LEAK« den 31.01.2026. Det betyder læk.",
    ]
    user.click("Afslut advarslen")
    assert user.rows("Advarsler") == []


def test_the_register_is_exported(town, user, tmp_path):
    user.window.commands["export"][1].trigger()
    user.settle()
    user.look("export")
    user.will_pick(tmp_path / "ud.csv")
    user.click("Gem som")
    assert (tmp_path / "ud.csv").read_text("utf-8-sig").splitlines() == [f"{REGISTER};BFE", f"{SOEREN};77", f"{AASE};"]
