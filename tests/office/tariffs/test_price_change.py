"""Under Hals's sheet, a house that uses 18,1 MWh gets another energy price from 1 July, after rate 1 is billed.

By the normal year's degree days, 7,235 of the MWh fall after that day.
"""

from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.letters.render.pdf import render
from fjvdesk.office.aconto import repricing
from fjvdesk.office.agenda.gathering import agenda
from fjvdesk.office.budget.replanning import BudgetChange, ReplanningWay, replan
from fjvdesk.office.tariffs import notices, price_change, versions
from tests.support.budget import amounts, bill, budgeted_house, plan_of
from tests.support.town import add_house, pdf_text

JULY = date(2027, 7, 1)


@pytest.fixture
def house(office):
    house = office.run(budgeted_house)
    bill(office, 1)
    office.work_date = date(2027, 3, 5)
    return house


def change_price(office, price, day=JULY):
    office.run(versions.put_in_force, office.read(price_change.changed_sheet, day, {("usage", 0): D(price)}))


def notice_deadlines(office):
    return [todo.due for todo in office.read(agenda) if "ikke varslet" in todo.text]


@pytest.mark.parametrize(("price", "deadline"), [(715, date(2027, 4, 1)), (525, date(2027, 6, 1)), (500, None)])
def test_huskeliste_has_the_earliest_deadline(office, house, price, deadline):
    change_price(office, price)

    assert notice_deadlines(office) == ([deadline] if deadline else [])


def test_one_letter_gives_notice_and_the_rates_from_that_day(office, house):
    change_price(office, 715)

    (letter,) = office.run(price_change.announce, JULY, "Flisen er dyrere.")

    # The budget rises by 7,235 × 200 × 1,25, and April's rate carries none of it.
    assert amounts(plan_of(office, house)) == ["4163.00", "4163.00", "5067.00", "5067.64"]
    assert "Rate 3 06.07.2027 4.163,00 5.067,00" in pdf_text(render(letter))
    assert notice_deadlines(office) == []
    assert bill(office, 2).total == 4163
    assert bill(office, 3, date(2027, 6, 10)).total == 5067


def test_the_rates_can_be_left_and_follow_later_with_a_letter_of_their_own(office, house):
    change_price(office, 715)
    office.run(price_change.announce, JULY, "Flisen er dyrere.", new_rates=False)
    assert amounts(plan_of(office, house))[2] == "4163.00"

    (letter,) = office.run(repricing.reprice, 2027)

    assert (letter.blocks[0].label, letter.blocks[0].figure) == ("Din rate den 6. juli 2027 stiger til", "5.067,00 kr.")
    assert amounts(plan_of(office, house))[1:3] == ["4163.00", "5067.00"]


@pytest.mark.parametrize("budget_year", [2026, 2027])
def test_a_notice_goes_by_the_use_that_the_office_has_set_and_not_by_the_area(office, budget_year):
    unread = office.run(add_house)
    twelve_mwh = BudgetChange(ReplanningWay.USE, kwh=D(12000))
    office.work_date = date(budget_year, 1, 5)
    office.run(replan, budget_year, unread.installation, unread.customer, twelve_mwh)
    office.work_date = date(2027, 3, 5)
    change_price(office, 615)

    (notice,) = office.read(notices.notices, JULY).due

    assert notice.rise.after.total - notice.rise.before.total == 1500  # 12 × 100 × 1,25


def test_a_fall_needs_no_notice_but_lowers_the_rates(office, house):
    change_price(office, 415)

    (letter,) = office.run(price_change.announce, JULY, "")

    assert letter.title == "Nye acontorater"
    assert amounts(plan_of(office, house))[1:3] == ["4163.00", "3711.00"]  # half of 7,235 × 100 × 1,25 less


def test_a_rise_after_the_last_rate_is_left_to_the_statement(office, house):
    change_price(office, 715, date(2027, 11, 1))

    (letter,) = office.run(price_change.announce, date(2027, 11, 1), "Flisen er dyrere.")

    assert amounts(plan_of(office, house)) == ["4163.00", "4163.00", "4163.00", "4162.88"]
    assert "udlignes på årsopgørelsen" in pdf_text(render(letter))


def test_the_window_takes_it_from_the_new_price_to_the_letters(user, office, house):
    user.open(office)
    user.menu("Prisændring i årets løb")
    user.fill_all({"Nye priser fra": "1.7.2027", "Varmeforbrug": "715"})
    user.look("price-change-1")
    assert "stor stigning senest 01.04.2027" in user.text()
    user.click("Fortsæt")
    user.click("Sæt i kraft")

    user.fill("Begrundelse", "Flisen er dyrere.")
    user.look("price-change-2")
    assert user.rows("Varsler")[0][5:7] == ["3 måneder", "01.04.2027"]
    user.click("Anmeldt")
    user.click("Gem")
    assert "ikke som anmeldt" not in user.text()
    user.click("Udsted breve")
    user.click("Udsted")

    user.look("price-change-3")
    letter = user.letters_text()
    assert "Flisen er dyrere." in letter and "5.067,00" in letter
