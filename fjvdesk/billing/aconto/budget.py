"""What a customer is expected to use in a normal year, and what that comes to."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from fjvdesk.billing.aconto.instalments import PriceStep
from fjvdesk.billing.metering.degree_days import NormalYear, scaled
from fjvdesk.billing.metering.history import Past
from fjvdesk.billing.metering.use import Estimate, Metering, Outage
from fjvdesk.billing.metering.weather import Weather
from fjvdesk.billing.pricing.limits import PaidDays, limit_lines
from fjvdesk.billing.pricing.lines import Bill, Line, measure
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.billing.pricing.running import DatedPremises, RunningCharges
from fjvdesk.billing.pricing.year_use import expected_year
from fjvdesk.billing.statements.payers import Obligation
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, rounded
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Missing
from fjvdesk.core.units import WATER, convert
from fjvdesk.tariff.extended import holding
from fjvdesk.tariff.sheet import Tariff


class BudgetBasis(StrEnum):
    """What a budget's expected use is worked out from."""

    HISTORY = "history"
    DWELLING = "dwelling"
    AREA = "area"
    HAND = "hand"
    FORECAST = "forecast"


BASES: dict[BudgetBasis, str] = {
    BudgetBasis.HISTORY: "Tidligere forbrug",
    BudgetBasis.DWELLING: "Boligens forbrug",
    BudgetBasis.AREA: "Areal",
    BudgetBasis.HAND: "Sat af værket",
    BudgetBasis.FORECAST: "Årets forbrug",
}
ENOUGH = Fraction(3, 10)
"""The share of a year's use that must be measured before a whole year is worked out from it."""
M3_DEGREES_PER_KWH = Decimal("0.86")
"""One kWh cools so many m³ of water by one degree."""


@dataclass(frozen=True, slots=True)
class Norms:
    """What stands in where nothing has been measured."""

    kwh_per_m2: Decimal = Decimal(140)
    full_load_hours: Decimal = Decimal(1800)  # for premises that have a capacity and no heated area
    cooling: Decimal = Decimal(35)


@dataclass(frozen=True, slots=True)
class ExpectedUse:
    """The use that is expected in a whole year of normal weather."""

    kwh: Decimal
    volume: Decimal
    basis: BudgetBasis
    working: str
    volume_working: str
    volume_alone: bool = False  # it rests on a meter that counts no energy

    @property
    def as_measured(self) -> tuple[Decimal, str]:
        """The quantity and unit that the customer knows from the meter."""
        return (self.volume, "m³") if self.volume_alone else (self.kwh, "kWh")


@dataclass(frozen=True)
class Budget:
    use: ExpectedUse
    bill: Bill
    days: tuple[Period, ...]  # those that it was made for
    adjustment: Decimal = ZERO  # with VAT: what agreed rates add to the expected bill
    note: str = ""
    owner_pays_yearly: tuple[Period, ...] = ()  # days whose yearly charges are left out
    price_steps: tuple[PriceStep, ...] = ()  # the parts of the total that the earlier rates do not carry
    unheated: tuple[Period, ...] = ()  # days without a meter, for which no heat is expected

    @cached_property
    def total(self) -> Decimal:
        """What the rates must add up to, with VAT."""
        return self.bill.total + self.adjustment

    @property
    def prices_water(self) -> bool:
        return any(line.unit == "m³" and line.group == "usage" for line in self.bill.lines)


def use_from_history(
    past: Past, weather: Weather, norms: Norms, basis: BudgetBasis = BudgetBasis.HISTORY
) -> ExpectedUse | None:
    """A normal year's use, going by an earlier period. None where too little of a year was measured.

    9,000 kWh over days whose weather called for 60 % of a normal year's use give 15,000 kWh. The water is last year's
    m³, and is corrected for the weather only where the meter counts nothing else.
    """
    heated = past.period.without(past.unheated)
    share = sum(map(weather.normal.weight, heated), Fraction(0))
    called_for = sum(map(weather.weight, heated), Fraction(0))
    if share < ENOUGH or not called_for:
        return None
    kwh = rounded(scaled(past.kwh, 1 / called_for), 0)
    used = measure(past.kwh, "kWh")
    expected = measure(kwh, "kWh")
    all_water = None
    if past.volume_alone and past.volume is not None:
        all_water = rounded(scaled(past.volume, 1 / called_for))
        used = measure(past.volume, "m³")
        expected = measure(all_water, "m³")
    was = "er skønnet til" if past.estimated else "var"
    whose = "boligens forbrug" if basis is BudgetBasis.DWELLING else "forbruget"
    working = f"Budgettet bygger på {whose} {past.period}, som {was} {used}."
    if called_for != 1:
        because = "Efter graddagene" if called_for != share else "Med normalt vejr"
        working += f" {because} svarer det til {percent(called_for)} af et normalår, altså {expected}"
        working += " om året."
    if not weather.knows(past.period):
        working += " Det er ikke korrigeret for vejret." if called_for == share else " Nogle måneders graddage mangler."
    if all_water is not None:
        return ExpectedUse(kwh, all_water, basis, working, "efter målerens m³", volume_alone=True)
    if past.volume is None:
        return with_water(kwh, basis, working, norms)
    water = "som i samme periode" if share == 1 else f"periodens {measure(past.volume, 'm³')} / {percent(share)}"
    return ExpectedUse(kwh, rounded(scaled(past.volume, 1 / share)), basis, working, water)


