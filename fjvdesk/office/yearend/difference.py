"""One installation's correction, with the old beside the new."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from fjvdesk.billing.pricing.lines import Line
from fjvdesk.billing.receivables.debt import LAPSE_YEARS
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.periods import add_months
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.yearend.rows import StatementRow
from fjvdesk.store.bulk import grouped
from fjvdesk.tariff.sheet import Tariff

_MONTHS_TO_SETTLE = 2  # after a statement's last day, it could have been billed


@dataclass
class Correction:
    """What it takes to make one installation's statements fit the facts."""

    site: Site
    old: list[StatementRow] = field(default_factory=list)  # to be credited
    new: list[StatementRow] = field(default_factory=list)  # to be issued
    later: list[StatementRow] = field(default_factory=list)  # their other days, which cannot be issued yet
    old_lines: list[Line] = field(default_factory=list)
    new_lines: list[Line] = field(default_factory=list)
    obstacle: str = ""  # what must be mended before it can be corrected
    lapse_warnings: list[str] = field(default_factory=list)

    @property
    def old_total(self) -> Decimal:
        return total(Decimal(row.figures["total"]) for row in self.old)

    @property
    def new_total(self) -> Decimal:
        return total(Decimal(row.figures["total"]) for row in self.new)

    @property
    def change(self) -> Decimal:
        return Decimal(0) if self.obstacle else self.new_total - self.old_total

    @property
    def numbers(self) -> list[int]:
        return [row.number for row in self.old if row.number is not None]


def lapse_warnings(correction: Correction, tariff: Tariff, today: date) -> list[str]:
    """A warning for each customer whom the correction bills more for years that it may be too late to bill.

    Time runs from when the heat could have been billed, not from the correction.
    """
    last_year = tariff.year(tariff.year_of(today) - 1)
    old_days = [row for row in (*correction.old, *correction.new) if row.period.last < last_year.first]
    warnings = []
    for rows in grouped(old_days, lambda row: row.customer_number).values():
        before = _summed(_issued(rows), "total") or ZERO
        now = _summed(_drafted(rows), "total") or ZERO
        if now <= before:
            continue
        ended = min(row.period.last for row in rows)
        lapses = add_months(ended, _MONTHS_TO_SETTLE + 12 * LAPSE_YEARS)
        more = danish.kroner(now - before)
        claim = f"{rows[0].name} får {more} mere at betale for varme før {danish.day(last_year.first)}."
        if lapses < today:
            why = (
                f"Kravet er formentlig forældet siden {danish.day(lapses)}, for de {LAPSE_YEARS} år regnes fra den "
                "dag, hvor varmen kunne være faktureret."
            )
        else:
            why = (
                "Ankenævnet på Energiområdet henviser til en branchenorm om kun at efterregulere i år og sidste år, "
                f"og kravet forældes omkring {danish.day(lapses)}."
            )
        warnings.append(f"{claim} {why}")
    return warnings


@dataclass(frozen=True)
class DifferenceRow:
    text: str
    old: Decimal | None
    new: Decimal | None
    explanation: str = ""
    strong: bool = False

    @property
    def change(self) -> Decimal | None:
        return (self.new or ZERO) - (self.old or ZERO) or None


def compared(correction: Correction) -> list[DifferenceRow]:
    """The old beside the new: each charge and the sums, and then each customer's balance."""
    old_lines = grouped(correction.old_lines, lambda line: line.text)
    new_lines = grouped(correction.new_lines, lambda line: line.text)
    differences = []
    for text in old_lines | new_lines:
        differences.append(_charge_row(text, old_lines.get(text, []), new_lines.get(text, [])))
    for text, figure in (("Moms", "vat"), ("I alt inkl. moms", "total"), ("Opkrævet aconto", "billed")):
        before = _summed(correction.old, figure)
        now = _summed(correction.new, figure)
        differences.append(DifferenceRow(text, before, now, strong=figure == "total"))
    by_customer = grouped([*correction.old, *correction.new], lambda row: row.customer_number)
    differences += (_balance_row(rows) for rows in by_customer.values())
    return differences


def _charge_row(text: str, old: list[Line], new: list[Line]) -> DifferenceRow:
    workings = []
    for side, lines in (("Før", old), ("Nu", new)):
        for line in lines:
            label = f"{side}, {line.period}" if line.period else side
            workings.append(f"{label}: {line.working}")
    before = total(line.amount for line in old) if old else None
    now = total(line.amount for line in new) if new else None
    return DifferenceRow(text, before, now, "\n".join(workings))


def _balance_row(rows: list[StatementRow]) -> DifferenceRow:
    """The balance on one customer's old and new statements."""
    periods = []
    for row in rows:
        fate = f"Nr. {row.number} krediteres" if row.number else "Ny opgørelse"
        periods.append(f"{fate}: {row.period}")
    before = _summed(_issued(rows), "balance")
    now = _summed(_drafted(rows), "balance")
    return DifferenceRow(f"Saldo for {rows[0].name}", before, now, "\n".join(periods), strong=True)


def _issued(rows: list[StatementRow]) -> list[StatementRow]:
    return [row for row in rows if row.number]


def _drafted(rows: list[StatementRow]) -> list[StatementRow]:
    return [row for row in rows if not row.number]


def _summed(rows: Collection[StatementRow], figure: str) -> Decimal | None:
    return total(Decimal(row.figures[figure]) for row in rows) if rows else None


def described(corrections: Collection[Correction]) -> str:
    """What correcting these will do."""
    old = sum(len(correction.old) for correction in corrections)
    new = sum(len(correction.new) for correction in corrections)
    change = total(correction.change for correction in corrections)
    if change > 0:
        direction = f"{danish.kroner(change)} mere"
    elif change < 0:
        direction = f"{danish.kroner(-change)} mindre"
    else:
        direction = "det samme"
    return (
        f"Udsteder {danish.count(old, 'kreditnota', 'kreditnotaer')} og "
        f"{danish.count(new, 'ny opgørelse', 'nye opgørelser')}. I alt faktureres {direction}. Det kan ikke fortrydes."
    )
