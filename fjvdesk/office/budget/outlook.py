"""Where each customer's year is heading: who cools worst, and who will have much to pay back."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal

from fjvdesk.billing.aconto.billed_use import in_told_unit, priced_unit, told_working
from fjvdesk.billing.aconto.budget import BudgetBasis, budget_days
from fjvdesk.billing.aconto.cooling import statement_cooling
from fjvdesk.billing.aconto.forecast import Forecast, forecast
from fjvdesk.billing.aconto.instalments import RateKind
from fjvdesk.core.money import rounded, total, with_vat
from fjvdesk.core.problems import Refused
from fjvdesk.core.units import as_billed
from fjvdesk.office.budget.plans import Planner, RatePlan, in_chunks, supplies_for
from fjvdesk.office.budget.settings import Budgeting
from fjvdesk.office.ledger.statements import statement_facts
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.supply.supplies import Supply

_FIRST_WEEKS = timedelta(31)


@dataclass(frozen=True, slots=True)
class YearOutlook:
    """One customer's year in figures, all amounts with VAT. Those of the forecast are None until there are readings."""

    site: Site
    customer_id: int
    name: str
    basis: BudgetBasis
    budget_working: str
    stored: bool
    budget_kwh: Decimal
    budget: Decimal
    billed: Decimal
    rates: Decimal  # billed and planned
    open_rates: int
    settled: bool
    measured_to: date | None = None
    kwh: Decimal | None = None
    total: Decimal | None = None
    balance: Decimal | None = None  # positive: the customer will have to pay
    supply: Decimal | None = None
    returned: Decimal | None = None
    degrees: Decimal | None = None  # outside the neutral zone; positive costs
    motivation: Decimal | None = None
    degree_worth: Decimal | None = None
    working: str = ""
    motivation_working: str = ""
    cooling: Decimal | None = None
    water: Decimal | None = None  # m³ in place of `kwh`, where the meter counts no energy
    budget_water: Decimal | None = None
    unit: str = "kWh"  # that the heat is priced in

    @property
    def account(self) -> tuple[int, int]:
        return self.site.id, self.customer_id

    def heat_in(self, unit: str) -> Decimal | None:
        return None if self.kwh is None or self.water is not None else as_billed(self.kwh, "kWh", unit)

    def budget_in(self, unit: str) -> Decimal | None:
        return as_billed(self.budget_kwh, "kWh", unit) if self.budget_water is None else None


@dataclass(frozen=True)
class Outlooks:
    rows: list[YearOutlook]
    limit: Decimal  # from which a back payment is large

    @property
    def back_payments(self) -> list[YearOutlook]:
        """The customers who are heading for a large back payment, the largest first."""
        large = (row for row in self.rows if not row.settled and row.balance and row.balance >= self.limit)
        return sorted(large, key=lambda row: -(row.balance or 0))

    @property
    def by_cooling(self) -> list[YearOutlook]:
        """The customers with temperatures, worst first: by degrees outside the zone, then by return temperature."""
        known = (row for row in self.rows if (row.returned, row.degrees, row.cooling) != (None, None, None))
        return sorted(known, key=lambda row: (-(row.degrees or 0), -(row.returned or 0), row.cooling or 0))

    @property
    def surcharges(self) -> list[Decimal]:
        return [row.motivation for row in self.rows if row.motivation and row.motivation > 0]

    @property
    def surcharge_total(self) -> Decimal:
        return total(self.surcharges)

    @property
    def back_payment_total(self) -> Decimal:
        return total(row.balance for row in self.back_payments if row.balance)

    @property
    def budget_total(self) -> Decimal:
        return total(row.budget for row in self.rows)

    @property
    def unread(self) -> int:
        """How many have no forecast for want of readings."""
        return sum(row.total is None for row in self.rows)

    def updated(self, new: "Outlooks") -> "Outlooks":
        """These outlooks, with those that `new` has calculated again in their places."""
        fresh = {row.account: row for row in new.rows}
        return Outlooks([fresh.get(row.account, row) for row in self.rows], new.limit)


def outlooks(books: Books, year: int, installation_ids: Collection[int] | None = None) -> Outlooks:
    return Outlooks(list(_rows(books, year, installation_ids)), books.settings(Budgeting).large_back_payment)


