from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.aconto.instalments import Rate
from fjvdesk.office.budget.next_payment import next_payment
from fjvdesk.office.payments import sending
from tests.support.payments import DUE, add_payer, bill
from tests.support.town import add_house


@pytest.fixture
def office(make_office):
    return make_office("hals", date(2026, 1, 20))


def paid_that_day(office, house, *, billed):
    payment = office.read(next_payment, house.customer, house.installation, Rate(1, DUE, Decimal(4000), billed))
    return payment.drawn, payment.by_hand


def test_the_next_rate_is_shown_with_all_that_is_drawn_that_day(office, tmp_path):
    house = office.run(add_payer)
    office.run(bill, house, "750", kind="statement")
    office.run(bill, house, "300", date(2026, 2, 20), kind="invoice")
    assert paid_that_day(office, house, billed=False) == (4750, 0)

    office.run(bill, house, "4000")
    office.run(sending.write_delivery, DUE, tmp_path / "0601.txt")

    assert paid_that_day(office, house, billed=True) == (4750, 0)


def test_a_credit_that_waits_for_the_rate_lowers_it(office):
    house = office.run(add_house)
    office.run(bill, house, "-1200", kind="statement")

    assert paid_that_day(office, house, billed=False) == (0, 2800)
