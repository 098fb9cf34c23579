"""Loads what is known about customers' arrears, with a fixed number of queries."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from sqlalchemy import case as sql_case
from sqlalchemy.orm import aliased
from sqlmodel import col, func, select

from fjvdesk.billing.kinds import AccountKind, DocumentKind, EntryKind
from fjvdesk.billing.receivables.debt import ArrearsLetterSent, Debt, Interruption, Security, fair_standing
from fjvdesk.billing.receivables.dunning import Next, next_step
from fjvdesk.billing.receivables.fates import decide
from fjvdesk.billing.receivables.interest import Accrual, InterestTerms, accrued, outstanding
from fjvdesk.billing.receivables.ledger import Claim
from fjvdesk.billing.receivables.requests import RequestState
from fjvdesk.core.bankdays import bank_day_from
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period
from fjvdesk.office.arrears import held_back, unsent
from fjvdesk.office.arrears.settings import ArrearsSettings
from fjvdesk.office.ledger import accounts, holds, situations
from fjvdesk.office.ledger.agreed import latest_plans
from fjvdesk.office.ledger.deposits_held import securities
from fjvdesk.office.ledger.documents import uncredited
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.supply.supplies import load_payers
from fjvdesk.store.bulk import among, grouped
from fjvdesk.store.tables.arrears import ArrearsLetter, InterestDays, LapseInterruption, Shutoff
from fjvdesk.store.tables.base import Money
from fjvdesk.store.tables.documents import Entry, StoredDocument
from fjvdesk.store.tables.register import Customer, Installation, Ownership, Tenancy
from fjvdesk.store.tables.requests import StoredRequest

_HEAT_BILLS = (DocumentKind.INSTALMENT, DocumentKind.STATEMENT)


class ClaimOrigin(NamedTuple):
    """What a claim is for."""

    installation_id: int | None
    is_heat: bool


@dataclass(frozen=True)
class ArrearsCase:
    """A customer's debt, with what is needed to choose and write the next letter about it."""

    customer: Customer
    debt: Debt
    site: Site | None  # what the letters are about
    supplied: Sequence[Site]  # where the arrears stem from, the customer still pays, and the heat is on
    shutoffs: Sequence[Shutoff]  # not yet reopened
    terms: InterestTerms
    charged: Mapping[int, Sequence[Period]]
    settings: ArrearsSettings
    origin: Mapping[int, ClaimOrigin]  # of each document that is owed
    free_days: Mapping[int, Sequence[Period]]  # by claim: the days on hold, which bear no interest
    unsent: str  # a warning, if the next step rests on letters that the customer has not had

    @cached_property
    def next(self) -> Next:
        return next_step(self.debt, self.settings.intervals, can_shut_off=bool(self.supplied))

    @property
    def deadline(self) -> date:
        """The last day for paying a letter of today."""
        return self.terms.open_day(self.debt.today + self.settings.intervals.to_pay)

    @property
    def is_about_an_address(self) -> bool:
        """Whether anything owed belongs to an address. If not, `site` is only where the customer lives."""
        origins = [_origin_of(claim, self.origin) for claim in self.debt.owed if not self.debt.is_cost(claim)]
        return not origins or any(origin.installation_id or origin.is_heat for origin in origins)

    def owed_at(self, site: Site) -> list[Claim]:
        """What the heat at that address can be closed for: its own heat debt, with fees and interest."""
        owed = []
        for claim in self.debt.owed:
            origin = _origin_of(claim, self.origin)
            if origin.installation_id in (site.id, None) and (origin.is_heat or self.debt.is_cost(claim)):
                owed.append(claim)
        return owed

    @property
    def overcharged(self) -> bool:
        """Whether an unpaid letter may hold interest on a bill that was later credited, or paid earlier than known."""
        debt = self.debt
        if not any(debt.is_cost(claim) for claim in debt.owed):
            return False
        for claim in debt.standing.claims:
            for period in self.charged.get(claim.movement.id, ()):
                if period.last < debt.unbroken_since:
                    continue
                days_owed = [days for days, _ in outstanding(claim, debt.today)]
                if period.without(days_owed):
                    return True
        return False

    def interest(self) -> list[Accrual]:
        """The interest that has not been charged, up to and including today."""
        claims = self.debt.bearing_interest
        without = {}
        for entry_id in (claim.movement.id for claim in claims):
            without[entry_id] = [*self.charged.get(entry_id, ()), *self.free_days.get(entry_id, ())]
        return accrued(claims, self.debt.today, self.terms, without)


