"""Mending what blocks a statement, and being asked before something absurd is issued."""

from decimal import Decimal

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication

from fjvdesk.billing.pricing.lines import free_line
from fjvdesk.office.ledger import documents, invoices
from fjvdesk.office.ledger.numbers import last_number
from fjvdesk.office.session.books import Books
from fjvdesk.ui.widgets.preview import preview
from tests.support.cooling import cooling_utility, kwh_house
from tests.support.town import UTILITY, add_house

LINE = free_line("Ventil", Decimal(1), "stk.", Decimal(400))


def test_missing_readings_are_typed_or_estimated_in_one_form(user, make_office, tmp_path):
    office = cooling_utility(make_office, tmp_path)
    office.run(kwh_house, "Østergade 1", energy=None)
    office.run(kwh_house, "Østergade 2", energy=None)
    user.open(office)
    user.menu("Årsafregning")
    user.look("unread")
    assert user.flaws() == []

    user.click("Indtast eller skøn")
    user.fill("Energi", "118.000")
    user.click("Gem")
    assert "Takstbladet skal bruge m³" in user.text()
    assert "E8" not in user.text()
    user.fill("Volumen", "1619,2")
    assert "Gemmer 1 aflæsning og 1 skøn." in user.text()
    user.look("missing-readings")
    user.click("Gem")

    user.tab("3")
    first, second = user.rows("Opgørelser")
    assert first[3] == "14.811,25"  # (600 + 3.500 + 7.380 + 5 % of 7.380) × 1,25
    assert [first[0].endswith("skønnet"), second[0].endswith("skønnet")] == [False, True]

    user.click("Gå til kontoen")
    user.tab("Aflæsninger")
    assert user.rows("Aflæsninger")[0][2:6] == ["118.000", "1.619,20", "18.000", "25,0"]
    user.tab("Overblik")
    user.look("cooling-chart")
    user.click("Målerskift")
    assert "E8" not in user.text()


def test_a_sheet_that_blocks_everyone_is_one_click_away(user, make_office, tmp_path):
    office = cooling_utility(make_office, tmp_path, formula="")
    office.run(kwh_house)
    user.open(office)
    user.menu("Årsafregning")

    user.click("Gå til takster")

    assert user.window.workspace.tabs.current_id == "tariffs"


def test_doubts_stop_the_issue_until_they_are_mended_or_overruled(user, office):
    office.run(add_house, "王伟")
    office.run(Books.save, UTILITY.changed(cvr=""))
    user.open(office)
    user.menu("Opkræv aconto")
    user.click("Gennemse og udsted")
    user.click("Udsted alle")
    user.click("Udsted")

    assert "CVR-nummer" in user.text()
    assert "»王伟« har tegn, der ikke kan udskrives" in user.text()
    user.look("doubts")
    assert user.flaws() == []
    user.click("Ret værkets oplysninger")
    user.fill("CVR-nr.", "12345674")
    user.click("Gem")
    user.click("Udsted alle")
    user.click("Udsted")
    assert "CVR-nummer" not in user.text()
    user.click("Ret kunden")
    assert user.field("Navn").text() == "王伟"
    user.click("Annullér")
    assert office.read(last_number) == 0

    user.click("Udsted alle")
    user.click("Udsted")
    user.click("Udsted alligevel")
    assert office.read(last_number) == 1


def test_a_letter_that_is_issued_from_its_preview_is_asked_about_too(user, office):
    house = office.run(add_house, "王伟")
    desk = user.open(office)
    draft = office.read(invoices.draft_invoice, house.customer, house.installation, [LINE], office.today)
    preview(desk, draft.document, proceed=("Udsted", lambda: desk.run(documents.issue, draft)))

    user.click("Udsted")
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    user.click("Udsted alligevel")

    assert office.read(last_number) == 1


def test_a_form_keeps_what_was_typed_while_a_doubt_is_answered(user, office):
    office.run(add_house)
    office.run(Books.save, UTILITY.changed(cvr=""))
    user.open(office)
    user.select("Ejendomme", "Havnegade")
    user.menu("Engangsbeløb")
    user.fill_all({"Tekst": "Ny ventil", "Pris uden moms": "400", "Opkræves": "På en faktura nu"})
    user.press(Qt.Key.Key_Return)
    user.press(Qt.Key.Key_Return)  # the question's default is to leave it
    assert (user.field("Tekst").text(), office.read(last_number)) == ("Ny ventil", 0)

    user.press(Qt.Key.Key_Return)
    user.click("Udsted alligevel")

    assert [listed.amount for listed in office.read(documents.listed)] == [500]
