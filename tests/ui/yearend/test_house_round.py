from datetime import date

from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.office.register import create
from tests.support.town import add_house, add_reading, add_standard_year


def house_without_temperatures(books, address):
    house = add_house(books, address=address)
    add_reading(books, house.meter, date(2025, 12, 31), "100", "2000")
    add_reading(books, house.meter, date(2026, 12, 31), "118.1", "2470")


def house_without_owner(books, address):
    place = create.create_property(books, address, "9370", "Hals")
    facts = Premises.model_validate({"parts": [{"m2": 130}]})
    installation = create.create_installation(books, place.id, facts, date(2026, 1, 1))
    add_standard_year(books, create.mount_meter(books, installation.id, str(place.id), "MWh", None).id, 2026)


def begin(user, office):
    user.open(office)
    user.tab("Afregning")
    user.tab("2")
    user.click("Ret dem én for én")


def test_temperatures_are_asked_for_one_house_after_another(user, office):
    for number in (1, 2, 3):
        office.run(house_without_temperatures, f"Åvej {number}")
    begin(user, office)

    user.fill_all({"Fremløb": "68", "Retur": "33"})
    user.click("Gem")
    user.click("Annullér")
    assert "2 af 3: Åvej 2" in user.text()
    user.look("round")
    user.click("Spring ejendommen over")
    user.fill_all({"Fremløb": "68", "Retur": "33"})
    user.click("Gem")

    assert "af 3" not in user.text()
    assert [row[1] for row in user.rows("Opgørelser") if row[0] == "Blokeret"] == ["Åvej 2"]


def test_the_round_waits_until_the_list_of_owners_is_closed(user, office):
    for number in (1, 2):
        office.run(house_without_owner, f"Åvej {number}")
    begin(user, office)

    for name in ("Bo Lund", "Ida Holm"):
        assert user.rows("Ejere") == []
        user.click("Ny ejer")
        user.fill("Navn", name)
        user.click("Gem")
        assert user.rows("Ejere")[0][0] == name
        user.click("Luk")

    assert "Ingen hæfter" not in user.text()
    assert [row[0] for row in user.rows("Opgørelser")].count("Blokeret") == 0
