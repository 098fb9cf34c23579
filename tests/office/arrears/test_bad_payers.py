"""A seeded year of bad payers, lived through the office's own operations."""

import random
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

import pytest
from sqlmodel import select

from fjvdesk.billing.receivables.dunning import MOST_FEES
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import add_months
from fjvdesk.core.problems import Refused
from fjvdesk.office.aconto.rates import issue_rate
from fjvdesk.office.arrears import deposits, lists, plans, run, shutoffs
from fjvdesk.office.arrears.cases import charged_days, load_debts, possibly_overdue
from fjvdesk.office.arrears.proposals import propose
from fjvdesk.office.bookkeeping.journal import disagreements
from fjvdesk.office.ledger import accounts
from fjvdesk.office.moves.recording import Move, record_move
from fjvdesk.office.payments import booking
from fjvdesk.office.register.create import CustomerDetails
from fjvdesk.store.tables.arrears import Shutoff
from fjvdesk.store.tables.documents import Entry
from tests.support.arrears import remind
from tests.support.debtor import add_landlord
from tests.support.town import FIRST_YEAR, add_house


def pay(books, dice, customer, house):
    standing = accounts.standing_of(books, customer)
    amount = rounded(standing.balance * Decimal(dice.choice(["0.2", "0.5", "1", "1.1"])))
    named = dice.choice([None, *(claim.movement.document for claim in standing.open)])
    booking.book_payment(books, customer, amount, document=named)


def charge_back(books, dice, customer, house):
    if paid := books.session.exec(select(Entry.id).where(Entry.customer_id == customer, Entry.kind == "payment")).all():
        booking.reverse(books, dice.choice(paid), "Tilbageført")


def agree(books, dice, customer, house):
    plans.agree_plan(books, customer, plans.PlanTerms(3, books.today + timedelta(7), coming=dice.random() < 0.5))


def secure(books, dice, customer, house):
    deposits.demand_deposit(books, house.installation, customer, Decimal(900), books.today)
    deposits.receive_deposit(books, customer, Decimal(dice.choice([400, 900])), books.today)


def open_again(books, dice, customer, house):
    shutoffs.reopen(books, house.installation, books.today)


def move(books, dice, customer, house):
    record_move(books, house.installation, Move(books.today, CustomerDetails("Ny Lejer")))


def remind_anyway(books, dice, customer, house):
    remind(books, customer)


EVENTS = (pay, pay, pay, charge_back, agree, secure, open_again, move, remind_anyway)


def follow_the_run(books):
    rows = propose(books).rows
    assert [row.reason for row in rows if row.problem] == []
    run.send(books, [row.choice for row in rows if row.sendable])
    for row in rows:
        if row.is_due and row.next.step == "shutoff":
            shutoffs.shut_off(books, row.customer.id, books.today, shutoffs.CHECKLIST)


def check_the_day(books):
    standings = accounts.standings(books)
    most = possibly_overdue(books)
    for key, each in standings.items():
        assert sum(claim.left for claim in each.overdue(books.today)) <= most.get(key, 0)
    for debt in load_debts(books, standings).values():
        fees = [each.day for each in debt.letters if each.fee and each.kind.endswith(("reminder", "_notice"))]
        assert all((later - earlier).days >= 10 for earlier, later in pairwise(fees))
        if fees and fees[-1] == books.today:
            assert sum(day >= debt.unbroken_since for day in fees) <= MOST_FEES


def check_the_year(books):
    customers = accounts.balances(books)
    for periods in charged_days(books, customers).values():
        assert all(earlier.last < later.first for earlier, later in pairwise(sorted(periods)))
    debts = load_debts(books, customers)
    for row in books.session.exec(select(Shutoff)):
        told = [each.day for each in debts[row.customer_id].letters if each.kind == "alternatives"]
        assert add_months(min(told), 1) <= row.day
    assert all(row.holding.held >= 0 for row in lists.deposit_rows(books))
    assert list(disagreements(books)) == []
    return sum(len(debt.letters) for debt in debts.values())


def live_a_year(office, year, seed):
    dice, houses = random.Random(seed), [office.run(add_house, address=f"Vej {number}") for number in (1, 2, 3)]
    office.run(add_landlord, houses[0])
    dues = dict(enumerate(office.read(lambda books: books.tariff.due_dates(year)), 1))
    while office.today < date(year, 12, 15):
        for number in [number for number, due in dues.items() if (due - office.today).days < 35]:
            office.run(issue_rate, year, number)
            del dues[number]
        for _ in range(2):
            customer = dice.choice(sorted(office.read(accounts.balances)) or [1])
            with suppress(Refused):
                office.run(dice.choice(EVENTS), dice, customer, dice.choice(houses))
        office.run(follow_the_run)
        office.read(check_the_day)
        office.work_date = office.today + timedelta(dice.randint(4, 16))
    return office.read(check_the_year)


@pytest.mark.long
@pytest.mark.parametrize(("tariff", "seed"), [("hals", 1), ("aulum", 2)])
def test_the_limits_hold_and_the_books_agree_whatever_the_customers_do(make_office, tariff, seed):
    year = FIRST_YEAR[tariff]

    assert live_a_year(make_office(tariff, date(year, 1, 1)), year, seed) > 10
