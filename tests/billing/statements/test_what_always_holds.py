from datetime import date, timedelta
from decimal import Decimal as D
from itertools import accumulate, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fjvdesk.billing.connections.offer import DevelopmentJob, OfferJob, price_development, price_offer
from fjvdesk.billing.metering.degree_days import NormalYear
from fjvdesk.billing.metering.meters import Meter, Reading, Rollover
from fjvdesk.billing.metering.use import Estimate, Metering
from fjvdesk.billing.pricing.area import area_of
from fjvdesk.billing.pricing.motivation import Temperatures
from fjvdesk.billing.pricing.premises import Part, Premises
from fjvdesk.billing.statements.statement import StatementFacts, settle
from fjvdesk.core.periods import DAY, Period, heating_year
from fjvdesk.core.problems import Missing
from fjvdesk.core.units import ENERGY_UNITS
from fjvdesk.tariff.load import load_tariff
from tests.support.town import FIRST_YEAR

TARIFFS = {name: load_tariff(name) for name in FIRST_YEAR}
HOUSE = Premises(parts=[Part(m2=130)])
inner_days = st.sets(st.integers(0, 363), max_size=6).map(sorted)


@st.composite
def years(draw):
    """A tariff, its year, a meter read on some days of it, and the year cut at other days."""
    name = draw(st.sampled_from(sorted(TARIFFS)))
    year = heating_year(FIRST_YEAR[name])
    days = [year.first - DAY, *(year.first + timedelta(n) for n in draw(inner_days)), year.last]
    rises = st.lists(st.decimals(0, 900, places=3), min_size=len(days), max_size=len(days))
    readings = [Reading(*each) for each in zip(days, accumulate(draw(rises)), accumulate(draw(rises)), strict=True)]
    ends = [year.first - DAY, *(year.first + timedelta(n) for n in draw(inner_days)), year.last]
    metering = Metering([Meter("1", draw(st.sampled_from(ENERGY_UNITS)), year, readings)])
    return TARIFFS[name], year, metering, [Period(before + DAY, last) for before, last in pairwise(ends)]


def statement(tariff, period, metering, returned=35):
    return settle(tariff, StatementFacts(period, [(Period(), HOUSE)], metering, Temperatures(D(68), D(returned))))


@given(years(), st.sampled_from(["kWh", "MWh", "GJ", "m3"]))
def test_use_over_adjoining_periods_adds_up_to_the_whole(case, unit):
    _, year, metering, pieces = case

    parts = [metering.use(piece).quantity(unit) for piece in pieces]

    assert sum(parts) == metering.use(year).quantity(unit)
    assert min(parts) >= 0


@given(years())
def test_a_year_in_pieces_pays_its_yearly_charges_but_for_rounding(case):
    tariff, year, metering, pieces = case

    lines = [
        line for piece in pieces for line in statement(tariff, piece, metering).bill.lines if line.group == "yearly"
    ]
    whole = [line for line in statement(tariff, year, metering).bill.lines if line.group == "yearly"]

    assert abs(sum(line.amount for line in lines) - sum(line.amount for line in whole)) <= D("0.005") * len(lines)


@given(years(), st.integers(20, 55))
def test_a_warmer_return_never_costs_less(case, returned):
    tariff, year, metering, _ = case

    cooler, warmer = (statement(tariff, year, metering, returned + extra).bill for extra in (0, 1))

    assert cooler.total <= warmer.total
    assert all(line.amount == line.amount.quantize(D("0.01")) for line in warmer.lines)
    assert abs(warmer.vat - warmer.net / 4) <= D("0.005")


@given(st.integers(1990, 2100), st.integers(1, 12))
def test_any_heating_year_weighs_exactly_one(year, month):
    assert NormalYear().weight(heating_year(year, month)) == 1


@given(st.sampled_from(sorted(TARIFFS)), st.integers(2, 5000), st.data())
def test_entering_a_part_as_two_changes_no_area(name, m2, data):
    rule, first = TARIFFS[name].sheets[0].area, data.draw(st.integers(1, m2 - 1))
    use = data.draw(st.sampled_from(["dwelling", "workshop", "ancillary"]))

    one, two = (
        Premises(parts=[Part(m2=each, use=use) for each in sizes], capacity_kw=10)
        for sizes in ([m2], [first, m2 - first])
    )

    assert area_of(rule, one).m2 == area_of(rule, two).m2


