from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.pricing.lines import Bill, Line
from fjvdesk.billing.trials.price_rise import PriceRise, first_day_after, last_day_to_tell
from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.tariffs import notices, price_change, versions
from fjvdesk.office.tariffs.other_rises import other_rises
from fjvdesk.tariff import revise
from fjvdesk.tariff.load import checked
from fjvdesk.tariff.outline import put
from fjvdesk.tariff.write import as_data
from tests.support.sheets import loaded
from tests.support.town import pdf_text

DAY = date(2027, 4, 1)


def bill(fixed, variable):
    amounts = (("yearly", fixed), ("usage", variable))
    return Bill(tuple(Line(group, group, "", 1, "", 1, Decimal(amount), "") for group, amount in amounts))


@pytest.mark.parametrize(
    ("after", "household", "lead"),
    [
        (("4000", "10560"), True, "three_months"),  # exactly 10 %, and exactly 100 kr. a month with VAT
        (("4000.01", "10559.99"), True, "one_month"),
        (("4959.99", "9600"), True, "one_month"),
        (("4960", "9600"), True, "three_months"),
        (("4100", "9000"), True, "one_month"),  # one tariff rises though the total falls
        (("8000", "20000"), False, "two_weeks"),
        (("4000", "9000"), True, None),
    ],
)
def test_three_months_need_both_ten_per_cent_and_a_hundred_kroner(after, household, lead):
    assert PriceRise(bill("4000", "9600"), bill(*after), household).lead == lead


def test_the_deadlines_go_by_calendar_months():
    assert last_day_to_tell("three_months", date(2027, 5, 31)) == date(2027, 2, 28)
    assert first_day_after("one_month", date(2027, 1, 31)) == date(2027, 3, 1)


@pytest.fixture
def rising(town):
    town.run(versions.put_in_force, revise.next_year(loaded("hals"), {"yearly": Decimal(10)}, first=DAY))
    return town


def test_each_customer_is_tested_on_their_own_bill(rising):
    found = rising.read(notices.notices, DAY)

    assert rising.read(notices.change_days) == [DAY]
    assert [(each.name, each.lead, each.last_day) for each in found.due] == [
        ("Anna Holm", "one_month", date(2027, 3, 1)),
        ("Bo Storgaard", "three_months", date(2027, 1, 1)),
        ("Smeden ApS", "two_weeks", date(2027, 3, 18)),
        ("Dorte Uaflæst", "one_month", date(2027, 3, 1)),
    ]
    assert [each.name for each in found.late(rising.today)] == ["Bo Storgaard"]


def test_a_notice_gives_the_reason_and_the_size_and_is_issued_once(rising):
    letters = rising.run(price_change.announce, DAY, "Nye rør i <Havnegade> & omegn.")

    text = pdf_text(render(letters[0]))
    assert [each.number for each in letters] == [1, 2, 3, 4]
    for words in ("1. april 2027", "42 kr. om måneden", "16.651,88 17.151,88", "31,25 34,38", "<Havnegade> & omegn"):
        assert words in text
    with pytest.raises(Refused, match="ingen kunder"):
        rising.run(price_change.announce, DAY, "Igen")


def test_a_notice_without_a_reason_is_refused(rising):
    with pytest.raises(Refused, match="begrundelse"):
        rising.run(price_change.announce, DAY, " ")


def test_a_dearer_fee_alone_is_told_to_everyone(town):
    town.run(versions.put_in_force, revise.next_year(loaded("hals"), {"fees": Decimal(20)}, first=DAY))

    assert (town.read(notices.change_days), town.read(notices.rises_on, DAY)) == ([DAY], True)
    assert [each.lead for each in town.read(notices.notices, DAY).due] == ["one_month"] * 2 + ["two_weeks", "one_month"]
    letter = pdf_text(render(town.run(price_change.announce, DAY, "Lønnen er steget.")[0]))
    assert "Flyttegebyr stiger fra 125,00 til 150,00 kr. inkl. moms." in letter
    assert "ca. 0 kr." not in letter


@pytest.mark.parametrize(
    ("path", "value", "told"),
    [
        ("surcharge.percent", 2, ["Motivationstarif: Tillægget ændres fra 1,7 % til 2 % pr. grad."]),
        ("deduction.percent", 1, ["Motivationstarif: Fradraget ændres fra 1,7 % til 1 % pr. grad."]),
        ("whole_years_only", False, ["Motivationstarif: Grænserne eller vilkårene ændres. Se det nye takstblad."]),
        ("surcharge.percent", 1, []),
        ("deduction.percent", 2, []),
        ("neutral.assumed", False, []),
    ],
)
def test_a_stricter_motivation_tariff_is_a_rise(path, value, told):
    data = as_data(loaded("hals"))
    put(data["motivation"][0], path, value)

    assert other_rises(loaded("hals"), checked(data)) == told
