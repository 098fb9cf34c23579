from fjvdesk.office.todo import Place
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
