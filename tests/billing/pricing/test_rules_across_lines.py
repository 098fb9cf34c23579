"""Limits, blocks, uses, classes, start periods and the like, through YAML, against figures worked out by hand."""

from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.aconto.budget import Norms, expected_bill, expected_yearly_bill, use_by_hand
from fjvdesk.billing.aconto.instalments import schedules
from fjvdesk.billing.metering.degree_days import NormalYear
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.billing.receivables.interest import InterestTerms, accrued
from fjvdesk.billing.receivables.ledger import Movement, standing
from fjvdesk.billing.statements.payers import Obligation
from fjvdesk.billing.trials.worked_cases import WorkedCase, calculate, misses
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.tariff.load import parse_sheet
from fjvdesk.tariff.revise import next_year
from fjvdesk.tariff.sheet import Tariff
from tests.billing.pricing.test_kinds_of_rule import HEAT, net, settled, yearly
from tests.support.sheets import sheet

CAPPED = """
yearly:
  - {id: fixed, text: Fast bidrag, price: 5000}
  - {id: cap, text: Loft over fast bidrag, limit: ceiling, applies_to: fixed, percent: 60, of: heat}
  - {id: least, text: Mindstebetaling, limit: floor, applies_to: [fixed, heat], percent: 100, of: fixed}
usage: [{id: heat, text: Varme, per: MWh, price: 500}]
"""
CORRIDOR = """
usage:
  - {id: heat, text: Varme, per: MWh, price: 400}
  - {id: water, text: Vand, per: m3, price: 6}
  - {id: most, text: Prisloft, limit: ceiling, applies_to: [heat, water], per: MWh, price: 620}
  - {id: least, text: Mindstepris, limit: floor, applies_to: [heat, water], per: MWh, price: 480}
"""
BY_USE = """
uses: [{id: hall, text: Idrætshal}]
area: {weights: [{use: ancillary, factor: 0.5}, {factor: 1}]}
yearly: [{id: a, text: Fast bidrag, per: area, table: {by: part_use, rows: [{is: hall, price: 7}, {price: 20}]}}]
"""
BY_CLASS = yearly("table: {by: year_MWh, rows: [{up_to: 75, price: 1000}, {price: 8000}]}")
START = """
yearly:
  - {id: later, text: Fast bidrag, price: 3650, years_after_connection: 1, after_start_period: true}
usage: [{id: first, text: Startbidrag, per: MWh, price: 200, years_after_connection: 1}]
"""
BY_ZONE = """
zones: [{id: north, text: Nord}, {id: south, text: Syd}]
usage:
  - {id: north, text: Varme i nord, per: MWh, price: 500, when: {zone: north}}
  - {id: south, text: Varme i syd, per: MWh, price: 600, when: {zone: south}}
"""
HOUSE = Premises.model_validate({"parts": [{"m2": 130}]})
YEAR = Period(date(2026, 1, 1), date(2026, 12, 31))


def amounts(result):
    return [(line.text, str(line.amount)) for line in result.bill.lines]


def budgeted(rules, kwh, obligation=None):
    use = use_by_hand(Decimal(kwh), None, Norms())
    obligation = obligation or Obligation(YEAR, None)
    return expected_bill(Tariff((sheet(rules),)), obligation, [(Period(), HOUSE)], use, NormalYear())


def case_of(**job):
    return WorkedCase.model_validate({"name": "", "tariff": "", "property": {"parts": [{"m2": 450}]}, **job})


@pytest.mark.parametrize(("mwh", "due"), [(20, "15000.00"), (8, "6400.00"), (2, "5000.00"), (0, "5000.00")])
def test_fixed_charges_are_capped_at_a_share_of_the_heat_and_the_bill_is_never_under_them(mwh, due):
    assert net(CAPPED, mwh=mwh) == str(budgeted(CAPPED, mwh * 1000).net) == due


