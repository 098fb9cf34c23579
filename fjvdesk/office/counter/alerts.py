"""What is going on with a customer that the office must know before it answers."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from sqlmodel import select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Line
from fjvdesk.billing.receivables.debt import Debt, PlanState
from fjvdesk.billing.receivables.dunning import STEPS
from fjvdesk.billing.receivables.fates import Fates
from fjvdesk.billing.receivables.holds import REASON_NAMES, HoldReason
from fjvdesk.billing.receivables.situation import Situation
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.letters.model.document import thawed
from fjvdesk.office.arrears.cases import ArrearsCase
from fjvdesk.office.connections.loading import load_cases
from fjvdesk.office.connections.stages import STAGES, Case
from fjvdesk.office.counter import notes
from fjvdesk.office.ledger import estates
from fjvdesk.office.ledger.statements import open_charges
from fjvdesk.office.payments import fate_texts
from fjvdesk.office.register.stays import Stay
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplied import awaiting_statement
from fjvdesk.store.tables.connections import ConnectionCase

_REMINDERS = (
    DocumentKind.REMINDER,
    DocumentKind.ALTERNATIVES,
    DocumentKind.SHUTOFF_NOTICE,
    DocumentKind.COLLECTION_NOTICE,
    DocumentKind.HANDOVER,
)


class Alert(NamedTuple):
    text: str
    grave: bool = False


def alerts(books: Books, case: ArrearsCase, situation: Situation, fates: Fates, stays: Sequence[Stay]) -> list[Alert]:
    """The grave ones first."""
    customer_id = case.customer.id
    gathered = [Alert(f"Lukket for varmen {danish.day(shutoff.day)}", grave=True) for shutoff in case.shutoffs]
    gathered += _reminder(case.debt)
    gathered += _plan(case.debt)
    gathered += _estate(books, customer_id)
    gathered += (Alert(hold.text) for hold in situation.holds)
    gathered += _unanswered(fates, books.today)
    if fates.untold:
        gathered.append(Alert(f"Skal have en betalingsbesked: {fate_texts.described(fates.untold[0])}"))
    security = case.debt.security
    if security.missing and security.due:
        text = f"Depositum på {danish.kroner(security.missing)} mangler, frist {danish.day(security.due)}"
        gathered.append(Alert(text, grave=security.due < books.today))
    if awaiting_statement(books, [customer_id]):
        gathered.append(Alert("Kunden mangler at få en opgørelse"))
    gathered += _open_cases(books, customer_id)
    gathered += _waiting_charges(books, customer_id, stays)
    gathered += _follow_up(books, customer_id)
    return sorted(gathered, key=lambda alert: not alert.grave)


def cases_of(books: Books, customer_id: int) -> list[Case]:
    case_ids = books.session.exec(select(ConnectionCase.id).where(ConnectionCase.customer_id == customer_id)).all()
    return load_cases(books, case_ids) if case_ids else []


def _estate(books: Books, customer_id: int) -> Iterator[Alert]:
    estate = estates.behind(books, customer_id)
    if estate is None:
        return
    text = f"{REASON_NAMES[HoldReason(estate.kind)]} med skæringsdag {danish.day(estate.last_day)}"
    if estate.customer_id != customer_id:
        text += ". Denne konto er boets forbrug efter den dag"
    yield Alert(text, grave=estates.is_open(books, estate))


def _reminder(debt: Debt) -> Iterator[Alert]:
    """The last letter about what is unpaid now."""
    if letter := debt.latest(*_REMINDERS):
        deadline = f", frist {danish.day(letter.deadline)}" if letter.deadline else ""
        yield Alert(f"{STEPS[letter.kind]} af {danish.day(letter.day)}{deadline}", grave=True)


def _plan(debt: Debt) -> Iterator[Alert]:
    plan = debt.plan
    if plan is None or debt.plan_state == PlanState.PAID:
        return
    left = danish.kroner(plan.left(debt.standing))
    if plan.ended:
        yield Alert(f"Betalingsordningen blev ophævet {danish.day(plan.ended)}, rest {left}", grave=True)
    elif debt.plan_state == PlanState.BROKEN:
        behind = danish.kroner(plan.behind(debt.standing, debt.today))
        yield Alert(f"Betalingsordningen er misligholdt: {behind} bagud, rest {left}", grave=True)
    else:
        yield Alert(f"Betalingsordning af {danish.day(plan.day)}, rest {left}")


def _unanswered(fates: Fates, today: date) -> Iterator[Alert]:
    """A draw whose day has passed is not overdue, since the answer may only be waiting to be read in."""
    draws = [fate for fate in fates.ordered if fate.request and fate.request.claim and fate.day and fate.day < today]
    if draws:
        amount = danish.kroner(total(fate.amount for fate in draws))
        day = danish.day(min(fate.day or today for fate in draws))
        yield Alert(f"{amount} var bestilt til træk {day}, men Betalingsservices svar er ikke indlæst")


def _open_cases(books: Books, customer_id: int) -> Iterator[Alert]:
    running = [case for case in cases_of(books, customer_id) if case.step]
    if len(running) == 1:
        case = running[0]
        yield Alert(f"Tilslutningssag {case.id}, {case.row.address}: {danish.in_sentence(STAGES[case.stage])}")
    elif running:
        yield Alert(f"{danish.number(len(running))} åbne tilslutningssager")


def _waiting_charges(books: Books, customer_id: int, stays: Sequence[Stay]) -> Iterator[Alert]:
    named = []
    for charge in open_charges(books, {stay.installation_id for stay in stays}):
        if charge.customer_id == customer_id:
            line = thawed(Line, charge.line)
            named.append(f"{line.text} ({danish.kroner(line.amount)} uden moms)")
    if named:
        yield Alert(f"Kommer på opgørelsen: {danish.listing(list(dict.fromkeys(named)))}")


def _follow_up(books: Books, customer_id: int) -> Iterator[Alert]:
    """The first note that is to be followed up."""
    waiting = [note for note in notes.notes_on(books, notes.Topic(customer_id)) if notes.awaits_follow_up(note)]
    if waiting:
        first = min(waiting, key=lambda note: note.follow_up or books.today)
        yield Alert(f"{notes.follow_up_text(first)}: {notes.summary(first)}")
