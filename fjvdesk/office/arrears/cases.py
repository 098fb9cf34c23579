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

from fjvdesk.billing.receivables.debt import ArrearsLetterSent, Debt, Interruption, Security, fair_standing
from fjvdesk.billing.receivables.dunning import Next, next_step
from fjvdesk.billing.receivables.fates import decide
from fjvdesk.billing.receivables.interest import Accrual, InterestTerms, accrued, outstanding
from fjvdesk.billing.receivables.ledger import Claim
from fjvdesk.billing.receivables.requests import RequestState
from fjvdesk.core.bankdays import bank_day_from
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period
from fjvdesk.office.arrears import held_back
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

_HEAT_BILLS = ("instalment", "statement")


class ClaimOrigin(NamedTuple):
    """What a claim is for."""

    installation_id: int | None
    is_heat: bool


@dataclass(frozen=True)
class ArrearsCase:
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

    @cached_property
    def next(self) -> Next:
        return next_step(self.debt, self.settings.intervals, can_shut_off=bool(self.supplied))

    @property
    def deadline(self) -> date:
        """For paying a letter of today."""
        return self.terms.open_day(self.debt.today + self.settings.intervals.to_pay)

    @property
    def is_about_an_address(self) -> bool:
        """False if all that is owed belongs to a case or to no place. `site` is then only where the customer lives."""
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
        return any(map(debt.is_cost, debt.owed)) and any(
            period.without(days for days, _ in outstanding(claim, debt.today))
            for claim in debt.standing.claims
            for period in self.charged.get(claim.movement.id, ())
            if period.last >= debt.unbroken_since
        )

    def interest(self) -> list[Accrual]:
        """Up to and including today."""
        claims = self.debt.bearing_interest
        without = {}
        for entry_id in (claim.movement.id for claim in claims):
            without[entry_id] = [*self.charged.get(entry_id, ()), *self.free_days.get(entry_id, ())]
        return accrued(claims, self.debt.today, self.terms, without)


def possibly_overdue(books: Books) -> dict[int, Decimal]:
    """By customer, the most that can be overdue. It misses nobody, and works out no account."""
    named = aliased(StoredDocument)
    counted = sql_case(
        (col(Entry.kind) == "reversal", func.max(Entry.amount, 0)),
        ((col(Entry.amount) > 0) & (func.coalesce(Entry.due, Entry.day) >= books.today), 0),
        ((col(Entry.amount) < 0) & ((col(named.due) >= books.today) | (col(Entry.day) > books.today)), 0),
        else_=Entry.amount,
    )
    query = select(Entry.customer_id, func.sum(counted, type_=Money)).outerjoin(
        named, col(named.number) == Entry.settles
    )
    query = query.where(Entry.account == "heat").group_by(col(Entry.customer_id))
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
    debts, customers = load_debts(books, customer_ids), parties.customers(books, customer_ids)
    settings, homes = books.settings(ArrearsSettings), parties.home_sites(books, customer_ids)
    rates = {day: rate.percent for day, rate in settings.lending_rates.items()}
    charged = charged_days(books, customer_ids)
    free_days = holds.interest_free_days(books, customer_ids)
    closed = books.session.exec(select(Shutoff).where(col(Shutoff.reopened).is_(None))).all()
    shutoffs, dry = grouped(closed, lambda row: row.customer_id), {row.installation_id for row in closed}
    paying = paid_for(books, customer_ids)
    numbers = {claim.movement.document or 0 for debt in debts.values() for claim in debt.owed}
    billed = select(StoredDocument.number, StoredDocument.installation_id, StoredDocument.kind)
    origin = {
        number: ClaimOrigin(installation_id, is_heat=kind in _HEAT_BILLS)
        for number, installation_id, kind in books.session.exec(billed.where(among(StoredDocument.number, numbers)))
    }
    billed_at = {installation_id for installation_id, _ in origin.values() if installation_id}
    sites = parties.sites(books, billed_at.union(*paying.values()))
    found = {}
    for key, customer in customers.items():
        debt, own = debts[key], paying.get(key, [])
        stems = _by_amount(debt, origin)
        # Only heat debt at an address can close that address.
        heat_at = [stem.installation_id for stem in stems if stem.is_heat]
        owing = [installation_id for installation_id in heat_at if installation_id in own]
        if None in heat_at or debt.missing_deposit:
            owing += own
        supplied = [sites[each] for each in dict.fromkeys(owing) if each and each not in dry]
        stem_sites = [sites[stem.installation_id] for stem in stems if stem.installation_id]
        site = next(iter([*supplied, *stem_sites]), homes.get(key))
        terms = InterestTerms(books.tariff, rates, customer.consumer, bank_day_from)
        found[key] = ArrearsCase(
            customer, debt, site, supplied, shutoffs.get(key, []), terms, charged, settings, origin, free_days
        )
    return found


def load_debts(books: Books, customer_ids: Collection[int]) -> dict[int, Debt]:
    all_situations = situations.load(books, customer_ids, whole_history=True)
    fates = {key: decide(situation) for key, situation in all_situations.items()}
    standings = {
        key: fair_standing(fates[key].standing, situation.requests, situation.movements)
        for key, situation in all_situations.items()
    }
    security = securities(books, customer_ids)
    sent = select(ArrearsLetter).where(among(ArrearsLetter.customer_id, customer_ids), uncredited(ArrearsLetter.number))
    letters = grouped(books.session.exec(sent.order_by(col(ArrearsLetter.number))), lambda row: row.customer_id)
    plans = latest_plans(books, customer_ids)
    may_have_paid = held_back.money_may_have_come(books, fates)
    restarted = select(LapseInterruption).where(among(LapseInterruption.customer_id, customer_ids))
    interruptions = grouped(books.session.exec(restarted), lambda row: row.customer_id)
    grace = timedelta(books.settings(ArrearsSettings).plan_grace_days)
    return {
        key: Debt(
            books.today,
            standing,
            [
                ArrearsLetterSent(row.number, row.kind, row.day, row.deadline, row.fee, row.installation_id)
                for row in letters.get(key, ())
            ],
            held_back.claims_left_alone(fates[key]),
            plans.get(key),
            grace,
            security.get(key, Security()),
            [Interruption(row.day, row.years) for row in interruptions.get(key, ())],
            held_back=may_have_paid.get(key, ""),
            left_alone=held_back.why_left_alone(fates[key], [hold.text for hold in all_situations[key].holds]),
        )
        for key, standing in standings.items()
    }


def charged_days(books: Books, customer_ids: Collection[int]) -> dict[int, list[Period]]:
    query = select(InterestDays).where(among(InterestDays.customer_id, customer_ids), uncredited(InterestDays.document))
    rows = grouped(books.session.exec(query), lambda row: row.entry_id)
    return {key: [Period(row.first_day, row.last_day) for row in held] for key, held in rows.items()}


def paid_for(books: Books, customer_ids: Collection[int]) -> dict[int, list[int]]:
    """By customer: the installations whose heat they pay for today."""
    rented = select(Tenancy.installation_id).where(among(Tenancy.customer_id, customer_ids))
    owned = select(Ownership.property_id).where(among(Ownership.customer_id, customer_ids))
    query = select(Installation).where(col(Installation.id).in_(rented) | col(Installation.property_id).in_(owned))
    found: dict[int, list[int]] = {}
    for key, payers in load_payers(books, books.session.exec(query).all()).items():
        for obligation in payers.during(Period(books.today, books.today)):
            if obligation.usage and obligation.customer_id is not None:
                found.setdefault(obligation.customer_id, []).append(key)
    return found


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
