from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.office.session import sheets
from fjvdesk.office.tariffs import versions
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.tariff import revise
from fjvdesk.ui.tariffs.assumed import show_assumed
from fjvdesk.ui.widgets.menu_button import MenuButton
from tests.support.connections import Job
from tests.support.sheets import fill_town, loaded


@pytest.fixture
def town(user, office):
    office.run(fill_town)
    takster(user, office)
    return office


def takster(user, office):
    user.open(office)
    user.tab("Takster")


def newest(office):
    return office.read(versions.versions)[0]


def test_next_years_sheet_is_made_by_per_cent_and_index_and_put_in_force(user, make_office):
    takster(user, office := make_office("aulum", date(2025, 10, 1)))
    user.click("Næste års takstblad")
    user.fill_all({"Faste årlige bidrag": "2", "Nyt indekstal": "115"})
    user.look("next-year")
    assert user.rows("Før og efter")[1][2:] == ["44,00", "44,88", "56,10", "+2,0 %"]

    user.click("Gem som kladde")
    user.look("page")
    user.click("Sæt i kraft")
    user.click("Sæt i kraft")

    assert [row[:2] for row in user.rows("Takstblade")] == [
        ["01.01.2026–31.12.2026", "Kommende"],
        ["01.01.2025–31.12.2025", "Gælder nu"],
    ]
    assert newest(office).sheet.connection[0].price == Decimal("16112.30")


def test_a_price_change_within_the_year_lists_the_statements_that_would_differ(user, town):
    town.run(issue_statements, 2026)
    user.menu("Prisændring i årets løb")
    user.fill("Nye priser fra", "1.12.2026")
    user.fill("Abonnementsbidrag", "1.115")

    user.click("Fortsæt")
    user.look("in-force")
    assert user.rows("Opgørelser, der afviger")[0] == ["1", "Havnegade 1", "38,75"]  # 365 × 31/365 × 1,25

    user.click("Sæt i kraft")
    assert "Fristen er overskredet" in user.text()
    user.click("Luk")
    user.menu("Ret opgørelser, der ikke passer")
    assert len(user.rows("Rettelser")) == 3


def test_what_if_finds_the_energy_price_and_makes_the_boards_report(user, town):
    user.click("Næste års takstblad")
    user.fill("Faste årlige bidrag", "10")
    user.click("Gem som kladde")
    user.click("Hvad nu hvis")
    user.fill("Nødvendig indtægt", "53.205")
    user.look("what-if")
    assert user.rows("Indtægt")[-1] == ["I alt", "46.714,50", "48.589,50", "1.875,00", "4,0"]

    user.click("Brug prisen i en kladde")
    assert newest(town).sheet.usage[0].price == 600
    user.click("Rapport til bestyrelsen")
    assert "53.205,00 kr." in user.letters_text()


def test_notices_are_previewed_and_issued(user, town):
    town.run(versions.put_in_force, revise.next_year(loaded("hals"), {"yearly": Decimal(10)}, first=date(2027, 4, 1)))
    user.menu("Varsel om prisstigning")
    assert "tidligst gælde fra 15.04.2027" in user.text()
    user.click("Udsted breve")
    assert "Udfyld »Begrundelse«" in user.text()

    user.fill("Begrundelse", "Flisen er blevet dyrere.")
    user.look("notices")
    user.click("Vis brevet")
    assert "UDKAST" in user.letters_text()
    user.click("Luk")
    user.click("Udsted breve")
    user.click("Udsted")

    assert user.letters_text().count("Flisen er blevet dyrere.") == 4


def test_a_sheet_is_saved_to_yaml_loaded_as_a_draft_and_deleted(user, town, tmp_path):
    user.will_pick(path := tmp_path / "takst.yaml", path)
    user.menu("Gem takstbladet som fil")
    user.menu("Indlæs fra en fil")
    assert (newest(town).standing, newest(town).sheet) == ("draft", loaded("hals"))

    user.menu("Slet kladden")
    user.click("Slet")
    assert len(user.rows("Takstblade")) == 1


def test_a_shipped_sheet_can_be_the_start_of_ones_own(user, town):
    user.menu("Ud fra et medfølgende takstblad")
    user.fill("Takstblad", "Kalundborg")
    user.click("Fortsæt")
    user.click("Gem som kladde")

    assert (newest(town).sheet.utility, newest(town).sheet.usage[0].price) == ("Hals Fjernvarme AmbA", 644)


def test_the_filing_date_is_printed_on_the_public_sheet(user, town):
    user.click("Anmeldt")
    user.fill("Anmeldt den", "1.12.2052")
    user.click("Gem")
    assert "efter arbejdsdatoen" in user.text()
    user.fill("Anmeldt den", "1.12.2025")
    user.click("Gem")
    user.click("Takstblad som PDF")

    assert "Forsyningstilsynet 1. december 2025" in user.letters_text()


@pytest.mark.parametrize(("clicks", "left"), [(["Brug dem foreløbig"], 25), (["Bekræft alle", "Bekræft"], 0)])
def test_assumed_values_are_accepted_or_confirmed_before_work_goes_on(user, make_office, clicks, left):
    office, went_on = make_office("aalborg", accept_assumed=False), []
    show_assumed(user.open(office), lambda: went_on.append(office.read(sheets.unaccepted)))
    user.settle()
    user.look("assumed")

    for text in clicks:
        user.click(text)

    assert went_on == [{}]
    assert len(office.read(versions.assumed_values)) == left


def test_an_assumed_value_is_corrected_in_the_editor(user, make_office):
    user.open(office := make_office("aalborg", accept_assumed=False))
    user.menu("Antagne værdier")
    user.activate("Antagne værdier", "Effektbetaling")
    user.fill("Pris", "12")
    user.fill("Prisen er antaget, ikke bekræftet af værket", False)
    user.click("Sæt i kraft")
    user.click("Sæt i kraft")

    assert len(user.rows("Antagne værdier")) == 24
    assert newest(office).sheet.yearly[1].price == 12


def test_a_corrected_sheet_lists_the_open_offers_that_would_differ(user, office):
    Job(office).offered()
    takster(user, office)
    user.click("Ret")
    user.fill("Tilslutningsbidrag", "21.000")
    user.click("Sæt i kraft")
    user.look("in-force-offers")

    assert user.rows("Tilbud, der afviger") == [["1", "Havnegade 12", "1.250,00"]]


def test_a_coming_sheet_is_withdrawn_and_the_menu_offers_only_what_applies(user, office):
    def grey():
        (more,) = (each.menu() for each in user.visible(MenuButton) if each.text() == "&Mere")
        more.aboutToShow.emit()
        return [action.text() for action in more.actions() if not action.isEnabled()]

    takster(user, office)
    user.menu("Træk tilbage til kladde")
    assert "mindst ét takstblad" in user.text()
    user.click("OK")
    user.window.desk.run(versions.put_in_force, revise.next_year(loaded("hals"), {}, first=date(2028, 1, 1)))
    user.select("Takstblade", "Kommende")
    assert grey() == ["Ret svarene på spørgsmålene …", "Slet kladden …"]

    user.menu("Træk tilbage til kladde")
    user.click("Træk tilbage")

    assert (newest(office).standing, grey()) == (
        "draft",
        ["Ret svarene på spørgsmålene …", "Træk tilbage til kladde …"],
    )
