from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fjvdesk.billing.receivables.interest import InterestTerms, MissingRates, accrued
from fjvdesk.billing.receivables.ledger import Movement, standing
from fjvdesk.core.bankdays import bank_day_from
from fjvdesk.tariff.load import load_tariff
from fjvdesk.tariff.sheet import Tariff

HALS = load_tariff("hals", Path())  # + 7 points
RATES = {date(2026, 1, 1): Decimal("1.75"), date(2026, 7, 1): Decimal("2.00")}


def bill(due, issued="2026-01-01", amount=4000):
    day, due = date.fromisoformat(issued), date.fromisoformat(due)
    return Movement(1, "document", day, due, Decimal(amount), "Aconto", 1, None, None)


def credit(day, amount, kind="payment", id=2, settles=None):
    return Movement(id, kind, date.fromisoformat(day), None, -Decimal(amount), "", None, settles, None)


def amounts(movements, through, tariff=HALS, **terms):
    terms = InterestTerms(tariff, RATES, **terms)
    found = accrued(standing(movements).claims, date.fromisoformat(through), terms, {})
    return [(each.period.days, str(each.line.amount)) for each in found]


def with_margin(margin):
    sheet = HALS.sheets[0]
    return Tariff((sheet.model_copy(update={"arrears": sheet.arrears.changed(interest_margin=margin)}),))


def test_interest_is_split_at_the_half_year():
    # 4000 x 8.75 % x 20/365 = 19.178; 4000 x 9 % x 15/365 = 14.795
    assert amounts([bill("2026-06-10")], "2026-07-15") == [(20, "19.18"), (15, "14.79")]


def test_a_part_payment_lowers_what_bears_interest_from_the_next_day():
    paid = [bill("2026-02-05"), credit("2026-02-15", 1000), credit("2026-03-07", 3000, id=3)]

    assert amounts(paid, "2026-12-01") == [(10, "9.59"), (20, "14.38")]  # 4000 for 10 days, 3000 for 20


def test_interest_waits_until_the_customer_has_had_thirty_days_to_check_the_bill():
    assert amounts([bill("2026-02-05", issued="2026-01-25")], "2026-03-06") == [(10, "9.59")]  # from 25 February


def test_paying_on_the_first_bank_day_after_a_closed_due_date_is_on_time():
    sunday = bill("2026-03-01")

    assert amounts([sunday, credit("2026-03-02", 4000)], "2026-04-01", open_day=bank_day_from) == []
    assert amounts([sunday, credit("2026-03-03", 4000)], "2026-04-01", open_day=bank_day_from) == [(2, "1.92")]


@pytest.mark.parametrize("kind", ["document", "write_off"])
def test_what_is_credited_or_written_off_bears_no_interest(kind):
    assert amounts([bill("2026-02-05"), credit("2026-05-01", 4000, kind, settles=1)], "2026-06-01") == []


def test_a_payment_that_is_charged_back_was_never_made():
    back = Movement(3, "reversal", date(2026, 2, 12), None, Decimal(4000), "", None, None, 2)

    assert amounts([bill("2026-02-05"), credit("2026-02-05", 4000), back], "2026-02-15") == [(10, "9.59")]


def test_only_a_business_can_pay_more_than_eight_points():
    late, steep = [bill("2026-02-05", amount=3650)], with_margin(12)

    assert amounts(late, "2026-02-15", steep) == [(10, "9.75")]
    assert amounts(late, "2026-02-15", steep, consumer=False) == [(10, "13.75")]


def test_a_sheet_without_a_margin_charges_no_interest():
    assert amounts([bill("2026-02-05")], "2027-09-01", with_margin(None)) == []


def test_every_missing_half_year_is_asked_for():
    with pytest.raises(MissingRates, match=r"1\. halvår 2027 og 2\. halvår 2027"):
        amounts([bill("2026-02-05")], "2027-09-01")


@given(st.lists(st.integers(0, 300), min_size=1, max_size=6))
def test_charging_in_steps_takes_each_day_once(steps):
    claims, charged = standing([bill("2026-02-05"), credit("2026-04-01", 1500)]).claims, []
    for days in steps:
        through = date(2026, 2, 5) + timedelta(days)
        charged += [each.period for each in accrued(claims, through, InterestTerms(HALS, RATES), {1: charged})]

    assert sum(period.days for period in charged) == max(steps)
