"""What a customer is expected to use in a normal year, and what that comes to."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, TypeVar

from fjvdesk.billing.degree_days import NormalYear, scaled
from fjvdesk.billing.history import Past
from fjvdesk.billing.lines import Bill, Line, measure
from fjvdesk.billing.payers import Obligation
from fjvdesk.billing.premises import Premises
from fjvdesk.billing.running import DatedPremises, RunningCharges
from fjvdesk.billing.use import Estimate, Metering, Outage
from fjvdesk.billing.weather import Weather
from fjvdesk.core import danish
from fjvdesk.core.models import YamlModel
from fjvdesk.core.money import ZERO, rounded
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Missing
from fjvdesk.tariff.charge import Charge, Dated
from fjvdesk.tariff.sheet import Sheet, Tariff

D = TypeVar("D", bound=Dated)
M = TypeVar("M", bound=YamlModel)
Basis = Literal["history", "area", "hand", "forecast"]
BASES: dict[Basis, str] = {
    "history": "Tidligere forbrug",
    "area": "Areal",
    "hand": "Sat i hånden",
    "forecast": "Årets forbrug",
}
ENOUGH = Fraction(3, 10)
"""The share of a year's use that must be measured before a whole year is worked out from it."""
_M3_DEGREES_PER_KWH = Decimal("0.86")


@dataclass(frozen=True, slots=True)
class Norms:
    """What stands in where nothing has been measured."""

    kwh_per_m2: Decimal = Decimal(140)
    full_load_hours: Decimal = Decimal(1800)  # for premises that have a capacity and no heated area
    cooling: Decimal = Decimal(35)


@dataclass(frozen=True, slots=True)
class ExpectedUse:
    """For a whole year of normal weather."""

    kwh: Decimal
    volume: Decimal
    basis: Basis
    working: str
    volume_working: str


@dataclass(frozen=True)
class Budget:
    use: ExpectedUse
    bill: Bill
    days: tuple[Period, ...]  # those that it was made for
    adjustment: Decimal = ZERO  # with VAT: what agreed rates add to the expected bill
    note: str = ""
    owner_pays_yearly: tuple[Period, ...] = ()  # days whose yearly charges are left out

    @cached_property
    def total(self) -> Decimal:
        """With VAT."""
        return self.bill.total + self.adjustment

    @property
    def prices_water(self) -> bool:
        return any(line.unit == "m³" and line.group == "usage" for line in self.bill.lines)


def use_from_history(past: Past, weather: Weather, norms: Norms) -> ExpectedUse | None:
    """None where too little of a year was measured. The water is last year's m³, not corrected for the weather."""
    heated = past.period.without(past.unheated)
    share, called_for = (sum(map(weigh, heated), Fraction(0)) for weigh in (weather.normal.weight, weather.weight))
    if share < ENOUGH or not called_for:
        return None
    kwh = rounded(scaled(past.kwh, 1 / called_for), 0)
    working = f"Budgettet bygger på forbruget {past.period}, som var {measure(past.kwh, 'kWh')}."
    if called_for != 1:
        because = "Efter graddagene" if called_for != share else "Med normalt vejr"
        working += f" {because} svarer det til {percent(called_for)} af et normalår, altså {measure(kwh, 'kWh')}"
        working += " om året."
    if not weather.knows(past.period):
        working += " Det er ikke korrigeret for vejret." if called_for == share else " Nogle måneders graddage mangler."
    if past.volume is None:
        return _with_water(kwh, "history", working, norms)
    water = "som i samme periode" if share == 1 else f"periodens {measure(past.volume, 'm³')} / {percent(share)}"
    return ExpectedUse(kwh, rounded(scaled(past.volume, 1 / share)), "history", working, water)


def use_from_area(premises: Premises, norms: Norms) -> ExpectedUse:
    heated = sum(part.m2 for part in premises.parts if part.use != "ancillary" and part.warmth == "heated")
    if premises.normal_year_mwh is not None:
        kwh, working = premises.normal_year_mwh * 1000, "ejendommens normalårsforbrug, "
    elif m2 := heated or premises.agreed_m2:
        kwh, working = m2 * norms.kwh_per_m2, f"{measure(m2, 'm²')} × {measure(norms.kwh_per_m2, 'kWh')} pr. m² = "
    elif kw := premises.capacity_kw:
        kwh, working = kw * norms.full_load_hours, f"{measure(kw, 'kW')} × {measure(norms.full_load_hours, 'timer')} = "
    elif premises.parts:
        kwh, working = Decimal(0), "et uopvarmet areal og "
    else:
        raise Missing("Det forventede forbrug kan ikke beregnes uden et areal. Angiv arealet.", field="parts")
    kwh = rounded(kwh, 0)
    return _with_water(
        kwh, "area", f"Uden målinger at gå efter regner vi med {working}{measure(kwh, 'kWh')} om året.", norms
    )


