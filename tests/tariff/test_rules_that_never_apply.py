"""Sheets that load, as they always have, but that the checks object to."""

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.tariff.cautions import cautions
from tests.support.sheets import sheet

HEAT = "usage: [{id: heat, text: Varme, per: MWh, price: 500}]\n"
RULE = "neutral: {rows: [{high: 35}]}, surcharge: {price: 4}"
COOLING = "measure: cooling, neutral: {rows: [{low: 30}]}, surcharge: {price: 4}"
ZONES = "zones: [{id: north, text: Nord}]\n"


def charge(keys):
    return f"yearly: [{{id: a, text: Bidrag, {keys}}}]"


def two_rules(first, second):
    return f"motivation: [{{when: {first}, {RULE}}}, {{when: {second}, {RULE}}}]"


@pytest.mark.parametrize(
    ("rules", "place", "said"),
    [
        ("area: {weights: [{factor: 1}, {place: basement, factor: 0.5}]}", "area.weights.1", "»Kælder«) bruges aldrig"),
        (
            "area: {weights: [{agreement: true, factor: 0}, {agreement: false, factor: 1}, {use: shop, factor: 2}]}",
            "area.weights.2",
            "bruges aldrig",
        ),
        (
            two_rules("{return_temp: {above: 40}}", "{return_temp: {above: 45}, type: flats}"),
            "motivation.1",
            "Flyt den",
        ),
        (
            charge("table: {by: meter_size, rows: [{up_to: 6, price: 1}, {is: 1.5, price: 2}]}"),
            "yearly.0.table.rows.1",
            "Række 2",
        ),
        (
            charge("when: {bbr_area: {up_to: 90}}, table: {by: bbr_area, rows: [{up_to: 90, price: 1}, {price: 2}]}"),
            "yearly.0.table.rows.1",
            "Række 2",
        ),
        (charge("price: 1, when: {dwellings: {is: 2, above: 5}}"), "yearly.0.when.dwellings", "ingen opfylder"),
        (charge("per: bbr_area, cap: 100, above: 100, price: 1"), "yearly.0.per", "levner intet"),
        (
            charge("per: bbr_area, cap: 100, bands: [{up_to: 150, price: 2}, {price: 1}]"),
            "yearly.0.bands",
            "sidste trin",
        ),
        (charge("prices: [{to: 2025-12-31, price: 1}, {from: 2026-01-01, price: 2}]"), "yearly.0.prices.0", "aldrig"),
        (
            "yearly: [{id: a, text: A, price: 1, when: {type: flats}},"
            " {id: b, text: B, percent: 5, of: a, when: {type: business}}]",
            "yearly.1.of",
            "aldrig samtidig",
        ),
        (
            "motivation: {surcharge: {price: 4}, neutral:"
            " {rows: [{up_to: 60, high: 35}, {up_to: 60.5, high: 34}, {high: 33}]}}",
            "motivation.0.neutral.supply_decimals",
            "60,5 °C bruges aldrig",
        ),
        (
            f"motivation: {{{COOLING}, cooling_formula: {{unit: kWh, constant: 860}}}}",
            "motivation.0.cooling_formula.constant",
            "ca. 0,86",
        ),
        (charge("per: bbr_area, price_with_vat: 10, minimum: 1000"), "yearly.0.minimum", "1.250,00 kr. med moms"),
        (charge("price_with_vat: 100, vat: false"), "yearly.0.price_with_vat", "kun 80,00 kr."),
        (ZONES + HEAT.replace("500", "500, when: {zone: north}"), "usage", "uden tillægsområde"),
    ],
)
def test_the_checks_object(rules, place, said):
    ((location, message),) = cautions(sheet(rules))

    assert ".".join(map(str, location)) == place
    assert said in message


@pytest.mark.parametrize(
    "rules",
    [
        "area: {weights: [{place: basement, factor: 0.5}, {factor: 1}]}",
        two_rules("{return_temp: {above: 45}}", "{return_temp: {above: 40}}"),
        f"motivation: [{{{RULE}}}, {{id: more, additional: true, {COOLING}}}]",
        f"motivation: {{{COOLING}, cooling_formula: {{unit: GJ, constant: 242}}}}",
        ZONES + HEAT.replace("}]", "}, {id: more, text: Tillæg, per: MWh, price: 90, when: {zone: north}}]"),
    ],
)
def test_the_checks_leave_sound_rules_alone(rules):
    assert list(cautions(sheet(rules))) == []


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        (charge("limit: ceiling, price: 1"), "Vælg de bidrag"),
        (charge("limit: roof, applies_to: a, price: 1"), "Vælg mellem ceiling og floor"),
        (charge("limit: ceiling, applies_to: gone, price: 1"), "ikke noget bidrag »gone«"),
        (HEAT + charge("limit: floor, applies_to: heat, price: 1, vat: false"), "alle momsfri"),
        (charge("table: {by: part_use, rows: [{price: 1}]}"), "pr. m² af et areal"),
        (charge("price: 1, after_start_period: true"), "startperioden varer"),
        (charge("price: 1, block: 200"), "hvad der betales pr."),
        ("area: {weights: [{use: hall, factor: 1}]}", "»hall« kendes ikke"),
        (f"motivation: [{{{RULE}}}, {{additional: true, {COOLING}}}]", "sit eget navn"),
        ("instalments: {due: [02-20], bank_days: true}", "15. bankdag"),
    ],
)
def test_a_rule_that_cannot_be_followed_is_refused(rules, said):
    with pytest.raises(Refused, match=said):
        sheet(rules)
