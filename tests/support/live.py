"""Plays a script in a real event loop, where dialogs are deleted and timers fire as they do for a user.

A script is a generator. It yields each thing that the user does, as a function,
and goes on when the program is at rest.
"""

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog

from fjvdesk.ui import turns
from fjvdesk.ui.widgets.work import ProgressDialog

_QUIET_ROUNDS = 3  # a page refreshes itself a round after it is shown
_WHILE_BUSY_MS = 10


class Player:
    def __init__(self, script, then):
        """`then` is called when the script has ended or failed."""
        self.script = script
        self.error = None
        self._then = then
        self._under_way = 0  # more than one when a file dialog holds the first up
        self._quiet = 0
        QTimer.singleShot(0, self._tick)

    def _tick(self):
        front = QApplication.activeModalWidget()
        held_up = 1 if isinstance(front, QFileDialog) else 0
        if self._under_way > held_up or isinstance(front, ProgressDialog):
            self._quiet = 0
            QTimer.singleShot(_WHILE_BUSY_MS, self._tick)
        elif self._quiet < _QUIET_ROUNDS or turns.any_waiting():
            self._quiet += 1
            QTimer.singleShot(0, self._tick)
        else:
            self._quiet = 0
            self._go_on()

    def _go_on(self):
        try:
            if self.error is None:
                deed = next(self.script)
        except StopIteration:
            self._then()
            return
        except Exception as error:
            self.error = error
        if self.error:
            self._then()
            return
        self._under_way += 1
        QTimer.singleShot(0, self._tick)
        try:
            deed()
        except Exception as error:
            self.error = error
        self._under_way -= 1


def play(script):
    loop = QEventLoop()
    player = Player(script, loop.quit)
    loop.exec()
    if player.error:
        raise player.error
