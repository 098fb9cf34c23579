"""An offer says what its price rests on, states only what was entered, and carries a whole contract."""

from datetime import date

import pytest

from fjvdesk.billing.connections.project import Project
from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.connections import answers
from fjvdesk.office.session.sheets import accept_assumed, sheet_texts
from fjvdesk.office.supply import contract
from fjvdesk.office.tariffs.versions import put_in_force
from fjvdesk.tariff.load import parse_sheet
from tests.support.connections import Job, dearer_aalborg, house, neighbours, spring
from tests.support.town import pdf_text


def offer_text(job):
    return pdf_text(render(job.offered().offer))


def test_an_offer_on_a_shared_pipe_names_the_price_that_a_drop_out_leads_to(make_office):
    one, other = neighbours(office := spring(make_office, "aalborg"), 2, 20)

    text = offer_text(one)

    assert "20 m delt af 2 ejendomme" in text
    assert "Bliver du alene om den, er prisen 56.875,00 kr." in text  # 8.400 + 23.600 + 15 × 900, and VAT
    one.accepted()
    other.do(answers.decline, office.today)
    assert (one.offer.amount, one.laid().final(pipe_m=10).amount) == (40000, 56875)


@pytest.mark.parametrize(("tariff", "settled"), [("aalborg", False), ("kalundborg", True)])
def test_a_development_s_offer_promises_a_settlement_only_where_one_is_made(make_office, tariff, settled):
    plan = Project.model_validate({"development": {"cost": 300000, "plots": 3}})
    job = Job(spring(make_office, tariff), plan, consumer=False)

    text = offer_text(job)

    assert ("En forskel afregnes" in text) == ("forbehold" in text) == settled
    assert bool(job.laid().final(cost=280000).amount) == settled


def test_the_slip_names_what_can_change_the_price_also_where_no_line_shows_it(office):
    text = offer_text(Job(office, house(work={"pipe_m": 20})))

    assert "Stikledningens længde: 20 m. Bliver det anderledes" in text
    assert "25.000,00 kr. inkl. moms med de forbehold, der står under »Det bygger prisen på«" in text
    assert "følger det takstblad" not in text


def test_an_offer_at_cost_includes_no_standard_length(office):
    text = offer_text(Job(office, house(work={"actual_cost": 48000})))

    assert "Faktiske omkostninger: 48.000,00 kr. uden moms" in text
    assert "25 meter" not in text
    assert "Stikledningens længde" not in text


def test_the_yearly_bill_holds_no_price_that_has_expired(make_office):
    text = offer_text(Job(make_office("aulum", date(2025, 12, 1))))

    assert "19.600 kWh × 0,27 kr." in text
    assert "0,53" not in text


def test_an_offer_tells_of_rises_that_are_adopted(make_office):
    dearer_aalborg(office := spring(make_office, "aalborg"))

    text = offer_text(Job(office))

    assert "bliver prisen 64.250,00 kr." in text  # 8.400 + 26.000 + 17 × 1.000, and VAT
    # 976 + 140 × 11,20 + 19.600 × 0,865, and VAT
    assert "Priserne stiger 1. januar 2027. Et helt år med de nye priser ventes at koste 24.372,50 kr." in text


def test_good_cooling_is_said_to_pay_only_under_a_tariff_with_a_deduction(make_office):
    office = spring(make_office, "aalborg")
    assert "gøre regningen mindre" in offer_text(Job(office))
    office.run(put_in_force, parse_sheet(sheet_texts("aalborg")[0].replace("  deduction: {percent: 2}\n", "")), 1)
    office.run(accept_assumed)

    text = offer_text(Job(office))

    assert "gøre regningen mindre" not in text
    assert "Dårlig afkøling" in text


def test_the_contract_holds_every_point_of_the_order_in_the_office_s_confirmed_words(office):
    assert office.read(contract.awaits_confirming)
    with pytest.raises(Refused, match="skal indeholde"):
        office.run(contract.confirm_terms, {"contract_quality": " "})

    office.run(contract.confirm_terms, {"contract_termination_cost": "Det er gratis at opsige."})

    assert not office.read(contract.awaits_confirming)
    text = offer_text(Job(office, consumer=False))
    for point in (
        "navn, adresse og kontaktoplysninger",
        "Vi leverer fjernvarme",
        "det tryk og den temperatur",
        "uden ekstra gebyr",
        "takstblad med alle gebyrer",
        "skal ikke fornys",
        "Det er gratis at opsige.",
        "Er en regning forkert",
        "Ankenævnet",
        "Du har ret til",
        "sparenergi.dk",
        "står også på årsopgørelsen",
    ):
        assert point in text
