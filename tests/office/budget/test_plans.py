from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.billing.metering.degree_days import NORMAL_DEGREE_DAYS
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.aconto import repricing
from fjvdesk.office.budget import control_tables, plans, replanning
from fjvdesk.office.budget.replanning import BudgetChange
from fjvdesk.office.budget.settings import set_degree_days, weather
from fjvdesk.office.office import create_file, open_office
from fjvdesk.office.register import create
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.sheets import add_sheet, sheet_texts
from fjvdesk.office.supply.supplies import load_supplies, month_ends
from fjvdesk.store.tables.metering import EarlierUse
from fjvdesk.store.tables.register import OwnerLiability
from fjvdesk.store.tables.settlement import Instalment
from tests.support.budget import amounts, bill, budgeted_house, change_tenant, plan_of, read_since
from tests.support.town import FIRST_YEAR, UTILITY, add_house, add_reading, pdf_pages


@pytest.mark.parametrize(
    ("tariff", "budget", "dates"),
    [
        ("hals", "16651.88", ["02-05", "04-07", "07-06", "10-05"]),
        ("aulum", "18466.48", ["01-02", "02-03", "04-01", "06-02", "09-01"]),
        ("kalundborg", "21133.00", ["03-01", "05-01", "08-01", "11-01"]),
        ("aalborg", "20348.13", ["02-01", "05-01", "08-01", "11-01"]),  # (976 + 1456 + 13846.50) x 1.25
    ],
)
def test_rates_follow_the_sheets_dates_and_add_up_to_the_budget(make_office, tariff, budget, dates):
    office, year = make_office(tariff), FIRST_YEAR[tariff]
    plan = plan_of(office, office.run(budgeted_house, year), year)

    assert [f"{rate.due:%m-%d}" for rate in plan.rates] == dates
    assert sum(rate.amount for rate in plan.rates) == plan.budget.total == D(budget)


def test_a_year_without_a_sheet_has_no_plans(make_office):
    office = make_office("aulum")
    office.run(budgeted_house, 2026)

    assert office.read(plans.plans, 2026) == {}


def test_a_sheet_that_ends_within_the_year_is_carried_on_at_its_last_prices(tmp_path):
    sheet = sheet_texts("aulum")[0].replace("2025-12-31", "2025-10-31")
    create_file(tmp_path / "a.fjv", [sheet], UTILITY, accept_assumed=True)
    with open_office(tmp_path / "a.fjv", date(2025, 1, 1)) as office:
        plan = plan_of(office, office.run(budgeted_house, 2025), 2025)

    assert plan.budget.total == D("18466.48")
    assert "01.11.2025–31.12.2025" in plan.budget.note


def test_history_is_corrected_by_the_degree_days_that_the_office_has_entered(office):
    house = office.run(budgeted_house)
    mild = {date(2026, month, 1): days * D("0.8") for month, days in enumerate(NORMAL_DEGREE_DAYS, 1)}
    office.run(set_degree_days, mild)

    assert plan_of(office, house).budget.use.kwh == 21294  # 18,100 / (0.75 x 0.8 + 0.25)


@pytest.mark.parametrize(("month", "value"), [(date(2026, 1, 1), 3112), (date(2027, 1, 1), 500)])
def test_a_years_sum_or_a_month_that_is_not_over_is_refused_as_degree_days(office, month, value):
    with pytest.raises(Refused, match="januar"):
        office.run(set_degree_days, {date(2026, 2, 1): D(480), month: D(value)})

    assert office.read(weather).actual == {}


def test_use_brought_in_from_an_earlier_system_is_history(office):
    house = office.run(add_house)
    office.run(lambda books: books.add(EarlierUse(installation_id=house.installation, year=2026, kwh=D(10000))))

    assert plan_of(office, house).budget.total == D("11437.50")  # (4000 + 5150) x 1.25


def test_before_last_year_is_read_the_year_before_it_is_used(office):
    house = office.run(budgeted_house, 2026)

    assert plan_of(office, house, 2027).budget.use.kwh == 18100


def test_a_newcomer_gets_a_budget_from_the_dwelling_over_the_rates_that_are_left(office):
    house = office.run(budgeted_house)
    office.run(change_tenant, house, date(2027, 6, 30))

    plan = plan_of(office, house, nth=1)

    # 184 days: 378.08 + 1638.36. Of 18,100 kWh, 10,865 fall in the first half: 7.235 MWh x 515 = 3726.03
    assert (plan.budget.use.basis, plan.budget.total) == ("dwelling", D("7178.09"))
    assert [(rate.number, rate.amount) for rate in plan.rates] == [(3, D(3589)), (4, D("3589.09"))]


