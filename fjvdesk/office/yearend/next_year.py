"""What a statement says about the year after it: when its balance is due, the rates, and the styringstabel."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from sqlmodel import select

from fjvdesk.billing.balance import ComingRate, Payout, Terms
from fjvdesk.billing.lines import measure
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO
from fjvdesk.core.periods import DAY, year_name
from fjvdesk.letters.blocks import Block
from fjvdesk.letters.control_table import control_table_blocks
from fjvdesk.office import invoices, parties
from fjvdesk.office.books import Books
from fjvdesk.office.budget.control_tables import control_facts
from fjvdesk.office.budget.plans import Plan, plans
from fjvdesk.office.payments.settings import Bookkeeping
from fjvdesk.office.statements import Draft
from fjvdesk.store.tables.payments import BankAccount


@dataclass(frozen=True)
class Outlook:
    terms: Terms
    note: str = ""
    control_table: Sequence[Block] = ()


class NextYear:
    def __init__(self, books: Books, settled: int) -> None:
        self.books, self.year, self.period = books, settled + 1, books.tariff.year(settled + 1)
        self.rule = books.tariff.nearest(self.period.first).instalments

    def plans(self, drafts: Sequence[Draft]) -> dict[int, Plan]:
        """By installation: the plan of the customer who stays into the year."""
        staying = {draft.supply.site.id: draft for draft in drafts if self._stays(draft)}
        found = plans(self.books, self.year, supplies={key: each.supply for key, each in staying.items()})
        return {
            key: plan for key, held in found.items() for plan in held if plan.customer_id == staying[key].customer_id
        }

    def outlook(self, draft: Draft, plan: Plan | None, left: Mapping[int | None, Decimal]) -> Outlook:
        """`left` is what is open on each of the customer's documents."""
        ordinary = invoices.due_date(self.books)
        payout: Payout = "known_account" if draft.customer_id in self._with_bank_account else "unknown_account"
        if draft.obligation.final:
            return Outlook(Terms(ordinary, payout=payout))
        if not self._stays(draft) or (plan and plan.kind == "use"):
            return Outlook(Terms(ordinary, carry=True), "Dit forbrug afregnes fortsat måned for måned.")
        mandate, rule = draft.customer_id in self._mandates, self.rule.large_credit
        carry = rule == "carry" or (rule == "pay_out_by_mandate" and not mandate)
        rates = tuple(
            ComingRate(rate.due, rate.amount, left.get(rate.document, ZERO) if rate.billed else None, rate.number)
            for rate in (plan.rates if plan else ())
        )
        if mandate and self._rate_day and self.books.settings(Bookkeeping).pay_out_by_mandate:
            payout = "mandate"
        terms = Terms(self._rate_day or ordinary, self._rate_day is not None, rates, carry, mandate, payout)
        if plan is None:
            priced = self.books.tariff.covers(self.period)
            return Outlook(terms, f"Acontoraterne for {year_name(self.period)} følger." if priced else "")
        table = control_table_blocks(control_facts(self.books, draft.supply, plan)) if self.rule.control_table else ()
        paying = "Raterne trækkes via Betalingsservice." if mandate else "Du får en regning på hver rate."
        return Outlook(terms, f"{_basis(plan)} {paying}" if rates else _basis(plan), table)

    def _stays(self, draft: Draft) -> bool:
        obligation = draft.obligation
        return obligation.usage and not obligation.final and obligation.period.last + DAY == self.period.first

    @cached_property
    def _rate_day(self) -> date | None:
        """The date of the rate that the balance goes with, while it is still ahead."""
        dues = self.books.tariff.due_dates(self.year)[self.rule.statement_with - 1 :]
        return dues[0] if dues and dues[0] > self.books.today else None

    @cached_property
    def _with_bank_account(self) -> set[int]:
        return set(self.books.session.exec(select(BankAccount.customer_id)))

    @cached_property
    def _mandates(self) -> set[int]:
        return parties.with_mandate(self.books, self._rate_day or self.books.today)


def _basis(plan: Plan) -> str:
    budget = plan.budget
    expected = f"Vi venter et forbrug på {measure(budget.use.kwh, 'kWh')} om året og et budget på"
    rest = f"{danish.kroner(plan.left_over)} afregnes på næste opgørelse." if plan.left_over else ""
    return " ".join(filter(None, [f"{expected} {danish.kroner(budget.total)} inkl. moms.", rest, budget.note]))
