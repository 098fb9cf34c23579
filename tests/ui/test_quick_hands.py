"""What saves keys: selected fields, the town of a postcode, actions in the search field, and the tariff's units."""

import re
from datetime import date
from decimal import Decimal

import pytest
from PySide6.QtCore import Qt

from fjvdesk.core.resources import bundled
from fjvdesk.office.register import create
from fjvdesk.office.register.towns import towns
from fjvdesk.office.trial import old_figures
from fjvdesk.ui.shell.office_words import closeness
from tests.support.town import add_house, add_standard_year


def search(user, typed):
    user.press(Qt.Key.Key_K, Qt.KeyboardModifier.ControlModifier)
    user.type(typed)
    finder = user.window.workspace.finder
    if finder is None or finder.isHidden():
        return []
    items = [finder.topLevelItem(position) for position in range(finder.topLevelItemCount())]
    return [(item.text(0), item.text(1)) for item in items]


def test_a_date_is_replaced_after_a_click_and_a_postcode_gives_its_town(user, office):
    office.run(add_house)
    office.run(create.create_property, "Strandvej 1", "9310", "Vodskov")
    user.open(office)
    user.menu("Ny ejendom")

    day = user.field("Afregnes fra")
    day.setText("01.01.2027")
    user.qtbot.mouseClick(day, Qt.MouseButton.LeftButton)
    user.type("020327", day)
    assert day.text() == "020327"
    user.qtbot.mouseClick(day, Qt.MouseButton.LeftButton)
    assert not day.hasSelectedText()

    user.fill("Postnr.", "9310")
    assert user.field("By").text() == "Vodskov"
    user.fill("Postnr.", "8000")
    assert user.field("By").text() == "Aarhus C"
    user.fill("Postnr.", "0001")
    assert user.field("By").text() == ""
    user.fill("By", "Hou")
    user.fill("Postnr.", "9370")
    assert user.field("By").text() == "Hou"


def test_the_commonest_town_wins_and_one_abroad_does_not_count(office):
    for address, town in (("A 1", "Vodskov"), ("A 2", "vodskow"), ("A 3", "Vodskov")):
        office.run(create.create_property, address, "9310", town)
    abroad = create.CustomerDetails("Kari", address="Storgata 1", postcode="4006", town="Stavanger", country="Norge")
    office.run(create.create_customer, abroad)

    known = office.read(towns)

    assert known["9310"] == "Vodskov"
    assert "4006" not in known


def test_the_search_field_starts_actions(user, office):
    office.run(add_house)
    office.run(add_house, "Bo Bank", "Bankvej 3")
    user.open(office)

    assert ("Bank", "Betalinger") in search(user, "bank")
    user.type("\n")
    assert user.window.workspace.tabs.current_id == "register"  # a hit in the register goes before an action

    search(user, "Havnegade 12\n")
    assert search(user, "flyt")[0] == ("Flytning", "Havnegade 12")
    user.look("actions")
    assert user.flaws() == []
    user.type("\n")
    assert user.front.windowTitle().startswith("Flytning")
    assert user.window.workspace.search.text() == ""
    user.click("Annullér")
    assert "Havnegade 12, 9370 Hals" in user.text()

    assert search(user, "kontoudtog")[0] == ("Kontoudtog", "Søren Kjærgaard")
    assert search(user, "logo\n") == []
    assert user.front.panes.current_id == "stationery"
    user.click("Annullér")

    search(user, "bank")
    user.press(Qt.Key.Key_Down)
    user.press(Qt.Key.Key_Up)
    user.press(Qt.Key.Key_Escape)
    assert "Havnegade 12, 9370 Hals" in user.text()

    assert "Ombyttede målere" in [name for name, _ in search(user, "byt")]

    search(user, "leverancer\n")
    assert user.table("Leverancer")

    assert search(user, "målerskift")[0] == ("Målerskift", "Vælg ejendom")
    user.type("\n")
    user.fill("Ejendom", "Bankvej")
    user.click("Fortsæt")
    assert user.front.windowTitle().startswith("Målerskift")


@pytest.mark.parametrize("user", ["keyboard"], indirect=True)
def test_the_keyboard_reaches_an_item_in_a_submenu(user, office):
    user.open(office)

    user.menu("Udlånsrente")

    assert user.front.windowTitle().startswith("Udlånsrente")


@pytest.mark.parametrize(
    ("typed", "name"),
    [("backup", "Sikkerhedskopier"), ("eksporter", "Eksportér"), ("aarsopg", "Årsafregning"), ("e-mail", "Mail")],
)
def test_an_action_is_found_by_the_offices_own_word(typed, name):
    assert closeness(typed, name, "")
    assert not closeness(typed, "Graddage", "Kørsler")


def test_heat_that_is_sold_by_the_gj_is_typed_and_shown_in_gj(user, make_office, tmp_path):
    sheet = bundled("tariffs", "hals")
    for source in sheet.glob("*.yaml"):
        text = source.read_text(encoding="utf-8")
        (tmp_path / source.name).write_text(re.sub("per: [kM]Wh", "per: GJ", text), encoding="utf-8")
    office = make_office(tmp_path, date(2027, 1, 15))
    house = office.run(add_house, unit="GJ")
    office.run(add_standard_year, house.meter, 2026)
    user.open(office)

    search(user, "Havnegade 12\n")
    user.tab("Aflæsninger")
    assert "Forbrug, GJ" in [column.title for column in user.table("Aflæsninger").model.columns]
    assert "18,10" in user.rows("Aflæsninger")[0]

    user.menu("Prøveafregning")
    user.click("Indtast en")
    assert "kWh" not in user.text()
    user.fill_all({"Installation": "Havnegade", "I alt inkl. moms": "9000", "Forbrug": "18"})
    user.click("Gem")
    assert office.read(old_figures.load, 2026)[house.installation].kwh == Decimal(5000)

    user.will_pick(tmp_path / "prøve.csv")
    user.click("Eksportér")
    titles, cells = (line.split(";") for line in (tmp_path / "prøve.csv").read_text("utf-8-sig").splitlines())
    exported = dict(zip(titles, cells, strict=True))
    assert (exported["GJ, gammelt"], exported["GJ, her"]) == ("18,00", "18,10")


def test_a_postcode_gives_its_town_before_there_is_a_data_file(user):
    user.window.show()
    user.menu("Nyt værk")
    user.fill("Postnr.", "9370")
    assert user.field("By").text() == "Hals"