@given(st.sampled_from(sorted(TARIFFS)), st.decimals(0, 200, places=1))
def test_a_longer_pipe_never_costs_less(name, metres):
    day = date(FIRST_YEAR[name], 10, 1)

    short, long = (
        price_offer(TARIFFS[name], HOUSE, OfferJob(date=day, pipe_m=metres + extra, dn=20, outer_mm=26))
        for extra in (0, 1)
    )

    assert short.bill.total <= long.bill.total


@given(st.decimals(1, 10**7, places=2), st.integers(1, 90))
def test_the_plots_shares_add_up_to_the_development(cost, plots):
    quote = price_development(TARIFFS["hals"], DevelopmentJob(date=date(2026, 3, 2), cost=cost, plots=plots))

    assert (len(quote.plot_shares), sum(quote.plot_shares)) == (plots, quote.bill.total)
    assert max(quote.plot_shares) - min(quote.plot_shares) <= D("0.01")


def test_installations_on_one_pipe_share_its_bands_by_area():
    shared = Premises(parts=[Part(m2=600)], parts_on_same_pipe=[Part(m2=1800)])

    # 2.400 m² count as 1.000 + 800 + 240 = 2.040, and a quarter of that is 510.
    assert area_of(TARIFFS["kalundborg"].sheets[0].area, shared).m2 == 510


def test_a_rollover_is_use_and_not_a_fall():
    year = heating_year(2026)
    readings = [Reading(year.first - DAY, D(99_000)), Reading(year.last, D(17_100))]
    meter = Meter("1", "kWh", year, readings, [Rollover(year.last, "energy", D(100_000))])

    assert statement(TARIFFS["hals"], year, Metering([meter])).bill.total == D("16651.88")  # the standard 18,1 MWh


def test_an_estimate_gets_a_line_of_its_own_that_says_so():
    year, failed = heating_year(2026), Period(date(2026, 11, 1), date(2026, 12, 31))
    meter = Meter("1", "MWh", year, [Reading(year.first - DAY, D(100)), Reading(date(2026, 10, 31), D(113))])

    lines = statement(TARIFFS["hals"], year, Metering([meter], [Estimate(failed, D(4000))])).bill.lines

    heat = [(line.amount, line.estimate) for line in lines if line.charge == "heat"]
    assert heat == [(D("6695.00"), False), (D("2060.00"), True)]  # 13 and 4 MWh at 515


def test_an_area_that_changes_splits_its_charge_by_days():
    year, before = heating_year(2026), Period(last=date(2026, 6, 30))
    premises = [(before, HOUSE), (Period(date(2026, 7, 1)), Premises(parts=[Part(m2=165)]))]
    idle = Metering([Meter("1", "MWh", year, [Reading(year.first - DAY, D(1)), Reading(year.last, D(1))])])

    lines = settle(TARIFFS["hals"], StatementFacts(year, premises, idle)).bill.lines

    # 130 x 25 x 181/365 and 165 x 25 x 184/365; the subscription stays whole.
    assert [line.amount for line in lines if line.group == "yearly"] == [D("750.00"), D("1611.64"), D("2079.45")]


def test_registers_that_stand_still_give_no_temperature_rather_than_zero():
    year = heating_year(2026)
    readings = [Reading(year.first - DAY, D(100), D(2000), D(0), D(0)), Reading(year.last, D(118), D(2470), D(0), D(0))]

    with pytest.raises(Missing, match="står stille"):
        settle(
            TARIFFS["hals"], StatementFacts(year, [(Period(), HOUSE)], Metering([Meter("1", "MWh", year, readings)]))
        )


def test_a_shared_pipe_and_an_old_network_show_their_arithmetic():
    shared, network = [{"m": 32, "properties": 3}], {"age_years": 8, "compliant": True}
    job = OfferJob(date=date(2026, 3, 2), outer_mm=26, pipe_m=16, shared=shared, existing_network=network)

    assert [line.working for line in price_offer(TARIFFS["aalborg"], HOUSE, job).bill.lines[2:]] == [
        "11,67 m × 900,00 kr. (egne 16 m + 32 m delt af 3; 26,67 m − 15 m)",
        "-60 % af 34.103,00 kr. (20 år − 8 år = 12 år à 5 %)",  # 23.600 + 10.503
    ]
