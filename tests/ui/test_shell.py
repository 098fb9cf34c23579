import pytest

from fjvdesk.office.books import Books
from fjvdesk.office.settings import Utility
from fjvdesk.ui.entries import Action, Entry, entries


@pytest.mark.parametrize("entry", entries(Entry), ids=lambda entry: entry.id)
def test_every_entry_leads_somewhere(entry):
    assert callable(entry.load())


def test_no_two_actions_share_an_id_or_a_shortcut():
    for taken in ([each.id for each in entries(Action)], [each.shortcut for each in entries(Action) if each.shortcut]):
        assert len(taken) == len(set(taken))


def test_a_wrong_setting_says_why_and_keeps_what_was_typed(user, office):
    user.open(office)
    user.menu("Indstillinger")
    user.fill_all({"Værkets navn": "Åby Varme", "CVR-nr.": "12345678"})

    user.click("Gem")
    user.look("settings")

    assert "ikke et gyldigt CVR-nummer" in user.text()
    assert office.read(Books.settings, Utility).name != "Åby Varme"

    user.fill("CVR-nr.", "1234 5674")
    user.click("Gem")

    assert not user.in_dialog
    assert office.read(Books.settings, Utility).name == "Åby Varme"
