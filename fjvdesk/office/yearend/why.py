"""Why one customer's bill differs from last year's, whether or not its statement has been issued."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import StrEnum

from sqlmodel import select

from fjvdesk.billing.metering.history import Past, year_before
from fjvdesk.billing.metering.meters import ESTIMATED, READ, Meter, Reading
from fjvdesk.billing.metering.use import Metering, Outage
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.pricing.motivation import Temperatures
from fjvdesk.billing.statements.causes import BillChange, BilledYear, Cause
from fjvdesk.billing.statements.explaining import RECURRING, Explainer
from fjvdesk.billing.statements.statement import StatementFacts, settle
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, Period, year_name
from fjvdesk.core.problems import Refused
from fjvdesk.office.budget.plans import history_of
from fjvdesk.office.budget.settings import weather
from fjvdesk.office.ledger.statements import calculate_year, issued_statements, with_earlier_use
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.supply.supplies import Supply, load_payers, load_supplies
from fjvdesk.office.yearend import last_year, review
from fjvdesk.store.tables.register import Installation, Ownership, Tenancy
from fjvdesk.store.tables.trial import OldStatement


@dataclass(frozen=True)
class CustomerBill:
    """A statement that a customer has got, or will get for days that have ended."""

    customer_id: int
    site: Site
    year: int
    period: Period


class Basis(StrEnum):
    """What stands for last year's bill."""

    ISSUED = "issued"
    CALCULATED = "calculated"  # from last year's readings and sheet
    REPRICED = "repriced"  # last year's facts at this year's prices, since its own cannot be had


@dataclass(frozen=True)
class Why:
    """The answer for one bill. Without a `change` the notes say what is missing."""

    change: BillChange | None = None
    basis: Basis = Basis.ISSUED
    unknown: tuple[Cause, ...] = ()  # the causes that nothing can be said of
    notes: list[str] = field(default_factory=list)


def bills_of(books: Books, customer_id: int) -> list[CustomerBill]:
    """The customer's bills at all their installations, newest first."""
    rented = select(Tenancy.installation_id).where(Tenancy.customer_id == customer_id)
    owned = select(Installation.id).where(
        Installation.property_id == Ownership.property_id, Ownership.customer_id == customer_id
    )
    sites = parties.sites(books, {*books.session.exec(rented), *books.session.exec(owned)})
    bills = []
    for issued in issued_statements(books, None, sites):
        if issued.customer_id == customer_id:
            period = Period.of(issued.first_day, issued.last_day)
            bills.append(CustomerBill(customer_id, sites[issued.installation_id or 0], issued.year or 0, period))
    installations = [books.get(Installation, installation_id) for installation_id in sites]
    years = review.years(books)
    for installation_id, payers in load_payers(books, installations).items():
        for year in years:
            for obligation in payers.during(books.tariff.year(year)):
                bill = CustomerBill(customer_id, sites[installation_id], year, obligation.period)
                has_ended = obligation.period.last <= books.today
                if obligation.customer_id == customer_id and has_ended and bill not in bills:
                    bills.append(bill)
    bills.sort(key=lambda bill: parties.in_address_order(bill.site))
    return sorted(bills, key=lambda bill: bill.period.last, reverse=True)


def explain(books: Books, bill: CustomerBill) -> Why:
    """Compares the bill with the same customer's at the same installation the year before."""
    try:
        now, source = _this_year(books, bill)
    except Refused as refused:
        return Why(notes=[f"Opgørelsen kan ikke beregnes endnu. {refused}"])
    why = _against_last_year(books, bill, now)
    notes = [source, *why.notes, *_old_systems_total(books, bill, why)]
    if why.change and not why.change.weather_known:
        notes.append(_missing_degree_days(books, why.change))
    return replace(why, notes=notes)


def _this_year(books: Books, bill: CustomerBill) -> tuple[BilledYear, str]:
    """The bill, and a sentence on where it comes from."""
    for issued in _issued(books, bill, bill.year):
        if issued.billed.period == bill.period:
            return issued.billed, f"Årets tal er fra opgørelse nr. {issued.number}."
    statements = calculate_year(books, bill.year, [bill.site.id])
    for draft in statements.drafts:
        if draft.customer_id == bill.customer_id and draft.obligation.period == bill.period:
            source = "Årets opgørelse er ikke udstedt endnu, så tallene kan ændre sig."
            if draft.statement.use.estimated:
                source += " Forbruget er skønnet."
            return last_year.as_billed_year(draft.statement), source
    reasons = [blocked.reason for blocked in statements.blocked if blocked.obligation.period == bill.period]
    raise Refused(" ".join(reasons))


def _issued(books: Books, bill: CustomerBill, year: int) -> list[last_year.IssuedYear]:
    return last_year.issued_years(books, year, [bill.site.id]).get((bill.site.id, bill.customer_id), [])


def _against_last_year(books: Books, bill: CustomerBill, now: BilledYear) -> Why:
    explainer = Explainer(books.tariff, weather(books))
    if issued := last_year.to_compare_with(_issued(books, bill, bill.year - 1)):
        return Why(
            explainer.explain(issued.billed, now), notes=[f"Sidste års tal er fra opgørelse nr. {issued.number}."]
        )
    drafts = calculate_year(books, bill.year - 1, [bill.site.id]).drafts
    statements = [draft.statement for draft in drafts if draft.customer_id == bill.customer_id]
    if statements:
        longest = max(statements, key=lambda statement: statement.period.days)
        note = "Sidste års opgørelse er ikke udstedt her, men beregnet af aflæsningerne og sidste års takstblad."
        return Why(explainer.explain(last_year.as_billed_year(longest), now), Basis.CALCULATED, notes=[note])
    return _without_last_years_bill(books, bill, now, explainer)


