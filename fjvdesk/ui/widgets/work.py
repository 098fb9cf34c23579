"""Runs long work on another thread while the window stays alive."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from fjvdesk.core import danish
from fjvdesk.core.progress import Cancelled, Progress
from fjvdesk.ui.widgets.basics import button, column, label, row, top_window

T = TypeVar("T")

_UNNOTICED = 0.1  # seconds of work that need no dialog; the window stands still meanwhile


class ProgressDialog(QDialog):
    def __init__(self, parent: QWidget, text: str) -> None:
        super().__init__(parent)
        self.stopping = threading.Event()
        self.latest = (text, 0, 0)
        self.text = label(text)
        self.bar = QProgressBar()
        self.setWindowTitle(text)
        self.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.setMinimumWidth(420)
        layout = column(self.text, self.bar, row(None, button("Annullér", self.reject)))
        layout.setContentsMargins(16, 16, 16, 16)
        self.setLayout(layout)

    def report(self, text: str, done: int, total: int) -> None:
        """Notes how far the work is, or stops it if Annullér was pressed. It is called on the working thread."""
        if self.stopping.is_set():
            raise Cancelled
        self.latest = (text, done, total)
        time.sleep(0)  # lets the window's thread draw

    def show_latest(self) -> None:
        text, done, total = self.latest
        counted = f"{text}: {danish.number(done)} af {danish.number(total)}" if total else text
        self.text.setText("Annullerer …" if self.stopping.is_set() else counted)
        self.bar.setRange(0, 1000 if total else 0)
        self.bar.setValue(done * 1000 // total if total else 0)

    def reject(self) -> None:
        """Asks the work to stop. The dialog stays until it has."""
        self.stopping.set()


def in_background(parent: QWidget, text: str, task: Callable[[Progress], T]) -> T:
    """Runs the task on another thread and returns its result. A progress dialog shows unless it ends at once."""
    dialog = ProgressDialog(top_window(parent), text)
    with ThreadPoolExecutor(1) as thread:
        future = thread.submit(task, dialog.report)
        if not wait([future], _UNNOTICED).done:
            loop = QEventLoop()
            timer = QTimer(dialog)
            timer.timeout.connect(lambda: loop.quit() if future.done() else dialog.show_latest())
            timer.start(40)
            dialog.show()
            loop.exec()
            timer.stop()
    dialog.hide()
    dialog.deleteLater()
    return future.result()
