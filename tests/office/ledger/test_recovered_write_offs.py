"""A bill of 1.250 kr., of which 250 kr. are VAT, is written off. Then a payment comes, and goes again."""

from decimal import Decimal

import pytest

from fjvdesk.office.payments import booking
from tests.support.books import sql
from tests.support.payments import balance, bill
from tests.support.town import add_house

VAT_IN_FORCE = "SELECT sum(vat) FROM lost_vat WHERE entry_id NOT IN (SELECT reverses FROM entry WHERE reverses)"


@pytest.mark.parametrize("paid", [500, 1250, 2000])
def test_reversing_the_payment_writes_the_debt_off_again(office, paid):
    house = office.run(add_house)
    office.run(bill, house, "1250")
    office.run(booking.write_off, house.customer, Decimal(1250), "Uerholdelig")
    payment = office.run(booking.book_payment, house.customer, Decimal(paid))

    office.run(booking.reverse, payment.id, "Forkert kunde")

    assert balance(office, house) == "0.00"
    assert sql(office.path, VAT_IN_FORCE) == [(25000,)]
