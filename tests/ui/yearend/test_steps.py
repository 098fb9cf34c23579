from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.office.ledger import accounts
from fjvdesk.office.ledger.numbers import last_number
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place
from fjvdesk.office.tariffs import price_change, versions
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.office.yearend.settings import Checks
from tests.support.town import add_house, add_reading, pdf_pages
from tests.support.yearend import billed_earlier, read_house, reread


def fill(office):
    """One house that is ready, one with a large balance, and one whose last reading is from October."""
    ready, unread = office.run(read_house), office.run(add_house, "Åse Bækgård", "Havnegade 2")
    office.run(billed_earlier, ready, 12800)
    office.run(add_reading, unread.meter, date(2025, 12, 31), "100", "2000", "136000", "66000")
    office.run(add_reading, unread.meter, date(2026, 10, 31), "113", "2340", "159120", "77220")
    return ready, office.run(read_house, "Hansen & Søn <A/S>", "Algade 7"), unread


@pytest.fixture
def houses(office):
    return fill(office)


def year_end(user, office):
    user.open(office)
    user.tab("Afregning")


def test_a_year_is_taken_through_its_steps_to_a_print_file(user, office, houses, tmp_path):
    year_end(user, office)
    assert [row[:2] for row in user.rows("Opgørelser")] == [["Blokeret", "Havnegade 2"]]
    user.click("Videre")
    assert [row[0] for row in user.rows("Opgørelser")] == ["Blokeret", "Se efter"]
    user.click("Videre")
    user.select("Opgørelser", "Havnegade 12")
    user.select("Linjer", "Varmeforbrug")
    assert "18,100 MWh × 515,00 kr. = 9.321,50 kr.\nTakstbladet: Årlige bidrag" in user.text()
    user.click("Vis alle udkast")
    assert user.letters_text().count("Årsopgørelse 2026 UDKAST") >= 2
    user.click("Luk")
    user.click("Videre")

    user.click("Udsted 2 opgørelser")
    assert "Udsted 2 opgørelser på i alt 33.303,76 kr.?" in user.text()
    user.look("confirm")
    user.click("Udsted")

    user.will_pick(tmp_path / "alle.pdf", tmp_path / "breve", tmp_path / "oversigt.csv")
    user.click("Gem printfil")
    user.click("Gem en fil pr. kunde")
    user.menu("Revisors oversigt som regneark")
    assert [row[:2] for row in user.rows("Opgørelser")] == [["Nr. 1", "Algade 7"], ["Nr. 2", "Havnegade 12"]]
    assert "16.651,88" in pdf_pages(tmp_path / "alle.pdf")[4]
    assert len(list((tmp_path / "breve").iterdir())) == 2
    assert "33303,76" in (tmp_path / "oversigt.csv").read_text("utf-8-sig")
    user.menu("Revisors oversigt")
    assert "33.303,76" in user.letters_text()


def test_lines_that_a_price_change_has_split_are_shown_with_their_days(user, office):
    office.run(read_house)
    dearer = office.read(price_change.changed_sheet, date(2026, 7, 1), {("usage", 0): Decimal(615)})
    office.run(versions.put_in_force, dearer)
    year_end(user, office)

    user.select("Opgørelser", "Havnegade 12")

    user.look("split_lines")
    heat = [row[0] for row in user.rows("Linjer") if row[0].startswith("Varmeforbrug")]
    assert [text.removesuffix(" (skøn)") for text in heat] == [
        "Varmeforbrug, 01.01.2026–30.06.2026",
        "Varmeforbrug, 01.07.2026–31.12.2026",
    ]


def test_a_blocked_statement_leads_to_where_it_is_mended(user, office, houses):
    year_end(user, office)
    assert "mangler en aflæsning pr. 31.12.2026" in user.text()

    user.click("Gå til aflæsninger")

    assert "Åse Bækgård" in user.text()
    assert any("31.10.2026" in row for row in user.rows("Aflæsninger"))


def test_a_missing_reading_is_estimated_and_printed_as_an_estimate(user, office, houses):
    year_end(user, office)

    user.click("Skøn de manglende")
    user.click("Gem 1 skøn")

    assert user.rows("Opgørelser") == []
    user.tab("3")
    user.activate("Opgørelser", "Havnegade 2")
    assert "Varmeforbrug (skøn)" in user.letters_text()


