"""The main window: its menus, and either the welcome page or an open file."""

from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow

from fjvdesk.core import danish
from fjvdesk.office.office import Office, open_office
from fjvdesk.office.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.entries import Action, entries
from fjvdesk.ui.shell.workspace import Workspace
from fjvdesk.ui.widgets.basics import fit, guarded, label

_MENUS = {"Filer": "&Filer", "Rediger": "&Rediger", "Kørsler": "&Kørsler", "Hjælp": "&Hjælp"}


class Window(QMainWindow):
    def __init__(self, today: date | None = None) -> None:
        super().__init__()
        self.today = today
        self.workspace: Workspace | None = None
        self.status = label(role="muted", wrap=False)
        self.statusBar().addPermanentWidget(self.status)
        self.commands: dict[str, tuple[Action, QAction]] = {}
        self._build_menus()
        self.setAcceptDrops(True)
        fit(self, 1340, 860)

    @property
    def desk(self) -> Desk:
        if self.workspace is None:
            raise LookupError("no file is open")
        return self.workspace.desk

    def open_path(self, path: Path) -> None:
        self.show_office(open_office(path, self.today))

    def show_office(self, office: Office) -> None:
        self._leave_file()
        desk = Desk(office, self)
        self.workspace = Workspace(desk)
        self.setCentralWidget(self.workspace)
        desk.going.connect(self.go)
        desk.said.connect(lambda message: self.statusBar().showMessage(message, 10_000))
        desk.changed.connect(self._describe)
        QSettings().setValue("last_file", str(office.path.resolve()))
        self._describe()
        self.workspace.search.setFocus()

    def show_welcome(self) -> None:
        from fjvdesk.ui.shell.start import Welcome

        self._leave_file()
        self.setCentralWidget(Welcome(self))
        self._describe()

    def go(self, place: Place) -> None:
        if place.tab and self.workspace:
            self.workspace.go(place)
        if place.action:
            self.commands[place.action][1].trigger()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._leave_file()
        event.accept()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        if self.workspace is None or path.suffix.lower() == ".fjv":
            guarded(self, partial(self.open_path, path))()
        else:  # the import action also takes the file that it would otherwise ask for
            guarded(self, partial(self.commands["import"][0].load(), self.desk, path))()

    def _leave_file(self) -> None:
        if workspace := self.workspace:
            self.workspace = None
            workspace.stop()
            workspace.desk.office.close()

    def _build_menus(self) -> None:
        for name, title in _MENUS.items():
            menu, group = self.menuBar().addMenu(title), None
            for entry in (each for each in entries(Action) if each.menu == name):
                if group not in (None, entry.order // 10):
                    menu.addSeparator()
                group, action = entry.order // 10, menu.addAction(entry.text)
                action.setShortcut(QKeySequence(entry.shortcut))
                if entry.id == "handbook":
                    action.setShortcutContext(Qt.ShortcutContext.ApplicationShortcut)
                action.triggered.connect(guarded(self, partial(self._start, entry)))
                self.commands[entry.id] = entry, action

    def _start(self, entry: Action) -> None:
        entry.load()(self.desk if entry.needs_file else self)

    def _describe(self) -> None:
        for entry, action in self.commands.values():
            action.setEnabled(self.workspace is not None or not entry.needs_file)
        if self.workspace is None:
            self.setWindowTitle("fjvdesk")
            self.status.clear()
            return
        from fjvdesk.office.overview import overview

        office, about = self.desk.office, self.desk.read(overview)
        marks = [mark for mark, holds in (("DEMO", about.demo), ("skrivebeskyttet", office.read_only)) if holds]
        self.setWindowTitle(" – ".join([about.utility, *marks, "fjvdesk"]))
        installations = danish.count(about.installations, "installation", "installationer")
        self.status.setText(" · ".join([office.path.name, installations, f"Arbejdsdato {danish.day(office.today)}"]))
