"""What the standard house pays for a year, which is how Danish utilities compare their prices."""

from decimal import Decimal

from fjvdesk.billing.budget import Norms, expected_bill, use_by_hand
from fjvdesk.billing.degree_days import NormalYear
from fjvdesk.billing.lines import Bill
from fjvdesk.billing.payers import Obligation
from fjvdesk.billing.premises import Premises
from fjvdesk.core import periods
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.tariff.revise import transplanted
from fjvdesk.tariff.sheet import Sheet, Tariff

STANDARD_HOUSE = "Standardhus på 130 m² og 18,1 MWh"
_KWH = Decimal(18100)
_HOUSE = {
    **{"parts": [{"m2": 130}], "heated_m3": "325", "capacity_kw": "8", "capacity_mcal": "7", "flow_m3h": "0.2"},
    **{"meter_size": "1.5", "normal_year_mwh": "18.1", "connected": "1900-01-01"},
}


def standard_premises(sheet: Sheet) -> Premises:
    """A choice of the sheet's own has its default, or else the first."""
    choices = {fact.id: fact.choices[0].id for fact in sheet.facts if fact.choices and fact.default is None}
    return Premises.model_validate({**_HOUSE, "facts": choices})


def standard_house(sheet: Sheet) -> Bill:
    """A whole heating year under this sheet alone, without motivation. The use is spread by degree days."""
    year = periods.heating_year(periods.year_of(sheet.period.first, sheet.year_starts), sheet.year_starts)
    house = [(Period(), standard_premises(sheet))]
    use = use_by_hand(_KWH, None, Norms())
    return expected_bill(Tariff((transplanted(sheet, year),)), Obligation(year, None), house, use, NormalYear())


def standard_house_if_known(sheet: Sheet) -> Bill | None:
    """None where the sheet needs a fact of its own that no standard house has."""
    try:
        return standard_house(sheet)
    except Refused:
        return None
