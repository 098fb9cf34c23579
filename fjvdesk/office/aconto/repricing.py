"""Bringing stored budgets up to the prices in force, and telling each customer of the new rates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from fjvdesk.billing.aconto.instalments import PriceStep, RateKind
from fjvdesk.billing.trials.price_rise import first_day_of_new_prices
from fjvdesk.core import danish
from fjvdesk.core.periods import Period, year_name
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.prices.new_rates import NewRates, new_rates_letter
from fjvdesk.office.budget.plans import Planner, RatePlan, in_chunks, store, supplies_for
from fjvdesk.office.ledger import documents
from fjvdesk.office.ledger.documents import Filing
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.texts import texts
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.supply.supplies import Supply


@dataclass(frozen=True)
class Repriced:
    """One stored budget as it stands, and as the prices and areas in force would have it."""

    site: Site
    name: str
    before: RatePlan
    after: RatePlan
    new_prices_from: date | None  # none where only the property's facts have changed

    @property
    def change(self) -> Decimal:
        return self.after.budget.total - self.before.budget.total

    @property
    def new_rates(self) -> NewRates:
        return NewRates(
            before=tuple(rate for rate in self.before.rates if not rate.billed),
            after=tuple(rate for rate in self.after.rates if not rate.billed),
            budget_before=self.before.budget.total,
            budget_after=self.after.budget.total,
            new_prices_from=self.new_prices_from,
        )


def repricing(books: Books, year: int) -> list[Repriced]:
    """The budgets that `reprice` would change. Those with agreed rates, and leavers', are left alone."""
    customers = parties.customers(books)
    budgets = []
    for planner, supply, plan in _stored_plans(books, year):
        try:
            after, new_prices_from = _at_todays_prices(planner, supply, plan)
        except Refused as refused:
            raise refused.at(f"Installation {supply.site.number}") from None
        if after.budget.total != plan.budget.total:
            budgets.append(Repriced(supply.site, customers[plan.customer_id].name, plan, after, new_prices_from))
    return budgets


def reprice(books: Books, year: int) -> list[Document]:
    """Stores the new budgets, and issues a letter to each customer whose rates change."""
    budgets = repricing(books, year)
    keep(books, budgets)
    return documents.issue_all(books, letters(books, budgets))


def keep(books: Books, budgets: Sequence[Repriced]) -> None:
    if not budgets:
        return
    store(books, [budget.after for budget in budgets])
    count = danish.count(len(budgets), "budget", "budgetter")
    year = year_name(books.tariff.year(budgets[0].after.year))
    books.log(f"{count} for {year} beregnet på ny med de gældende priser")


def letters(books: Books, budgets: Sequence[Repriced]) -> list[Filing]:
    """A letter for each budget whose coming rates change."""
    customers = parties.customers(books, {budget.after.customer_id for budget in budgets})
    sender = parties.sender(books)
    wording = texts(books)
    filings = []
    for budget in budgets:
        if not budget.new_rates.differ:
            continue
        plan = budget.after
        letter = new_rates_letter(budget.new_rates, books.today, wording)
        letter = parties.addressed(letter, sender, customers[plan.customer_id], budget.site)
        filings.append(Filing(letter, plan.customer_id, plan.installation_id, plan.year, plan.period))
    return filings


def _stored_plans(books: Books, year: int) -> Iterator[tuple[Planner, Supply, RatePlan]]:
    for chunk in in_chunks(books, None, "Beregner budgetter"):
        planner = Planner(books, year, chunk)
        if not planner.schedule.stored:
            continue
        for supply in supplies_for(books, year, chunk).values():
            for plan in planner.plans(supply):
                if _follows_prices(plan):
                    yield planner, supply, plan


def _follows_prices(plan: RatePlan) -> bool:
    days: tuple[Period, ...] = tuple(obligation.period for obligation in plan.obligations)
    if not plan.stored or plan.kind == RateKind.USE or not plan.open_dates:
        return False
    return days == plan.budget.days and not plan.budget.adjustment


def _at_todays_prices(planner: Planner, supply: Supply, plan: RatePlan) -> tuple[RatePlan, date | None]:
    """The same expected use, priced again. What new prices add is carried by the rates from their first day."""
    budget = planner.priced(supply, plan.obligations, plan.budget.use)
    new_prices_from = first_day_of_new_prices(plan.budget.bill, budget.bill)
    steps = plan.budget.price_steps
    if new_prices_from:
        steps += (PriceStep(new_prices_from, budget.total - plan.budget.total),)
    budget = replace(budget, price_steps=steps)
    return planner.plan(supply, plan.customer_id, plan.obligations, budget, stored=True), new_prices_from
