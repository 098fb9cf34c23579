"""Monthly information on use, for the customers whose meters are read remotely."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import ClassVar

from pydantic import Field
from sqlmodel import col, or_, select

from fjvdesk.billing.aconto.billed_use import told_unit
from fjvdesk.billing.aconto.cooling import cooling_of
from fjvdesk.billing.aconto.forecast import Forecast
from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.metering.history import compare, year_before
from fjvdesk.billing.metering.meters import READ
from fjvdesk.billing.metering.use import Use
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, Period, add_months, month_end, year_name
from fjvdesk.core.problems import Refused
from fjvdesk.letters.correspondence.month import CoolingCost, MonthUse, YearHeading, month_letter, month_name
from fjvdesk.letters.model.document import Document
from fjvdesk.office.budget.outlook import YearOutlook, outlook_of
from fjvdesk.office.budget.overview import budgeted_kwh
from fjvdesk.office.budget.plans import Planner, RatePlan, history_of, in_chunks, supplies_for
from fjvdesk.office.ledger import documents
from fjvdesk.office.ledger.filing import Filing
from fjvdesk.office.ledger.statements import issued_statements
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings
from fjvdesk.office.session.texts import texts
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.supply.supplies import Supply, month_ends
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.metering import StoredMeter

NEAR = timedelta(7)
"""A month's use counts as measured when the meter is read within so many days of both its ends."""


class HeatingSeason(Settings):
    """The months that customers must be told of. The law does not date them."""

    key: ClassVar[str] = "heating_season"
    first_month: int = Field(default=10, ge=1, le=12)
    last_month: int = Field(default=4, ge=1, le=12)
    remind: bool = True  # false where the office has a portal that tells the customers

    def holds(self, month: date) -> bool:
        return (month.month - self.first_month) % 12 <= (self.last_month - self.first_month) % 12

    def __str__(self) -> str:
        return f"{danish.MONTHS[self.first_month - 1]} til {danish.MONTHS[self.last_month - 1]}"


@dataclass(frozen=True)
class MonthRow:
    """One installation's month: its figures, or why it has none."""

    site: Site
    customer_id: int | None
    customer_number: str
    name: str
    use: MonthUse | None = None
    obstacle: str = ""
    number: int | None = None  # of the latest letter about this month

    @property
    def ready(self) -> bool:
        return self.use is not None and self.number is None


def save_season(books: Books, season: HeatingSeason) -> None:
    books.save(season)
    books.log(f"Fyringssæsonen er {season}")


def last_ended_month(today: date) -> date:
    """The first day of the month before the work date's."""
    return add_months(today.replace(day=1), -1)


def month_rows(
    books: Books, month: date, installation_ids: Collection[int] | None = None, *, with_year: bool = True
) -> list[MonthRow]:
    """A row for each installation that is supplied and remotely read at the month's end, by installation number.

    It is about whoever pays on that day. One who left within the month has the figures on the final statement.
    Rows that are not `with_year` lack the year's forecast, so they can be listed but not made into letters.
    """
    days = Period(month.replace(day=1), month_end(month))
    if days.last > books.today:
        raise Refused(f"{month_name(month).capitalize()} er ikke slut endnu. Vælg en tidligere måned.")
    remote_ids = _remotely_read(books, days.last)
    if installation_ids is not None:
        remote_ids &= set(installation_ids)
    rows: list[MonthRow] = []
    for chunk in in_chunks(books, remote_ids, "Beregner månedens forbrug"):
        rows += _Month(books, days, chunk, with_year=with_year).rows()
    return rows


def listed_rows(books: Books, month: date) -> list[MonthRow]:
    """The month's rows with what a list of them shows."""
    return month_rows(books, month, with_year=False)


def listed_again(
    books: Books, month: date, before: Sequence[MonthRow], installation_ids: Collection[int]
) -> list[MonthRow]:
    """What `listed_rows` gives, when nothing but these installations' readings has changed since `before`."""
    again = {row.site.id: row for row in month_rows(books, month, installation_ids, with_year=False)}
    return [again.get(row.site.id, row) for row in before]


