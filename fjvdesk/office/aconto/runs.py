"""A year's billing runs as they stand: how many are billed, and how many wait."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlmodel import select

from fjvdesk.billing.aconto.instalments import RateKind, rate_name
from fjvdesk.billing.receivables.payments import Payment
from fjvdesk.core.bankdays import delivery_deadline
from fjvdesk.core.money import ZERO, plain
from fjvdesk.core.periods import year_name
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document, as_sent
from fjvdesk.office.aconto.rates import RateDraft
from fjvdesk.office.budget.schedule import YearSchedule
from fjvdesk.office.ledger import documents
from fjvdesk.office.ledger.documents import uncredited
from fjvdesk.office.ledger.told import payments_on
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site, in_address_order
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.settlement import Instalment


@dataclass(frozen=True, slots=True)
class Run:
    """The billing of one rate to all who have it."""

    year: int
    kind: RateKind
    number: int
    day: date
    billed: int
    amount: Decimal  # billed, with VAT and without fees
    waiting: int
    has_betalingsservice: bool  # the utility has

    @property
    def name(self) -> str:
        return rate_name(self.kind, self.number, self.day)

    @property
    def deadline(self) -> date | None:
        """The last day for sending it to Betalingsservice, if it can be collected that way."""
        if self.kind == RateKind.USE or not self.has_betalingsservice:
            return None
        return delivery_deadline(self.day)


@dataclass(frozen=True, slots=True)
class RateBillRow:
    """One bill of a run, issued or not."""

    site: Site
    customer_number: str
    name: str
    rate: int
    due: date
    amount: Decimal  # the rate alone, with VAT
    net: Decimal  # with any fees
    vat: Decimal
    number: int | None
    payments: Sequence[Payment]
    letter: Document | None = None

    def as_json(self) -> dict[str, object]:
        sums = {"amount": self.amount, "net": self.net, "vat": self.vat, "total": self.net + self.vat}
        return {
            "installation": self.site.number,
            "customer": self.customer_number,
            "name": self.name,
            "address": self.site.address,
            "rate": self.rate,
            "due": self.due.isoformat(),
            **{name: plain(amount) for name, amount in sums.items()},
            "number": self.number,
            "payments": [payment.as_json() for payment in self.payments],
        }


def runs(books: Books, year: int) -> list[Run]:
    """The year's runs by date. Monthly runs are there only if somebody pays that way."""
    schedule = YearSchedule(books, year, None)
    waiting: Counter[tuple[RateKind, int]] = Counter()
    billed: dict[tuple[RateKind, int], list[Decimal]] = {}
    for _, dates in schedule.outlook(books, None):
        waiting.update((dates.kind, number) for number, _ in dates.open)
        for rate in dates.billed:
            billed.setdefault((rate.kind, rate.number), []).append(rate.amount)
    has_betalingsservice = parties.uses_betalingsservice(books)
    year_runs = []
    for kind, due_dates in schedule.dates.items():
        for number, due in enumerate(due_dates, 1):
            amounts = billed.get((kind, number), [])
            if amounts or waiting[kind, number]:
                run = Run(
                    year=year,
                    kind=kind,
                    number=number,
                    day=due,
                    billed=len(amounts),
                    amount=sum(amounts, ZERO),
                    waiting=waiting[kind, number],
                    has_betalingsservice=has_betalingsservice,
                )
                year_runs.append(run)
    return sorted(year_runs, key=lambda run: run.day)


def years(books: Books) -> dict[int, str]:
    """The years to choose from, newest first: this year, and those up to the next that a sheet touches."""
    tariff = books.tariff
    this_year = tariff.year_of(books.today)
    candidates = range(this_year + 1, tariff.year_of(tariff.sheets[0].period.first) - 1, -1)
    covered = [year for year in candidates if tariff.touches(tariff.year(year))]
    return {year: year_name(tariff.year(year)) for year in sorted({*covered, this_year}, reverse=True)}


def this_year(books: Books) -> int:
    return books.tariff.year_of(books.today)


def issued_bills(books: Books, year: int, number: int, kind: RateKind = RateKind.RATE) -> list[RateBillRow]:
    """The run's bills that are not credited."""
    query = select(Instalment, StoredDocument).join(StoredDocument)
    query = query.where(Instalment.year == year, Instalment.rate == number, Instalment.kind == kind)
    rows = books.session.exec(query.where(uncredited(Instalment.document))).all()
    sites = parties.sites(books, {rate.installation_id for rate, _ in rows})
    customers = parties.customers(books, {rate.customer_id for rate, _ in rows})
    payments = payments_on(books, [bill.number for _, bill in rows])
    return [
        RateBillRow(
            site=sites[rate.installation_id],
            customer_number=customers[rate.customer_id].number,
            name=customers[rate.customer_id].name,
            rate=number,
            due=bill.due or bill.day,
            amount=rate.net + rate.vat,
            net=bill.net,
            vat=bill.vat,
            number=bill.number,
            payments=payments[bill.number],
        )
        for rate, bill in rows
    ]


def listed(draft: RateDraft) -> RateBillRow:
    """A draft as the list of a run's bills shows it."""
    bill = draft.bill
    letter = draft.document
    return RateBillRow(
        site=draft.site,
        customer_number=draft.customer_number,
        name=draft.name,
        rate=bill.rate.number,
        due=bill.due,
        amount=bill.rate.amount,
        net=bill.total - bill.vat,
        vat=bill.vat,
        number=letter.number if letter else None,
        payments=draft.payments,
        letter=letter,
    )


def letters_of(books: Books, bills: Sequence[RateBillRow]) -> list[Document]:
    """The bills' letters in address order."""
    stored = documents.load_all(books, [bill.number for bill in bills if bill.number and not bill.letter])
    by_number = {letter.number: letter for letter in stored}
    ordered = sorted(bills, key=lambda bill: in_address_order(bill.site))
    return list(as_sent(bill.letter or by_number[bill.number] for bill in ordered))


def issued_letters(books: Books, run: Run) -> list[Document]:
    if not (bills := issued_bills(books, run.year, run.number, run.kind)):
        raise Refused("Der er ingen udstedte regninger at vise for denne rate.")
    return letters_of(books, bills)
