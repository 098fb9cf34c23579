"""A write-off is not the customer's money."""

from decimal import Decimal as D

import pytest

from fjvdesk.office.aconto import one_off
from fjvdesk.office.crediting.by_hand import credit_document
from fjvdesk.office.crediting.free import issue_credit_note
from fjvdesk.office.ledger import accounts
from fjvdesk.office.payments import booking
from tests.support.debtor import balance, bill, vat_owed
from tests.support.town import add_house


@pytest.fixture
def house(office):
    """An invoice of 1.250 kr. with 250 kr. of VAT, written off."""
    house = office.run(add_house)
    items = [one_off.OneOffItem(text="Reparation", price=D(1000))]
    house.bill = office.run(one_off.invoice_now, house.installation, house.customer, items, office.today).number
    office.run(booking.write_off, house.customer, D(1250), "Uerholdelig")
    return house


def test_crediting_the_bill_gives_its_vat_back_once(office, house):
    credited = office.run(credit_document, house.bill, "Fejl")

    assert "Afskrivningen på 1.250,00 kr. tilbageføres med sin moms på 250,00 kr." in credited.follows
    assert (balance(office, house.customer), vat_owed(office)) == (0, 0)


@pytest.mark.parametrize(
    ("paid", "names_it", "owed", "vat"),
    [(500, True, 900, 100), (1500, True, 650, 250), (900, False, 0, 0), (1400, False, 0, 100)],
    ids=["a part", "too much", "the new bill alone", "the new bill and a part"],
)
def test_a_payment_goes_to_it_if_it_names_it_or_nothing_else_is_owed(office, house, paid, names_it, owed, vat):
    office.run(bill, house, 900, "2026-03-01")

    office.run(booking.book_payment, house.customer, D(paid), document=house.bill if names_it else None)

    assert (balance(office, house.customer), vat_owed(office)) == (owed, vat)


def test_payments_one_by_one_bring_back_all_of_it_and_no_more(office, house):
    for _ in range(3):
        office.run(booking.book_payment, house.customer, D(500), document=house.bill)

    assert (balance(office, house.customer), vat_owed(office)) == (-250, 250)


def test_a_credit_goes_to_it_before_a_coming_bill(office, house):
    office.run(bill, house, 900, "2026-03-01")

    office.run(issue_credit_note, house.customer, "Erstatning", D(500), vat=False)

    assert (balance(office, house.customer), vat_owed(office)) == (900, 100)


@pytest.mark.parametrize(("of_heat", "vat"), [(True, 200), (False, 0)], ids=["a credit", "a stray payment"])
def test_a_payout_that_is_owed_again_has_the_vat_of_what_lay_behind_it(office, of_heat, vat):
    customer = office.run(add_house).customer
    if of_heat:
        [note] = office.run(issue_credit_note, customer, "For meget betalt varme", D(1000)).letters
        office.run(booking.refund, customer, D(1000))
        office.run(credit_document, note.number, "Fejl")
    else:
        payment = office.run(booking.book_payment, customer, D(1000))
        office.run(booking.refund, customer, D(1000))
        office.run(booking.reverse, payment.id, "Ikke kundens")

    assert office.read(accounts.standing_of, customer).balance == 1000
    assert sum(lost for _, _, lost in office.read(booking.losses, customer, D(1000))) == vat
