"""What a standard house pays for a year, which is how Danish utilities compare their prices."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from pydantic import Field

from fjvdesk.billing.aconto.budget import Norms, expected_bill, use_by_hand
from fjvdesk.billing.metering.degree_days import NormalYear
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.pricing.premises import Part, Premises
from fjvdesk.billing.statements.payers import Obligation
from fjvdesk.core import danish, periods
from fjvdesk.core.models import Model, Quantity
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.tariff.charge import Text
from fjvdesk.tariff.facts import PropertyType
from fjvdesk.tariff.revise import transplanted
from fjvdesk.tariff.sheet import Sheet, Tariff
from fjvdesk.tariff.unpriced import heat_is_priced_by_zone

_LONG_AGO = date(1900, 1, 1)


class House(Model):
    """An invented dwelling. The sizes after its use matter only to a sheet that charges by them."""

    name: Text
    type: PropertyType = "detached_house"
    m2: Quantity = Field(gt=0)
    mwh: Quantity
    heated_m3: Quantity | None = None
    capacity_kw: Quantity | None = None
    capacity_mcal: Quantity | None = None
    flow_m3h: Quantity | None = None
    meter_size: Quantity | None = None

    @property
    def title(self) -> str:
        return f"{self.name} på {danish.number(self.m2)} m² og {danish.number(self.mwh)} MWh"


OLD_HOUSE = House(
    name="Standardhus",
    m2=Decimal(130),
    mwh=Decimal("18.1"),
    heated_m3=Decimal(325),
    capacity_kw=Decimal(8),
    capacity_mcal=Decimal(7),
    flow_m3h=Decimal("0.2"),
    meter_size=Decimal("1.5"),
)
NEW_HOUSE = House(
    name="Nyt standardhus",
    m2=Decimal(125),
    mwh=Decimal("13.4"),
    heated_m3=Decimal("312.5"),
    capacity_kw=Decimal(6),
    capacity_mcal=Decimal("5.2"),
    flow_m3h=Decimal("0.15"),
    meter_size=Decimal("1.5"),
)
"""The standard house from September 2025."""
USUAL_HOUSES = (OLD_HOUSE, NEW_HOUSE)
STANDARD_HOUSE = OLD_HOUSE.title


def standard_house(sheet: Sheet, house: House = OLD_HOUSE) -> Bill:
    """A whole heating year under this sheet alone, without motivation. The use is spread by degree days."""
    year = periods.heating_year(periods.year_of(sheet.period.first, sheet.year_starts), sheet.year_starts)
    tariff = Tariff((transplanted(sheet, year),))
    use = use_by_hand(house.mwh * 1000, None, Norms())
    premises = [(Period(), standard_premises(sheet, house))]
    return expected_bill(tariff, Obligation(year, None), premises, use, NormalYear())


def standard_house_if_known(sheet: Sheet, house: House = OLD_HOUSE) -> Bill | None:
    """The house's year, or None where the sheet needs a fact that the house does not have."""
    try:
        return standard_house(sheet, house)
    except Refused:
        return None


def yearly_prices(sheet: Sheet, houses: Sequence[House] = USUAL_HOUSES) -> str:
    """A line for each house with what it pays, or with why that cannot be said."""
    lines = []
    for house in houses:
        try:
            price = f"{danish.kroner(standard_house(sheet, house).total)} om året inkl. moms"
        except Refused as refused:
            price = str(refused)
        lines.append(f"{house.title}: {price}")
    return "\n".join(lines)


def standard_premises(sheet: Sheet, house: House = OLD_HOUSE) -> Premises:
    """The house as premises. Where the sheet demands a choice, the house has the first."""
    choices = {fact.id: fact.choices[0].id for fact in sheet.facts if fact.choices and fact.default is None}
    return Premises(
        type=house.type,
        parts=(Part(m2=house.m2),),
        zone=sheet.zones[0].id if sheet.zones and heat_is_priced_by_zone(sheet) else None,
        heated_m3=house.heated_m3,
        capacity_kw=house.capacity_kw,
        capacity_mcal=house.capacity_mcal,
        flow_m3h=house.flow_m3h,
        meter_size=house.meter_size,
        normal_year_mwh=house.mwh,
        connected=_LONG_AGO,
        facts=choices,
    )
