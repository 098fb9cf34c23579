from datetime import date
from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fjvdesk.core import danish
from fjvdesk.core.files import safe_name
from fjvdesk.core.models import Model, Quantity
from fjvdesk.core.money import plain, rounded, split
from fjvdesk.core.periods import Period, add_months, heating_year, year_name
from fjvdesk.core.problems import Refused

amounts = st.decimals(-(10**9), 10**9, places=2)


def test_half_an_oere_rounds_away_from_zero():
    assert [rounded(D(each)) for each in ("5365.785", "-5365.785")] == [D("5365.79"), D("-5365.79")]
    assert plain(D("-0.004")) == "0.00"


@given(amounts, st.lists(st.integers(1, 500), min_size=1, max_size=30))
def test_shares_add_up_and_are_fair_to_the_oere(amount, weights):
    shares = split(amount, weights)

    assert sum(shares) == amount
    assert all(
        abs(share - amount * weight / sum(weights)) <= D("0.01") for share, weight in zip(shares, weights, strict=True)
    )


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("1.234,56", "1234.56"),
        ("18,1", "18.1"),
        ("20.000", "20000"),
        ("12.5", "12.5"),
        ("0.765", "0.765"),
        ("−3", "-3"),
    ],
)
def test_a_typed_number_is_read_the_danish_way(typed, meant):
    assert danish.parse_number(typed) == D(meant)


@pytest.mark.parametrize("typed", ["", "abc", "1,2,3", "1,234.56", "NaN", "1e5", "12.34,5"])
def test_what_is_no_number_is_refused(typed):
    with pytest.raises(Refused, match="ikke et tal"):
        danish.parse_number(typed)


@given(amounts)
def test_an_amount_reads_back_as_it_is_written(amount):
    assert danish.parse_number(danish.amount(amount)) == amount


@pytest.mark.parametrize("typed", ["05.02.2026", "5/2-26", "050226", "05022026", "2026-02-05"])
def test_a_typed_date_has_the_day_first(typed):
    assert danish.parse_day(typed) == date(2026, 2, 5)


def test_addresses_sort_as_in_a_danish_directory():
    ordered = ["Élevej 1", "Havnegade 2", "Havnegade 10", "Zarvej 1", "Æblevej 1", "Østergade 1", "Åvej 1"]

    assert sorted(set(ordered), key=danish.sort_key) == ordered


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Hansen & Søn <A/S>", "Hansen & Søn A S"),
        ("CON", "_CON"),
        ("nul.pdf", "_nul.pdf"),
        ("../..", "_"),
        ("A/S. ", "A S"),
    ],
)
def test_a_file_name_is_one_that_windows_allows(text, name):
    assert safe_name(text) == name


def test_a_heating_year_may_start_in_any_month():
    year = heating_year(2023, 7)

    assert (year.last, year.days, year_name(year)) == (date(2024, 6, 30), 366, "2023/24")
    assert add_months(date(2024, 1, 31), 1) == date(2024, 2, 29)


periods = st.lists(st.dates(date(2026, 1, 1), date(2026, 3, 1)), min_size=2, max_size=2).map(
    lambda ends: Period(*sorted(ends))
)


@given(periods, st.lists(periods, max_size=5))
def test_cutting_a_period_loses_no_day(period, others):
    pieces = period.cut(others)

    assert sum(piece.days for piece in pieces) == period.days
    assert all((piece.first in other) == (piece.last in other) for piece in pieces for other in others)


def test_only_a_two_digit_year_is_given_a_century():
    with pytest.raises(Refused, match="kan ikke passe"):
        danish.parse_day("1.1.0001")


@pytest.mark.parametrize("number", ["0.0000001", "1E+2"])
def test_a_number_that_is_stored_as_json_can_be_read_back(number):
    class Held(Model):
        rates: dict[int, Quantity | None]

    held = Held(rates={1: D(number), 2: None})

    assert Held.model_validate_json(held.model_dump_json()) == held
