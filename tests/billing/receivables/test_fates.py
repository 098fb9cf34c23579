"""What becomes of each open krone, and what the letters then ask for, without any data file."""

from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from fjvdesk.billing.receivables.asking import Asks, ComingRate, Letter, ask
from fjvdesk.billing.receivables.fates import FateKind, Obstacle, decide
from fjvdesk.billing.receivables.ledger import Movement
from fjvdesk.billing.receivables.payments import payments_of
from fjvdesk.billing.receivables.requests import CHANGES, RequestState, Way, as_asked
from fjvdesk.billing.receivables.situation import PaymentTerms, Situation
from fjvdesk.core.periods import Period

DATES = [date(2027, month, 5) for month in (2, 4, 7, 10)]
FEBRUARY, APRIL = DATES[:2]
ORDINARY = date(2027, 2, 1)
HOME = 1
MANDATE = (Period(date(2020, 1, 1)),)
DRAWN = Asks(collected=True)


def coming(taking_credit):
    return tuple(ComingRate(place + 1, due, Decimal(4000), place < taking_credit) for place, due in enumerate(DATES))


@dataclass
class Account:
    """One customer's entries and requests, kept as the books would keep them."""

    mandates: tuple = ()
    large_credit: str = "pay_out"
    today: date = date(2027, 1, 15)
    collected_on: tuple = ()
    supplied: tuple = (HOME,)
    movements: list = field(default_factory=list)
    requests: list = field(default_factory=list)

    @property
    def situation(self):
        return Situation(
            terms=PaymentTerms(self.today, ORDINARY, DATES, self.large_credit),
            movements=as_asked(self.movements, self.requests),
            requests=self.requests,
            mandates=self.mandates,
            collected_on=self.collected_on,
            supplied=self.supplied,
        )

    def book(self, kind, amount, due=None, settles=None):
        number = len(self.movements) + 1
        document = number if kind == "document" else None
        self.movements.append(Movement(number, kind, self.today, due, Decimal(amount), kind, document, settles, None))
        return self.movements[-1]

    def letter(self, amount, due=FEBRUARY, asks=DRAWN, credits=None):
        entry = self.book("document", amount, due, credits)
        return Letter(entry.id, entry, HOME, asks)

    def issue(self, *letters):
        asking = ask(self.situation, letters, len(self.movements))
        for request, state in asking.changed:
            assert state in CHANGES[request.state]
            self.requests[request.id - 1] = request._replace(state=state)
        for request in asking.new:
            self.requests.append(request._replace(id=len(self.requests) + 1))
        return asking.told

    def order(self):
        self.requests = [request._replace(state=RequestState.ORDERED) for request in self.requests]
        self.collected_on = (FEBRUARY,)

    def fates(self):
        fates = decide(self.situation)
        return [(fate.kind, fate.amount, fate.day) for fate in (*fates.claims, *fates.credit)]


def asked(told):
    return [(request.way, request.amount, request.due) for _, request in told.asked]


def test_a_credit_meets_unpaid_bills_and_then_waits_for_the_rate_before_anything_is_paid_out():
    account = Account()
    account.issue(account.letter(1500, date(2026, 10, 5)))

    (told,) = account.issue(account.letter(-6000, asks=Asks(coming=coming(1))))

    assert [(slip.document, slip.amount) for slip in told.lowered] == [(1, 0)]
    assert account.fates() == [(FateKind.KEPT, 4000, FEBRUARY), (FateKind.PAYOUT, 500, None)]


def test_a_large_credit_may_be_carried_to_the_later_rates():
    account = Account(large_credit="carry")

    account.issue(account.letter(-9000, asks=Asks(coming=coming(4))))

    assert account.fates() == [
        (FateKind.KEPT, amount, due) for amount, due in zip((4000, 4000, 1000), DATES, strict=False)
    ]


def test_two_statements_in_one_run_ask_for_their_sum():
    account = Account()

    owing, in_credit = account.issue(account.letter(5498), account.letter("-2371.50"))

    assert asked(owing) == [(Way.SLIP, Decimal("3126.50"), FEBRUARY)]
    assert (asked(in_credit), in_credit.lowered) == ([], [])


