"""Presses every menu item, button and default choice from the welcome page, an empty file and a demo.

The controls are found by looking, so a new one is covered without a line here. Each must do something that can be
seen, and a message counts. One that cannot do anything should be disabled or hidden.
"""

from datetime import date
from functools import partial

import pytest
from PySide6.QtWidgets import QDialog, QWidget

from fjvdesk.office.demo import build
from fjvdesk.ui.entries import Pane, entries
from fjvdesk.ui.widgets.basics import button, column
from tests.support.live import play
from tests.support.town import new_office
from tests.support.walker import Walker

SMALL_DEMO = partial(build.create_demo, size=12)
TABS = [pane.id for pane in entries(Pane) if pane.host == "window"]
# Dialogs that do not depend on what the file holds are gone through once, and only opened in the later walks.
IN_THE_WELCOME_WALK = ("Nyt værk", "Prøv en demo", "Håndbog", "Tema")
IN_THE_EMPTY_WALK = (*IN_THE_WELCOME_WALK, "Indstillinger", "Takstblad ", "Nyt takstblad", "Indlæs old", "Ny ejendom")


@pytest.fixture
def walker_in(user, monkeypatch, tmp_path):
    monkeypatch.setattr(build, "create_demo", SMALL_DEMO)
    return partial(Walker, user, monkeypatch, tmp_path)


def walk(walker, parts):
    for part in parts:
        play(walker.walk_menus() if part == "menus" else walker.walk_page(part))

    print(f"{len(walker.pressed - walker.missed)} pressed. Not found again:", *map(str, walker.missed), sep="\n")
    assert not walker.faults, "\n".join(walker.faults)
    assert len(walker.missed) < len(walker.pressed) / 10
    return {str(control) for control in walker.pressed - walker.missed}


def test_from_the_welcome_page(walker_in):
    assert "Nyt værk: Opret værket" in walk(walker_in(None), ["welcome", "menus"])


def test_from_an_empty_file(user, walker_in, tmp_path):
    user.window.today = date(2027, 1, 15)
    with new_office(tmp_path / "tom.fjv", "hals", user.window.today, accept_assumed=False) as office:
        path = office.path

    assert "Ny ejendom: Opret" in walk(walker_in(path, IN_THE_WELCOME_WALK), ["menus", *TABS])


@pytest.mark.parametrize("parts", [["today", "customer", *TABS[:3]], TABS[3:], ["menus"]], ids=["first", "last", "menus"])
def test_from_a_demo(walker_in, tmp_path, parts):
    SMALL_DEMO(tmp_path / "demo.fjv", "hals")

    assert len(walk(walker_in(tmp_path / "demo.fjv", IN_THE_EMPTY_WALK), parts)) > 100


def test_the_walk_finds_a_button_that_raises_is_idle_or_loses_its_dialog(user, walker_in, monkeypatch):
    def open_and_lose():
        dialog = QDialog(user.window)
        dialog.open()
        dialog.deleteLater()

    def show_faulty_page(back_up=True):
        page = QWidget()
        buttons = button("Fejler", lambda: 1 / 0), button("Intet", lambda: None), button("Forsvinder", open_and_lose)
        page.setLayout(column(*buttons))
        user.window.setCentralWidget(page)

    monkeypatch.setattr(user.window, "show_welcome", show_faulty_page)
    walker = walker_in(None)

    play(walker.walk_page("welcome"))

    faults = "\n".join(walker.faults)
    assert "Fejler raises" in faults
    assert "Intet does nothing that can be seen" in faults
    assert "Forsvinder opens a dialog that is gone at once" in faults
