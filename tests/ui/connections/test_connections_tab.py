from datetime import date
from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QLineEdit, QScrollArea

from fjvdesk.office.connections import cases
from fjvdesk.office.ledger import documents
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.widgets.preview import PdfView
from tests.support.connections import Job, house, spring
from tests.support.town import FIRST_YEAR, add_house, add_reading, pdf_text

CONTROL = Qt.KeyboardModifier.ControlModifier
TO_THE_NAME = "Havnegade 12\t\t\tSøren Kjærgaard\t"
KEYS = {"hals": "140\t32", "aulum": "\t140\t32", "kalundborg": "140\t32\t25", "aalborg": "140\t32\t26"}


def letter(user):
    return pdf_text(user.visible(PdfView)[0].pdf)


def on(user, day):
    user.window.desk.office.work_date = day
    user.window.desk.changed.emit()
    user.settle()


@pytest.mark.parametrize(
    ("tariff", "offered", "final", "statement"),
    [
        # The statements: 184 days of 140 m², and 8 MWh in 200 m³ at 68 and 33 °C.
        ("hals", "30.250,00", 28000, "7.828,08"),  # 378,08 + 1.764,38 + 4.120
        ("aulum", "59.650,00", 55900, "7.599,80"),  # 554,52 + 3.105,32 + 530 + 1.890
        ("kalundborg", "12.500,00", 12500, "9.585,88"),  # 2.568,96 + 135,74 + 5.152 + 100 - 288
        ("aalborg", "59.125,00", 55750, "8.794,06"),  # 492,01 + 790,44 + 6.120 - 367,20
    ],
)
def test_a_case_from_enquiry_to_its_first_statement(user, make_office, tariff, offered, final, statement):
    year, office = FIRST_YEAR[tariff], spring(make_office, tariff, years=2)
    user.open(office)

    user.press(Qt.Key.Key_T, CONTROL)
    form = user.window.workspace.tabs.pages["connections"].form
    assert sum(each.isVisible() for kind in (QLineEdit, QComboBox) for each in form.findChildren(kind)) <= 8
    user.type(TO_THE_NAME + KEYS[tariff])
    assert f"{offered} kr. inkl. moms" in user.text()
    user.look(f"{tariff}-typed")
    user.type("\n")
    user.look(f"{tariff}-terms")
    user.click("Godkend")
    assert "UDKAST" in letter(user)
    user.press(Qt.Key.Key_Return)
    assert f"{offered} kr." in letter(user)
    assert "UDKAST" not in letter(user)
    user.click("Luk")

    user.click("Accepteret")
    user.look(f"{tariff}-accept")
    user.click("Registrér")
    if tariff in ("hals", "aulum"):
        user.click("Fakturér forudbetaling")
        user.click("Udsted faktura")
        user.click("Luk")
        user.menu("Indbetaling") if tariff == "aulum" else user.click("Indbetaling")
        user.click("Bogfør")
    on(user, date(year, 6, 30))
    user.click("Ledning lagt")
    user.click("Registrér")
    user.click("Slutafregn")
    if tariff != "kalundborg":  # its campaign price is the same at any length
        user.click("Udsted")
        assert "»Stikledningens længde« mangler" in user.text()
    user.fill("Stikledningens længde", "29")
    user.look(f"{tariff}-final")
    user.click("Udsted")
    user.click("Luk")
    user.click("Sæt måler op")
    user.fill("Målernr.", "71234567")
    user.look(f"{tariff}-meter")
    user.click("Sæt op")
    user.click("Vis velkomstbrev")
    assert user.front.windowTitle() == "Velkommen som varmekunde"
    user.click("Luk")
    user.tab("Forløb")
    user.look(f"{tariff}-done")
    assert user.rows("Sager") == [["Havnegade 12", "Måler sat op", ""]]
    assert sum(each.amount for each in office.read(documents.listed)) == final

    office.run(add_reading, 1, date(year, 8, 31), "1", "25", "1700", "825")
    office.run(add_reading, 1, date(year, 12, 31), "8", "200", "13600", "6600")
    on(user, date(year + 1, 1, 15))
    user.tab("Afregning")
    user.tab("4")
    user.click("Udsted 1 opgørelse")
    user.click("Udsted")
    issued = office.read(documents.listed)[0]
    assert (issued.kind, issued.amount) == ("statement", Decimal(statement.replace(".", "").replace(",", ".")))


