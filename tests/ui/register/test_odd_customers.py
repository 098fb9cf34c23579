"""Customers who are not one living person in one house, each from the search box to the result."""

from datetime import date
from decimal import Decimal

from fjvdesk.letters.render.pdf import render
from fjvdesk.office.arrears import proposals
from fjvdesk.office.budget.plans import plans
from fjvdesk.office.ledger import documents
from fjvdesk.office.payments import booking, payouts
from fjvdesk.office.sending import ways
from tests.support.books import invoice_fees
from tests.support.collected import add_association
from tests.support.payments import add_payer, on
from tests.support.town import add_house, add_reading, add_standard_year, pdf_text


def look_up(user, typed):
    user.fill("Søg", typed)
    user.type("\n")


def last_letters(office, count):
    return office.read(lambda books: list(documents.load_all(books)))[-count:]


def test_two_names_and_an_attention_line_reach_the_letter(user, office):
    house = office.run(add_house)
    user.open(office)
    look_up(user, "Kjærgaard")

    user.click("Ret kunden")
    user.fill_all({"Navn 2": "Inge Holm", "Att.": "Bogholderiet", "Reference": "R-42"})
    user.look("customer-form")
    user.click("Gem")

    text = pdf_text(render(office.run(invoice_fees, house)))
    assert "Søren Kjærgaard Inge Holm Att.: Bogholderiet Havnegade 12" in text
    assert "Reference R-42" in text


def test_a_death_is_settled_with_the_estate_mended_and_taken_back(user, office):
    house = office.run(add_payer)
    office.run(add_reading, house.meter, date(2025, 12, 31), "100", "2000", "136000", "66000")
    on(office, date(2026, 11, 2)).run(invoice_fees, house)
    user.open(office)
    look_up(user, "Kjærgaard")

    user.menu("Dødsbo eller konkurs")
    user.fill_all({"Dødsdag": "31.12.2026", "Bobestyrer eller arving": "Advokat Lund", "Sagsnr.": "BS-17"})
    user.fill_all({"Adresse": "Retsvej 1", "Postnr.": "9000", "By": "Aalborg"})
    user.look("estate-form")
    assert user.flaws() == []
    user.click("Registrér boet")
    user.look("estate-unread")
    assert user.flaws() == []
    assert not any(row.is_due for row in office.read(proposals.propose).rows)

    office.run(add_reading, house.meter, date(2026, 12, 31), "118.1", "2470", "167960", "81510")
    user.window.desk.changed.emit()
    user.click("Se og udsted opgørelse og krav")
    user.click("Udsted")
    user.click("Luk")
    user.look("estate-lodged")
    assert "Krav til og med 31.12.2026: 17.401,88 kr." in user.text()
    assert [letter.title for letter in last_letters(office, 2)] == [
        "Opgørelse til dødsboet 2026",
        "Anmeldelse af krav i dødsboet",
    ]

    user.click("Ret")
    user.fill_all({"Derefter betaler": "En ny kunde", "Navn": "Inge Holm"})
    user.click("Gem")
    assert "Fra 01.01.2027: Inge Holm" in user.text()

    user.click("Fortryd")
    user.click("Fortryd boet")
    while user.in_dialog:
        user.front.reject()
        user.settle()
    assert "Søren Kjærgaard" in user.text() and "Boet efter" not in user.text()


def test_a_bankrupts_credit_goes_to_the_trustees_account(user, office):
    house = office.run(add_payer, "Smedjen ApS")
    office.run(add_standard_year, house.meter, 2026)
    office.run(payouts.set_bank_account, house.customer, "1234", "567890")
    on(office, date(2026, 12, 1)).run(booking.book_payment, house.customer, Decimal(17000), date(2026, 12, 1))
    user.open(office)
    look_up(user, "Smedjen")

    user.menu("Dødsbo eller konkurs")
    user.fill("Slags", "Konkurs")
    user.fill_all({"Dekretdag": "31.12.2026", "Kurator": "Advokat Lund"})
    user.click("Registrér boet")
    user.click("Se og udsted opgørelse og krav")
    user.click("Udsted")
    user.click("Luk")
    (credit,) = office.read(payouts.credits)
    assert (credit.ready, credit.bank_account) == (False, "")
    user.click("Luk")
    user.qtbot.waitUntil(lambda: "Konkurs med skæringsdag 31.12.2026" in user.text())
    user.look("estate-customer-page")

    user.click("Boet")
    user.click("Afslut boet")
    user.fill_all({"Reg.nr.": "9999", "Kontonr.": "1112223334"})
    user.look("estate-closing")
    user.click("Afslut boet")

    (credit,) = office.read(payouts.credits)
    assert (credit.ready, credit.bank_account, str(credit.amount)) == (True, "9999 1112223334", "348.12")


def test_a_disputed_bill_is_not_reminded_of(user, office):
    house = office.run(add_house)
    on(office, date(2026, 11, 2)).run(invoice_fees, house)
    assert [row.is_due for row in office.read(proposals.propose).rows] == [True]
    user.open(office)
    look_up(user, "Kjærgaard")

    user.menu("Sæt i bero")
    user.fill("Gælder", "Nr. 1, Faktura")
    user.click("Sæt i bero")

    user.qtbot.waitUntil(lambda: "Nr. 1 er i bero: indsigelse" in user.text())
    assert not any(row.is_due for row in office.read(proposals.propose).rows)


def test_an_associations_twelve_installations_get_one_bill(user, office):
    office.run(add_association, 12, collected=False)
    user.open(office)
    look_up(user, "Strandbo")

    user.click("Ret kunden")
    user.fill("Samlet regning for alle installationer", True)
    user.click("Gem")
    user.tab("Afregning")
    user.tab("Aconto")
    user.click("Gennemse og udsted")
    user.look("collected-run")
    user.click("Udsted alle")
    user.click("Udsted")

    assert "Samlet regning" in user.letters_text()
    assert [letter.title for letter in office.read(ways.unsent)] == ["Samlet regning"]
    assert "Betal 49.956,00 kr. senest 5. februar 2027" in pdf_text(render(*last_letters(office, 1)))  # 12 × 4.163


def test_a_newcomers_budget_starts_from_what_the_flat_has_used(user, office):
    flat = office.run(add_house, m2=85)  # 11.900 kWh by the area
    office.run(add_reading, flat.meter, date(2025, 12, 31), "100", "2000", "136000", "66000")
    office.run(add_reading, flat.meter, date(2026, 12, 31), "109.2", "2240", "152320", "73920")
    user.open(office)
    look_up(user, "Havnegade 12")

    user.click("Flytning")
    user.fill_all({"Sidste dag": "31.12.2026", "Navn": "Inge Holm"})
    user.click("Registrér flytning")

    (plan,) = office.read(plans, 2027)[flat.installation]
    assert plan.budget.use.kwh == 9200
    assert "boligens forbrug" in plan.budget.use.working
    assert "Rater for Inge Holm" in user.text()
