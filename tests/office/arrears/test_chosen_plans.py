"""A plan over chosen bills, by number of parts or by monthly amount."""

from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.billing.receivables.debt import PlanPart
from fjvdesk.billing.receivables.plan_parts import revised
from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.aconto import rates
from fjvdesk.office.arrears import plans
from fjvdesk.office.arrears.cases import load_case
from fjvdesk.office.payments import mandates
from fjvdesk.office.payments.booking import book_payment
from tests.support.debtor import bill, on
from tests.support.town import add_house, pdf_text

MARCH = date(2026, 3, 1)


def terms(office, house, number, monthly):
    claims = [candidate.claim.movement for candidate in office.read(plans.candidates, house.customer)]
    chosen = frozenset(claim.id for claim in claims if claim.document == number)
    return plans.PlanTerms(None, MARCH, fee=False, monthly=D(monthly), bills=chosen)


def test_its_payments_meet_its_own_bills_while_an_older_one_is_still_reminded_of(office, house):
    newer = office.run(bill, house, 2000, "2026-02-06")
    on(office, "2026-02-16")

    agreement = office.run(plans.agree_plan, house.customer, terms(office, house, newer, 800))
    on(office, "2026-03-01").run(book_payment, house.customer, D(800), document=agreement.number)

    debt = on(office, "2026-03-20").read(load_case, house.customer).debt
    # The interest is that of the chosen bill alone: 2.000 kr. at 8,75 % for 10 days.
    assert [part.amount for part in debt.plan.parts] == [800, 800, D("404.79")]
    assert (debt.plan_state, debt.amount) == ("kept", 4000)


def test_it_tells_of_the_draw_that_it_takes_a_rate_out_of(office):
    house = office.run(add_house)
    office.run(mandates.start, house.customer, date(2020, 1, 1))
    [rate] = office.run(rates.issue_rate, 2026, 1).documents

    agreement = office.run(plans.agree_plan, house.customer, terms(office, house, rate.number, 1000))

    assert "Der trækkes ikke noget via Betalingsservice 5. februar 2026." in pdf_text(render(agreement))


@pytest.mark.parametrize(
    ("number", "monthly", "message"),
    [(1, "111.11", "mindst 111,12 kr."), (1, 0, "over 0"), (99, 500, "mindst én regning")],
)
def test_terms_that_cannot_hold_are_refused(office, house, number, monthly, message):
    with pytest.raises(Refused, match=message):
        office.read(plans.draft_plan, house.customer, terms(office, house, number, monthly))


@pytest.mark.parametrize(
    ("today", "most", "expected"),
    [
        (MARCH, 36, [(3, 500), (4, 500), (5, 500), (6, 100)]),
        (MARCH, 3, [(3, 500), (4, 500), (5, 600)]),
        (date(2026, 6, 15), 2, [(3, 500), (4, 200), (7, 900)]),
    ],
    ids=["more parts", "no more than the sheet allows", "never on a day that has passed"],
)
def test_a_larger_debt_lengthens_the_plan(today, most, expected):
    parts = (PlanPart(MARCH, D(500)), PlanPart(date(2026, 4, 1), D(200)))

    assert [(part.due.month, part.amount) for part in revised(parts, D(900), today, most)] == expected
