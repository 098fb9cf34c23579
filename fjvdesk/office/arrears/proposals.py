"""What the arrears run proposes for each customer, and why."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.receivables.dunning import STEPS, Next
from fjvdesk.billing.receivables.interest import MissingRates, half_year, half_year_name
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO
from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import counted
from fjvdesk.office.arrears.cases import ArrearsCase, load_cases, possibly_overdue
from fjvdesk.office.arrears.run import LETTERS, ChosenLetter, charges, obstacle
from fjvdesk.office.arrears.settings import ArrearsSettings
from fjvdesk.office.ledger import accounts
from fjvdesk.office.ledger.deposits_held import securities
from fjvdesk.office.ledger.underway import Unanswered, unanswered
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.register import Customer


@dataclass(frozen=True)
class ProposedStep:
    case: ArrearsCase
    next: Next
    fee: Decimal | None = None  # with VAT; none where no letter is proposed today, or it cannot be priced
    interest: Decimal | None = None
    remarks: tuple[str, ...] = ()
    problem: Refused | None = None  # what must be mended before the letter can go
    halves: frozenset[date] = frozenset()  # whose lending rates the interest rests on

    @property
    def customer(self) -> Customer:
        return self.case.customer

    @property
    def is_due(self) -> bool:
        return self.next.is_due(self.case.debt.today)

    @property
    def sendable(self) -> bool:
        return self.is_due and self.next.step in LETTERS and self.problem is None

    @property
    def choice(self) -> ChosenLetter:
        return ChosenLetter(self.case.customer.id, self.next.step)

    @property
    def text(self) -> str:
        if not self.next.step or self.next.day is None:
            return ""
        return STEPS[self.next.step] + ("" if self.is_due else f" fra {danish.day(self.next.day)}")

    @property
    def reason(self) -> str:
        obstacles = dict.fromkeys(map(str, self.problem.problems)) if self.problem else ()
        return " ".join([*obstacles, "; ".join([self.next.reason, *self.remarks])])


@dataclass(frozen=True)
class Proposals:
    rows: list[ProposedStep]  # what is due first
    missing_rates: list[date]  # the first days of the half-years
    unverified_rates: list[date]
    awaiting: int  # customers who are held back until Betalingsservice has answered

    @property
    def warning(self) -> str:
        missing = danish.listing([half_year_name(day) for day in self.missing_rates])
        unverified = danish.listing([half_year_name(day) for day in self.unverified_rates])
        if missing:
            return f"Udlånsrenten for {missing} mangler, så renterne kan ikke beregnes."
        return f"Udlånsrenten for {unverified} er ikke bekræftet hos Nationalbanken." if unverified else ""


def open_cases(books: Books) -> list[ArrearsCase]:
    """Those with something overdue. In the days after a rate nearly everyone is, until Betalingsservice answers."""
    most = possibly_overdue(books)
    for draw in _awaited(books):
        most[draw.customer_id] = most.get(draw.customer_id, ZERO) - draw.amount
    behind = {customer_id for customer_id, amount in most.items() if amount > 0}
    lacking = {customer_id for customer_id, security in securities(books, None).items() if security.missing}
    cases = load_cases(books, behind | lacking).values()
    return [case for case in cases if case.debt.standing.overdue(books.today) or case.debt.missing_deposit]


def propose(books: Books, *, late_payers: bool = False) -> Proposals:
    """The next step for everyone in arrears. `late_payers` adds interest for those who paid late, from all accounts."""
    cases = open_cases(books)
    rows = [
        _priced(books, case, case.next)
        for case in counted(cases, "Gennemgår restancer", books.progress)
        if case.debt.first_due or case.debt.plan_state == "kept" or case.debt.left_alone
    ]
    awaiting = len({draw.customer_id for draw in _awaited(books)})
    if late_payers:
        others = load_cases(books, accounts.balances(books).keys() - {case.customer.id for case in cases})
        late = Next(DocumentKind.INTEREST, books.today, "Har betalt for sent")
        for case in counted(list(others.values()), "Beregner renter", books.progress):
            row = _priced(books, case, late)
            if row.problem or (row.interest and row.interest >= case.settings.least_interest):
                rows.append(row)
    rows.sort(key=lambda row: (not row.is_due, row.next.day or date.max, danish.sort_key(row.case.customer.number)))
    rates = books.settings(ArrearsSettings).lending_rates
    halves = sorted({day for row in rows for day in row.halves})
    unverified = [day for day in halves if day in rates and not rates[day].verified]
    return Proposals(rows, [day for day in halves if day not in rates], unverified, awaiting)


def lapse_warning(case: ArrearsCase) -> str:
    day = case.debt.first_lapse
    if day is None or (day - case.debt.today).days > case.settings.lapse_warning_days:
        return ""
    return f"et krav {'blev forældet' if day < case.debt.today else 'forældes'} {danish.day(day)}"


def _awaited(books: Books) -> list[Unanswered]:
    return [draw for draw in unanswered(books) if draw.due < books.today]


def _priced(books: Books, case: ArrearsCase, step: Next) -> ProposedStep:
    remarks = []
    if case.debt.amount and case.debt.paused:
        remarks.append(f"{danish.kroner(case.debt.paused)} af restancen rykkes der ikke for")
    if case.unsent and step.step:
        remarks.append(danish.in_sentence(case.unsent))
    if warning := lapse_warning(case):
        remarks.append(warning)
    if case.shutoffs:
        remarks.append("der er lukket for varmen")
    if case.overcharged:
        remarks.append("et brev har renter af en regning, der er krediteret eller var betalt, så kreditér brevet")
    if not step.is_due(books.today) or step.step not in LETTERS:
        return ProposedStep(case, step, remarks=tuple(remarks))
    try:
        if reason := obstacle(case, step.step):
            raise Refused(reason)
        booked = charges(books, case, ChosenLetter(case.customer.id, step.step))
    except Refused as refused:
        halves = frozenset(refused.halves if isinstance(refused, MissingRates) else ())
        return ProposedStep(case, step, remarks=tuple(remarks), problem=refused, halves=halves)
    if booked.why_free:
        remarks.append(f"uden gebyr, for {booked.why_free}")
    halves = frozenset(half_year(accrual.period.first).first for accrual in booked.interest)
    return ProposedStep(
        case, step, fee=booked.fee_total, interest=booked.interest_total, remarks=tuple(remarks), halves=halves
    )
