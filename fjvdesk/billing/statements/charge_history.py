"""What the sheets say of one charge across two statements: whether its rule stood, and what its prices were."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from fjvdesk.billing.pricing.lines import Line
from fjvdesk.tariff.charge import Band, Charge, TableRow

_ONLY_ROW = "only"
_MINIMUM = "minimum"


@dataclass(frozen=True)
class ChargeHistory:
    """A charge in each sheet of last year's statement and of this year's. None stands for a sheet without it."""

    before: Sequence[Charge | None]
    now: Sequence[Charge | None]

    @cached_property
    def latest(self) -> Charge | None:
        versions = [charge for charge in (*self.before, *self.now) if charge]
        return versions[-1] if versions else None

    @cached_property
    def same_rule(self) -> bool:
        """Whether every sheet has the charge and counts it in one way. Its prices may differ."""
        rules = [_rule(charge) for charge in (*self.before, *self.now) if charge]
        if not rules or len(rules) < len(self.before) + len(self.now):
            return False
        return all(rule == rules[0] for rule in rules)

    @cached_property
    def is_timed(self) -> bool:
        """Whether it comes or goes by date."""
        return any(charge.valid or charge.has_start_period for charge in (*self.before, *self.now) if charge)

    def old_price(self, line: Line, old_lines: Sequence[Line]) -> Decimal | None:
        """Last year's price for one of this year's lines: the mean of what was billed in the same band or class.

        For a band or class that last year's statement did not reach, it is the price in last year's sheet.
        """
        rows = _rows_at(line.price, self._rows_now)
        for row in rows:
            billed = [old for old in old_lines if row in _rows_at(old.price, self._rows_before)]
            if billed:
                return mean_price(billed)
        for row, price in reversed(self._rows_before):
            if row in rows:
                return price
        return None

    @cached_property
    def _rows_before(self) -> list[tuple[Hashable, Decimal]]:
        return _priced_rows(self.before)

    @cached_property
    def _rows_now(self) -> list[tuple[Hashable, Decimal]]:
        return _priced_rows(self.now)


def mean_price(lines: Sequence[Line]) -> Decimal:
    """The lines' price, weighted by what each counts. A yearly line counts by its days too."""
    if len(lines) == 1:
        return lines[0].price
    counted = Decimal(0)
    cost = Decimal(0)
    for line in lines:
        weight = line.quantity
        if line.group == "yearly" and line.period:
            weight *= line.period.days
        counted += weight
        cost += weight * line.price
    return cost / counted if counted else lines[-1].price


def _rule(charge: Charge) -> object:
    """All that decides a charge's amount, besides its prices and dates."""
    limits = (charge.above, charge.below, charge.floor, charge.cap, charge.block)
    chosen_by = charge.table.by if charge.table else None
    rows = [row for row, _ in _bands_or_classes(charge)]
    return charge.when, charge.per, charge.every, charge.vat, charge.of, limits, chosen_by, rows


def _bands_or_classes(charge: Charge) -> list[tuple[Hashable, Decimal]]:
    """Each band or class, known by its limits, with its price."""
    rows: list[tuple[Hashable, Decimal]] = []
    for row in charge.price_rows:
        if isinstance(row, TableRow):
            rows.append(((row.up_to, row.below, row.one_of), row.net_price))
        elif isinstance(row, Band):
            rows.append(((row.up_to,), row.net_price))
    return rows


def _priced_rows(versions: Sequence[Charge | None]) -> list[tuple[Hashable, Decimal]]:
    rows: list[tuple[Hashable, Decimal]] = []
    for charge in filter(None, versions):
        rows += _bands_or_classes(charge)
        if charge.least_amount is not None:
            rows.append((_MINIMUM, charge.least_amount))
        if charge.has_price:
            rows.append((_ONLY_ROW, charge.net_price))
    return rows


def _rows_at(price: Decimal, rows: Sequence[tuple[Hashable, Decimal]]) -> list[Hashable]:
    """The rows that a line at this price can be from."""
    return [row for row, row_price in rows if row_price == price] or [_ONLY_ROW]
