from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from fjvdesk.billing.connections.offer import DevelopmentJob, ExtensionJob, price_development, price_extension
from fjvdesk.billing.connections.project import PriceBasis, Project, price_project
from fjvdesk.billing.connections.withdrawal import withdrawal_deadline
from fjvdesk.letters.connections.offer import OfferBackground, offer_letter
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.session.texts import shipped_texts
from fjvdesk.tariff.load import load_tariff
from tests.support.connections import house
from tests.support.town import pdf_pages, pdf_text

DAY = date(2026, 3, 2)


def letter(name, project, day=DAY):
    tariff, texts = load_tariff(name, Path()), {key: each.text for key, each in shipped_texts().items()}
    quote = price_project(project, PriceBasis(tariff.on(day), day))
    return pdf_pages(render(offer_letter(quote, tariff, project, day, OfferBackground(texts))))


def test_an_offer_says_the_price_first_and_then_all_that_a_consumer_must_be_told():
    first, second, last = letter("hals", house())

    assert first.index("30.250,00 kr.") < first.index("Tilslutningsbidrag")
    for told in (
        "gælder til 1. april 2026",
        "ud over 25 m (skøn)",
        "indføringsbøjninger",
        "før vi lægger stikledningen",
    ):
        assert told in first
    assert "Om året inkl. moms 17.930,00" in second  # 750 + 140 × 25 + 19,6 MWh × 515, and VAT
    for told in (
        "Opsigelse",
        "energianke.dk",
        "sparenergi.dk",
        "Underskrift",
        "før fortrydelsesfristen",
    ):
        assert told in second
    assert "140 m² × 100 %" in first + second
    assert "14 dage" in last
    assert "Fortrydelsesformular" in last


def test_an_area_that_the_price_does_not_use_is_said_to_belong_to_the_yearly_bill():
    hals, aalborg = (" ".join(letter(name, house())) for name in ("hals", "aalborg"))

    assert ("Arealet bag varmeregningen" in hals, "Sådan er arealet opgjort" in hals) == (True, False)
    assert ("Arealet bag varmeregningen" in aalborg, "Sådan er arealet opgjort" in aalborg) == (False, True)


def test_assumed_values_are_named_before_the_customer_signs():
    text = " ".join(letter("aalborg", house()))

    assert text.index("antagne værdier") < text.index("Jeg accepterer")


def test_hals_s_offer_tells_of_electricity_digging_and_hot_water():
    first = letter("hals", house())[0]

    for told in ("betaler el", "reetablere renden", "krav til afkøling", "gennemstrømningsvandvarmer"):
        assert told in first


def test_a_business_gets_no_notice_of_withdrawal():
    project = house({"type": "business", "parts": [{"m2": 400, "use": "office"}]}, {"actual_cost": 30000})

    text = " ".join(letter("aulum", project, date(2025, 3, 2)))

    assert "fortryd" not in text.lower()
    assert "22.900,00 kr. inkl. moms. Den skal være betalt, før måleren sættes op" in text  # 15.720 + 100 × 26


@pytest.mark.parametrize("way", ["running", "lump_sum"])
def test_a_surcharge_is_shown_both_ways_with_its_end_date(way):
    text = " ".join(letter("aalborg", house({"zone": "north", "zone_payment": way})))

    once, running = (" (valgt i dette tilbud)" * (way == each) for each in ("lump_sum", "running"))
    assert f"Engangsbeløb{once} 24.500,00" in text  # 140 m² × 140, and VAT
    assert f"Om året til og med 31. december 2034{running} 3.500,00" in text
    assert "forbrugerprisindekset" in text


def test_a_surcharge_that_has_ended_is_in_neither_the_price_nor_the_yearly_bill():
    assert "Kraftvarmetillæg" not in " ".join(letter("aalborg", house({"zone": "south"}), date(2026, 10, 1)))


def test_aalborg_s_offer_tells_of_its_duties_and_deadlines():
    text = " ".join(letter("aalborg", house()))

    for told in (
        "holde BBR ajour",
        "ændret, betaler ejeren",
        "merudgifter",
        "12 måneder",
        "ved den endelige beregning",
    ):
        assert told in text


def test_kalundborg_s_offer_tells_who_places_the_pipe():
    assert "vælger varmeforsyningen ledningens placering" in letter("kalundborg", house(), date(2024, 3, 2))[0]


@pytest.mark.parametrize(
    ("litres", "verdict"), [(2000, "besparelse om året 10.570,00"), (1000, "merudgift om året 2.930,00")]
)
def test_the_present_heating_is_set_beside_the_expected_bill(litres, verdict):
    present = {"fuel": "oil", "yearly_use": litres, "price": "13.5", "upkeep": 1500}

    assert verdict in " ".join(letter("hals", house(present=present)))


def test_an_extension_and_a_development_need_no_case_either():
    tariff, project = load_tariff("aalborg", Path()), house()
    larger = price_extension(tariff, project.premises, ExtensionJob(date=DAY, paid_m2=100))
    plots = price_development(tariff, DevelopmentJob(date=DAY, cost=Decimal(100000)))

    assert "3.000,00 kr." in pdf_text(render(offer_letter(larger, tariff, project, DAY)))
    assert "106.250,00 kr." in pdf_text(render(offer_letter(plots, tariff, Project(), DAY)))


@pytest.mark.parametrize(
    ("agreed", "informed", "last"),
    [
        (date(2026, 3, 2), None, date(2026, 3, 16)),
        (date(2026, 3, 19), None, date(2026, 4, 7)),  # Easter
        (date(2026, 5, 1), None, date(2026, 5, 15)),  # banks close after Ascension, but the deadline stands
        (date(2026, 5, 22), None, date(2026, 6, 8)),  # Grundlovsdag, then a weekend
        (date(2026, 12, 10), None, date(2026, 12, 28)),
        (date(2026, 3, 2), date(2026, 3, 5), date(2026, 3, 19)),
        (date(2026, 3, 2), date(2028, 1, 1), date(2027, 3, 16)),
    ],
)
def test_the_time_to_withdraw_is_fourteen_days_and_ends_on_a_working_day(agreed, informed, last):
    assert withdrawal_deadline(agreed, informed) == last