def letter_to(books: Books, month: date, installation_id: int, *, anew: bool = False) -> list[Document]:
    """One installation's letter. With `anew` it is a draft, also if one has been issued."""
    rows = month_rows(books, month, [installation_id])
    if anew:
        rows = [replace(row, number=None) for row in rows]
    return letters_of(books, rows)


def letters_of(books: Books, rows: Collection[MonthRow]) -> list[Document]:
    """The rows' letters: as they were issued, or else as drafts."""
    issued = documents.load_all(books, [row.number for row in rows if row.number])
    drafts = [filing.document for filing in _filings(books, [row for row in rows if row.ready])]
    return [*issued, *drafts]


def issue_month(books: Books, month: date) -> list[Document]:
    """Issues the month's letter to all who can have it and have not had it."""
    return documents.issue_all(books, _filings(books, [row for row in month_rows(books, month) if row.ready]))


def issue_ready(books: Books, rows: Sequence[MonthRow]) -> list[MonthRow]:
    """As `issue_month`, for rows that have just been worked out. Returns them with their letters' numbers."""
    ready = [row for row in rows if row.ready]
    letters = documents.issue_all(books, _filings(books, ready))
    numbers = {row.site.id: letter.number for row, letter in zip(ready, letters, strict=True)}
    return [replace(row, number=numbers.get(row.site.id, row.number)) for row in rows]


def issue_again(books: Books, month: date, installation_id: int) -> list[Document]:
    """Issues a new letter to one installation, as when its readings have been mended."""
    rows = month_rows(books, month, [installation_id])
    for row in rows:
        if row.obstacle:
            raise Refused(row.obstacle)
    return documents.issue_all(books, _filings(books, rows))


def _filings(books: Books, rows: Collection[MonthRow]) -> list[Filing]:
    sender = parties.sender(books)
    standard_texts = texts(books)
    customers = parties.customers_to_read(books, {row.customer_id for row in rows if row.customer_id})
    filings = []
    for row in rows:
        if row.use and row.customer_id:
            letter = month_letter(row.use, books.today, standard_texts)
            letter = parties.addressed(letter, sender, customers[row.customer_id], row.site)
            filings.append(Filing(letter, row.customer_id, row.site.id, priced=row.use.days))
    return filings


def _remotely_read(books: Books, day: date) -> set[int]:
    """The installations on which a remotely read meter measures that day."""
    query = select(StoredMeter.installation_id).where(
        StoredMeter.remote,
        or_(col(StoredMeter.mounted).is_(None), col(StoredMeter.mounted) < day),
        or_(col(StoredMeter.removed).is_(None), col(StoredMeter.removed) >= day),
    )
    return set(books.session.exec(query))


