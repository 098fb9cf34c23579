from datetime import date
from decimal import Decimal as D
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fjvdesk.billing.aconto.budget import Norms, expected_yearly_bill, use_by_hand, use_from_area, use_from_history
from fjvdesk.billing.aconto.instalments import PriceStep, planned, schedules
from fjvdesk.billing.metering.degree_days import NORMAL_DEGREE_DAYS, NormalYear
from fjvdesk.billing.metering.history import Past, UseHistory, compare, year_before
from fjvdesk.billing.metering.meters import Meter, Reading
from fjvdesk.billing.metering.use import Metering
from fjvdesk.billing.metering.weather import Weather
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core.periods import Period, heating_year
from fjvdesk.core.problems import Missing
from fjvdesk.tariff.load import load_tariff

YEAR = heating_year(2026)
HOUSE = Premises.model_validate({"parts": [{"m2": 130}]})


def weather(**factors):
    """weather(y2026="1.2") has 20 % more degree days than normal in every month of 2026."""
    months = list(enumerate(NORMAL_DEGREE_DAYS, 1))
    actual = {date(int(key[1:]), month, 1): days * D(by) for key, by in factors.items() for month, days in months}
    return Weather(NormalYear(), actual)


def test_a_cold_year_is_corrected_down_but_its_hot_water_is_not():
    use = use_from_history(Past(YEAR, D(23000), D(600)), weather(y2026="1.2"), Norms())

    assert (use.kwh, use.volume) == (20000, 600)  # 23,000 / (0.75 x 1.2 + 0.25); the m³ are last year's
    assert "115,0 % af et normalår" in use.working


def test_without_degree_days_the_working_says_that_nothing_is_corrected():
    use = use_from_history(Past(YEAR, D(23000)), Weather(), Norms())

    assert (use.kwh, use.volume) == (23000, D("565.14"))  # 23,000 x 0.86 / 35
    assert "ikke korrigeret for vejret" in use.working


def test_part_of_a_year_is_scaled_by_its_share_and_a_summer_is_too_little():
    autumn, summer = Period(date(2026, 7, 1), YEAR.last), Period(date(2026, 5, 1), date(2026, 9, 30))

    # 0.75 x 1140 / 3112 + 0.25 / 2 = 0.399743
    assert use_from_history(Past(autumn, D(8000)), Weather(), Norms()).kwh == 20013
    assert use_from_history(Past(summer, D(3000)), Weather(), Norms()) is None


def test_days_with_the_meter_down_do_not_lower_the_expected_use():
    down = Period(YEAR.first, date(2026, 6, 30))

    assert use_from_history(Past(YEAR, D(8000), unheated=[down]), Weather(), Norms()).kwh == 20013


@pytest.mark.parametrize(
    ("facts", "kwh"),
    [
        (
            {"parts": [{"m2": 130}, {"m2": 40, "use": "ancillary"}, {"m2": 500, "use": "storage", "heating": "cold"}]},
            18200,
        ),
        ({"agreed_m2": 100}, 14000),
        ({"capacity_kw": 50}, 90000),
        ({"parts": [{"m2": 130}], "normal_year_mwh": "12.5"}, 12500),
    ],
)
def test_without_history_the_use_follows_what_is_heated(facts, kwh):
    assert use_from_area(Premises.model_validate(facts), Norms()).kwh == kwh


def test_no_area_is_refused_rather_than_taken_as_no_use():
    with pytest.raises(Missing, match="areal"):
        use_from_area(Premises(), Norms())


@pytest.mark.parametrize(
    ("tariff", "day", "total"),
    [
        ("hals", date(2026, 6, 1), "16651.88"),  # (750 + 3250 + 18.1 x 515) x 1.25
        ("kalundborg", date(2024, 6, 1), "21133.00"),  # (4745 + 270 + 18.1 x 644 + 470 x 0.5) x 1.25
        # January to August weigh 0.75 x 2012 / 3112 + 0.25 x 8 / 12, or 11,793 kWh: 6250.29 + 1702.89 + 1100 + 5720
        ("aulum", date(2025, 6, 1), "18466.48"),
    ],
)
def test_the_expected_yearly_bill_needs_no_meter_and_has_no_motivation(tariff, day, total):
    use = use_by_hand(D(18100), D(470), Norms())

    bill = expected_yearly_bill(load_tariff(tariff, Path()), day, HOUSE, use, NormalYear())

    assert bill.total == D(total)
    assert not [line for line in bill.lines if line.estimate or "skøn" in line.working or line.group == "motivation"]


@given(st.integers(0, 10**9), st.integers(1, 12))
def test_rates_are_equal_but_for_the_last_and_do_not_move_as_they_are_billed(oere, count):
    amount = D(oere) / 100
    dates = [(month, date(2027, month, 5)) for month in range(1, count + 1)]

    rates = planned(amount, dates, "rate", [])

    shares = [rate.amount for rate in rates]
    assert sum(shares) == amount
    assert min(shares) >= 0 and max(shares) - min(shares) <= D(count) / 2 + 1
    assert amount < 100 or len(set(shares[:-1])) <= 1
    for billed in range(1, count):
        assert planned(amount, dates[billed:], "rate", rates[:billed]) == rates[billed:]


def test_a_price_step_is_carried_by_the_rates_from_its_day():
    dates = [(number, date(2027, month, 5)) for number, month in enumerate((2, 4, 7, 10), 1)]

    rates = planned(D(17000), dates, "rate", [], [PriceStep(date(2027, 7, 1), D(1000))])

    assert [rate.amount for rate in rates] == [4000, 4000, 4500, 4500]


def test_monthly_rates_fall_due_with_the_sheets_rates_where_it_has_one():
    monthly = schedules(load_tariff("aulum", Path()), 2025)["month"]

    assert [day.day for day in monthly] == [2, 3, 2, 1, 2, 2, 2, 2, 1, 2, 2, 2]


def test_a_february_is_compared_with_the_whole_february_before():
    assert year_before(Period(date(2025, 2, 1), date(2025, 2, 28))) == Period(date(2024, 2, 1), date(2024, 2, 29))


def test_a_comparison_is_corrected_only_when_every_month_shown_has_its_degree_days():
    readings = [Reading(date(year, 12, 31), D(kwh)) for year, kwh in ((2024, 0), (2025, 20000), (2026, 43000))]
    history = UseHistory(Metering([Meter("1", "kWh", Period(), readings)]))

    plain = compare(history, YEAR, weather(y2026="1.2"))
    corrected = compare(history, YEAR, weather(y2025="1", y2026="1.2"))

    assert (plain.corrected, plain.spread, plain.totals) == (False, True, (23000, 20000))
    assert corrected.corrected
    assert abs(corrected.totals[0] - 20000) <= 6  # each month is rounded


def test_a_comparison_hides_what_the_customer_before_used():
    readings = [Reading(date(year, 12, 31), D(kwh)) for year, kwh in ((2024, 0), (2026, 40000))]
    history = UseHistory(Metering([Meter("1", "kWh", Period(), readings)]), since=date(2026, 7, 1))

    found = compare(history, YEAR, Weather())

    assert [each is not None for each in found.now] == [False] * 6 + [True] * 6
    assert set(found.before) == {None}
