"""Exact amounts: rounding, VAT, and splitting a sum so that its shares add up."""

from collections.abc import Iterable, Sequence
from decimal import ROUND_HALF_UP, Decimal

ZERO = Decimal("0.00")
ONE = Decimal(1)
VAT_RATE = Decimal("0.25")
_STEPS = [ONE.scaleb(-decimals) for decimals in range(13)]


def rounded(value: Decimal, decimals: int = 2) -> Decimal:
    """Rounds half away from zero, by default to the øre."""
    result = value.quantize(_STEPS[decimals], ROUND_HALF_UP)
    return result if result else abs(result)  # never -0,00


def total(amounts: Iterable[Decimal]) -> Decimal:
    return sum(amounts, ZERO)


def vat_on(net: Decimal) -> Decimal:
    return rounded(net * VAT_RATE)


def with_vat(price: Decimal) -> Decimal:
    """The price with VAT. It is not rounded, since a unit price may have more than two decimals."""
    return price * (1 + VAT_RATE)


def without_vat(price: Decimal) -> Decimal:
    """The price without VAT. It is not rounded, so that the price with VAT comes back exactly."""
    return price / (1 + VAT_RATE)


def vat_within(amount: Decimal) -> Decimal:
    """The VAT in an amount that includes it: 25,00 of 125,00."""
    return amount - rounded(without_vat(amount))


def split(amount: Decimal, weights: Sequence[Decimal | int]) -> list[Decimal]:
    """Shares in whole øre that add up to `amount`: 100,00 in three is 33,33, 33,34 and 33,33.

    Rounding the running sum keeps each share within an øre of its due.
    """
    whole = sum(weights)
    running = Decimal(0)
    given = ZERO
    shares = []
    for weight in weights:
        running += weight
        shares.append(rounded(amount * running / whole) - given)
        given += shares[-1]
    return shares


def plain(amount: Decimal) -> str:
    """An amount as JSON has it: with a point and two decimals."""
    return f"{rounded(amount):f}"
