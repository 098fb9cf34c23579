"""Which of a year's rates each customer has been billed and has still to be billed. It needs no readings."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.billing.aconto.budget import budget_days
from fjvdesk.billing.aconto.instalments import Rate, RateKind, earlier_rates, kind_of, schedules, unbilled
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period
from fjvdesk.office.ledger.documents import uncredited
from fjvdesk.office.ledger.statements import standing_statements
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplies import load_payers
from fjvdesk.store.bulk import among, grouped, plain_rows
from fjvdesk.store.tables.budget import StoredBudget
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.register import Customer, Installation
from fjvdesk.store.tables.settlement import Instalment

Account = tuple[int, int]
"""An installation's id and a customer's."""


@dataclass(frozen=True, slots=True)
class Dates:
    """One customer's rates in a year: those that are billed, and the dates of the rest."""

    kind: RateKind
    billed: list[Rate]
    sharing: list[tuple[int, date]]  # the numbers and dates that the rest of the budget is spread over
    open: list[tuple[int, date]]  # those of them that can still be billed


class YearSchedule:
    """A year's due dates, with what is budgeted, billed and settled for each account."""

    def __init__(self, books: Books, year: int, installation_ids: Collection[int] | None) -> None:
        self.year = year
        self.dates = schedules(books.tariff, year)
        monthly = select(Customer.id, Customer.billing).where(Customer.billing != "rates")
        self._billing = dict(books.session.exec(monthly).all())

        self.stored: dict[Account, Decimal] = {}  # the totals of the stored budgets
        self.given_up_before: dict[Account, date] = {}  # unbilled rates due before this day are not to be billed
        budgets = select(
            StoredBudget.installation_id, StoredBudget.customer_id, col(StoredBudget.total), col(StoredBudget.replanned)
        ).where(StoredBudget.year == year, among(StoredBudget.installation_id, installation_ids))
        for installation_id, customer_id, budget, replanned in books.session.exec(budgets):
            self.stored[installation_id, customer_id] = budget
            if replanned:
                self.given_up_before[installation_id, customer_id] = replanned

        billed = select(Instalment).where(
            Instalment.year == year,
            among(Instalment.installation_id, installation_ids),
            uncredited(Instalment.document),
        )
        self._billed = grouped(plain_rows(books.session, billed), lambda row: (row.installation_id, row.customer_id))

        issued = select(
            col(StoredDocument.installation_id),
            col(StoredDocument.customer_id),
            col(StoredDocument.first_day),
            col(StoredDocument.last_day),
        ).where(*standing_statements(year, installation_ids))
        self._settled: dict[tuple[int | None, int | None], list[Period]] = {}
        for installation, customer, first_day, last_day in books.session.exec(issued):
            self._settled.setdefault((installation, customer), []).append(Period.of(first_day, last_day))

    def suppose(self, account: Account, budget: Decimal, given_up_before: date | None) -> None:
        """From now on this schedule counts as if that budget were stored. The books are not changed."""
        self.stored[account] = budget
        if given_up_before:
            self.given_up_before[account] = given_up_before
        else:
            self.given_up_before.pop(account, None)

    def settled(self, account: Account) -> Sequence[Period]:
        """The account's days that are on issued statements."""
        return self._settled.get(account, ())

    def of(self, account: Account, days: Sequence[Period], budgeted: Sequence[Period], budget: Decimal | None) -> Dates:
        """The account's rates. `days` are the customer's now, and `budgeted` those that the budget was made for."""
        _, customer_id = account
        kind = kind_of(self._billing.get(customer_id, "rates"), bool(self.dates[RateKind.RATE]))
        dates = [(number, due) for number, due in enumerate(self.dates[kind], 1) if _falls_in(due, budgeted)]
        billed = []
        lump_sums = []  # what an earlier system billed, without telling the rates apart
        for instalment in self._billed.get(account, ()):
            if instalment.rate is None:
                lump_sums.append(instalment)
                continue
            due = instalment.due or self._date(instalment.kind, instalment.rate)
            amount = instalment.net + instalment.vat
            billed.append(
                Rate(instalment.rate, due, amount, billed=True, document=instalment.document, kind=instalment.kind)
            )
        if lump_sums:
            until = max((lump_sum.due for lump_sum in lump_sums if lump_sum.due), default=None)
            amount = total(lump_sum.net + lump_sum.vat for lump_sum in lump_sums)
            if amount:
                billed += self._earlier(amount, until, dates, kind, billed, budget)
        earliest = self.given_up_before.get(account, date.min)
        sharing = [(number, due) for number, due in unbilled(dates, kind, billed) if due >= earliest]
        settled = self.settled(account)
        still_open = [(number, due) for number, due in sharing if _falls_in(due, days) and not _falls_in(due, settled)]
        return Dates(kind, billed, sharing, still_open)

    def outlook(self, books: Books, installation_ids: Collection[int] | None) -> Iterator[tuple[int, Dates]]:
        """Each payer's dates, by installation, without making any budget. Days that nobody pays for are among them."""
        days = budget_days(books.tariff, self.year)
        if not days:
            return
        installations = books.session.exec(select(Installation).where(among(Installation.id, installation_ids))).all()
        for installation_id, payers in load_payers(books, installations).items():
            by_customer = grouped(payers.during(days), lambda obligation: obligation.customer_id)
            for customer_id, obligations in by_customer.items():
                account = (installation_id, customer_id or 0)
                spans = [obligation.period for obligation in obligations]
                budget = self.stored.get(account)
                dates = self.of(account, spans, spans, budget)
                used_up = budget is not None and budget <= total(rate.amount for rate in dates.billed)
                if used_up and dates.kind != RateKind.USE:
                    dates = replace(dates, open=[])
                yield installation_id, dates

    def waiting_for(self, books: Books, kind: RateKind, number: int, installation_ids: Sequence[int]) -> list[int]:
        """Those of the installations that may have this rate coming, so that no other readings are loaded."""
        undated = set()  # which rates their a conto covers is known only once the budget is made
        for (installation_id, _), instalments in self._billed.items():
            if any(instalment.due is None for instalment in instalments):
                undated.add(installation_id)
        waiting = set()
        for installation_id, dates in self.outlook(books, installation_ids):
            if dates.kind != kind:
                continue
            if installation_id in undated or any(unbilled_number == number for unbilled_number, _ in dates.sharing):
                waiting.add(installation_id)
        return [installation_id for installation_id in installation_ids if installation_id in waiting]

    def _earlier(
        self,
        amount: Decimal,
        until: date | None,
        dates: Sequence[tuple[int, date]],
        kind: RateKind,
        billed: Sequence[Rate],
        budget: Decimal | None,
    ) -> list[Rate]:
        """The rates that an earlier system's lump sum stands for. They come before any rate that was billed here."""
        first_here = min((rate.due for rate in billed), default=date.max)
        before = [(number, due) for number, due in dates if due < first_here]
        if until is None and budget and dates:
            budget = budget * len(before) / len(dates)
        return earlier_rates(amount, until, before or [(0, self.dates[kind][0])], kind, budget)

    def _date(self, kind: str, number: int) -> date:
        """The date of a rate that was stored without one. A number that the year lacks gets the nearest date."""
        dates = self.dates[RateKind(kind)] or self.dates[RateKind.USE]
        return dates[min(max(number, 1), len(dates)) - 1]


def _falls_in(day: date, spans: Sequence[Period]) -> bool:
    return any(day in span for span in spans)
