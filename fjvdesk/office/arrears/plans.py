"""Payment plans, and what else restarts the time that a claim has before it lapses."""

from dataclasses import dataclass
from datetime import date
from decimal import ROUND_CEILING, Decimal

from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.receivables import plan_parts
from fjvdesk.billing.receivables.debt import PlanPart
from fjvdesk.billing.receivables.fates import FateKind, is_on_its_way
from fjvdesk.billing.receivables.interest import Accrual
from fjvdesk.billing.receivables.ledger import Claim
from fjvdesk.billing.receivables.requests import Way
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, rounded, total
from fjvdesk.core.problems import Refused
from fjvdesk.letters.arrears.reminders import Demand, payment_plan
from fjvdesk.letters.model.document import Document
from fjvdesk.office.arrears import issuing
from fjvdesk.office.arrears.cases import ArrearsCase, load_case
from fjvdesk.office.arrears.issuing import Outgoing
from fjvdesk.office.ledger import accounts, situations
from fjvdesk.office.ledger.agreed import ENTRIES, PARTS, most_parts
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.texts import texts
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.arrears import LapseInterruption, PaymentPlan
from fjvdesk.tariff.fee_roles import FeeRole

INTERRUPTIONS = {
    3: "Kunden har erkendt gælden, eller der er taget retslige skridt (3 år)",
    10: "Der er dom, eller kunden har skriftligt anerkendt beløbet (10 år)",
}


@dataclass(frozen=True)
class PlanTerms:
    parts: int | None  # none where `monthly` is given
    first_due: date  # the others follow a month apart
    coming: bool = False  # without `bills`: also those that are not yet due
    fee: bool = True
    interest: bool = True
    monthly: Decimal | None = None
    bills: frozenset[int] | None = None  # the entries of the chosen claims; none takes what is overdue


@dataclass(frozen=True)
class Offer:
    """A payment plan that is drafted, but not yet agreed."""

    letter: Outgoing
    claims: list[Claim]
    parts: tuple[PlanPart, ...]
    demand: Demand
    dropped: Decimal  # what a running plan covers and this one does not


@dataclass(frozen=True)
class PlannableClaim:
    """A claim that a plan can cover."""

    claim: Claim
    proposed: bool


def candidates(books: Books, customer_id: int) -> list[PlannableClaim]:
    case = load_case(books, customer_id)
    proposed = {claim.movement.id for claim in _proposed(case)}
    return [PlannableClaim(claim, claim.movement.id in proposed) for claim in _plannable(case)]


def draft_plan(books: Books, customer_id: int, terms: PlanTerms) -> Offer:
    case = load_case(books, customer_id)
    if terms.first_due < books.today:
        raise Refused("Første afdrag kan tidligst forfalde i dag.", field="first_due")
    claims = _covered(case, terms)
    covered = {claim.movement.id for claim in claims}
    left_out = [claim for claim in case.debt.standing.open if claim.movement.id not in covered]
    fees = issuing.sheet_fee(books, books.today, FeeRole.PAYMENT_PLAN) if terms.fee else []
    interest = _interest_without(case, left_out) if terms.interest else []
    demand = Demand(case.debt, claims, Bill((*fees, *(accrual.line for accrual in interest))), texts(books))
    parts = _parts(demand.total, terms, most_parts(books))
    draft = payment_plan(demand, parts, _draws_left(books, customer_id, covered))
    letter = issuing.to_customer(parties.sender(books), case, draft, case.site, interest=interest, claims=claims)
    running = case.debt.plan.entries if case.debt.plan and case.debt.plan_state == "kept" else frozenset()
    dropped = total(claim.left for claim in left_out if claim.movement.id in running)
    return Offer(letter, claims, parts, demand, dropped)


def agree_plan(books: Books, customer_id: int, terms: PlanTerms) -> Document:
    """Issues a plan in place of any earlier one. While it is kept, it holds back reminders and shut-off."""
    offer = draft_plan(books, customer_id, terms)
    letter = issuing.issue(books, [offer.letter])[0]
    movements = accounts.movements(books, [customer_id])[customer_id]
    booked_by_letter = [movement.id for movement in movements if movement.document == letter.number]
    entries = frozenset([*booked_by_letter, *(claim.movement.id for claim in offer.claims)])
    parts = PARTS.dump_json(offer.parts).decode()
    covered = ENTRIES.dump_json(entries).decode()
    books.add(
        PaymentPlan(customer_id=customer_id, day=books.today, document=letter.number or 0, parts=parts, entries=covered)
    )
    return letter


