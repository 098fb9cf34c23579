"""Which of a year's rates each customer has been billed and has still to be billed. It needs no readings."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import cast

from sqlmodel import select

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
    kind: RateKind
    billed: list[Rate]
    sharing: list[tuple[int, date]]  # the numbers and dates that the rest of the budget is spread over
    open: list[tuple[int, date]]  # those of them that can still be billed


class YearSchedule:
    def __init__(self, books: Books, year: int, installation_ids: Collection[int] | None) -> None:
        run = books.session.exec
        self.year, self.dates = year, schedules(books.tariff, year)
        self._billing = dict(run(select(Customer.id, Customer.billing).where(Customer.billing != "rates")).all())

        names = ("installation_id", "customer_id", "total", "replanned")
        budgets = select(*(getattr(StoredBudget, name) for name in names)).where(
            StoredBudget.year == year, among(StoredBudget.installation_id, installation_ids)
        )
        self.stored: dict[Account, tuple[Decimal, date | None]] = {row[:2]: row[2:] for row in run(budgets)}

        billed = select(Instalment).where(
            Instalment.year == year,
            among(Instalment.installation_id, installation_ids),
            uncredited(Instalment.document),
        )
        self._billed = grouped(plain_rows(books.session, billed), lambda row: (row.installation_id, row.customer_id))

        names = ("installation_id", "customer_id", "first_day", "last_day")
        issued = select(*(getattr(StoredDocument, name) for name in names))
        issued = issued.where(*standing_statements(year, installation_ids))
        self._settled = grouped(run(issued), lambda row: row[:2])

    def settled(self, account: Account) -> list[Period]:
        return [Period.of(*row[2:]) for row in self._settled.get(account, ())]

    def of(self, account: Account, days: Sequence[Period], budgeted: Sequence[Period], budget: Decimal | None) -> Dates:
        """`days` are the customer's now, and `budgeted` those that the budget was made for."""
        kind = kind_of(self._billing.get(account[1], "rates"), bool(self.dates[RateKind.RATE]))
        dates = [(at, due) for at, due in enumerate(self.dates[kind], 1) if any(due in span for span in budgeted)]
        rows = self._billed.get(account, ())
        billed = [
            Rate(row.rate, row.due or self._date(row.kind, row.rate), row.net + row.vat, True, row.document, row.kind)
            for row in rows
            if row.rate is not None
        ]
        if sums := [row for row in rows if row.rate is None]:
            until = max((row.due for row in sums if row.due), default=None)
            amount = total(row.net + row.vat for row in sums)
            billed += self._earlier(amount, until, dates, kind, billed, budget) if amount else []
        replanned = self.stored.get(account, (None, None))[1] or date.min
        sharing = [(number, due) for number, due in unbilled(dates, kind, billed) if due >= replanned]
        settled = self.settled(account)
        still = [
            (number, due)
            for number, due in sharing
            if any(due in span for span in days) and not any(due in span for span in settled)
        ]
        return Dates(kind, billed, sharing, still)

    def outlook(self, books: Books, installation_ids: Collection[int] | None) -> Iterator[tuple[int, Dates]]:
        """Each payer's dates, by installation, without making any budget. Days that nobody pays for are among them."""
        days = budget_days(books.tariff, self.year)
        installations = books.session.exec(select(Installation).where(among(Installation.id, installation_ids))).all()
        for key, payers in load_payers(books, installations).items() if days else ():
            for customer_id, own in grouped(payers.during(days or Period()), lambda each: each.customer_id).items():
                account, spans = (key, customer_id or 0), [each.period for each in own]
                budget = self.stored.get(account, (None, None))[0]
                dates = self.of(account, spans, spans, budget)
                used_up = budget is not None and budget <= total(rate.amount for rate in dates.billed)
                yield key, replace(dates, open=[]) if used_up and dates.kind != "use" else dates

    def waiting_for(self, books: Books, kind: RateKind, number: int, installation_ids: Sequence[int]) -> list[int]:
        """Those of the installations that may have this rate coming, so that no other readings are loaded."""
        undated = {key for (key, _), rows in self._billed.items() if any(row.due is None for row in rows)}
        found = {
            key
            for key, dates in self.outlook(books, installation_ids)
            if dates.kind == kind and (key in undated or any(each == number for each, _ in dates.sharing))
        }
        return [key for key in installation_ids if key in found]

    def _earlier(
        self,
        amount: Decimal,
        until: date | None,
        dates: Sequence[tuple[int, date]],
        kind: RateKind,
        billed: Sequence[Rate],
        budget: Decimal | None,
    ) -> list[Rate]:
        """They come before any rate that was billed here."""
        first_here = min((rate.due for rate in billed), default=date.max)
        before = [(number, due) for number, due in dates if due < first_here]
        if until is None and budget and dates:
            budget = budget * len(before) / len(dates)
        return earlier_rates(amount, until, before or [(0, self.dates[kind][0])], kind, budget)

    def _date(self, kind: str, number: int) -> date:
        dates = self.dates[cast(RateKind, kind)] or self.dates[RateKind.USE]
        return dates[min(max(number, 1), len(dates)) - 1]
