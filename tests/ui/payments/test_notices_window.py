from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget

from fjvdesk.office.payments import collecting
from tests.support.payments import DUE, add_payer, bill, on


@pytest.fixture
def office(make_office):
    return make_office("hals", date(2026, 1, 20))


def open_from_huskeliste(user, qtbot, text):
    user.click("Huskeliste")
    todos = next(shown for shown in user.visible(QListWidget) if shown.accessibleName() == "Huskeliste")
    qtbot.waitUntil(lambda: bool(todos.findItems(text, Qt.MatchFlag.MatchContains)), timeout=30_000)
    todos.setCurrentItem(todos.findItems(text, Qt.MatchFlag.MatchContains)[0])
    todos.setFocus()
    user.press(Qt.Key.Key_Return)


def write_to(user, way):
    user.click("Skriv til de valgte")
    user.fill("Beløbet", way)
    user.look("ny-betalingsdag")
    user.click("Gennemse")
    user.click("Udsted")
    user.click("Udsted")
    user.look("betalingsbesked")
    text = " ".join(user.letters_text().split())
    user.click("Luk")
    return text


def test_a_missed_draw_goes_with_the_next_collection_or_gets_a_slip(user, qtbot, office):
    for name, address in (("Anna Holm", "Vej 1"), ("Bo Lund", "Vej 2")):
        office.run(bill, office.run(add_payer, name, address), "4179", DUE)
    march = on(office, date(2026, 3, 1))
    user.open(march)
    open_from_huskeliste(user, qtbot, "2 kunder kom ikke med hos Betalingsservice")
    user.look("betalingsbeskeder")

    user.select("Betalingsbeskeder", "Anna Holm")
    assert "4.179,00 kr. trækkes via Betalingsservice 7. april 2026" in write_to(user, "Træk det med næste opkrævning")
    user.select("Betalingsbeskeder", "Bo Lund")
    assert "Betal 4.179,00 kr. senest 1. april 2026" in write_to(user, "Send et indbetalingskort med ny frist")

    assert user.rows("Betalingsbeskeder") == []
    assert [part.name for part in march.read(collecting.plan, date(2026, 4, 7)).collected] == ["Anna Holm"]
    user.tab("Konti")
    user.select("Saldoliste", "Bo Lund")
    user.look("konto")
    assert "4.179,00 kr. betales senest 01.04.2026 med kortet på nr. 4." in user.text()
