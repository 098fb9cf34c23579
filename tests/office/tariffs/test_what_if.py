from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.tariffs import papers
from fjvdesk.office.tariffs.what_if import what_if
from fjvdesk.tariff import revise
from tests.support.sheets import loaded, sheet
from tests.support.town import add_house, add_reading, pdf_text

NEXT = revise.next_year(loaded("hals"), {"yearly": Decimal(10)})


def test_revenue_is_summed_by_charge_and_the_unread_are_left_out(town):
    result = town.read(what_if, 2026, NEXT)

    assert [(each.text, each.before, each.after) for each in result.comparison.revenues] == [
        ("Abonnementsbidrag", 2250, 2475),
        ("Fast bidrag", 16500, 18150),
        ("Varmeforbrug", Decimal("27964.50"), Decimal("27964.50")),
        ("Motivationstarif", 0, 0),
    ]
    assert [site.street for site, _ in result.left_out] == ["Havnegade 4"]


def test_the_hardest_hit_come_first_and_the_spread_counts_everyone(town):
    comparison = town.read(what_if, 2026, NEXT).comparison

    assert [each.amount for each in comparison.effects] == [Decimal("1343.75"), 500, 500]
    assert [bar for bar in comparison.spread() if bar[1]] == [("3 til 3,5", 2), ("5 til 5,5", 1)]


def test_the_break_even_price_allows_for_the_motivation_that_follows_it(town):
    def poor_cooling(books):
        meter = add_house(books, "Erik Varm", "Havnegade 5").meter
        add_reading(books, meter, date(2025, 12, 31), "0", "0", "0", "0")
        add_reading(books, meter, date(2026, 12, 31), "10", "400", "27200", "18400")  # 46 °C: 17 % more

    town.run(poor_cooling)

    # The fixed charges give 25.025 kr., and 54,3 + 11,7 MWh must bring in the other 39.600.
    even = town.read(what_if, 2026, NEXT).comparison.break_even(Decimal(64625))

    assert [price.net for price in even.prices] == [600]
    assert town.read(what_if, 2026, even.sheet).comparison.net.after == 64625


def test_a_revenue_that_the_fixed_charges_exceed_is_refused(town):
    with pytest.raises(Refused, match=r"20\.625,00 kr"):
        town.read(what_if, 2026, NEXT).comparison.break_even(Decimal(1000))


def test_another_years_dated_prices_split_the_use_on_the_same_day(town):
    town.run(add_reading, 1, date(2026, 8, 31), "112", "2300", "156400", "75900")

    effects = town.read(what_if, 2026, loaded("aulum")).comparison.effects

    # 1.100 + 5.720 + 12.000 × 0,53 + 6.100 × 0,27; a return of 33 °C is neutral at 68 °C.
    assert next(each.after for each in effects if each.installation_id == 1) == Decimal("18533.75")


def test_a_fact_that_the_register_lacks_is_named(town):
    with pytest.raises(Refused, match="Opvarmet rumfang"):
        town.read(what_if, 2026, sheet("yearly: [{id: a, text: A, per: heated_m3, price: 7}]"))


def test_the_boards_report_has_the_sums_and_names_no_customer(town):
    result = town.read(what_if, 2026, NEXT)

    text = pdf_text(render(town.read(papers.board_report, result, result.comparison.break_even(Decimal(53205)))))

    assert "48.589,50 kr." in text
    assert "600,00 kr. pr. MWh" in text
    assert "Storgaard" not in text
    assert "Havnegade" not in text
