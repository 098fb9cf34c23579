"""The stages from reminder to shut-off or collection: what comes next, when, and at what fee."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal

from fjvdesk.billing.pricing.lines import Line, fee_line
from fjvdesk.billing.receivables.debt import Debt
from fjvdesk.core import danish
from fjvdesk.core.money import without_vat
from fjvdesk.core.periods import DAY, add_months
from fjvdesk.tariff.fee_roles import FeeRole
from fjvdesk.tariff.sheet import Sheet

STEPS = {
    "reminder": "Rykker",
    "alternatives": "Alternativer til lukning",
    "shutoff_notice": "Lukkevarsel",
    "collection_notice": "Inkassovarsel",
    "handover": "Overdragelse til inkasso",
    "interest": "Rentenota",
    "shutoff": "Lukning",
    "reopening": "Genåbning",
    "payment_plan": "Betalingsordning",
}

# Renteloven § 9 b.
HIGHEST_FEE = Decimal(100)
MOST_FEES = 3
BETWEEN_FEES = timedelta(10)
_REMINDING = ("reminder", "shutoff_notice", "collection_notice")


@dataclass(frozen=True)
class Intervals:
    first: timedelta  # from the due date to the reminder
    between: timedelta  # from one letter to the next
    to_pay: timedelta  # from a letter to its deadline
    to_shutoff: timedelta  # from the shut-off notice to the visit, at the least
    least: Decimal  # smaller arrears are not pursued


@dataclass(frozen=True, slots=True)
class Next:
    step: str  # empty when there is nothing more to send
    day: date | None
    reason: str

    def is_due(self, today: date) -> bool:
        return bool(self.step and self.day and self.day <= today)


def next_step(debt: Debt, intervals: Intervals, *, can_shut_off: bool) -> Next:
    """`can_shut_off` is false once the customer has moved or the heat is off, which leaves collection."""
    if debt.first_due is None and debt.left_alone:
        return Next("", None, debt.left_alone)
    if debt.first_due and debt.held_back:
        return Next("", None, f"Holdt tilbage: {danish.in_sentence(debt.held_back)}")
    if debt.first_due is None:
        return Next("", None, "Betalingsordningen overholdes" if debt.plan_state == "kept" else "Intet er forfaldent")
    if debt.amount + debt.missing_deposit < intervals.least:
        return Next("", None, f"Under mindstebeløbet på {danish.kroner(intervals.least)}")
    if handed := debt.latest("handover"):
        return Next("", None, f"Overdraget til inkasso {danish.day(handed.day)}")
    can_shut_off = can_shut_off and not averted_by_deposit(debt)
    second = "shutoff_notice" if can_shut_off and (debt.overdue or debt.missing_deposit) else "collection_notice"
    last = debt.latest(*_REMINDING, "shutoff")
    if last is None:
        if debt.resumes_after_plan:
            return Next(second, debt.today, "Betalingsordningen er misligholdt eller ophævet")
        if not debt.owed:
            return Next(second if can_shut_off else "", debt.first_due + intervals.first, "Depositum er ikke stillet")
        return Next("reminder", debt.first_due + intervals.first, f"Forfaldt {danish.day(debt.first_due)}")
    reason = f"{STEPS[last.kind]} {danish.day(last.day)}"
    after = max(last.day + intervals.between, (last.deadline or last.day) + DAY)
    if not debt.overdue and not debt.missing_deposit:
        return Next("", None, f"{reason}; kun gebyrer og renter står tilbage")
    if last.kind == "shutoff_notice" and can_shut_off:
        return Next("shutoff", last.deadline, reason)
    if not debt.owed and not can_shut_off:
        return Next("", None, reason)
    return Next("handover" if last.kind == "collection_notice" else second, after, reason)


def averted_by_deposit(debt: Debt) -> bool:
    notice = debt.latest("shutoff_notice")
    return bool(notice and debt.security.given and debt.security.given >= notice.day)


def earliest_shutoff(debt: Debt, intervals: Intervals) -> date:
    """For a notice of today. The alternatives go out with it unless they have been sent already."""
    told = debt.latest("alternatives")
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
    if step == "handover":  # the collector's fee stands apart from the three
        fee_id: str = FeeRole.COLLECTION_NOTICE
        taken = any(letter.fee == fee_id and letter.day >= debt.unbroken_since for letter in debt.letters)
        obstacle = "inkassogebyret er allerede opkrævet" if taken else ""
    elif step in _REMINDING:  # a warning without a fee of its own is another reminder
        fee_id, obstacle = step if sheet.fee(step) else FeeRole.REMINDER, fee_obstacle(debt)
    else:
        return None, ""
    fee = sheet.fee(fee_id)
    if obstacle or fee is None or not fee.net_price:
        return None, obstacle
    line, highest = fee_line(sheet, fee_id), without_vat(HIGHEST_FEE) if fee.vat else HIGHEST_FEE
    if line.amount > highest:
        working = f"{line.working}, sat ned til rentelovens højeste gebyr"
        line = replace(line, price=highest, amount=highest, working=working)
    return line, ""
