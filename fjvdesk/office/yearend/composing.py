"""Gathers what a statement's letter tells beyond the calculation: the account, next year, and the comparisons."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date
from functools import cached_property

from fjvdesk.billing.balance import Account, ComingRate, Terms, Unpaid, after, meet
from fjvdesk.billing.ledger import Claim, Movement, standing
from fjvdesk.core.periods import Period
from fjvdesk.letters.document import Document
from fjvdesk.letters.statement import About, OnAccount, statement_letter
from fjvdesk.office import accounts, invoices, parties
from fjvdesk.office.books import Books
from fjvdesk.office.statements import Draft, billed_instalments
from fjvdesk.office.supplies import month_ends
from fjvdesk.office.texts import texts
from fjvdesk.office.yearend import peers
from fjvdesk.office.yearend.declarations import declaration
from fjvdesk.office.yearend.rows import StatementRow
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.register import Customer


def letter_days(books: Books, year: int) -> list[date]:
    """The days whose readings the letters' charts need."""
    return month_ends(Period(books.tariff.year(year - 1).first, books.tariff.year(year).last))


class Composer:
    """Lives for one run, so that a customer with several statements has each credit counted once."""

    def __init__(self, books: Books, year: int, replacing: Sequence[StatementRow] = ()) -> None:
        self.books, self.year = books, year
        self.replace(replacing)

    def replace(self, old: Sequence[StatementRow]) -> None:
        """Names the statements that the next letters take the place of, whether or not they are credited yet."""
        self._replaced = grouped(old, lambda row: (row.site.id, row.customer_number))
        self._undone = {row.number for row in old}
        self._accounts: dict[int, Account] = {}

    def letters(self, drafts: Sequence[Draft]) -> Iterator[Document]:
        if not drafts:
            return
        books = self.books
        customers = parties.customers(books, {draft.customer_id for draft in drafts})
        coming = billed_instalments(books, self.year + 1, {draft.supply.site.id for draft in drafts})
        movements = accounts.movements(books, customers)
        standings = {key: standing(_in_force(held, self._undone)) for key, held in movements.items()}
        ahead = {row.document for row in coming if row.due and row.due >= books.today}
        for key, held in standings.items():
            unpaid = tuple(_unpaid(claim) for claim in held.open if claim.movement.document not in ahead)
            self._accounts.setdefault(key, Account(unpaid, held.credit))
        sender, worded, period = parties.sender(books), texts(books), books.tariff.year(self.year)
        for draft in drafts:
            customer, obligation, site = customers[draft.customer_id], draft.obligation, draft.supply.site
            account, terms = self._accounts.get(customer.id, Account()), self._terms(draft, customer, ())
            replaced = self._replaced.get((site.id, customer.number), ())
            about = About(
                period,
                obligation.as_owner,
                obligation.usage,
                [OnAccount(row.net, row.vat, row.document) for row in draft.instalments],
                account,
                terms,
                peers=peers.peers_of(draft, self._averages),
                declaration=declaration(books, self.year),
                replaces=[row.number for row in replaced if row.number and row.period.overlap(obligation.period)],
                texts=worded,
            )
            letter = statement_letter(draft.statement, books.today, about)
            meeting = meet(draft.statement.balance, account, terms, books.today)
            self._accounts[customer.id] = after(account, meeting, f"{letter.title}, inst. {site.number}", terms.due)
            yield parties.addressed(letter, sender, customer, site, logon=True)

    def _terms(self, draft: Draft, customer: Customer, rates: tuple[ComingRate, ...]) -> Terms:
        rule = self.books.tariff.nearest(self.books.tariff.year(self.year + 1).first).instalments
        if draft.obligation.final or customer.billing == "monthly_actual":
            return Terms(invoices.due_date(self.books))
        mandate = customer.id in self._mandates
        carry = rule.large_credit == "carry" or (rule.large_credit == "pay_out_by_mandate" and not mandate)
        due = self._rate_day
        return Terms(due or invoices.due_date(self.books), due is not None, rates, carry, mandate)

    @cached_property
    def _rate_day(self) -> date | None:
        """The date of next year's rate that the balance goes with, while it is still ahead."""
        tariff = self.books.tariff
        dues, rule = tariff.due_dates(self.year + 1), tariff.nearest(tariff.year(self.year + 1).first).instalments
        return dues[rule.statement_with - 1] if dues and dues[rule.statement_with - 1] > self.books.today else None

    @cached_property
    def _mandates(self) -> set[int]:
        return parties.with_mandate(self.books, self._rate_day or self.books.today)

    @cached_property
    def _averages(self) -> dict[str, peers.Average]:
        return peers.averages(self.books, self.year)


def _in_force(movements: Sequence[Movement], undone: Collection[int | None]) -> list[Movement]:
    """Without credited documents and their credit notes, which cancel out and would only confuse a reader."""
    gone = {*undone, *(each.settles for each in movements if each.kind == "document")} - {None}
    return [each for each in movements if each.kind != "document" or not gone & {each.document, each.settles}]


def _unpaid(claim: Claim) -> Unpaid:
    movement = claim.movement
    return Unpaid(movement.text + (f" (nr. {movement.document})" if movement.document else ""), claim.due, claim.left)
