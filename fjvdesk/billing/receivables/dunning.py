"""The stages from reminder to shut-off or collection: what comes next, when, and at what fee."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from typing import Literal

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Line, fee_line
from fjvdesk.billing.receivables.debt import ArrearsLetterSent, Debt, PlanState
from fjvdesk.core import danish
from fjvdesk.core.money import without_vat
from fjvdesk.core.periods import DAY, add_months
from fjvdesk.tariff.fee_roles import FeeRole
from fjvdesk.tariff.sheet import Sheet

STEPS: dict[str, str] = {
    DocumentKind.REMINDER: "Rykker",
    DocumentKind.ALTERNATIVES: "Alternativer til lukning",
    DocumentKind.SHUTOFF_NOTICE: "Lukkevarsel",
    DocumentKind.COLLECTION_NOTICE: "Inkassovarsel",
    DocumentKind.HANDOVER: "Overdragelse til inkasso",
    DocumentKind.INTEREST: "Rentenota",
    DocumentKind.SHUTOFF: "Lukning",
    DocumentKind.REOPENING: "Genåbning",
    DocumentKind.PAYMENT_PLAN: "Betalingsordning",
}

# Renteloven § 9 b.
HIGHEST_FEE = Decimal(100)
MOST_FEES = 3
BETWEEN_FEES = timedelta(10)
_REMINDING = (DocumentKind.REMINDER, DocumentKind.SHUTOFF_NOTICE, DocumentKind.COLLECTION_NOTICE)


@dataclass(frozen=True)
class Intervals:
    first: timedelta  # from the due date to the reminder
    between: timedelta  # from one letter to the next
    to_pay: timedelta  # from a letter to its deadline
    to_shutoff: timedelta  # from the shut-off notice to the visit, at the least
    least: Decimal  # smaller arrears are not pursued


@dataclass(frozen=True, slots=True)
class Next:
    """The next step against a debtor, the first day for it, and the reason that the office is shown."""

    step: DocumentKind | Literal[""]  # empty when there is nothing more to send
    day: date | None
    reason: str

    def is_due(self, today: date) -> bool:
        return bool(self.step and self.day and self.day <= today)


def next_step(debt: Debt, intervals: Intervals, *, can_shut_off: bool) -> Next:
    """What the office should do next about a debt, and from when.

    The order is a reminder, a shut-off notice and the shut-off. `can_shut_off` is false once the customer has moved
    or the heat is off: the reminder is then followed by a collection notice and the handover to a collector.
    """
    if debt.first_due is None:
        why = "Betalingsordningen overholdes" if debt.plan_state == PlanState.KEPT else "Intet er forfaldent"
        return Next("", None, debt.left_alone or why)
    if debt.held_back:
        return Next("", None, f"Holdt tilbage: {danish.in_sentence(debt.held_back)}")
    if debt.amount + debt.missing_deposit < intervals.least:
        return Next("", None, f"Under mindstebeløbet på {danish.kroner(intervals.least)}")
    if handover := debt.latest(DocumentKind.HANDOVER):
        return Next("", None, f"Overdraget til inkasso {danish.day(handover.day)}")
    can_shut_off = can_shut_off and not averted_by_deposit(debt)
    last_letter = debt.latest(*_REMINDING, DocumentKind.SHUTOFF)
    if last_letter is None:
        return _first_step(debt, debt.first_due, intervals, can_shut_off)
    return _step_after(last_letter, debt, intervals, can_shut_off)


def _first_step(debt: Debt, first_due: date, intervals: Intervals, can_shut_off: bool) -> Next:
    """A reminder. After a failed payment plan, or where only a deposit is missing, the reminder is skipped."""
    warning = _warning(debt, can_shut_off)
    if debt.resumes_after_plan:
        return Next(warning, debt.today, "Betalingsordningen er misligholdt eller ophævet")
    day = first_due + intervals.first
    if not debt.owed:
        return Next(warning if can_shut_off else "", day, "Depositum er ikke stillet")
    return Next(DocumentKind.REMINDER, day, f"Forfaldt {danish.day(first_due)}")


def _step_after(letter: ArrearsLetterSent, debt: Debt, intervals: Intervals, can_shut_off: bool) -> Next:
    reason = f"{STEPS[letter.kind]} {danish.day(letter.day)}"
    day = max(letter.day + intervals.between, (letter.deadline or letter.day) + DAY)
    if not debt.overdue and not debt.missing_deposit:
        return Next("", None, f"{reason}; kun gebyrer og renter står tilbage")
    if letter.kind == DocumentKind.SHUTOFF_NOTICE and can_shut_off:
        return Next(DocumentKind.SHUTOFF, letter.deadline, reason)
    if not debt.owed and not can_shut_off:
        return Next("", None, reason)
    if letter.kind == DocumentKind.COLLECTION_NOTICE:
        return Next(DocumentKind.HANDOVER, day, reason)
    return Next(_warning(debt, can_shut_off), day, reason)


def _warning(debt: Debt, can_shut_off: bool) -> DocumentKind:
    """The letter that follows a reminder. Fees and interest alone are no ground for a shut-off."""
    if can_shut_off and (debt.overdue or debt.missing_deposit):
        return DocumentKind.SHUTOFF_NOTICE
    return DocumentKind.COLLECTION_NOTICE


def averted_by_deposit(debt: Debt) -> bool:
    """Whether the customer has put up the whole deposit since the shut-off notice."""
    notice = debt.latest(DocumentKind.SHUTOFF_NOTICE)
    return bool(notice and debt.security.given and debt.security.given >= notice.day)


def earliest_shutoff(debt: Debt, intervals: Intervals) -> date:
    """The first day for the visit, if the notice is sent today.

    It is at least a month after the letter on alternatives, which goes out today unless it has been sent already.
    """
    told = debt.latest(DocumentKind.ALTERNATIVES)
    return max(debt.today + intervals.to_shutoff, add_months(told.day if told else debt.today, 1))


def fee_obstacle(debt: Debt) -> str:
    """Why a reminder or a warning of today must be free, if it must.

    An unpaid claim has been overdue since before its first reminder, so three fees for the unbroken arrears is
    also at most three for each claim.
    """
    charged = [letter.day for letter in debt.letters if letter.fee and letter.kind in _REMINDING]
    if not any(map(debt.is_bill, debt.overdue)):
        return "ingen regning er forfalden"
    if sum(day >= debt.unbroken_since for day in charged) >= MOST_FEES:
        return f"der er allerede opkrævet {MOST_FEES} gebyrer i denne restance"
    if charged and debt.today < max(charged) + BETWEEN_FEES:
        return f"der er under {BETWEEN_FEES.days} dage siden sidste gebyr"
    return ""


def step_fee(sheet: Sheet, debt: Debt, step: str) -> tuple[Line | None, str]:
    """The fee that the law allows on this letter, or else why there is none."""
    if step == DocumentKind.HANDOVER:  # the collector's fee stands apart from the three
        fee_id: str = FeeRole.COLLECTION_NOTICE
        taken = any(letter.fee == fee_id and letter.day >= debt.unbroken_since for letter in debt.letters)
        obstacle = "inkassogebyret er allerede opkrævet" if taken else ""
    elif step in _REMINDING:  # a warning without a fee of its own is another reminder
        fee_id = step if sheet.fee(step) else FeeRole.REMINDER
        obstacle = fee_obstacle(debt)
    else:
        return None, ""
    fee = sheet.fee(fee_id)
    if obstacle or fee is None or not fee.net_price:
        return None, obstacle
    line = fee_line(sheet, fee_id)
    highest = without_vat(HIGHEST_FEE) if fee.vat else HIGHEST_FEE
    if line.amount > highest:
        working = f"{line.working}, sat ned til rentelovens højeste gebyr"
        line = replace(line, price=highest, amount=highest, working=working)
    return line, ""
