"""The arrears run: proposals with their reasons, and the letters that the office picks from them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Bill, Line
from fjvdesk.billing.receivables.dunning import STEPS, earliest_shutoff, step_fee
from fjvdesk.billing.receivables.interest import Accrual
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.periods import DAY
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.core.progress import counted
from fjvdesk.letters.arrears import reminders as letters
from fjvdesk.letters.arrears import shutoff as shutoff_letters
from fjvdesk.letters.model.document import Document, Receiver, Sender
from fjvdesk.office.arrears import issuing
from fjvdesk.office.arrears.cases import ArrearsCase, landlords, load_case, load_cases
from fjvdesk.office.arrears.issuing import Outgoing
from fjvdesk.office.ledger import documents
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.texts import texts
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.arrears import PaymentPlan

LETTERS = (
    DocumentKind.REMINDER,
    DocumentKind.ALTERNATIVES,
    DocumentKind.SHUTOFF_NOTICE,
    DocumentKind.COLLECTION_NOTICE,
    DocumentKind.HANDOVER,
    DocumentKind.INTEREST,
)


@dataclass(frozen=True)
class ChosenLetter:
    """One letter to one customer."""

    customer_id: int
    step: str  # one of LETTERS
    fee: bool = True
    interest: bool = True
    shutoff_day: date | None = None  # none: the earliest that the law allows
    installation_id: int | None = None  # none: where most is owed


@dataclass(frozen=True)
class Charges:
    fee: Line | None
    why_free: str
    interest: Sequence[Accrual]

    @property
    def bill(self) -> Bill:
        lines = [self.fee] if self.fee else []
        lines += [accrual.line for accrual in self.interest]
        return Bill(tuple(lines))

    @property
    def interest_total(self) -> Decimal:
        return total(accrual.line.amount for accrual in self.interest)

    @property
    def fee_total(self) -> Decimal:
        return self.bill.total - self.interest_total

    @property
    def text(self) -> str:
        fee = f"Uden gebyr, for {self.why_free}." if self.why_free else f"Gebyr {danish.kroner(self.fee_total)}"
        return f"{fee} Renter {danish.kroner(self.interest_total)}"


def charges(books: Books, case: ArrearsCase, choice: ChosenLetter) -> Charges:
    """What the letter books."""
    if choice.step == DocumentKind.ALTERNATIVES:
        return Charges(None, "brevet skal være gratis", [])
    fee = None
    why = ""
    if choice.fee and choice.step != DocumentKind.INTEREST:
        fee, why = step_fee(books.tariff.on(books.today), case.debt, choice.step)
    return Charges(fee, why, case.interest() if choice.interest else [])


def preview(books: Books, choices: Sequence[ChosenLetter]) -> list[Document]:
    drafts = _drafts(books, choices, _cases(books, choices))
    return documents.preview(books, [outgoing.filing for outgoing in drafts])


def summary(drafts: Sequence[Document]) -> str:
    booked = total(draft.amount for draft in drafts)
    return f"{danish.count(len(drafts), 'brev', 'breve')} med gebyrer og renter på i alt {danish.kroner(booked)}"


def send(books: Books, choices: Sequence[ChosenLetter]) -> list[Document]:
    """Issues the letters, with the notices that must go with them. One that is refused stops them all."""
    cases = _cases(books, choices)
    drafts = _drafts(books, choices, cases)
    broken = []
    for choice in choices:
        case = cases[choice.customer_id]
        issuing.doubt_unsent(books, case)
        presses = choice.step in (DocumentKind.SHUTOFF_NOTICE, DocumentKind.COLLECTION_NOTICE)
        if presses and case.debt.plan_state == "broken":
            broken.append(choice.customer_id)
    running = among(PaymentPlan.customer_id, broken), col(PaymentPlan.ended).is_(None)
    for plan in books.session.exec(select(PaymentPlan).where(*running)):
        plan.ended = books.today
    return issuing.issue(books, drafts)


def uncharged_interest(books: Books, customer_id: int) -> Decimal:
    return total(accrual.line.amount for accrual in load_case(books, customer_id).interest())


def waive_interest(books: Books, customer_id: int) -> Decimal:
    """Gives up the interest that has not been charged. It runs on from tomorrow on what is still unpaid."""
    if not (accruals := load_case(books, customer_id).interest()):
        raise Refused("Der er ingen renter at frafalde.")
    issuing.record_interest(books, [(customer_id, accruals, None)])
    amount = total(accrual.line.amount for accrual in accruals)
    books.log(f"Renter på {danish.kroner(amount)} frafaldet", customer_id=customer_id)
    return amount


def obstacle(case: ArrearsCase, step: str) -> str:
    """Why this letter cannot be sent today, if it cannot."""
    debt = case.debt
    if step not in LETTERS:
        return "Vælg et brev."
    if debt.held_back:
        return f"Kunden kan have betalt. {debt.held_back}."
    if step == DocumentKind.INTEREST:
        return ""
    is_about_shutoff = step in (DocumentKind.ALTERNATIVES, DocumentKind.SHUTOFF_NOTICE)
    if not debt.owed and not (debt.missing_deposit and is_about_shutoff):
        return "Kunden har intet forfaldent, som der kan rykkes for."
    if any(letter.kind == step and letter.day >= debt.today for letter in debt.letters):
        return f"Kunden har allerede fået brevet »{STEPS[step]}« i dag."
    if is_about_shutoff and not debt.overdue and not debt.missing_deposit:
        return "Der kan ikke lukkes for gebyrer og renter alene."
    if is_about_shutoff and not case.supplied:
        return "Der er ikke noget at lukke: Gælden er ikke for varme på en adresse, hvor kunden stadig får varme."
    return _out_of_order(case, step)


def _out_of_order(case: ArrearsCase, step: str) -> str:
    """Why the letters sent so far do not allow this one, if they do not."""
    debt = case.debt
    warned = (
        debt.latest(
            DocumentKind.REMINDER, DocumentKind.SHUTOFF_NOTICE, DocumentKind.COLLECTION_NOTICE, DocumentKind.SHUTOFF
        )
        or debt.resumes_after_plan
    )
    if (
        step in (DocumentKind.SHUTOFF_NOTICE, DocumentKind.COLLECTION_NOTICE)
        and not warned
        and not debt.missing_deposit
    ):
        return "Send en rykker først."
    if step == DocumentKind.HANDOVER:
        notice = debt.latest(DocumentKind.COLLECTION_NOTICE)
        if debt.latest(DocumentKind.HANDOVER):
            return "Kravet er allerede overdraget til inkasso."
        if notice is None or notice.deadline is None:
            return "Send et inkassovarsel først."
        if debt.today <= notice.deadline:
            return f"Fristen i inkassovarslet løber til og med {danish.day(notice.deadline)}."
    return ""


def shutoff_day(case: ArrearsCase, wanted: date | None = None) -> date:
    """The day of the visit: the wanted day, or else the first that the law allows.

    The day before is the last day to pay. If the banks are closed then, both days move until both are bank days.
    """
    earliest = earliest_shutoff(case.debt, case.settings.intervals)
    if wanted and wanted < earliest:
        raise Refused(
            f"Der kan tidligst lukkes {danish.day(earliest)}. Kunden skal have oplyst alternativerne en måned før "
            f"og have varslet {danish.count(case.settings.shutoff_days, 'dag', 'dage')} før.",
            field="shutoff_day",
        )
    open_day = case.terms.open_day
    visit = wanted or open_day(earliest)
    while (last_day_to_pay := open_day(visit - DAY)) >= visit:
        visit = open_day(last_day_to_pay + DAY)
    return visit


def _cases(books: Books, choices: Sequence[ChosenLetter]) -> dict[int, ArrearsCase]:
    cases = load_cases(books, {choice.customer_id for choice in choices})
    if len(cases) != len(choices):
        raise Refused("Vælg hver kunde én gang.")
    return cases


def _drafts(books: Books, choices: Sequence[ChosenLetter], cases: dict[int, ArrearsCase]) -> list[Outgoing]:
    pairs = [(customer_id, site) for customer_id, case in cases.items() for site in case.supplied]
    owners = issuing.owner_receivers(books, landlords(books, pairs, books.today))
    sender = parties.sender(books)
    wording = texts(books)
    drafts: list[Outgoing] = []
    for choice in counted(choices, "Skriver breve", books.progress):
        case = cases[choice.customer_id]
        try:
            drafts += _letters(books, case, choice, sender, wording, owners)
        except Refused as refused:
            if len(choices) == 1 or isinstance(refused, Missing):
                raise
            raise refused.at(f"Kunde {case.customer.number}") from None
    return drafts


def _letters(
    books: Books,
    case: ArrearsCase,
    choice: ChosenLetter,
    sender: Sender,
    wording: dict[str, str],
    owners: dict[tuple[int, int], Receiver],
) -> Iterator[Outgoing]:
    """The chosen letter, and after a shut-off notice those that must go with it."""
    _refuse_obstacle(case, choice.step)
    debt = case.debt
    booked = charges(books, case, choice)
    site = _site(case, choice)
    if choice.step == DocumentKind.INTEREST and not booked.interest:
        raise Refused("Der er ingen renter at opkræve.", field="step")
    deadline = case.deadline
    owed = case.owed_at(site) if site and choice.step == DocumentKind.SHUTOFF_NOTICE else debt.owed
    demand = letters.Demand(debt, owed, booked.bill, wording)
    sheet = books.tariff.nearest(books.today)
    match choice.step:
        case DocumentKind.INTEREST:
            letter = letters.interest_note(booked.bill, books.today, deadline)
        case DocumentKind.REMINDER:
            letter = letters.reminder(demand, deadline, supplied=bool(case.supplied and debt.overdue))
        case DocumentKind.COLLECTION_NOTICE:
            deadline = case.terms.open_day(max(deadline, books.today + letters.COLLECTION_DAYS))
            letter = letters.collection_notice(demand, deadline)
        case DocumentKind.HANDOVER:
            letter = letters.handover(demand)
            deadline = books.today
        case DocumentKind.ALTERNATIVES:
            letter = shutoff_letters.alternatives(books.today, debt.amount, wording)
        case _:
            deadline = shutoff_day(case, choice.shutoff_day)
            letter = shutoff_letters.shutoff_notice(demand, deadline, sheet)
    yield issuing.to_customer(sender, case, letter, site, deadline, booked.interest).gathering(owed)
    if choice.step != DocumentKind.SHUTOFF_NOTICE or not site:
        return
    if not debt.latest(DocumentKind.ALTERNATIVES):
        alternatives = shutoff_letters.alternatives(books.today, demand.total, wording, visit=deadline)
        yield issuing.to_customer(sender, case, alternatives, site)
    if owner := owners.get((case.customer.id, site.id)):
        owners_part = issuing.for_owner(demand, case, site)
        warning = shutoff_letters.owner_warning(owners_part, deadline, sheet.arrears.owner_pays)
        yield issuing.to_other(sender, case, warning, site, owner)


def _refuse_obstacle(case: ArrearsCase, step: str) -> None:
    if reason := obstacle(case, step):
        raise Refused(reason, field="step")


def _site(case: ArrearsCase, choice: ChosenLetter) -> Site | None:
    if choice.installation_id is None:
        return case.site
    for site in case.supplied:
        if site.id == choice.installation_id:
            return site
    raise Refused("Kunden har ingen restance på en åben installation på den adresse.", field="installation_id")
