"""A house under Hals's sheet with two years of readings."""

from datetime import date
from decimal import Decimal

from fjvdesk.billing.metering.degree_days import NORMAL_DEGREE_DAYS
from fjvdesk.core.periods import Period
from fjvdesk.office.budget.settings import set_degree_days
from tests.support.town import add_reading
from tests.support.yearend import read_house


def house_with_two_years(books, name="Søren Kjærgaard", address="Havnegade 12", first_year=2026):
    """18,1 MWh at 33 °C return, then 20 MWh at 38 °C.

    The second year costs 750 + 3.250 + 10.300 + 3,4 % of 10.300 with VAT, 18.312,75 kr. That is 1.660,87 kr. more.
    """
    house = read_house(books, name, address, first_year)
    add_reading(books, house.meter, date(first_year + 1, 12, 31), "138.1", "2970", "201960", "100510")
    return house


def colder_second_year(books, first_year=2026):
    """A normal year, then one with 10 % more degree days. A quarter is hot water, so it calls for 7,5 % more heat."""
    months = {}
    for month in Period(date(first_year, 1, 1), date(first_year + 1, 12, 31)).months():
        factor = 1 if month.first.year == first_year else Decimal("1.1")
        months[month.first] = NORMAL_DEGREE_DAYS[month.first.month - 1] * factor
    set_degree_days(books, months)
