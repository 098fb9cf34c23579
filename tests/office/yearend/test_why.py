"""Why a customer's bill differs from last year's: on the statement, and from whatever the books hold."""

from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.billing.statements.causes import Cause
from fjvdesk.letters.model.blocks import Text
from fjvdesk.office.yearend import why, why_rows
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.metering import EarlierUse, GivenTemperatures
from fjvdesk.store.tables.register import Tenancy
from tests.support.town import add_house, add_reading
from tests.support.two_years import colder_second_year, house_with_two_years
from tests.support.yearend import issued_letter, pages_of, read_house, reread

# 7,5 % of 18,1 MWh is 1,3575 MWh, and 0,5425 MWh are left, at 643,75 kr. Cooling is 350,20 kr. and VAT.
CAUSES = {Cause.WEATHER: D("873.89"), Cause.OWN_USE: D("349.23"), Cause.COOLING: D("437.75")}


@pytest.fixture
def office(make_office):
    return make_office(today=date(2028, 1, 15))


def answer(office, house):
    return office.read(why.explain, office.read(why.bills_of, house.customer)[0])


def test_the_statement_tells_the_causes_from_what_last_years_stored(office):
    house = office.run(house_with_two_years)
    office.run(colder_second_year)
    assert "sidste års" not in " ".join(pages_of(issued_letter(office, 2026)))
    office.run(reread, house, "90", date(2025, 12, 31))

    first_page = pages_of(issued_letter(office, 2027))[0]

    causes = "vejret +873,89, eget forbrug +349,23 og afkøling +437,75 kr."
    assert f"I alt er årets regning 1.660,87 kr. højere end sidste års: {causes}" in first_page
    assert answer(office, house).change.by_cause == CAUSES


def test_the_causes_never_cost_a_page(office):
    office.run(house_with_two_years)
    office.run(issue_statements, 2026)
    letter = issued_letter(office, 2027)
    places = set()
    for lines in range(1, 22, 2):
        longer = replace(letter, blocks=(Text("\n".join(["Tekst"] * lines)), *letter.blocks))
        without = replace(longer, blocks=tuple(b for b in longer.blocks if getattr(b, "style", "") != "aside"))
        pages = pages_of(longer)
        assert len(pages) == len(pages_of(without))
        places.add(next(at for at, page in enumerate(pages) if "Uden graddage kan vejret ikke skilles ud." in page))
    assert places >= {0, 1}


def test_two_years_that_are_not_issued_are_calculated(office):
    house = office.run(house_with_two_years)
    office.run(colder_second_year)

    told = answer(office, house)

    assert told.basis == why.Basis.CALCULATED
    assert told.change.by_cause == CAUSES
    assert "ikke udstedt endnu" in told.notes[0]


def test_without_last_years_prices_only_the_other_causes_are_told(make_office):
    office = make_office()
    house = office.run(house_with_two_years, first_year=2025)
    office.run(colder_second_year, 2025)

    told = answer(office, house)

    assert told.change.by_cause == CAUSES
    assert why_rows.headline(told) == "Med samme priser er regningen 1.660,87 kr. højere end sidste års"
    assert [row.text for row in office.read(why_rows.rows, told) if row.amount is None] == ["Priser", "Engangsbeløb"]


def test_a_year_brought_in_as_one_figure_says_nothing_of_cooling(make_office):
    office = make_office()
    house = office.run(read_house)
    assert "hverken en opgørelse eller et kendt forbrug" in answer(office, house).notes[1]
    office.run(lambda books: books.add(EarlierUse(installation_id=house.installation, year=2025, kwh=D(16100))))

    told = answer(office, house)

    assert told.change.by_cause == {Cause.USE: D("1287.50")}
    assert Cause.COOLING in told.unknown
    assert "graddagene mangler for 24 måneder, fra januar 2025" in told.notes[-1]


def test_a_newcomer_and_an_unread_meter_are_told_why_there_is_no_answer(make_office):
    office = make_office()
    newcomer = office.run(read_house)
    office.run(lambda books: books.get(Tenancy, 1).sqlmodel_update({"first_day": date(2026, 3, 1)}))
    unread = office.run(add_house, "Åse Bækgård", "Havnegade 2")
    office.run(add_reading, unread.meter, date(2025, 12, 31), "100")

    assert answer(office, newcomer).change is None
    assert "betalte ikke for varmen her" in answer(office, newcomer).notes[1]
    assert "mangler en aflæsning pr. 31.12.2026" in answer(office, unread).notes[0]


def test_this_years_surcharge_is_named_although_last_years_cooling_is_unknown(make_office):
    office = make_office()
    house = office.run(read_house)
    office.run(lambda books: books.add(EarlierUse(installation_id=house.installation, year=2025, kwh=D(16100))))
    year = {"first_day": date(2026, 1, 1), "last_day": date(2026, 12, 31)}
    given = GivenTemperatures(installation_id=house.installation, supply=D(70), returned=D(45), **year)
    office.run(lambda books: books.add(given))

    told = answer(office, house)

    # 11 degrees over 34 °C at 1,7 % of 9.321,50 kr., with VAT
    assert "Årets tillæg efter motivationstariffen, 2.178,90 kr. med moms, er ikke med i tabellen." in told.notes
