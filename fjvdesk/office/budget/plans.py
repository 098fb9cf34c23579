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
from fjvdesk.billing.statements.payers import Obligation
from fjvdesk.core.money import total
from fjvdesk.core.periods import DAY, EARLIEST, LATEST, Period
from fjvdesk.core.problems import Refused
from fjvdesk.office.budget import settings
from fjvdesk.office.budget.schedule import Account, YearSchedule
from fjvdesk.office.ledger.statements import with_earlier_use
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplies import Supply, load_supplies
from fjvdesk.store.bulk import among, grouped
from fjvdesk.store.tables.budget import StoredBudget
from fjvdesk.store.tables.register import Installation
from fjvdesk.tariff.extended import without_gaps
from fjvdesk.tariff.sheet import Tariff

_YEARS_BACK = 2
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
        return Period(self.obligations[0].period.first, max(each.period.last for each in self.obligations))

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
    """By installation, oldest first. `supplies` must have been loaded with the ends of the two years before."""
    if supplies is None:
        supplies = supplies_for(books, year, installation_ids)
    elif installation_ids is not None:
        supplies = {key: supplies[key] for key in installation_ids if key in supplies}
    planner = Planner(books, year, list(supplies))
    found = (each for supply in supplies.values() for each in planner.outcomes(supply) if isinstance(each, RatePlan))
    return grouped(found, lambda plan: plan.installation_id)


def supplies_for(
    books: Books, year: int, installation_ids: Collection[int] | None, days: Iterable[date] = ()
) -> dict[int, Supply]:
    years = [books.tariff.year(each) for each in range(year - _YEARS_BACK, year + 1)]
    ends = [*days, *(each.last for each in years)]
    return load_supplies(books, Period(years[0].first, years[-1].last), installation_ids, days=ends)


def in_chunks(books: Books, installation_ids: Collection[int] | None, label: str) -> Iterator[Sequence[int]]:
    """By number, some hundreds at a time, so that memory stays flat."""
    query = select(Installation.id).where(among(Installation.id, installation_ids))
    ids = books.session.exec(query.order_by(col(Installation.number))).all()
    for start in range(0, len(ids), _CHUNK):
        books.progress(label, start, len(ids))
        yield ids[start : start + _CHUNK]


def history_of(tariff: Tariff, supply: Supply, customer_id: int | None, day: date, until: date = LATEST) -> UseHistory:
    """The use of the customer who pays on `day`, back to when they came."""
    since = day
    for obligation in reversed(supply.payers.during(Period(last=day))):
        if obligation.usage and obligation.customer_id != customer_id:
            break
        since = min(since, obligation.period.first) if obligation.usage else since
    if since <= (start := supply.payers.supplied.first):
        came = (span.first for span, tenant in supply.payers.tenants if tenant == customer_id and start - DAY in span)
        since = next(came, EARLIEST)
    earlier = (Past(tariff.year(year), row.kwh, row.volume) for year, row in supply.earlier_use.items())
    return UseHistory(supply.metering, {past.period: past for past in earlier}, since, until)