def test_typing_survives_a_refresh_and_a_look_at_another_case(user, office):
    job = Job(office, address="Torvet 1").offered()
    desk = user.open(office)
    desk.go(Place("connections", job.id))
    user.fill("Stikledningens længde", "4o")
    assert "»4o« er ikke et tal" in user.text()
    user.click("Nyt tilbud")
    user.fill("Adresse", "Skovvej 2")

    desk.changed.emit()
    user.select("Sager", "Torvet 1")
    assert user.field("Stikledningens længde").text() == "4o"
    user.select("Sager", "Skovvej 2")
    assert user.field("Adresse").text() == "Skovvej 2"
    assert user.window.workspace.unsaved() == "2 sager under Tilbud er ikke gemt."

    user.click("Gem")
    user.select("Sager", "Torvet 1")
    user.menu("Kassér det skrevne")
    user.click("Kassér")
    assert user.window.workspace.unsaved() == ""
    assert [row[2] for row in user.rows("Sager")] == ["Send tilbud", "Afvent svar"]


def test_a_new_telephone_number_calls_for_no_new_offer(user, office):
    job = Job(office, house({"type": "flats", "dwellings": 4})).offered()
    user.open(office).go(Place("connections", job.id))
    user.fill("Telefon", "20304050")

    user.press(Qt.Key.Key_S, CONTROL)

    assert (job.case.customer.phone, job.case.step) == ("20304050", "answer")


def test_what_is_missing_is_said_beside_its_field_and_nothing_is_saved(user, office):
    user.open(office)
    user.tab("Tilbud")
    user.look("empty")
    user.fill_all({"Adresse": "Skovvej 2", "Stikledningens længde": "20"})

    user.click("Vis tilbud")

    assert not user.in_dialog
    assert user.window.focusWidget() is user.field("Boligareal")
    assert office.read(cases.load_cases) == []


def test_a_rare_field_unfolds_when_the_price_needs_it(user, make_office):
    user.open(spring(make_office, "aalborg", accept_assumed=False))
    user.menu("Nyt tilbud")
    user.fill_all({"Adresse": "Fabriksvej 1", "Stikledningens længde": "10", "Udvendig diameter": "42"})
    user.click("Tilføj bygningsdel")
    user.fill_all({"Areal, m²": "900", "Anvendelse": "Værksted"})
    user.fill_all({"Effektbehov": "50", "Tillægsområde": "Omegnsby nord", "Betaling af tillæg": "Engangsbeløb"})
    assert "150.000,00 kr. inkl. moms" in user.text()  # 500 m² × (60 + 140) + 14.000 + 6.000
    user.tab("Brev")
    user.look("business")
    assert "fortryd" not in letter(user).lower()

    user.click("Vis tilbud")
    user.click("Godkend")
    user.click("Udsted tilbud")
    user.click("Brug dem foreløbig")

    assert "antagne værdier" in letter(user)


def test_a_saved_case_comes_back_as_it_was_typed(user, make_office):
    project = house(
        {
            "parts": [{"m2": 140}, {"m2": 40, "use": "ancillary", "place": "basement", "direct_access": True}],
            "zone": "north",
        },
        {"dn": None, "existing_network": {"age_years": 5, "compliant": True}},
        door="1.",
        others=[{"door": "st.", "parts": [{"m2": 90, "use": "shop"}, {"m2": 20, "use": "storage"}], "capacity_kw": 12}],
        extras=[{"text": "Boring <under> vej", "quantity": 2, "price": 1500}],
        present={"fuel": "gas", "yearly_use": 3000, "price": "11.25", "upkeep": 900},
        expected_mwh=17,
    )
    job = Job(
        office := spring(make_office, "aalborg"),
        project,
        letter_address="Torvet 1",
        letter_postcode="9000",
        letter_town="Aalborg",
    )
    user.open(office).go(Place("connections", job.id))
    user.settle()
    user.look("rich")

    assert user.window.workspace.tabs.pages["connections"].form.enquiry() == cases.enquiry_of(job.case)


