"""A listed statement's use, as the customer knows it from the meter."""

from decimal import Decimal

from fjvdesk.billing.aconto.billed_use import heat_unit
from fjvdesk.core.units import WATER, as_billed
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplies import load_supplies
from fjvdesk.office.yearend.rows import StatementRow


def use_as_measured(books: Books, row: StatementRow) -> tuple[Decimal, str] | None:
    """The quantity and the unit it is sold in, or m³ for a meter with volume alone. A row without figures has none."""
    kwh = row.figure("energy_kwh")
    if kwh is None:
        return None
    volume = row.figure("volume_m3")
    if volume is not None:
        supplies = load_supplies(books, row.period, [row.site.id])
        if any(supply.metering.volume_alone(row.period) for supply in supplies.values()):
            return volume, WATER
    unit = heat_unit(books.tariff, row.period.last)
    return as_billed(kwh, "kWh", unit), unit