def outlooks_again(books: Books, year: int, before: Outlooks, installation_ids: Collection[int]) -> Outlooks:
    """What `outlooks` gives, when nothing but these installations' readings has changed since `before`."""
    again = outlooks(books, year, installation_ids)
    accounts_before = {row.account for row in before.rows if row.site.id in installation_ids}
    if accounts_before != {row.account for row in again.rows}:  # a budget has come or gone
        return outlooks(books, year)
    return before.updated(again)


def measured_year(books: Books) -> int:
    """The year to begin with: in a year's first weeks there is more to see in the last one."""
    year = books.tariff.year_of(books.today - _FIRST_WEEKS)
    return year if budget_days(books.tariff, year) else books.tariff.year_of(books.today)


def forecast_of(planner: Planner, supply: Supply, plan: RatePlan) -> Forecast | None:
    """The statement that the customer's year is heading for. There is none until some of the year is measured."""
    stretches = [
        statement_facts(planner.tariff, supply, replace(obligation, final=False)) for obligation in plan.obligations
    ]
    stretches[0] = replace(stretches[0], billed=_a_conto(planner, plan))
    return forecast(planner.tariff, stretches, plan.budget.use, planner.weather)


def outlook_of(planner: Planner, supply: Supply, plan: RatePlan, name: str) -> tuple[YearOutlook, Forecast | None]:
    """The customer's year in figures, and the forecast that they are taken from."""
    budget = plan.budget
    issued = planner.schedule.settled((plan.installation_id, plan.customer_id))
    settled = not any(obligation.period.without(issued) for obligation in plan.obligations)
    outlook = YearOutlook(
        site=supply.site,
        customer_id=plan.customer_id,
        name=name,
        basis=budget.use.basis,
        budget_working=told_working(budget.use, budget.bill),
        unit=priced_unit(budget.bill),
        stored=plan.stored,
        budget_kwh=budget.use.kwh,
        budget_water=budget.use.volume if budget.use.volume_alone else None,
        budget=budget.total,
        billed=plan.billed,
        rates=_a_conto(planner, plan),
        open_rates=len(plan.open_dates) if plan.kind != RateKind.USE else 0,
        settled=settled,
    )
    try:
        heading = forecast_of(planner, supply, plan)
    except Refused as refused:
        return replace(outlook, working=str(refused)), None
    if heading is None:
        return outlook, None
    statement = heading.statement
    outlook = replace(
        outlook,
        measured_to=heading.measured[-1].last,
        kwh=statement.use.kwh,
        water=statement.use.volume if statement.use.volume_alone else None,
        total=statement.bill.total,
        balance=None if plan.kind == RateKind.USE and not heading.complete else statement.balance,
        supply=statement.temperatures.supply,
        returned=statement.temperatures.returned,
        cooling=statement_cooling(statement),
        working=in_told_unit(heading.working, statement.bill),
    )
    if verdict := statement.verdict:
        net = total(line.amount for line in statement.bill.lines if line.group == "motivation")
        outlook = replace(
            outlook,
            degrees=verdict.degrees,
            motivation=rounded(with_vat(net)),
            degree_worth=rounded(with_vat(verdict.degree_worth)),
            motivation_working=verdict.line.working,
        )
    return outlook, heading


def _a_conto(planner: Planner, plan: RatePlan) -> Decimal:
    """The year's rates together. Once the customer's days are over, an unbilled rate is left to the statement."""
    return plan.billed if plan.period.last < planner.today else total(rate.amount for rate in plan.rates)


def _rows(books: Books, year: int, installation_ids: Collection[int] | None) -> Iterator[YearOutlook]:
    for chunk in in_chunks(books, installation_ids, "Beregner prognoser"):
        planner = Planner(books, year, chunk)
        supplies = supplies_for(books, year, chunk)
        plans = [plan for installation_id in chunk for plan in planner.plans(supplies[installation_id])]
        customers = parties.customers(books, {plan.customer_id for plan in plans})
        for plan in plans:
            outlook, _ = outlook_of(planner, supplies[plan.installation_id], plan, customers[plan.customer_id].name)
            yield outlook
