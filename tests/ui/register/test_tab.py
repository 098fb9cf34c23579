import subprocess
import sys
from datetime import date

import pytest
from PySide6.QtCore import Qt

from fjvdesk.office.moves import recording
from fjvdesk.office.moves.recording import Move
from fjvdesk.office.register.create import CustomerDetails
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.register.property_page import ActionBar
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


@pytest.mark.parametrize(
    ("typed", "found", "first"),
    [
        ("havnegade 2", ["Havnegade 2", "Havnegade 20"], "Havnegade 2"),
        ("20 30 40 50", ["Havnegade 12"], "Havnegade 12"),
        ("07120003", ["Havnegade 20"], "Havnegade 20"),
        ("0002", ["Havnegade 2"], "Havnegade 2"),
        ("KJÆRGAARD søren", ["Havnegade 12"], "Havnegade 12"),
        ("udlejer", ["Havnegade 12"], "Havnegade 12"),
    ],
)
def test_a_search_finds_addresses_numbers_owners_and_former_tenants(user, office, typed, found, first):
    house = office.run(add_house)
    office.run(add_house, "Bo Ege", "Havnegade 2")
    office.run(add_house, "Ib Eg", "Havnegade 20")
    office.run(recording.change_owner, house.installation, CustomerDetails("Udlejer ApS"), date(2019, 6, 1))
    office.run(
        recording.record_move, house.installation, Move(date(2026, 6, 14), CustomerDetails("Åse", phone="2030 4050"))
    )
    user.open(office)

    user.fill("Søg", typed)

    assert [cells[0] for cells in user.rows("Ejendomme")] == found
    user.qtbot.waitUntil(lambda: f"{first}, 9370 Hals" in user.text())


def test_the_list_needs_neither_the_calculation_nor_the_letters():
    heavy = ("fjvdesk.billing.pricing.lines", "fjvdesk.tariff", "fjvdesk.letters", "reportlab", "pyqtgraph")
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
