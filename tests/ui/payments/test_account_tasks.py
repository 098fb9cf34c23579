"""What the case handler does from a customer's account when something has gone wrong."""

from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.office.payments.booking import book_payment
from tests.support.debtor import add_debtor, balance, bill, on, send
from tests.support.town import pdf_text


@pytest.fixture
def office(make_office):
    return make_office("hals", date(2026, 1, 5))


@pytest.fixture
def house(office):
    return office.run(add_debtor, "2026-02-05")


def open_account(user, office):
    user.open(office)
    user.tab("Betalinger")
    user.select("Saldoliste", "Søren")


def letter_text(user):
    text = pdf_text(user.front.view.pdf)
    user.click("Luk")
    return text


def test_a_bill_is_credited_with_what_follows_shown_first_and_a_free_note_is_given(user, office, house):
    send(office, "2026-02-16", house, "reminder")
    open_account(user, office)
    user.select("Posteringer", "Faktura")

    user.menu("Kreditér dokumentet")
    user.look("credit")
    assert "Rykker nr. 2 krediteres også, med 110,55 kr." in user.text()
    assert user.flaws() == []
    user.click("Vis udkast")
    assert "UDKAST" in letter_text(user)
    user.click("Udsted kreditnota")
    assert "Udfyld »Årsag«" in user.text() and balance(office, house.customer) == Decimal("4110.55")
    user.fill("Årsag", "Forkert kunde")
    user.click("Udsted kreditnota")
    assert "Årsag: Forkert kunde" in letter_text(user)

    user.menu("Fri kreditnota")
    user.fill_all({"Tekst": "Undskyld ulejligheden", "Beløb": "250"})
    user.look("free-credit-note")
    assert "Derefter har Søren Kjærgaard 250,00 kr. til gode." in user.text()
    user.click("Udsted kreditnota")
    assert "Moms 25 % -50,00" in letter_text(user).replace("−", "-")
    assert balance(office, house.customer) == -250


def test_a_payment_is_moved_and_chosen_bills_are_put_in_a_plan(user, office, house):
    other = office.run(add_debtor, "2026-02-05", "Anna Holm", "Kirkevej 1")
    office.run(bill, house, 2500, "2026-04-05")
    send(office, "2026-02-16", other, "reminder", fee=False, interest=False)
    office.run(book_payment, house.customer, Decimal(4000))
    open_account(user, office)
    user.select("Posteringer", "Indbetaling")

    user.menu("Flyt indbetalingen")
    user.fill("Kunde", "holm")
    user.look("move-payment")
    assert "Derefter skylder Anna Holm ikke noget. Kunden er rykket, siden pengene kom. Se, om nr. 4" in user.text()
    user.click("Flyt")
    assert (balance(office, house.customer), balance(office, other.customer)) == (6500, 0)

    user.menu("Betalingsordning")
    user.click("Faktura (nr. 1)")
    user.click("Faktura (nr. 3)")
    user.fill_all({"Deles op i": "Et fast beløb", "Beløb om måneden": "1.000", "Med takstbladets gebyr": False})
    user.look("chosen-plan")
    assert "det sidste af 3 er 500,00 kr. den 01.05.2026" in user.text()
    assert user.flaws() == []
    user.click("Udsted")
    assert "Jeg erkender at skylde 2.500,00 kr." in letter_text(user)


def test_a_bill_is_put_on_hold_and_the_hold_is_mended_and_lifted(user, office, house):
    open_account(user, on(office, "2026-02-16"))
    user.select("Posteringer", "Faktura")

    user.menu("Sæt i bero")
    user.look("hold")
    user.click("Sæt i bero")
    assert "Nr. 1 er i bero: indsigelse, ses på igen 16.03.2026" in user.text()

    user.tab("Bero")
    user.click("Ret")
    user.fill_all({"Gælder": "Hele kontoen", "Årsag": "Dødsbo", "Træk heller ikke via Betalingsservice": True})
    user.click("Gem")
    user.look("holds")
    assert user.rows("Bero")[0][2:7] == ["Hele kontoen", "Dødsbo", "16.02.2026", "16.03.2026", "I bero, trækkes ikke"]
    assert user.flaws() == []

    user.click("Ophæv")
    user.click("Ophæv")
    assert user.rows("Bero")[0][6] == "Ophævet 16.02.2026"
