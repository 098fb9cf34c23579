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
    """Those that are still closed first."""
    query = select(Shutoff) if reopened else select(Shutoff).where(col(Shutoff.reopened).is_(None))
    rows = books.session.exec(query.order_by(col(Shutoff.reopened).is_not(None), col(Shutoff.day).desc())).all()
    cases, ids = load_cases(books, {row.customer_id for row in rows}), {row.installation_id for row in rows}
    sites, payers, found = parties.sites(books, ids), _payers(books, ids), []
    for row in rows:
        case, held = cases[row.customer_id], payers[row.installation_id]
        shares = {"all": held.owner_pays_all, "fixed": held.owner_pays_yearly}.items()
        liable = (
            f"{OWNER_SHARES[key]} {span}" for key, spans in shares for span in spans if span.first == row.owner_from
        )
        why = "" if row.reopened else _why_reopen(case, row, sites[row.installation_id], held.resident(books.today))
        found.append(
            ShutoffRow(row, case.customer, sites[row.installation_id], case.debt.amount, next(liable, ""), why)
        )
    return found


def plan_rows(books: Books) -> list[PlanRow]:
    """Each customer's latest plan, the broken ones first."""
    found = [
        PlanRow(case.customer, plan, debt.plan_state, plan.left(debt.standing), plan.next_part(debt.standing))
        for case in load_cases(books, latest_plans(books)).values()
        if (plan := (debt := case.debt).plan)
    ]
    return sorted(found, key=lambda row: (list(PLAN_STATES).index(row.state), row.next.due if row.next else date.max))


def deposit_rows(books: Books) -> list[DepositRow]:
    held = holdings(books)
    ids = {each.demand.installation_id for each in held if each.demand}
    customers = parties.customers(books, {each.customer_id for each in held})
    sites, payers, found = parties.sites(books, ids), _payers(books, ids), []
    for each in held:
        if (demand := each.demand) is None:
            found.append(DepositRow(each, customers[each.customer_id], None, False, False))
            continue
        at = payers[demand.installation_id]
        coming = Period(books.today).overlap(at.supplied)
        stays = any(
            key == each.customer_id and coming and span.overlap(coming) for span, key in (*at.tenants, *at.owners)
        )
        overdue = bool(each.missing) and demand.due < books.today
        found.append(DepositRow(each, customers[each.customer_id], sites[demand.installation_id], overdue, not stays))
    return found


def total_held(rows: list[DepositRow]) -> Decimal:
    return total(row.holding.held for row in rows)


def history(case: ArrearsCase) -> list[ArrearsEvent]:
    """What is unpaid, and the letters that have been sent about it."""
    debt = case.debt
    found = [
        ArrearsEvent(claim.due, claim_name(claim.movement), claim.left, claim.movement.document)
        for claim in debt.standing.open
        if claim.due < debt.today and not debt.is_cost(claim)
    ]
    left = {claim.movement.document: claim.left for claim in debt.standing.open}
    found += [
        ArrearsEvent(each.day, f"{STEPS[each.kind]} (nr. {each.number})", left.get(each.number), each.number)
        for each in debt.letters
        if each.day >= debt.unbroken_since or each.number in left
    ]
    if debt.security.due and debt.missing_deposit:
        found.append(ArrearsEvent(debt.security.due, "Depositum, der ikke er stillet", debt.missing_deposit, None))
    return sorted(found, key=lambda event: event.day)


def debtors(books: Books) -> dict[int, str]:
    """Those who owe anything, to pick from."""
    owing = [key for key, balance in accounts.balances(books).items() if balance > 0]
    return {key: f"{each.name} ({each.number})" for key, each in parties.customers(books, owing).items()}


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