def test_a_limit_s_line_says_what_it_held_against_what():
    line = settled(CAPPED, mwh=8).bill.lines[-1]

    assert (line.text, line.amount) == ("Loft over fast bidrag", -2600)
    assert line.working == "»Fast bidrag« er 5.000,00 kr., men må højst være 60 % af 4.000,00 kr. = 2.400,00 kr."


def test_a_limit_holds_part_of_a_year_against_that_part_s_lines():
    # 73 days are a fifth of the year: 1.000 kr. fixed, capped at 60 % of 1.500.
    assert net(CAPPED, mwh=3, days=("2026-01-01", "2026-03-14")) == "2400.00"


def test_a_limit_holds_the_whole_year_s_sum_across_a_new_sheet():
    """The autumn alone would be capped: 2.520,55 kr. fixed against 1.200 kr. of heat."""
    later = parse_sheet("utility: Åby Varme\nvalid: {from: 2026-07-01}" + CAPPED.replace("price: 500}", "price: 600}"))
    readings = [("2025-12-31", 0), ("2026-06-30", 12), ("2026-12-31", 14)]
    meter = {"unit": "MWh", "readings": [{"date": day, "energy": mwh} for day, mwh in readings]}
    case = case_of(statement={"from": "2026-01-01", "to": "2026-12-31", "meters": [meter]})

    assert calculate(case, Tariff((sheet(CAPPED), later))).bill.net == 7200 + 4320


def test_a_limit_that_begins_within_the_year_holds_only_its_own_days():
    rules = """
yearly:
  - {id: fixed, text: Fast bidrag, price: 3650}
  - {id: cap, text: Loft, limit: ceiling, applies_to: fixed, price: 730, valid: {from: 2026-12-01}}"""

    assert net(rules) == "3402.00"  # 334 days at 10 kr. and 31 at 2


def test_a_limit_across_sections_rests_while_the_owner_pays_the_fixed_charges():
    assert budgeted(CAPPED, 8000, Obligation(YEAR, None, usage=False)).net == 5000
    assert budgeted(CAPPED, 2000, Obligation(YEAR, None, owner_pays_yearly=(YEAR,))).net == 1000


@pytest.mark.parametrize(("m3", "due"), [(500, "6200.00"), (100, "4800.00"), (200, "5200.00")])
def test_several_lines_together_have_a_ceiling_and_a_floor_per_mwh(m3, due):
    assert net(CORRIDOR, mwh=10, m3=m3) == due


def test_next_year_s_sheet_keeps_its_limits_and_drops_one_whose_charges_have_ended():
    ended = CAPPED.replace("price: 5000}", "price: 5000, valid: {to: 2026-12-31}}")

    assert [charge.id for charge in next_year(sheet(CAPPED)).yearly] == ["fixed", "cap", "least"]
    assert next_year(sheet(ended)).yearly == ()


def test_a_connection_s_charges_have_a_ceiling_together():
    rules = """
connection:
  - {id: area, text: Investering, per: bbr_area, price: 50}
  - {id: pipe, text: Stikledning, per: pipe_m, price: 1000}
  - {id: most, text: Højeste pris, limit: ceiling, applies_to: [area, pipe], price: 30000}"""
    case = case_of(offer={"date": "2026-03-01", "pipe_m": 10})

    assert amounts(calculate(case, Tariff((sheet(rules),))))[-1] == ("Højeste pris", "-2500.00")


def test_two_temperature_charges_hold_at_once():
    rules = """
motivation:
  - {id: hot, text: Retur, neutral: {rows: [{high: 35}]}, surcharge: {price: 4}}
  - {id: poor, text: Afkøling, additional: true, measure: cooling, neutral: {rows: [{low: 25}]}, surcharge: {price: 4}}
"""
    statement = settled(rules, mwh=10, job={"supply_temp": 62, "return_temp": 42})

    assert amounts(statement) == [("Retur, tillæg", "280.00"), ("Afkøling, tillæg", "200.00")]