def end_plan(books: Books, customer_id: int) -> None:
    debt = load_case(books, customer_id).debt
    if debt.plan is None or debt.plan_state not in ("kept", "broken"):
        raise Refused("Kunden har ingen løbende betalingsordning.")
    books.get(PaymentPlan, debt.plan.id).ended = books.today
    books.log("Betalingsordningen er ophævet", customer_id=customer_id)


def interrupt_lapse(books: Books, customer_id: int, day: date, years: int) -> None:
    if years not in INTERRUPTIONS:
        raise Refused("Vælg, hvad der har afbrudt forældelsen.", field="years")
    if day > books.today:
        raise Refused("Datoen kan ikke ligge i fremtiden.", field="day")
    debt = load_case(books, customer_id).debt
    if not any(claim.movement.day <= day <= debt.lapses(claim) for claim in debt.standing.open):
        raise Refused("Kunden havde den dag ingen ubetalte krav, som ikke var forældet.", field="day")
    books.add(LapseInterruption(customer_id=customer_id, day=day, years=years))
    books.log(f"Forældelsen afbrudt {danish.day(day)}, ny frist {years} år", customer_id=customer_id)


def _plannable(case: ArrearsCase) -> list[Claim]:
    """What is unpaid. A draw that is ordered counts as paid, and a payout that is ordered is no debt."""
    return [claim for claim in case.debt.standing.open if not is_on_its_way(claim.movement)]


def _proposed(case: ArrearsCase) -> list[Claim]:
    """What is overdue, the fees and interest on it, and what an earlier plan covers."""
    debt = case.debt
    earlier = debt.plan.entries if debt.plan else frozenset()
    proposed = []
    for claim in _plannable(case):
        is_overdue = claim.due < debt.today and claim.movement.id not in debt.collecting
        if is_overdue or debt.is_cost(claim) or claim.movement.id in earlier:
            proposed.append(claim)
    return proposed


def _covered(case: ArrearsCase, terms: PlanTerms) -> list[Claim]:
    if terms.bills is None:
        claims = _plannable(case) if terms.coming else _proposed(case)
        if not claims:
            raise Refused("Kunden har ikke noget forfaldent at dele op.", field="coming")
        return claims
    claims = [claim for claim in _plannable(case) if claim.movement.id in terms.bills]
    if not terms.bills:
        raise Refused("Sæt flueben ved mindst én regning.", field="bills")
    if len(claims) < len(terms.bills):
        raise Refused("En af regningerne er betalt eller sendt til Betalingsservice. Vælg igen.", field="bills")
    return claims


def _draws_left(books: Books, customer_id: int, covered: set[int]) -> dict[date, Decimal]:
    """By date: what is still drawn of each promised collection that has a covered claim in it."""
    draws: dict[date, Decimal] = {}
    changed = set()
    for fate in situations.fates_of(books, customer_id).of_kind(FateKind.PROMISED, FateKind.ORDERED):
        if fate.day is None or fate.request is None or fate.request.way is not Way.MANDATE:
            continue
        if fate.kind is FateKind.PROMISED and fate.request.claim in covered:
            changed.add(fate.day)
        else:
            draws[fate.day] = draws.get(fate.day, ZERO) + fate.amount
    return {due: draws.get(due, ZERO) for due in changed}


def _interest_without(case: ArrearsCase, left_out: list[Claim]) -> list[Accrual]:
    entries = {claim.movement.id for claim in left_out}
    return [accrual for accrual in case.interest() if accrual.entry_id not in entries]


def _parts(amount: Decimal, terms: PlanTerms, most: int) -> tuple[PlanPart, ...]:
    if terms.monthly is not None:
        if terms.monthly <= 0 or terms.monthly != rounded(terms.monthly):
            raise Refused("Beløbet skal være over 0 og højst have to decimaler.", field="monthly")
        if terms.monthly * most < amount:
            least = (amount / most).quantize(ZERO, ROUND_CEILING)
            text = f"Ordningen kan højst have {most} afdrag, så beløbet skal være mindst {danish.kroner(least)}"
            raise Refused(text, field="monthly")
        return plan_parts.by_amount(amount, terms.monthly, terms.first_due)
    if terms.parts is None or not 1 <= terms.parts <= most:
        raise Refused(f"En betalingsordning kan have fra 1 til {most} afdrag.", field="parts")
    parts = plan_parts.by_number(amount, terms.parts, terms.first_due)
    if not all(part.amount for part in parts):
        raise Refused("Beløbet er for lille til så mange afdrag.", field="parts")
    return parts