def test_an_offer_from_a_property_starts_with_what_the_register_knows(user, office):
    key = office.run(add_house).installation
    user.open(office).go(Place("register", key))
    user.settle()

    user.click("Nyt tilbud")

    assert [user.field(name).text() for name in ("Adresse", "Boligareal")] == ["Havnegade 12", "130"]
    assert user.field("Kunde i registret").text().startswith("Søren Kjærgaard")
    assert "tilsluttet med installation 0001" in user.text()


def test_a_consumer_withdraws_and_gets_a_credit_note(user, office):
    job = Job(office).laid()
    user.open(office).go(Place("connections", job.id))

    user.menu("Fortrudt eller ophævet")
    user.look("withdraw")
    user.click("Afslut sagen")

    assert "Kreditnota" in letter(user)
    assert job.case.stage == "withdrawn"


def test_a_shared_pipe_changes_the_price_of_each_case_on_it(user, make_office):
    office = spring(make_office, "aalborg")
    near, _ = (Job(office, house(work={"pipe_m": 16}), f"Skovvej {number}") for number in (1, 3))
    user.open(office).go(Place("connections", near.id))
    assert "41.125,00 kr." in user.text()

    user.menu("Fælles stikledning")
    user.fill("Til afgrening", "12")
    user.fill("Ejendom", "Skovvej 3", 1)
    user.fill("Til afgrening", "20", 1)
    user.look("shared-pipe")
    assert "Skovvej 3 betaler for 14 m" in user.text()
    user.click("Gem")

    assert "40.000,00 kr." in user.text()  # 22 m in all is the fixed price
    user.select("Sager", "Skovvej 3")
    assert "56.875,00 kr." in user.text()  # 30 m in all


def test_the_deadline_for_the_meter_is_announced_and_then_starts_the_fixed_charges(user, make_office):
    job = Job(office := spring(make_office, "aalborg")).laid()
    job.final(pipe_m=15)
    job.wait(340)
    user.open(office).go(Place("connections", job.id))
    user.menu("Varsl fristen")
    user.click("Udsted varsel")
    assert "2. marts 2027" in letter(user)
    user.click("Luk")

    on(user, date(2027, 3, 3))
    user.click("Start faste bidrag")
    user.click("Start faste bidrag")

    assert (len(job.case.installations), job.case.step) == (1, "meter")


def test_a_development_from_offer_to_plots(user, make_office):
    office = spring(make_office, "hals")
    user.open(office)
    user.menu("Ny byggemodning")
    user.fill_all(
        {"Udstykning": "Kløvermarken", "Udstykker": "Jord A/S", "Anlægsudgifter": "90.000", "Antal parceller": "3"}
    )
    user.look("development")
    assert user.rows("Linjer")[-1][::2] == ["Pr. parcel inkl. moms", "37.500,00"]
    for text in (
        "Vis tilbud",
        "Udsted tilbud",
        "Luk",
        "Accepteret",
        "Registrér",
        "Ledning lagt",
        "Registrér",
        "Slutafregn",
    ):
        user.click(text)
    user.fill("Anlægsudgifter", "84.000")
    for text in ("Udsted", "Luk", "Opret parceller", "Opret"):
        user.click(text)

    assert [row[0] for row in user.rows("Sager")] == [
        *(f"Kløvermarken {number}" for number in (3, 2, 1)),
        "Kløvermarken",
    ]
    assert office.read(documents.listed)[0].amount == 105000


