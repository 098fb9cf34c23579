"""What a case handler writes and prints between the runs, each from the search box or the menu to the paper."""

from datetime import date
from decimal import Decimal

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt

from fjvdesk.letters.render.pdf import render
from fjvdesk.office.agenda.gathering import agenda
from fjvdesk.office.correspondence import templates
from fjvdesk.office.ledger import accounts, documents
from fjvdesk.office.register import create
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.register import Customer
from tests.support.budget import budgeted_house, read_since
from tests.support.town import pdf_text


@pytest.fixture
def houses(office):
    def build(books):
        return [
            budgeted_house(books, 2027, "Søren Kjærgaard", "Havnegade 12", phone="20304050", pin="7391"),
            budgeted_house(books, 2027, "Ida Holm", "Havnegade 2"),
            budgeted_house(books, 2027, "Per Bak", "Skovvej 5", phone="21222324"),
        ]

    return office.run(build)


def search(user, text):
    user.press(Qt.Key.Key_K, Qt.KeyboardModifier.ControlModifier)
    user.type(f"{text}\n")


def issued(office, kind):
    """The text of each issued letter of that kind, by its receiver."""
    letters = office.read(lambda books: list(documents.load_all(books)))
    return {letter.receiver.name: pdf_text(render(letter)) for letter in letters if letter.kind == kind}


def saved_pdf(user, path):
    user.will_pick(path)
    user.click("Gem som PDF")
    return pdf_text(path)


def test_a_letter_to_one_customer_with_a_misspelt_field_is_mended_issued_and_kept_as_a_template(user, office, houses):
    user.open(office)
    search(user, "Ida")
    user.menu("Skriv brev")
    assert user.rows("Modtagere")[0][:2] == ["Ida Holm", "Havnegade 2"]
    user.fill("Overskrift", "Adgang til måleren")
    user.fill("Tekst", "Kære {navn}. Vi skal se måler {målenr}.")
    user.click("Vis brevet")
    assert "Feltet {målenr} findes ikke. Mente du {målernr}?" in user.text()
    user.look("letter-misspelt")
    assert user.flaws() == []

    user.fill("Tekst", "Kære {navn}. Vi skal se måler ")
    user.menu("{målernr}")
    user.click("Gem som skabelon")
    user.fill("Skabelonens navn", "Målerbesøg")
    user.look("template")
    user.click("Gem")
    user.click("Skabeloner")
    user.select("Skabeloner", "Planlagt arbejde")
    user.look("templates")
    user.click("Slet")
    user.click("Slet skabelonen")
    user.click("Luk")
    assert user.field("Skabelon").currentText() == "Målerbesøg"
    user.click("Vis brevet")
    user.click("Udsted brevet")

    assert "til udskrift" in user.text()
    assert "Kære Ida Holm. Vi skal se måler 07120002" in issued(office, "letter")["Ida Holm"]
    assert list(office.read(templates.templates)) == ["Almindeligt brev", "Råd om bedre afkøling", "Målerbesøg"]


def test_planned_work_goes_to_the_street_of_the_address_that_was_searched_for(user, office, houses):
    user.open(office)
    search(user, "Havnegade 12")
    user.menu("Skriv brev")
    user.fill_all({"Til": "En vej", "Skabelon": "Planlagt arbejde", "Dag": "tirsdag den 2. februar"})
    user.click("Vis 2 breve")
    assert "Udfyld »Tidsrum«." in user.text()
    user.fill_all({"Tidsrum": "kl. 8-14", "Årsag": "en utæt ventil"})
    user.look("letter-street")
    user.click("Vis 2 breve")
    user.click("Udsted 2 breve")

    letters = issued(office, "letter")
    assert list(letters) == ["Ida Holm", "Søren Kjærgaard"]
    assert "Vi lukker for varmen tirsdag den 2. februar" in letters["Ida Holm"]
    assert "varme vand på Havnegade 2." in letters["Ida Holm"]


def test_a_letter_to_everyone_says_who_lacks_a_field_and_can_go_without_them(user, office, houses):
    user.open(office)
    user.menu("Brev til flere kunder")
    user.look("letter-empty")
    user.click("Tilføj")
    user.fill("Søg", "Per")
    user.look("letter-picker")
    user.click("Tilføj alle viste")
    assert [cells[0] for cells in user.rows("Modtagere")] == ["Per Bak"]
    user.fill_all({"Til": "Alle kunder", "Overskrift": "Er dit nummer rigtigt?", "Tekst": "Vi har {telefon}."})
    user.click("Vis 3 breve")
    assert "{telefon} er tomt for Ida Holm" in user.text()
    user.look("letter-gap")
    user.click("Udelad 1 modtager")
    user.click("Udsted 2 breve")

    letters = issued(office, "letter")
    assert list(letters) == ["Søren Kjærgaard", "Per Bak"]
    assert "Vi har 21222324." in letters["Per Bak"]


def test_an_estate_agent_gets_heat_costs_and_arrears(user, office, houses):
    office.run(issue_statements, 2026)
    office.work_date = date(2027, 6, 1)
    user.open(office)
    search(user, "Skovvej 5")
    user.menu("Varmeudgifter til mægler")
    user.fill_all({"Mægler": "Mægler Madsen", "Mæglerens adresse": "Torvet 1\n9370 Hals"})
    user.look("heat-costs")
    user.click("Vis brevet")
    user.click("Udsted brevet")

    text = issued(office, "heat_costs")["Mægler Madsen"]
    assert "Skovvej 5, 9370 Hals" in text
    assert "18,100 MWh 16.651,88" in text
    assert "Restancen er 16.651,88 kr." in text


