"""Nyt værk, the tariff questions and Kom i gang, from the welcome page on."""

from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QTabBar

from fjvdesk.office.tariffs import versions
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.connections import Job
from tests.support.town import add_house, add_standard_year


@pytest.fixture
def new_utility(user):
    user.window.today = date(2027, 1, 15)
    user.window.show_welcome()
    user.settle()
    user.click("Opret et nyt værk")
    user.fill("Værkets navn", "Åby Varme")


def create(user, path):
    user.will_pick(path)
    user.click("Opret værket")


def in_force(user):
    return [version.sheet for version in user.window.desk.read(versions.versions) if version.standing == "in_force"]


def tabs(user):
    bar = user.window.centralWidget().findChild(QTabBar, "main")
    return [bar.tabText(at) for at in range(bar.count()) if bar.isTabVisible(at)]


def test_nothing_typed_is_lost_on_the_way_to_the_file(user, new_utility, tmp_path):
    user.look("new-utility-empty")
    assert "målerleje eller abonnement pr. måler" in user.text()
    user.look("new_utility_questions")
    user.fill_all({"CVR-nr.": "12345678", "Abonnement": "1.2x", "Gælder fra": "1.7.25", "Rate 2 forfalder": "5/11"})
    user.press(Qt.Key.Key_Escape)
    user.click("Opret et nyt værk")
    assert [user.field(name).text() for name in ("Værkets navn", "Abonnement")] == ["Åby Varme", "1.2x"]

    user.click("Opret værket")
    user.look("new-utility-wrong")
    assert "ikke et gyldigt CVR-nummer" in user.text()
    assert "»1.2x« er ikke et tal" in user.text()

    user.fill_all({"CVR-nr.": "12345674", "Abonnement": "1.200", "Varmepris": "500"})
    create(user, "")
    (tmp_path / "optaget.fjv").touch()
    create(user, tmp_path / "optaget.fjv")
    assert "findes allerede" in user.text()

    create(user, tmp_path / "åby.fjv")
    (sheet,) = in_force(user)
    assert (sheet.year_starts, sheet.yearly[0].price) == (7, 1200)
    assert sheet.instalments.due == ("08-01", "11-05", "02-01", "05-01")
    user.menu("Nyt værk")
    assert user.field("Værkets navn").text() == ""


def test_the_samples_follow_each_key_and_the_answers_can_be_changed_later(user, new_utility, tmp_path):
    user.fill_all({"Priserne er": "med moms", "Varmepris": "54"})
    assert "977,40 kr." in user.text()  # 18,1 MWh × 54
    user.type("5")
    assert "9.864,50 kr." in user.text()

    user.fill_all({"Motivationstarif": "en tarif efter retur", "Grænserne er": "afhængige"})
    QApplication.clipboard().setText("Fremløb\t67\t68\t69\t70\t71\nForventet retur\t41\t40,7\t40,4\t40\t39,7\n")
    user.field("Tabel").paste()
    user.settle()
    user.fill_all({"Tillæg pr. grad": "1", "Fradrag pr. grad": "2", "Grader over": "5", "Tælles fra": "den forventede"})
    user.fill_all({"Eksemplets forbrug": "18", "Eksemplets fremløb": "68", "Eksemplets retur": "48"})
    user.scroll_to("Tælles fra")
    user.look("questions-table")
    assert "572,90" in user.text()  # Skive's own example
    assert user.flaws() == []
    create(user, tmp_path / "åby.fjv")

    user.click("Ret takstbladet")
    user.fill_all({"Eksemplets forbrug": "18", "Eksemplets fremløb": "68", "Eksemplets retur": "48"})
    assert "572,90" in user.text()
    user.click("Flere muligheder: trin")
    user.fill_all({"Fast bidrag": "20", "Trin 1": "100", "Trin 1, pris": "10", "Varmeåret begynder": "1. juni"})
    user.look("questions-bands")
    user.click("Sæt i kraft")

    (sheet,) = in_force(user)
    assert sheet.year_starts == 6
    user.tab("Takster")
    assert "12.164,50 kr." in user.text()  # 100 × 20 + 30 × 10 more


