from datetime import date
from decimal import Decimal as D

import pytest
from PySide6.QtCore import Qt

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.office.aconto.rates import issue_rate
from fjvdesk.office.ledger import accounts
from fjvdesk.ui.today.page import TodayPage
from tests.support.town import add_house, add_reading, add_standard_year


@pytest.fixture
def prompt_agenda(user, monkeypatch):
    monkeypatch.setattr("fjvdesk.ui.shell.agenda._CALM_MS", 0)


def wait_for(user, text):
    user.qtbot.waitUntil(lambda: text in user.text(), timeout=60_000)


def a_town_with_its_first_rate(books):
    """Both are billed 4.163 kr. on a budget of 18,1 MWh. Åse has paid 5.000 kr., and Søren owes 100 kr. more later."""
    houses = [add_house(books), add_house(books, "Åse Bækgård", "Åvej 3")]
    for house, energy in zip(houses, ("140", "136"), strict=True):
        add_standard_year(books, house.meter, 2026)
        add_reading(books, house.meter, date(2027, 12, 31), energy)
    today = books.today
    books.today = date(2027, 1, 5)
    issue_rate(books, 2027, 1)
    accounts.post(books, houses[1].customer, EntryKind.PAYMENT, D(-5000), "Indbetalt", "1")
    accounts.post(books, houses[0].customer, EntryKind.OPENING, D(100), "Saldo", "2", due=date(2028, 3, 1))
    books.today = today
    return houses


def test_the_day_is_shown_until_a_row_is_picked_and_each_figure_opens_its_list(user, make_office, prompt_agenda):
    office = make_office(today=date(2028, 1, 14))
    debtor, _ = office.run(a_town_with_its_first_rate)
    desk = user.open(office)

    wait_for(user, "39,8 MWh")  # 21,9 and 17,9
    user.settle()  # the figures have come, and their layout follows
    user.look("today")
    assert "Fredag den 14. januar 2028" in user.text()
    assert "9,9 % over budgettet på 36,2 MWh" in user.text()
    assert "2 installationer mangler opgørelse for 2026" in user.text()
    assert user.flaws() == []

    for figure, name in (("4.263,00 kr.", "Søren"), ("4.163,00 kr.", "Søren"), ("837,00 kr.", "Åse")):
        user.click(figure)
        assert [cells[1].split()[0] for cells in user.rows("Saldoliste")] == [name]
        user.tab("Ejendomme")

    user.click("Se pr. installation")
    assert [cells[1:5] for cells in user.rows("Solgt varme")] == [
        ["Havnegade 12", "21,900", "18,100", "21,0"],
        ["Åvej 3", "17,900", "18,100", "-1,1"],
    ]
    user.click("Vis ejendommen")
    assert "Havnegade 12, 9370 Hals" in user.text() and "Solgt varme" not in user.text()

    (page,) = user.window.findChildren(TodayPage)
    unseen = page.day
    desk.run(accounts.post, debtor.customer, EntryKind.PAYMENT, D(-4263), "Indbetalt", "3")
    user.qtbot.waitUntil(lambda: desk.todos is not None, timeout=60_000)
    assert page.day is unseen
    user.press(Qt.Key.Key_Escape)
    user.qtbot.waitUntil(lambda: page.owed.amounts[0].text() == "0,00 kr.", timeout=60_000)

    user.click("Se hele huskelisten")
    assert user.window.workspace.agenda.isVisible()
    user.click("Gå til trinnet")
    assert user.window.workspace.tabs.current_id == "yearend"


def test_an_empty_file_says_how_to_begin_and_then_shows_the_day(user, office, prompt_agenda):
    desk = user.open(office)
    assert "Sådan begynder du" in user.text()
    user.look("today-empty")

    desk.run(add_house)
    wait_for(user, "Intet målt endnu")

    assert "Sådan begynder du" not in user.text()
    user.fill("Søg", "havnegade")
    wait_for(user, "Havnegade 12, 9370 Hals")
    user.click("Dagens overblik")
    assert "Intet målt endnu" in user.text() and user.field("Søg").text() == ""
