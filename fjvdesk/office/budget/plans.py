"""Each customer's budget and rates for a year. A budget follows the facts until it is stored."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cache

from pydantic import TypeAdapter
from sqlalchemy.dialects.sqlite import insert
from sqlmodel import col, select

from fjvdesk.billing.aconto.budget import (
    Budget,
    BudgetBasis,
    ExpectedUse,
    as_water,
    budget_days,
    expected_bill,
    use_from_area,
    use_from_history,
)
from fjvdesk.billing.aconto.instalments import Rate, RateKind, planned
from fjvdesk.billing.metering.history import Past, UseHistory
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.billing.statements.payers import Obligation, Payers
from fjvdesk.core.money import total
from fjvdesk.core.periods import DAY, EARLIEST, LATEST, Period
from fjvdesk.core.problems import Refused
from fjvdesk.office.budget import settings
from fjvdesk.office.budget.schedule import Account, YearSchedule
from fjvdesk.office.ledger.statements import with_earlier_use
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplied import keeping_customers_together
from fjvdesk.office.supply.supplies import Supply, load_supplies
from fjvdesk.store.bulk import among, grouped
from fjvdesk.store.tables.budget import StoredBudget
from fjvdesk.store.tables.register import Installation
from fjvdesk.tariff.extended import without_gaps
from fjvdesk.tariff.sheet import Tariff

_YEARS_BACK = 2
_MOST_EMPTY = Decimal("0.25")
_CHUNK = 500


@dataclass(frozen=True)
class RatePlan:
    """One customer's a conto for one installation and year."""

    installation_id: int
    customer_id: int
    year: int
    obligations: Sequence[Obligation]
    budget: Budget
    kind: RateKind
    rates: Sequence[Rate]  # by date; with the kind "use", only the months that are billed
    open_dates: Sequence[tuple[int, date]]  # the numbers and dates that can still be billed
    stored: bool

    @property
    def period(self) -> Period:
        return Period(self.obligations[0].period.first, max(obligation.period.last for obligation in self.obligations))

    @property
    def billed(self) -> Decimal:
        return total(rate.amount for rate in self.rates if rate.billed)

    @property
    def left_over(self) -> Decimal:
        """What no rate carries, because no date is left or the customer leaves. The statement settles it."""
        return self.budget.total - total(rate.amount for rate in self.rates)


@dataclass(frozen=True)
class Unplanned:
    """Days that no budget can be made for."""

    installation_id: int
    customer_id: int | None
    obligations: Sequence[Obligation]
    reason: str


def plans(
    books: Books,
    year: int,
    installation_ids: Collection[int] | None = None,
    supplies: Mapping[int, Supply] | None = None,
) -> dict[int, list[RatePlan]]:
    """The year's plans by installation, oldest first. Days that no budget can be made for are left out.

    `supplies`, if given, must have been loaded with the ends of the two years before.
    """
    if supplies is None:
        supplies = supplies_for(books, year, installation_ids)
    elif installation_ids is not None:
        supplies = {
            installation_id: supplies[installation_id]
            for installation_id in installation_ids
            if installation_id in supplies
        }
    planner = Planner(books, year, list(supplies))
    all_plans = (plan for supply in supplies.values() for plan in planner.plans(supply))
    return grouped(all_plans, lambda plan: plan.installation_id)


def supplies_for(
    books: Books, year: int, installation_ids: Collection[int] | None, days: Iterable[date] = ()
) -> dict[int, Supply]:
    """The supplies with the readings that the year's budgets need, and those around `days` too."""
    years = [books.tariff.year(number) for number in range(year - _YEARS_BACK, year + 1)]
    ends = [*days, *(period.last for period in years)]
    return load_supplies(books, Period(years[0].first, years[-1].last), installation_ids, days=ends)


def in_chunks(books: Books, installation_ids: Collection[int] | None, label: str) -> Iterator[Sequence[int]]:
    """The installations' ids in the order of their numbers, some hundreds at a time, so that memory stays flat."""
    query = select(Installation.id).where(among(Installation.id, installation_ids))
    ids = books.session.exec(query.order_by(col(Installation.number))).all()
    done = 0
    for chunk in keeping_customers_together(books, ids, _CHUNK):
        books.progress(label, done, len(ids))
        yield chunk
        done += len(chunk)


