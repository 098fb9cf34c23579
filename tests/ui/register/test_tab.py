import subprocess
import sys

from PySide6.QtCore import Qt

from fjvdesk.office.session.todo import Place
from fjvdesk.ui.widgets.action_bar import ActionBar
from tests.support.town import add_house


def test_the_list_is_in_danish_order_and_nothing_is_built_until_a_row_is_picked(user, office):
    for address in ("Åvej 1", "Havnegade 10", "Østergade 3", "Havnegade 2"):
        office.run(add_house, address=address)
    user.open(office)

    assert [cells[0] for cells in user.rows("Ejendomme")] == ["Havnegade 2", "Havnegade 10", "Østergade 3", "Åvej 1"]
    assert user.window.workspace.tabs.pages["register"].page is None

    user.select("Ejendomme", "Åvej 1")

    assert "Åvej 1, 9370 Hals" in user.text()
    assert "Beboer: Søren Kjærgaard · kunde 1001 · siden 01.06.2019" in user.text()


def test_a_place_selects_its_installation_whatever_was_searched_for(user, office):
    office.run(add_house, "Åse Bæk", "Torvet 1")
    house = office.run(add_house)
    desk = user.open(office)
    user.fill("Søg", "åse")

    desk.go(Place("register", house.installation))
    user.settle()

    assert "Havnegade 12, 9370 Hals" in user.text()


def test_a_search_for_an_address_opens_the_property_and_keeps_it_when_cleared(user, office):
    for address in ("Havnegade 20", "Havnegade 2", "Havnegade 12"):
        office.run(add_house, address=address)
    user.open(office)

    user.fill("Søg", "havnegade 2")

    assert [cells[0] for cells in user.rows("Ejendomme")] == ["Havnegade 2", "Havnegade 20"]
    user.qtbot.waitUntil(lambda: "Havnegade 2, 9370 Hals" in user.text())
    user.field("Søg").clear()
    assert len(user.rows("Ejendomme")) == 3
    assert "Havnegade 2, 9370 Hals" in user.text()


def test_the_list_needs_neither_the_calculation_nor_the_letters():
    heavy = ("fjvdesk.billing.pricing.lines", "fjvdesk.tariff", "fjvdesk.letters", "reportlab", "fjvdesk.ui.today.page")
    code = f"import sys, fjvdesk.ui.register.tab; print([name for name in {heavy} if name in sys.modules])"

    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"


def test_buttons_without_room_move_under_mere(user, office):
    house = office.run(add_house, "Hansen & Søn <A/S>")
    user.open(office).go(Place("register", house.installation))
    (bar,) = user.visible(ActionBar)
    assert not any(action.isVisible() for _, action in bar.buttons[:2])

    bar.resize(200, bar.height())

    assert [(shown.isVisible(), action.isVisible()) for shown, action in bar.buttons[:2]] == [
        (True, False),
        (False, True),
    ]


def test_the_keyboard_leads_from_the_search_field_down_the_list(user, office):
    for address in ("Torvet 1", "Torvet 3", "Åvej 1"):
        office.run(add_house, address=address)
    user.open(office)
    user.press(Qt.Key.Key_K, Qt.KeyboardModifier.ControlModifier)

    user.type("torv\n")
    user.press(Qt.Key.Key_Down)

    assert "Torvet 3, 9370 Hals" in user.text()
