"""A statement and an offer for an invented house, to hold against the utility's own worked example."""

from dataclasses import dataclass
from decimal import Decimal

from fjvdesk.billing.connections.offer import OfferJob, price_offer
from fjvdesk.billing.metering.meters import Meter, Reading
from fjvdesk.billing.metering.use import Metering
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.pricing.motivation import Temperatures
from fjvdesk.billing.pricing.premises import Part, Premises
from fjvdesk.billing.statements.statement import StatementFacts, settle
from fjvdesk.billing.trials.standard_house import standard_premises
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import DAY, Period
from fjvdesk.tariff.revise import transplanted
from fjvdesk.tariff.sheet import Sheet, Tariff

_M3_DEGREES_PER_MWH = 860


@dataclass(frozen=True)
class SampleHouse:
    m2: Decimal
    basement_m2: Decimal
    mwh: Decimal
    supply: Decimal
    returned: Decimal  # lower than the supply
    pipe_m: Decimal


def sample_statement(sheet: Sheet, house: SampleHouse) -> Bill:
    """A whole heating year under this sheet alone, with motivation.

    The cooling is not given but follows from the meter's figures, so that a wrong constant shows.
    """
    year = Tariff((sheet,)).ordinary_year(sheet.period.first)
    water = rounded(house.mwh * _M3_DEGREES_PER_MWH / (house.supply - house.returned))
    start = Reading(year.first - DAY, Decimal(0), Decimal(0), None, None)
    end = Reading(year.last, house.mwh, water, None, None)
    facts = StatementFacts(
        period=year,
        premises=[(Period(), _premises(sheet, house))],
        metering=Metering([Meter("1", "MWh", year, [start, end])], []),
        temperatures=Temperatures(house.supply, house.returned),
    )
    return settle(Tariff((transplanted(sheet, year),)), facts).bill


def sample_offer(sheet: Sheet, house: SampleHouse) -> Bill:
    job = OfferJob(date=sheet.period.first, pipe_m=house.pipe_m)
    return price_offer(Tariff((sheet,)), _premises(sheet, house), job).bill


def _premises(sheet: Sheet, house: SampleHouse) -> Premises:
    parts = [Part(m2=house.m2)]
    if house.basement_m2:
        parts.append(Part(m2=house.basement_m2, use="ancillary", place="basement"))
    return standard_premises(sheet).changed(parts=parts)
