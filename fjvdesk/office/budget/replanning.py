"""Changing one customer's budget, and with it the rates that are not billed yet."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum

from fjvdesk.billing.aconto.budget import Budget, ExpectedUse, as_water, use_by_hand, water_by_hand
from fjvdesk.billing.aconto.forecast import paced_use
from fjvdesk.billing.aconto.instalments import RateKind
from fjvdesk.core import danish
from fjvdesk.core.periods import year_name
from fjvdesk.core.problems import Refused
from fjvdesk.office.budget.outlook import forecast_of
from fjvdesk.office.budget.plans import Planner, RatePlan, store, supplies_for
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.supplies import Supply
from fjvdesk.store.tables.budget import StoredBudget


class ReplanningWay(StrEnum):
    FORECAST = "forecast"
    USE = "use"
    AMOUNT = "amount"
    AFRESH = "afresh"


WAYS: dict[ReplanningWay, str] = {
    ReplanningWay.FORECAST: "Efter årets forbrug indtil nu",
    ReplanningWay.USE: "Efter et indtastet årsforbrug",
    ReplanningWay.AMOUNT: "Til et fast beløb pr. rate",
    ReplanningWay.AFRESH: "Efter sidste års forbrug eller arealet, til dagens priser",
}
_MOST = 10**9  # kWh, m³ or kroner


@dataclass(frozen=True)
class BudgetChange:
    way: ReplanningWay
    kwh: Decimal | None = None  # in a whole year
    volume: Decimal | None = None
    amount: Decimal | None = None  # of each remaining rate, with VAT
    skip_past: bool = False  # give up the unbilled rates whose dates have passed


@dataclass(frozen=True)
class Changeable:
    plan: RatePlan
    name: str  # the year and the customer
    has_forecast: bool
    has_past: bool  # unbilled rates whose dates have passed
    skipping: bool  # the stored budget already gives up the rates before some day


@dataclass(frozen=True)
class RateChange:
    due: date
    before: Decimal | None
    after: Decimal | None


def changeable(books: Books, installation_id: int) -> list[Changeable]:
    """The plans of this year and the next that have a rate left to bill. Refuses, with the reason, if none has."""
    choices = []
    reasons = []
    this_year = books.tariff.year_of(books.today)
    for year in (this_year, this_year + 1):
        planner, supply = _planner_and_supply(books, year, installation_id)
        # Copied now, because `_suppose_budget` takes the account out of `given_up_before`.
        skipping_accounts = set(planner.schedule.given_up_before)
        for outcome in planner.outcomes(supply):
            if not isinstance(outcome, RatePlan):
                reasons.append(outcome.reason)
            elif outcome.kind == RateKind.USE:
                reasons.append("Kunden betaler månedsvis efter forbrug og har ingen rater.")
            elif open_dates := _suppose_budget(planner, supply, outcome, outcome.budget, None).open_dates:
                customer = parties.customers(books, [outcome.customer_id])[outcome.customer_id]
                _, first_due = open_dates[0]
                choice = Changeable(
                    plan=outcome,
                    name=f"{year_name(books.tariff.year(year))}, {customer.name}",
                    has_forecast=_has_forecast(planner, supply, outcome),
                    has_past=first_due < books.today,
                    skipping=(installation_id, outcome.customer_id) in skipping_accounts,
                )
                choices.append(choice)
    if choices:
        return choices
    if reasons:
        raise Refused(reasons[0])
    raise Refused("Der er ingen rater at ændre. De er alle opkrævet, eller årets takstblad mangler.")


def replanned(books: Books, year: int, installation_id: int, customer_id: int, change: BudgetChange) -> RatePlan:
    """What `replan` would give."""
    planner, supply = _planner_and_supply(books, year, installation_id)
    plan = next((outcome for outcome in planner.outcomes(supply) if outcome.customer_id == customer_id), None)
    if not isinstance(plan, RatePlan):
        raise Refused(plan.reason if plan else "Kunden har intet budget for året.")
    if plan.kind == RateKind.USE or not _suppose_budget(planner, supply, plan, plan.budget, None).open_dates:
        raise Refused("Kunden har ingen rater tilbage at ændre i året.")
    skip_before = books.today if change.skip_past else None
    new = _suppose_budget(planner, supply, plan, _budget(planner, supply, plan, change), skip_before)
    if change.way != ReplanningWay.AMOUNT:
        return new
    wanted = new.billed + _whole_figure(change.amount, "amount", "beløbet", "kroner") * len(new.open_dates)
    adjusted = replace(new.budget, adjustment=wanted - new.budget.bill.total)
    return _suppose_budget(planner, supply, plan, adjusted, skip_before)


def replan(books: Books, year: int, installation_id: int, customer_id: int, change: BudgetChange) -> RatePlan:
    """Stores the changed budget. Rates that are billed stay as they are."""
    plan = replanned(books, year, installation_id, customer_id, change)
    store(books, [plan])
    stored = books.get(StoredBudget, (year, installation_id, customer_id))
    stored.replanned = books.today if change.skip_past else None
    text = f"Budget for {year_name(books.tariff.year(year))} ændret. {describe(plan)}"
    books.log(text, installation_id=installation_id, customer_id=customer_id)
    return plan


def describe_budget(plan: RatePlan) -> str:
    """The budget and what is billed, and that no more will be if that is so."""
    text = f"Budgettet er {danish.kroner(plan.budget.total)}, og {danish.kroner(plan.billed)} er opkrævet."
    if not any(rate.amount for rate in plan.rates if not rate.billed):
        text += " Der opkræves ikke mere aconto. Opgørelsen udligner forskellen."
    return text


def describe(plan: RatePlan) -> str:
    """The plan in a few sentences: the budget, what is billed, and what is left."""
    coming = [rate for rate in plan.rates if not rate.billed]
    text = describe_budget(plan)
    if not any(rate.amount for rate in coming):
        return text
    if len(coming) > 4:
        first = coming[0]
        return f"{text} De {len(coming)} rater fra {danish.day(first.due)} bliver på ca. {danish.kroner(first.amount)}"
    left = [f"{danish.kroner(rate.amount)} den {danish.day(rate.due)}" for rate in coming]
    return f"{text} Tilbage: {danish.listing(left)}."


def rates_compared(before: RatePlan, after: RatePlan | None) -> list[RateChange]:
    """The unbilled rates by date, as they are and as they will be. A rate that a plan lacks has no amount in it."""
    now = {rate.due: rate.amount for rate in before.rates if not rate.billed}
    coming = {rate.due: rate.amount for rate in after.rates if not rate.billed} if after else {}
    return [RateChange(due, now.get(due), coming.get(due)) for due in sorted(now | coming)]


def _planner_and_supply(books: Books, year: int, installation_id: int) -> tuple[Planner, Supply]:
    planner = Planner(books, year, [installation_id])
    return planner, supplies_for(books, year, [installation_id])[installation_id]


def _suppose_budget(
    planner: Planner, supply: Supply, plan: RatePlan, budget: Budget, skip_before: date | None
) -> RatePlan:
    """The plan as it would be with this budget stored, and the unbilled dates before `skip_before` given up."""
    planner.schedule.suppose((plan.installation_id, plan.customer_id), budget.total, skip_before)
    return planner.plan(supply, plan.customer_id, plan.obligations, budget, stored=True)


def _has_forecast(planner: Planner, supply: Supply, plan: RatePlan) -> bool:
    try:
        return forecast_of(planner, supply, plan) is not None
    except Refused:
        return False


def _budget(planner: Planner, supply: Supply, plan: RatePlan, change: BudgetChange) -> Budget:
    """The budget that the change gives. A fixed amount is applied afterwards, as it depends on the open dates."""
    if change.way == ReplanningWay.AMOUNT:
        return planner.priced(supply, plan.obligations, plan.budget.use)
    if change.way == ReplanningWay.AFRESH:
        use = planner.expected_use(supply, plan.customer_id, plan.period.first)
        return planner.priced(supply, plan.obligations, use)
    if change.way == ReplanningWay.USE:
        return planner.priced(supply, plan.obligations, _typed_use(planner, plan.budget.use, change))
    heading = forecast_of(planner, supply, plan)
    if heading is None:
        raise Refused("Der er endnu ingen aflæsninger i året at regne på. Vælg en anden måde.", field="way")
    budget = planner.priced(supply, plan.obligations, paced_use(heading, planner.weather, planner.norms))
    # The forecast also holds the motivation tariff, and prices each month's own use.
    return replace(budget, adjustment=heading.bill.total - budget.bill.total)


def _typed_use(planner: Planner, before: ExpectedUse, change: BudgetChange) -> ExpectedUse:
    if before.volume_alone and change.kwh is None:
        return water_by_hand(_whole_figure(change.volume, "volume", "årsforbruget", "m³"))
    kwh = _whole_figure(change.kwh, "kwh", "årsforbruget", "kWh")
    volume = None
    if change.volume is not None:
        volume = _whole_figure(change.volume, "volume", "vandmængden", "m³")
    elif before.kwh:
        volume = before.volume * kwh / before.kwh  # at the same cooling
    use = use_by_hand(kwh, volume, planner.norms)
    return as_water(use) if before.volume_alone else use


def _whole_figure(value: Decimal | None, field: str, name: str, unit: str) -> Decimal:
    """A typed figure, refused unless it is a whole number of a likely size."""
    if value is None:
        raise Refused(f"Skriv {name}.", field=field)
    if not 0 <= value < _MOST:
        raise Refused(f"{danish.number(value)} kan ikke passe. Ret {name}.", field=field)
    if value % 1:
        raise Refused(f"Skriv {name} i hele {unit}.", field=field)
    return value
