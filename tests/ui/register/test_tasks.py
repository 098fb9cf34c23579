from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.pricing.lines import free_line
from fjvdesk.office.ledger import documents, invoices
from fjvdesk.office.register import people
from fjvdesk.office.register.heading import heading
from fjvdesk.office.register.todo import todos
from fjvdesk.office.session.todo import Place
from fjvdesk.office.supply import parties
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.ui.register.estimates import estimate_missing
from tests.support.register import the_statement
from tests.support.town import add_house, add_reading, add_standard_year

JUNE = {"Energi": "110.000", "Volumen": "2250", "Fremløbstæller E8": "153000", "Returtæller E9": "74250"}


@pytest.fixture
def house(office):
    house = office.run(add_house)
    office.run(add_standard_year, house.meter, 2026)
    return house


def visit(user, office, house, pane="readings"):
    desk = user.open(office)
    desk.go(Place("register", house.installation, pane))
    user.settle()
    return desk


@pytest.mark.parametrize("tariff", ["hals", "aulum", "kalundborg", "aalborg"])
def test_an_empty_register_leads_to_a_whole_new_house(user, make_office, tariff):
    user.open(make_office(tariff))
    assert "Registret er tomt" in user.text()
    user.look("empty")

    user.click("Ny ejendom")
    user.fill_all(
        {"Vej og nr.": "Åvej 3", "Postnr.": "9370", "By": "Hals", "Navn": "Łucja <b>Şahin", "Målernr.": "0815"}
    )
    user.click("Opret")
    assert "Skriv, hvad måleren står på" in user.text()
    user.fill_all({"Energi": "0", "Areal, m²": "142"})
    user.look(f"house-{tariff}")
    user.click("Opret")

    assert user.rows("Ejendomme") == [["Åvej 3", "Łucja <b>Şahin", "0,00"]]
    assert "Måler 0815" in user.text()
    user.tab("Arealer")
    assert user.rows("Arealets beregning")[-1][-1] == "142,00"


def test_a_reading_is_refused_beside_its_field_then_added_mended_and_deleted(user, office, house):
    visit(user, office, house)
    user.click("Ny aflæsning")
    user.fill("Energi", "117,5")
    user.click("Gem")
    assert "falder fra 118,1" in user.text()
    user.look("reading")

    user.fill("Energi", "119.250")
    user.settle()
    assert user.flaws() == []
    user.click("Gem")
    assert user.rows("Aflæsninger")[0][:5] == ["15.01.2027", "07120001 (MWh)", "119,250", "", "1,150"]

    user.activate("Aflæsninger", "15.01.2027")
    user.fill("Dato", "14.1.27")
    user.click("Gem")
    user.select("Aflæsninger", "14.01.2027")
    user.click("Slet")
    user.click("Slet")
    assert len(user.rows("Aflæsninger")) == 2

    user.tab("Historik")
    assert "14.01.2027: 119,250 MWh slettet" in user.rows("Historik")[0][-1]
    user.look("history")


def test_a_move_ends_in_an_issued_final_statement(user, office, house):
    visit(user, office, house)
    user.click("Flytning")
    user.fill_all(
        {
            "Sidste dag": "14.06.2026",
            **JUNE,
            "Ny adresse": "Nyvej 1",
            "Postnr.": "9000",
            "By": "Aalborg",
            "Navn": "Åse Bæk",
        }
    )
    assert "Søren Kjærgaard betaler til og med 14.06.2026" in user.text()
    user.look("move")
    user.click("Registrér flytning")
    assert "8.822,78 kr. mere end opkrævet aconto" in user.text()
    user.look("moves")

    user.click("Se og udsted flytteopgørelse")
    user.click("Udsted")

    assert "8.822,78" in user.letters_text()
    user.click("Luk")
    assert "udstedt som nr. 1" in user.text()
    user.click("Luk")
    assert "Beboer: Åse Bæk" in user.text()


def test_a_move_without_a_reading_is_kept_and_finished_from_the_to_do_list(user, office):
    house = office.run(add_house)
    office.run(add_reading, house.meter, date(2025, 12, 31), "100", "2000", "136000", "66000")
    desk = visit(user, office, house)
    user.click("Flytning")
    user.fill_all({"Sidste dag": "14.06.2026", "Hvem flytter ind": "Ingen"})
    user.click("Registrér flytning")
    assert "mangler en aflæsning pr. 14.06.2026" in user.text()
    user.click("Luk")

    user.click("Flytning")
    assert "Søren Kjærgaard med 14.06.2026 som sidste dag er ikke afsluttet" in user.text()
    user.look("unfinished-move")
    user.click("Gå til flytningen")
    assert "mangler en aflæsning pr. 14.06.2026" in user.text()
    user.click("Luk")

    desk.go(office.read(lambda books: next(todos(books))).place)
    user.settle()
    user.click("Indtast aflæsning")
    user.fill_all(JUNE)
    user.click("Gem")

    assert "8.822,78 kr. mere end opkrævet aconto" in user.text()


