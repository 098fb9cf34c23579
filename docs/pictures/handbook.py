"""Remakes the handbook's pictures from a small demo: python docs/pictures/handbook.py"""

import tempfile
from collections import Counter
from pathlib import Path

from make import wait
from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QDialog
from tour import use_screen

from fjvdesk.office.demo.build import create_demo
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.app import prepare
from fjvdesk.ui.connections.tab import ConnectionsTab
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.today.page import TodayPage

FOLDER = Path(__file__).resolve().parents[2] / "resources" / "handbook" / "pictures"
TOWN_SIZE = 30
INSTALLATION = 5
CUSTOMER = 5
WINDOW = (1100, 600)
PLACES = {
    "customer": Place("register", CUSTOMER, "customer"),
    "move": Place("register", INSTALLATION, "move"),
    "reading": Place("register", INSTALLATION, "new_reading"),
    "instalments": Place("yearend", pane="instalments"),
    "year-end": Place("yearend", pane="steps"),
    "payment": Place("", action="payment"),
    "reminders": Place("payments", pane="arrears"),
    "tariffs": Place("tariffs"),
}


def picture(window: Window, name: str) -> None:
    """Saves the dialog in front, or else the window, in 256 colours. Then the dialog is closed."""
    wait(0.4)
    front = QApplication.activeModalWidget() or window
    image = front.grab().toImage()
    plain = Qt.ImageConversionFlag.ThresholdDither | Qt.ImageConversionFlag.AvoidDither
    image.convertToFormat(QImage.Format.Format_Indexed8, commonest_colours(image), plain).save(
        str(FOLDER / f"{name}.png"), None, 0
    )
    if isinstance(front, QDialog):
        front.reject()


def commonest_colours(image: QImage) -> list[int]:
    pixels = image.convertToFormat(QImage.Format.Format_ARGB32)
    uses = Counter(memoryview(pixels.constBits()).cast("I"))
    return [colour for colour, _ in uses.most_common(256)]


def wait_for_the_day(window: Window) -> None:
    for _ in range(300):
        if any(page.day for page in window.findChildren(TodayPage)):
            return
        wait(0.1)
    raise TimeoutError("The day's overview did not come.")


def make(scratch: Path) -> None:
    use_screen(scratch, "1366x900", 1)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(scratch))
    prepare(QApplication([]))
    create_demo(scratch / "demo.fjv", "hals", TOWN_SIZE)
    window = Window()
    window.resize(*WINDOW)
    window.show()
    window.open_path(scratch / "demo.fjv")
    wait_for_the_day(window)
    picture(window, "today")
    for name, place in PLACES.items():
        window.go(place)
        picture(window, name)
    window.go(Place("connections"))
    window.findChild(ConnectionsTab).list.table.view.selectRow(0)
    picture(window, "offer")
    window.go(Place("register", INSTALLATION))
    window.workspace.search.setFocus()
    window.workspace.search.setText("måler")
    picture(window, "actions")
    window.show_welcome(back_up=False)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        make(Path(scratch))
