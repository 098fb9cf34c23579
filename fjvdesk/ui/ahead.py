"""Imports the code behind the tabs and panes while the window is idle, so that opening one only has to build it."""

import gc
import time
from contextlib import suppress
from importlib import import_module

from PySide6.QtCore import QObject, QTimer

from fjvdesk.core.import_order import needed_first
from fjvdesk.ui.entries import Pane, SubjectAction, entries

_UNTIL_DRAWN_MS = 200
_TURN = 0.01  # seconds of importing, after which the window gets to answer

# What a picked row needs, and is not declared in a menu. It goes first, as that is what the user does first.
_UNDECLARED = ("register.property_page", "counter.customer_page", "budget.overview")


def module_names() -> list[str]:
    """The modules to import, in order."""
    targets = [*_UNDECLARED]
    targets += [action.when for action in entries(SubjectAction) if action.when]
    targets += [pane.target for pane in entries(Pane)]
    modules = [target.partition(":")[0] for target in targets]
    return [f"fjvdesk.ui.{module}" for module in dict.fromkeys(modules)]


class ImportingAhead(QObject):
    """Takes a few modules at a time. It is on the window's thread, since PySide makes its classes as they are named."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting = needed_first(module_names())
        QTimer.singleShot(_UNTIL_DRAWN_MS, self, self._take_turn)

    def _take_turn(self) -> None:
        end = time.monotonic() + _TURN
        for name in self._waiting:
            with suppress(ImportError):  # it is told if the pane is opened
                import_module(name)
            if time.monotonic() > end:
                QTimer.singleShot(1, self, self._take_turn)
                return
        gc.freeze()  # modules live on, so the collector need not look through them