def test_a_late_move_leads_to_the_correction_and_can_be_redated_and_undone(user, office, house):
    office.run(issue_statements, 2026, [house.installation])
    visit(user, office, house)
    user.click("Flytning")
    user.fill_all({"Sidste dag": "14.07.2026", **JUNE, "Navn": "Åse Bæk"})
    user.click("Registrér flytning")
    assert "Opgørelse nr. 1 er udstedt, men passer ikke" in user.text()

    user.click("Ret dato")
    user.fill("Sidste dag", "14.06.2026")
    user.click("Gem")
    user.click("Ret opgørelser")
    user.click("Ret denne")
    user.fill("Årsag", "Flytning meldt for sent")
    user.click("Kreditér og udsted")
    user.click("Luk")
    assert "8.822,78 kr. mere end opkrævet aconto" in user.text()

    user.click("Fortryd")
    user.click("Fortryd flytningen")
    assert "passer ikke længere" in user.text()


def test_a_meter_is_changed_taken_down_and_put_up_again(user, make_office):
    office = make_office("kalundborg", date(2024, 12, 31))
    house = office.run(add_house)
    office.run(add_reading, house.meter, date(2023, 12, 31), "100", "2000", "136000", "66000")
    visit(user, office, house)

    user.click("Målerskift")
    user.fill_all({"Dato": "30.06.2024", **JUNE, "Målernr.": "N1", "Enhed": "GJ"})
    user.look("change")
    user.click("Skift måler")
    user.click("Målere")
    user.click("Tag ned")
    user.fill_all(
        {"Dato": "30.09.2024", "Energi": "3,6", "Volumen": "25", "Fremløbstæller E8": "1700", "Returtæller E9": "825"}
    )
    user.look("down")
    user.click("Tag ned")
    user.click("Sæt op")
    user.look("up")
    user.click("Sæt op")
    user.look("meters")
    user.click("Luk")
    user.look("readings")

    statement = the_statement(office, 2024)
    assert statement.use.kwh == 11000
    assert [line.charge for line in statement.bill.lines if line.group == "fee"] == ["meter_removal", "meter_remount"]


def test_a_proposed_estimate_can_be_changed_before_it_is_kept(user, office):
    house = office.run(add_house)
    office.run(add_standard_year, house.meter, 2025)
    visit(user, office, house)

    user.menu("Skøn en manglende aflæsning")
    assert user.field("Skønnet forbrug").text() == "18,1"
    user.fill("Skønnet forbrug", "17")
    assert "skønnes til 135,100 MWh den 31.12.2026" in user.text()
    user.look("estimate")
    user.click("Gem skøn")

    user.menu("Skøn forbruget i en periode")
    user.fill_all({"Til og med": "31.01.2026", "Årsag": "Stod stille"})
    user.click("Gem skøn")
    user.menu("Indtast temperaturer")
    assert user.front.focusWidget() is user.field("Fremløb")
    user.fill_all({"Fremløb": "70", "Retur": "35,5"})
    user.click("Gem")

    assert [cells[-1] for cells in user.rows("Aflæsninger")[:3]] == [
        "Temperaturer for 01.01.2026–31.12.2026",
        "Skønnet",
        "Skøn for 01.01.2026–31.01.2026: Stod stille",
    ]
    assert the_statement(office, 2026).temperatures.returned == Decimal("35.5")


def test_all_missing_readings_are_estimated_at_once_but_those_passed_over(user, office):
    for address in ("Åvej 1", "Åvej 2"):
        office.run(add_standard_year, office.run(add_house, address=address).meter, 2025)
    estimate_missing(user.open(office), 2026)
    user.settle()
    user.look("estimates")

    user.click("Spring over")
    user.click("Ret forbrug")
    user.fill("Skønnet forbrug", "10")
    user.click("Gem")
    user.click("Gem 1 skøn")

    assert [row.figure("energy_kwh") for row in office.run(issue_statements, 2026).rows] == [10000]


