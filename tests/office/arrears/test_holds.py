"""A hold stops reminders, interest and payouts."""

from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.billing.receivables.holds import HoldReason
from fjvdesk.core.problems import Refused
from fjvdesk.office.agenda.gathering import agenda
from fjvdesk.office.arrears import proposals
from fjvdesk.office.arrears.run import uncharged_interest
from fjvdesk.office.ledger import holds
from fjvdesk.office.ledger.holds import HoldTerms
from fjvdesk.office.payments import booking, payouts
from tests.support.debtor import bill, on, send

REVIEW = date(2026, 4, 1)


def test_a_held_account_is_not_reminded_and_its_days_stay_free_of_interest(office, house):
    hold = on(office, "2026-02-11").run(holds.place, house.customer, HoldTerms(HoldReason.ESTATE, REVIEW))

    assert not any(row.sendable for row in on(office, "2026-05-01").read(proposals.propose).rows)
    with pytest.raises(Refused):
        send(office, "2026-05-01", house, "reminder")

    office.run(holds.lift, hold)
    [reminder] = send(office, "2026-05-10", house, "reminder")
    # 4.000 kr. at 8,75 %, for 6–10 February and 1–10 May.
    assert [line.amount for line in reminder.lines] == [100, D("4.79"), D("9.59")]


def test_a_deleted_hold_leaves_no_trace_in_the_interest(office, house):
    hold = office.run(holds.place, house.customer, HoldTerms(HoldReason.ESTATE, REVIEW))
    assert on(office, "2026-02-16").read(uncharged_interest, house.customer) == 0

    office.run(holds.delete, hold)

    assert office.read(uncharged_interest, house.customer) == D("10.55")


def test_a_hold_on_one_bill_leaves_the_others_to_be_reminded_of(office, house):
    office.run(bill, house, 2000, "2026-02-05")
    office.run(holds.place, house.customer, HoldTerms(HoldReason.DISPUTE, REVIEW, house.bill))

    [row] = on(office, "2026-02-16").read(proposals.propose).rows

    assert (row.case.debt.amount, row.interest) == (2000, D("5.27"))
    assert row.case.debt.arrears == 6000
    assert "4.000,00 kr. af restancen rykkes der ikke for" in row.reason


def test_what_a_held_account_owes_is_listed_as_its_arrears(office, house):
    office.run(holds.place, house.customer, HoldTerms(HoldReason.ESTATE, REVIEW))

    [row] = on(office, "2026-02-16").read(proposals.propose).rows

    assert (row.case.debt.arrears, row.sendable) == (4000, False)


def test_nothing_is_paid_out_to_a_held_account(office, house):
    office.run(booking.book_payment, house.customer, D(5000))
    hold = office.run(holds.place, house.customer, HoldTerms(HoldReason.BANKRUPTCY, REVIEW))

    assert [credit.blocked for credit in office.read(payouts.credits)] == [True]
    with pytest.raises(Refused, match="bero"):
        office.run(booking.refund, house.customer, D(1000))

    office.run(holds.lift, hold)
    assert office.run(booking.refund, house.customer, D(1000)).amount == 1000


def test_the_agenda_asks_about_it_from_a_week_before_its_day(office, house):
    def asked(day):
        return [(todo.due, todo.urgent) for todo in on(office, day).read(agenda) if "stadig være i bero" in todo.text]

    hold = office.run(holds.place, house.customer, HoldTerms(HoldReason.AGREED_DELAY, REVIEW))
    assert [asked(day) for day in ("2026-03-24", "2026-03-25", "2026-04-02")] == [
        [],
        [(REVIEW, False)],
        [(REVIEW, True)],
    ]

    office.run(holds.mend, hold, HoldTerms(HoldReason.AGREED_DELAY, date(2026, 6, 1)))
    assert asked("2026-04-02") == []


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        (HoldTerms(HoldReason.DISPUTE, date(2026, 1, 4), 1), "senere dag"),
        (HoldTerms(HoldReason.DISPUTE, REVIEW, 99), "ingen ubetalt regning"),
        (HoldTerms(HoldReason.DISPUTE, REVIEW, 1, first_day=REVIEW), "senest gælde fra i dag"),
        (HoldTerms(HoldReason.DISPUTE, REVIEW), "allerede i bero"),
    ],
)
def test_a_hold_that_cannot_be_meant_is_refused(office, house, terms, message):
    office.run(holds.place, house.customer, HoldTerms(HoldReason.ESTATE, REVIEW))

    with pytest.raises(Refused, match=message):
        office.run(holds.place, house.customer, terms)
