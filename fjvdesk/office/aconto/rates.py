"""Billing one rate, or one month's actual use, to everyone who has it coming."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.billing.aconto.instalments import Rate, RateKind, schedules
from fjvdesk.billing.metering.history import compare, year_before
from fjvdesk.billing.pricing.lines import Line, fee_line
from fjvdesk.billing.receivables.asking import Asks
from fjvdesk.billing.receivables.payments import PaidBy, Payment
from fjvdesk.billing.statements.statement import Statement, settle
from fjvdesk.core import danish
from fjvdesk.core.bankdays import delivery_deadline, late_delivery_deadline
from fjvdesk.core.money import total
from fjvdesk.core.periods import DAY, Period, add_months, year_name
from fjvdesk.core.problems import Refused
from fjvdesk.letters.heat.instalment import RateBill, rate_letter, unworded, use_letter
from fjvdesk.letters.model.document import Document, as_sent
from fjvdesk.office.budget.fees import owes_manual_fee
from fjvdesk.office.budget.plans import Planner, RatePlan, Unplanned, history_of, in_chunks, store, supplies_for
from fjvdesk.office.ledger import documents, heat_doubts, invoices
from fjvdesk.office.ledger.documents import Filing, uncredited
from fjvdesk.office.ledger.statements import standing_statements, statement_facts
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.texts import texts
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.supply.supplied import supplied_after
from fjvdesk.office.supply.supplies import Supply, month_ends
from fjvdesk.store.bulk import insert_many
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.register import Customer, Installation
from fjvdesk.store.tables.settlement import Instalment
from fjvdesk.tariff.fee_roles import FeeRole

_LEAST_TIME_TO_PAY = timedelta(7)


@dataclass(frozen=True)
class RateDraft:
    site: Site
    customer_id: int
    customer_number: str
    name: str
    plan: RatePlan
    bill: RateBill
    document: Document | None = None  # only where letters were asked for; numbered once issued
    payments: Sequence[Payment] = ()


@dataclass(frozen=True)
class Skipped:
    site: Site
    reason: str


@dataclass
class RateRun:
    """What billing a rate gives. Those who have already been billed are not in it."""

    drafts: list[RateDraft] = field(default_factory=list)
    blocked: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def total(self) -> Decimal:
        return total(draft.bill.total for draft in self.drafts)

    @property
    def documents(self) -> list[Document]:
        """The letters to send."""
        return list(as_sent(draft.document for draft in self.drafts if draft.document))


def preview_rate(
    books: Books,
    year: int,
    number: int,
    installation_ids: Collection[int] | None = None,
    *,
    kind: RateKind = RateKind.RATE,
    letters: bool = False,
) -> RateRun:
    """What `issue_rate` would bill now. The letters are written only if they are asked for."""
    biller = _Biller(books, year, number, kind, letters)
    for drafts in biller.chunks(installation_ids):
        asked = documents.preview(books, biller.filings(drafts))
        biller.run.drafts += [_as_asked(draft, letter) for draft, letter in zip(drafts, asked, strict=True)]
    return biller.finished()


def draft_letter(books: Books, draft: RateDraft) -> Document | None:
    """One bill of a preview. It is written together with the customer's others, which share a credit and a fee."""
    rate = draft.bill.rate
    others = supplied_after(books, [draft.customer_id], date.min).get(draft.customer_id, ())
    run = preview_rate(books, draft.plan.year, rate.number, {draft.site.id, *others}, kind=rate.kind, letters=True)
    for written in run.drafts:
        if written.site.id == draft.site.id and written.customer_id == draft.customer_id:
            return written.document and (written.document.cover or written.document)
    return None


