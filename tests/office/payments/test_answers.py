from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.office.bookkeeping import journal
from fjvdesk.office.ledger import accounts
from fjvdesk.office.payments import answers, deliveries, mandates, sending
from fjvdesk.office.session.books import Books
from tests.support.payments import (
    DUE,
    MANDATES,
    PAYMENTS,
    add_payer,
    add_sample_customers,
    automatic,
    balance,
    bill,
    debits,
    delivery,
    mandate,
    saved,
)
from tests.support.town import UTILITY, add_house


@pytest.fixture
def read(office, tmp_path):
    return lambda *records, **how: office.run(answers.read_delivery, saved(tmp_path, delivery(records, **how)))


def held(office):
    return sorted(
        (each.customer, str(each.first_day), each.last_day and str(each.last_day))
        for each in office.read(mandates.listed)
    )


def test_the_sample_payments_give_their_figures_and_book_once(office, tmp_path):
    houses = office.run(add_sample_customers)
    renumbered = saved(tmp_path, PAYMENTS.read_bytes().replace(b"06020000000002 ", b"06020000000009 "))

    first, *again = (office.run(answers.read_delivery, path) for path in (PAYMENTS, PAYMENTS, renumbered))

    assert (first.added, first.received, first.problems) == (7, Decimal("11052.50"), [])
    assert [(each.added, each.unchanged) for each in again] == [(0, 7), (0, 7)]
    assert [balance(office, each) for each in houses] == ["0.00", "0.00", "2750.00", "5100.25", "1980.75", "0.00"]
    assert [claim.due for claim in office.read(accounts.standing_of, houses[4].customer).open] == [DUE]
    assert office.read(lambda books: list(journal.disagreements(books))) == []


def test_the_sample_mandates_give_their_periods_once(office):
    office.run(add_sample_customers)

    first, again = office.run(answers.read_delivery, MANDATES), office.run(answers.read_delivery, MANDATES)

    assert (first.added, again.added, again.changed, again.unchanged) == (6, 0, 0, 6)
    assert held(office) == [
        ("1001", "2020-03-01", None),
        ("1002", "2021-09-01", None),
        ("1003", "2024-02-01", None),
        ("1004", "2022-06-01", "2026-01-29"),
        ("1005", "2026-02-01", None),
        ("1006", "2019-01-01", "2026-01-15"),
    ]


def test_an_old_list_revives_no_cancelled_mandate_and_a_new_one_ends_the_last(office, read):
    office.run(add_house)
    active, changes = {"kind": "0603", "section": "0210"}, {"kind": "0603", "section": "0212"}
    read(mandate("0230", "1001", 1, "010320"), **active)
    read(mandate("0232", "1001", 1, "010320", "290126"), **changes)
    read(mandate("0230", "1001", 1, "010320"), **active)
    read(mandate("0231", "1001", 2, "010326"), mandate("0231", "1001", 3, "010626"), **changes)

    assert [each[1:] for each in held(office)] == [
        ("2020-03-01", "2026-01-29"),
        ("2026-03-01", "2026-05-31"),
        ("2026-06-01", None),
    ]


def test_an_absurd_number_of_mandates_for_one_customer_is_refused_and_not_ground_through(office, read):
    office.run(add_house)

    with pytest.raises(Refused, match="over 100 aftaler"):
        read(*(mandate("0231", "1001", number, "010320") for number in range(200)), kind="0603", section="0212")


def test_a_dry_run_needs_no_right_to_write(office):
    office.run(add_sample_customers)

    assert [office.read(answers.read_delivery, path, dry_run=True).added for path in (PAYMENTS, MANDATES)] == [7, 6]


def test_a_collection_meets_its_own_bills_and_not_older_arrears(office, read, tmp_path):
    house = office.run(add_payer)
    old = office.run(bill, house, "900", date(2026, 1, 5))
    office.run(bill, house, "250", kind="statement")
    office.run(bill, house, "1000")
    office.run(sending.write_delivery, DUE, tmp_path / "0601.txt")

    read(automatic("0236", *debits(tmp_path / "0601.txt")[0], due=date(2026, 2, 6)))

    assert [claim.movement.document for claim in office.read(accounts.standing_of, house.customer).open] == [old]
    assert [each.state for each in office.read(deliveries.items, 1)] == ["Betalt"]
    with pytest.raises(Refused, match="har svaret"):
        office.run(sending.withdraw, 1)


def test_an_unknown_customer_waits_and_is_remembered_once_chosen(office, read):
    house = office.run(add_house)
    report = read(automatic("0236", "4711", 10000), automatic("0236", "1001           ", 500))
    assert (report.waiting, report.problems[0].row, balance(office, house)) == (1, 3, "-5.00")

    office.run(answers.assign, office.read(answers.waiting)[0].id, house.customer)
    read(automatic("0236", "4711", 20000, due=date(2026, 4, 7)), number=8)

    assert (office.read(answers.waiting), balance(office, house)) == ([], "-305.00")


def test_unknown_codes_sections_and_payouts_wait_unbooked(office, read):
    house = office.run(add_house)
    read(automatic("0277", "1001", 100), automatic("0236", "1001", -200))
    read(automatic("0236", "1001", 300), section="0216", number=8)

    waiting = office.read(answers.waiting)
    assert ([each.waiting for each in waiting], balance(office, house)) == (["code", "payout", "code"], "0.00")

    office.run(answers.book_as, waiting[0].id, house.customer, Decimal(1), received=True)
    office.run(answers.set_aside, [each.id for each in waiting[1:]])
    assert (office.read(answers.waiting), balance(office, house)) == ([], "-1.00")


def test_a_charge_back_read_before_its_payment_is_booked_when_that_comes(office, read):
    house = office.run(add_payer)
    office.run(bill, house, "1000")

    assert read(automatic("0239", "1001", 100000, day=date(2026, 2, 9)), number=9).waiting == 1
    read(automatic("0236", "1001", 100000), number=8)

    assert (office.read(answers.waiting), balance(office, house)) == ([], "1000.00")


def test_another_creditors_delivery_is_refused(office):
    office.run(Books.save, UTILITY.changed(bs_creditor="07654321"))

    with pytest.raises(Refused, match="til PBS-nummer 01234567"):
        office.run(answers.read_delivery, PAYMENTS)
