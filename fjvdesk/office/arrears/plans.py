"""Payment plans, and what else restarts the time that a claim has before it lapses."""

from dataclasses import dataclass
from datetime import date

from fjvdesk.billing.debt import Part
from fjvdesk.billing.ledger import Claim
from fjvdesk.billing.lines import Bill
from fjvdesk.core import danish
from fjvdesk.core.money import split
from fjvdesk.core.periods import add_months
from fjvdesk.core.problems import Refused
from fjvdesk.letters.arrears import Demand, payment_plan
from fjvdesk.letters.document import Document
from fjvdesk.office import accounts, parties
from fjvdesk.office.arrears import issuing
from fjvdesk.office.arrears.agreed import ENTRIES, PARTS
from fjvdesk.office.arrears.cases import Case, load_case
from fjvdesk.office.arrears.issuing import Outgoing
from fjvdesk.office.books import Books
from fjvdesk.office.texts import texts
from fjvdesk.store.tables.arrears import LapseInterruption, PaymentPlan

MOST_PARTS = 36  # where the sheet sets no limit
INTERRUPTIONS = {
    3: "Kunden har erkendt gælden, eller der er taget retslige skridt (3 år)",
    10: "Der er dom, eller kunden har skriftligt anerkendt beløbet (10 år)",
}


@dataclass(frozen=True)
class Terms:
    parts: int
    first_due: date  # the others follow a month apart
    coming: bool = False  # also bills that are not yet due
    fee: bool = True
    interest: bool = True


@dataclass(frozen=True)
class Offer:
    letter: Outgoing
    claims: list[Claim]
    parts: tuple[Part, ...]
    demand: Demand


def most_parts(books: Books) -> int:
    return books.tariff.nearest(books.today).arrears.plan_parts or MOST_PARTS


def draft_plan(books: Books, customer_id: int, terms: Terms) -> Offer:
    case = load_case(books, customer_id)
    if not 1 <= terms.parts <= most_parts(books):
        raise Refused(f"En betalingsordning kan have fra 1 til {most_parts(books)} afdrag.", field="parts")
    if terms.first_due < books.today:
        raise Refused("Første afdrag kan tidligst forfalde i dag.", field="first_due")
    if not (claims := _covered(case, coming=terms.coming)):
        raise Refused("Kunden har ikke noget forfaldent at dele op.", field="coming")
    fees = issuing.sheet_fee(books, books.today, "payment_plan") if terms.fee else []
    interest = case.interest() if terms.interest else []
    demand = Demand(case.debt, claims, Bill((*fees, *(each.line for each in interest))), texts(books))
    amounts = split(demand.total, [1] * terms.parts)
    if not all(amounts):
        raise Refused("Beløbet er for lille til så mange afdrag.", field="parts")
    parts = tuple(Part(add_months(terms.first_due, at), amount) for at, amount in enumerate(amounts))
    letter = issuing.to_customer(parties.sender(books), case, payment_plan(demand, parts), case.site, None, interest)
    return Offer(letter, claims, parts, demand)


def agree_plan(books: Books, customer_id: int, terms: Terms) -> Document:
    """It takes the place of any earlier plan, and holds back reminders and shut-off while it is kept."""
    offer = draft_plan(books, customer_id, terms)
    letter = issuing.issue(books, [offer.letter])[0]
    own = [each.id for each in accounts.movements(books, [customer_id])[customer_id] if each.document == letter.number]
    entries = frozenset([*own, *(claim.movement.id for claim in offer.claims)])
    parts, covered = PARTS.dump_json(offer.parts).decode(), ENTRIES.dump_json(entries).decode()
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


def _covered(case: Case, *, coming: bool) -> list[Claim]:
    debt = case.debt
    earlier = debt.plan.entries if debt.plan else frozenset()
    return [
        claim
        for claim in debt.standing.open
        if claim.movement.id not in debt.collecting
        and (coming or claim.due < debt.today or debt.is_cost(claim) or claim.movement.id in earlier)
    ]
