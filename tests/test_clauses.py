"""The clauses of the four documents that no other test covers, and the page that lists them all."""

import re
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from fjvdesk.billing.connections.project import PriceBasis, Project, price_project
from fjvdesk.billing.metering.meters import Reading
from fjvdesk.billing.pricing.facts import Facts
from fjvdesk.billing.pricing.lines import Bill, fee_line
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.billing.receivables.interest import InterestTerms, accrued
from fjvdesk.billing.receivables.ledger import Movement, standing
from fjvdesk.core.problems import Refused
from fjvdesk.core.yamlfile import read_yaml
from fjvdesk.office.aconto.one_off import OneOffItem, invoice_now
from fjvdesk.office.ledger import statements
from fjvdesk.office.register.meters import take_down
from fjvdesk.office.yearend.review import review_year
from fjvdesk.tariff.load import load_tariff
from tests.support.town import FIRST_YEAR, add_house, add_reading, add_standard_year

TESTS = Path(__file__).parent
FEES = {  # what the customer pays, VAT included where there is any
    "hals": "reminder 100 move 125 shutoff 375 reopening 375 hour 500",
    "aulum": """
        reminder 100 shutoff_notice 100 shutoff 700 reopening 862.50 reopening_after_hours 1687.50 monthly_payment 890
        payment_plan 210 bailiff 525 meter_removal 750 meter_remount 750 move 350 manual_payment 50 copy 50 hour 600""",
    "kalundborg": """
        meter_mounting 637.50 hour 637.50 vain_visit 637.50 reminder 100 collection_notice 100 shutoff 475
        reopening 468.75 reopening_after_hours 937.50 payment_plan 100 reading_card 312.50 reading_card_reminder 81.25
        reading_visit 337.50 bankruptcy 100 move 100 move_visit 337.50 meter_removal 750 meter_remount 750
        extra_reading 250 manual_payment 50 copy 50 manual_payout 50 manual_move 375 meter_test 418.75
        meter_delivery 206.25""",
}


def tariff_of(name):
    return load_tariff(name, Path())


def test_every_test_and_case_that_the_page_names_exists():
    page = (TESTS.parent / "docs" / "clauses.md").read_text("utf-8")
    sources = "".join(path.read_text("utf-8") for path in TESTS.rglob("test_*.py"))
    cases = {case["name"] for path in (TESTS / "cases").glob("*.yaml") for case in read_yaml(path).data}

    assert set(re.findall(r"`(test_\w+)`", page)) - set(re.findall(r"def (test_\w+)", sources)) == set()
    assert set(re.findall(r"`case: (.+?)`", page)) - cases == set()
    assert [row for row in page.splitlines() if row.endswith("| |") and "| None: " not in row] == []


@pytest.mark.parametrize("name", FEES)
def test_each_fee_is_invoiced_as_its_document_prints_it(name):
    sheet, words = tariff_of(name).sheets[0], FEES[name].split()

    charged = {fee.id: Bill((fee_line(sheet, fee.id),)).total for fee in sheet.fees if not fee.at_cost}

    assert charged == dict(zip(words[::2], map(Decimal, words[1::2]), strict=True))


@pytest.mark.parametrize(
    ("name", "fees"),
    [
        ("hals", ["disconnection", "pipe_change", "damage"]),
        ("aulum", ["meter_test"]),
        ("aalborg", ["pipe_change", "extra_work", "meter_resize"]),
    ],
)
def test_work_at_cost_needs_its_price_and_is_invoiced_at_it(make_office, name, fees):
    office = make_office(name, date(FIRST_YEAR[name], 6, 1))
    house = office.run(add_house)

    def invoice(price):
        items = [OneOffItem(fee, price=price) for fee in fees]
        return office.run(invoice_now, house.installation, house.customer, items, office.today)

    with pytest.raises(Refused, match="efter regning"):
        invoice(None)
    assert invoice(Decimal(2000)).amount == 2500 * len(fees)


@pytest.mark.parametrize(
    ("name", "days"),
    [
        ("hals", "05.02 07.04 06.07 05.10"),
        ("aulum", "02.01 03.02 01.04 02.06 01.09"),
        ("kalundborg", "01.03 01.05 01.08 01.11"),
    ],
)
def test_each_sheet_has_its_document_s_due_dates(name, days):
    assert [f"{due:%d.%m}" for due in tariff_of(name).due_dates(FIRST_YEAR[name])] == days.split()


@pytest.mark.parametrize(("name", "interest"), [("hals", 9), ("aulum", 10), ("kalundborg", 10)])
def test_each_sheet_charges_its_own_interest(name, interest):
    """3.650 kr. for ten days is a krone for each point, here on a lending rate of 2 %."""
    year = FIRST_YEAR[name]
    bill = Movement(1, "document", date(year, 1, 2), date(year, 4, 10), Decimal(3650), "Aconto", 1, None, None)
    terms = InterestTerms(tariff_of(name), {date(year, 1, 1): Decimal(2)})

    found = accrued(standing([bill]).claims, date(year, 4, 20), terms, {})

    assert [each.line.amount for each in found] == [interest]


def test_aulum_s_year_end_warns_that_its_prices_are_a_conto(make_office):
    office = make_office("aulum", date(2026, 1, 15))
    office.run(add_standard_year, office.run(add_house).meter, 2025)

    assert "provisional" in [each.field for each in office.read(review_year, 2025).warnings]


def test_aulum_counts_a_room_in_full_however_it_is_heated():
    premises = Premises.model_validate({"parts": [{"m2": 100}, {"m2": 40, "heating": "cold", "agreement": True}]})

    assert Facts(tariff_of("aulum").sheets[0], premises).area().m2 == 140


def test_aulum_bills_a_development_at_its_actual_cost():
    basis, project = (
        PriceBasis(tariff_of("aulum").sheets[0], date(2025, 3, 1)),
        {"development": {"cost": 64000, "plots": 4}},
    )

    (line,) = price_project(Project.model_validate(project), basis).bill.lines

    assert (line.amount, line.estimate) == (64000, True)


def test_kalundborg_s_board_may_set_another_area(make_office):
    office = make_office("kalundborg", date(2025, 1, 15))
    office.run(add_standard_year, office.run(add_house, m2=3000, agreed_m2=1200).meter, 2024)

    (draft,) = office.read(statements.calculate_year, 2024).drafts

    assert draft.statement.bill.lines[0].amount == 43800  # 1.200 m² × 36,50


def test_aalborg_s_fixed_charges_run_while_the_meter_is_down_for_arrears(make_office):
    office = make_office("aalborg")
    meter = office.run(add_house).meter
    office.run(add_reading, meter, date(2025, 12, 31), "0", "0", "0", "0")
    office.run(take_down, meter, Reading(date(2026, 3, 31), *map(Decimal, (8, 200, 13600, 7200))), "arrears")

    (draft,) = office.read(statements.calculate_year, 2026).drafts

    assert sum(line.amount for line in draft.statement.bill.lines if line.group == "yearly") == 976 + 1456