def history_of(tariff: Tariff, supply: Supply, customer_id: int | None, day: date, until: date = LATEST) -> UseHistory:
    """The use of the customer who pays on `day`, back to when they came."""
    earlier = {}
    for year, use in supply.earlier_use.items():
        past = Past(tariff.year(year), use.kwh, use.volume)
        earlier[past.period] = past
    return UseHistory(supply.metering, earlier, _day_of_coming(supply.payers, customer_id, day), until)


def _day_of_coming(payers: Payers, customer_id: int | None, day: date) -> date:
    """Since when the customer has paid for the heat with nobody else in between.

    One who has paid since the first billed day was there before it: since their tenancy began, or else always.
    """
    since = day
    for obligation in reversed(payers.during(Period(last=day))):
        if not obligation.usage:
            continue
        if obligation.customer_id != customer_id:
            break
        since = min(since, obligation.period.first)
    if since > payers.supplied.first:
        return since
    for tenancy, tenant_id in payers.tenants:
        if tenant_id == customer_id and payers.supplied.first - DAY in tenancy:
            return tenancy.first
    return EARLIEST


def _stood_empty(payers: Payers, days: Period) -> bool:
    """Whether over a quarter of the days lie after a tenant left and before the next came."""
    let = [tenancy for tenancy, _ in payers.tenants]
    first_let = min((tenancy.first for tenancy in let), default=LATEST)
    empty = [gap for gap in days.without(let) if gap.first > first_let]
    return sum(gap.days for gap in empty) > days.days * _MOST_EMPTY


def _stored_contents(books: Books, year: int, installation_ids: Collection[int] | None) -> dict[Account, str]:
    query = select(StoredBudget.installation_id, StoredBudget.customer_id, StoredBudget.content)
    query = query.where(StoredBudget.year == year, among(StoredBudget.installation_id, installation_ids))
    rows = books.session.exec(query)
    return {(installation_id, customer_id): content for installation_id, customer_id, content in rows}


def use_set_by_hand(books: Books, installation_id: int, customer_id: int | None, year: int) -> ExpectedUse | None:
    """The year's use that the office has set in the customer's budget for `year`, or else for the year before."""
    if customer_id is None:
        return None
    for budget_year in (year, year - 1):
        if content := _stored_contents(books, budget_year, [installation_id]).get((installation_id, customer_id)):
            use = from_content(content).use
            return use if use.basis == BudgetBasis.HAND else None
    return None


