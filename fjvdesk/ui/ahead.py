"""Imports the code behind the tabs and panes while the window is idle, so that opening one only has to build it."""

from collections import deque
from contextlib import suppress
from importlib import import_module

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication

from fjvdesk.ui.entries import Pane, SubjectAction, entries

_BREATH_MS = 20  # between two modules, for the window to answer in
_UNTIL_IDLE_MS = 1500

# What many panes stand on. Taken with the first of them, it would be one long stall instead of several short ones.
_FOUNDATIONS = (
    "fjvdesk.ui.register.property_page",
    "fjvdesk.ui.counter.customer_page",
)


def module_names() -> list[str]:
    """The modules to import, in order."""
    targets = [action.when for action in entries(SubjectAction) if action.when]
    targets += [pane.target for pane in entries(Pane)]
    behind_targets = [f"fjvdesk.ui.{target.partition(':')[0]}" for target in targets]
    return list(dict.fromkeys([*_FOUNDATIONS, *behind_targets]))


class ImportingAhead(QObject):
    """Takes one module at a time. It is on the window's thread, because PySide makes its classes as they are named."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting = deque(module_names())
        QTimer.singleShot(_UNTIL_IDLE_MS, self, self._import_next)

    def _import_next(self) -> None:
        if QApplication.activeModalWidget():  # the user is typing in a form, or waiting for long work
            QTimer.singleShot(_UNTIL_IDLE_MS, self, self._import_next)
            return
        with suppress(ImportError):  # it is told if the pane is opened
            import_module(self._waiting.popleft())
        if self._waiting:
            QTimer.singleShot(_BREATH_MS, self, self._import_next)
