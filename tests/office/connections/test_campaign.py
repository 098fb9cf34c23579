from decimal import Decimal

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.connections import answers, campaign, cases
from fjvdesk.office.connections.campaign import Prospect
from tests.support.connections import Job, house
from tests.support.town import add_house, pdf_text

SHARED = cases.Enquiry("", "9370", "Hals", project=house(work={"pipe_m": 20}))


@pytest.mark.parametrize(
    ("typed", "numbers"),
    [("1-5", "1 3 5"), ("2 - 6, 10", "2 4 6 10"), ("1-4", "1 2 3 4"), ("10; 2a 2 2", "2 2A 10")],
)
def test_a_range_of_house_numbers_keeps_to_its_side_of_the_street(typed, numbers):
    assert [each.address for each in campaign.street("Vej", typed)] == [f"Vej {each}" for each in numbers.split()]


@pytest.mark.parametrize("typed", ["9-1", "alle", "1-", "1-9998"])
def test_what_is_no_house_numbers_is_refused(typed):
    with pytest.raises(Refused):
        campaign.street("Vej", typed)


def test_a_street_gets_an_offer_for_each_house_that_is_neither_connected_nor_in_a_case(office):
    office.run(add_house, address="Skovvej 3")
    Job(office, address="skovvej 5")
    street = [*campaign.street("Skovvej", "1-7"), Prospect("Skovvej 7"), Prospect("Skovvej 9", pipe_m=Decimal(30))]
    assert [each.left_out for each in office.read(campaign.plan, street, SHARED)] == [
        *("", "Er allerede tilsluttet", "Har allerede sag 1", "", "Står på listen to gange", "")
    ]

    issued = office.run(campaign.run_campaign, "Skovvej", street, SHARED)

    assert [(each.receiver.name, each.receiver.address[0], each.amount) for each in issued] == [
        *(("Ejeren", "Skovvej 1", 25000), ("Ejeren", "Skovvej 7", 25000), ("Ejeren", "Skovvej 9", 28750))
    ]
    assert office.read(campaign.campaign_offers, "Skovvej") == issued
    with pytest.raises(Refused, match="Ingen af adresserne"):
        office.run(campaign.run_campaign, "Skovvej", street, SHARED)
    with pytest.raises(Refused, match="navn mangler"):
        office.run(answers.accept, 2, office.today)


def test_a_business_area_is_not_called_an_office_unless_that_was_entered(office):
    (offer,) = office.run(campaign.run_campaign, "Smedevej", [Prospect("Smedevej 1", business_m2=Decimal(200))], SHARED)

    letter = pdf_text(render(offer))
    assert "Erhverv" in letter and "Kontor" not in letter


def test_a_list_is_read_by_its_columns_names(office, tmp_path):
    path = tmp_path / "liste.csv"
    path.write_text(
        "Ejer;Vejnavn;Husnr.;Areal (m²);Stikledning\nÅse Møller;Bøgevej;4;152;27,5\n;Bøgevej;6;;\n", "cp1252"
    )

    assert office.read(campaign.read_prospects, path) == [
        Prospect("Bøgevej 4", name="Åse Møller", dwelling_m2=Decimal(152), pipe_m=Decimal("27.5")),
        Prospect("Bøgevej 6"),
    ]


def test_a_list_of_addresses_alone_is_enough(office, tmp_path):
    (path := tmp_path / "liste.csv").write_text("Adresse\nBøgevej 4\nBøgevej 6\n", "utf-8")

    assert office.read(campaign.read_prospects, path) == [Prospect("Bøgevej 4"), Prospect("Bøgevej 6")]


def test_a_list_with_wrong_rows_names_them(office, tmp_path):
    (path := tmp_path / "liste.csv").write_text("Adresse;Areal\nVej 1;stor\nVej 2;-4\nVej 3;90\n", "utf-8")

    with pytest.raises(Refused) as refused:
        office.read(campaign.read_prospects, path)

    assert [each.place for each in refused.value.problems] == ["liste.csv, række 2", "liste.csv, række 3"]