def test_a_newcomer_after_the_last_rate_pays_on_the_statement(office):
    house = office.run(budgeted_house)
    office.run(change_tenant, house, date(2027, 10, 31))

    plan = plan_of(office, house, nth=1)

    assert plan.rates == [] and plan.left_over == plan.budget.total > 0


def test_a_budget_follows_the_facts_until_its_first_rate_is_billed(office):
    house = office.run(budgeted_house)

    def resize(m2):
        facts = Premises.model_validate({"parts": [{"m2": m2}]})
        office.run(create.set_premises, house.installation, facts, date(2027, 1, 1))

    resize(140)
    bill(office, 1)
    resize(300)

    assert plan_of(office, house).budget.total == D("16964.38")  # 16,651.88 + 10 x 31.25


def test_a_leaver_keeps_the_announced_rates_up_to_the_move(office):
    house = office.run(budgeted_house)
    bill(office, 1)
    office.run(change_tenant, house, date(2027, 6, 30))

    plan = plan_of(office, house)

    assert (amounts(plan), plan.left_over) == (["4163.00", "4163.00"], D("8325.88"))


@pytest.mark.parametrize("until", [date(2027, 5, 20), None])
def test_what_an_earlier_system_billed_counts_and_is_not_billed_again(office, until):
    house = office.run(budgeted_house)
    row = {"installation_id": house.installation, "customer_id": house.customer, "year": 2027, "due": until}
    office.run(lambda books: books.add(Instalment(**row, net=D(6400), vat=D(1600))))

    assert amounts(plan_of(office, house)) == ["4000.00", "4000.00", "4326.00", "4325.88"]
    assert [bill(office, number).total for number in (1, 2, 3, 4)] == [0, 0, D(4326), D("4325.88")]
    assert amounts(plan_of(office, house)) == ["4000.00", "4000.00", "4326.00", "4325.88"]


def test_fixed_charges_that_the_owner_takes_over_leave_the_tenants_budget(office):
    house = office.run(budgeted_house)
    bill(office, 1)
    owner = office.run(create.create_customer, create.CustomerDetails("Ejer")).id
    office.run(create.set_owner, house.property, owner, date(2020, 1, 1))
    liability = OwnerLiability(installation_id=house.installation, first_day=date(2027, 7, 1), share="fixed")
    office.run(Books.add, liability)

    tenants, owners = (plan.budget.bill.net for plan in office.read(plans.plans, 2027)[house.installation])

    assert (tenants, owners) == (D("11305.06"), D("2016.44"))  # 13,321.50 in all; 184 days of 750 and 3250


def own_sheet(tmp_path, old, new):
    create_file(tmp_path / "a.fjv", [sheet_texts("hals")[0].replace(old, new)], UTILITY, accept_assumed=True)
    return open_office(tmp_path / "a.fjv", date(2027, 1, 5))


def test_a_heating_year_from_july_has_its_rates_in_that_order(tmp_path):
    with own_sheet(tmp_path, "\narea:", "\nyear_starts: 7\narea:") as office:
        house = office.run(add_house)
        (letter,) = bill(office, 3, year=2026).documents
        dues = [str(rate.due) for rate in plan_of(office, house, 2026).rates]

    assert dues == ["2026-07-06", "2026-10-05", "2027-02-05", "2027-04-07"]
    assert (letter.title, letter.due) == ("Aconto 2026/27, rate 3", date(2027, 2, 5))


def test_a_sheet_without_rates_bills_everyone_monthly_on_use(tmp_path):
    with own_sheet(tmp_path, "due: [02-05, 04-07, 07-06, 10-05]", "due: []") as office:
        house = office.run(budgeted_house)

        assert (plan_of(office, house, 2026).kind, plan_of(office, house, 2026).rates) == ("use", [])
        assert len(bill(office, 12, year=2026, kind="use").documents) == 1
        with pytest.raises(Refused, match="ingen acontorater"):
            bill(office, 1)


