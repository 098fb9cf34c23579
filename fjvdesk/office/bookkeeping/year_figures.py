"""One year's key figures. A figure that rests on something unknown is None."""

from dataclasses import dataclass
from decimal import Decimal

from sqlmodel import func, select

from fjvdesk.billing.trials.standard_house import standard_house_if_known
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.units import convert
from fjvdesk.office.bookkeeping import accrual, closing, heat, journal
from fjvdesk.office.bookkeeping.accrual import Revenue
from fjvdesk.office.bookkeeping.heat import YearHeat
from fjvdesk.office.bookkeeping.plant import Plant, PlantYear, plant_year
from fjvdesk.office.session.books import Books
from fjvdesk.office.tariffs.houses import standard_houses
from fjvdesk.office.yearend.sales import YearSales, area_of, year_sales
from fjvdesk.store.tables.metering import EarlierUse, StoredReading
from fjvdesk.tariff.prices import RUNNING

# Contributions pay for new plant, and a surplus that is paid back is no part of what the year's prices brought in.
_RECOVERING = (*RUNNING, "fee", "other", "dropped", "interest")


@dataclass(frozen=True)
class YearFigures:
    period: Period
    sold: YearSales
    heat: YearHeat
    revenue: Revenue | None  # none for a year that was not billed here
    house_prices: list[Decimal | None]  # with VAT, in the order of the standard houses
    typed: PlantYear
    billed_from_start: bool  # false where the file's billing began within the year

    @property
    def whole(self) -> bool:
        """Whether the sums cover every installation and all the year's days."""
        return self.billed_from_start and not self.heat.unknown

    @property
    def mwh(self) -> Decimal | None:
        return convert(self.heat.kwh, "kWh", "MWh") if self.heat.installations else None

    @property
    def gj(self) -> Decimal | None:
        return convert(self.heat.kwh, "kWh", "GJ") if self.heat.installations else None

    @property
    def area(self) -> Decimal | None:
        return area_of(self.sold.sales) or None

    @property
    def cooling(self) -> Decimal | None:
        supply = self.heat.supply.degrees
        returned = self.heat.returned.degrees
        return None if supply is None or returned is None else supply - returned

    @property
    def heat_sales(self) -> Decimal | None:
        return self.earned(*RUNNING)

    def earned(self, *accounts: str) -> Decimal | None:
        if self.revenue is None:
            return None
        return total(self.revenue.get(account, ZERO) for account in accounts)

    def price_per(self, quantity: Decimal | None) -> Decimal | None:
        """What the heat was sold for, with its fixed charges, for each of that quantity's units."""
        sales = self.heat_sales
        return sales / quantity if sales is not None and quantity else None

    @property
    def loss_mwh(self) -> Decimal | None:
        """Heat that is sold but not counted would pass for loss, so it takes a whole year."""
        if self.typed.produced_mwh is None or self.mwh is None or not self.whole:
            return None
        return self.typed.produced_mwh - self.mwh

    @property
    def loss_percent(self) -> Decimal | None:
        loss = self.loss_mwh
        produced = self.typed.produced_mwh
        return 100 * loss / produced if loss is not None and produced else None

    @property
    def recovering(self) -> Decimal | None:
        """The income that is held against the costs."""
        earned = self.earned(*_RECOVERING)
        if earned is None or self.typed.costs is None or not self.whole:
            return None
        return earned + (self.typed.other_income or ZERO)

    @property
    def recovery(self) -> Decimal | None:
        """Positive is over-recovery, which is owed to the customers."""
        income = self.recovering
        return None if income is None or self.typed.costs is None else income - self.typed.costs

    @property
    def carried_forward(self) -> Decimal | None:
        """What next year's prices must make up for. It is known only once the earlier years' has been typed."""
        recovery = self.recovery
        paid_back = self.earned("surplus")
        if recovery is None or paid_back is None or self.typed.brought_forward is None:
            return None
        return self.typed.brought_forward + recovery + paid_back


def year_figures(books: Books, year: int) -> YearFigures:
    tariff = books.tariff
    period = tariff.year(year)
    sold = year_sales(books, year)
    first_days = [sale.period.first for sale in sold.sales] + [row.period.first for row in sold.unknown]
    revenue = None
    if sold.sales:
        accrued = accrual.accrual_of(books, year, sold)
        rows = closing.revenue_rows(books, accrued, journal.postings(books, period))
        revenue = {row.account: row.amount for row in rows}
    return YearFigures(
        period=period,
        sold=sold,
        heat=heat.billed_heat(books, year, sold) if first_days else heat.measured_heat(books, year),
        revenue=revenue,
        house_prices=_house_prices(books, period),
        typed=plant_year(books, year),
        billed_from_start=min(first_days, default=period.first) == period.first,
    )


def first_known_year(books: Books) -> int:
    """The earliest year that has a sheet, a reading, imported use or typed figures."""
    tariff = books.tariff
    years = [tariff.year_of(tariff.sheets[0].period.first), *map(int, books.settings(Plant).years)]
    if first_reading := books.session.exec(select(func.min(StoredReading.day))).one():
        years.append(tariff.year_of(first_reading + DAY))
    if first_imported := books.session.exec(select(func.min(EarlierUse.year))).one():
        years.append(first_imported)
    return min(years)


def _house_prices(books: Books, period: Period) -> list[Decimal | None]:
    """By the last sheet that held in the year."""
    sheets = [sheet for span, sheet in books.tariff.spans if span.overlap(period)]
    prices = []
    for house in standard_houses(books):
        bill = standard_house_if_known(sheets[-1], house) if sheets else None
        prices.append(bill.total if bill else None)
    return prices
