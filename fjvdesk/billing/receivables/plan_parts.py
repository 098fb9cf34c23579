"""The parts of a payment plan: laying them out, and changing them when the debt changes."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from fjvdesk.billing.receivables.debt import PlanPart
from fjvdesk.core.money import ZERO, split
from fjvdesk.core.periods import add_months


def by_number(amount: Decimal, count: int, first_due: date) -> tuple[PlanPart, ...]:
    """Equal parts a month apart."""
    return _monthly(split(amount, [1] * count), first_due)


def by_amount(amount: Decimal, monthly: Decimal, first_due: date) -> tuple[PlanPart, ...]:
    """So much a month, and the rest as the last part."""
    whole, rest = divmod(amount, monthly)
    amounts = [monthly] * int(whole)
    if rest:
        amounts.append(rest)
    return _monthly(amounts, first_due)


def revised(parts: Sequence[PlanPart], change: Decimal, today: date, most: int) -> tuple[PlanPart, ...]:
    """The parts once the debt has changed by `change`. The customer goes on paying the same, for shorter or longer.

    What the plan's `most` parts cannot hold goes on the last of them.
    """
    if change <= 0:
        return _shortened(parts, -change)
    usual = max(part.amount for part in parts)
    longer = list(parts)
    if longer[-1].due >= today:
        topped_up = min(change, usual - longer[-1].amount)
        longer[-1] = PlanPart(longer[-1].due, longer[-1].amount + topped_up)
        change -= topped_up
    months = len(parts)
    while change:
        last = longer[-1]
        due = add_months(parts[0].due, months)
        months += 1
        if len(longer) >= most and last.due >= today:
            longer[-1] = PlanPart(last.due, last.amount + change)
            break
        if due > today:
            longer.append(PlanPart(due, min(change, usual)))
            change -= longer[-1].amount
    return tuple(longer)


def unpaid(parts: Sequence[PlanPart], left: Decimal) -> tuple[PlanPart, ...]:
    """The last parts, which add up to `left`. The first of them may be partly paid."""
    remaining: list[PlanPart] = []
    for part in reversed(parts):
        if amount := min(left, part.amount):
            remaining.insert(0, PlanPart(part.due, amount))
            left -= amount
    return tuple(remaining)


def _shortened(parts: Sequence[PlanPart], less: Decimal) -> tuple[PlanPart, ...]:
    kept: list[PlanPart] = []
    for part in reversed(parts):
        amount = max(part.amount - less, ZERO)
        less -= part.amount - amount
        if amount:
            kept.insert(0, PlanPart(part.due, amount))
    return tuple(kept)


def _monthly(amounts: Sequence[Decimal], first_due: date) -> tuple[PlanPart, ...]:
    return tuple(PlanPart(add_months(first_due, month), amount) for month, amount in enumerate(amounts))
