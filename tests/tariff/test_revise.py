from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.core.periods import Period, heating_year
from fjvdesk.core.problems import Refused
from fjvdesk.tariff import revise
from fjvdesk.tariff.assumed import assumptions
from fjvdesk.tariff.cautions import cautions
from fjvdesk.tariff.load import parse_sheet
from fjvdesk.tariff.pasted import neutral_rows, with_zone
from fjvdesk.tariff.starter import new_id
from fjvdesk.tariff.write import sheet_yaml
from tests.support.sheets import ALL_SHEETS, loaded, sheet, short_name


@pytest.mark.parametrize("name", ALL_SHEETS, ids=short_name)
def test_a_sheet_and_all_that_is_made_from_it_read_back_equal(name):
    given = loaded(name)
    made = [
        revise.next_year(given, Decimal("3.3")),
        revise.transplanted(given, heating_year(2020, 9)),
        revise.from_day(given, given.period.first.replace(month=11)),
        revise.adopted(given, "null", date(2036, 2, 29)),
    ]

    for each in (given, *made):
        assert parse_sheet(sheet_yaml(each)) == each


def test_next_year_moves_dated_prices_and_keeps_printed_prices_true():
    new = revise.next_year(loaded("aulum"), {"usage": Decimal(10), "yearly": Decimal(2)})

    assert new.period == heating_year(2026)
    assert [(each.period.last, each.price) for each in new.usage[0].prices] == [
        (date(2026, 8, 31), Decimal("0.583")),
        (date(2026, 12, 31), Decimal("0.297")),
    ]
    assert (new.yearly[1].price, new.yearly[1].printed_with_vat) == (Decimal("44.88"), Decimal("56.10"))
    assert new.fees == loaded("aulum").fees


def test_without_seasons_the_last_price_goes_on():
    assert revise.next_year(loaded("aulum"), seasons=False).usage[0].price == Decimal("0.27")


def test_an_index_moves_its_own_charges_and_is_remembered():
    new = revise.next_year(loaded("aulum"), Decimal(50), indexes={0: (Decimal("112.2"), Decimal("115.0"))})

    assert new.connection[0].price == Decimal("16112.30")  # 15.720 × 115 / 112,2
    assert new.connection[-1].price == 1  # the actual cost stays the actual cost
    assert new.indexes[0].value == 115
    assert not [message for _, message in cautions(new) if "trykt" in message]


def test_what_has_ended_is_dropped_and_a_later_end_date_stays():
    aalborg, kalundborg = (revise.next_year(loaded(name)) for name in ("aalborg", "kalundborg"))

    assert [(each.id, each.period.last.year) for each in aalborg.yearly[2:]] == [("surcharge_north", 2034)]
    assert aalborg.indexes[0].charges == ("surcharge_north", "lump_sum_north")
    assert [(each.id, each.valid) for each in kalundborg.connection[:2]] == [("investment", None), ("pipe_fixed", None)]


def test_a_price_that_ends_with_february_leaves_no_gap_in_a_leap_year():
    rules = "usage: [{id: a, text: A, per: GJ, prices: [{to: 2026-02-28, price: 1}, {from: 2026-03-01, price: 2}]}]"

    new = revise.next_year(sheet(rules), first=date(2028, 1, 1))

    assert new.usage[0].prices[0].period == Period(date(2028, 1, 1), date(2028, 2, 29))


def test_confirming_removes_only_the_chosen_marks():
    aalborg = loaded("aalborg")
    first, *rest = assumptions(aalborg)

    assert assumptions(revise.confirmed(aalborg, [first.location])) == rest


@pytest.mark.parametrize(
    "text",
    [
        "Fremløb\tNedre\tØvre\n59\t34\t40\n64\t32,5\t38\n",
        "64;32.5;38\r\n59;34;40",
        "Fremløb °C\t59\t64\nMin.\t34\t32,5\nMaks.\t40\t38",
        "under 60 °C\t34–40\n60-64 °C\t32,5 - 38 °C",
    ],
)
def test_a_pasted_table_may_lie_either_way_with_headings_and_ranges(text):
    assert neutral_rows(text) == [{"up_to": 59, "low": 34, "high": 40}, {"up_to": 64, "low": 32.5, "high": 38}]


def test_a_pasted_expected_temperature_can_be_given_a_zone():
    rows = with_zone(neutral_rows("70\t31\nfra 71\t30"), Decimal(0), Decimal(5))

    assert rows == [{"up_to": 70, "low": 31, "target": 31, "high": 36}, {"low": 30, "target": 30, "high": 35}]


@pytest.mark.parametrize("text", ["", "hej", "60", "60\t30\t35\n61\t30", "60\t30\n60\t31"])
def test_a_pasted_table_that_is_unclear_is_refused(text):
    with pytest.raises(Refused):
        neutral_rows(text)


def test_ids_are_made_from_texts_and_never_collide():
    made = [new_id("Målerleje, år 1"), new_id("Zone"), new_id("Leje", {"leje"}), new_id("§§")]

    assert made == ["maalerleje_aar_1", "zone_2", "leje_2", "navn"]
