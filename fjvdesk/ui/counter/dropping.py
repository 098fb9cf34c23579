"""Attaching the files that are dropped on a page."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QWidget

from fjvdesk.office.counter.notes import Topic
from fjvdesk.ui.counter.note_dialogs import attach
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import guarded


class DropTarget(QObject):
    """Makes a page take dropped files. A data file is left to the window, which opens it."""

    def __init__(self, desk: Desk, page: QWidget, topic: Callable[[], Topic]) -> None:
        super().__init__(page)
        self._desk = desk
        self._topic = topic
        page.setAcceptDrops(True)
        page.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QDropEvent):  # entering and moving are drop events too
            return False
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if not paths or any(path.suffix.lower() == ".fjv" for path in paths):
            return False
        event.acceptProposedAction()
        if event.type() == QEvent.Type.Drop:
            guarded(self._desk.window, partial(self._attach, paths))()
        return True

    def _attach(self, paths: list[Path]) -> None:
        attach(self._desk, self._topic(), paths, dropped=True)
