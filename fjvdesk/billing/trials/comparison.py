"""The same use under two tariffs: revenue by charge, how the change spreads, and the price that breaks even."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from math import floor

from fjvdesk.billing.pricing.lines import Line
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.problems import Refused
from fjvdesk.tariff.prices import RUNNING, Price, prices
from fjvdesk.tariff.revise import scaled
from fjvdesk.tariff.sheet import Sheet

ChargeKey = tuple[str, str]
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
    amounts: dict[ChargeKey, Decimal] = field(default_factory=dict)
    follows: dict[str, Decimal] = field(default_factory=dict)  # by usage charge: its lines, and percentages of them

    def __post_init__(self) -> None:
        self._bases: dict[ChargeKey, tuple[str, ...]] = {}  # the charges that each one is a percentage of
        for sheet in self.sheets:
            for charge in sheet.usage:
                if not charge.limit:
                    self._bases["usage", charge.id] = charge.of
            for rule in sheet.motivation:
                self._bases["motivation", rule.id] = rule.of

    def add(self, lines: Sequence[Line]) -> None:
        """Adds a statement's lines. With 8,000 kr. of heat and a 2 % surcharge on it, 8,160 kr. follow the heat."""
        charged: dict[str, Decimal] = {}  # by charge, on this statement so far
        shares: dict[str, dict[str, Decimal]] = {}  # by charge: how much of it follows each usage charge
        for line in lines:
            charge_key = (line.group, line.charge)
            self.amounts[charge_key] = self.amounts.get(charge_key, ZERO) + line.amount
            bases = self._bases.get(charge_key)
            if bases and not line.unit.endswith("°C"):  # a price per degree follows no other price
                parts = _shared_out(line.amount, bases, charged, shares)
            elif line.group == "usage":
                parts = {line.charge: line.amount}
            else:
                parts = {}
            charged[line.charge] = charged.get(line.charge, ZERO) + line.amount
            charge_shares = shares.setdefault(line.charge, {})
            for charge_id, part in parts.items():
                charge_shares[charge_id] = charge_shares.get(charge_id, ZERO) + part
                self.follows[charge_id] = self.follows.get(charge_id, ZERO) + part

    def texts(self) -> dict[ChargeKey, str]:
        texts: dict[ChargeKey, str] = {}
        for sheet in self.sheets:
            texts |= {("yearly", charge.id): charge.text for charge in sheet.yearly}
            texts |= {("usage", charge.id): charge.text for charge in sheet.usage}
            texts |= {("motivation", rule.id): rule.text for rule in sheet.motivation}
        return texts


def _shared_out(
    amount: Decimal, bases: Sequence[str], charged: Mapping[str, Decimal], shares: Mapping[str, Mapping[str, Decimal]]
) -> dict[str, Decimal]:
    """A percentage's amount by the usage charges that it follows, in the same proportions as its bases do."""
    base = total(charged.get(base_id, ZERO) for base_id in bases)
    parts: dict[str, Decimal] = {}
    for base_id in bases:
        for charge_id, share in shares.get(base_id, {}).items():
            part = amount * share / base if base else ZERO
            parts[charge_id] = parts.get(charge_id, ZERO) + part
    return parts


@dataclass(frozen=True)
class TariffComparison:
    sheet: Sheet
    revenues: Sequence[Revenue]
    effects: Sequence[Effect]  # the largest rise first
    follows: dict[str, Decimal]

    @staticmethod
    def of(sheet: Sheet, before: RevenueTally, after: RevenueTally, effects: Iterable[Effect]) -> "TariffComparison":
        revenues = []
        for charge_key, text in (before.texts() | after.texts()).items():
            if charge_key in before.amounts or charge_key in after.amounts:
                group, charge_id = charge_key
                revenues.append(
                    Revenue(
                        before=before.amounts.get(charge_key, ZERO),
                        after=after.amounts.get(charge_key, ZERO),
                        group=group,
                        charge=charge_id,
                        text=text,
                    )
                )
        revenues.sort(key=lambda revenue: RUNNING.index(revenue.group))
        return TariffComparison(sheet, revenues, sorted(effects, key=lambda effect: -effect.amount), after.follows)

    @property
    def net(self) -> AmountChange:
        before = total(revenue.before for revenue in self.revenues)
        after = total(revenue.after for revenue in self.revenues)
        return AmountChange(before, after)

    @property
    def with_vat(self) -> AmountChange:
        before = total(effect.before for effect in self.effects)
        after = total(effect.after for effect in self.effects)
        return AmountChange(before, after)

    def counts(self) -> tuple[int, int, int]:
        """How many pay more, the same, and less."""
        signs = Counter(int(effect.amount.compare(0)) for effect in self.effects)
        return signs[1], signs[0], signs[-1]

    def hardest_hit(self, how_many: int, *, by_percent: bool = False) -> list[Effect]:
        rising = [effect for effect in self.effects if effect.amount > 0]
        if by_percent:
            rising.sort(key=lambda effect: -(effect.percent or 0))
        return rising[:how_many]

    def spread(self) -> list[tuple[str, int]]:
        """Installations by their change in per cent. The few that lie far out share the outer bars."""
        percents = sorted(effect.percent for effect in self.effects if effect.percent is not None)
        if not percents:
            return []
        far_out = len(percents) // 100  # at each end
        low = percents[far_out]
        high = percents[-1 - far_out]
        fitting = (step for step in _STEPS if floor(high / step) - floor(low / step) < _MOST_BARS)
        step = next(fitting, _STEPS[-1])
        first = floor(low / step)
        last = min(floor(high / step), first + _MOST_BARS)
        bars = Counter(min(max(floor(percent / step), first - 1), last + 1) for percent in percents)

        def name(bar: int) -> str:
            start = danish.number(bar * step)
            end = danish.number((bar + 1) * step)
            if bar < first:
                return f"under {end}"
            if bar > last:
                return f"fra {start}"
            return f"{start} til {end}"

        return [(name(bar), bars[bar]) for bar in range(min(bars), max(bars) + 1)]

    def break_even(self, revenue: Decimal) -> BreakEven:
        """The sheet with its largest usage charge priced so that the year brings in `revenue`, without VAT."""
        charge = max(self.follows, key=lambda name: self.follows[name], default="")
        follows = self.follows.get(charge, ZERO)
        if follows <= 0:
            raise Refused("Takstbladet har intet forbrugsbidrag, der giver indtægt.", field="revenue")
        rest = self.net.after - follows
        if revenue < rest:
            raise Refused(f"De øvrige bidrag giver allerede {danish.kroner(rest)} Angiv mere.", field="revenue")

        def is_energy(price: Price) -> bool:
            return (price.group, price.id) == ("usage", charge)

        factor = (revenue - rest) / follows
        sheet = scaled(self.sheet, lambda price: factor if is_energy(price) else Decimal(1))
        old_prices = [price for price in prices(self.sheet) if is_energy(price)]
        new_prices = [price for price in prices(sheet) if is_energy(price)]
        old_sum = total(price.net for price in old_prices)
        new_sum = total(price.net for price in new_prices)
        return BreakEven(sheet, new_prices, rest + follows * new_sum / old_sum)
