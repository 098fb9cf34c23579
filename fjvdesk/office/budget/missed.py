"""Rates whose dates have passed without a bill: spreading them over the coming rates, and taking that back."""

from datetime import date

from sqlmodel import col, func, select

from fjvdesk.billing.aconto.instalments import RateKind
from fjvdesk.core import danish
from fjvdesk.core.periods import year_name
from fjvdesk.core.problems import Refused
from fjvdesk.office.budget.plans import RatePlan, in_chunks, plans, store
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.budget import StoredBudget


def spread_over_coming(books: Books, year: int) -> int:
    """Gives up the passed dates of each customer who has a rate ahead. Returns how many budgets that was."""
    behind: list[RatePlan] = []
    for chunk in in_chunks(books, None, "Beregner budgetter"):
        for payers_plans in plans(books, year, chunk).values():
            behind += [plan for plan in payers_plans if _has_missed_and_coming(plan, books.today)]
    if not behind:
        raise Refused("Der er ingen kommende rater at fordele på. Opkræv raterne nu, eller lad opgørelsen tage dem.")
    store(books, behind)
    for plan in behind:
        books.get(StoredBudget, (year, plan.installation_id, plan.customer_id)).replanned = books.today
    count = danish.count(len(behind), "budget", "budgetter")
    books.log(f"Passerede rater fordelt på de kommende i {count} for {year_name(books.tariff.year(year))}")
    return len(behind)


def last_spread(books: Books, year: int) -> date | None:
    """The latest day on which passed rates of the year were given up."""
    return books.session.exec(select(func.max(StoredBudget.replanned)).where(StoredBudget.year == year)).one()


def bring_back(books: Books, year: int, day: date) -> None:
    """The dates that were given up on `day` can be billed again."""
    given_up = select(StoredBudget).where(StoredBudget.year == year, col(StoredBudget.replanned) == day)
    for budget in books.session.exec(given_up):
        budget.replanned = None
    books.log(f"Fordelingen af passerede rater fra {danish.day(day)} er fortrudt")


def _has_missed_and_coming(plan: RatePlan, today: date) -> bool:
    dates = [due for _, due in plan.open_dates]
    return plan.kind != RateKind.USE and bool(dates) and dates[0] < today <= dates[-1]
