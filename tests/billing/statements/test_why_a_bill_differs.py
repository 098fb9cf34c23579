"""The difference between two years' bills, by cause. Every expected amount is worked by hand, with 25 % VAT."""

from datetime import date, timedelta
from decimal import Decimal as D
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fjvdesk.billing.metering.degree_days import NormalYear
from fjvdesk.billing.metering.meters import Meter, Reading
from fjvdesk.billing.metering.use import Metering
from fjvdesk.billing.metering.weather import Weather
from fjvdesk.billing.pricing.lines import free_line
from fjvdesk.billing.pricing.motivation import Temperatures
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.billing.statements.causes import Cause
from fjvdesk.billing.statements.explaining import Explainer
from fjvdesk.billing.statements.statement import StatementFacts, settle
from fjvdesk.core.periods import DAY, Period, heating_year
from fjvdesk.office.yearend.last_year import as_billed_year
from fjvdesk.tariff.load import load_tariff, parse_sheet
from fjvdesk.tariff.revise import next_year
from fjvdesk.tariff.sheet import Tariff
from tests.support.town import FIRST_YEAR

BEFORE = heating_year(2026)
NOW = heating_year(2027)
EVEN = NormalYear((D(250),) * 12, hot_water=D("0.2"))
AREA = "area: {text: Areal, weights: [{factor: 1}]}\n"
PLAIN = """
yearly:
  - {id: rent, text: Abonnement, price: 800}
  - {id: fixed, text: Fast bidrag, per: area, price: %s}
usage:
  - {id: heat, text: Varme, per: MWh, price: %s}
motivation:
  {text: Motivation, measure: return, neutral: {rows: [{low: 30, high: 36}]}, surcharge: {percent: 1}, of: heat}
"""
BANDS = "usage: [{id: heat, text: Varme, per: MWh, bands: [{up_to: 20, price: %s}, {price: %s}]}]"
WATER = "usage: [{id: water, text: Vand, per: m3, price: %s}]"
CLASSES = "yearly: [{id: rent, text: Leje, table: {by: area, rows: [{up_to: 120, price: %s}, {price: %s}]}}]"
SHARE = "usage: [{id: heat, text: Varme, per: MWh, price: %s}, {id: off, text: Rabat, percent: -10, of: heat}]"
CEILING = """
yearly:
  - {id: fixed, text: Fast bidrag, per: area, price: 20}
  - {id: most, text: Loft, price: 2200, limit: ceiling, applies_to: fixed}
"""


def two_years(old_rules, new_rules):
    head = "utility: Åby Varme\nvalid: {from: %d-01-01, to: %d-12-31}\n" + AREA
    return Tariff.of([parse_sheet(head % (2026, 2026) + old_rules), parse_sheet(head % (2027, 2027) + new_rules)])


def billed(tariff, period, mwh=20, m2=100, returned=33, m3=400, fee=None):
    readings = [Reading(period.first - DAY, D(0), D(0)), Reading(period.last, D(mwh), D(m3))]
    facts = StatementFacts(
        period=period,
        premises=[(Period(), Premises(parts=[{"m2": m2}]))],
        metering=Metering([Meter("1", "MWh", period, readings)]),
        temperatures=Temperatures(D(68), D(returned)),
        extra_lines=[free_line("Rykker", D(1), "stk.", D(fee), vat=False)] if fee else [],
    )
    return as_billed_year(settle(tariff, facts))


def weather(degree_days_now=250):
    months = {month.first: D(250) for month in BEFORE.months()}
    return Weather(EVEN, months | {month.first: D(degree_days_now) for month in NOW.months()})


def causes(tariff, before, now, climate=None):
    return Explainer(tariff, climate or weather()).explain(before, now).by_cause


def test_each_cause_gets_its_own_kroner():
    """12.800 kr. without VAT become 800 + 2.640 + 12.650 + 253. The weather called for 0,2 + 0,8 × 1,1 = 1,08 times."""
    tariff = two_years(PLAIN % (20, 500), PLAIN % (22, 550))
    now = billed(tariff, NOW, mwh=23, m2=120, returned=38, fee=100)

    assert causes(tariff, billed(tariff, BEFORE), now, weather(275)) == {
        Cause.WEATHER: D("1000.00"),  # 1,6 MWh × 500
        Cause.OWN_USE: D("875.00"),  # 1,4 MWh × 500
        Cause.AREA: D("500.00"),  # 20 m² × 20
        Cause.PRICES: D("1737.50"),  # 23 MWh × 50 + 120 m² × 2
        Cause.COOLING: D("316.25"),  # 2 % of 12.650
        Cause.ONE_OFF: D("100.00"),
    }


