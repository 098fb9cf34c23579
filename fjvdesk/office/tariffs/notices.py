"""Telling each customer of a price rise, in time and once."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from sqlmodel import select

from fjvdesk.billing.aconto.budget import ExpectedUse, expected_bill
from fjvdesk.billing.statements.payers import Obligation
from fjvdesk.billing.trials.price_rise import (
    LEADS,
    STEEP_PERCENT,
    Lead,
    PriceRise,
    first_day_after,
    is_household,
    last_day_to_tell,
)
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.letters.prices.new_rates import NewRates
from fjvdesk.letters.prices.price_notice import KIND, price_notice
from fjvdesk.office.budget.plans import Planner, in_chunks, supplies_for
from fjvdesk.office.ledger import documents
from fjvdesk.office.ledger.statements import with_earlier_use
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.texts import texts
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.supply.supplies import Supply
from fjvdesk.office.tariffs.other_rises import other_rises
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.tariff.prices import compared
from fjvdesk.tariff.revise import as_on, scaled
from fjvdesk.tariff.sheet import Sheet, Tariff


@dataclass(frozen=True)
class Notice:
    site: Site
    customer_id: int
    name: str
    use: ExpectedUse
    rise: PriceRise
    lead: Lead
    last_day: date  # on which the customer may be told
    number: int | None  # once issued
    new_rates: NewRates | None = None  # where the same letter tells of them

    def is_late(self, today: date) -> bool:
        return self.number is None and self.last_day < today


@dataclass
class Notices:
    day: date
    due: list[Notice] = field(default_factory=list)
    others: list[str] = field(default_factory=list)  # rises that concern everyone
    unaffected: int = 0
    blocked: list[tuple[Site, str]] = field(default_factory=list)

    @property
    def waiting(self) -> list[Notice]:
        return [each for each in self.due if each.number is None]

    @property
    def summary(self) -> str:
        leads = Counter(each.lead for each in self.due)
        said = [
            f"{danish.number(leads[lead])} med {words}, senest {danish.day(last_day_to_tell(lead, self.day))}"
            for lead, words in LEADS.items()
            if leads[lead]
        ]
        counts = f"Varsel: {'; '.join(said) or 'ingen'}. Uden stigning: {danish.number(self.unaffected)}."
        return f"{counts} Gebyrer eller motivationstarif ændres, så alle skal varsles." if self.others else counts

    def late(self, today: date) -> list[Notice]:
        return [notice for notice in self.due if notice.is_late(today)]

    def earliest(self, today: date) -> date:
        """The first day that the rise could hold from, if those who wait were told today."""
        return max(first_day_after(each.lead, today) for each in self.waiting)


def change_days(books: Books) -> list[date]:
    """The days on which a yearly or a usage charge changes or something else rises, the latest first."""
    tariff, days = books.tariff, set()
    for span, sheet in tariff.spans:
        charges = (*sheet.yearly, *sheet.usage)
        periods = [period for each in charges for period in (each.period, *(price.period for price in each.prices))]
        days |= {piece.first for piece in span.cut(periods)}
    found = []
    for day in sorted(days, reverse=True):
        if tariff.covers(Period(day - DAY, day)):
            old, new = _either_side(tariff, day)
            if (old.yearly, old.usage, old.area) != (new.yearly, new.usage, new.area) or other_rises(old, new):
                found.append(day)
    return found


def rises_on(books: Books, day: date) -> bool:
    """Whether a price goes up or a new one appears, without looking at any customer."""
    old, new = _either_side(books.tariff, day)
    changes = (each for each in compared(old, new) if each.either.group in ("yearly", "usage"))
    return bool(other_rises(old, new)) or any(
        (each.after.net if each.after else 0) > (each.before.net if each.before else 0) for each in changes
    )


def likely_day(books: Books, days: Sequence[date]) -> date:
    """The next rise, or else the last one, or else the nearest change."""
    rises = [day for day in days if rises_on(books, day)]
    coming = [day for day in rises if day > books.today]
    return min(coming or rises or days, key=lambda day: abs(day - books.today))


def issued_notices(books: Books, day: date) -> dict[tuple[int | None, int | None], int]:
    """Their numbers, by installation and customer."""
    query = select(StoredDocument.installation_id, StoredDocument.customer_id, StoredDocument.number)
    query = query.where(StoredDocument.kind == KIND, StoredDocument.first_day == day)
    rows = books.session.exec(query.where(documents.uncredited(StoredDocument.number)))
    return {(installation_id, customer_id): number for installation_id, customer_id, number in rows}


def notices(books: Books, day: date) -> Notices:
    """Each payer's normal year at the prices of the day before `day`, and at those of `day`."""
    year = books.tariff.year_of(day)
    tariffs = [Tariff((sheet,)) for sheet in _either_side(books.tariff, day)]
    found, issued, customers = Notices(day), issued_notices(books, day), parties.customers(books)
    found.others = other_rises(*_either_side(books.tariff, day))
    for ids in in_chunks(books, None, "Beregner prisstigningen"):
        planner = Planner(books, year, ids)
        for supply in supplies_for(books, year, ids).values():
            if not (payers := supply.payers.during(Period(day, day))):
                continue
            site, customer_id = supply.site, payers[0].customer_id
            if customer_id is None:
                found.blocked.append((site, "Ingen hæfter for installationen. Angiv ejendommens ejer."))
                continue
            try:
                use = planner.expected_use(supply, customer_id, day)
                rise = _rise(tariffs, supply, day, use, planner)
            except Refused as refused:
                found.blocked.append((site, str(refused)))
                continue
            shortest: Lead = Lead.ONE_MONTH if rise.household else Lead.TWO_WEEKS
            if (lead := rise.lead or (shortest if found.others else None)) is None:
                found.unaffected += 1
            else:
                name, number = customers[customer_id].name, issued.get((site.id, customer_id))
                found.due.append(Notice(site, customer_id, name, use, rise, lead, last_day_to_tell(lead, day), number))
    return found


