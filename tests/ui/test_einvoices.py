"""From typing an EAN number to the file for the access point."""

from fjvdesk.ui.widgets.preview import preview_issued
from tests.support.budget import bill, budgeted_house
from tests.support.einvoices import HALL, SCHOOL, Xml


def test_a_school_gets_an_ean_number_and_its_bill_becomes_a_file(user, office, tmp_path):
    office.run(budgeted_house, 2027, "Hals Skole", "Skolevej 2")
    bill(office, 1)
    desk = user.open(office)
    user.tab("Ejendomme")
    user.select("Ejendomme", "Skolevej 2")

    user.menu("Ret kunden")
    user.fill_all({"EAN-nr.": "5798000000002", "Reference": "Pedel Hansen", "Format": "OIOUBL"})
    user.click("Gem")
    user.scroll_to("Kontostreng")
    user.look("ean-customer")
    assert "kontrolcifferet passer ikke" in user.text()
    user.fill("EAN-nr.", "5798 0000 00001")
    user.click("Gem")

    user.menu("Udbakke")
    assert "1 som e-faktura" in user.text()
    user.look("ean-outbox")
    user.will_pick(tmp_path / "ud")
    user.click("Send det hele")
    user.look("ean-saved")
    assert "Filerne er ikke sendt endnu" in user.text()
    user.click("Luk")
    assert "Ingen breve venter" in user.text()
    user.click("Luk")
    xml = Xml(tmp_path / "ud" / "faktura-1.xml")
    assert (xml.ean, xml.is_peppol) == (SCHOOL, False)

    user.menu("EAN-nummer")
    user.fill("EAN-nr.", HALL)
    user.look("ean-installation")
    assert f"EAN-nr. {HALL} · Reference Pedel Hansen" in user.text()
    assert user.flaws() == []
    user.click("Gem")
    preview_issued(desk, 1)
    user.settle()
    user.look("ean-preview")
    assert user.flaws() == []
    user.will_pick(tmp_path / "ud")
    user.click("Gem som e-faktura")
    assert [Xml(path).ean for path in (tmp_path / "ud").iterdir()] == [HALL]