def test_assumed_values_are_accepted_on_the_way_to_issuing(user, make_office):
    office = make_office(accept_assumed=False)
    office.run(read_house)
    year_end(user, office)
    user.tab("4")
    assert "Takstbladet har 1 antaget værdi" in user.text()

    user.click("Udsted 1 opgørelse")
    user.click("Brug dem foreløbig")
    user.click("Udsted")

    assert office.read(last_number) == 1


def test_one_statement_is_previewed_and_issued_from_the_property(user, office, houses):
    user.open(office).go(Place("register", houses[0].installation))
    user.settle()

    user.menu("Opgørelse")
    user.look("single")
    user.click("Vis brev")
    assert "UDKAST" in user.letters_text()
    user.click("Udsted")
    user.click("Udsted")

    letter = user.letters_text()
    assert ("UDKAST" in letter, "16.651,88" in letter) == (False, True)
    assert office.read(accounts.balances) == {houses[0].customer: Decimal("651.88")}


def test_the_fuel_mix_is_entered_from_its_warning_and_reaches_the_letter(user, office, houses):
    year_end(user, office)
    user.tab("2")

    user.click("Indtast dem")
    user.fill_all(
        {"Varmekilde": "Halm", "Andel": "80", "Drivhusgasser": "20", "Rangering": "Gul", "Afgifter": "Ingen."}
    )
    user.click("Gem")
    assert "De skal give 100 %" in user.text()
    user.fill("Varmekilde", "Sol", 1), user.fill("Andel", "20", 1)
    user.look("declaration")
    user.click("Gem")

    assert "ikke indtastet" not in user.text()
    user.activate("Opgørelser", "Algade 7")
    assert "Halm 80 % og Sol 20 %" in user.letters_text()


def test_a_late_year_end_warns_of_next_years_passed_rates_and_leads_to_them(user, office, houses):
    office.work_date = date(2027, 6, 15)
    year_end(user, office)
    user.tab("2")
    user.look("missed-rates")
    assert "Datoen er passeret for rate 1 og 2 i 2027." in user.text()

    user.click("Gå til aconto")

    assert user.table("Opkrævninger").current.day.year == 2027


def test_a_wrong_reading_is_corrected_with_old_beside_new(user, office, houses):
    office.run(issue_statements, 2026)
    office.run(reread, houses[0], "117.1"), office.run(reread, houses[1], "120.1")
    user.open(office)

    user.menu("Ret udstedte opgørelser")
    user.select("Rettelser", "Havnegade 12")
    user.select("Før og nu", "Varmeforbrug")
    user.look("corrections")
    assert ["Varmeforbrug", "9.321,50", "8.806,50", "-515,00"] in user.rows("Før og nu")
    user.click("Ret alle")
    assert "2 kreditnotaer og 2 nye opgørelser" in user.text()
    user.fill("Årsag", "Fejlaflæst")
    user.click("Kreditér og udsted")

    assert user.letters_text().count("Årsag: Fejlaflæst") == 2
    assert office.read(accounts.balances)[houses[0].customer] == Decimal("8.13")


def test_a_statement_that_went_to_the_wrong_address_is_issued_anew(user, office, houses):
    office.run(issue_statements, 2026)
    user.open(office).go(Place("register", houses[0].installation))
    user.settle()

    user.menu("Ret en udstedt opgørelse")
    user.click("Udsted på ny")
    user.click("Ret denne")
    user.fill("Årsag", "Forkert adresse")
    user.click("Kreditér og udsted")

    assert "erstatter opgørelse nr. 2" in user.letters_text()


def test_the_late_ones_are_printed_on_their_own(user, office, houses):
    office.run(issue_statements, 2026, [houses[0].installation])
    office.work_date = date(2027, 1, 20)
    office.run(issue_statements, 2026)
    year_end(user, office)
    user.tab("5")

    user.fill("Udstedt", "Udstedt 20.01.2027")
    user.click("Udskriv")

    assert user.front.letters[0].receiver.name == "Hansen & Søn <A/S>"
    assert len(user.front.letters) == 1


def test_the_limits_of_the_checks_are_settings(user, office):
    user.open(office)

    user.menu("Indstillinger")
    user.tab("Kontrol")
    user.fill("Stor saldo er over", "20.000")
    user.look("settings")
    user.click("Gem")

    assert office.read(Books.settings, Checks).balance == 20000


def test_an_empty_utility_says_how_to_begin(user, office):
    year_end(user, office)

    assert "Opret eller indlæs" in user.table("Opgørelser").view.empty
