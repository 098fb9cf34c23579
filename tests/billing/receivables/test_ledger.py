from datetime import date, timedelta
from decimal import Decimal

from fjvdesk.billing.receivables.ledger import Movement, aged, standing

FEBRUARY, APRIL = date(2026, 2, 5), date(2026, 4, 7)


def entry(number, amount, kind="document", due=None, settles=None, reverses=None):
    document = number if kind == "document" else None
    return Movement(number, kind, date(2026, 1, number), due, Decimal(amount), "", document, settles, reverses)


RATES = [entry(1, 1000, due=FEBRUARY), entry(2, 1000, due=APRIL)]


def left(*more, day=None):
    return {claim.movement.id: claim.left for claim in standing([*RATES, *more], day).open}


def test_a_payment_without_a_reference_meets_the_oldest_claim_first():
    assert left(entry(3, -1200, "payment")) == {2: 800}


def test_a_payment_meets_the_document_or_the_due_date_that_it_names():
    assert left(entry(3, -1200, "payment", settles=2)) == {1: 800}
    assert left(entry(3, -1200, "payment", due=APRIL)) == {1: 800}


def test_a_statements_credit_meets_arrears_before_the_rate_that_it_falls_due_with():
    assert left(entry(3, -1200, due=APRIL)) == {2: 800}


def test_a_reversal_reopens_the_claim_from_its_own_day():
    undone = entry(3, -1000, "payment"), entry(4, 1000, "reversal", reverses=3)

    assert left(*undone, day=date(2026, 1, 3)) == {2: 1000}
    assert left(*undone) == {1: 1000, 2: 1000}


def test_crediting_a_credit_leaves_the_bills_open_and_not_the_credit_note():
    assert left(entry(3, -500), entry(4, 500, settles=3)) == {1: 1000, 2: 1000}


def test_claims_are_aged_from_the_day_after_they_fall_due():
    lates = {0: 1, 1: 2, 30: 4, 31: 8, 60: 16, 61: 32, 90: 64, 91: 128}
    claims = [entry(at, amount, due=APRIL - timedelta(late)) for at, (late, amount) in enumerate(lates.items(), 1)]

    assert aged(standing(claims), APRIL) == [1, 6, 24, 96, 128]