def _without_last_years_bill(books: Books, bill: CustomerBill, now: BilledYear, explainer: Explainer) -> Why:
    """What can be told without last year's bill. Without its sheet too, both years are given this year's prices."""
    days = year_before(bill.period)
    supply = load_supplies(books, bill.period, [bill.site.id], days=[days.first - DAY, days.last])[bill.site.id]
    history = history_of(books.tariff, supply, bill.customer_id, bill.period.last)
    if history.since > days.last:
        return Why(notes=["Kunden betalte ikke for varmen her på samme tid sidste år, så intet kan sammenlignes."])
    past = history.in_year(days)
    nothing_known = Why(notes=[f"Der er hverken en opgørelse eller et kendt forbrug for hele {days}."])
    if past is None or past.period != days:
        return nothing_known
    if own_prices := _at_its_own_prices(books, supply, past):
        note = "Sidste års opgørelse er ikke udstedt her, men beregnet af forbruget og sidste års takstblad."
        return Why(explainer.explain(own_prices, now), Basis.CALCULATED, notes=[note])
    facts = _last_years_facts(books, supply, bill.period, past)
    unknown = [Cause.PRICES, Cause.ONE_OFF]
    groups = set(RECURRING)
    try:
        statement = settle(books.tariff, facts)
    except Refused:  # last year's temperatures may be all that is missing
        unknown.append(Cause.COOLING)
        groups.remove("motivation")
        try:
            statement = settle(books.tariff, replace(facts, motivation=False))
        except Refused:
            return nothing_known
    before = BilledYear(period=bill.period, bill=statement.bill, kwh=past.kwh, used_in=days)
    recurring = Bill(tuple(line for line in now.bill.lines if line.group in groups))
    change = explainer.explain(before, replace(now, bill=recurring))
    note = (
        f"Sidste års regning findes ikke her, så årets {danish.kroner(now.bill.total)} kan ikke holdes op mod den. "
        "Begge år er i stedet regnet med årets priser og uden engangsbeløb."
    )
    notes = [note]
    if Cause.COOLING in unknown:
        notes += _motivation_left_out(now.bill)
    return Why(_without_prices(change), Basis.REPRICED, tuple(unknown), notes)


def _motivation_left_out(bill: Bill) -> Iterator[str]:
    """What this year's cooling has cost or earned, which is part of the answer even if last year's is unknown."""
    without = Bill(tuple(line for line in bill.lines if line.group != "motivation"))
    if amount := bill.total - without.total:
        kind = "tillæg" if amount > 0 else "fradrag"
        yield f"Årets {kind} efter motivationstariffen, {danish.kroner(abs(amount))} med moms, er ikke med i tabellen."


def _at_its_own_prices(books: Books, supply: Supply, past: Past) -> BilledYear | None:
    """The bill for a year that another system billed, if that year's sheet has been entered and its facts suffice."""
    try:
        return last_year.as_billed_year(settle(books.tariff, _last_years_facts(books, supply, past.period, past)))
    except Refused:
        return None


def _last_years_facts(books: Books, supply: Supply, period: Period, past: Past) -> StatementFacts:
    """Last year's use, temperatures and premises, moved to the period's days."""
    metering = supply.metering
    given = supply.temperatures(past.period)
    measured = Temperatures()
    if use := metering.use_if_known(past.period):
        measured = Temperatures(use.supply_temp, use.return_temp)
    dated = with_earlier_use(books.tariff, supply, period.first)
    return StatementFacts(
        period=period,
        premises=[(Period(), premises) for span, premises in dated if past.period.last in span],
        metering=_as_if_used_in(period, past, metering),
        temperatures=Temperatures(given.supply or measured.supply, given.returned or measured.returned),
    )


def _as_if_used_in(period: Period, past: Past, metering: Metering) -> Metering:
    """One meter that counts all of last year's use. Any further meters stand idle, so that their rent is paid."""
    start = Reading(period.first - DAY, Decimal(0), None if past.volume is None else Decimal(0))
    end = Reading(period.last, past.kwh, past.volume, origin=ESTIMATED if past.estimated else READ)
    idle = [Outage(period)] * (metering.meter_count(past.period.last) - 1)
    return Metering(meters=[Meter("", "kWh", period, [start, end])], outages=idle, normal=metering.normal)


def _without_prices(change: BillChange) -> BillChange:
    """With the same prices in both years, a change in the mean price comes of when in the year the heat was used."""
    use = Cause.OWN_USE if change.weather_known else Cause.USE
    shares = [replace(share, cause=use) if share.cause == Cause.PRICES else share for share in change.shares]
    return replace(change, shares=shares)


def _old_systems_total(books: Books, bill: CustomerBill, why: Why) -> Iterator[str]:
    """What the earlier system billed, where that is known and this file has no statement of its own."""
    old = books.session.get(OldStatement, (bill.site.id, bill.year - 1))
    if old and old.statements == 1 and why.change and why.basis != Basis.ISSUED:
        name = year_name(books.tariff.year(bill.year - 1))
        yield f"Det gamle system opgjorde {name} til {danish.kroner(old.total)}"


def _missing_degree_days(books: Books, change: BillChange) -> str:
    entered = weather(books)
    months = [*change.before.used_in.months(), *change.now.period.months()]
    missing = [month.first for month in months if not entered.knows(month)]
    first = f"{danish.MONTHS[missing[0].month - 1]} {missing[0].year}"
    which = first if len(missing) == 1 else f"{len(missing)} måneder, fra {first}"
    return f"Vejret kan ikke skilles fra kundens eget forbrug, for graddagene mangler for {which}."
