"""An expected use as the customer is told it. It is reckoned in kWh, but told in GJ where heat is sold by the GJ."""

import re
from decimal import Decimal

from fjvdesk.billing.aconto.budget import ExpectedUse
from fjvdesk.billing.pricing.lines import Bill, measure
from fjvdesk.core.units import ENERGY_UNITS, WATER, as_billed, convert
from fjvdesk.tariff.sheet import Sheet

_KWH_FIGURE = re.compile(r"(?P<figure>\d[\d.]*(?:,\d+)?) kWh(?P<per_area> pr\. m²)?")


def told_unit(bill: Bill) -> str:
    """GJ if the bill prices the heat by the GJ, and otherwise kWh."""
    by_the_gj = any(line.group == "usage" and line.unit == "GJ" for line in bill.lines)
    return "GJ" if by_the_gj else "kWh"


def sheet_unit(sheet: Sheet) -> str:
    """The unit that the office types and reads a use in: kWh, or GJ or m³ where the heat is sold by that."""
    priced = {charge.per for charge in sheet.usage}
    if "GJ" in priced:
        return "GJ"
    if "m3" in priced and priced.isdisjoint(ENERGY_UNITS):
        return WATER
    return "kWh"


def told_use(use: ExpectedUse, bill: Bill) -> tuple[Decimal, str]:
    """The year's quantity and its unit: 15,000 kWh are 54.00 GJ on a bill by the GJ."""
    if use.volume_alone or told_unit(bill) != "GJ":
        return use.as_measured
    return as_billed(use.kwh, "kWh", "GJ"), "GJ"


def told_working(use: ExpectedUse, bill: Bill) -> str:
    """The working in the bill's unit."""
    return in_told_unit(use.working, bill)


def in_told_unit(working: str, bill: Bill) -> str:
    """Budgets and forecasts word their working in kWh, so the figures are converted in place."""
    return _KWH_FIGURE.sub(_in_gj, working) if told_unit(bill) == "GJ" else working


def _in_gj(match: re.Match[str]) -> str:
    kwh = Decimal(match["figure"].replace(".", "").replace(",", "."))
    if per_area := match["per_area"]:  # a factor is not rounded, or the product would not fit
        return measure(convert(kwh, "kWh", "GJ"), "GJ") + per_area
    return measure(as_billed(kwh, "kWh", "GJ"), "GJ")
