"""What a statement says about the year after it: when its balance is due, the rates, and the styringstabel."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from fjvdesk.billing.aconto.instalments import RateKind, schedules
from fjvdesk.billing.pricing.lines import Bill, fee_line, measure
from fjvdesk.billing.receivables.asking import BY_SLIP, Asks, ComingRate
from fjvdesk.core import danish
from fjvdesk.core.bankdays import late_delivery_deadline
from fjvdesk.core.periods import DAY, year_name
from fjvdesk.core.units import ENERGY_UNITS, as_billed
from fjvdesk.letters.heat.control_table import control_table_blocks
from fjvdesk.letters.heat.statement_use import billed_unit
from fjvdesk.letters.model.blocks import Block
from fjvdesk.office.budget.control_tables import control_facts
from fjvdesk.office.budget.fees import owes_manual_fee
from fjvdesk.office.budget.plans import RatePlan, plans
from fjvdesk.office.ledger import invoices
from fjvdesk.office.ledger.statements import Draft
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.register import Customer
from fjvdesk.tariff.fee_roles import FeeRole


@dataclass(frozen=True)
class NextYearRates:
    """What one statement says about paying: when its balance is due, and the rates that follow."""

    due: date
    asks: Asks = BY_SLIP
    note: str = ""
    control_table: Sequence[Block] = ()


class NextYear:
    """The year after the one that is settled, as that year's statements tell of it."""

    def __init__(self, books: Books, settled: int) -> None:
        self.books = books
        self.year = settled + 1
        self.period = books.tariff.year(self.year)
        self.rule = books.tariff.nearest(self.period.first).instalments

    def plans(self, drafts: Sequence[Draft]) -> dict[int, RatePlan]:
        """By installation: the plan of the customer who stays into the year."""
        staying = {draft.supply.site.id: draft for draft in drafts if self._stays(draft)}
        supplies = {installation_id: draft.supply for installation_id, draft in staying.items()}
        by_installation = {}
        for installation_id, payers_plans in plans(self.books, self.year, supplies=supplies).items():
            for plan in payers_plans:
                if plan.customer_id == staying[installation_id].customer_id:
                    by_installation[installation_id] = plan
        return by_installation

    def outlook(self, draft: Draft, plan: RatePlan | None) -> NextYearRates:
        if draft.obligation.final:
            return NextYearRates(self._ordinary_due)
        if not self._stays(draft) or (plan and plan.kind == RateKind.USE):
            return NextYearRates(self._ordinary_due, note="Dit forbrug afregnes fortsat måned for måned.")
        mandate = draft.customer_id in self._mandates
        day_with_rate = self._day_with_rate(mandate)
        asks = Asks(collected=day_with_rate is not None, coming=self._coming(plan, mandate))
        due = day_with_rate or self._ordinary_due
        if plan is None:
            priced = self.books.tariff.covers(self.period)
            return NextYearRates(due, asks, f"Acontoraterne for {year_name(self.period)} følger." if priced else "")
        table = control_table_blocks(control_facts(self.books, draft.supply, plan)) if self.rule.control_table else ()
        paying = self._how_rates_are_paid(plan, mandate)
        basis = _basis(plan, billed_unit(draft.statement))
        return NextYearRates(due, asks, f"{basis} {paying}" if plan.rates else basis, table)

    def fee_note(self, customer: Customer, plan: RatePlan | None) -> str:
        """The fees that the rates' bills will add to the table's amounts, by the sheet of the first to be billed."""
        if plan is None:
            return ""
        coming = [rate for rate in plan.rates if not rate.billed and rate.due >= self.books.today]
        if not coming:
            return ""
        sheet = self.books.tariff.nearest(coming[0].due)
        charged = {}
        if owes_manual_fee(sheet, customer, mandate=customer.id in self._mandates):
            charged[FeeRole.MANUAL_PAYMENT] = "på hver regning, du betaler uden Betalingsservice"
        if plan.kind == RateKind.MONTH and not any(rate.billed for rate in plan.rates):
            charged[FeeRole.MONTHLY_PAYMENT] = "på årets første regning for at betale månedsvis"
        fees = []
        for role, when in charged.items():
            if sheet.fee(role) and (amount := Bill((fee_line(sheet, role),)).total):
                fees.append(f"et gebyr på {danish.kroner(amount)} {when}")
        return f"Oven i raterne kommer {', og '.join(fees)}." if fees else ""

    def _how_rates_are_paid(self, plan: RatePlan, mandate: bool) -> str:
        """A mandate draws the rates, but not one that can no longer be sent to Betalingsservice in time."""
        if not mandate:
            return "Du får en regning på hver rate."
        if any(not rate.billed and rate.due in self._dates_too_late for rate in plan.rates):
            return "Du får en regning på hver rate. Den viser, om raten trækkes, eller om du selv skal betale den."
        return "Raterne trækkes via Betalingsservice."

    def _day_with_rate(self, mandate: bool) -> date | None:
        """The date of the rate that the balance goes with, while it is ahead.

        Someone who counts on being drawn gets the ordinary time to pay once it is too late for that.
        """
        if self._rate_day is None or self._rate_day <= self.books.today:
            return None
        return None if mandate and self._too_late_to_draw else self._rate_day

    def _coming(self, plan: RatePlan | None, mandate: bool) -> tuple[ComingRate, ...]:
        """Next year's rates, each marked with whether a credit on the statement waits for it."""
        if plan is None or not plan.rates:
            if self._rate_day and self._rate_day > self.books.today:
                return (ComingRate(self.rule.statement_with, self._rate_day, None, takes_credit=True),)
            return ()
        credit_waits_until = self._credit_waits_until(plan, mandate)
        return tuple(
            ComingRate(rate.number, rate.due, rate.amount, rate.due <= credit_waits_until, rate.billed, rate.document)
            for rate in plan.rates
        )

    def _credit_waits_until(self, plan: RatePlan, mandate: bool) -> date:
        """A credit waits for the rates up to the one that the balance goes with, or for all if it is carried."""
        rule = self.rule.large_credit
        if rule == "carry" or (rule == "pay_out_by_mandate" and not mandate):
            return date.max
        if not self.rule.statement_with:
            return date.min  # a balance that falls due on its own waits for no rate
        for rate in plan.rates:
            if self._rate_day and rate.due >= self._rate_day:
                return rate.due
        return date.max

    def _stays(self, draft: Draft) -> bool:
        """Whether the statement's customer goes on paying for heat into next year."""
        obligation = draft.obligation
        return obligation.usage and not obligation.final and obligation.period.last + DAY == self.period.first

    @cached_property
    def _rate_day(self) -> date | None:
        """The date of the rate that the sheet lets the balance go with, if any."""
        if not self.rule.statement_with:
            return None
        dues = self.books.tariff.due_dates(self.year)[self.rule.statement_with - 1 :]
        return dues[0] if dues else None

    @cached_property
    def _too_late_to_draw(self) -> bool:
        return self._rate_day is None or self.books.today > late_delivery_deadline(self._rate_day)

    @cached_property
    def _dates_too_late(self) -> set[date]:
        """The year's rate dates, monthly ones included, that no delivery can be made for any more."""
        dates = schedules(self.books.tariff, self.year)
        rate_dates = [*dates[RateKind.RATE], *dates[RateKind.MONTH]]
        return {due for due in rate_dates if self.books.today > late_delivery_deadline(due)}

    @cached_property
    def _ordinary_due(self) -> date:
        return invoices.due_date(self.books)

    @cached_property
    def _mandates(self) -> set[int]:
        return parties.with_mandate(self.books, max(self._rate_day or date.min, self.books.today))


def _basis(plan: RatePlan, billed_in: str) -> str:
    """The sentences that say what the rates rest on."""
    budget = plan.budget
    quantity, unit = budget.use.as_measured
    if billed_in in ENERGY_UNITS and not budget.use.volume_alone:
        quantity = as_billed(quantity, unit, billed_in)
        unit = billed_in
    use = measure(quantity, unit)
    sentences = [f"Vi venter et forbrug på {use} om året og et budget på {danish.kroner(budget.total)} inkl. moms."]
    if plan.left_over:
        sentences.append(f"{danish.kroner(plan.left_over)} afregnes på næste opgørelse.")
    if budget.note:
        sentences.append(budget.note)
    return " ".join(sentences)
