"""The lists of shut-offs, payment plans and deposits, and one customer's history."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.billing.receivables.debt import AgreedPlan, PlanPart
from fjvdesk.billing.receivables.dunning import STEPS
from fjvdesk.billing.receivables.interest import claim_name
from fjvdesk.billing.statements.payers import Payers
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period
from fjvdesk.letters.arrears.shutoff import OWNER_SHARES
from fjvdesk.office.arrears.cases import ArrearsCase, load_cases
from fjvdesk.office.ledger import accounts
from fjvdesk.office.ledger.agreed import latest_plans
from fjvdesk.office.ledger.deposits_held import Holding, holdings
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.supply.supplies import load_payers
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.arrears import Shutoff
from fjvdesk.store.tables.register import Customer, Installation

MOVED = "Kunden er flyttet"
PLAN_STATES = {"broken": "Misligholdt", "kept": "Overholdes", "ended": "Ophævet", "paid": "Betalt"}


@dataclass(frozen=True)
class ShutoffRow:
    shutoff: Shutoff
    customer: Customer
    site: Site
    owed: Decimal
    owner_pays: str
    may_reopen: str  # why the heat should come back, if it should


@dataclass(frozen=True)
class PlanRow:
    customer: Customer
    plan: AgreedPlan
    state: str
    left: Decimal
    next: PlanPart | None


@dataclass(frozen=True)
class DepositRow:
    holding: Holding
    customer: Customer
    site: Site | None
    overdue: bool
    gone: bool  # the customer neither lives there nor owns it any more

    @property
    def demand_id(self) -> int | None:
        return self.holding.demand.id if self.holding.demand else None

    @property
    def state(self) -> str:
        if self.gone:
            return "Fraflyttet"
        if self.holding.demand and self.holding.missing:
            return f"{'Fristen udløb' if self.overdue else 'Frist'} {danish.day(self.holding.demand.due)}"
        return "Stillet"


@dataclass(frozen=True)
class ArrearsEvent:
    day: date
    text: str
    amount: Decimal | None
    document: int | None


def shutoff_rows(books: Books, *, reopened: bool = True) -> list[ShutoffRow]:
    """The shut-offs, with those that are still closed first."""
    query = select(Shutoff) if reopened else select(Shutoff).where(col(Shutoff.reopened).is_(None))
    rows = books.session.exec(query.order_by(col(Shutoff.reopened).is_not(None), col(Shutoff.day).desc())).all()
    cases = load_cases(books, {row.customer_id for row in rows})
    ids = {row.installation_id for row in rows}
    sites = parties.sites(books, ids)
    payers = _payers(books, ids)
    listed = []
    for shutoff in rows:
        case = cases[shutoff.customer_id]
        site = sites[shutoff.installation_id]
        site_payers = payers[shutoff.installation_id]
        why = "" if shutoff.reopened else _why_reopen(case, shutoff, site, site_payers.resident(books.today))
        owner_pays = _owner_pays(site_payers, shutoff)
        listed.append(
            ShutoffRow(shutoff, case.customer, site, case.debt.arrears, owner_pays=owner_pays, may_reopen=why)
        )
    return listed


def _owner_pays(payers: Payers, shutoff: Shutoff) -> str:
    """What the shut-off made the owner liable for, and when, in words."""
    for share, spans in (("all", payers.owner_pays_all), ("fixed", payers.owner_pays_yearly)):
        for span in spans:
            if span.first == shutoff.owner_from:
                return f"{OWNER_SHARES[share]} {span}"
    return ""


def plan_rows(books: Books) -> list[PlanRow]:
    """Each customer's latest plan, the broken ones first."""
    rows = []
    for case in load_cases(books, latest_plans(books)).values():
        debt = case.debt
        if plan := debt.plan:
            left = plan.left(debt.standing)
            rows.append(PlanRow(case.customer, plan, debt.plan_state, left, next=plan.next_part(debt.standing)))
    return sorted(rows, key=lambda row: (list(PLAN_STATES).index(row.state), row.next.due if row.next else date.max))


def deposit_rows(books: Books) -> list[DepositRow]:
    deposits = holdings(books)
    ids = {holding.demand.installation_id for holding in deposits if holding.demand}
    customers = parties.customers(books, {holding.customer_id for holding in deposits})
    sites = parties.sites(books, ids)
    payers = _payers(books, ids)
    rows = []
    for holding in deposits:
        customer = customers[holding.customer_id]
        demand = holding.demand
        if demand is None:
            rows.append(DepositRow(holding, customer, site=None, overdue=False, gone=False))
            continue
        stays = _stays(holding.customer_id, payers[demand.installation_id], books.today)
        overdue = bool(holding.missing) and demand.due < books.today
        rows.append(DepositRow(holding, customer, sites[demand.installation_id], overdue=overdue, gone=not stays))
    return rows


def _stays(customer_id: int, payers: Payers, today: date) -> bool:
    """Whether the customer is tenant or owner on any day of supply from today on."""
    coming = Period(today).overlap(payers.supplied)
    if not coming:
        return False
    return any(person == customer_id and span.overlap(coming) for span, person in (*payers.tenants, *payers.owners))


def total_held(rows: list[DepositRow]) -> Decimal:
    return total(row.holding.held for row in rows)


def history(case: ArrearsCase) -> list[ArrearsEvent]:
    """What is unpaid, and the letters that have been sent about it."""
    debt = case.debt
    events = [
        ArrearsEvent(claim.due, claim_name(claim.movement), claim.left, claim.movement.document)
        for claim in debt.standing.open
        if claim.due < debt.today and not debt.is_cost(claim)
    ]
    left = {claim.movement.document: claim.left for claim in debt.standing.open}
    events += [
        ArrearsEvent(letter.day, f"{STEPS[letter.kind]} (nr. {letter.number})", left.get(letter.number), letter.number)
        for letter in debt.letters
        if letter.day >= debt.unbroken_since or letter.number in left
    ]
    if debt.security.due and debt.missing_deposit:
        events.append(ArrearsEvent(debt.security.due, "Depositum, der ikke er stillet", debt.missing_deposit, None))
    return sorted(events, key=lambda event: event.day)


def debtors(books: Books) -> dict[int, str]:
    """Those who owe anything, to pick from."""
    owing = [customer_id for customer_id, balance in accounts.balances(books).items() if balance > 0]
    return {
        customer_id: f"{customer.name} ({customer.number})"
        for customer_id, customer in parties.customers(books, owing).items()
    }


def _payers(books: Books, ids: set[int]) -> dict[int, Payers]:
    return load_payers(books, books.session.exec(select(Installation).where(among(Installation.id, ids))).all())


def _why_reopen(case: ArrearsCase, row: Shutoff, site: Site, living_there: int | None) -> str:
    debt = case.debt
    if living_there != row.customer_id:
        return MOVED
    unpaid = [claim for claim in case.owed_at(site) if not debt.is_cost(claim)]
    if debt.plan and debt.plan_state == "kept" and not unpaid:
        return "Betalingsordning aftalt"
    if debt.security.given and debt.security.given >= row.day:
        return "Sikkerhed stillet"
    return "" if unpaid or debt.missing_deposit or debt.left_alone else "Regningerne er betalt"
