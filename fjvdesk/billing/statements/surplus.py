"""Sharing a surplus out among a year's customers, so that the shares add up to the øre."""

from collections.abc import Sequence
from decimal import Decimal
from enum import StrEnum

from fjvdesk.billing.pricing.lines import Line, measure
from fjvdesk.core import danish
from fjvdesk.core.money import ONE, rounded, split
from fjvdesk.core.problems import Refused

GROUP = "surplus"


class SharedBy(StrEnum):
    USE = "use"
    AREA = "area"
    EQUALLY = "equally"


UNITS = {SharedBy.USE: "kWh", SharedBy.AREA: "m²", SharedBy.EQUALLY: "andele"}


def share_lines(text: str, amount: Decimal, shared_by: SharedBy, weights: Sequence[Decimal]) -> list[Line]:
    """A deduction for each weight. `amount` is without VAT."""
    whole = sum(weights, Decimal(0))
    if whole <= 0:
        raise Refused("Der er intet at fordele beløbet efter i det år. Vælg et andet år.", field="year")
    out_of = measure(rounded(whole, 3), UNITS[shared_by])
    lines = []
    for weight, share in zip(weights, split(amount, weights), strict=True):
        working = f"{danish.kroner(amount)} × {danish.number(rounded(weight, 3))} af i alt {out_of}"
        lines.append(
            Line(
                charge=GROUP,
                group=GROUP,
                text=text,
                quantity=ONE,
                unit="stk.",
                price=-share,
                amount=-share,
                working=working,
            )
        )
    return lines