def earliest_deadline(books: Books, day: date) -> date | None:
    """The last day to tell those who need the longest notice. None if nothing rises, or the notices are issued."""
    if not rises_on(books, day) or issued_notices(books, day):
        return None
    if not _may_be_steep(books.tariff, day):
        return last_day_to_tell(Lead.ONE_MONTH, day)  # known without pricing every customer's year
    return min((notice.last_day for notice in notices(books, day).waiting), default=None)


def notice_filings(books: Books, day: date, chosen: Sequence[Notice], reason: str) -> list[documents.Filing]:
    if chosen and not reason.strip():
        raise Refused("Skriv, hvorfor priserne stiger. Loven kræver en begrundelse.", field="reason")
    old, new = _either_side(books.tariff, day)
    changes = compared(old, new)
    others = other_rises(old, new)
    wording = texts(books)
    sender = parties.sender(books)
    customers = parties.customers(books, {notice.customer_id for notice in chosen})
    year = books.tariff.year_of(day)
    filings = []
    for notice in chosen:
        letter = price_notice(
            notice.rise, notice.use, changes, day, books.today, reason, wording, others, notice.new_rates
        )
        letter = parties.addressed(letter, sender, customers[notice.customer_id], notice.site)
        filings.append(documents.Filing(letter, notice.customer_id, notice.site.id, year, Period(day, day)))
    return filings


def _may_be_steep(tariff: Tariff, day: date) -> bool:
    """False only if the same charges go on and no price of theirs rises by as much as the law's limit."""
    old, new = _either_side(tariff, day)
    if _without_prices(old) != _without_prices(new):
        return True
    changes = [change for change in compared(old, new) if change.either.group in ("yearly", "usage")]
    return any(change.percent is None or abs(change.percent) >= STEEP_PERCENT for change in changes)


def _without_prices(sheet: Sheet) -> object:
    free = scaled(sheet, lambda _: Decimal(0))
    return free.yearly, free.usage, free.area


def _either_side(tariff: Tariff, day: date) -> tuple[Sheet, Sheet]:
    year = tariff.ordinary_year(day)
    return as_on(tariff.on(day - DAY), day - DAY, year), as_on(tariff.on(day), day, year)


def _rise(tariffs: Sequence[Tariff], supply: Supply, day: date, use: ExpectedUse, planner: Planner) -> PriceRise:
    dated = with_earlier_use(planner.tariff, supply, day)
    if (premises := next((each for span, each in dated if day in span), None)) is None:
        raise Missing("Ejendommens arealer mangler. Angiv dem.", field="parts")
    year, meters = Obligation(tariffs[0].sheets[0].period, None), [Period()] * supply.metering.meter_count(day)
    before, after = (
        expected_bill(tariff, year, [(Period(), premises)], use, planner.weather.normal, meters=meters)
        for tariff in tariffs
    )
    return PriceRise(before, after, is_household(premises))
