from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.office.arrears import lists
from fjvdesk.office.arrears.plans import PlanTerms, agree_plan, end_plan
from fjvdesk.office.arrears.proposals import propose
from fjvdesk.office.payments.booking import book_payment
from tests.support.debtor import add_debtor, balance, bill, on, send


@pytest.fixture
def office(make_office):
    return make_office("aulum", date(2025, 1, 2))


@pytest.fixture
def house(office):
    return office.run(add_debtor, "2025-02-03")


def agree(office, house, **terms):
    return on(office, "2025-02-13").run(agree_plan, house.customer, PlanTerms(3, date(2025, 3, 3), **terms))


def state(office, day):
    (row,) = on(office, day).read(lists.plan_rows)
    return row.state, [each.text for each in office.read(propose).rows if each.text]


def test_a_plan_splits_the_debt_with_its_fee_and_interest(office, house):
    letter = agree(office, house)

    assert letter.amount == Decimal("221.78")  # 210 + 4000 x 10.75 % x 10/365
    assert [(str(part.due), str(part.amount)) for part in office.read(lists.plan_rows)[0].plan.parts] == [
        ("2025-03-03", "1407.26"),
        ("2025-04-03", "1407.26"),
        ("2025-05-03", "1407.26"),
    ]


def test_a_plan_has_no_more_parts_than_the_sheet_allows(office, house):
    with pytest.raises(Refused, match="1 til 3"):
        on(office, "2025-02-13").run(agree_plan, house.customer, PlanTerms(4, date(2025, 3, 3)))


def test_a_rate_can_be_split_before_it_is_due(office, house):
    with pytest.raises(Refused, match="ikke noget forfaldent"):
        office.run(agree_plan, house.customer, PlanTerms(2, date(2025, 2, 3)))

    office.run(agree_plan, house.customer, PlanTerms(2, date(2025, 2, 3), coming=True))

    assert office.read(lists.plan_rows)[0].next.amount == 2105


def test_a_kept_plan_holds_back_reminders_until_it_is_paid(office, house):
    letter = agree(office, house)
    for day in ("2025-03-03", "2025-04-08", "2025-05-02"):
        assert state(office, day) == ("kept", [])
        office.run(book_payment, house.customer, Decimal("1407.26"), document=letter.number)

    assert (state(office, "2025-06-01"), balance(office, house.customer)) == (("paid", []), 0)


def test_a_new_bill_is_reminded_of_on_its_own_while_the_plan_is_kept(office, house):
    agree(office, house)
    office.run(bill, house, 900, "2025-02-20")

    (row,) = on(office, "2025-03-03").read(propose).rows

    assert (row.text, row.case.debt.amount) == ("Rykker", 900)


def test_a_broken_plan_resumes_at_the_second_stage_and_does_not_revive(office, house):
    agree(office, house)
    assert state(office, "2025-03-09") == ("broken", ["Lukkevarsel"])

    send(office, "2025-03-10", house, "shutoff_notice")
    office.run(book_payment, house.customer, Decimal("1407.26"))

    assert state(office, "2025-04-10") == ("ended", ["Lukning"])


def test_an_ended_plan_leaves_the_whole_rest_to_be_demanded(office, house):
    agree(office, house, interest=False)
    office.run(end_plan, house.customer)

    (row,) = office.read(propose).rows

    assert (row.text, row.case.debt.amount) == ("Lukkevarsel", 4210)