class Planner:
    """Makes a year's plans for the given installations, with all that it needs from the books loaded once."""

    def __init__(self, books: Books, year: int, installation_ids: Collection[int] | None) -> None:
        self.year = year
        self.days = budget_days(books.tariff, year)
        self.today = books.today
        self._last_day = books.tariff.year(year).last
        self.tariff = without_gaps(books.tariff, books.tariff.year(year))
        self.weather = settings.weather(books)
        self.norms = settings.norms(books)
        self.schedule = YearSchedule(books, year, installation_ids)
        self._uncovered = self.days.without(span for span, _ in books.tariff.spans) if self.days else []
        self._earlier = [books.tariff.year(year - back) for back in range(1, _YEARS_BACK + 1)]
        self._stored = _stored_contents(books, year, installation_ids)
        self._stored_last_year = cache(lambda: _stored_contents(books, year - 1, installation_ids))

    def plans(self, supply: Supply) -> list[RatePlan]:
        """The plans that can be made for the installation's payers."""
        return [outcome for outcome in self.outcomes(supply) if isinstance(outcome, RatePlan)]

    def outcomes(self, supply: Supply) -> Iterator[RatePlan | Unplanned]:
        """For each of the installation's payers in the year: the plan, or why there is none."""
        in_year = supply.payers.during(self.days) if self.days else []
        for customer_id, obligations in grouped(in_year, lambda obligation: obligation.customer_id).items():
            try:
                if customer_id is None:
                    days = obligations[0].period
                    raise Refused(f"Ingen hæfter for {days}. Angiv ejeren, eller registrér en indflytning.")
                budget, stored = self._budget(supply, customer_id, obligations)
                yield self.plan(supply, customer_id, obligations, budget, stored)
            except Refused as refused:
                yield Unplanned(supply.site.id, customer_id, obligations, str(refused))

    def plan(
        self, supply: Supply, customer_id: int, obligations: Sequence[Obligation], budget: Budget, stored: bool
    ) -> RatePlan:
        """The budget as rates: those that are billed, and the rest spread over the dates that are left."""
        days = [obligation.period for obligation in obligations]
        dates = self.schedule.of((supply.site.id, customer_id), days, budget.days, budget.total)
        coming = []
        if dates.kind != RateKind.USE:
            coming = planned(budget.total, dates.sharing, dates.kind, dates.billed, budget.price_steps)
        rates = [*dates.billed, *(rate for rate in coming if (rate.number, rate.due) in dates.open)]
        rates.sort(key=lambda rate: rate.due)
        return RatePlan(
            installation_id=supply.site.id,
            customer_id=customer_id,
            year=self.year,
            obligations=obligations,
            budget=budget,
            kind=dates.kind,
            rates=rates,
            open_dates=dates.open,
            stored=stored,
        )

    def expected_use(self, supply: Supply, customer_id: int, day: date) -> ExpectedUse:
        """A year's use, from the latest year that the customer has enough readings in.

        A newcomer starts from what the dwelling has used, and only without that from the area.
        """
        history = history_of(self.tariff, supply, customer_id, day)
        for year in self._earlier:
            past = history.in_year(year)
            use = use_from_history(past, self.weather, self.norms) if past else None
            if use:
                return use
        for past in self._dwellings_years(supply, history):
            if use := use_from_history(past, self.weather, self.norms, BudgetBasis.DWELLING):
                return use
        use = use_from_area(supply.premises_on(day) or Premises(), self.norms)
        return as_water(use) if supply.metering.volume_alone(Period(day, day)) else use

    def budgeted_use(self, supply: Supply, customer_id: int, day: date) -> ExpectedUse:
        """A year's use as the customer's stored budget has it, or else the expected use.

        Where only the area is left to go by, a use that the office chose for last year's budget comes first.
        """
        account = (supply.site.id, customer_id)
        if content := self._stored.get(account):
            return from_content(content).use
        use = self.expected_use(supply, customer_id, day)
        if use.basis == BudgetBasis.AREA and (content := self._stored_last_year().get(account)):
            last_years_use = from_content(content).use
            if last_years_use.basis in (BudgetBasis.HAND, BudgetBasis.FORECAST):
                return last_years_use
        return use

    def _dwellings_years(self, supply: Supply, own: UseHistory) -> Iterator[Past]:
        """What the dwelling has used, whoever lived there: the years before, and then this one up to the move.

        A year in which it stood empty for long says nothing of what somebody who lives there will use.
        """
        if own.since == EARLIEST:
            return
        whole = replace(own, since=EARLIEST)
        pasts = [whole.in_year(year) for year in self._earlier]
        pasts.append(replace(whole, until=own.since - DAY).in_year(self.tariff.year(self.year)))
        for past in pasts:
            if past and past.kwh and not _stood_empty(supply.payers, past.period):
                yield past

    def priced(self, supply: Supply, obligations: Sequence[Obligation], use: ExpectedUse) -> Budget:
        """The budget that this use gives for the customer's days, at the prices in force."""
        premises = with_earlier_use(self.tariff, supply, obligations[0].period.first)
        unheated = _unheated(supply, obligations)
        meters = [meter.period for meter in supply.metering.meters]
        bills = [
            expected_bill(
                self.tariff,
                obligation,
                premises,
                use,
                self.weather.normal,
                meters=meters,
                outages=supply.metering.outages,
                unheated=unheated,
            )
            for obligation in obligations
        ]
        days = tuple(obligation.period for obligation in obligations)
        return Budget(
            use,
            Bill(tuple(line for bill in bills for line in bill.lines)),
            days,
            note=self._note(days, unheated),
            owner_pays_yearly=_relieved(obligations),
            unheated=unheated,
        )

    def _note(self, days: Sequence[Period], unheated: Sequence[Period]) -> str:
        """What the customer should know of days without prices and days without a meter."""
        unpriced = []
        for gap in self._uncovered:
            if any(gap.overlap(span) for span in days):
                unpriced.append(str(gap))
        sentences = []
        if unpriced:
            sentences.append(f"Priserne for {' og '.join(unpriced)} er ikke fastsat, så de seneste priser er brugt.")
        if unheated:
            without_meter = " og ".join(map(str, unheated))
            sentences.append(f"Der er ikke regnet med varme {without_meter}, hvor der ikke sidder en måler.")
        return " ".join(sentences)

    def _budget(self, supply: Supply, customer_id: int, obligations: Sequence[Obligation]) -> tuple[Budget, bool]:
        """The customer's budget, and whether it is the stored one.

        A stored budget stands when the customer leaves early. For any other change of days it is priced again.
        """
        content = self._stored.get((supply.site.id, customer_id))
        if content is None:
            use = self.expected_use(supply, customer_id, obligations[0].period.first)
            return self.priced(supply, obligations, use), False
        budget = from_content(content)
        days = [obligation.period for obligation in obligations]
        if _unheated(supply, obligations) != _within(budget.unheated, days):
            # A meter has come down or gone up, so rates that were agreed on the old footing lapse too.
            return self.priced(supply, obligations, budget.use), False
        if budget.days[-1].last > self._last_day:
            # The year has been cut short, so rates that were agreed for all of it lapse too.
            return self.priced(supply, obligations, budget.use), False
        within = days[0].first == budget.days[0].first and not any(span.without(budget.days) for span in days)
        if within and _relieved(obligations) == budget.owner_pays_yearly:
            return budget, True
        return replace(self.priced(supply, obligations, budget.use), adjustment=budget.adjustment), False