def possibly_overdue(books: Books) -> dict[int, Decimal]:
    """By customer, the most that can be overdue. It misses nobody, and works out no account."""
    named = aliased(StoredDocument)
    counted = sql_case(
        (col(Entry.kind) == EntryKind.REVERSAL, func.max(Entry.amount, 0)),
        ((col(Entry.amount) > 0) & (func.coalesce(Entry.due, Entry.day) >= books.today), 0),
        ((col(Entry.amount) < 0) & ((col(named.due) >= books.today) | (col(Entry.day) > books.today)), 0),
        else_=Entry.amount,
    )
    query = select(Entry.customer_id, func.sum(counted, type_=Money)).outerjoin(
        named, col(named.number) == Entry.settles
    )
    query = query.where(Entry.account == AccountKind.HEAT).group_by(col(Entry.customer_id))
    most = dict(books.session.exec(query.having(func.sum(counted) > 0, func.sum(Entry.amount) > 0)).all())

    # A credit may have been set off against a bill that is not due, while one that came later is.
    standing = col(StoredRequest.state).in_((RequestState.PROMISED, RequestState.ORDERED, RequestState.SENT))
    ahead = select(StoredRequest.customer_id, func.sum(StoredRequest.amount)).group_by(col(StoredRequest.customer_id))
    ahead = ahead.where(standing, col(StoredRequest.claim).is_not(None), col(StoredRequest.due) >= books.today)
    not_due = dict(books.session.exec(ahead).all())
    for customer_id, balance in accounts.balances(books).items():
        if (rest := balance - not_due.get(customer_id, 0)) > most.get(customer_id, 0):
            most[customer_id] = rest
    return most


def load_case(books: Books, customer_id: int) -> ArrearsCase:
    books.get(Customer, customer_id)
    return load_cases(books, [customer_id])[customer_id]


def load_cases(books: Books, customer_ids: Collection[int]) -> dict[int, ArrearsCase]:
    debts = load_debts(books, customer_ids)
    customers = parties.customers(books, customer_ids)
    settings = books.settings(ArrearsSettings)
    homes = parties.home_sites(books, customer_ids)
    rates = {day: rate.percent for day, rate in settings.lending_rates.items()}
    charged = charged_days(books, customer_ids)
    free_days = holds.interest_free_days(books, customer_ids)
    closed = books.session.exec(select(Shutoff).where(col(Shutoff.reopened).is_(None))).all()
    shutoffs = grouped(closed, lambda row: row.customer_id)
    dry = {row.installation_id for row in closed}
    paying = paid_for(books, customer_ids)
    numbers = {claim.movement.document or 0 for debt in debts.values() for claim in debt.owed}
    billed = select(StoredDocument.number, StoredDocument.installation_id, StoredDocument.kind)
    origin = {
        number: ClaimOrigin(installation_id, is_heat=kind in _HEAT_BILLS)
        for number, installation_id, kind in books.session.exec(billed.where(among(StoredDocument.number, numbers)))
    }
    billed_at = {installation_id for installation_id, _ in origin.values() if installation_id}
    sites = parties.sites(books, billed_at.union(*paying.values()))
    unsent_warnings = unsent.warnings(books, debts)
    cases = {}
    for customer_id, customer in customers.items():
        debt = debts[customer_id]
        stems = _by_amount(debt, origin)
        closable = _closable(debt, stems, paying.get(customer_id, []))
        supplied = [sites[installation_id] for installation_id in closable if installation_id not in dry]
        stem_sites = [sites[stem.installation_id] for stem in stems if stem.installation_id]
        possible_sites = supplied or stem_sites
        cases[customer_id] = ArrearsCase(
            customer=customer,
            debt=debt,
            site=possible_sites[0] if possible_sites else homes.get(customer_id),
            supplied=supplied,
            shutoffs=shutoffs.get(customer_id, []),
            terms=InterestTerms(books.tariff, rates, customer.consumer, bank_day_from),
            charged=charged,
            settings=settings,
            origin=origin,
            free_days=free_days,
            unsent=unsent_warnings.get(customer_id, ""),
        )
    return cases


def _closable(debt: Debt, stems: Sequence[ClaimOrigin], paying: Sequence[int]) -> list[int]:
    """Those of the installations that the customer is `paying` for which the debt can close, most owed first.

    Heat debt closes its own address. A missing deposit, or heat debt with no address, can close any of them.
    """
    heat_at = [stem.installation_id for stem in stems if stem.is_heat]
    owing = [installation_id for installation_id in heat_at if installation_id and installation_id in paying]
    if None in heat_at or debt.missing_deposit:
        owing += paying
    return list(dict.fromkeys(owing))