def issue_rate(
    books: Books,
    year: int,
    number: int,
    installation_ids: Collection[int] | None = None,
    *,
    kind: RateKind = RateKind.RATE,
) -> RateRun:
    """Books the bills and stores the budgets that they rest on. A second run bills only those who were left out."""
    biller = _Biller(books, year, number, kind, letters=True)
    for drafts in biller.chunks(installation_ids):
        numbered = documents.issue_all(books, biller.filings(drafts))
        issued = [_as_asked(draft, letter) for draft, letter in zip(drafts, numbered, strict=True)]
        insert_many(books.session, Instalment, [_instalment(draft) for draft in issued])
        store(books, (draft.plan for draft in issued if not draft.plan.stored))
        biller.run.drafts += issued
    if letters := [draft.document for draft in biller.run.drafts if draft.document]:
        count = danish.count(len(letters), "regning", "regninger")
        books.log(f"{letters[0].title}: {count} udstedt, i alt {danish.kroner(biller.run.total)}")
    return biller.finished()


def bill_again(books: Books, installation_id: int, customer_id: int, days: Sequence[Period]) -> list[Document]:
    """Bills the customer's credited rates that are due on these days. An ended year is left to its statement."""
    credited = select(Instalment).where(
        Instalment.installation_id == installation_id,
        Instalment.customer_id == customer_id,
        Instalment.year >= books.tariff.year_of(books.today),
        ~uncredited(Instalment.document),
    )
    letters: list[Document] = []
    for instalment in books.session.exec(credited.order_by(col(Instalment.due))).all():
        if instalment.rate and instalment.due and any(instalment.due in span for span in days):
            kind = RateKind(instalment.kind)
            with suppress(Refused):  # one that cannot be billed now waits with the others of its run
                letters += issue_rate(books, instalment.year, instalment.rate, [installation_id], kind=kind).documents
    return letters


def rate_date(books: Books, year: int, number: int, kind: RateKind) -> date:
    """The date of a rate. Refuses a rate that the year does not have, or that no sheet covers."""
    if not 1900 < year < 2200:
        raise Refused(f"Året {year} kan ikke passe. Skriv det med fire cifre.", field="year")
    dates = schedules(books.tariff, year)[kind]
    if not dates:
        raise Refused("Takstbladet har ingen acontorater, så alle betaler månedsvis efter forbrug.", field="rate")
    if not 1 <= number <= len(dates):
        what = "rate" if kind == RateKind.RATE else "måned"
        name = year_name(books.tariff.year(year))
        raise Refused(f"{name} har ikke {what} {number}. Vælg fra 1 til {len(dates)}.", field="rate")
    books.tariff.on(dates[number - 1])  # refuses a day without a sheet
    return dates[number - 1]