def test_supplies_loaded_for_the_year_end_give_the_same_plans(office):
    house = office.run(add_house)
    for day, mwh in ((date(2026, 3, 10), "1"), (date(2026, 7, 1), "7"), (date(2026, 12, 20), "14")):
        office.run(add_reading, house.meter, day, mwh)

    def with_supplies(books):
        days = month_ends(Period(date(2025, 1, 1), date(2026, 12, 31)))
        return plans.plans(books, 2027, supplies=load_supplies(books, books.tariff.year(2026), days=days))

    assert office.read(with_supplies) == office.read(plans.plans, 2027)
    assert "11.03.2026–20.12.2026" in plan_of(office, house).budget.use.working


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (BudgetChange("use", kwh=D(24000)), ["4163.00", "5429.00", "5429.00", "5429.00"]),  # (4000 + 12,360) x 1.25
        (BudgetChange("amount", amount=D(3000)), ["4163.00", "3000.00", "3000.00", "3000.00"]),
        (BudgetChange("amount", amount=D(0)), ["4163.00", "0.00", "0.00", "0.00"]),
    ],
)
def test_replanning_changes_only_the_rates_that_are_left(office, change, expected):
    house = office.run(budgeted_house)
    bill(office, 1)

    office.run(replanning.replan, 2027, house.installation, house.customer, change)

    plan = plan_of(office, house)
    assert (amounts(plan), plan.left_over) == (expected, 0)


def test_replanning_after_the_forecast_leaves_no_back_payment(office):
    house = office.run(budgeted_house)
    bill(office, 1)
    bill(office, 2)
    office.work_date = date(2027, 7, 1)
    office.run(read_since, house, date(2027, 6, 30), "15", 400, returned=40)

    plan = office.run(replanning.replan, 2027, house.installation, house.customer, BudgetChange("forecast"))

    # 15,000 / 0.600257 = 24,989 kWh: 12,869.34, and 4 degrees x 1.7 % of that is 875.12
    assert plan.budget.total == D("22180.58")
    assert amounts(plan_of(office, house)) == ["4163.00", "4163.00", "6927.00", "6927.58"]


def test_rates_whose_dates_have_passed_can_be_given_up_and_taken_back(office):
    house = office.run(budgeted_house)
    office.work_date = date(2027, 5, 1)

    office.run(replanning.replan, 2027, house.installation, house.customer, BudgetChange("afresh", skip_past=True))
    assert amounts(plan_of(office, house)) == ["8326.00", "8325.88"]
    assert bill(office, 1).drafts == []

    office.run(replanning.replan, 2027, house.installation, house.customer, BudgetChange("afresh"))
    assert len(plan_of(office, house).rates) == 4


@pytest.mark.parametrize(
    "change",
    [
        BudgetChange("use"),
        BudgetChange("use", kwh=D("18.1")),
        BudgetChange("amount", amount=D(-1)),
        BudgetChange("forecast"),
    ],
)
def test_a_replanning_that_lacks_its_figure_changes_nothing(office, change):
    house = office.run(budgeted_house)

    with pytest.raises(Refused):
        office.run(replanning.replan, 2027, house.installation, house.customer, change)

    assert not plan_of(office, house).stored


def test_repricing_brings_stored_budgets_up_to_date_and_spares_agreed_rates(office):
    plain, agreed = office.run(budgeted_house), office.run(budgeted_house, 2027, "Åse", "Havnegade 2")
    bill(office, 1)
    office.run(replanning.replan, 2027, agreed.installation, agreed.customer, BudgetChange("amount", amount=D(3000)))
    dearer = sheet_texts("hals")[0].replace("2026-01-01", "2027-01-01").replace("price: 750.00", "price: 990.00")
    office.run(add_sheet, dearer, accept_assumed=True)

    assert [budget.change for budget in office.read(repricing.repricing, 2027)] == [300]
    office.run(repricing.reprice, 2027)

    assert amounts(plan_of(office, plain)) == ["4163.00", "4263.00", "4263.00", "4262.88"]
    assert amounts(plan_of(office, agreed))[1:] == ["3000.00"] * 3


def test_the_control_table_runs_from_the_last_reading_to_the_budgets_use(office):
    house = office.run(budgeted_house)

    (page,) = pdf_pages(
        render(office.read(control_tables.draft_control_table, 2027, house.installation, house.customer))
    )

    # January weighs 0.75 x 519 / 3112 + 0.25 / 12 = 0.145914; the cooling is 18.1 x 860 / 470
    assert "31.01.2027 2,641 120,741 69 33" in page
    assert "136,200" in page and "I alt 18,100 470" in page