class Planner:
    """Makes a year's plans for the given installations, with all that it needs from the books loaded once."""

    def __init__(self, books: Books, year: int, installation_ids: Collection[int] | None) -> None:
        self.year, self.days = year, budget_days(books.tariff, year)
        self.today = books.today
        self._last_day = books.tariff.year(year).last
        self.tariff = without_gaps(books.tariff, books.tariff.year(year))
        self.weather, self.norms = settings.weather(books), settings.norms(books)
        self.schedule = YearSchedule(books, year, installation_ids)
        self._uncovered = self.days.without(span for span, _ in books.tariff.spans) if self.days else []
        self._earlier = [books.tariff.year(year - back) for back in range(1, _YEARS_BACK + 1)]
        query = select(StoredBudget.installation_id, StoredBudget.customer_id, StoredBudget.content)
        query = query.where(StoredBudget.year == year, among(StoredBudget.installation_id, installation_ids))
        self._stored: dict[Account, str] = {row[:2]: row[2] for row in books.session.exec(query)}

    def outcomes(self, supply: Supply) -> Iterator[RatePlan | Unplanned]:
        obligations = supply.payers.during(self.days) if self.days else []
        for customer_id, own in grouped(obligations, lambda each: each.customer_id).items():
            try:
                if customer_id is None:
                    raise Refused(f"Ingen hæfter for {own[0].period}. Angiv ejeren, eller registrér en indflytning.")
                yield self.plan(supply, customer_id, own, *self._budget(supply, customer_id, own))
            except Refused as refused:
                yield Unplanned(supply.site.id, customer_id, own, str(refused))

    def plan(
        self, supply: Supply, customer_id: int, own: Sequence[Obligation], budget: Budget, stored: bool
    ) -> RatePlan:
        key = supply.site.id
        dates = self.schedule.of((key, customer_id), [each.period for each in own], budget.days, budget.total)
        coming = []
        if dates.kind != "use":
            coming = planned(budget.total, dates.sharing, dates.kind, dates.billed, budget.price_steps)
        rates = [*dates.billed, *(rate for rate in coming if (rate.number, rate.due) in dates.open)]
        rates.sort(key=lambda rate: rate.due)
        return RatePlan(key, customer_id, self.year, own, budget, dates.kind, rates, dates.open, stored)

    def expected_use(self, supply: Supply, customer_id: int, day: date) -> ExpectedUse:
        """From the latest year that the customer has enough readings in, or else from the area."""
        history = history_of(self.tariff, supply, customer_id, day)
        for year in self._earlier:
            if (past := history.in_year(year)) and (use := use_from_history(past, self.weather, self.norms)):
                return use
        use = use_from_area(supply.premises_on(day) or Premises(), self.norms)
        return as_water(use) if supply.metering.volume_alone(Period(day, day)) else use

    def priced(self, supply: Supply, own: Sequence[Obligation], use: ExpectedUse) -> Budget:
        premises = with_earlier_use(self.tariff, supply, own[0].period.first)
        unheated = _unheated(supply, own)
        bills = [
            expected_bill(
                self.tariff,
                obligation,
                premises,
                use,
                self.weather.normal,
                meters=[meter.period for meter in supply.metering.meters],
                outages=supply.metering.outages,
                unheated=unheated,
            )
            for obligation in own
        ]
        days = tuple(each.period for each in own)
        gaps = [str(gap) for gap in self._uncovered if any(gap.overlap(span) for span in days)]
        note = f"Priserne for {' og '.join(gaps)} er ikke fastsat, så de seneste priser er brugt." if gaps else ""
        if unheated:
            without_meter = " og ".join(map(str, unheated))
            note = f"{note} Der er ikke regnet med varme {without_meter}, hvor der ikke sidder en måler.".strip()
        return Budget(
            use,
            Bill(tuple(line for bill in bills for line in bill.lines)),
            days,
            note=note,
            owner_pays_yearly=_relieved(own),
            unheated=unheated,
        )

    def _budget(self, supply: Supply, customer_id: int, own: Sequence[Obligation]) -> tuple[Budget, bool]:
        """A stored budget stands when the customer leaves early. For any other change of days it is priced again."""
        if (content := self._stored.get((supply.site.id, customer_id))) is None:
            return self.priced(supply, own, self.expected_use(supply, customer_id, own[0].period.first)), False
        budget, days = _adapter().validate_json(content), [each.period for each in own]
        if _unheated(supply, own) != _within(budget.unheated, days):
            # A meter has come down or gone up, so rates that were agreed on the old footing lapse too.
            return self.priced(supply, own, budget.use), False
        if budget.days[-1].last > self._last_day:
            # The year has been cut short, so rates that were agreed for all of it lapse too.
            return self.priced(supply, own, budget.use), False
        within = days[0].first == budget.days[0].first and not any(span.without(budget.days) for span in days)
        if within and _relieved(own) == budget.owner_pays_yearly:
            return budget, True
        return replace(self.priced(supply, own, budget.use), adjustment=budget.adjustment), False


def store(books: Books, found: Iterable[RatePlan]) -> None:
    """From now on these budgets stay as they are, whatever readings and sheets arrive."""
    rows = [
        {
            "year": plan.year,
            "installation_id": plan.installation_id,
            "customer_id": plan.customer_id,
            "total": plan.budget.total,
            "content": _adapter().dump_json(plan.budget).decode(),
        }
        for plan in found
    ]
    if rows:
        new = insert(StoredBudget)
        changed = {name: new.excluded[name] for name in ("total", "content")}
        keys = ["year", "installation_id", "customer_id"]
        books.session.flush()
        books.session.connection().execute(new.on_conflict_do_update(index_elements=keys, set_=changed), rows)


def _unheated(supply: Supply, own: Sequence[Obligation]) -> tuple[Period, ...]:
    return tuple(days for obligation in own for days in supply.metering.unheated(obligation.period))


def _within(spans: Sequence[Period], days: Sequence[Period]) -> tuple[Period, ...]:
    return tuple(shared for period in days for span in spans if (shared := span.overlap(period)))


def set_by_office(stored: StoredBudget) -> bool:
    """Whether the office has chosen the budget's use or its rates, and the facts alone would not give it again."""
    budget = _adapter().validate_json(stored.content)
    return budget.use.basis in ("hand", "forecast") or bool(budget.adjustment) or stored.replanned is not None


def _relieved(own: Sequence[Obligation]) -> tuple[Period, ...]:
    return tuple(days for each in own for days in each.owner_pays_yearly)


@cache
def _adapter() -> TypeAdapter[Budget]:
    return TypeAdapter(Budget)
