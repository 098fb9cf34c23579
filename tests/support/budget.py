"""Houses with a budget, and the events that change one."""

from datetime import date
from decimal import Decimal

from sqlmodel import select

from fjvdesk.core.periods import DAY
from fjvdesk.office.aconto import rates, stranded
from fjvdesk.office.budget import plans
from fjvdesk.office.register import create
from fjvdesk.office.supply.supplies import payers_of
from fjvdesk.store.tables.register import Customer, Mandate, Tenancy
from tests.support.town import add_house, add_reading, add_standard_year


def budgeted_house(books, year=2027, *names, **customer):
    """It used the standard 18,1 MWh the year before, so under Hals's sheet its budget is 16.651,88 kr."""
    house = add_house(books, *names)
    add_standard_year(books, house.meter, year - 1)
    for name, value in customer.items():
        setattr(books.get(Customer, house.customer), name, value)
    return house


def read_since(books, house, day, mwh, m3=0, supply=68, returned=33):
    """A reading so much above the standard year's last."""
    water = Decimal(m3)
    registers = Decimal("118.1") + Decimal(mwh), 2470 + water, 167960 + water * supply, 81510 + water * returned
    add_reading(books, house.meter, day, *registers)


def add_mandate(books, house):
    books.add(Mandate(customer_id=house.customer, first_day=date(2020, 1, 1), number="1", key="0" * 15))


def change_tenant(books, house, last_day):
    """Returns the newcomer's id."""
    books.session.exec(select(Tenancy).where(Tenancy.customer_id == house.customer)).one().last_day = last_day
    newcomer = create.create_customer(books, create.CustomerDetails("Nina Ny"))
    books.add(Tenancy(installation_id=house.installation, customer_id=newcomer.id, first_day=last_day + DAY))
    return newcomer.id


def credit_lapsed_rates(books, house):
    """What recording a move does to the leaver's rates."""
    payers = payers_of(books, house.installation)
    return stranded.give_back(books, stranded.lapsed_rates(books, (house.installation, house.customer), payers))


def plan_of(office, house, year=2027, nth=0):
    return office.read(plans.plans, year)[house.installation][nth]


def amounts(plan):
    return [str(rate.amount) for rate in plan.rates]


def bill(office, number, today=None, year=2027, **options):
    office.work_date = today or office.work_date
    return office.run(rates.issue_rate, year, number, **options)