def test_a_move_ends_by_offering_the_newcomers_welcome_which_else_waits_on_huskeliste(user, office, houses):
    user.open(office)
    search(user, "Skovvej 5")
    user.click("Flytning")
    user.fill_all({"Sidste dag": "31.01.2027", "Navn": "Nina Ny"})
    user.click("Registrér flytning")
    user.look("move-welcome")
    assert user.flaws() == []
    user.click("Velkomstbrev")
    user.click("Godkend")
    user.click("Luk")
    user.click("Luk")
    [reminder] = [entry for entry in office.read(agenda) if "velkomstbrev" in entry.text]
    user.window.go(reminder.place)
    user.settle()
    user.look("newcomers")
    user.click("Vis velkomstbrev")
    user.click("Udsted velkomstbrev")

    text = issued(office, "welcome")["Nina Ny"]
    assert "fra 1. februar 2027" in text
    assert "Aftalen kort fortalt" in text
    assert "Dine acontorater" in text


def test_the_members_list_is_printed_and_saved_without_a_pin(user, office, houses, tmp_path):
    def let_the_first_house(books):
        landlord = create.create_customer(books, create.CustomerDetails("Åse Udlejer"))
        create.set_owner(books, houses[0].property, landlord.id, date(2019, 1, 1))

    office.run(let_the_first_house)
    user.open(office)
    user.menu("Medlemsliste")
    user.look("members")
    assert [cells[1:3] for cells in user.rows("Medlemsliste")] == [
        ["Ida Holm", "Kunde"],
        ["Per Bak", "Kunde"],
        ["Søren Kjærgaard", "Lejer"],
        ["Åse Udlejer", "Ejer"],
    ]
    user.fill("Tag lejere med", False)
    user.will_pick(tmp_path / "medlemmer.csv")
    user.click("Gem som regneark")
    user.click("Udskriv listen")
    user.look("members-on-paper")

    on_paper = saved_pdf(user, tmp_path / "medlemmer.pdf")
    assert "Ejere pr. 15. januar 2027 · 3 rækker" in on_paper
    for text in (on_paper, (tmp_path / "medlemmer.csv").read_text("utf-8-sig")):
        assert "Åse Udlejer" in text
        assert "Søren" not in text


def test_the_debtor_list_goes_to_the_printer_with_its_sum_and_any_list_prints_as_it_is_filtered(
    user, office, houses, tmp_path
):
    for house, owed in zip(houses, ("1200.50", "300"), strict=False):
        office.run(accounts.post, house.customer, "opening", Decimal(owed), "Primosaldo", "", due=date(2026, 12, 1))
    user.open(office)
    search(user, "Havnegade")
    user.menu("Udskriv listen")
    street = saved_pdf(user, tmp_path / "vej.pdf")
    assert "Ida Holm" in street
    assert "Per Bak" not in street
    user.click("Luk")

    user.tab("Betalinger")
    user.tab("Restancer")
    user.look("arrears")
    user.click("Udskriv listen")
    user.look("debtors-on-paper")
    text = saved_pdf(user, tmp_path / "restancer.pdf")
    assert "Ida Holm 300,00" in text
    assert "I alt 1.500,50" in text
    assert "Per Bak" not in text
    user.print_to(tmp_path / "printer.pdf")
    assert len(PdfReader(tmp_path / "printer.pdf").pages) == 1


def test_the_months_information_is_issued_and_a_customer_gets_her_readings(user, office, houses, tmp_path):
    def read_two(books):
        for house in houses[:2]:
            read_since(books, house, date(2027, 1, 31), 3, 100, returned=42)
        customer = books.get(Customer, houses[0].customer)
        customer.electronic = True
        customer.email = "soren@example.dk"

    office.run(read_two)
    office.work_date = date(2027, 2, 3)
    user.open(office)
    search(user, "Ida")
    user.menu("Udlevér aflæsninger")
    user.fill("Fra", "1.1.27")
    user.will_pick(tmp_path / "ida.csv")
    user.click("Gem som")
    assert "31.01.2027;121,100;MWh" in (tmp_path / "ida.csv").read_text("utf-8-sig")

    user.tab("Afregning")
    user.tab("Månedsbesked")
    assert "mangler en aflæsning omkring 31.01.2027" in user.rows("Månedsbeskeder")[0][-1]
    user.look("month")
    assert user.flaws() == []
    user.click("Udsted 2 beskeder")
    user.click("Udsted")

    assert "1 på mail, 1 til udskrift" in user.text()
    assert "3.000 kWh" in issued(office, "use_information")["Ida Holm"]
    user.click("Luk")
    assert "0 er klar, og 2 er udstedt" in user.text()

    user.select("Månedsbeskeder", "Ida Holm")
    user.click("Udsted på ny")
    user.click("Udsted på ny")
    user.click("Luk")
    assert user.rows("Månedsbeskeder")[2][-1] == "Udstedt som nr. 3"
    user.click("Fyringssæson")
    user.fill("Første måned", "Februar")
    user.click("Gem")
    assert "februar til april, så beskeden for denne måned er frivillig" in user.text()
