"""A list's expected use is the first budget, and its plain Volumen finds the figure that it belongs to."""

from datetime import date

import pytest

from fjvdesk.office.budget.plans import plans
from fjvdesk.office.importing.undo import take_back
from fjvdesk.office.register import estimates
from tests.support.importing import REGISTER, SOEREN, problems, readings, rows, take


@pytest.fixture(autouse=True)
def in_january(office):
    office.work_date = date(2026, 1, 10)


def expected_kwh(office):
    [[plan]] = office.read(plans, 2026).values()
    return plan.budget.use.kwh


@pytest.mark.parametrize(("title", "cell"), [("Forventet forbrug", "15000"), ("Forventet forbrug 2026 (MWh)", "15")])
def test_the_expected_use_is_the_first_budget_and_goes_with_its_import(office, title, cell):
    lines = (f"{REGISTER};{title}", f"{SOEREN};{cell}")
    take(office, *lines)

    assert expected_kwh(office) == 15000
    assert take(office, *lines).unchanged == 1
    office.run(take_back, 1)
    assert rows(office, "SELECT * FROM budget") == []


def test_a_later_list_gives_a_budget_but_never_replaces_one(office):
    titles = f"{REGISTER};Forventet forbrug"
    take(office, REGISTER, SOEREN)
    assert "kan ikke passe" in problems(office, titles, f"{SOEREN};-5")[2]
    assert take(office, titles, f"{SOEREN};15000").changed == 1

    report = take(office, titles, f"{SOEREN};9000")

    assert "har allerede et budget for 2026" in str(report.warnings)
    assert expected_kwh(office) == 15000


def test_a_year_without_a_sheet_is_told_of(office):
    office.work_date = date(2020, 1, 10)
    report = take(office, f"{REGISTER};Forventet forbrug", f"{SOEREN};15000")
    assert "er ikke gemt" in str(report.warnings)


def test_a_plain_volume_belongs_to_the_reading_wherever_it_stands(office):
    take(office, f"{REGISTER};Volumen;Telefon;Aflæsning 31.12.2025", f"{SOEREN};2450;98251234;118000")
    assert readings(office) == ["07123451 2025-12-31 118000 2450"]


def test_a_plain_volume_after_a_years_use_is_that_years(office):
    take(office, f"{REGISTER};Aflæsning 31.12.2025;Forbrug 2025;Volumen", f"{SOEREN};118000;18000;450")
    assert readings(office) == ["07123451 2025-12-31 118000"]
    assert rows(office, "SELECT volume FROM earlier_use") == [(450_000_000,)]


def test_a_year_without_readings_is_estimated_from_the_expected_use_and_not_the_area(office):
    take(office, f"{REGISTER};Forventet forbrug", f"{SOEREN};10000")
    office.work_date = date(2027, 1, 6)

    (proposal,) = office.read(estimates.propose_missing, 2026)

    assert proposal.kwh == 10000
    assert "værket har sat i budgettet" in proposal.basis