def test_a_missing_month_of_degree_days_leaves_weather_and_own_use_as_one():
    tariff = two_years(PLAIN % (20, 500), PLAIN % (20, 500))
    months = dict(weather(275).actual)
    del months[date(2026, 7, 1)]

    amounts = causes(tariff, billed(tariff, BEFORE), billed(tariff, NOW, mwh=23), Weather(EVEN, months))

    assert amounts == {Cause.USE: D("1875.00")}


def test_a_first_half_year_against_a_whole_one_is_a_matter_of_days():
    """184 days paid 403,29 + 1.008,22 of the 2.800 kr., and half of an even year's heat, 5.000 kr."""
    tariff = two_years(PLAIN % (20, 500), PLAIN % (20, 500))
    before = billed(tariff, Period(date(2026, 7, 1), BEFORE.last), mwh=10)

    assert causes(tariff, before, billed(tariff, NOW)) == {Cause.DAYS: D("7985.61")}


@pytest.mark.parametrize(
    ("old", "new", "before", "now", "expected"),
    [
        # The same 4 degrees cost more only because heat does: 20 MWh × 50 × 1,04.
        (PLAIN % (20, 500), PLAIN % (20, 550), {"returned": 40}, {"returned": 40}, {Cause.PRICES: 1300}),
        # Reaching a cheaper band is no change of price: 2 × 500 + 5 × 400.
        (BANDS % (500, 400), BANDS % (500, 400), {"mwh": 18}, {"mwh": 25}, {Cause.OWN_USE: 3750}),
        # The prices rose 20 × 10 + 5 × 40.
        (BANDS % (500, 400), BANDS % (510, 440), {"mwh": 18}, {"mwh": 25}, {Cause.OWN_USE: 3750, Cause.PRICES: 500}),
        # 10 % more heat takes 40 m³ more. The other 60 m³ are poorer cooling.
        (WATER % 20, WATER % 20, {}, {"mwh": 22, "m3": 500}, {Cause.OWN_USE: 1000, Cause.COOLING: 1500}),
        # A larger house is in a class that cost 300 more, and has risen by 100.
        (CLASSES % (600, 900), CLASSES % (640, 1000), {}, {"m2": 130}, {Cause.AREA: 375, Cause.PRICES: 125}),
        # The discount follows the heat: 90 % of 2 × 500, and of 22 × 100.
        (SHARE % 500, SHARE % 600, {}, {"mwh": 22}, {Cause.OWN_USE: 1125, Cause.PRICES: 2475}),
        # 30 m² × 20, of which the ceiling takes 400 back.
        (CEILING, CEILING, {}, {"m2": 130}, {Cause.AREA: 750, Cause.LIMITS: -500}),
        # A charge that the sheet has dropped or added is a change of prices: 10.000 − 8.000.
        (WATER % 20, BANDS % (500, 400), {}, {}, {Cause.PRICES: 2500}),
    ],
)
def test_other_kinds_of_charge(old, new, before, now, expected):
    tariff = two_years(old, new)

    assert causes(tariff, billed(tariff, BEFORE, **before), billed(tariff, NOW, **now)) == expected


@cache
def risen(name, percent):
    sheet = load_tariff(name).sheets[0]
    return Tariff.of([sheet, next_year(sheet, D(percent))])


@st.composite
def years(draw, tariff, year):
    whole = tariff.year(year)
    late = draw(st.sampled_from([0, 0, 45, 200, 360]))
    return billed(
        tariff,
        Period(whole.first + timedelta(late), whole.last),
        mwh=draw(st.decimals(0, 90, places=3)),
        m2=draw(st.sampled_from([57, 130, 640])),
        returned=draw(st.decimals(20, 55, places=2)),
        m3=draw(st.decimals(1, 2000, places=2)),
        fee=draw(st.none() | st.decimals(-500, 500, places=2)),
    )


@settings(max_examples=120)
@given(st.data(), st.sampled_from(sorted(FIRST_YEAR)), st.sampled_from([0, 7]), st.booleans())
def test_the_causes_add_up_to_the_oere_under_every_shipped_tariff(data, name, percent, has_degree_days):
    tariff = risen(name, percent)
    before = data.draw(years(tariff, FIRST_YEAR[name]))
    now = data.draw(years(tariff, FIRST_YEAR[name] + 1))
    months = Period(before.period.first, now.period.last).months() if has_degree_days else []
    climate = Weather(actual={month.first.replace(day=1): D(37 * (at % 13)) for at, month in enumerate(months)})

    amounts = causes(tariff, before, now, climate)

    assert sum(amounts.values()) == now.bill.total - before.bill.total
    assert all(amount == round(amount, 2) for amount in amounts.values())
    assert (Cause.USE if has_degree_days else Cause.WEATHER) not in amounts
    if name == "hals" and not percent:
        assert Cause.PRICES not in amounts
