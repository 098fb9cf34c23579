"""Opens every tab and pane of the window, and prints how long each keeps the window from answering.

    python -m tests.benchmarks.stalls FILE [PANE …]

A line has the pane, the occasion, and the longest stall in seconds: by the clock, in the whole process's CPU time and
in that of the window's thread. Last comes the process's CPU time until the pane was filled. FILE is changed.
"""

import os
import sys
import time
from contextlib import contextmanager
from itertools import count

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from fjvdesk.cli import main
from fjvdesk.office.session.todo import Place
from fjvdesk.store.tables.register import Customer
from fjvdesk.ui.entries import Pane, entries
from fjvdesk.ui.page import Panes
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.turns import any_waiting

BEAT_MS = 5
CALM = 1.0  # seconds with nothing to do, which is longer than anything in the window waits before it begins
IDLE_SHARE = 0.05
SUBJECT = 17  # the id of the installation and of the customer that are shown
PHONE_NUMBERS = count(20_000_000)
CLOCKS = (time.perf_counter, time.process_time, time.thread_time)


def clocks():
    return [clock() for clock in CLOCKS]


class Pulse:
    """A timer on the window's thread. A gap between two of its beats is a stall."""

    def __init__(self):
        self.timer = QTimer(interval=BEAT_MS, timerType=Qt.TimerType.PreciseTimer)
        self.timer.timeout.connect(self.beat)
        self.timer.start()
        self.reset()

    def reset(self):
        self.last = clocks()
        self.longest = [0, 0, 0]

    def beat(self):
        now = clocks()
        self.longest = [max(longest, at - last) for longest, at, last in zip(self.longest, now, self.last, strict=True)]
        self.last = now


def wait(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(seconds * 1000), loop.quit)
    loop.exec()


def until_calm():
    """Waits for all that an action has set going, Huskeliste included."""
    while True:
        began = time.process_time()
        wait(CALM)
        if time.process_time() - began < CALM * IDLE_SHARE:
            return


def save(books):
    """A customer's new telephone number. Nearly every page reads the customers, so little can be kept."""
    books.get(Customer, SUBJECT).phone = str(next(PHONE_NUMBERS))


class Tour:
    def __init__(self, window, wanted):
        self.window = window
        self.wanted = wanted
        self.pulse = Pulse()

    @contextmanager
    def timed(self, name, occasion):
        self.pulse.reset()
        began = time.process_time()
        yield
        wait(0.05)
        while any_waiting():
            wait(0.05)
        filled = time.process_time() - began
        until_calm()
        print(name, occasion, *(f"{seconds:.3f}" for seconds in (*self.pulse.longest, filled)), flush=True)

    def show(self, name, opening):
        with self.timed(name, "opened"):
            opening()
        with self.timed(name, "saved"):
            self.window.desk.run(save)

    def leads_to_wanted(self, pane):
        below = [other for other in entries(Pane) if other.host == pane.id]
        return not self.wanted or pane.id in self.wanted or any(map(self.leads_to_wanted, below))

    def visit(self, host):
        for pane in filter(self.leads_to_wanted, entries(Pane)):
            if pane.host != host:
                continue
            self.show(pane.id, lambda pane=pane: self.click(host, pane))
            if pane.id == "register":
                self.show("property", lambda: self.window.go(Place("register", SUBJECT)))
            self.visit(pane.id)

    def click(self, host, pane):
        panes = next(panes for panes in self.window.findChildren(Panes) if panes.panes[0].host == host)
        panes.setTabVisible(panes.panes.index(pane), True)
        panes.setCurrentIndex(panes.panes.index(pane))

    def take(self):
        with self.timed("window", "started"):
            pass
        self.visit("window")
        if not self.wanted or "customer" in self.wanted:
            self.show("search", lambda: self.window.workspace.search.setText("hansen"))
            self.show("customer", lambda: self.window.go(Place("register", SUBJECT, "customer")))
            self.visit("customer")
        if not self.wanted or "settings" in self.wanted:
            self.show("settings", lambda: self.window.go(Place("", action="settings")))
            self.visit("settings")


def tour(app):
    (window,) = (widget for widget in app.topLevelWidgets() if isinstance(widget, Window))
    Tour(window, sys.argv[2:]).take()
    os._exit(0)  # spares the backup that closing takes


if __name__ == "__main__":
    QApplication.exec = tour
    main([sys.argv[1]])
