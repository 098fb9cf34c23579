"""A utility that charges 3.650 kr. a year and 500 kr./MWh, without VAT, moves its heating year."""

from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.office.aconto.runs import runs
from fjvdesk.office.safety.verify import verify
from fjvdesk.office.tariffs import versions
from fjvdesk.office.yearend.review import review_year
from fjvdesk.tariff.year_move import moving_sheet
from tests.support.budget import amounts, bill, plan_of
from tests.support.town import add_house, add_reading, pdf_text
from tests.support.yearend import issued_letter, pages_of

SHEET = """
utility: Åby Varme
valid: {{{valid}}}
year_starts: {month}
yearly: [{{id: fixed, text: Fast bidrag, price: 3650}}]
usage: [{{id: energy, text: Varme, per: MWh, price: 500}}]
instalments: {{due: [02-05, 05-05, 08-05, 11-05]}}
"""


@pytest.fixture
def utility(make_office, tmp_path):
    """Its one house used 20 MWh in the twelve months before `first`."""

    def make(first, valid_to=""):
        path = tmp_path / "sheet.yaml"
        path.write_text(SHEET.format(valid=f"from: {first}{valid_to}", month=first.month), encoding="utf-8")
        office = make_office(path, first)
        house = office.run(add_house)
        eve = date.fromordinal(first.toordinal() - 1)
        office.run(add_reading, house.meter, eve.replace(year=eve.year - 1), 80)
        office.run(add_reading, house.meter, eve, 100)
        return office, house

    return make


def move(office, first, move_rates=False):
    sheet = moving_sheet(office.read(lambda books: books.tariff), first, move_rates=move_rates)
    return office.run(versions.put_in_force, sheet)


def settled(office, house, year, last_day, mwh):
    office.work_date = date.fromordinal(last_day.toordinal() + 10)
    office.run(add_reading, house.meter, last_day, mwh)
    letter = issued_letter(office, year)
    return letter, {line.charge: line.amount for line in letter.lines if line.group in ("yearly", "usage")}


def test_a_short_year_bills_its_days_once_and_the_calendar_year_follows(utility):
    office, house = utility(date(2026, 7, 1))
    assert bill(office, 1, year=2026).total == D(4266)  # a quarter of (3.650 + 10.000) × 1,25

    move(office, date(2027, 1, 1))

    # July to December is 0,75 × 1140/3112 + 0,25 × 6/12 of a year's use: 7,995 MWh. (1.840 + 3.997,50) × 1,25
    assert amounts(plan_of(office, house, 2026)) == ["4266.00", "3030.88"]
    assert [run.day for run in office.read(runs, 2026)] == [date(2026, 8, 5), date(2026, 11, 5)]
    short, lines = settled(office, house, 2026, date(2026, 12, 31), 108)
    assert lines == {"fixed": D(1840), "energy": D(4000)}
    assert "184/365 dage" in " ".join(pages_of(short))
    # 8 MWh in those months is 20.013 kWh a year. (3.650 + 10.006,50) × 1,25
    assert plan_of(office, house, 2027).budget.total == D("17070.63")
    office.run(add_reading, house.meter, date(2027, 12, 31), 128)
    office.work_date = date(2028, 1, 10)
    assert "højere" not in office.read(review_year, 2027).rows[0].reason
    whole = issued_letter(office, 2027)
    assert [line.amount for line in whole.lines[:2]] == [D(3650), D(10000)]
    assert office.read(verify) == []


def test_a_long_year_has_its_rates_come_round_again(utility):
    office, house = utility(date(2026, 1, 1))
    for number in range(1, 5):
        bill(office, number, date(2026, 3 * number - 2, 10), year=2026)

    move(office, date(2027, 7, 1), move_rates=True)

    waiting = [(run.number, run.day) for run in office.read(runs, 2026) if run.waiting]
    assert waiting == [(5, date(2027, 2, 5)), (6, date(2027, 5, 5))]
    # 546 days and 32,005 MWh: (5.460 + 16.002,50) × 1,25
    assert plan_of(office, house, 2026).budget.total == D("26828.13")
    letter, lines = settled(office, house, 2026, date(2027, 6, 30), 130)
    assert (letter.title, lines) == ("Årsopgørelse 2026/27", {"fixed": D(5460), "energy": D(15000)})
    assert plan_of(office, house, 2027).rates[0].due == date(2027, 8, 5)


def test_the_year_before_a_short_one_names_it_rightly(utility):
    office, house = utility(date(2025, 7, 1))
    move(office, date(2027, 1, 1))

    letter, _ = settled(office, house, 2025, date(2026, 6, 30), 120)

    assert "2026/27" not in " ".join(pages_of(letter))


def test_a_move_that_issued_rates_or_statements_would_not_fit_is_refused(utility):
    office, house = utility(date(2026, 7, 1))
    bill(office, 3, date(2026, 12, 20), year=2026)
    with pytest.raises(Refused, match="udstedt rater"):
        move(office, date(2027, 1, 1))

    settled(office, house, 2026, date(2027, 6, 30), 120)
    with pytest.raises(Refused, match="udstedt opgørelser"):
        move(office, date(2027, 10, 1))


def test_a_move_is_taken_back_with_its_sheet(utility):
    office, house = utility(date(2026, 7, 1), ", to: 2027-06-30")
    bill(office, 1, year=2026)

    office.run(versions.withdraw, move(office, date(2027, 1, 1)))

    assert amounts(plan_of(office, house, 2026)) == ["4266.00", "4266.00", "4266.00", "4264.50"]
    assert office.read(lambda books: books.tariff.covers(books.tariff.year(2026)))


def test_the_window_moves_the_year_and_shows_the_short_one_first(user, utility):
    office, _ = utility(date(2026, 7, 1))
    bill(office, 1, year=2026)
    user.open(office)
    user.tab("Takster")

    user.menu("Flyt varmeåret")
    user.look("year-move")
    assert "Varmeåret 2026 bliver 01.07.2026–31.12.2026, altså 6 måneder." in user.text()
    user.click("Fortsæt")
    user.click("Sæt i kraft")

    user.click("Takstblad som PDF")
    assert "Varmeåret begynder 1. januar" in pdf_text(user.front.view.pdf)
