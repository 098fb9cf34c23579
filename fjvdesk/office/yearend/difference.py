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
    """For each customer whom the correction bills more for years that it may be too late to bill.

    Time runs from when the heat could have been billed, not from the correction.
    """
    last_year = tariff.year(tariff.year_of(today) - 1)
    old_days = [row for row in (*correction.old, *correction.new) if row.period.last < last_year.first]
    warnings = []
    for rows in grouped(old_days, lambda row: row.customer_number).values():
        before = _summed([row for row in rows if row.number], "total") or ZERO
        now = _summed([row for row in rows if not row.number], "total") or ZERO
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
    """Each charge and the sums, and then each customer's balance."""
    old, new = (grouped(lines, lambda line: line.text) for lines in (correction.old_lines, correction.new_lines))
    found = []
    for text in {**old, **new}:
        sides = {"Før": old.get(text, []), "Nu": new.get(text, [])}
        before, now = (total(line.amount for line in lines) if lines else None for lines in sides.values())
        workings = (
            f"{side}, {line.period}: " if line.period else f"{side}: " for side in sides for line in sides[side]
        )
        explained = zip(workings, (*sides["Før"], *sides["Nu"]), strict=True)
        found.append(DifferenceRow(text, before, now, "\n".join(start + line.working for start, line in explained)))
    for text, key in (("Moms", "vat"), ("I alt inkl. moms", "total"), ("Opkrævet aconto", "billed")):
        found.append(
            DifferenceRow(text, _summed(correction.old, key), _summed(correction.new, key), strong=key == "total")
        )
    for rows in grouped([*correction.old, *correction.new], lambda row: row.customer_number).values():
        before, now = (_summed([row for row in rows if bool(row.number) is was], "balance") for was in (True, False))
        periods = (f"{f'Nr. {row.number} krediteres' if row.number else 'Ny opgørelse'}: {row.period}" for row in rows)
        found.append(DifferenceRow(f"Saldo for {rows[0].name}", before, now, "\n".join(periods), strong=True))
    return found


def _summed(rows: Collection[StatementRow], key: str) -> Decimal | None:
    return total(Decimal(row.figures[key]) for row in rows) if rows else None


def described(corrections: Collection[Correction]) -> str:
    """What correcting these will do."""
    old, new = (sum(len(getattr(each, side)) for each in corrections) for side in ("old", "new"))
    change = total(each.change for each in corrections)
    direction = f"{danish.kroner(abs(change))} {'mere' if change > 0 else 'mindre'}" if change else "det samme"
    return (
        f"Udsteder {danish.count(old, 'kreditnota', 'kreditnotaer')} og "
        f"{danish.count(new, 'ny opgørelse', 'nye opgørelser')}. I alt faktureres {direction}. Det kan ikke fortrydes."
    )