def test_a_new_bill_does_not_take_a_credit_away_from_one_that_falls_due_later():
    account = Account()
    account.book("payment", -500)
    account.issue(account.letter(4000, APRIL))

    (invoice,) = account.issue(account.letter(800, ORDINARY, Asks()))

    assert asked(invoice) == [(Way.SLIP, 800, ORDINARY)]
    assert account.fates() == [(FateKind.BY_HAND, 800, ORDINARY), (FateKind.BY_HAND, 3500, APRIL)]


def test_an_ordered_draw_covers_the_correction_and_the_rest_waits_for_the_answer():
    account = Account(MANDATE)
    account.issue(account.letter("4377.50"))
    account.order()

    _, corrected = account.issue(account.letter("-4377.50", None, credits=1), account.letter("3733.75"))

    assert asked(corrected) == []
    assert [(draw.due, draw.amount) for draw in corrected.collections] == [(FEBRUARY, Decimal("4377.50"))]
    payout = decide(account.situation).payout
    assert (payout.amount, payout.obstacle) == (Decimal("643.75"), Obstacle.ANSWER)


def test_a_bill_after_the_customers_0601_is_drawn_with_the_next():
    account = Account(MANDATE)
    account.issue(account.letter(4000))
    account.order()

    (late,) = account.issue(account.letter(200))

    assert asked(late) == [(Way.MANDATE, 200, APRIL)]


def test_a_promise_is_missed_after_the_late_deadline_and_the_next_bill_takes_it_along():
    account = Account(MANDATE)
    account.issue(account.letter(4000))
    account.today = date(2027, 1, 27)  # the third-last bank day of January
    assert account.fates() == [(FateKind.PROMISED, 4000, FEBRUARY)]
    account.today = date(2027, 1, 28)
    assert account.fates() == [(FateKind.MISSED, 4000, FEBRUARY)]

    (told,) = account.issue(account.letter(3000, APRIL))

    assert [(draw.due, draw.amount) for draw in told.collections] == [(FEBRUARY, 0), (APRIL, 7000)]


def test_a_reminders_slip_pays_the_bills_that_it_names_and_not_an_older_one():
    account = Account()
    account.issue(account.letter(900, date(2026, 10, 5), Asks()), account.letter(400, date(2026, 11, 5)))
    reminder = account.letter(100, ORDINARY, Asks(gathers=frozenset({2})))
    account.issue(replace(reminder, speaks=False))

    account.book("payment", -500, settles=reminder.number)

    assert account.fates() == [(FateKind.BY_HAND, 900, date(2026, 10, 5))]


amounts = st.integers(-9000, 9000).filter(bool)


@given(st.lists(st.lists(amounts, min_size=1, max_size=3), max_size=4), st.booleans(), st.integers(0, 4))
def test_after_every_run_each_krone_has_been_asked_for_once(runs, has_mandate, taking_credit):
    account = Account(MANDATE if has_mandate else ())
    for run in runs:
        all_told = account.issue(
            *[account.letter(amount, asks=Asks(True, coming=coming(taking_credit))) for amount in run]
        )

        live = [request for request in account.requests if request.state in (RequestState.PROMISED, RequestState.SENT)]
        assert sum(request.amount if request.claim else -request.amount for request in live) == sum(
            movement.amount for movement in account.movements
        )
        assert [sum(payment.amount for payment in payments_of(told)) for told in all_told] == run


def test_a_payout_keeps_the_credit_that_it_was_ordered_from():
    account = Account(MANDATE)
    account.issue(account.letter(-3000))
    account.order()
    (invoice,) = account.issue(account.letter(1250, ORDINARY, Asks()))

    payout = account.book("refund", 3000)
    account.requests[0] = account.requests[0]._replace(state=RequestState.PAID, payment=payout.id)

    assert asked(invoice) == [(Way.SLIP, 1250, ORDINARY)]
    assert account.fates() == [(FateKind.BY_HAND, 1250, ORDINARY)]


def test_a_credit_that_was_to_stay_is_not_paid_out_before_a_letter_says_so():
    account = Account()
    account.issue(account.letter(-500, asks=Asks(coming=coming(1))))
    account.supplied = ()
    assert [(fate.kind, fate.obstacle) for fate in decide(account.situation).untold] == [
        (FateKind.PAYOUT, Obstacle.NOTICE)
    ]

    account.issue(Letter(99, None))

    fates = decide(account.situation)
    assert (fates.untold, fates.payout.amount, fates.payout.obstacle) == ([], 500, None)
