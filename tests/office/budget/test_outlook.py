from datetime import date
from decimal import Decimal as D

from fjvdesk.billing.metering.degree_days import NORMAL_DEGREE_DAYS
from fjvdesk.office.budget.outlook import outlooks
from fjvdesk.office.budget.overview import overview
from fjvdesk.office.budget.settings import set_degree_days
from fjvdesk.office.moves.recording import Move, record_move
from tests.support.budget import budgeted_house, change_tenant, read_since
from tests.support.town import add_reading

MIDSUMMER = date(2027, 6, 30)


def test_the_lists_put_the_largest_back_payment_and_the_worst_cooling_first(make_office):
    office = make_office(today=date(2027, 7, 1))
    for name, mwh, returned in (("Som ventet", "10.865", 28), ("Ødsel", "15", 33), ("Varm retur", "15", 40)):
        office.run(read_since, office.run(budgeted_house, 2027, name, f"{name} 1"), MIDSUMMER, mwh, 400, 68, returned)
    office.run(budgeted_house, 2027, "Ulæst", "Vej 1")

    found = office.read(outlooks, 2027)

    # 24,989 kWh cost (4000 + 12,869.34) x 1.25 = 21,086.68, and 4 degrees add 875.12 x 1.25; a conto is 16,651.88
    assert [(row.name, row.balance) for row in found.back_payments] == [
        ("Varm retur", D("5528.70")),
        ("Ødsel", D("4434.80")),
    ]
    assert [(row.name, row.degrees) for row in found.by_cooling] == [
        ("Varm retur", 4),
        ("Ødsel", 0),
        ("Som ventet", -2),
    ]
    assert (found.surcharge_total, found.unread) == (D("1093.90"), 1)


def test_a_cold_spring_is_not_taken_for_a_higher_pace(make_office):
    office = make_office(today=date(2027, 7, 1))
    office.run(read_since, office.run(budgeted_house), MIDSUMMER, "15", 400)
    cold = {date(2027, month, 1): days * D("1.2") for month, days in enumerate(NORMAL_DEGREE_DAYS[:6], 1)}
    office.run(set_degree_days, cold)

    (row,) = office.read(outlooks, 2027).rows

    assert row.kwh == 23624  # 15,000 + 15,000 x 0.399743 / (0.75 x 1.2 x 1972 / 3112 + 0.125)


def test_a_few_days_do_not_set_the_pace_and_missing_temperatures_do_not_stop_the_forecast(office):
    house = office.run(budgeted_house)
    office.run(add_reading, house.meter, date(2027, 1, 5), "120.1")

    (row,) = office.read(outlooks, 2027).rows

    assert row.kwh == 19674  # 2000 + 18,100 x (1 - 0.145914 x 5 / 31)
    assert "følger budgettet" in row.working and "temperaturerne mangler" in row.working


def test_the_overview_shows_last_year_until_a_month_of_the_new_one_is_read(make_office):
    office = make_office(today=date(2027, 2, 2))
    house = office.run(budgeted_house)
    assert office.read(overview, house.installation).name == "2026"

    office.run(read_since, house, date(2027, 1, 31), "3", 80, 62, 41)
    shown = office.read(overview, house.installation)

    assert (shown.use.now[:2], shown.use.before[0], shown.budgeted[0]) == ((3000, None), 2641, 2641)
    assert (shown.temperatures.values[0], shown.temperatures.low[0], shown.temperatures.high[0]) == (41, 32, 38)


def test_the_overview_keeps_a_leavers_use_and_a_newcomers_apart(make_office):
    office = make_office(today=date(2027, 9, 1))
    house = office.run(budgeted_house)
    newcomer = office.run(change_tenant, house, MIDSUMMER)
    office.run(read_since, house, date(2027, 8, 31), "12", 300)

    new, old = (
        office.read(overview, house.installation),
        office.read(overview, house.installation, (2027, house.customer)),
    )

    assert new.choice == (2027, newcomer)
    assert [at for at, kwh in enumerate(new.use.now, 1) if kwh] == [7, 8]
    assert [at for at, kwh in enumerate(old.use.now, 1) if kwh] == [1, 2, 3, 4, 5, 6]


def test_a_customer_who_comes_back_within_the_year_gets_one_forecast_for_both_stretches(make_office):
    office = make_office(today=date(2027, 7, 1))
    house = office.run(budgeted_house)
    office.run(read_since, house, MIDSUMMER, "10.865", 400)
    office.run(change_tenant, house, MIDSUMMER)
    office.run(record_move, house.installation, Move(date(2027, 11, 30), house.customer))

    row = next(row for row in office.read(outlooks, 2027).rows if row.customer_id == house.customer)

    # December is 0.75 x 461 / 3112 + 0.25 / 12 = 0.131936 of a year, and the first half 0.600257
    assert row.kwh == 10865 + 2388
    # 750 and 3,250 x (181 + 31) / 365 = 435.62 + 1,887.67; 5,595.48 + 1,229.82 for the heat; and VAT
    assert (row.total, row.measured_to) == (D("11435.74"), MIDSUMMER)