def test_an_extension_after_the_statement_offers_its_correction(user, office, house):
    office.run(issue_statements, 2026, [house.installation])
    visit(user, office, house, "areas")

    user.click("Ændring fra en dato")
    user.fill_all({"Gælder fra": "01.07.2026", "Areal, m²": "160"})
    user.look("extension")
    user.click("Gem")

    assert "Opgørelse nr. 1 passer ikke længere" in user.text()
    user.click("Senere")
    assert user.rows("Arealer") == [["Fra 01.07.2026", "160,0", "160,00"], ["Til 30.06.2026", "130,0", "130,00"]]
    user.look("areas")


def test_a_customer_is_edited_and_signed_up_for_betalingsservice(user, office, house):
    visit(user, office, house)
    user.menu("Ret kunden")
    user.fill_all({"Telefon": "20 30 40 50", "Opkrævning": "Aconto hver måned"})
    user.click("Tilmeld")
    user.fill("Aftalenr.", "123456789")
    user.click("Gem")
    assert "Tilmeldt Betalingsservice fra 15.01.2027, aftale 123456789" in user.text()
    user.look("customer")
    user.click("Gem")

    assert "tlf. 20 30 40 50" in user.text()
    assert office.read(people.details_of, house.customer).billing == "monthly_rates"
    assert office.read(parties.with_mandate, date(2027, 2, 5)) == {house.customer}


def test_an_owner_is_created_in_the_list_of_customers_and_given_the_property(user, office, house):
    visit(user, office, house)
    user.menu("Kunder")
    user.click("Ny kunde")
    user.fill("Navn", "Udlejer ApS")
    user.click("Gem")
    assert [cells[4] for cells in user.rows("Kunder")] == ["Beboer", "Uden ejendom"]
    user.look("customers")
    user.click("Luk")

    user.menu("Ejere")
    user.click("Ny ejer")
    user.fill_all({"Ny ejer": "En kunde", "Find kunde": "udlej"})
    user.click("Gem")

    assert user.rows("Ejere") == [["Udlejer ApS", "1002", "01.06.2019", ""]]
    user.look("owners")


def test_an_invoice_is_credited_with_a_reason(user, office, house):
    line = free_line("Ny ventil", Decimal(1), "stk.", Decimal(400))
    office.run(
        lambda books: documents.issue(
            books, invoices.draft_invoice(books, house.customer, house.installation, [line], books.today)
        )
    )
    visit(user, office, house, "documents")

    user.select("Dokumenter", "Faktura")
    user.click("Kreditér")
    user.fill("Årsag", "Garantisag")
    user.click("Udsted kreditnota")

    assert "Garantisag" in user.letters_text()
    user.click("Luk")
    assert [cells[-2:] for cells in user.rows("Dokumenter")] == [
        ["-500,00", "Ikke sendt endnu"],
        ["500,00", "Ikke sendt endnu"],
    ]
    user.look("documents")


def test_a_property_leaves_the_utility(user, office, house):
    visit(user, office, house)

    user.menu("Udtrædelse af værket")
    user.fill_all({"Sidste dag": "31.12.2026", "Gebyr": "Intet gebyr"})
    user.click("Registrér udtrædelse")

    assert "16.651,88 kr. mere end opkrævet aconto" in user.text()
    assert office.read(heading, house.installation).notices == ["Udtrådt af værket med 31.12.2026 som sidste dag."]


def test_an_installation_is_edited_and_then_deleted(user, office, house):
    visit(user, office, house)
    user.menu("Ret adresse og installation")
    user.fill("Etage og dør", "1. th")
    user.look("site")
    user.click("Gem")
    assert user.rows("Ejendomme")[0][0] == "Havnegade 12, 1. th"

    user.menu("Slet installationen")
    user.click("Slet installationen")

    assert "Registret er tomt" in user.text()
    user.menu("Historik for hele værket")
    assert user.rows("Historik")[0][-1] == "Installation 0001, Havnegade 12, slettet"


def test_the_silent_meters_are_listed_and_lead_to_their_readings(user, office):
    office.run(add_house)
    user.open(office).go(office.read(lambda books: next(todos(books))).place)
    user.settle()

    user.activate("Målere, der mangler aflæsning", "Havnegade 12")

    assert user.rows("Aflæsninger") == []


def test_the_fee_for_a_copy_is_charged_from_the_documents(user, make_office):
    office = make_office("kalundborg", date(2024, 6, 3))
    house, line = office.run(add_house), free_line("Ny ventil", Decimal(1), "stk.", Decimal(400))
    draft = office.read(invoices.draft_invoice, house.customer, house.installation, [line], office.today)
    office.run(documents.issue, draft)
    visit(user, office, house, "documents")

    user.click("Gebyr for kopi")
    user.click("Opkræv")

    user.tab("Overblik")
    assert "Venter på næste opgørelse: Udskrift af regningskopi" in user.text()
