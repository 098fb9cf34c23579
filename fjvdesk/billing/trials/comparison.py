"""The same use under two tariffs: revenue by charge, how the change spreads, and the price that breaks even."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from math import floor

from fjvdesk.billing.pricing.lines import Line
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.problems import Refused
from fjvdesk.tariff.prices import Price, prices
from fjvdesk.tariff.revise import scaled
from fjvdesk.tariff.sheet import Sheet

Key = tuple[str, str]
"""A line's group and charge."""

_STEPS = [Decimal(step) for step in ("0.5", "1", "2", "5", "10", "25", "50", "100", "250", "1000")]
_MOST_BARS = 9


@dataclass(frozen=True, slots=True)
class AmountChange:
    before: Decimal
    after: Decimal

    @property
    def amount(self) -> Decimal:
        return self.after - self.before

    @property
    def percent(self) -> Decimal | None:
        return self.amount * 100 / self.before if self.before > 0 else None


@dataclass(frozen=True, slots=True)
class Revenue(AmountChange):
    """One charge's, without VAT."""

    group: str
    charge: str
    text: str


@dataclass(frozen=True, slots=True)
class Effect(AmountChange):
    """One installation's year, with VAT."""

    installation_id: int
    number: str
    address: str


@dataclass(frozen=True)
class BreakEven:
    sheet: Sheet
    prices: Sequence[Price]  # the energy charge's, as they must be
    revenue: Decimal  # what they give once rounded, to within the rounding of each line


@dataclass
class RevenueTally:
    """Sums the lines of many statements, and how much of them follows each usage price."""

    sheets: Sequence[Sheet]
    amounts: dict[Key, Decimal] = field(default_factory=dict)
    follows: dict[str, Decimal] = field(default_factory=dict)  # by usage charge: its lines, and percentages of them

    def __post_init__(self) -> None:
        self._bases = {("usage", each.id): each.of for sheet in self.sheets for each in sheet.usage if not each.limit}
        self._bases |= {("motivation", each.id): each.of for sheet in self.sheets for each in sheet.motivation}

    def add(self, lines: Sequence[Line]) -> None:
        own: dict[str, Decimal] = {}
        shares: dict[str, dict[str, Decimal]] = {}
        for line in lines:
            key = line.group, line.charge
            self.amounts[key] = self.amounts.get(key, ZERO) + line.amount
            parts = {line.charge: line.amount} if line.group == "usage" else {}
            if (bases := self._bases.get(key)) and not line.unit.endswith("°C"):
                base, parts = total(own.get(name, ZERO) for name in bases), {}
                for name, part in (pair for each in bases for pair in shares.get(each, {}).items()):
                    parts[name] = parts.get(name, ZERO) + (line.amount * part / base if base else ZERO)
            own[line.charge] = own.get(line.charge, ZERO) + line.amount
            held = shares.setdefault(line.charge, {})
            for name, part in parts.items():
                held[name] = held.get(name, ZERO) + part
                self.follows[name] = self.follows.get(name, ZERO) + part

    def texts(self) -> dict[Key, str]:
        return {
            (group, each.id): each.text
            for sheet in self.sheets
            for group in ("yearly", "usage", "motivation")
            for each in getattr(sheet, group)
        }


@dataclass(frozen=True)
class TariffComparison:
    sheet: Sheet
    revenues: Sequence[Revenue]
    effects: Sequence[Effect]  # the largest rise first
    follows: dict[str, Decimal]

    @staticmethod
    def of(sheet: Sheet, before: RevenueTally, after: RevenueTally, effects: Iterable[Effect]) -> "TariffComparison":
        groups = ["yearly", "usage", "motivation"]
        revenues = [
            Revenue(before.amounts.get(key, ZERO), after.amounts.get(key, ZERO), *key, text)
            for key, text in sorted((before.texts() | after.texts()).items(), key=lambda each: groups.index(each[0][0]))
            if key in before.amounts or key in after.amounts
        ]
        return TariffComparison(sheet, revenues, sorted(effects, key=lambda each: -each.amount), after.follows)

    @property
    def net(self) -> AmountChange:
        return AmountChange(total(each.before for each in self.revenues), total(each.after for each in self.revenues))

    @property
    def with_vat(self) -> AmountChange:
        return AmountChange(total(each.before for each in self.effects), total(each.after for each in self.effects))

    def counts(self) -> tuple[int, int, int]:
        """How many pay more, the same, and less."""
        signs = Counter(int(each.amount.compare(0)) for each in self.effects)
        return signs[1], signs[0], signs[-1]

    def hardest_hit(self, how_many: int, *, by_percent: bool = False) -> list[Effect]:
        rising = [each for each in self.effects if each.amount > 0]
        return (sorted(rising, key=lambda each: -(each.percent or 0)) if by_percent else rising)[:how_many]

    def spread(self) -> list[tuple[str, int]]:
        """Installations by their change in per cent. The few that lie far out share the outer bars."""
        percents = sorted(each.percent for each in self.effects if each.percent is not None)
        if not percents:
            return []
        low, high = percents[len(percents) // 100], percents[-1 - len(percents) // 100]
        step = next((each for each in _STEPS if floor(high / each) - floor(low / each) < _MOST_BARS), _STEPS[-1])
        first = floor(low / step)
        last = min(floor(high / step), first + _MOST_BARS)
        bars = Counter(min(max(floor(each / step), first - 1), last + 1) for each in percents)

        def name(bar: int) -> str:
            start, end = danish.number(bar * step), danish.number((bar + 1) * step)
            return f"under {end}" if bar < first else f"fra {start}" if bar > last else f"{start} til {end}"

        return [(name(bar), bars[bar]) for bar in range(min(bars), max(bars) + 1)]

    def break_even(self, revenue: Decimal) -> BreakEven:
        """The sheet with its largest usage charge priced so that the year brings in `revenue`, without VAT."""
        charge = max(self.follows, key=lambda name: self.follows[name], default="")
        if (follows := self.follows.get(charge, ZERO)) <= 0:
            raise Refused("Takstbladet har intet forbrugsbidrag, der giver indtægt.", field="revenue")
        if revenue < (rest := self.net.after - follows):
            raise Refused(f"De øvrige bidrag giver allerede {danish.kroner(rest)} Angiv mere.", field="revenue")

        def is_energy(price: Price) -> bool:
            return (price.group, price.id) == ("usage", charge)

        sheet = scaled(self.sheet, lambda price: (revenue - rest) / follows if is_energy(price) else Decimal(1))
        old, new = ([price for price in prices(each) if is_energy(price)] for each in (self.sheet, sheet))
        return BreakEven(sheet, new, rest + follows * total(each.net for each in new) / total(each.net for each in old))
