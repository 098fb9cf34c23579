"""The tariff questions' answers, held against utilities' own worked examples and figures worked by hand."""

from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.billing.pricing.area import area_of
from fjvdesk.billing.pricing.premises import Part, Premises
from fjvdesk.billing.trials.sample import SampleHouse, sample_offer, sample_statement
from fjvdesk.billing.trials.standard_house import standard_house
from fjvdesk.core.problems import Refused
from fjvdesk.tariff import revise
from fjvdesk.tariff.answered import first_sheet
from fjvdesk.tariff.answers import (
    ConnectionAnswers,
    Given,
    Measure,
    MotivationAnswers,
    OtherArea,
    PerDegree,
    PriceBand,
    TariffAnswers,
)
from fjvdesk.tariff.cautions import cautions
from fjvdesk.tariff.load import checked, load_tariff, parse_sheet, shipped_names
from fjvdesk.tariff.pasted import neutral_rows, table_text, with_zone
from fjvdesk.tariff.reopened import QuestionGroup, reopen
from fjvdesk.tariff.write import as_data, sheet_yaml

PLAIN = TariffAnswers("Værket", date(2026, 1, 1), energy=D(500))
HOUSE = SampleHouse(m2=D(130), basement_m2=D(0), mwh=D("18.1"), supply=D(70), returned=D(45), pipe_m=D(22))
UNDER_30 = MotivationAnswers(Measure.COOLING, surcharge=PerDegree(D(30), D(1)))
VRAA = TariffAnswers(
    "Sønder Vrå",
    date(2025, 7, 1),
    year_starts=7,
    energy=D("0.41"),
    energy_unit="kWh",
    subscription=D(600),
    fixed=D(25),
    basement=OtherArea(D("12.50")),
    motivation=UNDER_30,
    rates=6,
    connection=ConnectionAnswers(price=D(18000), per_metre=D(900), free_metres=D(15)),
    fees={"reminder": D(100), "move": D(200)},
)
KOEGE = replace(PLAIN, with_vat=True, energy=D("623.44"), subscription=D(1260), fixed=D("26.25"))
HAVNDAL = replace(
    PLAIN,
    energy=D("463.50"),
    subscription=D(1700),
    meter=D(300),
    fixed=D("16.40"),
    bands=(PriceBand(D(150), D("8.20")),),
)
RYOMGAARD = replace(PLAIN, energy=D(0), fixed=D("19.50"), sizes=(PriceBand(D(90), D(3033)), PriceBand(D(300), D(4333))))
SKIVE = replace(
    PLAIN,
    with_vat=True,
    energy=D(545),
    motivation=MotivationAnswers(
        Measure.RETURN,
        surcharge=PerDegree(figure=D(1)),
        deduction=PerDegree(figure=D(2)),
        table=tuple(with_zone(neutral_rows("67,9\t40,8\n68,0\t40,7\nover 68\t40,6"), D(0), D(5))),
        from_target=True,
    ),
)
HOLTE = replace(PLAIN, motivation=MotivationAnswers(Measure.COOLING, surcharge=PerDegree(D(35), D(20), Given.KRONER)))
HALF_BASEMENT = replace(PLAIN, fixed=D(20), basement=OtherArea(D(50), Given.PERCENT), business=OtherArea(D(12)))
EXAMPLES = {
    # 600 + 3.500 + 750 + 7.380 + 5 % of 7.380 = 12.599 without VAT.
    "vraa": (VRAA, {"m2": D(140), "basement_m2": D(60), "mwh": D(18)}, "15748.75"),
    "koege": (KOEGE, {}, "15956.76"),
    "havndal": (HAVNDAL, {}, "15651.69"),
    # 1.700 + 300 + 2.870 + 8.389,35 = 13.259,35.
    "havndal-large": (HAVNDAL, {"m2": D(200)}, "16574.19"),
    "ryomgaard": (RYOMGAARD, {}, "5416.25"),
    "ryomgaard-large": (RYOMGAARD, {"m2": D(400)}, "9750.00"),
    # 7.848 + 572,90, and 7.848 − 423,79.
    "skive-surcharge": (SKIVE, {"mwh": D(18), "supply": D(68), "returned": D(48)}, "10526.13"),
    "skive-deduction": (SKIVE, {"mwh": D(18), "supply": D(68), "returned": D(38)}, "9280.26"),
    # 9.050 + 10 degrees × 18,1 MWh × 20.
    "holte": (HOLTE, {}, "15837.50"),
    # (130 + 30) × 20 + 9.050.
    "half-basement": (HALF_BASEMENT, {"basement_m2": D(60)}, "15312.50"),
}


@pytest.mark.parametrize(("answers", "house", "total"), EXAMPLES.values(), ids=EXAMPLES)
def test_the_answers_give_the_utilitys_own_figure(answers, house, total):
    assert sample_statement(first_sheet(answers), replace(HOUSE, **house)).total == D(total)


