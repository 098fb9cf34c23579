from datetime import date

import pytest

from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.office.sheets import add_sheet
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


def test_a_sheet_cannot_move_the_heating_year_since_months_would_fall_in_two_years_or_none(office):
    with pytest.raises(Refused, match="samme måned"):
        office.run(add_sheet, sheet_text("{from: 2027-07-01}", "year_starts: 7"))
