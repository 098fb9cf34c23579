"""A connection's final calculation: beside its offer, and less what has been invoiced."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from fjvdesk.billing.connections.offer import Quote
from fjvdesk.billing.pricing.lines import Bill, Line, free_line
from fjvdesk.core.money import ONE, ZERO, total


@dataclass(frozen=True)
class Invoiced:
    """An earlier invoice or credit note in the same case."""

    number: int
    lines: tuple[Line, ...]
    vat: Decimal

    @property
    def amount(self) -> Decimal:
        return Bill(self.lines).net + self.vat


@dataclass(frozen=True)
class OfferedAndFinal:
    text: str
    offered: Decimal
    final: Decimal
    working: str = ""

    @property
    def change(self) -> Decimal:
        return self.final - self.offered


@dataclass(frozen=True)
class FinalCalculation:
    quote: Quote
    offered: Bill
    invoiced: Sequence[Invoiced]

    @property
    def deductions(self) -> tuple[Line, ...]:
        return tuple(line for earlier in self.invoiced for line in _deducted(earlier))

    @property
    def vat(self) -> Decimal:
        """What is left of the whole's VAT, so that the invoices add up to the øre."""
        return self.quote.bill.vat - total(earlier.vat for earlier in self.invoiced)

    @property
    def already(self) -> Decimal:
        """What has been invoiced, with VAT."""
        return total(earlier.amount for earlier in self.invoiced)

    @property
    def difference(self) -> Decimal:
        """What is left to pay, with VAT. Below zero, the customer gets it back."""
        return self.quote.bill.total - self.already

    @property
    def beside_offer(self) -> list[OfferedAndFinal]:
        """The offer's and the final amount for each text that either has a line for."""
        final_lines = self.quote.bill.lines
        offered_lines = self.offered.lines
        compared = []
        for text in dict.fromkeys(line.text for line in (*final_lines, *offered_lines)):
            final = [line for line in final_lines if line.text == text]
            compared.append(
                OfferedAndFinal(
                    text=text,
                    offered=total(line.amount for line in offered_lines if line.text == text),
                    final=total(line.amount for line in final),
                    working="; ".join(line.working for line in final),
                )
            )
        return compared

    @property
    def sums(self) -> list[OfferedAndFinal]:
        bill = self.quote.bill
        return [
            OfferedAndFinal("Moms 25 %", self.offered.vat, bill.vat),
            OfferedAndFinal("I alt inkl. moms", self.offered.total, bill.total),
        ]


def measured(quote: Quote) -> Quote:
    """Nothing in a final calculation is an estimate any more."""
    return replace(quote, bill=Bill(tuple(replace(line, estimate=False) for line in quote.bill.lines)))


def _deducted(earlier: Invoiced) -> Iterator[Line]:
    """A line for each kind of income, so that the journal takes each back from its own account."""
    sums: dict[tuple[str, bool], Decimal] = {}
    for line in earlier.lines:
        sums[line.group, line.vat] = sums.get((line.group, line.vat), ZERO) + line.amount
    name = f"{'faktura' if earlier.amount >= 0 else 'kreditnota'} nr. {earlier.number}"
    for (group, vat), amount in sums.items():
        if amount:
            text = f"Afregnet på {name}{', øvrige linjer' if group == 'other' else ''}"
            yield replace(free_line(text, -ONE, "stk.", amount, vat=vat), charge="invoiced", group=group, working="")
