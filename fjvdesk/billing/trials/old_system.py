"""An earlier system's statement beside the same year as it is calculated here, line by line."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from fjvdesk.billing.aconto.billed_use import told_unit
from fjvdesk.billing.pricing.lines import Bill, Line, measure
from fjvdesk.billing.statements.statement import Statement
from fjvdesk.core.money import rounded, total, with_vat
from fjvdesk.core.units import WATER, as_billed

ALL_YEARLY = "Faste bidrag i alt"
ALL_USAGE = "Variable bidrag i alt"
MOTIVATION = "Motivationstarif"
OTHER = "Gebyrer og andet"
ROUNDING = Decimal(1)
"""Kroner. No larger difference comes of rounding each line, or the total, in another way."""

_SUM_TITLES = {"yearly": ALL_YEARLY, "usage": ALL_USAGE}


@dataclass(frozen=True)
class OldFigures:
    """What the earlier system billed one installation for a year. Only the total must be known."""

    total: Decimal  # with VAT
    billed: Decimal | None = None  # a conto, with VAT
    kwh: Decimal | None = None
    volume: Decimal | None = None
    area: Decimal | None = None
    lines: Mapping[str, Decimal] = field(default_factory=dict)  # by title
    lines_with_vat: bool = False
    statements: int = 1  # more after a move

    def plus(self, other: "OldFigures") -> "OldFigures":
        """These figures added to another tenant's, for the same installation and year."""
        lines = dict(self.lines)
        for title, amount in other.lines.items():
            lines[title] = lines.get(title, Decimal(0)) + amount
        return OldFigures(
            total=self.total + other.total,
            billed=_sum_if_known(self.billed, other.billed),
            kwh=_sum_if_known(self.kwh, other.kwh),
            volume=_sum_if_known(self.volume, other.volume),
            area=self.area if self.area == other.area else None,
            lines=lines,
            lines_with_vat=self.lines_with_vat,
            statements=self.statements + other.statements,
        )


@dataclass(frozen=True)
class ComparedLine:
    """One title's amount there and here. Both are with VAT if the earlier system's lines are."""

    title: str
    old: Decimal | None  # none: the earlier system's figures do not say
    here: Decimal
    lines: Sequence[Line]

    @property
    def difference(self) -> Decimal | None:
        return None if self.old is None else self.here - self.old

    @property
    def working(self) -> str:
        return "; ".join(line.working for line in self.lines)


@dataclass(frozen=True)
class OldAndNew:
    old: OldFigures
    statements: Sequence[Statement]  # the installation's for the year, by date
    titles: Mapping[str, str]  # of the sheets' charges, by id

    @cached_property
    def bill(self) -> Bill:
        """The lines of all the statements. Do not use its total: each statement rounds its own VAT."""
        return Bill(tuple(line for statement in self.statements for line in statement.bill.lines))

    @property
    def total(self) -> Decimal:
        return total(statement.bill.total for statement in self.statements)

    @property
    def difference(self) -> Decimal:
        """Positive when it costs more here."""
        return self.total - self.old.total

    @property
    def billed(self) -> Decimal:
        return total(statement.billed for statement in self.statements)

    @property
    def kwh(self) -> Decimal:
        return sum((statement.use.kwh for statement in self.statements), Decimal(0))

    def told_heat(self, kwh: Decimal) -> str:
        """An amount of heat in the unit that this customer knows: kWh, GJ, or m³ from a meter with volume alone."""
        has_water_meter = any(statement.use.volume_alone for statement in self.statements)
        unit = WATER if has_water_meter else told_unit(self.bill)
        return measure(as_billed(kwh, "kWh", unit), unit)

    @property
    def told_use(self) -> str:
        """The year's use here, in that unit."""
        if self.volume is not None and any(statement.use.volume_alone for statement in self.statements):
            return measure(self.volume, WATER)
        return self.told_heat(self.kwh)

    @property
    def volume(self) -> Decimal | None:
        volume: Decimal | None = Decimal(0)
        for statement in self.statements:
            volume = _sum_if_known(volume, statement.use.volume)
        return volume

    @property
    def area(self) -> Decimal | None:
        area = self.statements[-1].area
        return area.m2 if area else None

    @cached_property
    def lines(self) -> list[ComparedLine]:
        """In the statement's order, and last the old lines that have no match here."""
        by_title: dict[str, list[Line]] = {}
        for line in self.bill.lines:
            by_title.setdefault(self._title(line), []).append(line)
        for title in self.old.lines:
            by_title.setdefault(title, [])
        return [
            ComparedLine(title, self.old.lines.get(title), self._amount(lines), lines)
            for title, lines in by_title.items()
        ]

    def _title(self, line: Line) -> str:
        """A line is compared by itself, unless the earlier system gives only the sum that it is part of."""
        if line.group == "motivation":
            return MOTIVATION
        if line.group not in _SUM_TITLES:
            return OTHER
        title = self.titles.get(line.charge, line.text)
        if title not in self.old.lines and _SUM_TITLES[line.group] in self.old.lines:
            return _SUM_TITLES[line.group]
        return title

    def _amount(self, lines: Sequence[Line]) -> Decimal:
        if not self.old.lines_with_vat:
            return total(line.amount for line in lines)
        return total(rounded(with_vat(line.amount)) if line.vat else line.amount for line in lines)


def _sum_if_known(one: Decimal | None, other: Decimal | None) -> Decimal | None:
    return None if one is None or other is None else one + other