def use_from_area(premises: Premises, norms: Norms) -> ExpectedUse:
    heated = sum(part.m2 for part in premises.parts if part.use != "ancillary" and part.warmth == "heated")
    if premises.normal_year_mwh is not None:
        kwh = premises.normal_year_mwh * 1000
        working = "ejendommens normalårsforbrug, "
    elif m2 := heated or premises.agreed_m2:
        kwh = m2 * norms.kwh_per_m2
        working = f"{measure(m2, 'm²')} × {measure(norms.kwh_per_m2, 'kWh')} pr. m² = "
    elif kw := premises.capacity_kw:
        kwh = kw * norms.full_load_hours
        working = f"{measure(kw, 'kW')} × {measure(norms.full_load_hours, 'timer')} = "
    elif premises.parts:
        kwh = Decimal(0)
        working = "et uopvarmet areal og "
    else:
        raise Missing("Det forventede forbrug kan ikke beregnes uden et areal. Angiv arealet.", field="parts")
    kwh = rounded(kwh, 0)
    return with_water(
        kwh, BudgetBasis.AREA, f"Uden målinger at gå efter regner vi med {working}{measure(kwh, 'kWh')} om året.", norms
    )


def use_by_hand(kwh: Decimal, volume: Decimal | None, norms: Norms) -> ExpectedUse:
    kwh = rounded(kwh, 0)
    use = with_water(kwh, BudgetBasis.HAND, f"Værket har sat forbruget til {measure(kwh, 'kWh')} om året.", norms)
    return use if volume is None else replace(use, volume=rounded(volume), volume_working="sat af værket")


def water_by_hand(volume: Decimal) -> ExpectedUse:
    """For a meter that counts no energy."""
    kwh = rounded(convert(volume, WATER, "kWh"), 0)
    working = f"Værket har sat forbruget til {measure(volume, WATER)} om året."
    return ExpectedUse(kwh, rounded(volume), BudgetBasis.HAND, working, "sat af værket", volume_alone=True)


def as_water(use: ExpectedUse) -> ExpectedUse:
    """A use that was worked out as heat, for a customer who pays by the water alone."""
    working = f"{use.working} Det svarer til {measure(use.volume, WATER)} fjernvarmevand ({use.volume_working})."
    return replace(use, working=working, volume_alone=True)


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
    outages: Sequence[Outage] = (),
    unheated: Sequence[Period] = (),
    connected: date | None = None,
) -> Bill:
    """What the use comes to within one heating year, without motivation, and with no heat on the `unheated` days.

    `meters` holds the days on which each meter is up, and `outages` those on which one is down. With neither, one
    meter is counted. `connected` is the date that conditions test, where it is not that of the premises.
    """
    period = obligation.period
    year = tariff.year(tariff.year_of(period.first))
    share = normal.weight(year)  # 1, unless the year is short or long
    expected = Estimate(year, scaled(use.kwh, share), "kWh", scaled(use.volume, share))
    metering = Metering([], [expected], [*map(Outage, meters), *outages], normal)
    job = dict(expected_year(use.kwh, use.volume))
    if connected:
        job["connected"] = connected
    running = RunningCharges(tariff, period, premises, metering, job)
    paid: PaidDays = {
        "yearly": period.without(obligation.owner_pays_yearly),
        "usage": period.without(unheated) if obligation.usage else [],
    }
    lines = [line for days in paid["yearly"] for line in running.lines("yearly", days)]
    for heated in paid["usage"]:
        running.refuse_unpriced_use(heated)
        lines += running.lines("usage", heated)
    lines += limit_lines(running, paid, lines)
    lines = [as_expected(line) for line in lines]
    _, closing = running.spans[-1]
    area = closing.sheet.area
    if area and area.assumed:
        lines = [replace(line, assumed=(*line.assumed, area.text)) for line in lines]
    return Bill(tuple(lines))


def expected_yearly_bill(tariff: Tariff, day: date, premises: Premises, use: ExpectedUse, normal: NormalYear) -> Bill:
    """Twelve months at the prices of the sheet that holds on `day`, as an offer states it."""
    year = tariff.ordinary_year(day)
    only = Tariff((holding(tariff.on(day), year),))
    connected = premises.connected or day  # a start period still runs from the first of the twelve months
    premises = premises.model_copy(update={"connected": premises.connected or year.first})
    if premises.normal_year_mwh is None:
        premises = premises.model_copy(update={"normal_year_mwh": use.kwh / 1000})
    return expected_bill(only, Obligation(year, None), [(Period(), premises)], use, normal, connected=connected)


def budget_days(tariff: Tariff, year: int) -> Period | None:
    """The heating year from the first day that a sheet covers."""
    whole = tariff.year(year)
    for span, _ in tariff.spans:
        if covered := span.overlap(whole):
            return Period(covered.first, whole.last)
    return None


def with_water(kwh: Decimal, basis: BudgetBasis, working: str, norms: Norms) -> ExpectedUse:
    """That use of heat, with the water that it takes at the usual cooling."""
    water = f"{measure(kwh, 'kWh')} × 0,86 / {danish.number(norms.cooling)} graders afkøling"
    return ExpectedUse(kwh, rounded(kwh * M3_DEGREES_PER_KWH / norms.cooling), basis, working, water)


def as_expected(line: Line) -> Line:
    """Expected use is priced as an estimate is, but it stands in for no reading."""
    if not line.estimate and "forbruget er skønnet" not in line.working:  # a limit's line quotes another's working
        return line
    working = line.working.replace(" (forbruget er skønnet)", "").replace("; forbruget er skønnet", "")
    return replace(line, working=working, estimate=False)
