from datetime import date
from decimal import Decimal

import pytest
from PySide6.QtCore import Qt

from fjvdesk.office.arrears import shutoffs
from fjvdesk.office.arrears.settings import ArrearsSettings
from fjvdesk.office.arrears.shutoffs import CHECKLIST
from fjvdesk.office.payments.booking import book_payment
from fjvdesk.office.session.books import Books
from tests.support.debtor import add_debtor, add_landlord, balance, bill, on, send


@pytest.fixture
def office(make_office):
    return make_office("hals", date(2026, 1, 5))


@pytest.fixture
def house(office):
    house = office.run(add_debtor, "2026-02-05")
    office.run(add_landlord, house)
    return house


def open_run(user, office, day):
    user.open(on(office, day))
    user.menu("Rykkerkørsel")


def letter_text(user):
    text = user.letters_text()
    user.click("Luk")
    return text


def test_the_run_reminds_those_who_are_ticked(user, office, house):
    spared = office.run(add_debtor, "2026-02-05", "Anna Holm", "Kirkevej 1")
    office.run(add_debtor, "2026-02-12", "Łukasz & Søn <A/S>", "Kirkevej 3", 12500)
    open_run(user, office, "2026-02-16")
    user.select("Restancer", "Anna Holm")  # a click in the first column
    user.look("run")
    assert [row[0] for row in user.rows("Restancer")] == ["✓ Ja", "Nej", ""]

    user.click("Gennemse breve til 1 kunde")
    assert "UDKAST" in user.letters_text()
    user.click("Udsted")
    assert "110,55 kr." in user.text()
    user.click("Udsted")

    assert "4.110,55 kr." in letter_text(user)
    assert (balance(office, house.customer), balance(office, spared.customer)) == (Decimal("4110.55"), 4000)
    assert "Lukkevarsel fra 26.02.2026" in [row[4] for row in user.rows("Restancer")]


def test_a_reminder_of_an_unsent_bill_leads_to_the_outbox(user, office, house):
    office.run(bill, house, 500, "2026-02-05", posted=False)
    open_run(user, office, "2026-02-16")

    user.click("Gennemse breve til 1 kunde")
    user.click("Udsted")
    user.click("Udsted")
    assert "Kunden har ikke fået regning nr. 2" in user.text()
    user.click("Åbn Udbakke")

    assert "1 til udskrift" in user.text()
    assert balance(office, house.customer) == 4500


def test_the_space_bar_unticks(user, office, house):
    open_run(user, office, "2026-02-16")
    user.table("Restancer").setFocus()

    user.press(Qt.Key.Key_Space)

    assert user.rows("Restancer")[0][0] == "Nej"


def test_a_missing_lending_rate_is_asked_for(user, office, house):
    open_run(user, office, "2027-01-10")
    assert "1. halvår 2027 mangler" in user.text()

    user.click("Skriv udlånsrenten")
    user.fill("Pr. 1. januar 2027", "3,00")
    user.look("rate")
    user.click("Gem")

    assert user.rows("Restancer")[0][6] == "331,48"


def test_from_notice_to_shutoff_and_reopening(user, office, house):
    send(office, "2026-02-16", house, "reminder")
    open_run(user, office, "2026-02-26")
    user.click("Vælg brev")
    user.fill("Lukkedag", "20.03.2026")
    user.click("Gennemse")
    assert "tidligst lukkes 26.03.2026" in user.text()
    user.look("choose")
    user.fill("Lukkedag", "27.03.2026")
    for verb in ("Gennemse", "Udsted", "Udsted"):
        user.click(verb)
    assert "Alternativer til lukning" in letter_text(user)
    user.menu("Orientér kommunen om varslet")
    user.click("Udsted")
    assert "27. marts 2026" in letter_text(user)

    on(office, "2026-03-27")
    user.window.desk.changed.emit()
    user.look("run-shutoff")
    user.click("Luk for varmen")
    assert "Ejeren betaler de faste bidrag fra 27.03.2026" in user.text()
    user.look("shutoff")
    user.fill_all(dict.fromkeys(CHECKLIST.values(), True))
    user.click("Registrér lukning")
    assert "ikke fået lukkevarsel nr. 3" in user.text()  # it was never printed
    user.click("Udsted alligevel")
    assert "Til kommunen" in letter_text(user)

    user.tab("Lukninger")
    user.look("shutoffs")
    user.click("Genåbn")
    user.look("reopen")
    user.click("Genåbn")
    assert "375,00 kr." in letter_text(user)
    assert user.rows("Lukninger")[0][4] == "27.03.2026"


