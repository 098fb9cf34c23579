"""Splits the difference between two years' bills into its causes, from their lines.

Each charge starts at last year's amount, and one thing is changed at a time: the days, the weather, the customer's own
use and the property's facts, all at last year's prices. Then come the prices, on this year's quantities.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction

from fjvdesk.billing.metering.weather import Weather
from fjvdesk.billing.pricing.lines import Line
from fjvdesk.billing.statements.causes import BillChange, BilledYear, Cause, Share
from fjvdesk.billing.statements.charge_history import ChargeHistory, mean_price
from fjvdesk.core.money import ONE, ZERO, rounded, total, with_vat
from fjvdesk.core.periods import Period, twelve_months_from
from fjvdesk.tariff.charge import Charge
from fjvdesk.tariff.sheet import Sheet, Tariff

RECURRING = ("yearly", "usage", "motivation")
"""The groups of lines that the sheet gives every year. Any other is a one-off charge."""

_FACTS_OF_USE = {"kWh", "MWh", "GJ", "m3", "year_MWh", "year_m3", "mean_use_mwh"}
_LINE_ROUNDING = Decimal("0.01")  # the most that rounding does to a line with VAT

_Effects = dict[Cause, Decimal]
"""By cause, kroner with VAT that are not yet rounded."""


@dataclass(slots=True)
class _Pair:
    """One charge's lines on the two statements."""

    group: str
    charge_id: str
    old_lines: list[Line] = field(default_factory=list)
    new_lines: list[Line] = field(default_factory=list)
    old_amount: Decimal = ZERO  # with VAT
    new_amount: Decimal = ZERO
    effects: _Effects = field(default_factory=dict)


@dataclass
class _Years:
    """What is common to all customers whose two statements have the same periods."""

    old_sheets: Sequence[Sheet]
    new_sheets: Sequence[Sheet]
    by_days: Decimal  # this statement's share of a year against last year's
    by_season: Decimal  # the same for use in normal weather
    by_weather: Decimal | None  # the same for use in the actual weather, if it is known
    histories: dict[tuple[str, str], ChargeHistory] = field(default_factory=dict)

    def history(self, pair: _Pair) -> ChargeHistory:
        key = (pair.group, pair.charge_id)
        if key not in self.histories:
            before = [_charge_in(sheet, pair) for sheet in self.old_sheets]
            now = [_charge_in(sheet, pair) for sheet in self.new_sheets]
            self.histories[key] = ChargeHistory(before, now)
        return self.histories[key]

    def base_of(self, pair: _Pair) -> Sequence[str]:
        """The ids of the charges that this one was a percentage of last year. Most have none."""
        if pair.group != "motivation":
            charge = self.history(pair).latest
            return charge.of if charge else ()
        if any(_is_priced_by_degree(line) for line in pair.old_lines):
            return ()
        for sheet in reversed(self.old_sheets):
            for rule in sheet.motivation:
                if rule.id == pair.charge_id:
                    return rule.of
        return ()


class Explainer:
    """Explains bills under one tariff. Keep it for a whole run, since it remembers what the customers share."""

    def __init__(self, tariff: Tariff, weather: Weather) -> None:
        self._tariff = tariff
        self._weather = weather
        self._years: dict[tuple[Period, ...], _Years] = {}

    def explain(self, before: BilledYear, now: BilledYear) -> BillChange:
        """The difference in shares that add up to it to the øre."""
        years = self._years_of(before, now)
        pairs = _pairs(before, now)
        _Splitting(years, before, now, pairs).split_all()
        shares = _rounded_shares(pairs, now.bill.total - before.bill.total)
        return BillChange(before=before, now=now, shares=shares, weather_known=years.by_weather is not None)

    def _years_of(self, before: BilledYear, now: BilledYear) -> _Years:
        key = (before.period, before.used_in, now.period)
        if key not in self._years:
            weather = self._weather
            by_weather = None
            if weather.knows(before.used_in) and weather.knows(now.period):
                by_weather = _ratio(weather.weight(now.period), weather.weight(before.used_in))
            self._years[key] = _Years(
                old_sheets=self._sheets(before.period),
                new_sheets=self._sheets(now.period),
                by_days=_ratio(self._share_of_year(now.period), self._share_of_year(before.period)),
                by_season=_ratio(weather.normal.weight(now.period), weather.normal.weight(before.period)),
                by_weather=by_weather,
            )
        return self._years[key]

    def _sheets(self, period: Period) -> list[Sheet]:
        return [sheet for span, sheet in self._tariff.spans if span.overlap(period)]

    def _share_of_year(self, period: Period) -> Fraction:
        """A whole year is 1, also a leap year."""
        year = self._tariff.year(self._tariff.year_of(period.first))
        return Fraction(period.days, twelve_months_from(year.first).days)


