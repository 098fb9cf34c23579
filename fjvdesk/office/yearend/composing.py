"""Gathers what a statement's letter tells beyond the calculation: the account, next year, and the comparisons."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property

from fjvdesk.billing.metering.history import compare
from fjvdesk.billing.metering.weather import Weather
from fjvdesk.billing.receivables.holds import HoldReason
from fjvdesk.billing.receivables.payments import Payment
from fjvdesk.billing.statements.causes import BillChange
from fjvdesk.billing.statements.explaining import Explainer
from fjvdesk.core.joining import joined
from fjvdesk.core.money import ZERO
from fjvdesk.core.periods import DAY, Period, year_name
from fjvdesk.letters.accounts.estate import impersonal, to_estate
from fjvdesk.letters.heat.statement import OnAccount, StatementBackground, statement_letter, unworded
from fjvdesk.letters.heat.statement_use import billed_unit
from fjvdesk.letters.model.document import Document, Sender
from fjvdesk.letters.passages.use_chart import use_chart
from fjvdesk.office.budget.plans import RatePlan, history_of
from fjvdesk.office.budget.settings import weather
from fjvdesk.office.ledger import documents, estates
from fjvdesk.office.ledger.deposits_held import deposit_on_final, depositors
from fjvdesk.office.ledger.filing import Filing
from fjvdesk.office.ledger.statements import Draft
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.texts import texts
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.supplies import month_ends
from fjvdesk.office.yearend import last_year, peers
from fjvdesk.office.yearend.declarations import declaration
from fjvdesk.office.yearend.next_year import NextYear, NextYearRates
from fjvdesk.office.yearend.rows import StatementRow
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.estates import StoredEstate
from fjvdesk.store.tables.register import Customer

_CHART_HEIGHT = 105


def letter_days(books: Books, year: int) -> list[date]:
    """The days whose readings the letters' charts need."""
    return month_ends(Period(books.tariff.year(year - 1).first, books.tariff.year(year).last))


