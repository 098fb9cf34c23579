"""What looks wrong in a statement that can nevertheless be issued."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from fjvdesk.billing.statements.statement import Statement
from fjvdesk.core import danish
from fjvdesk.core.problems import Problem
from fjvdesk.core.units import DECIMALS, WATER, convert

_SHORTEST_COMPARED = 60  # days; a few weeks' use says too little


@dataclass(frozen=True)
class SuspicionLimits:
    use_percent: Decimal  # how far use may lie from last year's
    balance: Decimal  # a balance is large when it passes both this and `balance_percent` of the total
    balance_percent: Decimal


def suspicions(
    statement: Statement, last_year_kwh: Decimal | None, limits: SuspicionLimits, sold_in: str
) -> Iterator[Problem]:
    """What the office should look at. `last_year_kwh` is last year's use, scaled to the statement's days."""
    kwh = statement.use.kwh
    unit = WATER if statement.use.volume_alone else sold_in
    decimals = 0 if unit == WATER else DECIMALS[unit]
    if statement.use.stretches and not kwh:
        yield Problem("Intet forbrug i perioden. Står måleren stille, eller står huset tomt?", field="readings")
    elif kwh and last_year_kwh and statement.period.days >= _SHORTEST_COMPARED:
        change = (kwh - last_year_kwh) * 100 / last_year_kwh
        if abs(change) > limits.use_percent:
            yield Problem(
                f"Forbruget er {danish.number(abs(change), 0)} % {'højere' if change > 0 else 'lavere'} end sidste år: "
                f"{danish.number(convert(kwh, 'kWh', unit), decimals)} mod "
                f"{danish.number(convert(last_year_kwh, 'kWh', unit), decimals)} {unit}.",
                field="readings",
            )
    yield from (Problem(warning, field="readings") for warning in statement.warnings)
    size = abs(statement.balance)
    if size > limits.balance and size * 100 > statement.bill.total * limits.balance_percent:
        which = "efterbetaling" if statement.balance > 0 else "tilbagebetaling"
        yield Problem(
            f"Stor {which}: {danish.kroner(size)} Der er opkrævet {danish.kroner(statement.billed)} aconto.",
            field="balance",
        )