@pytest.mark.parametrize(("unit", "cooling"), [("kWh", "43.00"), ("MWh", "43.00"), ("GJ", "43.00")])
def test_the_cooling_constant_follows_the_unit(unit, cooling):
    rule = f"measure: cooling, cooling_formula: {{unit: {unit}}}, neutral: {{rows: [{{low: 30}}]}}"

    assert str(settled(f"motivation: {{{rule}, surcharge: {{price: 4}}}}").verdict.measured) == cooling


@pytest.mark.parametrize(("m2", "due"), [(450, "9000.00"), (400, "6000.00"), ("400.5", "9000.00"), (1, "3000.00")])
def test_a_sum_is_paid_for_each_started_block(m2, due):
    assert net(yearly("per: bbr_area, block: 200, price: 3000"), m2=m2) == due


def test_each_use_has_its_price_and_its_line():
    parts = [{"m2": 100}, {"m2": 300, "use": "hall"}]

    assert amounts(settled(BY_USE, parts=parts)) == [
        ("Fast bidrag, bolig", "2000.00"),
        ("Fast bidrag, idrætshal", "2100.00"),
    ]
    assert net(BY_USE, parts=parts, agreed_m2=200) == "2050.00"
    assert net(BY_USE, parts=[*parts, {"m2": 40, "use": "ancillary"}]) == "4500.00"


def test_a_use_that_the_sheet_lacks_is_refused():
    with pytest.raises(Refused, match="Anvendelsen »stable« findes ikke"):
        settled(yearly("per: bbr_area, price: 20"), parts=[{"m2": 100, "use": "stable"}])


@pytest.mark.parametrize(("mwh", "due"), [(80, 8000), (75, 1000)])
def test_the_year_s_use_chooses_the_class(mwh, due):
    assert settled(BY_CLASS, mwh=mwh).bill.net == budgeted(BY_CLASS, mwh * 1000).net == due


def test_part_of_a_year_is_classed_by_what_a_whole_one_would_use():
    # January is 0,75 × 519/3112 + 0,25/12 = 14,59 % of a year, so 12 MWh are 82 a year.
    (line,) = settled(BY_CLASS, mwh=12, days=("2026-01-01", "2026-01-31")).bill.lines

    assert str(line.amount) == "679.45"
    assert "12,000 MWh er efter graddage 14,6 % af et års forbrug" in line.working


def test_a_start_period_ends_with_the_year_after_the_connection():
    rules = START.replace("usage: [", "usage: [{id: heat, text: Varme, per: MWh, price: 0}, ")
    use = use_by_hand(Decimal(20000), None, Norms())

    assert net(rules, connected="2025-04-15") == "4000.00"
    assert net(rules, connected="2024-12-31") == "3650.00"
    assert expected_yearly_bill(Tariff((sheet(rules),)), YEAR.last, HOUSE, use, NormalYear()).net == 4000


def water_meter(rules):
    readings = [{"date": "2025-12-31", "volume": 1200}, {"date": "2026-12-31", "volume": 1300}]
    statement = {"from": "2026-01-01", "to": "2026-12-31", "meters": [{"unit": "m3", "readings": readings}]}
    return calculate(case_of(statement=statement), Tariff((sheet(rules),)))


def test_a_meter_with_volume_alone_pays_for_its_water_and_never_for_energy():
    assert water_meter("usage: [{id: water, text: Vand, per: m3, price: 300}]").bill.net == 30000
    with pytest.raises(Refused, match="måler kun m³"):
        water_meter(HEAT)


def interest(through, *, consumer=False, charged=(), paid=()):
    bill = Movement(1, "document", date(2026, 1, 2), date(2026, 3, 1), Decimal(1000), "Aconto", 1, None, None)
    payments = [Movement(2, "payment", day, day, Decimal(-400), "Betaling", None, None, None) for day in paid]
    tariff = Tariff((sheet("arrears: {interest_per_month: 1}"),))
    terms = InterestTerms(tariff, {date(2026, 1, 1): Decimal("1.75")}, consumer)
    return accrued(standing([bill, *payments]).claims, through, terms, {1: charged})