class Composer:
    """Writes the letters of one run of statements. What they share is loaded only once."""

    def __init__(self, books: Books, year: int, replacing: Sequence[StatementRow] = ()) -> None:
        self.books = books
        self.year = year
        self.next_year = NextYear(books, year)
        self.announced: list[RatePlan] = []  # the plans whose rates the latest letters print
        self._replaced = grouped(replacing, lambda row: row.site.id)  # the statements that a correction has credited

    def replaced_by(self, draft: Draft) -> list[int]:
        """The numbers of its customer's old statements whose days the draft bills anew."""
        credited = self._replaced.get(draft.supply.site.id, ())
        old = [row for row in credited if row.period.overlap(draft.obligation.period)]
        if not old:
            return []
        customer = self.books.get(Customer, draft.customer_id)
        return [row.number for row in old if row.number and row.customer_number == customer.number]

    def letters(self, drafts: Sequence[Draft]) -> list[Document]:
        """The drafts' letters, as they would be issued now."""
        return documents.preview(self.books, self.filings(drafts))

    def payments(self, drafts: Sequence[Draft]) -> list[tuple[Payment, ...]]:
        """How each would be paid if they were issued now. It is quick, since no letter is written."""
        plans = self.next_year.plans(drafts)
        filings = []
        for draft in drafts:
            outlook = self.next_year.outlook(draft, plans.get(draft.supply.site.id))
            letter = unworded(draft.statement, self.books.today, outlook.due)
            filings.append(self._filed(draft, letter, outlook))
        return [letter.payments for letter in documents.preview(self.books, filings)]

    def filings(self, drafts: Sequence[Draft]) -> list[Filing]:
        """The drafts' letters, ready to be issued. The plans whose rates they print are left in `announced`."""
        if not drafts:
            return []
        customers = parties.customers(self.books, {draft.customer_id for draft in drafts})
        plans = self.next_year.plans(drafts)
        self.announced = list(plans.values())
        earlier = last_year.issued_years(self.books, self.year - 1, {draft.supply.site.id for draft in drafts})
        filings = []
        for draft in drafts:
            site_id = draft.supply.site.id
            change = self._change(draft, earlier.get((site_id, draft.customer_id), ()))
            filings.append(self._filing(draft, customers[draft.customer_id], plans.get(site_id), change))
        return filings

    def _change(self, draft: Draft, earlier: Sequence[last_year.IssuedYear]) -> BillChange | None:
        """Why the bill differs from the one that the customer was sent last year, if there is one."""
        issued = last_year.to_compare_with(earlier)
        if issued is None:
            return None
        return self._explainer.explain(issued.billed, last_year.as_billed_year(draft.statement))

    def _filing(self, draft: Draft, customer: Customer, plan: RatePlan | None, change: BillChange | None) -> Filing:
        books = self.books
        obligation = draft.obligation
        outlook = self.next_year.outlook(draft, plan)
        lives_on = draft.supply.payers.lives_there(customer.id, obligation.period.last + DAY)
        history = history_of(books.tariff, draft.supply, customer.id, obligation.period.last)
        comparison = compare(history, obligation.period, self._weather)
        background = replace(
            self._common,
            moving=not obligation.as_owner and not lives_on,
            usage=obligation.usage,
            on_account=[OnAccount(rate.net, rate.vat, rate.document) for rate in draft.instalments],
            due=outlook.due,
            has_rates=bool(plan and plan.rates and outlook.asks.coming),
            rates_note=joined(" ", outlook.note, self.next_year.fee_note(customer, plan)),
            last_year=use_chart(comparison, _CHART_HEIGHT, billed_unit(draft.statement)),
            change=change,
            peers=peers.peers_of(draft, self._averages),
            control_table=outlook.control_table,
            replaces=self.replaced_by(draft),
        )
        estate = self._estates.get(customer.id)
        if estate:  # comparisons and the table to follow the meter by are for one who goes on living there
            background = replace(background, peers=None, change=None, control_table=())
        letter = statement_letter(draft.statement, books.today, background)
        if plan and background.has_rates:
            assumed = (*letter.assumed, *plan.budget.bill.assumed)
            letter = replace(letter, assumed=tuple(dict.fromkeys(assumed)))
        if estate:
            letter = impersonal(letter)
        if estate and estate.last_day == obligation.period.last:
            name = year_name(books.tariff.year(self.year))
            letter = to_estate(letter, HoldReason(estate.kind), estate.last_day, name)
        letter = parties.addressed(letter, self._sender, customer, draft.supply.site, logon=True)
        return self._filed(draft, letter, outlook, continues=tuple(background.replaces))

    def _filed(self, draft: Draft, letter: Document, outlook: NextYearRates, continues: tuple[int, ...] = ()) -> Filing:
        """The letter with what issuing needs to know, such as the deposit that a final statement releases."""
        obligation = draft.obligation
        released = ZERO
        if obligation.final and draft.customer_id in self.depositors:
            released = deposit_on_final(self.books, draft.customer_id, draft.supply.site.id, obligation.period.last)
        return Filing(
            document=letter,
            customer_id=draft.customer_id,
            installation_id=draft.supply.site.id,
            year=self.year,
            priced=obligation.period,
            continues=continues,
            asks=outlook.asks,
            released=released,
        )

    @cached_property
    def depositors(self) -> set[int]:
        return depositors(self.books)

    @cached_property
    def _common(self) -> StatementBackground:
        books = self.books
        return StatementBackground(
            year=books.tariff.year(self.year),
            next_year=books.tariff.year(self.year + 1),
            declaration=declaration(books, self.year),
            texts=texts(books),
        )

    @cached_property
    def _estates(self) -> dict[int, StoredEstate]:
        return estates.by_customer(self.books)

    @cached_property
    def _sender(self) -> Sender:
        return parties.sender(self.books)

    @cached_property
    def _weather(self) -> Weather:
        return weather(self.books)

    @cached_property
    def _explainer(self) -> Explainer:
        return Explainer(self.books.tariff, self._weather)

    @cached_property
    def _averages(self) -> dict[str, peers.Average]:
        return peers.averages(self.books, self.year)
