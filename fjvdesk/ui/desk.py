"""What every screen is given: the open file, and the way to change it so that the other screens follow."""

from collections.abc import Callable
from datetime import date
from typing import ParamSpec, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from fjvdesk.office.office import Office, Operation
from fjvdesk.office.todo import Place
from fjvdesk.ui.widgets.work import in_background

P = ParamSpec("P")
T = TypeVar("T")


class Desk(QObject):
    changed = Signal()
    going = Signal(Place)
    said = Signal(str)

    def __init__(self, office: Office, window: QWidget) -> None:
        super().__init__(window)
        self.office, self.window = office, window

    @property
    def today(self) -> date:
        return self.office.today

    def read(self, operation: Operation[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """For what takes a moment at most."""
        return self.office.read(operation, *args, **kwargs)

    def run(self, operation: Operation[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """For what takes a moment at most."""
        result = self.office.run(operation, *args, **kwargs)
        self.changed.emit()
        return result

    def work(self, label: str, task: Callable[[Office], T], *, changes: bool = True) -> T:
        """Long work, off the window's thread, with progress and Annullér. Raises what the task raises."""
        try:
            return in_background(self.window, label, lambda progress: task(self.office.watched(progress)))
        finally:
            if changes:
                self.changed.emit()

    def go(self, place: Place) -> None:
        self.going.emit(place)

    def say(self, message: str) -> None:
        """In the status bar, for a few seconds."""
        self.said.emit(message)