def test_a_plan_is_agreed_and_ended(user, office, house):
    open_run(user, office, "2026-02-16")
    user.click("Ordning")
    user.fill("Antal afdrag", 2)
    user.look("plan")
    user.click("Udsted")
    assert "2.005,28" in letter_text(user)  # half of 4010.55

    user.tab("Ordninger")
    user.look("plans")
    user.click("Ophæv")
    user.click("Ophæv")

    assert user.rows("Betalingsordninger")[0][-1] == "Ophævet"


def test_interest_is_waived_and_a_lapse_interrupted(user, office, house):
    open_run(user, office, "2028-12-01")
    assert "forældes 05.02.2029" in user.text()
    user.menu("Afbryd forældelse")
    user.look("lapse")
    user.click("Gem")
    assert "forældes" not in user.text()

    on(office, "2026-02-16")
    user.menu("Frafald renter")
    user.click("Frafald")
    assert user.rows("Restancer")[0][6] == "0,00"


def test_a_deposit_is_demanded_received_and_released(user, office, house):
    open_run(user, office, "2026-01-10")
    user.look("run-empty")
    user.tab("Depositum")
    user.click("Kræv depositum")
    user.fill("Adresse", "Havnegade 12")
    user.look("demand")
    user.fill("Beløb", "30.000")
    user.click("Udsted")
    assert "tillader højst" in user.text()
    user.fill("Beløb", "3.000")
    user.click("Udsted")
    assert "Krav om depositum" in letter_text(user)
    user.look("deposits")

    user.click("Modtag")
    user.look("receive")
    user.click("Bogfør")
    assert "Kvittering" in letter_text(user)
    user.click("Frigiv")
    user.click("Frigiv")

    assert "3.000,00 kr. til at betale" in letter_text(user)
    assert (user.rows("Depositum"), balance(office, house.customer)) == ([], 1000)


def test_the_settings_keep_the_intervals_and_only_the_rates_that_differ(user, office):
    user.open(office)
    user.menu("Indstillinger")
    user.tab("Restancer")
    user.look("settings")
    user.fill("Første rykker", 14)
    user.fill("Udlånsrente", "1,6", nth=0)
    user.click("Gem")

    settings = office.read(Books.settings, ArrearsSettings)
    assert (settings.first_days, [(rate.first, rate.percent) for rate in settings.rates]) == (
        14,
        [(date(2026, 7, 1), Decimal("1.6"))],
    )


def test_a_shutoff_entered_by_mistake_is_undone_with_its_fee(user, office, house):
    send(office, "2026-02-16", house, "reminder")
    send(office, "2026-02-26", house, "shutoff_notice")
    owed = balance(office, house.customer)
    on(office, "2026-03-27").run(shutoffs.shut_off, house.customer, date(2026, 3, 27), list(CHECKLIST))
    open_run(user, office, "2026-03-27")
    user.tab("Lukninger")

    user.click("Fortryd lukning")
    user.click("Fortryd lukningen")

    assert (user.rows("Lukninger")[0][3:5], balance(office, house.customer)) == (["27.03.2026"] * 2, owed)


def test_a_demand_for_a_deposit_is_dropped(user, office, house):
    open_run(user, office, "2026-02-16")
    user.menu("Kræv depositum")
    user.fill("Beløb", "3.000")
    user.click("Udsted")
    user.click("Luk")
    user.tab("Depositum")

    user.click("Frafald kravet")
    assert "3.000,00 kr." in user.text()
    user.click("Frafald")

    assert user.rows("Depositum") == []


def test_a_late_payer_gets_an_interest_note(user, office, house):
    on(office, "2026-06-05").run(book_payment, house.customer, Decimal(4000))
    open_run(user, office, "2026-06-10")
    assert user.rows("Restancer") == []

    user.click("Også renter af for sene betalinger")
    user.look("late")
    for verb in ("Gennemse breve til 1 kunde", "Udsted", "Udsted"):
        user.click(verb)

    assert "115,07 kr." in letter_text(user)  # 4.000 × 8,75 % × 120/365
    assert balance(office, house.customer) == Decimal("115.07")