def load_debts(books: Books, customer_ids: Collection[int]) -> dict[int, Debt]:
    all_situations = situations.load(books, customer_ids, whole_history=True)
    fates = {customer_id: decide(situation) for customer_id, situation in all_situations.items()}
    standings = {
        customer_id: fair_standing(fates[customer_id].standing, situation.requests, situation.movements)
        for customer_id, situation in all_situations.items()
    }
    security = securities(books, customer_ids)
    sent = select(ArrearsLetter).where(among(ArrearsLetter.customer_id, customer_ids), uncredited(ArrearsLetter.number))
    letters = grouped(books.session.exec(sent.order_by(col(ArrearsLetter.number))), lambda row: row.customer_id)
    plans = latest_plans(books, customer_ids)
    may_have_paid = held_back.money_may_have_come(books, fates)
    restarted = select(LapseInterruption).where(among(LapseInterruption.customer_id, customer_ids))
    interruptions = grouped(books.session.exec(restarted), lambda row: row.customer_id)
    grace = timedelta(books.settings(ArrearsSettings).plan_grace_days)
    debts = {}
    for customer_id, standing in standings.items():
        hold_texts = [hold.text for hold in all_situations[customer_id].holds]
        debts[customer_id] = Debt(
            today=books.today,
            standing=standing,
            letters=[
                ArrearsLetterSent(row.number, row.kind, row.day, row.deadline, row.fee, row.installation_id)
                for row in letters.get(customer_id, ())
            ],
            collecting=held_back.claims_left_alone(fates[customer_id]),
            plan=plans.get(customer_id),
            plan_grace=grace,
            security=security.get(customer_id, Security()),
            interruptions=[Interruption(row.day, row.years) for row in interruptions.get(customer_id, ())],
            held_back=may_have_paid.get(customer_id, ""),
            left_alone=held_back.why_left_alone(fates[customer_id], hold_texts),
            on_hold=held_back.claims_on_hold(fates[customer_id]),
        )
    return debts


def charged_days(books: Books, customer_ids: Collection[int]) -> dict[int, list[Period]]:
    """By claim: the days whose interest has been charged or given up."""
    query = select(InterestDays).where(among(InterestDays.customer_id, customer_ids), uncredited(InterestDays.document))
    rows = grouped(books.session.exec(query), lambda row: row.entry_id)
    periods = {}
    for entry_id, charges in rows.items():
        periods[entry_id] = [Period(charge.first_day, charge.last_day) for charge in charges]
    return periods


def paid_for(books: Books, customer_ids: Collection[int]) -> dict[int, list[int]]:
    """By customer: the installations whose heat they pay for today."""
    rented = select(Tenancy.installation_id).where(among(Tenancy.customer_id, customer_ids))
    owned = select(Ownership.property_id).where(among(Ownership.customer_id, customer_ids))
    query = select(Installation).where(col(Installation.id).in_(rented) | col(Installation.property_id).in_(owned))
    paying: dict[int, list[int]] = {}
    for installation_id, payers in load_payers(books, books.session.exec(query).all()).items():
        for obligation in payers.during(Period(books.today, books.today)):
            if obligation.usage and obligation.customer_id is not None:
                paying.setdefault(obligation.customer_id, []).append(installation_id)
    return paying


def landlords(books: Books, cases: Collection[tuple[int, Site]], day: date) -> dict[tuple[int, int], Customer]:
    """By customer and installation: the owner, where that is someone else."""
    query = select(Ownership, Customer).join(Customer)
    rows = books.session.exec(query.where(among(Ownership.property_id, {site.property_id for _, site in cases})))
    owners = {row.property_id: owner for row, owner in rows if day in row.period}
    return {
        (customer_id, site.id): owner
        for customer_id, site in cases
        if (owner := owners.get(site.property_id)) and owner.id != customer_id
    }


def _origin_of(claim: Claim, origins: Mapping[int, ClaimOrigin]) -> ClaimOrigin:
    """A claim without a document, as an opening balance is, counts as heat at any of the customer's addresses."""
    document = claim.movement.document
    return ClaimOrigin(None, is_heat=True) if document is None else origins[document]


def _by_amount(debt: Debt, origins: Mapping[int, ClaimOrigin]) -> list[ClaimOrigin]:
    """What the arrears stem from, most owed first."""
    claims = grouped(debt.overdue or debt.owed, lambda claim: _origin_of(claim, origins))
    return sorted(claims, key=lambda origin: -total(claim.left for claim in claims[origin]))
