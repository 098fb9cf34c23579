"""The heat that a year has delivered: how much, through how many meters, and how warm."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from fjvdesk.billing.metering.use import Use
from fjvdesk.billing.pricing.motivation import COLDEST, HOTTEST, Temperatures
from fjvdesk.core.periods import Period
from fjvdesk.office.budget.plans import in_chunks
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplies import Supply, load_supplies
from fjvdesk.office.yearend.sales import Sale, YearSales
from fjvdesk.store.bulk import grouped

_M3_DEGREES_PER_KWH = Decimal("0.86")


@dataclass
class _Mean:
    """A temperature weighted by the water that had it."""

    water: Decimal = Decimal(0)
    weighted: Decimal = Decimal(0)

    def add(self, degrees: Decimal | None, water: Decimal) -> None:
        if degrees is not None and COLDEST <= degrees <= HOTTEST:
            self.water += water
            self.weighted += degrees * water

    @property
    def degrees(self) -> Decimal | None:
        return self.weighted / self.water if self.water else None


@dataclass
class YearHeat:
    kwh: Decimal = Decimal(0)
    from_water_kwh: Decimal = Decimal(0)  # the part that only stands for what meters with volume alone have counted
    installations: set[int] = field(default_factory=set)  # those whose use is in the sums
    unknown: set[int] = field(default_factory=set)  # those that had heat, but whose use is not in them
    meters: int = 0  # on the year's last day
    supply: _Mean = field(default_factory=_Mean)
    returned: _Mean = field(default_factory=_Mean)

    def add(self, installation_id: int, kwh: Decimal, use: Use | None, given: Temperatures) -> None:
        self.installations.add(installation_id)
        self.kwh += kwh
        if use is None:
            return
        if use.volume_alone:
            self.from_water_kwh += kwh
        supply = use.supply_temp if given.supply is None else given.supply
        returned = use.return_temp if given.returned is None else given.returned
        water = use.volume
        if water is None and supply and returned and supply > returned:
            water = kwh * _M3_DEGREES_PER_KWH / (supply - returned)
        if water:
            self.supply.add(supply, water)
            self.returned.add(returned, water)


def billed_heat(books: Books, year: int, sold: YearSales) -> YearHeat:
    """The heat on the year's statements."""
    period = books.tariff.year(year)
    heat = YearHeat(unknown={row.site.id for row in sold.unknown})
    for supply, sales in heat_sales(books, period, sold):
        if period.last in supply.payers.supplied:
            heat.meters += _meters_on_last_day(supply, period)
        for sale in sales:
            use = supply.metering.use_if_known(sale.period)
            heat.add(supply.site.id, Decimal(sale.figures["energy_kwh"]), use, supply.temperatures(sale.period))
    return heat


def measured_heat(books: Books, year: int) -> YearHeat:
    """The heat of a year that was not billed here: by the readings, or else by the use that was imported."""
    period = books.tariff.year(year)
    heat = YearHeat()
    for supply in _supplies(books, period):
        installation_id = supply.site.id
        metered = [days for meter in supply.metering.meters if (days := meter.period.overlap(period))]
        use = None
        if metered:
            first_day = min(days.first for days in metered)
            use = supply.metering.use_if_known(Period(first_day, max(days.last for days in metered)))
        if use:
            heat.add(installation_id, use.kwh, use, supply.temperatures(period))
        elif year in supply.earlier_use:
            heat.add(installation_id, supply.earlier_use[year].kwh, None, Temperatures())
        elif metered:
            heat.unknown.add(installation_id)
        heat.meters += _meters_on_last_day(supply, period)
    return heat


def heat_sales(books: Books, period: Period, sold: YearSales) -> Iterator[tuple[Supply, list[Sale]]]:
    """Every installation with its statements, but not those on which an owner pays the fixed charges alone."""
    by_installation = grouped(sold.sales, lambda sale: sale.site.id)
    for supply in _supplies(books, period):
        fixed_alone = {(days.customer_id, days.period) for days in supply.payers.during(period) if not days.usage}
        sales = by_installation.get(supply.site.id, [])
        yield supply, [sale for sale in sales if (sale.customer_id, sale.period) not in fixed_alone]


def _supplies(books: Books, period: Period) -> Iterator[Supply]:
    for installation_ids in in_chunks(books, None, "Samler årets forbrug"):
        yield from load_supplies(books, period, installation_ids).values()


def _meters_on_last_day(supply: Supply, period: Period) -> int:
    return sum(period.last in meter.period for meter in supply.metering.meters)
