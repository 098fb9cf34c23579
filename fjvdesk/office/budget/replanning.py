"""Changing one customer's budget, and with it the rates that are not billed yet."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum

from fjvdesk.billing.aconto.budget import Budget, as_water, use_by_hand, water_by_hand
from fjvdesk.billing.aconto.forecast import paced_use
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
    skipping: bool


def changeable(books: Books, installation_id: int) -> list[Changeable]:
    """The plans of this year and the next that have a rate left to bill. Refuses, with the reason, if none has."""
    found, reasons = [], []
    this_year = books.tariff.year_of(books.today)
    for year in (this_year, this_year + 1):
        planner, supply = _loaded(books, year, installation_id)
        stored = dict(planner.schedule.stored)
        for outcome in planner.outcomes(supply):
            if not isinstance(outcome, RatePlan):
                reasons.append(outcome.reason)
            elif outcome.kind == "use":
                reasons.append("Kunden betaler månedsvis efter forbrug og har ingen rater.")
            elif dates := _with(planner, supply, outcome, outcome.budget, None).open_dates:
                name = parties.customers(books, [outcome.customer_id])[outcome.customer_id].name
                skipping = stored.get((installation_id, outcome.customer_id), (None, None))[1] is not None
                label, past = f"{year_name(books.tariff.year(year))}, {name}", dates[0][1] < books.today
                found.append(Changeable(outcome, label, _has_forecast(planner, supply, outcome), past, skipping))
    if not found:
        none_left = "Der er ingen rater at ændre. De er alle opkrævet, eller årets takstblad mangler."
        raise Refused(next(iter(reasons), none_left))
    return found


def replanned(books: Books, year: int, installation_id: int, customer_id: int, change: BudgetChange) -> RatePlan:
    """What `replan` would give."""
    planner, supply = _loaded(books, year, installation_id)
    plan = next((each for each in planner.outcomes(supply) if each.customer_id == customer_id), None)
    if not isinstance(plan, RatePlan):
        raise Refused(plan.reason if plan else "Kunden har intet budget for året.")
    if plan.kind == "use" or not _with(planner, supply, plan, plan.budget, None).open_dates:
        raise Refused("Kunden har ingen rater tilbage at ændre i året.")
    skip = books.today if change.skip_past else None
    new = _with(planner, supply, plan, _budget(planner, supply, plan, change), skip)
    if change.way != ReplanningWay.AMOUNT:
        return new
    wanted = new.billed + _given(change.amount, "amount", "beløbet", "kroner") * len(new.open_dates)
    return _with(planner, supply, plan, replace(new.budget, adjustment=wanted - new.budget.bill.total), skip)


def replan(books: Books, year: int, installation_id: int, customer_id: int, change: BudgetChange) -> RatePlan:
    """Rates that are billed stay as they are."""
    plan = replanned(books, year, installation_id, customer_id, change)
    store(books, [plan])
    row = books.get(StoredBudget, (year, installation_id, customer_id))
    row.replanned = books.today if change.skip_past else None
    text = f"Budget for {year_name(books.tariff.year(year))} ændret. {describe(plan)}"
    books.log(text, installation_id=installation_id, customer_id=customer_id)
    return plan


def describe(plan: RatePlan) -> str:
    coming = [rate for rate in plan.rates if not rate.billed]
    text = f"Budgettet er {danish.kroner(plan.budget.total)}, og {danish.kroner(plan.billed)} er opkrævet. "
    if not any(rate.amount for rate in coming):
        return text + "Der opkræves ikke mere aconto. Opgørelsen udligner forskellen."
    if len(coming) > 4:
        first = coming[0]
        return f"{text}De {len(coming)} rater fra {danish.day(first.due)} bliver på ca. {danish.kroner(first.amount)}"
    left = [f"{danish.kroner(rate.amount)} den {danish.day(rate.due)}" for rate in coming]
    return f"{text}Tilbage: {danish.listing(left)}."


def _loaded(books: Books, year: int, installation_id: int) -> tuple[Planner, Supply]:
    return Planner(books, year, [installation_id]), supplies_for(books, year, [installation_id])[installation_id]


def _with(planner: Planner, supply: Supply, plan: RatePlan, budget: Budget, skip_before: date | None) -> RatePlan:
    planner.schedule.stored[plan.installation_id, plan.customer_id] = budget.total, skip_before
    return planner.plan(supply, plan.customer_id, plan.obligations, budget, stored=True)


def _has_forecast(planner: Planner, supply: Supply, plan: RatePlan) -> bool:
    try:
        return forecast_of(planner, supply, plan) is not None
    except Refused:
        return False


def _budget(planner: Planner, supply: Supply, plan: RatePlan, change: BudgetChange) -> Budget:
    own = plan.obligations
    if change.way == ReplanningWay.AMOUNT:
        return planner.priced(supply, own, plan.budget.use)
    if change.way == ReplanningWay.AFRESH:
        return planner.priced(supply, own, planner.expected_use(supply, plan.customer_id, plan.period.first))
    volume_alone = plan.budget.use.volume_alone
    if change.way == ReplanningWay.USE and volume_alone and change.kwh is None:
        return planner.priced(supply, own, water_by_hand(_given(change.volume, "volume", "årsforbruget", "m³")))
    if change.way == ReplanningWay.USE:
        kwh = _given(change.kwh, "kwh", "årsforbruget", "kWh")
        volume = None if change.volume is None else _given(change.volume, "volume", "vandmængden", "m³")
        if volume is None and (before := plan.budget.use).kwh:
            volume = before.volume * kwh / before.kwh  # at the same cooling
        use = use_by_hand(kwh, volume, planner.norms)
        return planner.priced(supply, own, as_water(use) if volume_alone else use)
    if (heading := forecast_of(planner, supply, plan)) is None:
        raise Refused("Der er endnu ingen aflæsninger i året at regne på. Vælg en anden måde.", field="way")
    budget = planner.priced(supply, own, paced_use(heading, planner.weather, planner.norms))
    # The forecast also holds the motivation tariff, and prices each month's own use.
    return replace(budget, adjustment=heading.bill.total - budget.bill.total)


def _given(value: Decimal | None, field: str, name: str, unit: str) -> Decimal:
    if value is None:
        raise Refused(f"Skriv {name}.", field=field)
    if not 0 <= value < _MOST:
        raise Refused(f"{danish.number(value)} kan ikke passe. Ret {name}.", field=field)
    if value % 1:
        raise Refused(f"Skriv {name} i hele {unit}.", field=field)
    return value
