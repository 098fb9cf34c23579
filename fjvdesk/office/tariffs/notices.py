"""Telling each customer of a price rise, in time and once."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from sqlmodel import select

from fjvdesk.billing.aconto.budget import ExpectedUse, expected_bill
from fjvdesk.billing.kinds import DocumentKind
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
from fjvdesk.letters.prices.price_notice import price_notice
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
    """The notice of a rise that one customer must have. `lead` is how long before the rise the law wants it."""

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
    """Who must have notice of the prices that begin on `day`, and who could not be priced (`blocked`)."""

    day: date
    due: list[Notice] = field(default_factory=list)
    others: list[str] = field(default_factory=list)  # rises that concern everyone
    unaffected: int = 0
    blocked: list[tuple[Site, str]] = field(default_factory=list)

    @property
    def waiting(self) -> list[Notice]:
        return [notice for notice in self.due if notice.number is None]

    @property
    def summary(self) -> str:
        leads = Counter(notice.lead for notice in self.due)
        phrases = [
            f"{danish.number(leads[lead])} med {words}, senest {danish.day(last_day_to_tell(lead, self.day))}"
            for lead, words in LEADS.items()
            if leads[lead]
        ]
        counts = f"Varsel: {'; '.join(phrases) or 'ingen'}. Uden stigning: {danish.number(self.unaffected)}."
        return f"{counts} Gebyrer eller motivationstarif ændres, så alle skal varsles." if self.others else counts

    def late(self, today: date) -> list[Notice]:
        return [notice for notice in self.due if notice.is_late(today)]

    def earliest(self, today: date) -> date:
        """The first day that the rise could hold from, if those who wait were told today."""
        return max(first_day_after(notice.lead, today) for notice in self.waiting)


def change_days(books: Books) -> list[date]:
    """The days on which a yearly or a usage charge changes or something else rises, the latest first."""
    tariff = books.tariff
    candidates: set[date] = set()
    for span, sheet in tariff.spans:
        periods = []
        for charge in (*sheet.yearly, *sheet.usage):
            periods.append(charge.period)
            periods += [price.period for price in charge.prices]
        candidates |= {piece.first for piece in span.cut(periods)}
    days = []
    for day in sorted(candidates, reverse=True):
        if tariff.covers(Period(day - DAY, day)):
            old, new = _either_side(tariff, day)
            if (old.yearly, old.usage, old.area) != (new.yearly, new.usage, new.area) or other_rises(old, new):
                days.append(day)
    return days


def rises_on(books: Books, day: date) -> bool:
    """Whether a price goes up or a new one appears, without looking at any customer."""
    old, new = _either_side(books.tariff, day)
    if other_rises(old, new):
        return True
    for change in compared(old, new):
        before = change.before.net if change.before else 0
        after = change.after.net if change.after else 0
        if change.either.group in ("yearly", "usage") and after > before:
            return True
    return False


def likely_day(books: Books, days: Sequence[date]) -> date:
    """The change day that the office most likely wants: the next rise, or else the last, or else the nearest change."""
    rises = [day for day in days if rises_on(books, day)]
    coming = [day for day in rises if day > books.today]
    return min(coming or rises or days, key=lambda day: abs(day - books.today))


def issued_notices(books: Books, day: date) -> dict[tuple[int | None, int | None], int]:
    """The numbers of the notices that stand for a change day, by installation and customer."""
    query = select(StoredDocument.installation_id, StoredDocument.customer_id, StoredDocument.number)
    query = query.where(StoredDocument.kind == DocumentKind.PRICE_NOTICE, StoredDocument.first_day == day)
    rows = books.session.exec(query.where(documents.uncredited(StoredDocument.number)))
    return {(installation_id, customer_id): number for installation_id, customer_id, number in rows}


def notices(books: Books, day: date) -> Notices:
    """Who must have notice, found by pricing each payer's normal year as on the day before `day` and as on `day`."""
    year = books.tariff.year_of(day)
    old, new = _either_side(books.tariff, day)
    old_tariff = Tariff((old,))
    new_tariff = Tariff((new,))
    issued = issued_notices(books, day)
    customers = parties.customers(books)
    result = Notices(day, others=other_rises(old, new))
    for installation_ids in in_chunks(books, None, "Beregner prisstigningen"):
        planner = Planner(books, year, installation_ids)
        for supply in supplies_for(books, year, installation_ids).values():
            payers = supply.payers.during(Period(day, day))
            if not payers:
                continue
            site = supply.site
            customer_id = payers[0].customer_id
            if customer_id is None:
                result.blocked.append((site, "Ingen hæfter for installationen. Angiv ejendommens ejer."))
                continue
            try:
                use = planner.budgeted_use(supply, customer_id, day)
                rise = _rise(old_tariff, new_tariff, supply, day, use, planner)
            except Refused as refused:
                result.blocked.append((site, str(refused)))
                continue
            lead = _lead(rise, others_rise=bool(result.others))
            if lead is None:
                result.unaffected += 1
                continue
            notice = Notice(
                site=site,
                customer_id=customer_id,
                name=customers[customer_id].name,
                use=use,
                rise=rise,
                lead=lead,
                last_day=last_day_to_tell(lead, day),
                number=issued.get((site.id, customer_id)),
            )
            result.due.append(notice)
    return result


