"""Whatever is recorded, redated and undone, in any order, each day and each kWh is billed once."""

import random
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.office.aconto.rates import issue_rate
from fjvdesk.office.ledger import accounts
from fjvdesk.office.ledger.statements import issued_figures
from fjvdesk.office.moves import meter_mending, move_mending, move_standing, recording
from fjvdesk.office.moves.recording import Move
from fjvdesk.office.register import meters
from fjvdesk.office.register.create import CustomerDetails
from fjvdesk.office.register.heading import heading
from fjvdesk.office.yearend.corrections import correct
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.register import read
from tests.support.town import add_house, add_reading

START, END = date(2025, 12, 31), date(2027, 12, 31)


def dial(day):
    """The house uses 50 kWh and 1 m³ a day, at 68 and 33 °C. Every meter is set to show the running total."""
    days = (day - START).days
    return read(day, 50 * days, days, 68 * days, 33 * days)


def happen(books, house, chance):
    key, day = house.installation, START + timedelta(chance.randrange(1, 729))
    meter, person = heading(books, key).meters[0], CustomerDetails(f"Kunde {chance.random()}")
    earlier = chance.choice([each.last_day for each in move_standing.handovers(books, key)] or [day])
    event = chance.choice(["move", "move", "vacate", "sale", "redate", "undo", "change", "unchange", "settle"])
    if event in ("move", "vacate"):
        newcomer = person if event == "move" else None
        recording.record_move(books, key, Move(day, newcomer, fee="move", newcomer_owns=chance.random() < 0.3))
    elif event == "sale":
        recording.change_owner(books, key, person, day)
    elif event == "redate":
        move_mending.redate_move(books, key, earlier, day, with_readings=False)
    elif event == "undo":
        move_mending.undo_move(books, key, earlier)
    elif event == "change":
        meters.change_meter(books, meter.id, dial(day), f"M{chance.random()}", "kWh", dial(day))
    elif event == "unchange" and meter.mounted:
        meter_mending.delete_meter(books, meter.id)
    else:
        settle(books, key, [2026])


def settle(books, key, years):
    correct(books, [key], "Rettelse")
    for year in years:
        issue_statements(books, year, [key])


@pytest.mark.parametrize("seed", range(3))
def test_each_day_and_kwh_is_billed_once_and_every_rate_is_deducted_or_credited(make_office, seed):
    office, chance = make_office(today=date(2026, 1, 10)), random.Random(seed)
    house = office.run(add_house, unit="kWh")
    office.run(recording.change_owner, house.installation, CustomerDetails("Udlejer"), date(2019, 6, 1))
    for day in (START, date(2027, 1, 1)):
        office.run(add_reading, house.meter, *dial(day)[:5])
    office.run(issue_rate, 2026, 3)
    office.work_date = date(2028, 1, 15)

    for step in range(12):
        with suppress(Refused):
            office.run(happen, house, chance)
        if step == 5:
            office.run(issue_rate, 2027, 2)
    office.run(add_reading, office.read(heading, house.installation).meters[0].id, *dial(END)[:5])
    office.run(settle, house.installation, [2026, 2027])

    issued = office.read(issued_figures, None)
    days = sorted(
        row.first_day + timedelta(at) for row, _ in issued for at in range((row.last_day - row.first_day).days + 1)
    )
    assert days == [START + timedelta(at) for at in range(1, 731)]
    assert sum(int(figures["energy_kwh"]) for _, figures in issued) == 730 * 50
    for customer_id, owed in office.read(accounts.balances).items():
        assert owed == sum(Decimal(figures["total"]) for row, figures in issued if row.customer_id == customer_id)