def store(books: Books, rate_plans: Iterable[RatePlan]) -> None:
    """Stores the plans' budgets. From now on they stay as they are, whatever readings and sheets arrive."""
    rows = [
        {
            "year": plan.year,
            "installation_id": plan.installation_id,
            "customer_id": plan.customer_id,
            "total": plan.budget.total,
            "content": as_content(plan.budget),
        }
        for plan in rate_plans
    ]
    if rows:
        new = insert(StoredBudget)
        changed = {name: new.excluded[name] for name in ("total", "content")}
        keys = ["year", "installation_id", "customer_id"]
        books.session.flush()
        books.session.connection().execute(new.on_conflict_do_update(index_elements=keys, set_=changed), rows)


def _unheated(supply: Supply, obligations: Sequence[Obligation]) -> tuple[Period, ...]:
    return tuple(days for obligation in obligations for days in supply.metering.unheated(obligation.period))


def _within(spans: Sequence[Period], days: Sequence[Period]) -> tuple[Period, ...]:
    """The parts of the spans that lie within the days."""
    return tuple(shared for period in days for span in spans if (shared := span.overlap(period)))


def set_by_office(stored: StoredBudget) -> bool:
    """Whether the office has chosen the budget's use or its rates, and the facts alone would not give it again."""
    budget = from_content(stored.content)
    return (
        budget.use.basis in (BudgetBasis.HAND, BudgetBasis.FORECAST)
        or bool(budget.adjustment)
        or stored.replanned is not None
    )


def _relieved(obligations: Sequence[Obligation]) -> tuple[Period, ...]:
    """The days for which the owner pays the yearly charges in the customer's place."""
    return tuple(days for obligation in obligations for days in obligation.owner_pays_yearly)


def as_content(budget: Budget) -> str:
    """The budget as it is stored."""
    return _adapter().dump_json(budget).decode()


def from_content(content: str) -> Budget:
    return _adapter().validate_json(content)


@cache
def _adapter() -> TypeAdapter[Budget]:
    return TypeAdapter(Budget)