class _Month:
    """Works out one month for some hundreds of installations, with all that it needs loaded once."""

    def __init__(self, books: Books, days: Period, installation_ids: Collection[int], *, with_year: bool) -> None:
        year = books.tariff.year_of(days.last)
        self.books = books
        self.days = days
        self.with_year = with_year
        self.year_name = year_name(books.tariff.year(year))
        self.twelve_months = Period(add_months(days.first, -11), days.last)
        two_years = Period(year_before(self.twelve_months).first, days.last)
        self.supplies = supplies_for(books, year, installation_ids, month_ends(two_years))
        self.planner = Planner(books, year, installation_ids)
        self.settled_by = {}
        for statement in issued_statements(books, year, installation_ids):
            if days.last in Period.of(statement.first_day, statement.last_day):
                self.settled_by[statement.installation_id, statement.customer_id] = statement.number
        told = select(StoredDocument.installation_id, StoredDocument.customer_id, StoredDocument.number).where(
            among(StoredDocument.installation_id, installation_ids),
            StoredDocument.kind == DocumentKind.USE_INFORMATION,
            StoredDocument.last_day == days.last,
        )
        self.told = {}
        for installation_id, customer_id, number in books.session.exec(told.order_by(col(StoredDocument.number))):
            self.told[installation_id, customer_id] = number

    def rows(self) -> Iterator[MonthRow]:
        last_day = self.days.last
        supplies = [supply for supply in self.supplies.values() if last_day in supply.payers.supplied]
        supplies.sort(key=lambda supply: danish.sort_key(supply.site.number))
        payer_ids = [supply.payers.payer(last_day) for supply in supplies]
        customers = parties.customers_to_read(self.books, set(filter(None, payer_ids)))
        for supply, customer_id in zip(supplies, payer_ids, strict=True):
            if customer_id is None:
                yield MonthRow(supply.site, None, "", "", obstacle="Ingen betaler for varmen. Angiv ejeren.")
                continue
            use = None
            obstacle = ""
            try:
                use = self._use(supply, customer_id)
            except Refused as refused:
                obstacle = str(refused)
            yield MonthRow(
                site=supply.site,
                customer_id=customer_id,
                customer_number=customers[customer_id].number,
                name=customers[customer_id].name,
                use=use,
                obstacle=obstacle,
                number=self.told.get((supply.site.id, customer_id)),
            )

    def _use(self, supply: Supply, customer_id: int) -> MonthUse:
        weather = self.planner.weather
        last_day = self.days.last
        history = history_of(self.books.tariff, supply, customer_id, last_day, until=last_day)
        own_days = [run.period for run in supply.payers.during(self.days) if run.usage][-1]
        use = _measured_use(supply, own_days)
        last_year, last_year_is_read = history.kwh(year_before(own_days), weather)
        degree_days = weather.actual.get(self.days.first)
        degree_days_before = weather.actual.get(year_before(self.days).first)
        plan = next((plan for plan in self.planner.plans(supply) if plan.customer_id == customer_id), None)
        settled_by = self.settled_by.get((supply.site.id, customer_id))
        return MonthUse(
            days=own_days,
            kwh=use.kwh,
            last_year=last_year,
            budgeted=budgeted_kwh(self.planner, plan, own_days),
            degree_days=None
            if degree_days is None or degree_days_before is None
            else (degree_days, degree_days_before),
            read_at_both_ends=all(stretch.start.origin == stretch.end.origin == READ for stretch in use.stretches),
            last_year_is_read=last_year_is_read,
            returned=use.return_temp,
            cooling=cooling_of(use),
            months=compare(history, self.twelve_months, weather, correct=False),
            billed_in=told_unit(plan.budget.bill) if plan else "kWh",
            year=self._heading(supply, plan) if self.with_year and plan and not settled_by else None,
            settled_by=settled_by,
        )

    def _heading(self, supply: Supply, plan: RatePlan) -> YearHeading | None:
        """Where the year is heading, as Prognose and the property's page show it."""
        outlook, forecast = outlook_of(self.planner, supply, plan, "")
        if forecast is None:
            return None
        return YearHeading(
            name=self.year_name,
            measured_to=forecast.measured[-1].last,
            kwh=forecast.statement.use.kwh,
            total=forecast.statement.bill.total,
            balance=outlook.balance,
            complete=forecast.complete,
            can_change_rates=any(due > self.books.today for _, due in plan.open_dates),
            cooling=_cooling_cost(outlook, forecast),
            assumed=forecast.statement.bill.assumed,
        )


def _cooling_cost(outlook: YearOutlook, forecast: Forecast) -> CoolingCost | None:
    verdict = forecast.statement.verdict
    if verdict is None or outlook.motivation is None or outlook.degree_worth is None:
        return None
    return CoolingCost(
        measured_is_return=verdict.rule.measure == "return",
        measured=verdict.measured,
        limits=verdict.limits,
        amount=outlook.motivation,
        degree_worth=outlook.degree_worth,
    )


def _measured_use(supply: Supply, days: Period) -> Use:
    """The days' actual use. Refuses where it would be a guess: an estimate, or readings far from the days' ends."""
    for meter in supply.metering.meters:
        for problem in meter.falls():
            raise Refused(problem)
    use = supply.metering.use_if_known(days)
    if use and use.estimated:
        raise Refused("Månedens forbrug er skønnet, ikke målt.")
    for meter in supply.metering.meters:
        measured_days = meter.period.overlap(days)
        if measured_days is None:
            continue
        for edge in (measured_days.first - DAY, measured_days.last):
            if not any(abs(reading.day - edge) <= NEAR for reading in meter.readings):
                raise Refused(f"Måler {meter.number} mangler en aflæsning omkring {danish.day(edge)}.")
    if use is None:
        raise Refused(f"Aflæsningerne dækker ikke hele {days}.")
    return use
