from tests.support.importing import written
from tests.support.town import add_house
from tests.support.yearend import read_house


def test_old_figures_are_brought_in_compared_mended_exported_and_removed(user, office, tmp_path):
    office.run(read_house)
    office.run(read_house, "Åse Bæk", "Torvet 4")
    office.run(add_house, "Ole Holm", "Åvej 5")
    user.open(office)
    user.menu("Prøveafregning")
    user.look("trial-empty")
    user.will_pick(
        written(
            office,
            "Adresse;Abonnement;Fast bidrag;Varmeforbrug;I alt",
            "Havnegade 12;750;3250;9321,50;16651,88",
            "Torvet 4;750;3000;9321,50;16339,38",
        )
    )
    user.click("Indlæs gamle opgørelser")
    user.look("trial-import")
    user.click("Indlæs")

    assert "1 af 2 stemmer på øren og 1 afviger." in user.text()
    assert user.rows("Prøveafregning")[0] == ["Afviger", "Torvet 4", "16.339,38", "16.651,88", "312,50", "Fast bidrag"]
    assert "120 m² i stedet for 130 m²" in user.text()
    assert user.rows("Linjer")[1][1:] == ["3.000,00", "3.250,00", "250,00"]
    user.look("trial")
    assert user.flaws() == []

    user.click("Ret de gamle tal")
    user.fill_all({"Fast bidrag": "3250", "I alt inkl. moms": "16651,88"})
    user.look("trial-typing")
    user.click("Gem")
    user.click("Indtast en")
    user.fill_all({"Installation": "Åvej", "I alt inkl. moms": "12.000"})
    user.click("Gem")
    assert "2 af 3 stemmer på øren og 1 kan ikke beregnes endnu." in user.text()
    assert "mangler en aflæsning" in user.text()

    user.will_pick(tmp_path / "prøve.xlsx")
    user.click("Eksportér")
    assert (tmp_path / "prøve.xlsx").exists()
    user.click("Fjern")
    user.click("Fjern")
    assert "2 af 2 stemmer på øren." in user.text()
    user.click("Fjern alle")
    user.click("Fjern alle")
    assert user.rows("Prøveafregning") == []
