"""Limits that count the motivation line, conditions on the date of connection, and table rows under a limit."""

from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.aconto.budget import Norms, expected_yearly_bill, use_by_hand
from fjvdesk.billing.metering.degree_days import NormalYear
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core.problems import Refused
from fjvdesk.tariff import describe
from fjvdesk.tariff.load import checked, parse_sheet
from fjvdesk.tariff.outline import Outline
from fjvdesk.tariff.revise import with_conditions_moved
from fjvdesk.tariff.sheet import Tariff
from fjvdesk.tariff.unreachable import unreachable
from fjvdesk.tariff.write import as_data, sheet_yaml
from tests.billing.pricing.test_kinds_of_rule import HEAT, net, settled, yearly
from tests.support.sheets import sheet

RULE = (
    "motivation: {neutral: {rows: [{low: 30, high: 35}]}, surcharge: {percent: 2}, deduction: {percent: 2}, of: heat}"
)
NEW = yearly("price: 900, when: {connected: {from: 2025-07-01}}")
CLASSES = yearly("table: {by: capacity_kw, rows: [{below: 30, price: 7}, {up_to: 99, price: 15}, {price: 40}]}")


@pytest.mark.parametrize(
    ("limit", "returned", "expected"),
    [
        ("limit: floor, applies_to: heat, price: 9500", 25, "9000.00"),  # 10.000 less 10 %
        ("limit: floor, applies_to: [heat, motivation], price: 9500", 25, "9500.00"),
        ("limit: ceiling, applies_to: motivation, price: 600", 40, "10600.00"),
        ("limit: ceiling, applies_to: heat, percent: 50, of: [heat, motivation]", 40, "6500.00"),
    ],
)
def test_a_limit_counts_the_motivation_line_that_it_names(limit, returned, expected):
    assert net(yearly(limit) + HEAT + RULE, job={"return_temp": returned}) == expected


def test_the_limit_s_working_names_the_rule_and_a_removed_rule_leaves_it():
    rules = yearly("limit: floor, applies_to: [heat, motivation], price: 9500") + HEAT + RULE
    outline = Outline(as_data(sheet(rules)))

    outline.remove(("motivation", 0))

    assert "og »Motivationstarif« er 9.000,00 kr." in settled(rules, job={"return_temp": 25}).bill.lines[-1].working
    assert checked(outline.data).yearly[0].applies_to == ("heat",)


def test_a_condition_tests_the_date_of_connection():
    assert net(NEW + HEAT, connected="2025-06-30") == "10000.00"
    assert net(NEW + HEAT, connected="2025-07-01") == "10900.00"
    with pytest.raises(Refused, match="»Tilsluttet« mangler"):
        net(NEW + HEAT)


def test_an_offer_takes_its_own_date_for_the_connection():
    tariff = Tariff((sheet(yearly("price: 900, when: {connected: {from: 2026-07-01}}")),))
    use = use_by_hand(Decimal(0), None, Norms())

    assert expected_yearly_bill(tariff, date(2026, 6, 1), Premises(), use, NormalYear()).net == 0
    assert expected_yearly_bill(tariff, date(2026, 8, 1), Premises(), use, NormalYear()).net == 900


def test_a_date_is_asked_for_described_and_moved_with_the_connections():
    dated = sheet(NEW)

    assert "connected" in dated.inputs("yearly")
    assert describe.terms(dated, dated.yearly[0]) == "Tilsluttet: fra og med 01.07.2025"
    assert with_conditions_moved(dated, -2).yearly[0].when["connected"].at_least == date(2023, 7, 1)


@pytest.mark.parametrize(("kw", "expected"), [("29.9", "7.00"), (30, "15.00"), (99, "15.00"), (100, "40.00")])
def test_a_row_with_below_leaves_its_limit_to_the_next(kw, expected):
    assert net(CLASSES, capacity_kw=kw) == expected


def test_rows_say_which_side_a_limit_belongs_to():
    classes = sheet(CLASSES)

    assert describe.table_rows(classes, classes.yearly[0].table) == [
        "effektbehov under 30 kW",
        "effektbehov mindst 30 og højst 99 kW",
        "effektbehov over 99 kW",
    ]


@pytest.mark.parametrize("rules", [NEW, CLASSES])
def test_they_are_saved_whole_and_raise_no_warning(rules):
    assert parse_sheet(sheet_yaml(sheet(rules))) == sheet(rules)
    assert list(unreachable(sheet(rules))) == []


@pytest.mark.parametrize(
    ("charge", "message"),
    [
        ("price: 1, when: {connected: {below: 2025}}", "er en dato"),
        ("price: 1, when: {connected: 2025-07-01}", "er en dato"),
        ("price: 1, when: {connected: {below: 01.07.2025}}", "ikke en dato"),
        ("price: 1, when: {connected: {from: 2025-07-01, below: 2025-07-01}}", "aldrig"),
        ("price: 1, when: {dwellings: {below: 2025-07-01}}", "er et tal"),
        ("table: {by: connected, rows: [{price: 1}]}", "Brug en betingelse"),
        ("table: {by: dwellings, rows: [{below: 3, up_to: 3, price: 1}]}", "kun den ene"),
        ("table: {by: dwellings, rows: [{up_to: 3, price: 1}, {below: 3, price: 2}]}", "overlapper"),
        ("limit: floor, applies_to: motivation, price: 1", "ikke noget bidrag"),
    ],
)
def test_a_misuse_is_explained(charge, message):
    with pytest.raises(Refused, match=message):
        sheet(yearly(charge))


def test_the_editor_s_error_for_a_removed_use_lists_no_ids():
    table = "per: bbr_area, table: {by: part_use, rows: [{is: hal, price: 7}, {price: 20}]}"
    data = as_data(sheet("uses: [{id: hal, text: Hal}]\n" + yearly(table)))
    del data["uses"]

    with pytest.raises(Refused, match="»hal« er fjernet fra takstbladet") as refused:
        checked(data)

    assert "dwelling" not in str(refused.value)