class _Splitting:
    """Fills in the effects of one comparison's charges."""

    def __init__(self, years: _Years, before: BilledYear, now: BilledYear, pairs: Sequence[_Pair]) -> None:
        self.years = years
        self.before = before
        self.now = now
        self.pairs = pairs
        self.use_cause = Cause.USE if years.by_weather is None else Cause.OWN_USE

    def split_all(self) -> None:
        """A percentage follows the charges that it is taken of, so those are split first."""
        percentages = []
        for pair in self.pairs:
            if pair.group not in RECURRING:
                self._give_rest(pair, Cause.ONE_OFF)
            elif self._is_limit(pair):
                self._give_rest(pair, Cause.LIMITS)
            elif not pair.old_lines or not pair.new_lines:
                self._give_rest(pair, self._cause_of_rest(pair))
            elif self.years.base_of(pair):
                percentages.append(pair)
            else:
                self._split_priced(pair)
        for pair in sorted(percentages, key=lambda pair: pair.group == "motivation"):
            self._split_percentage(pair)

    def _is_limit(self, pair: _Pair) -> bool:
        charge = self.years.history(pair).latest
        return bool(charge and charge.limit)

    def _split_priced(self, pair: _Pair) -> None:
        if pair.group == "yearly":
            pair.effects[Cause.DAYS] = pair.old_amount * (self.years.by_days - 1)
        else:
            pair.effects |= self._effects_of_use(pair.old_amount)
        pair.effects[Cause.PRICES] = self._effect_of_prices(pair)
        self._give_rest(pair, self._cause_of_rest(pair))

    def _effects_of_use(self, old_amount: Decimal) -> _Effects:
        """What more or less heat does to an amount, at its mean price of last year."""
        expected = self.years.by_season
        effects = {Cause.DAYS: old_amount * (expected - 1)}
        if self.years.by_weather is not None:
            effects[Cause.WEATHER] = old_amount * (self.years.by_weather - expected)
            expected = self.years.by_weather
        used = self.now.kwh / self.before.kwh if self.before.kwh else ONE
        effects[self.use_cause] = old_amount * (used - expected)
        return effects

    def _effect_of_prices(self, pair: _Pair) -> Decimal:
        """What this year's lines come to, less what they would at last year's prices."""
        effect = ZERO
        for line in pair.new_lines:
            old_price = self._old_price(pair, line)
            if old_price is not None and line.price:
                effect += _gross(line) * (line.price - old_price) / line.price
        return effect

    def _old_price(self, pair: _Pair, line: Line) -> Decimal | None:
        if pair.group == "motivation":
            # A surcharge and a deduction have a price each.
            alike = [old for old in pair.old_lines if old.unit == line.unit and old.amount * line.amount > 0]
            return mean_price(alike) if alike and _is_priced_by_degree(line) else None
        history = self.years.history(pair)
        return history.old_price(line, pair.old_lines) if history.same_rule else None

    def _split_percentage(self, pair: _Pair) -> None:
        base_ids = self.years.base_of(pair)
        base = [other for other in self.pairs if other.charge_id in base_ids and other.group in ("yearly", "usage")]
        old_base = total(other.old_amount for other in base)
        if old_base and pair.old_amount:
            for other in base:
                for cause, amount in other.effects.items():
                    pair.effects[cause] = pair.effects.get(cause, ZERO) + amount * pair.old_amount / old_base
        self._give_rest(pair, self._cause_of_rest(pair))

    def _cause_of_rest(self, pair: _Pair) -> Cause:
        """What lies behind the part of a charge's change that days, heat and unit prices do not explain."""
        if pair.group == "motivation":
            return Cause.COOLING
        history = self.years.history(pair)
        charge = history.latest
        if charge is None or not history.same_rule or _has_become_free(pair):
            return Cause.PRICES
        throughout = _covers(pair.old_lines, self.before.period) and _covers(pair.new_lines, self.now.period)
        if history.is_timed and not throughout:
            return Cause.PRICES
        facts = set(charge.facts)
        if throughout:  # its conditions held all the time, so they explain nothing
            facts -= charge.when.keys() - {charge.per, charge.table.by if charge.table else None}
        if charge.per == "m3" and throughout and self.before.kwh and not (charge.table or charge.bands):
            return Cause.COOLING  # more water for the same heat
        if facts - _FACTS_OF_USE:
            return Cause.AREA
        if facts:
            return self.use_cause
        return Cause.DAYS if charge.percent is None else Cause.PRICES

    def _give_rest(self, pair: _Pair, cause: Cause) -> None:
        """Gives the cause what is left of the charge's change. Mere rounding goes with the largest effect."""
        effects = pair.effects
        rest = pair.new_amount - pair.old_amount - total(effects.values())
        line_count = len(pair.old_lines) + len(pair.new_lines)
        rounding = _LINE_ROUNDING * line_count * max(ONE, self.years.by_days)
        if abs(rest) <= rounding and any(effects.values()):
            cause = max(effects, key=lambda other: abs(effects[other]))
        effects[cause] = effects.get(cause, ZERO) + rest