def test_the_sample_house_pays_what_the_standard_house_does_and_the_least_for_connecting(user, new_utility):
    user.fill_all({"Varmepris": "500", "Vandpris": "2"})
    user.fill_all({"Tilslutning pr. m²": "100", "Mindstebeløb for tilslutning": "15.000"})
    user.scroll_to("Mindstebeløb for tilslutning")
    user.look("questions-minimum")

    assert user.text().count("12.424,35") == 2  # (18,1 × 500 + 444,74 m³ at 35 °C of cooling × 2) × 1,25
    assert "18.750,00" in user.text()  # 130 × 100 is less than 15.000


def test_a_price_in_the_wrong_unit_is_asked_about(user, new_utility):
    user.fill("Varmepris", "0,41")

    user.click("Opret værket")

    assert "Er enheden rigtig" in user.text()
    user.click("Ret det")
    assert user.field("Varmepris").text() == "0,41"


@pytest.mark.parametrize("way", ["Kom i gang", "Takster"])
def test_a_shipped_sheet_and_its_year_are_replaced_while_nothing_is_issued(user, new_utility, tmp_path, way):
    user.fill("Takstblad", "Hals")
    create(user, tmp_path / "åby.fjv")
    user.look("first-steps-hals")

    if way == "Takster":
        user.tab("Takster")
        user.menu("Ud fra nogle få spørgsmål")
    else:
        user.click("Skift det ud")
    user.fill_all({"Gælder fra": "01.07.2025", "Varmepris": "410"})
    assert "erstatte" in user.text()
    user.type("\n")

    assert [(sheet.utility, sheet.year_starts) for sheet in in_force(user)] == [("Åby Varme", 7)]


def test_a_sheet_that_cannot_be_put_in_force_says_so_while_it_is_typed(user, office):
    Job(office).offered()
    user.open(office)
    user.tab("Takster")
    user.menu("Ud fra nogle få spørgsmål")

    user.fill_all({"Gælder fra": "15.03.2027", "Varmeåret begynder": "1. juli"})

    assert "Vælg samme måned" in user.text()


def test_a_new_file_opens_on_its_first_steps_until_they_are_done(user, new_utility, tmp_path):
    path = tmp_path / "åby.fjv"
    user.fill_all({"Gælder fra": "01.01.2026", "Varmepris": "500"})
    create(user, path)
    user.look("first-steps-new")
    assert "1 af 7" in user.text()
    assert user.flaws() == []

    user.click("Udfyld")
    user.fill_all({"Adresse": "Værkvej 1", "Postnr.": "9370", "By": "Hals", "CVR-nr.": "12345674"})
    user.fill("Reg.- og kontonr.", "1234 5678901")
    user.click("Gem")
    desk = user.window.desk
    desk.run(add_standard_year, desk.run(add_house).meter, 2026)
    user.settle()
    user.click("Spring over")
    user.click("Spring over")
    user.window.open_path(path)
    user.settle()
    assert "6 af 7" in user.text()
    assert "1 af 1 årsopgørelser for 2026 er klar" in user.text()

    user.window.desk.run(issue_statements, 2026, None)
    user.settle()
    user.look("first-steps-done")
    assert "I er i gang" in user.text()

    user.window.open_path(path)
    user.settle()
    assert tabs(user)[0] == "Ejendomme"
    user.menu("Kom i gang")
    assert "7 af 7" in user.text()
    user.click("Skjul Kom i gang")
    assert len(user.rows("Ejendomme")) == 1


def test_a_synced_folder_is_questioned_before_the_file_is_made(user, new_utility, tmp_path):
    synced = tmp_path / "OneDrive" / "åby.fjv"
    user.fill("Varmepris", "500")
    create(user, synced)
    assert "synkroniseres til skyen" in user.text()
    user.will_pick(synced)
    user.click("Vælg en anden mappe")
    assert not synced.exists()

    user.click("Opret den her alligevel")

    assert user.window.desk.office.path == synced
