"""Pictures every tab, pane and menu dialog of a small demo, to look them all over after a change to the look.

python docs/pictures/tour.py FOLDER [--theme dark] [--screen 1366x768] [--scale 1.5] [--only REGEX] [--file FJV]
"""

import argparse
import json
import os
import re
import shutil
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QTabBar, QWidget

from fjvdesk.office.demo.build import create_demo
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.app import prepare
from fjvdesk.ui.entries import Action, CustomerAction, InstallationAction, Pane, entries
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.theme import apply_theme
from fjvdesk.ui.widgets.basics import guarded

TOWN_SIZE = 40
INSTALLATION = 5
CUSTOMER = 5
NOT_DIALOGS = {"quit", "close_file", "self_test", "verify"}
TASKBAR_AND_TITLE = 48


class Tour:
    def __init__(self, window: Window, folder: Path, only: str) -> None:
        self.window = window
        self.folder = folder
        self.only = re.compile(only)

    def visit(self, name: str, show: Callable[[], object], *, tabs: bool = False) -> None:
        """Pictures what `show` brings to the front, and with `tabs` each of its tabs. Then dialogs are closed."""
        if not self.only.search(name):
            return
        guarded(self.window, show)()
        QTest.qWait(60)
        front = QApplication.activeModalWidget() or self.window
        if front is self.window and name.startswith(("menu-", "on-")):
            return  # it asked for a file, or led to a page
        if tabs:
            self._picture_tabs(name, front)
        else:
            self._picture(name, front)
        while isinstance(dialog := QApplication.activeModalWidget(), QDialog):
            dialog.reject()
            dialog.hide()

    def _picture_tabs(self, name: str, front: QWidget) -> None:
        """Goes through the innermost row of tabs that can be seen."""
        bars = [bar for bar in front.findChildren(QTabBar) if bar.isVisible() and bar.window() is front]
        if not bars:  # a message is in front
            self._picture(name, front)
            return
        bar = max(bars, key=lambda bar: bar.mapTo(front, bar.rect().topLeft()).y())
        for position in range(bar.count()):
            bar.setCurrentIndex(position)
            QTest.qWait(60)
            self._picture(f"{name}-{position + 1}", front)

    def _picture(self, name: str, front: QWidget) -> None:
        QTest.qWait(60)
        front.grab().save(str(self.folder / f"{name}.png"))

    def panes(self) -> None:
        go = self.window.go
        for pane in entries(Pane):
            if pane.host == "window":
                self.visit(f"tab-{pane.id}", partial(go, Place(pane.id)))
        for pane in entries(Pane):
            if pane.host == "register":
                self.visit(f"property-{pane.id}", partial(go, Place("register", INSTALLATION, pane.id)))
            elif pane.host in ("yearend", "payments"):
                has_tabs = pane.id in ("steps", "betalingsservice")
                self.visit(f"{pane.host}-{pane.id}", partial(go, Place(pane.host, pane=pane.id)), tabs=has_tabs)
        self.visit("customer", partial(go, Place("register", CUSTOMER, "customer")), tabs=True)

    def agenda(self) -> None:
        def show() -> None:
            self.window.go(Place("register", INSTALLATION))
            agenda.toggle.setChecked(True)

        if workspace := self.window.workspace:
            agenda = workspace.agenda
            self.visit("agenda", show)
            agenda.toggle.setChecked(False)

    def dialogs(self) -> None:
        desk = self.window.desk
        for action in entries(Action):
            if action.id not in NOT_DIALOGS and action.text.endswith("…"):
                show = partial(self.window.go, Place("", action=action.id))
                self.visit(f"menu-{action.id}", show, tabs=action.id == "settings")
        for on_property in entries(InstallationAction):
            self.visit(f"on-property-{on_property.id}", partial(on_property.load(), desk, INSTALLATION))
        for on_customer in entries(CustomerAction):
            self.visit(f"on-customer-{on_customer.id}", partial(on_customer.load(), desk, CUSTOMER))


def use_screen(scratch: Path, size: str, scale: float) -> None:
    """Has Qt draw on an unseen screen of that many pixels, scaled as Windows would."""
    width, height = map(int, size.split("x"))
    screen = {"name": "tour", "x": 0, "y": 0, "width": width, "height": height}
    (scratch / "screen.json").write_text(json.dumps({"screens": [screen]}), encoding="utf-8")
    os.chdir(scratch)  # a drive's colon in the path would end Qt's option
    os.environ["QT_QPA_PLATFORM"] = "offscreen:configfile=screen.json"
    os.environ["QT_SCALE_FACTOR"] = str(scale)


def make(scratch: Path, arguments: argparse.Namespace) -> None:
    use_screen(scratch, arguments.screen, arguments.scale)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(scratch))
    app = QApplication([])
    prepare(app)
    apply_theme(app, arguments.theme)
    for question in ("getOpenFileName", "getSaveFileName"):
        setattr(QFileDialog, question, lambda *_: ("", ""))
    setattr(QFileDialog, "getExistingDirectory", lambda *_: "")  # noqa: B010
    path = scratch / "demo.fjv"
    if arguments.file:
        shutil.copy(arguments.file, path)
    else:
        create_demo(path, "hals", TOWN_SIZE)
    window = Window()
    room = window.screen().availableGeometry()
    window.resize(room.width(), room.height() - round(TASKBAR_AND_TITLE / arguments.scale))
    window.show()
    tour = Tour(window, arguments.folder, arguments.only)
    tour.visit("welcome", window.show_welcome)
    window.open_path(path)
    QTest.qWait(2500)  # for Huskeliste and the day's overview
    tour.panes()
    tour.agenda()
    tour.dialogs()
    window.show_welcome(back_up=False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=lambda text: Path(text).resolve())
    parser.add_argument("--theme", choices=("light", "dark"), default="light")
    parser.add_argument("--screen", default="1366x768", help="in pixels")
    parser.add_argument("--scale", type=float, default=1.0)
    parser.add_argument("--only", default="", help="a pattern for the names of the pictures to make")
    parser.add_argument("--file", type=lambda text: Path(text).resolve(), help="a copy is shown instead of a demo")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        make(Path(scratch), arguments)


if __name__ == "__main__":
    main()
