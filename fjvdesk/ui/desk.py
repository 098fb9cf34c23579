"""What every screen is given: the open file, and the way to change it so that the other screens follow."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import date
from typing import ParamSpec, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from fjvdesk.core.progress import Postponed
from fjvdesk.office.office import Office, Operation
from fjvdesk.office.session.doubt import Doubt
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.ui.widgets.work import in_background

P = ParamSpec("P")
T = TypeVar("T")


class _Doubted(Postponed):
    """An operation was rolled back, because it raised doubts that the user has not yet seen."""

    def __init__(self, doubts: Sequence[Doubt]) -> None:
        super().__init__()
        self.doubts = doubts


class Desk(QObject):
    """The window's way to the office. Each change goes through it, so that `changed` makes the screens follow."""

    changed = Signal()
    going = Signal(Place)  # the window is asked to go there
    said = Signal(str)  # a message for the status bar
    mailed = Signal()  # the outbox has changed in the background; unlike `changed`, it leaves the pages in peace
    gathered = Signal()  # Huskeliste has been gathered anew, and is in `todos`
    closing = Signal()  # the file is about to be closed

    def __init__(self, office: Office, window: QWidget) -> None:
        super().__init__(window)
        self.office = office
        self.window = window
        self.is_mailing = False  # while the queue is being sent in the background
        self.todos: list[Todo] | None = None  # Huskeliste; none until it is gathered after the latest change
        self._accepted: set[Doubt] = set()  # while the user's action is begun again
        self._aside = ThreadPoolExecutor(1)
        self.closing.connect(self._stop_reading)

    @property
    def today(self) -> date:
        return self.office.today

    def read(self, operation: Operation[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """Reads the books on the window's thread. What takes more than a moment belongs in `work`."""
        return self.office.read(operation, *args, **kwargs)

    def aside(self, task: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        """Begins a task that only reads on another thread, with no dialog. It is for what will be needed soon."""
        return self._aside.submit(task, *args, **kwargs)

    def run(self, operation: Operation[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """Changes the books on the window's thread. What takes more than a moment belongs in `work`."""
        try:
            result = self.office.heard_by(self._stop_at_new_doubts).run(operation, *args, **kwargs)
        except _Doubted as doubted:
            self._ask(doubted)
            raise
        self.changed.emit()
        return result

    def rehearse(self, operation: Operation[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """What `run` would give. Nothing is stored."""
        return self.office.rehearse(operation, *args, **kwargs)

    def work(self, label: str, task: Callable[[Office], T], *, changes: bool = True) -> T:
        """Long work, off the window's thread, with progress and Annullér. Raises what the task raises."""
        office = self.office.heard_by(self._stop_at_new_doubts)
        try:
            return in_background(self.window, label, lambda progress: task(office.watched(progress)))
        except _Doubted as doubted:
            changes = False
            self._ask(doubted)
            raise
        finally:
            if changes:
                self.changed.emit()

    def go(self, place: Place) -> None:
        self.going.emit(place)

    def say(self, message: str) -> None:
        """Shows the message in the status bar for a few seconds."""
        self.said.emit(message)

    def _stop_reading(self) -> None:
        self._aside.shutdown(cancel_futures=True)

    def _stop_at_new_doubts(self, doubts: Sequence[Doubt]) -> None:
        new_doubts = [doubt for doubt in doubts if doubt not in self._accepted]
        if new_doubts:
            raise _Doubted([*self._accepted, *new_doubts])

    def _ask(self, doubted: _Doubted) -> None:
        """Shows the doubts. If the user insists, her action is begun again with them accepted."""
        from fjvdesk.ui.doubts import DoubtsDialog  # late, to keep the start quick

        def insist() -> None:
            self._accepted = set(doubted.doubts)
            try:
                if doubted.resume:
                    doubted.resume()
            finally:
                self._accepted = set()

        DoubtsDialog(self.window, doubted.doubts, self.go, insist).open()
