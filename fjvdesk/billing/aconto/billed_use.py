"""An expected use as the customer is told it. It is reckoned in kWh, but told in GJ where heat is sold by the GJ.

The window also follows a price by the MWh.
"""

import re
from collections.abc import Collection
from datetime import date
from decimal import Decimal
from functools import partial

from fjvdesk.billing.aconto.budget import ExpectedUse
from fjvdesk.billing.pricing.lines import Bill, measure
from fjvdesk.core.units import ENERGY_UNITS, WATER, as_billed, convert
from fjvdesk.tariff.sheet import Sheet, Tariff

_KWH_FIGURE = re.compile(r"(?P<figure>\d[\d.]*(?:,\d+)?) kWh(?P<per_area> pr\. m²)?")


def told_unit(bill: Bill) -> str:
    """GJ if the bill prices the heat by the GJ, and otherwise kWh."""
    by_the_gj = any(line.group == "usage" and line.unit == "GJ" for line in bill.lines)
    return "GJ" if by_the_gj else "kWh"


def priced_unit(bill: Bill) -> str:
    """The unit that the window shows a bill's heat in: GJ or MWh where it is priced so, and otherwise kWh."""
    return _unit_among({line.unit for line in bill.lines if line.group == "usage"})


def sheet_unit(sheet: Sheet) -> str:
    """The unit that the office types and reads a use in: kWh, or MWh, GJ or m³ where the heat is sold by that."""
    priced = {charge.per for charge in sheet.usage}
    if "m3" in priced and priced.isdisjoint(ENERGY_UNITS):
        return WATER
    return _unit_among(priced)


def heat_unit(tariff: Tariff, day: date) -> str:
    """The unit of energy that heat is sold in around that day. It is kWh without a sheet, or with one by the m³."""
    if not tariff.sheets:
        return "kWh"
    return _unit_among({charge.per for charge in tariff.nearest(day).usage})


def _unit_among(priced: Collection[str | None]) -> str:
    return next((unit for unit in ("GJ", "MWh") if unit in priced), "kWh")


def told_use(use: ExpectedUse, bill: Bill) -> tuple[Decimal, str]:
    """The year's quantity and its unit: 15,000 kWh are 54.00 GJ on a bill by the GJ."""
    if use.volume_alone or told_unit(bill) != "GJ":
        return use.as_measured
    return as_billed(use.kwh, "kWh", "GJ"), "GJ"


def told_working(use: ExpectedUse, bill: Bill) -> str:
    """The working in the bill's unit."""
    return in_told_unit(use.working, bill)


def in_told_unit(working: str, bill: Bill) -> str:
    return reworded(working, told_unit(bill))


def reworded(working: str, unit: str) -> str:
    """Budgets and forecasts word their working in kWh, so the figures are converted in place to MWh or GJ."""
    return _KWH_FIGURE.sub(partial(_converted, unit), working) if unit in ("MWh", "GJ") else working


def _converted(unit: str, match: re.Match[str]) -> str:
    kwh = Decimal(match["figure"].replace(".", "").replace(",", "."))
    if per_area := match["per_area"]:  # a factor is not rounded, or the product would not fit
        return measure(convert(kwh, "kWh", unit), unit) + per_area
    return measure(as_billed(kwh, "kWh", unit), unit)
