"""What is budgeted and billed while no meter is up."""

from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.office.aconto import rates
from fjvdesk.office.budget import plans
from fjvdesk.office.connections import work
from fjvdesk.office.ledger import documents
from fjvdesk.office.register import meters
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.connections import Job, house, reading
from tests.support.town import add_house, add_reading


def budget(office, year, installation):
    (plan,) = office.read(plans.plans, year)[installation]
    return plan.budget


def take_down(office, meter, day, reason):
    office.work_date = day
    office.run(meters.take_down, meter, reading(day, 500), reason)


def test_the_rates_of_a_house_that_waits_for_its_meter_hold_only_the_fixed_charges(make_office):
    job = Job(office := make_office("aalborg", date(2026, 2, 2)), house({"zone": "north"})).laid()
    job.final(pipe_m=34)
    office.work_date = date(2027, 2, 5)

    (installation,) = job.do(work.start_fixed_charges)

    # 332 days of 976 + 140 × 11,20 + 140 × 20: 887,76 + 1.426,24 + 2.546,85, and VAT
    assert budget(office, 2027, installation).total == Decimal("6076.06")
    assert "ikke regnet med varme" in budget(office, 2027, installation).note


def test_the_rates_leave_out_the_heat_until_the_meter_is_up_again(office):
    home = office.run(add_house)
    take_down(office, home.meter, date(2026, 11, 30), "rebuild")
    office.work_date = date(2027, 1, 10)

    (first,) = office.run(rates.issue_rate, 2027, 1).documents
    assert first.amount == 1250  # (750 + 130 × 25) and VAT, in four rates

    office.work_date = date(2027, 6, 30)
    office.run(meters.put_up, home.installation, "2", "MWh", reading(office.today, 0))
    (heat,) = [line for line in budget(office, 2027, home.installation).bill.lines if line.group == "usage"]
    assert (heat.period.first, heat.period.last) == (date(2027, 7, 1), date(2027, 12, 31))


@pytest.mark.parametrize(
    ("tariff", "reason", "fixed"),
    [
        ("aalborg", "rebuild", "599.67"),  # 90 days of 976 and of 130 × 11,20: 240,66 + 359,01
        ("aalborg", "arrears", "2432.00"),
        ("hals", "rebuild", "4000.00"),
    ],
)
def test_the_sheet_says_whether_fixed_charges_go_on_while_the_meter_is_down(make_office, tariff, reason, fixed):
    office = make_office(tariff)
    home = office.run(add_house)
    office.run(add_reading, home.meter, date(2025, 12, 31), 490, 12740, 12740 * 68, 12740 * 33)
    take_down(office, home.meter, date(2026, 3, 31), reason)
    budgeted = budget(office, 2026, home.installation).bill
    office.work_date = date(2027, 1, 10)

    statement = office.read(documents.load, *office.run(issue_statements, 2026, [home.installation]).numbers)

    for bill in (budgeted, statement):
        assert sum(line.amount for line in bill.lines if line.group == "yearly") == Decimal(fixed)