def use_by_hand(kwh: Decimal, volume: Decimal | None, norms: Norms) -> ExpectedUse:
    kwh = rounded(kwh, 0)
    use = _with_water(kwh, "hand", f"Værket har sat forbruget til {measure(kwh, 'kWh')} om året.", norms)
    return use if volume is None else replace(use, volume=rounded(volume), volume_working="sat af værket")


def percent(share: Fraction) -> str:
    return f"{danish.number(scaled(Decimal(100), share), 1)} %"


def expected_bill(
    tariff: Tariff,
    obligation: Obligation,
    premises: DatedPremises,
    use: ExpectedUse,
    normal: NormalYear,
    *,
    meters: Sequence[Period] = (),
) -> Bill:
    """Within one heating year, without motivation. `meters` holds each meter's days; with none, one is counted."""
    period = obligation.period
    year = tariff.year(tariff.year_of(period.first))
    metering = Metering([], [Estimate(year, use.kwh, "kWh", use.volume)], list(map(Outage, meters)), normal)
    running = RunningCharges(tariff, period, premises, metering)
    lines = [line for days in period.without(obligation.owner_pays_yearly) for line in running.lines("yearly", days)]
    if obligation.usage:
        lines += map(as_expected, running.lines("usage", period))
    if (area := running.spans[-1][1].sheet.area) and area.assumed:
        lines = [replace(line, assumed=(*line.assumed, area.text)) for line in lines]
    return Bill(tuple(lines))


def expected_yearly_bill(tariff: Tariff, day: date, premises: Premises, use: ExpectedUse, normal: NormalYear) -> Bill:
    """A whole heating year at the prices of the sheet that holds on `day`, as an offer states it."""
    year = tariff.year(tariff.year_of(day))
    only = Tariff((_holding(tariff.on(day), year),))
    premises = premises.model_copy(update={"connected": premises.connected or year.first})
    if premises.normal_year_mwh is None:
        premises = premises.model_copy(update={"normal_year_mwh": use.kwh / 1000})
    return expected_bill(only, Obligation(year, None), [(Period(), premises)], use, normal)


def budget_days(tariff: Tariff, year: int) -> Period | None:
    """The heating year from the first day that a sheet covers."""
    whole = tariff.year(year)
    first = next((days.first for span, _ in tariff.spans if (days := span.overlap(whole))), None)
    return Period(first, whole.last) if first else None


def without_gaps(tariff: Tariff, year: Period) -> Tariff:
    """For budgets alone: a sheet that ends within the year holds on, at its last prices, until the next begins."""
    ends = [*(sheet.period.first - DAY for sheet in tariff.sheets[1:]), year.last]
    return Tariff(
        tuple(
            _holding(sheet, Period(sheet.period.first, min(end, year.last))) if sheet.period.last in year else sheet
            for sheet, end in zip(tariff.sheets, ends, strict=True)
        )
    )


def _holding(sheet: Sheet, days: Period) -> Sheet:
    """The sheet with its ends moved out to hold `days`, and with them the prices that reach those ends."""
    held = sheet.period
    if held.overlap(days) == days:
        return sheet

    def moved(dated: D) -> D:
        first = min(dated.first, days.first) if dated.first and dated.first <= held.first else dated.first
        last = max(dated.last, days.last) if dated.last and dated.last >= held.last else dated.last
        return _changed(dated, first=first, last=last)

    def running(charges: Sequence[Charge]) -> tuple[Charge, ...]:
        return tuple(
            _changed(each, valid=each.valid and moved(each.valid), prices=tuple(map(moved, each.prices)))
            for each in charges
        )

    return _changed(sheet, valid=moved(sheet.valid), yearly=running(sheet.yearly), usage=running(sheet.usage))


def _changed(model: M, **new: Any) -> M:
    """Unlike `model_copy`, this leaves the cached periods behind."""
    return model.model_construct(**{name: getattr(model, name) for name in type(model).model_fields} | new)


def _with_water(kwh: Decimal, basis: Basis, working: str, norms: Norms) -> ExpectedUse:
    water = f"{measure(kwh, 'kWh')} × 0,86 / {danish.number(norms.cooling)} graders afkøling"
    return ExpectedUse(kwh, rounded(kwh * _M3_DEGREES_PER_KWH / norms.cooling), basis, working, water)


def as_expected(line: Line) -> Line:
    """Expected use is priced as an estimate is, but it stands in for no reading."""
    if not line.estimate:
        return line
    working = line.working.replace(" (forbruget er skønnet)", "").replace("; forbruget er skønnet", "")
    return replace(line, working=working, estimate=False)
