from datetime import date
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from fjvdesk.billing.balance import Account, ComingRate, Terms, Unpaid, after, meet

TODAY = date(2027, 1, 15)
DATES = [date(2027, month, 5) for month in (2, 4, 7, 10)]
RATES = tuple(ComingRate(due, Decimal(4000)) for due in DATES)


def owing(amount):
    return (Unpaid("Rate 4", date(2026, 10, 5), Decimal(amount)),)


def test_a_credit_meets_unpaid_rates_before_anything_is_paid_out():
    met = meet(Decimal(-6000), Account(owing(1500)), Terms(DATES[0], True, RATES), TODAY)

    assert (met.to_unpaid, met.to_rates, met.paid_out) == (1500, (4000, 0, 0, 0), 500)


def test_a_large_credit_may_be_carried_to_the_later_rates():
    met = meet(Decimal(-9000), Account(), Terms(DATES[0], True, RATES, carry=True), TODAY)

    assert (met.to_rates, met.paid_out) == ((4000, 4000, 1000, 0), 0)


def test_a_credit_goes_with_the_second_rate_where_the_sheet_says_so():
    assert meet(Decimal(-100), Account(), Terms(DATES[1], True, RATES), TODAY).to_rates == (0, 100, 0, 0)


def test_a_deposit_meets_old_bills_before_the_statement():
    met = meet(Decimal(800), Account(owing(1500), deposit=Decimal(2000)), Terms(DATES[0]), TODAY)

    assert (met.to_unpaid, met.to_pay, met.paid_out) == (1500, 300, 0)


def test_a_credit_on_the_account_is_promised_to_one_statement_only():
    account, terms = Account(credit=Decimal(500)), Terms(DATES[0])
    first = meet(Decimal(800), account, terms, TODAY)

    second = meet(Decimal(800), after(account, first, "Første", DATES[0]), terms, TODAY)

    assert (first.to_pay, second.to_pay) == (300, 800)


kroner = st.decimals(0, 30000, places=2)


@given(st.decimals(-30000, 30000, places=2), kroner, kroner, st.booleans(), st.booleans(), st.booleans())
def test_every_krone_is_accounted_for(balance, unpaid, deposit, with_rate, carry, known):
    terms = Terms(DATES[0], with_rate, RATES if known else (), carry)

    met = meet(balance, Account(owing(unpaid), deposit=deposit), terms, TODAY)

    assert met.to_pay - met.to_unpaid - sum(met.to_rates) - met.paid_out - met.kept == balance - deposit
    assert min(met.to_pay, met.to_unpaid, met.paid_out, met.kept, *met.to_rates) >= 0
