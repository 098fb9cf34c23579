from datetime import date
from itertools import pairwise

import pytest

from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Refused
from fjvdesk.office.session.sheets import add_sheet
from fjvdesk.tariff.extended import without_gaps
from fjvdesk.tariff.load import parse_sheet
from fjvdesk.tariff.sheet import Tariff

YEAR = Period(date(2026, 1, 1), date(2026, 12, 31))


def sheet_text(valid, more=""):
    return f"utility: Åby Varme\nvalid: {valid}\nyearly: [{{id: fixed, text: Fast, price: 100}}]\n{more}"


def test_a_gap_between_sheets_is_refused_for_bills_and_bridged_for_budgets():
    dates = ("{from: 2026-01-01, to: 2026-03-31}", "{from: 2026-06-01}")
    tariff = Tariff.of(parse_sheet(sheet_text(valid)) for valid in dates)

    assert tariff.touches(YEAR) and not tariff.covers(YEAR)
    with pytest.raises(Refused, match=r"gælder 01\.04\.2026.*01\.01\.2026–31\.03\.2026; fra 01\.06\.2026"):
        list(tariff.during(YEAR))
    assert [days.days for days, _ in without_gaps(tariff, YEAR).during(YEAR)] == [151, 214]


def test_the_heating_year_moves_only_on_the_new_years_first_day(office):
    with pytest.raises(Refused, match="samme måned"):
        office.run(add_sheet, sheet_text("{from: 2027-01-01}", "year_starts: 7"))


@pytest.mark.parametrize("old", range(1, 13))
@pytest.mark.parametrize("new", [1, 6, 12])
def test_every_day_is_in_one_heating_year_across_a_move(old, new):
    starts = {date(2025, old, 1): old, date(2027, new, 1): new}
    tariff = Tariff.of(parse_sheet(sheet_text(f"{{from: {day}}}", f"year_starts: {starts[day]}")) for day in starts)

    years = [tariff.year(year) for year in range(2024, 2029)]

    assert [len(year.months()) for year in years] == [12, 12, 12 + new - old, 12, 12]
    assert all(before.last + DAY == after.first for before, after in pairwise(years))
    assert all(tariff.year_of(day) == year.first.year for year in years for day in (year.first, year.last))
