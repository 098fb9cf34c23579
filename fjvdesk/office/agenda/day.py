"""The figures of the day's overview: what is owed, the year's coming steps, and the heat that is sold."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlmodel import select

from fjvdesk.billing.aconto.instalments import RateKind
from fjvdesk.billing.receivables.ledger import aged
from fjvdesk.core.money import total
from fjvdesk.core.periods import DAY, year_name
from fjvdesk.office.budget.sold import SoldYear, sold_year
from fjvdesk.office.ledger import accounts
from fjvdesk.office.ledger.documents import uncredited
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.store.tables.settlement import Instalment

_STEP_PANES = ("steps", "instalments")


class Sum(NamedTuple):
    amount: Decimal
    customers: int


class Owed(NamedTuple):
    """As the list of accounts has it."""

    outstanding: Sum
    overdue: Sum  # a part of what is outstanding
    in_credit: Sum


@dataclass(frozen=True)
class Day:
    steps: Sequence[Todo]  # never empty, and the next one first
    owed: Owed
    sold: SoldYear


def day_figures(books: Books, todos: Sequence[Todo]) -> Day:
    """The day's overview. `todos` is Huskeliste, which has already found the steps that it is time for."""
    return Day(_steps(books, todos), _owed(books), sold_year(books))


def _owed(books: Books) -> Owed:
    """The balances are summed by SQLite. Only an account that owes something is gone through for what is overdue."""
    balances = accounts.balances(books)
    debts = {customer_id: balance for customer_id, balance in balances.items() if balance > 0}
    overdue = [total(aged(account, books.today)[1:]) for account in accounts.standings(books, list(debts)).values()]
    return Owed(
        outstanding=_sum(list(debts.values())),
        overdue=_sum([amount for amount in overdue if amount]),
        in_credit=_sum([-balance for balance in balances.values() if balance < 0]),
    )


def _sum(amounts: Sequence[Decimal]) -> Sum:
    return Sum(total(amounts), len(amounts))


def _steps(books: Books, todos: Sequence[Todo]) -> list[Todo]:
    """The rates and year-ends that it is time for, in Huskeliste's order, and then those that are still to come."""
    steps = [todo for todo in todos if todo.place.tab == "yearend" and todo.place.pane in _STEP_PANES]
    years_being_billed = {step.place.id for step in steps if step.place.pane == "instalments"}
    year = books.tariff.year_of(books.today)
    period = books.tariff.year(year)
    coming = [Todo(f"Årsafregning for {year_name(period)}", Place("yearend", year, "steps"), period.last + DAY)]
    for rate_year in (year, year + 1):
        rates = list(_unbilled_rates(books, rate_year))
        coming += rates[1:] if rate_year in years_being_billed else rates  # Huskeliste has the first
    return steps + sorted(coming, key=lambda step: step.due or date.max)


def _unbilled_rates(books: Books, year: int) -> Iterator[Todo]:
    """The year's rates that have not fallen due, and that nobody has been billed."""
    period = books.tariff.year(year)
    if not books.tariff.touches(period):
        return
    query = select(Instalment.rate).where(Instalment.year == year, Instalment.kind == RateKind.RATE).distinct()
    billed = set(books.session.exec(query.where(uncredited(Instalment.document))))
    for number, due in enumerate(books.tariff.due_dates(year), 1):
        if due >= books.today and number not in billed:
            yield Todo(f"Rate {number} {year_name(period)} skal opkræves", Place("yearend", year, "instalments"), due)
