"""A case that does not go as planned, from the window."""

from datetime import date
from decimal import Decimal

from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.office.connections import pipes
from fjvdesk.office.ledger import documents
from fjvdesk.office.register import areas
from fjvdesk.office.register.heading import heading
from fjvdesk.office.session.todo import Place
from tests.support.connections import Job, house, neighbours, spring
from tests.support.town import add_house


def newest(office):
    return office.read(documents.listed)[0]


def test_a_sale_a_wrong_date_and_a_wrong_mounting_are_mended_from_the_case(user, make_office):
    job = Job(office := spring(make_office, "hals"), name="Sven Sælger").accepted().wait(20).laid()
    user.open(office).go(Place("connections", job.id))

    user.fill("Navn", "Bo Køber")
    user.click("Gem")
    user.look("new-name")
    user.click("Fortsæt")
    assert "Sven Sælger betaler resten af tilslutningen" in user.text()
    user.look("sale")
    assert user.flaws() == []
    user.click("Overdrag")
    assert "afregnes med sælgeren, Sven Sælger" in user.text()

    user.fill("Navn", "Bo Købber")
    user.click("Gem")
    user.fill("Det nye navn er", "Samme kunde")
    user.click("Fortsæt")
    assert (job.case.customer.name, len(job.case.sales)) == ("Bo Købber", 1)

    user.menu("Ret datoer")
    user.fill("Ledning lagt", "10.03.2026")
    user.look("dates")
    user.click("Gem")
    assert job.case.row.pipe_laid == date(2026, 3, 10)

    user.click("Slutafregn")
    user.fill("Stikledningens længde", "26")
    user.click("Udsted")
    user.click("Luk")
    assert (newest(office).amount, newest(office).customer_id) == (-4500, job.case.payer.id)
    user.click("Sæt måler op")
    user.fill("Målernr.", "71234567")
    user.click("Sæt op")
    user.click("Senere")
    user.menu("Tag målerens opsætning tilbage")
    assert "tages ud af registret" in user.text()
    user.look("undo-meter")
    user.click("Tag tilbage")
    user.menu("Tag slutafregningen tilbage")
    assert "på 4.500,00 kr. krediteres" in user.text()
    user.click("Tag tilbage")
    user.click("Luk")
    user.tab("Forløb")
    user.look("undone")
    assert (job.case.step, job.case.invoiced, job.case.installations) == ("final", 30250, [])


def test_the_final_calculation_tells_of_a_lapsed_neighbour_and_can_share_anew(user, make_office):
    one, silent = neighbours(office := spring(make_office, "aalborg"), 2, 60)
    silent.offered()
    one.accepted().wait(60).laid()
    user.open(office).go(Place("connections", one.id))

    user.click("Slutafregn")
    assert "Tilbuddet til Skovvej 2 er udløbet" in user.text()
    user.fill("Stikledningens længde", "10")
    user.click("Udsted")
    user.click("Luk")
    branches = [pipes.Branch(one.id, Decimal(60)), pipes.Branch(None, Decimal(60))]
    user.window.desk.run(pipes.save_pipe, "Skovvej", branches, "Skovvej")
    user.menu("Ret slutafregningen")
    user.fill("Del den fælles stikledning, som den står nu", True)
    user.look("reshare")
    user.click("Udsted")

    assert newest(office).amount == -33750  # 30 m at 900, and VAT


def test_a_split_house_s_old_installation_ends_with_the_new_meter_and_the_fee_is_charged(user, make_office):
    old = (office := spring(make_office, "kalundborg")).run(add_house)
    job = Job(office, house(others=[{"door": "1.", "parts": [{"m2": 70}]}]), customer_id=old.customer).laid()
    job.final()
    user.open(office).go(Place("connections", job.id))

    user.click("Sæt måler op")
    user.fill("Målernr.", "71234567")
    user.fill("Gebyr", "Montørbesøg for opsætning")
    user.fill("Energi", "50", 1)
    user.fill("Volumen", "1300", 1)
    user.look("split")
    user.click("Sæt op")
    user.click("Senere")

    assert not user.in_dialog
    assert "02.03.2024 som sidste dag" in office.read(heading, old.installation).notices[0]


def test_an_area_that_grew_in_the_register_is_invoiced_with_the_defaults(user, make_office):
    home = (office := spring(make_office, "aalborg")).run(add_house)
    office.run(areas.change_premises, home.installation, Premises(parts=[{"m2": 190}]), date(2026, 2, 1))
    user.open(office).go(Place("register", home.installation))

    user.menu("Udvidelse")
    assert user.field("Gælder fra").text() == "01.02.2026"
    user.click("Registrér")

    assert newest(office).amount == 4500
