from decimal import Decimal
from pathlib import Path

import pytest

from fjvdesk.billing.trials.worked_cases import WorkedCase, calculate, misses
from fjvdesk.core.money import rounded, with_vat
from fjvdesk.core.yamlfile import read_yaml
from fjvdesk.tariff.load import load_tariff

FOLDER = Path(__file__).parent / "published"
FILE = read_yaml(FOLDER / "cases.yaml")
CASES = {each["name"]: FILE.validated(WorkedCase, index) for index, each in enumerate(FILE.data)}


def result(name):
    return calculate(CASES[name], load_tariff(CASES[name].tariff, FOLDER))


@pytest.mark.parametrize("name", CASES)
def test_a_published_example_gives_its_sums(name):
    assert misses(CASES[name].expect, result(name)) == []


@pytest.mark.parametrize(
    ("name", "amounts"),
    [
        ("Havndal, 130 m²", "1700 300 2132.00 8389.35"),
        ("Havndal, 200 m²", "1700 300 2460 410 8389.35"),
        ("Skårup, cooling 12", "7500 975.00"),
        ("An account with a forecast", "2237.09 1458.00 930.07"),
        ("An account in GJ", "417.88 5800.72"),
        ("A price change", "1761.21 897.41"),
        ("Holte, one month", "345.21 343.17 143.36"),
    ],
)
def test_a_published_example_gives_its_lines(name, amounts):
    assert [line.amount for line in result(name).bill.lines] == list(map(Decimal, amounts.split()))


@pytest.mark.parametrize(
    ("name", "amounts"),
    [
        ("Skive, return 38.0", "9810 -529.74"),
        ("Skive, return 43.0", "9810 0"),
        ("Skive, return 48.0", "9810 716.13"),
        ("Køge", "1260 3412.50 11284.26"),
        ("Køge, campaign", "1260 3412.50 -1706.25 11284.26"),
    ],
)
def test_an_example_printed_with_vat_gives_its_lines_with_vat(name, amounts):
    assert [rounded(with_vat(line.amount)) for line in result(name).bill.lines] == list(map(Decimal, amounts.split()))


def test_mean_temperatures_come_from_the_registers():
    found = result("Aabenraa, mean temperatures").temperatures

    assert (rounded(found.supply, 1), rounded(found.returned, 1)) == (Decimal("60.9"), Decimal("37.0"))
