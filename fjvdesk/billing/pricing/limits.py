"""Ceilings and floors on the sum of some of a statement's lines."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from fjvdesk.billing.pricing import charges
from fjvdesk.billing.pricing.lines import Line
from fjvdesk.billing.pricing.running import Piece, Running, RunningCharges
from fjvdesk.core.money import rounded, total
from fjvdesk.core.periods import Period
from fjvdesk.tariff.sheet import Sheet

PaidDays = Mapping[Running, Sequence[Period]]
"""The days on which the customer pays each section's charges."""


def limit_lines(running: RunningCharges, paid: PaidDays, billed: Sequence[Line]) -> list[Line]:
    """A line for each limit that the `billed` lines go beyond, which brings their sum back to it.

    A limit holds the sum over all the days on which it runs, across changes of price. It rests on days when the
    customer pays only some of the charges that it names, as when an owner has taken over the fixed ones.
    """
    lines = list(billed)
    for section, run in running.limits():
        for days in _days_paying_all(run, section, paid):
            lines += _corrections(running, section, run, days, lines)
    return lines[len(billed) :]


def _days_paying_all(run: Piece, section: Running, paid: PaidDays) -> list[Period]:
    """The limit's days on which the customer pays every section that it draws on."""
    named = {*run.charge.applies_to, *run.charge.of}
    names_motivation = not named.isdisjoint(run.facts.sheet.motivation_names)
    unpaid = []
    for other, days in paid.items():
        prices_the_limit = other == section and run.charge.percent is None
        holds_motivation = other == "usage" and names_motivation
        if prices_the_limit or holds_motivation or any(charge.id in named for charge in run.facts.sheet.charges(other)):
            unpaid += run.period.without(days)
    return run.period.without(unpaid)


def _corrections(
    running: RunningCharges, section: Running, run: Piece, days: Period, lines: Sequence[Line]
) -> Iterator[Line]:
    """The line that brings the limited charges back within the limit on those days, if they go beyond it."""
    limit = run.charge
    sheet = run.facts.sheet
    if limit.percent is None:
        bound_lines = running.lines(section, days, [limit.id], limits=True)
        bound = total(line.amount for line in bound_lines)
        workings = [line.working for line in bound_lines]
    else:
        base = _sum_on(running, sheet, days, set(limit.of), lines)
        terms = charges.priced_terms(limit, run.facts, run.period.first, base)
        bound = total(rounded(term.value) for term in terms)
        workings = [term.working for term in terms]
    limited = _sum_on(running, sheet, days, charges.limited_ids(limit, [*sheet.yearly, *sheet.usage]), lines)
    for term in charges.correction(limit, run.facts, bound, " + ".join(workings) or "intet", limited):
        yield charges.line_of(limit, section, term, days)


def _sum_on(running: RunningCharges, sheet: Sheet, days: Period, ids: set[str], lines: Sequence[Line]) -> Decimal:
    """What those charges come to on those days. One that has a line reaching beyond them is priced again."""
    amounts = []
    for charge_id in ids:
        is_motivation = charge_id in sheet.motivation_names
        charge_lines = [
            line for line in lines if line.charge == charge_id and (line.group == "motivation") == is_motivation
        ]
        touching = [(line, line.period) for line in charge_lines if line.period and line.period.overlap(days)]
        if all(days.holds(period) for _, period in touching):
            amounts += [line.amount for line, _ in touching]
        elif again := running.lines("yearly" if charge_lines[0].group == "yearly" else "usage", days, [charge_id]):
            amounts += [line.amount for line in again]
        else:  # a motivation line or another limit's, which has no price of its own to go by
            for line, period in touching:
                inside = period.days - sum(outside.days for outside in period.without([days]))
                amounts.append(rounded(line.amount * inside / period.days))
    return total(amounts)
