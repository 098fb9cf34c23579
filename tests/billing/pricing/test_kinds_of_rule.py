"""Each kind of rule that Danish sheets have, through YAML, against figures worked out by hand."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from fjvdesk.billing.trials.worked_cases import WorkedCase, calculate
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.tariff.sheet import Tariff
from tests.support.sheets import sheet

HEAT = "usage: [{id: heat, text: Varme, per: MWh, price: 500}]\n"


def settled(rules, *, m2=130, mwh="20", m3="400", days=("2026-01-01", "2026-12-31"), job=None, **facts):
    start = {"date": date.fromisoformat(days[0]) - timedelta(1), "energy": 0, "volume": 0}
    meter = {"unit": "MWh", "readings": [start, {"date": days[1], "energy": mwh, "volume": m3}]}
    statement = {"from": days[0], "to": days[1], "meters": [meter], **(job or {})}
    case = {"name": "", "tariff": "", "property": {"parts": [{"m2": m2}], **facts}, "statement": statement}
    return calculate(WorkedCase.model_validate(case), Tariff((sheet(rules),)))


def net(rules, **inputs):
    return str(settled(rules, **inputs).bill.net)


def yearly(charge):
    return f"yearly: [{{id: a, text: Bidrag, {charge}}}]\n"


def motivation(rule, supply="70", returned=None, cooling=None, rules=HEAT, **inputs):
    """The amount of the motivation line, on 20 MWh that cost 10.000 kr."""
    job = {"supply_temp": supply, "return_temp": returned, "cooling": cooling}
    lines = settled(f"{rules}motivation: {rule}", job=job, **inputs).bill.lines
    return next((str(line.amount) for line in lines if line.group == "motivation"), None)


def test_marginal_bands_discount_only_the_area_within_them():
    rules = yearly("per: bbr_area, bands: [{up_to: 10000, price: 35}, {up_to: 20000, price: 28}, {price: 21}]")

    assert net(rules, m2=25000) == "735000.00"  # 350.000 + 280.000 + 105.000


@pytest.mark.parametrize(
    ("m2", "due"), [(90, 3033), ("90.5", 3467), (110, 3467), (111, 3900), (300, 4333), (400, 7800)]
)
def test_whole_bands_give_one_sum_and_large_areas_pay_per_m2(m2, due):
    rules = """
yearly:
  - id: small
    text: Fast bidrag
    when: {bbr_area: {up_to: 300}}
    table:
      by: bbr_area
      rows: [{up_to: 90, price: 3033}, {up_to: 110, price: 3467}, {up_to: 200, price: 3900}, {price: 4333}]
  - {id: large, text: Fast bidrag, when: {bbr_area: {above: 300}}, per: bbr_area, price: 19.50}"""

    assert net(rules, m2=m2) == f"{due}.00"


@pytest.mark.parametrize(("m2", "due"), [(40, "600.00"), (130, "1300.00"), (500, "2500.00")])
def test_billed_area_has_a_floor_and_a_cap(m2, due):
    assert net(yearly("per: bbr_area, floor: 60, cap: 250, price: 10"), m2=m2) == due


def test_a_sum_goes_by_dwelling_type_and_an_unlisted_type_is_refused():
    rules = yearly(
        "per: dwellings, table: {by: type, rows: [{is: detached_house, price: 2760}, {is: flats, price: 1840}]}"
    )

    assert (net(rules), net(rules, type="flats", dwellings=3)) == ("2760.00", "5520.00")
    with pytest.raises(Refused, match="ingen pris for Ejendomstype: Industri"):
        net(rules, type="industry")


@pytest.mark.parametrize("fact", ["heated_m3", "capacity_kw", "capacity_mcal", "flow_m3h", "normal_year_mwh"])
def test_a_stated_fact_is_counted_and_never_taken_for_zero(fact):
    rules = yearly(f"per: {fact}, price: 7.20")

    assert net(rules, **{fact: "312.5"}) == "2250.00"
    with pytest.raises(Missing):
        net(rules)


def test_the_mean_of_earlier_years_takes_the_latest_and_falls_back_on_the_normal_year():
    rules = "mean_use_years: 2\n" + yearly("per: mean_use_mwh, price: 100")

    assert net(rules, earlier_use_mwh=["30", "17", "18.5"]) == "1775.00"
    assert net(rules, normal_year_mwh="16") == "1600.00"


def test_subscription_goes_by_meter_size_and_sub_meters_are_counted():
    rules = """