def test_a_campaign_for_a_street_and_a_list(user, office, tmp_path):
    (path := tmp_path / "liste.csv").write_text(
        "Adresse;Navn;Areal;Stikledning\nBøgevej 4;Åse Møller;152;30\n", "utf-8"
    )
    office.run(add_house, address="Skovvej 3")
    user.open(office)
    user.menu("Kampagne")
    user.fill_all({"Boligareal": "130", "Stikledningens længde": "20"})
    user.click("Tilføj vej")
    user.fill_all({"Vej": "Skovvej", "Husnumre": "1-5"})
    user.click("Tilføj")
    user.will_pick(path)
    user.click("Indlæs liste")
    user.select("Adresser", "Skovvej 5")
    user.click("Ret")
    user.fill("Stikledning", "26")
    user.click("Gem")
    user.look("campaign")
    assert [row[4] for row in user.rows("Adresser")] == ["25.000,00", "", "25.750,00", "28.750,00"]

    user.click("Udsted tilbud")
    user.click("Godkend")
    assert "3 tilbud på i alt 79.500,00 kr." in user.text()
    user.click("Udsted")

    assert user.letters_text().count("Fortrydelsesformular") == 3
    user.click("Luk")
    assert [row[1] for row in user.rows("Sager")].count("Tilbud sendt") == 3


def test_later_changes_are_made_from_the_property(user, make_office):
    office = make_office("aalborg")
    home = office.run(add_house).installation
    works = office.run(add_house, "Smedjen", "Fabriksvej 1", parts=[{"m2": 900, "use": "workshop"}], capacity_kw=50)
    desk = user.open(office)
    desk.go(Place("register", home))
    user.menu("Udvidelse")
    user.fill("Areal, m²", "160")
    user.look("extension")
    assert "Udsteder en faktura på 2.250,00 kr." in user.text()
    user.click("Registrér")
    assert "tidligere betalt for 130 m²" in letter(user)
    user.click("Luk")

    desk.go(Place("register", works.installation))
    user.menu("Målt effekt")
    user.fill_all({"Målt effekt": "60", "Målt den": "01.01.2027"})
    user.click("Registrér")
    assert "7.500,00 kr." in letter(user)
    user.click("Luk")

    user.menu("Nedsat effekt")
    user.fill("Nedsat effekt", "5")
    user.click("Registrér")
    user.look("reduced")
    assert "Alle betingelser skal være opfyldt. Der mangler" in user.text()
    for condition in office.read(lambda books: books.tariff.sheets[0].area.capacity.reduction_conditions):
        user.fill(condition, True)
    user.click("Registrér")
    assert not user.in_dialog


@pytest.mark.parametrize("tariff", ["kalundborg", "aalborg"])
def test_the_form_needs_no_sideways_scrolling_on_a_small_screen(user, make_office, tariff):
    user.window.resize(910, 480)
    user.open(spring(make_office, tariff))
    user.menu("Nyt tilbud")
    for text in ("Tilføj bygningsdel", "Flere oplysninger", "Tilføj kundeforhold", "Tilføj linje"):
        user.click(text)
    user.settle()
    user.look(f"{tariff}-small")

    assert {each.horizontalScrollBar().maximum() for each in user.visible(QScrollArea)} == {0}
    assert user.window.width() == 910


def test_an_offer_is_declined_revived_and_put_to_the_board(user, office):
    job = Job(office, house(work={"outside_area": True, "actual_cost": 50000})).offered()
    user.open(office)
    user.tab("Tilbud")
    user.menu("Afslået")
    user.click("Registrér")
    assert job.case.stage == "declined"

    user.menu("Tag afslaget tilbage")
    user.click("Tag tilbage")
    for step in ("Accepteret", "Bestyrelsen har accepteret"):
        user.click(step)
        user.click("Registrér")
    user.menu("Kunden ønsker tidlig start")
    user.click("Registrér")

    assert (job.case.step, job.case.row.early_work) == ("prepay", office.today)


def test_typing_is_discarded_and_an_enquiry_deleted(user, office):
    Job(office)
    user.open(office)
    user.tab("Tilbud")
    user.fill("Boligareal", "hundrede")
    user.menu("Kassér det skrevne")
    user.click("Kassér")
    assert user.field("Boligareal").text() == "140"

    user.menu("Slet sagen")
    user.click("Slet")

    assert office.read(cases.load_cases) == []


def test_the_tab_key_goes_from_the_list_through_the_form_to_the_price(user, office):
    Job(office)
    user.open(office)
    user.tab("Tilbud")
    user.table("Sager").setFocus()

    user.type("\t")

    assert user.front.focusWidget() is user.field("Adresse")
