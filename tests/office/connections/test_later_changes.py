from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.pricing.premises import Part
from fjvdesk.core.problems import Refused
from fjvdesk.office.connections import changes
from fjvdesk.office.connections.changes import PremisesChange
from fjvdesk.office.connections.todo import todos
from fjvdesk.office.ledger import documents
from fjvdesk.office.register.areas import change_premises
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.town import add_house, add_standard_year

ALL_MET = range(5)
WORKSHOP = {"parts": [{"m2": 900, "use": "workshop"}], "capacity_kw": 50}


@pytest.fixture
def aalborg(make_office):
    return make_office("aalborg")


def resized(office, key, m2, month, **other):
    return PremisesChange(
        date(2026, month, 1), office.read(changes.on_file, key).premises.changed(parts=[Part(m2=m2)], **other)
    )


def resize(office, key, m2, month):
    return office.run(changes.record_change, key, resized(office, key, m2, month))


def test_only_area_beyond_what_is_paid_for_costs_and_nothing_is_paid_back(aalborg):
    key = aalborg.run(add_house).installation

    assert resize(aalborg, key, 160, 2).net == 1800  # 30 m² at 60
    assert resize(aalborg, key, 100, 3) is None
    assert resize(aalborg, key, 160, 4) is None
    assert resize(aalborg, key, 165, 5).net == 300


def test_an_imported_installation_has_paid_for_the_area_it_had_before_a_reduction(aalborg):
    key = aalborg.run(add_house).installation

    assert resize(aalborg, key, 100, 2) is None
    assert aalborg.read(changes.on_file, key).paid_m2 == 130


@pytest.mark.parametrize(("way", "other", "net"), [("lump_sum", "running", 600 + 1400), ("running", "lump_sum", 600)])
def test_an_extension_s_surcharge_is_paid_in_the_form_first_chosen(aalborg, way, other, net):
    key = aalborg.run(add_house, zone="north", zone_payment=way).installation
    with pytest.raises(Refused, match="på samme måde"):
        aalborg.run(changes.record_change, key, resized(aalborg, key, 140, 2, zone_payment=other))

    assert resize(aalborg, key, 140, 2).net == net


def test_a_measured_peak_above_the_stated_one_gives_a_supplementary_contribution(aalborg):
    key = aalborg.run(add_house, **WORKSHOP, zone="north", zone_payment="lump_sum").installation
    with pytest.raises(Refused, match="ikke over de 50 kW"):
        aalborg.read(changes.measured_peak, key, date(2026, 2, 1), Decimal(50))

    peak = aalborg.read(changes.measured_peak, key, date(2026, 2, 1), Decimal(62))

    assert aalborg.run(changes.record_change, key, peak).net == 120 * (60 + 140)


def test_reduced_capacity_needs_every_condition_and_lowers_only_the_capacity_charge(aalborg):
    ids = aalborg.run(add_house, **WORKSHOP, zone="north")
    aalborg.run(add_standard_year, ids.meter, 2026)
    with pytest.raises(Refused, match="holdes frostfri"):
        aalborg.run(changes.reduce_capacity, ids.installation, date(2026, 1, 1), Decimal(4), range(4))

    aalborg.run(changes.reduce_capacity, ids.installation, date(2026, 1, 1), Decimal(4), ALL_MET)

    statement = aalborg.read(documents.load, *aalborg.run(issue_statements, 2026, [ids.installation]).numbers)
    yearly = {line.charge: line.amount for line in statement.lines if line.group == "yearly"}
    assert yearly == {"subscription": 976, "fixed": 448, "surcharge_north": 10000}  # 40 m² × 11,20; 500 m² × 20
    aalborg.run(changes.reduce_capacity, ids.installation, date(2027, 1, 1), None, ())
    assert aalborg.read(changes.on_file, ids.installation).premises.reduced_capacity_kw is None


def test_a_dwelling_has_no_capacity_to_reduce(aalborg):
    with pytest.raises(Refused, match="ikke er bolig"):
        aalborg.run(changes.reduce_capacity, aalborg.run(add_house).installation, date(2026, 1, 1), Decimal(4), ALL_MET)


def test_a_sheet_without_a_supplementary_contribution_only_changes_the_area(office):
    key = office.run(add_house).installation

    assert resize(office, key, 160, 2) is None
    assert office.read(changes.on_file, key).premises.bbr_area == 160


def test_area_enlarged_in_the_register_is_on_huskeliste_until_it_is_invoiced(aalborg):
    key = aalborg.run(add_house).installation
    resize(aalborg, key, 140, 2)
    larger = resized(aalborg, key, 150, 3)
    aalborg.run(change_premises, key, larger.premises, larger.day)
    assert aalborg.read(lambda books: [each.place.id for each in todos(books)]) == [key]

    assert aalborg.run(changes.record_change, key, larger).net == 600
    assert aalborg.read(lambda books: list(todos(books))) == []
