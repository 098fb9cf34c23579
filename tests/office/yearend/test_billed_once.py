"""Each kWh and each day's fixed charge is billed exactly once, whatever happens in two years."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fjvdesk.office.aconto import rates
from fjvdesk.office.budget import replanning
from tests.support.life import EVENTS, Life
from tests.support.town import FIRST_YEAR, new_office


@pytest.mark.parametrize("tariff", FIRST_YEAR)
def test_two_years_with_every_event(make_office, tariff):
    year = FIRST_YEAR[tariff]
    office = make_office(tariff, years=2)
    life = Life(office, year)
    flat, house, old = life.add_house(), life.add_house(), life.add_house(rolls_over=True)
    contract = life.add_house(billing="monthly_actual")

    def bill_the_month(_):
        life.read(contract)
        assert office.run(rates.issue_rate, life.today.year, life.today.month, kind="use").documents

    def replan(_):
        office.run(
            replanning.replan, year, old.ids.installation, old.tenant, replanning.BudgetChange("use", Decimal(30000))
        )

    story = [
        (0, 1, 31, bill_the_month, contract),
        (0, 2, 20, life.change_meter, house),
        (0, 3, 15, life.vacate, flat),
        (0, 3, 20, replan, old),
        (0, 3, 31, bill_the_month, contract),
        (0, 4, 10, life.extend, house),
        (0, 4, 20, life.sell, flat),
        (0, 5, 31, life.move, flat),
        (0, 6, 5, life.add_meter, house),
        (0, 6, 6, life.fee, house),
        (0, 7, 1, life.misread, house),
        (0, 8, 25, life.fail, old),
        (0, 10, 1, life.remove_meter, house),
        (0, 10, 10, life.owner_pays, old),
        (0, 11, 15, life.take_down, old),
        (1, 2, 1, life.put_up, old),
        (1, 3, 20, life.late_move, flat),
        (1, 4, 5, life.change_meter, house),
        (1, 6, 30, life.leave, old),
        (1, 8, 31, life.move, house),
        (1, 9, 15, life.extend, flat),
    ]
    for later, month, day, event, where in story:
        life.live_until(date(year + later, month, day))
        event(where)

    life.finish()


_EDGES = [1, 242, 243, 364, 365, 366, 367, 379, 381]  # about a price change, the new year, and the settling
_days = st.one_of(st.integers(1, 715), st.sampled_from(_EDGES))


@pytest.mark.long
@pytest.mark.parametrize("tariff", FIRST_YEAR)
@settings(max_examples=4)
@given(events=st.dictionaries(_days, st.sampled_from(EVENTS), min_size=6, max_size=12), rolls_over=st.booleans())
def test_two_years_with_random_events(tmp_path_factory, tariff, events, rolls_over):
    year = FIRST_YEAR[tariff]
    with new_office(tmp_path_factory.mktemp("liv") / "værk.fjv", tariff, None, years=2) as office:
        life = Life(office, year)
        house, start, busy = life.add_house(rolls_over=rolls_over), life.today, life.today

        for offset, event in sorted(events.items()):
            life.live_until(max(start + timedelta(offset), busy + timedelta(1)))
            if life.today < life.end - timedelta(12):
                getattr(life, event)(house)
            busy = life.today

        life.finish()