def _pairs(before: BilledYear, now: BilledYear) -> list[_Pair]:
    """The two bills' lines, charge by charge. One-off charges are told apart by their texts."""
    pairs: dict[tuple[str, str], _Pair] = {}

    def pair_of(line: Line) -> _Pair:
        key = (line.group, line.charge if line.group in RECURRING else line.text)
        if key not in pairs:
            pairs[key] = _Pair(*key)
        return pairs[key]

    for line in now.bill.lines:
        pair = pair_of(line)
        pair.new_lines.append(line)
        pair.new_amount += _gross(line)
    for line in before.bill.lines:
        pair = pair_of(line)
        pair.old_lines.append(line)
        pair.old_amount += _gross(line)
    return list(pairs.values())


def _rounded_shares(pairs: Sequence[_Pair], difference: Decimal) -> list[Share]:
    """The effects in whole øre. The largest takes the øre that rounding leaves over."""
    shares = []
    for pair in pairs:
        for cause, amount in pair.effects.items():
            if amount:
                shares.append(Share(cause, rounded(amount), pair.old_lines, pair.new_lines))
    if left_over := difference - total(share.amount for share in shares):
        largest = max(range(len(shares)), key=lambda position: abs(shares[position].amount))
        shares[largest] = replace(shares[largest], amount=shares[largest].amount + left_over)
    return [share for share in shares if share.amount]


def _charge_in(sheet: Sheet, pair: _Pair) -> Charge | None:
    charges = {"yearly": sheet.yearly, "usage": sheet.usage}.get(pair.group, ())
    return next((charge for charge in charges if charge.id == pair.charge_id), None)


def _covers(lines: Sequence[Line], period: Period) -> bool:
    if lines and lines[0].period == period:
        return True
    return not period.without(line.period for line in lines if line.period)


def _has_become_free(pair: _Pair) -> bool:
    return bool(pair.new_lines) and not any(line.price for line in pair.new_lines)


def _is_priced_by_degree(line: Line) -> bool:
    return line.unit.endswith("°C")


def _gross(line: Line) -> Decimal:
    return with_vat(line.amount) if line.vat else line.amount


def _ratio(now: Fraction, before: Fraction) -> Decimal:
    """One share of a year against another. Where last year's was none, nothing is expected to change."""
    if not before:
        return ONE
    ratio = now / before
    return Decimal(ratio.numerator) / ratio.denominator
