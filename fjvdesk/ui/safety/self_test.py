"""Hjælp › Selvtest, which proves the installation without touching the open file."""

from PySide6.QtCore import QBuffer, QByteArray, QSize
from PySide6.QtPdf import QPdfDocument
from PySide6.QtWidgets import QApplication, QMessageBox

from fjvdesk.core.problems import Refused
from fjvdesk.office.self_test.steps import Bench, Step, draw_letter, self_test
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.widgets.basics import tell
from fjvdesk.ui.widgets.work import in_background


def run_self_test(window: Window) -> None:
    showing = Step("Vis brevet på skærmen", _show_letter, needs=draw_letter)
    report = in_background(window, "Selvtest", lambda progress: self_test(progress, [showing]))
    box = tell(window, "", "Selvtest")
    box.setText(str(report))  # in full, however long
    copy = box.addButton("Kopiér resultatet", QMessageBox.ButtonRole.ActionRole)
    copy.clicked.connect(lambda: QApplication.clipboard().setText(str(report)))


def _show_letter(bench: Bench) -> None:
    source = QBuffer()
    source.setData(QByteArray(bench.letter))
    source.open(QBuffer.OpenModeFlag.ReadOnly)
    letter = QPdfDocument()
    letter.load(source)
    page = letter.render(0, QSize(210, 297))
    letter.close()
    if page.isNull():
        raise Refused("Brevet kunne ikke vises.")