def test_interest_is_charged_once_for_each_started_month():
    (first,) = interest(date(2026, 3, 10))

    assert [month.line.amount for month in interest(date(2026, 4, 5))] == [10, 10]
    assert interest(date(2026, 4, 1), charged=[first.period]) == []
    assert [month.line.amount for month in interest(date(2026, 4, 2), charged=[first.period])] == [10]
    assert [month.line.amount for month in interest(date(2026, 4, 5), paid=[date(2026, 3, 20)])] == [10, 6]


def test_a_consumer_pays_no_more_than_the_act_s_interest_under_a_rate_per_month():
    (days,) = interest(date(2026, 4, 5), consumer=True)

    assert str(days.line.amount) == "9.35"  # 1.000 × 9,75 % × 35/365


def test_a_rate_falls_due_on_the_month_s_nth_bank_day():
    tariff = Tariff((sheet("instalments: {due: [02-02, 05-02], bank_days: true}"),))

    assert tariff.due_dates(2027) == [date(2027, 2, 2), date(2027, 5, 4)]
    assert schedules(tariff, 2027)["month"][0] == date(2027, 1, 5)


def test_use_that_no_charge_prices_is_refused():
    with pytest.raises(Refused, match=r"har ingen pris.*Vælg ejendommens tillægsområde"):
        settled(BY_ZONE)
    with pytest.raises(Refused, match="har ingen pris"):
        budgeted(BY_ZONE, 18000)
    with pytest.raises(Refused, match=r"Forbruget 01.10.2026.*har ingen pris"):
        settled("usage: [{id: heat, text: Varme, per: MWh, price: 500, valid: {to: 2026-09-30}}]")
    assert net(BY_ZONE, zone="south") == "12000.00"
    assert net(BY_ZONE, mwh=0) == "0.00"


def test_use_that_may_be_meant_to_be_free_is_warned_of():
    taxed = BY_ZONE + "  - {id: tax, text: Afgift, per: kWh, price: 0.03}"

    assert "uden tillægsområde" in settled(taxed).warnings[0]
    assert settled(taxed, zone="north").warnings == ()
    assert "ikke har noget forbrugsbidrag" in settled(yearly("price: 100")).warnings[0]


def test_a_least_amount_may_be_given_with_vat():
    assert settled(yearly("per: bbr_area, price_with_vat: 10, minimum_with_vat: 2500")).bill.total == 2500


def test_an_area_that_is_not_bbr_s_is_not_called_so():
    rules = "area: {text: Areal ifølge BBR, weights: [{place: basement, factor: 0.5}, {factor: 1}]}"
    basement = {"m2": 60, "use": "ancillary", "place": "basement"}

    assert settled(rules).area.text == "Areal ifølge BBR"
    assert "BBR" not in settled(rules, parts=[{"m2": 140}, basement]).area.text


@pytest.mark.parametrize(
    ("lines", "missed"),
    [
        ({"a": 4100, "Fast bidrag, idrætshal": 2100, "gone": []}, []),
        ({"a": [2000, 2100]}, []),
        ({"a": [2000, 2101, 5]}, [("2. linje af »a«", 2101, 2100), ("3. linje af »a«", 5, None)]),
        ({"gone": 0}, [("linjen »gone«", 0, None)]),
    ],
)
def test_a_case_can_expect_single_lines(lines, missed):
    case = case_of(offer={"date": "2026-03-01"}, expect={"lines": lines})
    statement = settled(BY_USE, parts=[{"m2": 100}, {"m2": 300, "use": "hall"}])

    assert [(miss.key, miss.expected, miss.got) for miss in misses(case.expect, statement)] == missed


@pytest.mark.parametrize("name", ["basement_area", "part_use", "year_MWh"])
def test_a_sheet_s_own_fact_goes_before_a_newer_built_in_one(name):
    rules = f"facts: [{{id: {name}, text: Egen, kind: number}}]\n" + yearly(f"per: {name}, price: 10")

    assert net(rules, facts={name: "7"}) == "70.00"
