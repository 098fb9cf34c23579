import pytest
from PySide6.QtCore import Qt

from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.entries import Action, Pane, WindowEntry, entries
from tests.support.town import add_house


@pytest.mark.parametrize("entry", entries(WindowEntry), ids=lambda entry: entry.id)
def test_every_entry_leads_somewhere(entry):
    assert callable(entry.load())


def test_no_two_actions_share_an_id_or_a_shortcut():
    for taken in ([each.id for each in entries(Action)], [each.shortcut for each in entries(Action) if each.shortcut]):
        assert len(taken) == len(set(taken))


def test_a_wrong_setting_says_why_and_keeps_what_was_typed(user, office):
    user.open(office)
    user.menu("Indstillinger")
    user.fill_all({"Værkets navn": "Åby Varme", "CVR-nr.": "12345678"})

    user.click("Gem")
    user.look("settings")

    assert "ikke et gyldigt CVR-nummer" in user.text()
    assert office.read(Books.settings, Utility).name != "Åby Varme"

    user.fill("CVR-nr.", "1234 5674")
    user.click("Gem")

    assert not user.in_dialog
    assert office.read(Books.settings, Utility).name == "Åby Varme"


@pytest.mark.parametrize("item", ["Luk filen", "Åbn", "Nyt værk", "Prøv en demo", "Gendan en sikkerhedskopi"])
def test_leaving_the_file_asks_about_unsaved_work_first(user, office, item):
    user.open(office)
    user.menu("Nyt tilbud")
    user.type("Strandvejen 5")

    user.menu(item)

    assert "går ændringerne tabt" in user.text()
    user.click("Annullér")
    assert user.field("Adresse").text() == "Strandvejen 5"


def test_f1_in_a_dialog_opens_the_handbook_at_that_task(user, office):
    office.run(add_house)
    user.open(office)
    user.select("Ejendomme", "Havnegade 12")
    user.click("Flytning")

    user.press(Qt.Key.Key_F1)

    assert user.front.windowTitle() == "Håndbog"
    assert "flytning" in user.front.list.currentItem().text()


def test_an_action_that_does_not_apply_is_hidden_under_mere(user, office):
    house = office.run(add_house)
    user.open(office).go(Place("register", house.installation))

    with pytest.raises(AssertionError, match="no 'Målt effekt'"):
        user.menu("Målt effekt")


def test_every_pane_fits_a_small_screen_and_uses_no_alt_key_twice(user, office):
    house = office.run(add_house)
    user.window.resize(910, 480)
    desk, flaws = user.open(office), {}

    for tab in (each for each in entries(Pane) if each.host == "window"):
        for pane in [each.id for each in entries(Pane) if each.host == tab.id] or [""]:
            desk.go(Place(tab.id, house.installation if tab.id == "register" else None, pane))
            user.settle()
            flaws[tab.id, pane] = user.flaws()

    assert {place: found for place, found in flaws.items() if found} == {}
    assert user.window.size().toTuple() == (910, 480)


def test_a_long_entry_of_the_to_do_list_gets_the_lines_it_needs(user, office):
    office.run(add_house)
    user.window.resize(910, 480)
    user.open(office)

    user.press(Qt.Key.Key_H, Qt.KeyboardModifier.ControlModifier)
    user.qtbot.waitUntil(lambda: "Dobbeltklik" in user.text(), timeout=60_000)

    todos = user.window.workspace.agenda.list
    metrics, width = todos.fontMetrics(), todos.viewport().width()
    lines = [metrics.horizontalAdvance(todos.item(at).text()) // width + 1 for at in range(todos.count())]
    assert max(lines) > 1
    assert all(todos.sizeHintForRow(at) > needed * metrics.height() for at, needed in enumerate(lines))