@pytest.mark.parametrize(
    ("with_vat", "m2", "total"), [(False, 100, "18750"), (False, 150, "22500"), (True, 100, "15000")]
)
def test_a_connection_by_area_costs_at_least_its_minimum(with_vat, m2, total):
    connection = ConnectionAnswers(per_m2=D(120), minimum=D(15000))
    sheet = first_sheet(replace(HALF_BASEMENT, with_vat=with_vat, connection=connection))

    reopened = reopen(sheet)

    assert sample_offer(sheet, replace(HOUSE, m2=D(m2))).total == D(total)
    assert reopened.closed == set()
    assert reopened.answers.connection == connection


@pytest.mark.parametrize("answers", [answers for answers, _, _ in EXAMPLES.values()], ids=EXAMPLES)
def test_a_stored_sheet_is_read_back_as_its_answers(answers):
    sheet = parse_sheet(sheet_yaml(first_sheet(answers)))

    reopened = reopen(sheet)

    assert reopened.closed == set()
    assert replace(reopened.answers, due=()) == answers
    assert checked(reopened.with_answers(reopened.answers)) == sheet


@pytest.mark.parametrize("unit", ["kWh", "MWh", "GJ", "m3"])
def test_the_cooling_is_the_same_in_every_unit(unit):
    sheet = first_sheet(replace(PLAIN, energy_unit=unit, motivation=UNDER_30))

    assert "Afkøling 25,00 °C" in sample_statement(sheet, HOUSE).lines[-1].working


@pytest.mark.parametrize("with_vat", [False, True])
def test_the_defaults_are_the_safe_ones(with_vat):
    sheet = first_sheet(replace(VRAA, with_vat=with_vat))

    assert (sheet.fee("reminder").net_price, sheet.fee("reminder").vat) == (100, False)
    assert sheet.fee("move").net_price == (160 if with_vat else 200)
    assert {charge.priced_at for charge in sheet.connection} == {"offer"}
    assert sample_offer(sheet, HOUSE).total == (24300 if with_vat else 30375)
    assert sheet.instalments.due == ("08-01", "10-01", "12-01", "02-01", "04-01", "06-01")
    assert list(cautions(sheet)) == []


@pytest.mark.parametrize("rates", range(13))
def test_any_number_of_rates_gets_its_own_days(rates):
    assert len(first_sheet(replace(PLAIN, rates=rates)).instalments.due) == rates


@pytest.mark.parametrize(
    ("changes", "blank"),
    [
        ({"energy": None}, "energy"),
        ({"basement": OtherArea(D(10))}, "fixed"),
        ({"fixed": D(20), "bands": (PriceBand(D(150), None),)}, "band_price_0"),
        ({"fixed": D(20), "bands": (PriceBand(D(150), D(9)), PriceBand(D(100), D(8)))}, "band_limit_1"),
        ({"sizes": (PriceBand(D(90), D(3000)),)}, "fixed"),
        ({"motivation": MotivationAnswers(Measure.COOLING)}, "surcharge"),
        ({"motivation": replace(UNDER_30, surcharge=PerDegree(figure=D(1)))}, "surcharge_limit"),
        ({"motivation": replace(UNDER_30, deduction=PerDegree(D(25), D(1)))}, "deduction_limit"),
        ({"connection": ConnectionAnswers(free_metres=D(15))}, "per_metre"),
        ({"connection": ConnectionAnswers(minimum=D(15000))}, "per_m2"),
        ({"due": ("02-01", "02-01")}, "due_1"),
    ],
)
def test_a_half_finished_sentence_is_refused_at_its_blank(changes, blank):
    with pytest.raises(Refused) as refusal:
        first_sheet(replace(PLAIN, **changes))

    assert [problem.field for problem in refusal.value.problems] == [blank]


def test_what_the_full_editor_added_survives_new_answers():
    data = as_data(revise.next_year(first_sheet(KOEGE)))
    data["yearly"].append({"id": "unit", "text": "Leje af unit", "price": D(800)})
    data["fees"] = [{"id": "move", "text": "Flytning", "at_cost": True}]
    reopened = reopen(checked(data))

    sheet = checked(reopened.with_answers(replace(reopened.answers, subscription=D(1300))))

    assert reopened.closed == {QuestionGroup.FEES}
    assert sheet.fee("move").at_cost
    assert standard_house(sheet).total == D("15956.76") + 40 + 1000


@pytest.mark.parametrize("name", shipped_names())
def test_a_sheet_that_the_sentences_cannot_say_is_left_as_it_is(name):
    sheet = load_tariff(name).sheets[0]

    reopened = reopen(sheet)

    assert checked(reopened.with_answers(reopened.answers)) == sheet


def test_a_table_is_shown_as_text_that_reads_back():
    rows = list(SKIVE.motivation.table)

    assert neutral_rows(table_text(rows)) == rows


def test_business_area_with_its_own_price_is_said_to_be_paid_for():
    shop = Premises(parts=(Part(m2=D(400), use="shop"),))

    (step,) = area_of(first_sheet(HALF_BASEMENT).area, shop).steps

    assert (step.text, step.m2) == ("Butik, betales på sin egen linje", 0)
