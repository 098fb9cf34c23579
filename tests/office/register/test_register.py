from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core.problems import Refused
from fjvdesk.office.moves import recording
from fjvdesk.office.moves.meter_mending import mend_meter
from fjvdesk.office.register import areas, deleting, people, places, records
from fjvdesk.office.register.create import CustomerDetails, create_customer
from fjvdesk.office.register.heading import heading, outages_of, tenancies
from fjvdesk.office.register.listing import listing
from fjvdesk.office.register.places import NewMeter, SiteDetails
from fjvdesk.office.register.todo import todos
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.register import amounts, read, the_statement
from tests.support.town import add_house, add_standard_year

SITE = SiteDetails("Torvet 4", "9370", "Hals", date(2026, 3, 1))


def m2(area):
    return Premises.model_validate({"parts": [{"m2": area}]})


@pytest.fixture
def house(office):
    house = office.run(add_house)
    office.run(add_standard_year, house.meter, 2026)
    return house


def test_an_extension_splits_the_fixed_charge_by_days_and_can_be_mended_and_removed(office, house):
    office.run(areas.change_premises, house.installation, m2(150), date(2026, 8, 1))
    later = office.read(areas.stages, house.installation)[1]
    office.run(areas.mend_stage, later.id, m2(160), date(2026, 7, 1))

    # 130 × 25 × 181/365 and 160 × 25 × 184/365
    assert amounts(the_statement(office, 2026), "fixed") == [Decimal("1611.64"), Decimal("2016.44")]

    office.run(areas.remove_stage, later.id)
    assert amounts(the_statement(office, 2026), "fixed") == [3250]
    with pytest.raises(Refused, match="skal have et areal"):
        office.run(areas.remove_stage, office.read(areas.stages, house.installation)[0].id)


def test_a_change_without_an_area_or_before_the_beginning_is_refused(office, house):
    with pytest.raises(Refused, match="Arealet mangler"):
        office.run(areas.change_premises, house.installation, Premises(), date(2026, 8, 1))
    with pytest.raises(Refused, match="brug »Ret«"):
        office.run(areas.change_premises, house.installation, m2(150), date(2019, 1, 1))


def test_a_second_flat_joins_the_property_and_needs_a_door_of_its_own(office):
    first = office.run(
        places.create_house, SITE, m2(60), CustomerDetails("Ejer"), NewMeter("1", "MWh", read(date(2026, 2, 28), "0"))
    )
    with pytest.raises(Refused, match="har allerede den adresse"):
        office.run(
            places.create_house, replace(SITE, address="torvet 4"), m2(50), CustomerDetails("Lejer"), None, owns=False
        )

    second = office.run(
        places.create_house, replace(SITE, door="1. th"), m2(50), CustomerDetails("Lejer"), None, owns=False
    )

    assert office.read(heading, second).owner.name == "Ejer"
    assert office.read(outages_of, first) == []
    assert [each.reason for each in office.read(outages_of, second)] == ["not_mounted"]


def test_editing_an_installation_moves_its_first_tenant_along_and_is_logged(office, house):
    site = replace(
        office.read(places.site_details, house.installation), address="Havnegade 14", first_day=date(2020, 1, 1)
    )

    office.run(places.edit_site, house.installation, site)

    assert office.read(listing)[0].street == "Havnegade 14"
    assert office.read(tenancies, house.installation)[0].first_day == date(2020, 1, 1)
    assert "Adresse »Havnegade 12« → »Havnegade 14«" in office.read(records.changes, house.installation)[1].text


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"email": "søren"}, "email"),
        ({"cvr": "12345678"}, "cvr"),
        ({"name": " "}, "name"),
        ({"number": "1002"}, "number"),
    ],
)
def test_a_wrong_customer_detail_is_refused_at_its_field(office, house, change, field):
    office.run(people.customer_for, CustomerDetails("Åse"))

    with pytest.raises(Refused) as refused:
        office.run(
            people.edit_customer, house.customer, replace(office.read(people.details_of, house.customer), **change)
        )

    assert [each.field for each in refused.value.problems] == [field]


def test_the_history_tells_of_a_new_pin_without_showing_it(office, house):
    office.run(people.edit_customer, house.customer, CustomerDetails("Søren Kjærgaard", phone="20304050", pin="9713"))

    assert (
        office.read(records.changes, house.installation)[0].text
        == "Kunde 1001 rettet: Telefon »« → »20304050«; ny pinkode"
    )


def test_the_list_of_customers_keeps_those_who_have_left(office, house):
    office.run(
        recording.record_move,
        house.installation,
        recording.Move(date(2026, 6, 14), CustomerDetails("Åse"), newcomer_owns=True),
    )

    assert [each.role for each in office.read(people.people)] == ["Tidligere beboer", "Beboer og ejer"]


def test_what_was_created_by_mistake_can_be_deleted_and_leaves_no_history_to_the_next(office, house):
    with pytest.raises(Refused, match="står som beboer"):
        office.run(deleting.delete_customer, house.customer)

    office.run(deleting.delete_installation, house.installation)
    office.run(deleting.delete_customer, house.customer)
    other = office.run(add_house, "Åse", "Torvet 1")

    assert [each.customer for each in office.read(listing)] == ["Åse"]
    assert len(office.read(records.changes, other.installation)) == 4  # customer, installation, area and meter


def test_nothing_that_a_document_rests_on_can_be_deleted(office, house):
    office.run(issue_statements, 2026, [house.installation])

    with pytest.raises(Refused, match="Dokument 1 er udstedt"):
        office.run(deleting.delete_installation, house.installation)
    with pytest.raises(Refused, match="har dokumenter"):
        office.run(deleting.delete_customer, house.customer)


def test_the_to_do_list_names_silent_and_manual_meters_and_missing_details(office, house):
    def texts():
        return [each.text for each in office.read(lambda books: list(todos(books)))]

    assert texts() == []
    office.work_date = date(2027, 3, 1)
    assert texts() == ["1 måler mangler en ny aflæsning."]

    office.run(mend_meter, house.meter, "07120001", "MWh", remote=False)
    office.run(lambda books: books.save(books.settings(Utility).changed(cvr="")))

    assert texts() == ["Udfyld værkets CVR-nummer. Det står på brevene.", "1 måler kan ikke fjernaflæses."]


def test_the_next_customer_number_follows_the_highest_that_is_all_digits(office):
    for number in ("999", "001002", "A7000", "12-5"):
        office.run(create_customer, CustomerDetails("Åse Bæk", number))

    assert office.run(create_customer, CustomerDetails("Bo Holm")).number == "001003"
