"""Presses every menu item, button and default choice from the welcome page, an empty file and a demo.

The controls are found by looking, so a new one is covered without a line here. Each must do something that can be
seen, and a message counts. One that cannot do anything should be disabled or hidden.
"""

import shutil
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
# Selvtest, which works on a file of its own, is run once.
IN_THE_WELCOME_WALK = ("Nyt værk", "Prøv en demo", "Håndbog", "Tema", "Hjælp: Selvtest")
IN_THE_EMPTY_MENUS = (*IN_THE_WELCOME_WALK, "Indstillinger", "Indlæs old", "Ny ejendom", "Skabeloner")
IN_THE_EMPTY_WALKS = (*IN_THE_EMPTY_MENUS, "Takstblad ", "Nyt takstblad")
# A control that each walk of the demo must get to. A new tab is walked without a line here.
REACHED = {
    "today": "TodayPage: Gå til trinnet",
    "customer": "CustomerPage: Ret kunden",
    "register": "PropertyPage, menu: Engangsbeløb",
    "yearend": "Send ud: Send det hele",
    "menus": "Kørsler: Udlånsrente",
}
# The ordinary suite has a minute for the walks. For their time, these add few controls to what the others press.
LONG_IN_THE_DEMO = ("customer", "start", "connections", "menus")


@pytest.fixture
def walker_in(user, monkeypatch, tmp_path):
    monkeypatch.setattr(build, "create_demo", SMALL_DEMO)
    return partial(Walker, user, monkeypatch, tmp_path)


@pytest.fixture
def empty_file(user, tmp_path):
    user.window.today = date(2027, 1, 15)
    with new_office(tmp_path / "tom.fjv", "hals", user.window.today, accept_assumed=False) as office:
        return office.path


@pytest.fixture
def demo(tmp_path, tmp_path_factory):
    """A copy of the demo, which is built by the first test that asks."""
    original = tmp_path_factory.getbasetemp() / "walked-demo.fjv"
    if not original.exists():
        SMALL_DEMO(original, "hals")
    return shutil.copyfile(original, tmp_path / "demo.fjv")


def walk(walker, parts):
    for part in parts:
        play(walker.walk_menus() if part == "menus" else walker.walk_page(part))

    print(f"{len(walker.pressed - walker.missed)} pressed. Not found again:", *map(str, walker.missed), sep="\n")
    assert not walker.faults, "\n".join(walker.faults)
    assert len(walker.missed) < len(walker.pressed) / 10
    return {str(control) for control in walker.pressed - walker.missed}


def parts_of_the_demo():
    for part in ["today", "customer", *TABS, "menus"]:
        yield pytest.param(part, marks=[pytest.mark.long] if part in LONG_IN_THE_DEMO else [])


def test_from_the_welcome_page(walker_in):
    assert {"Nyt værk: Opret værket", "Hjælp: Selvtest"} <= walk(walker_in(None), ["welcome", "menus"])


def test_the_menus_of_an_empty_file(walker_in, empty_file):
    pressed = walk(walker_in(empty_file, IN_THE_WELCOME_WALK), ["menus"])

    assert {"Ny ejendom: Opret", "Indstillinger: Send prøvemail", "Kørsler: Udlånsrente"} <= pressed


@pytest.mark.long
def test_the_tabs_of_an_empty_file(walker_in, empty_file):
    assert len(walk(walker_in(empty_file, IN_THE_EMPTY_MENUS), TABS)) > 100


@pytest.mark.parametrize("part", list(parts_of_the_demo()))
def test_from_a_demo(walker_in, demo, part):
    pressed = walk(walker_in(demo, IN_THE_EMPTY_WALKS), [part])

    assert len(pressed) > 10
    if part in REACHED:
        assert REACHED[part] in pressed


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
