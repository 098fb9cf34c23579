"""Random events between a year's billing runs."""

import random
from datetime import date, timedelta
from decimal import Decimal as D

import pytest

from fjvdesk.office.budget import plans, replanning
from fjvdesk.office.budget.replanning import BudgetChange
from fjvdesk.office.ledger import accounts, documents, statements
from tests.support.budget import add_mandate, bill, budgeted_house, change_tenant, credit_lapsed_rates
from tests.support.town import FIRST_YEAR


@pytest.mark.parametrize("tariff", FIRST_YEAR)
def test_whatever_happens_each_date_is_billed_once_and_to_whoever_lives_there(make_office, tariff):
    year, chance = FIRST_YEAR[tariff], random.Random(tariff)
    office = make_office(tariff, date(year - 1, 12, 1))
    houses = [office.run(budgeted_house, year, f"Kunde {n}", f"Vej {n}") for n in range(6)]
    staying = list(houses)
    office.run(add_mandate, houses[0])
    dates = office.read(lambda books: books.tariff.due_dates(year))
    for number in range(1, len(dates) + 1):
        house = chance.choice(staying)
        office.run(
            replanning.replan, year, house.installation, house.customer, BudgetChange("use", D(30000 + 5000 * number))
        )
        office.run(documents.credit, chance.choice(bill(office, number, year=year).documents).number, "Fejl")
        staying.remove(leaver := chance.choice(staying))
        last_day = date(year, 1, 1) + timedelta(chance.randrange(360))
        office.run(change_tenant, leaver, last_day)
        office.run(credit_lapsed_rates, leaver)
    for number in 2 * list(range(1, len(dates) + 1)):
        bill(office, number, year=year)

    found, billed = office.read(plans.plans, year), office.read(statements.billed_instalments, year)

    assert sorted((row.installation_id, row.due) for row in billed) == [
        (h.installation, d) for h in houses for d in dates
    ]
    for plan in (plan for each in found.values() for plan in each):
        assert all(rate.billed and rate.due in plan.period for rate in plan.rates)
    assert [found[house.installation][0].left_over for house in staying] == [0] * len(staying)
    assert office.read(accounts.balances)[houses[0].customer] == found[houses[0].installation][0].billed
