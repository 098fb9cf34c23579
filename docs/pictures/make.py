"""Remakes the pictures in this folder from a demo: python docs/pictures/make.py"""

import os
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, QSettings, QSize
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtPdf import QPdfDocument
from PySide6.QtWidgets import QApplication, QLabel

from fjvdesk.letters.render.pdf import render
from fjvdesk.office.demo.build import create_demo
from fjvdesk.office.ledger import documents
from fjvdesk.office.session.todo import Place
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.ui.app import prepare
from fjvdesk.ui.shell.window import Window

HERE = Path(__file__).parent
INSTALLATION = 5
PAGE, MARGIN = QSize(744, 1052), 12


def wait(seconds: float) -> None:
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        QApplication.processEvents()
        time.sleep(0.01)


def wait_until_read(window: Window) -> None:
    """Waits until no label says that its figure is being fetched."""
    while any(text.isVisible() and text.text().startswith("Henter") for text in window.findChildren(QLabel)):
        wait(0.1)
    wait(1)


def side_by_side(pdf: bytes, pages: int) -> QImage:
    buffer, document = QBuffer(), QPdfDocument()
    buffer.setData(QByteArray(pdf))
    buffer.open(QBuffer.OpenModeFlag.ReadOnly)
    document.load(buffer)
    image = QImage(pages * (PAGE.width() + MARGIN) + MARGIN, PAGE.height() + 2 * MARGIN, QImage.Format.Format_RGB32)
    image.fill(QColor("#d5dade"))
    with QPainter(image) as painter:
        for page in range(pages):
            left = MARGIN + page * (PAGE.width() + MARGIN)
            painter.fillRect(left, MARGIN, PAGE.width(), PAGE.height(), QColor("white"))
            painter.drawImage(left, MARGIN, document.render(page, PAGE))
    return image


def make(folder: Path) -> None:
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    prepare(QApplication([]))
    create_demo(folder / "demo.fjv", "hals")
    window = Window()
    window.resize(1366, 720)
    window.show()
    window.open_path(folder / "demo.fjv")
    wait(1)
    wait_until_read(window)
    window.grab().save(str(HERE / "overview.png"))
    window.go(Place("register", INSTALLATION))
    wait(1)
    window.grab().save(str(HERE / "window.png"))
    (number,) = window.desk.run(issue_statements, 2026, [INSTALLATION]).numbers
    side_by_side(render(window.desk.read(documents.load, number)), 2).save(str(HERE / "statement.png"))
    window.show_welcome(back_up=False)


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as scratch:
        make(Path(scratch))