def earliest_deadline(books: Books, day: date) -> date | None:
    """The last day to tell those who need the longest notice. None if nothing rises, or the notices are issued."""
    if not rises_on(books, day) or issued_notices(books, day):
        return None
    if not _may_be_steep(books.tariff, day):
        return last_day_to_tell(Lead.ONE_MONTH, day)  # known without pricing every customer's year
    return min((notice.last_day for notice in notices(books, day).waiting), default=None)


def notice_filings(books: Books, day: date, chosen: Sequence[Notice], reason: str) -> list[documents.Filing]:
    """The chosen notices as addressed letters, ready to be previewed or issued."""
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
    """Whether any customer's rise could reach the law's limit for a steep one.

    It cannot if the same charges go on and none of their prices moves by that much.
    """
    old, new = _either_side(tariff, day)
    if _without_prices(old) != _without_prices(new):
        return True
    changes = [change for change in compared(old, new) if change.either.group in ("yearly", "usage")]
    return any(change.percent is None or abs(change.percent) >= STEEP_PERCENT for change in changes)


def _without_prices(sheet: Sheet) -> object:
    """The running charges with every price set to nothing, so that two sheets' rules can be compared."""
    free = scaled(sheet, lambda _: Decimal(0))
    return free.yearly, free.usage, free.area


def _either_side(tariff: Tariff, day: date) -> tuple[Sheet, Sheet]:
    """The prices of the day before `day` and those of `day`, each as a sheet for one and the same whole year."""
    year = tariff.ordinary_year(day)
    return as_on(tariff.on(day - DAY), day - DAY, year), as_on(tariff.on(day), day, year)


def _rise(old: Tariff, new: Tariff, supply: Supply, day: date, use: ExpectedUse, planner: Planner) -> PriceRise:
    """A normal year under each tariff, with the premises and the number of meters that there are on `day`."""
    dated = with_earlier_use(planner.tariff, supply, day)
    premises = next((premises for span, premises in dated if day in span), None)
    if premises is None:
        raise Missing("Ejendommens arealer mangler. Angiv dem.", field="parts")
    year = Obligation(old.sheets[0].period, None)
    always = Period()
    meters = [always] * supply.metering.meter_count(day)
    before = expected_bill(old, year, [(always, premises)], use, planner.weather.normal, meters=meters)
    after = expected_bill(new, year, [(always, premises)], use, planner.weather.normal, meters=meters)
    return PriceRise(before, after, is_household(premises))


def _lead(rise: PriceRise, *, others_rise: bool) -> Lead | None:
    """The notice that a customer must have, if any. A rise outside the yearly bill takes the shortest there is."""
    if rise.lead:
        return rise.lead
    if not others_rise:
        return None
    return Lead.ONE_MONTH if rise.household else Lead.TWO_WEEKS