facts: [{id: sub_meters, text: Bimålere, kind: number, default: 0}]
yearly:
  - {id: a, text: Abonnement, per: meter, table: {by: meter_size, rows: [{is: 1.5, price: 700}, {is: 2.5, price: 900}]}}
  - {id: b, text: Bimåler, per: sub_meters, price: 250}"""

    assert net(rules, meter_size="1.50") == "700.00"
    assert net(rules, meter_size="2.5", facts={"sub_meters": "2"}) == "1400.00"


def test_a_low_energy_house_gets_a_percentage_off_the_named_charges_alone():
    rules = f"""{HEAT}facts: [{{id: low_energy, text: Lavenergi}}]
yearly:
  - {{id: a, text: Abonnement, price: 1000}}
  - {{id: b, text: Areal, per: bbr_area, price: 20}}
  - {{id: c, text: Rabat, percent: -50, of: [a, b], when: {{low_energy: True}}}}"""

    assert (net(rules), net(rules, facts={"low_energy": "true"})) == ("13600.00", "11800.00")


@pytest.mark.parametrize(
    ("lines", "due"),
    [
        (["per: kWh, price: 0.416", "per: kWh, price: 0.028"], "8880.00"),
        (["per: GJ, price: 100", "per: m3, price: 2.50"], "8200.00"),  # 72 GJ and 400 m³
        (["per: m3, price: 21"], "8400.00"),
        (["per: MWh, price: 500", "per: MWh, above: 35, price: 150"], "10000.00"),
        (["per: MWh, price: 500", "per: MWh, above: 15, price: 150"], "10750.00"),
        (["per: MWh, bands: [{up_to: 5, price: 600}, {price: 400}]"], "9000.00"),
    ],
)
def test_use_is_priced_in_any_unit_on_several_lines_and_in_bands(lines, due):
    charges = ", ".join(f"{{id: u{at}, text: Varme, {line}}}" for at, line in enumerate(lines))

    assert net(f"usage: [{charges}]") == due


def test_a_consumption_threshold_runs_on_across_a_price_change():
    rules = """usage: [{id: u, text: Ekstra, per: MWh, above: 15,
  prices: [{to: 2026-06-30, price: 100}, {from: 2026-07-01, price: 200}]}]"""
    readings = [
        {"date": day, "energy": mwh} for day, mwh in (("2025-12-31", 0), ("2026-06-30", 16), ("2026-12-31", 20))
    ]

    assert net(rules, job={"meters": [{"unit": "MWh", "readings": readings}]}) == "900.00"


@pytest.mark.parametrize(
    ("days", "due", "working"),
    [
        (("2026-01-01", "2026-12-31"), "1200.00", "× 12 måneder"),
        (("2026-02-01", "2026-02-28"), "100.00", "× 1 måned"),
        (("2026-01-01", "2026-04-15"), "350.00", "× (3 + 15/30) måneder"),
    ],
)
def test_a_monthly_sum_goes_by_calendar_months(days, due, working):
    (line,) = settled(yearly("price: 100, every: month"), days=days).bill.lines

    assert str(line.amount) == due
    assert line.working.endswith(working)


def test_an_optional_rental_printed_with_vat_comes_back_whole():
    rules = "facts: [{id: rented, text: Unit}]\n" + yearly("price_with_vat: 760, when: {rented: true}")

    assert settled(rules, facts={"rented": "true"}).bill.total == Decimal(760)
    assert net(rules) == "0.00"


def test_a_temporary_item_holds_in_its_zone_until_its_end_date():
    rules = "zones: [{id: by, text: Landsbyen}]\n"
    rules += yearly("per: bbr_area, price: 24, when: {zone: by}, valid: {to: 2026-10-31}")

    assert (net(rules), net(rules, zone="by")) == ("0.00", "2598.58")  # 3120 × 304/365


def test_an_item_may_run_from_the_connection_date():
    rules = yearly("price: 3650, months_from_connection: 60")

    assert net(rules, connected="2021-03-01") == "590.00"  # January and February
    with pytest.raises(Missing, match="Tilslutningsdatoen"):
        net(rules)


def test_a_heating_year_may_start_in_any_month():
    rules = "year_starts: 6\n" + yearly("price: 3660")

    assert net(rules, days=("2027-06-01", "2028-05-31")) == "3660.00"
    assert net(rules, days=("2027-06-01", "2027-06-30")) == "300.00"  # of 366 days
    with pytest.raises(Refused, match=r"31\.05\.2026"):
        net(rules)


@pytest.mark.parametrize("count", [0, 4, 5, 10, 12])
def test_up_to_twelve_rates_fall_in_order_within_the_heating_year(count):
    due = ", ".join(f"{month}-10" for month in range(1, count + 1))
    tariff = Tariff((sheet(f"year_starts: 9\ninstalments: {{due: [{due}]}}"),))

    expected = [date(2026, month, 10) for month in range(9, count + 1)]
    expected += [date(2027, month, 10) for month in range(1, min(count, 8) + 1)]
    assert tariff.due_dates(2026) == expected


@pytest.mark.parametrize(("cooling", "due"), [("20", "800.00"), ("25", "0.00"), ("40", "0.00")])
def test_poor_cooling_may_cost_without_good_cooling_earning(cooling, due):
    rule = "{measure: cooling, neutral: {rows: [{low: 25}]}, surcharge: {percent: 1.6}, of: heat}"

    assert motivation(rule, cooling=cooling) == due


@pytest.mark.parametrize(("m3", "due"), [("484", "226.80"), ("435.6", "0.00"), ("396", "-226.80")])
def test_cooling_in_kroner_per_gj_uses_the_sheets_own_constant(m3, due):
    rule = """{measure: cooling, cooling_formula: {unit: GJ, constant: 242}, per: GJ,
  neutral: {rows: [{low: 39, high: 41}]}, surcharge: {price: 1.05}, deduction: {price: 1.05}}"""

    assert motivation(rule, m3=m3) == due  # 72 GJ × 242 / m³ is 36, 40 and 44 degrees


def test_one_district_may_have_its_own_cooling_target():
    def rule(target, when=""):
        zone = f"{{low: {target - 5}, target: {target}, high: {target + 5}}}"
        rate = "{percent: 0.8, counted_from: target}"
        return f"""{{measure: cooling, cooling_formula: {{}}, neutral: {{rows: [{zone}]}},
  surcharge: {rate}, deduction: {rate}, of: heat{when}}}"""

    both, rules = f"[{rule(25, ', when: {zone: west}')}, {rule(32)}]", HEAT + "zones: [{id: west, text: Vest}]\n"

    assert motivation(both, rules=rules, m3="688") == "560.00"  # 20 × 860 / 688 = 25, which is 7 under 32
    assert motivation(both, rules=rules, m3="688", zone="west") == "0.00"
    assert motivation(both, rules=rules, m3="430") == "-640.00"


@pytest.mark.parametrize(("returned", "due"), [("28", "-200.00"), ("33", "0.00"), ("36.5", "150.00")])
def test_fixed_return_limits_need_no_supply_temperature(returned, due):
    rule = "{neutral: {rows: [{low: 30, high: 35}]}, surcharge: {price: 5}, deduction: {price: 5}}"

    assert motivation(rule, supply=None, returned=returned) == due


@pytest.mark.parametrize(("supply", "due"), [("50", "200.00"), ("65", "350.00"), ("72.4", "572.00"), ("90", "800.00")])
def test_limits_slide_between_their_points_and_hold_beyond_them(supply, due):
    rule = """{neutral: {slide: true, supply_decimals: 1, rows: [{up_to: 60, high: 40}, {up_to: 80, high: 34}]},
  surcharge: {percent: 1}, of: heat}"""

    assert motivation(rule, supply=supply, returned="42") == due


@pytest.mark.parametrize(
    ("above", "below", "returned", "due"),
    [
        ("edge", "target", "39", "100.00"),
        ("edge", "target", "31", "-800.00"),
        ("target", "edge", "39", "400.00"),
        ("target", "edge", "31", "-200.00"),
        ("target", "target", "38", "0.00"),
    ],
)
def test_each_side_has_its_own_rate_and_counts_from_the_edge_or_the_target(above, below, returned, due):
    rule = f"""{{neutral: {{rows: [{{low: 32, target: 35, high: 38}}]}}, of: heat,
  surcharge: {{percent: 1, counted_from: {above}}}, deduction: {{percent: 2, counted_from: {below}}}}}"""

    assert motivation(rule, returned=returned) == due


@pytest.mark.parametrize("rate", ["percent: 2", "price: 10"])
@pytest.mark.parametrize(("returned", "due"), [("60", "2500.00"), ("40", "1000.00"), ("20", "-1400.00")])
def test_each_side_has_its_own_cap(rate, returned, due):
    rule = f"""{{neutral: {{rows: [{{low: 35, high: 35}}]}}, of: heat,
  surcharge: {{{rate}, cap_percent: 25}}, deduction: {{{rate}, cap_percent: 14}}}}"""

    assert motivation(rule, returned=returned) == due


def test_the_year_of_a_move_may_be_exempt():
    rule = "{neutral: {rows: [{high: 35}]}, surcharge: {percent: 1}, of: heat, whole_years_only: true}"

    assert motivation(rule, returned="45") == "1000.00"
    assert motivation(rule, returned="45", days=("2026-02-01", "2026-12-31")) is None


def test_a_low_return_exempts_from_the_cooling_charge_and_one_pipe_systems_have_a_lower_limit():
    def rule(limit, when=""):
        return f"""{{measure: cooling, when: {{return_temp: {{above: 40}}{when}}},
  neutral: {{rows: [{{low: {limit}}}]}}, surcharge: {{percent: 1}}, of: heat}}"""

    both, rules = f"[{rule(20, ', one_pipe: true')}, {rule(23)}]", HEAT + "facts: [{id: one_pipe, text: Etstrengs}]\n"

    assert motivation(both, "58", "40", rules=rules) is None
    assert motivation(both, "60", "42", rules=rules) == "500.00"
    assert motivation(both, "60", "42", rules=rules, facts={"one_pipe": "true"}) == "200.00"


def test_the_percentage_may_be_taken_of_several_lines():
    rule = "{neutral: {rows: [{high: 35}]}, surcharge: {percent: 1}, of: [heat, a]}"

    assert motivation(rule, returned="38", rules=HEAT + yearly("price: 2000")) == "360.00"


def test_the_percentage_may_be_billed_as_extra_energy_at_the_unrounded_price():
    rules = "usage: [{id: heat, text: Varme, per: MWh, price_with_vat: 623.44}]\n"
    rule = "{neutral: {rows: [{high: 35}]}, surcharge: {percent: 2}, of: heat, as_energy: true}"

    assert motivation(rule, returned="42.77", rules=rules, mwh="181.003") == "14028.90"  # 28,128 MWh × 498,752


@pytest.mark.parametrize(
    ("degrees", "over", "under"), [("exact", 260, -160), ("whole", 200, -100), ("nearest", 300, -200)]
)
def test_degrees_count_with_their_fractions_or_whole(degrees, over, under):
    rule = f"""{{neutral: {{rows: [{{low: 35, high: 35}}]}}, of: heat, degrees: {degrees},
  surcharge: {{percent: 1}}, deduction: {{percent: 1}}}}"""

    assert [motivation(rule, returned=each) for each in ("37.6", "33.4")] == [f"{over}.00", f"{under}.00"]