class _Biller:
    """One run of one rate. It makes the drafts a chunk at a time, and gathers in `run` what comes of them."""

    def __init__(self, books: Books, year: int, number: int, kind: RateKind, letters: bool) -> None:
        self.books = books
        self.year = year
        self.number = number
        self.kind = kind
        self.letters = letters
        self.date = rate_date(books, year, number, kind)
        if kind == RateKind.USE and self.date > books.today:
            raise Refused(f"Månedens forbrug kan først faktureres, når den er gået {danish.day(self.date)}.")
        self.on_time = kind != RateKind.USE and books.today <= self.date
        self.due = self.date if self.on_time else invoices.due_date(books)
        self.earliest_slip = books.today + _LEAST_TIME_TO_PAY
        self.collected = self.on_time and books.today <= late_delivery_deadline(self.date)
        self.sheet = books.tariff.on(self.date)
        self.run = RateRun()
        self.mandates = parties.with_mandate(books, self.due)
        self.sender = parties.sender(books)
        self.texts = texts(books)
        # The letter's chart shows the twelve latest whole months.
        last_charted = self.date if kind == RateKind.USE else min(books.today, self.date).replace(day=1) - DAY
        self.charted = Period(add_months(last_charted + DAY, -12), last_charted)
        charged = Instalment.year == year, col(Instalment.yearly_fee), uncredited(Instalment.document)
        self.fee_charged = set(books.session.exec(select(Instalment.customer_id).where(*charged)))
        self.has_collected_fee: set[int] = set()  # a collected bill is one payment, and has one fee

    def chunks(self, installation_ids: Collection[int] | None) -> Iterator[list[RateDraft]]:
        books = self.books
        days = month_ends(Period(self.date.replace(day=1), self.date)) if self.kind == RateKind.USE else []
        if self.letters:
            days = month_ends(Period(year_before(self.charted).first, self.charted.last))
        for chunk in in_chunks(books, installation_ids, "Beregner aconto"):
            planner = Planner(books, self.year, chunk)
            if wanted := planner.schedule.waiting_for(books, self.kind, self.number, chunk):
                supplies = supplies_for(books, self.year, wanted, days)
                yield self._drafts(planner, [supplies[installation_id] for installation_id in wanted])

    def filings(self, drafts: Sequence[RateDraft]) -> list[Filing]:
        asks = Asks(collected=self.on_time, rate_day=self.date, earliest_slip=self.earliest_slip)
        filings = []
        for draft in drafts:
            letter = draft.document or unworded(draft.bill, self.books.today)
            filings.append(Filing(letter, draft.customer_id, draft.site.id, self.year, draft.bill.period, asks=asks))
        return filings

    def finished(self) -> RateRun:
        if self.run.drafts and self.kind != RateKind.USE:
            self.run.warnings += [*self._lateness(), *self._short_notice(), *self._unsettled()]
        return self.run

    def _unsettled(self) -> Iterator[str]:
        """A warning if last year's balance should go with this rate, but some have not had their statement."""
        tariff = self.books.tariff
        last_year = tariff.year(self.year - 1)
        carries_balance = self.kind == RateKind.RATE and self.number == self.sheet.instalments.statement_with
        if not carries_balance or not tariff.covers(last_year):
            return
        supplied = select(Installation.id).where(Installation.first_day <= last_year.last)
        settled = select(StoredDocument.installation_id).where(*standing_statements(self.year - 1, None))
        waiting = set(self.books.session.exec(supplied)) - set(self.books.session.exec(settled))
        if count := len({draft.customer_id for draft in self.run.drafts if draft.site.id in waiting}):
            yield (
                f"{danish.count(count, 'kunde', 'kunder')} har ikke fået årsopgørelsen for {year_name(last_year)}. "
                "Udsted den først, hvis et tilgodehavende skal trækkes fra på denne regning."
            )

    def _short_notice(self) -> Iterator[str]:
        if self.due < self.earliest_slip and any(draft.bill.due == self.earliest_slip for draft in self.run.drafts):
            yield (
                f"Der er under en uge til {danish.day(self.due)}. De, der selv skal betale, får frist til "
                f"{danish.day(self.earliest_slip)}."
            )

    def _lateness(self) -> Iterator[str]:
        """A warning if the rate's date, or Betalingsservice's deadline for it, has passed."""
        by_hand = "får indbetalingskort" if self.sender.fi_creditor else "skal betales ved bankoverførsel"
        if not self.on_time:
            yield (
                f"Ratens dato, {danish.day(self.date)}, er overskredet. Regningerne forfalder i stedet "
                f"{danish.day(self.due)} og {by_hand}."
            )
        elif not any(draft.customer_id in self.mandates for draft in self.run.drafts):
            return
        elif not self.collected:
            yield f"Det er for sent at sende raten til Betalingsservice, så alle regninger {by_hand}."
        elif self.books.today > (deadline := delivery_deadline(self.date)):
            yield (
                f"Betalingsservices frist var {danish.day(deadline)}. En sen levering skal være sendt senest "
                f"{danish.day(late_delivery_deadline(self.date))}."
            )

    def _drafts(self, planner: Planner, supplies: Sequence[Supply]) -> list[RateDraft]:
        due: list[tuple[Supply, RatePlan]] = []
        for supply in supplies:
            for outcome in planner.outcomes(supply):
                if isinstance(outcome, Unplanned):
                    if any(self.date in obligation.period for obligation in outcome.obligations):
                        self.run.blocked.append(Skipped(supply.site, outcome.reason))
                elif outcome.kind == self.kind and (self.number, self.date) in outcome.open_dates:
                    due.append((supply, outcome))
        customers = parties.customers(self.books, {plan.customer_id for _, plan in due})
        drafts = []
        for supply, plan in due:
            try:
                if draft := self._draft(planner, supply, plan, customers[plan.customer_id]):
                    drafts.append(draft)
            except Refused as refused:
                self.run.blocked.append(Skipped(supply.site, str(refused)))
        return drafts

    def _draft(self, planner: Planner, supply: Supply, plan: RatePlan, customer: Customer) -> RateDraft | None:
        """One customer's bill, unless there is nothing to charge."""
        month = self._month(supply, plan) if self.kind == RateKind.USE else None
        if month:
            rate = Rate(self.number, self.date, month.bill.total, kind=RateKind.USE)
        else:
            rate = next(planned for planned in plan.rates if not planned.billed and planned.number == self.number)
        if rate.amount <= 0:
            return None
        if month:
            heat_doubts.about_statement(self.books, supply, month)
        else:
            heat_doubts.about_rate(self.books, supply, self.date, rate.amount, plan.budget.use.kwh)
        bill = self._bill(rate, month.period if month else plan.period, customer)
        letter = None
        if self.letters:
            history = history_of(planner.tariff, supply, customer.id, self.date)
            comparison = compare(history, self.charted, planner.weather)
            day = self.books.today
            if month:
                letter = use_letter(bill, month, comparison, day, self.texts)
            else:
                letter = rate_letter(bill, plan.budget, plan.rates, comparison, planner.weather.normal, day, self.texts)
            letter = parties.addressed(letter, self.sender, customer, supply.site)
        return RateDraft(
            site=supply.site,
            customer_id=customer.id,
            customer_number=customer.number,
            name=customer.name,
            plan=plan,
            bill=bill,
            document=letter,
        )

    def _month(self, supply: Supply, plan: RatePlan) -> Statement:
        """The month's actual use, priced like a statement but without the motivation tariff."""
        obligation = next(obligation for obligation in plan.obligations if self.date in obligation.period)
        days = Period(max(self.date.replace(day=1), obligation.period.first), self.date)
        facts = statement_facts(self.books.tariff, supply, replace(obligation, period=days, final=False))
        return settle(self.books.tariff, replace(facts, motivation=False))

    def _bill(self, rate: Rate, period: Period, customer: Customer) -> RateBill:
        return RateBill(self.books.tariff.year(self.year), period, rate, self.due, self._fees(customer))

    def _fees(self, customer: Customer) -> tuple[Line, ...]:
        """The fees on the bill: for each payment by hand, and once a year for paying monthly."""
        roles = []
        owes_fee = owes_manual_fee(self.sheet, customer, mandate=customer.id in self.mandates)
        if owes_fee and customer.id not in self.has_collected_fee:
            roles.append(FeeRole.MANUAL_PAYMENT)
        if customer.collected_bill:
            self.has_collected_fee.add(customer.id)
        owes_monthly_fee = self.kind == RateKind.MONTH and customer.id not in self.fee_charged
        if owes_monthly_fee:
            roles.append(FeeRole.MONTHLY_PAYMENT)
        fees = tuple(fee_line(self.sheet, role) for role in roles if self.sheet.fee(role))
        if owes_monthly_fee:
            self.fee_charged.add(customer.id)
        return fees


def _as_asked(draft: RateDraft, letter: Document) -> RateDraft:
    """The draft, with what its letter says about paying it."""
    asked = [payment for payment in letter.payments if payment.way is not PaidBy.SET_OFF]
    bill = replace(
        draft.bill,
        due=letter.due or draft.bill.due,
        credit=draft.bill.total - total(payment.amount for payment in asked),
        mandate=any(payment.way in (PaidBy.MANDATE, PaidBy.BETALINGSSERVICE_SLIP) for payment in asked),
    )
    return replace(draft, bill=bill, document=letter if draft.document else None, payments=letter.payments)


def _instalment(draft: RateDraft) -> dict[str, object]:
    bill = draft.bill
    return {
        "installation_id": draft.site.id,
        "customer_id": draft.customer_id,
        "year": draft.plan.year,
        "rate": bill.rate.number,
        "due": bill.rate.due,
        "net": bill.rate.amount - bill.rate_vat,
        "vat": bill.rate_vat,
        "document": draft.document and draft.document.number,
        "kind": bill.rate.kind,
        "yearly_fee": any(line.charge == FeeRole.MONTHLY_PAYMENT for line in bill.fees),
    }
