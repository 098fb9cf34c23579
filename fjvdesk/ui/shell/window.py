"""The main window: its menus, and either the welcome page or an open file."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QMenu, QWidget

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import Cancelled
from fjvdesk.office.agenda.first_steps import opens_on_them
from fjvdesk.office.office import Office, Unwritable, open_office
from fjvdesk.office.session.overview import overview
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.entries import Action, Submenu, entries
from fjvdesk.ui.icons import Mark, icon
from fjvdesk.ui.shell.welcome import Welcome
from fjvdesk.ui.shell.workspace import Workspace
from fjvdesk.ui.verbs import icon_for
from fjvdesk.ui.widgets.basics import confirm, fit, guarded, label, tell
from fjvdesk.ui.widgets.read_only import set_read_only

_MENUS = {"Filer": "&Filer", "Rediger": "&Rediger", "Kørsler": "&Kørsler", "Hjælp": "&Hjælp"}


class Window(QMainWindow):
    def __init__(self, today: date | None = None) -> None:
        super().__init__()
        self.today = today
        self.workspace: Workspace | None = None
        self._discarding = False
        self.status = label(role="muted", wrap=False)
        self.statusBar().addPermanentWidget(self.status)
        self.commands: dict[str, tuple[Action, QAction]] = {}
        self._build_menus()
        self.setAcceptDrops(True)
        if isinstance(app := QApplication.instance(), QApplication):
            app.focusChanged.connect(self._offer_help)
        fit(self, 1340, 860)

    @property
    def desk(self) -> Desk:
        if self.workspace is None:
            raise LookupError("no file is open")
        return self.workspace.desk

    def open_path(self, path: Path, today: date | None = None) -> None:
        if self.workspace and self.desk.office.path.resolve() == path.resolve():
            self.show_welcome()
        try:
            office = open_office(path, today or self.today)
        except Refused as refused:
            self._offer_way_out(path, refused)
        else:
            self.show_office(office, first_steps=office.read(opens_on_them))

    def show_office(self, office: Office, *, first_steps: bool = False) -> None:
        self._leave_file()
        desk = Desk(office, self)
        self.workspace = Workspace(desk, first_steps=first_steps)
        self.setCentralWidget(self.workspace)
        desk.going.connect(self.go)
        desk.said.connect(lambda message: self.statusBar().showMessage(message, 10_000))
        desk.changed.connect(guarded(self, self._describe))
        self.workspace.agenda.damaged.connect(self._damaged)
        QSettings().setValue("last_file", str(office.path.resolve()))
        self._describe()
        if not first_steps:
            self.workspace.search.setFocus()

    def show_welcome(self, *, back_up: bool = True) -> None:
        self._leave_file(back_up=back_up)
        self.setCentralWidget(Welcome(self.go))
        self._describe()

    def go(self, place: Place) -> None:
        """Shows the place's tab, and starts its action, where it names them."""
        if place.tab and self.workspace:
            self.workspace.go(place)
        if place.action:
            _, action = self.commands[place.action]
            action.trigger()

    def towns(self) -> dict[str, str]:
        """The open file's towns by their postcodes, for the forms in this window and its dialogs."""
        from fjvdesk.office.register.towns import towns  # late, to keep the start quick

        return self.desk.read(towns) if self.workspace else {}

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.workspace and (self.workspace.unsaved() or self.desk.is_mailing) and not self._discarding:
            event.ignore()
            self._before_leaving(self._discard)
        elif self._leave_file():
            event.accept()
        else:  # the message that the backup failed must be seen
            event.ignore()
            self.show_welcome()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        if self.workspace is None or path.suffix.lower() == ".fjv":
            guarded(self, partial(self._before_leaving, partial(self.open_path, path)))()
        else:  # the import action also takes the file that it would otherwise ask for
            entry, _ = self.commands["import"]
            guarded(self, partial(entry.load(), self.desk, path))()

    def _before_leaving(self, leave: Callable[[], object]) -> None:
        """Calls `leave`, but asks first if typed work would be lost, or mail is being sent."""
        if self.workspace and (unsaved := self.workspace.unsaved()):
            confirm(self, f"{unsaved} Lukker du filen nu, går ændringerne tabt.", "Luk uden at gemme", leave)
        elif self.workspace and self.desk.is_mailing:
            text = "Der står stadig mails i kø. Lukker du filen nu, sendes de først, når den åbnes igen."
            confirm(self, text, "Luk alligevel", leave)
        else:
            leave()

    def _discard(self) -> None:
        self._discarding = True
        self.close()
        self._discarding = False

    def _leave_file(self, *, back_up: bool = True) -> bool:
        """Backs up and closes the open file, if there is one. Returns False when the backup failed."""
        workspace = self.workspace
        if workspace is None:
            return True
        from fjvdesk.office.session.backups import back_up_if_changed  # late, to keep the start quick

        self.workspace = None
        workspace.stop()
        try:
            if back_up and not workspace.desk.office.read_only:
                workspace.desk.work(
                    "Tager sikkerhedskopi", lambda office: office.read(back_up_if_changed), changes=False
                )
        except Refused as refused:
            tell(self, f"Filen er lukket, men der kunne ikke tages en sikkerhedskopi.\n\n{refused}", mark=Mark.WARNING)
            return False
        except Cancelled:
            pass
        finally:
            workspace.desk.office.close()
        return True

    def _damaged(self, refused: Refused) -> None:
        if self.workspace:
            path = self.desk.office.path
            self.show_welcome(back_up=False)
            self._offer_way_out(path, refused)

    def _offer_way_out(self, path: Path, refused: Refused) -> None:
        """Says why the file cannot be opened, and offers to read it only, or to restore a backup, where that helps."""
        from fjvdesk.office.safety import restore  # late, to keep the start quick

        if isinstance(refused, Unwritable):
            confirm(self, str(refused), "Åbn skrivebeskyttet", partial(self._open_read_only, path))
        elif restore.candidates(path):
            confirm(self, str(refused), "Gendan en sikkerhedskopi", partial(self._restore, path))
        else:
            tell(self, str(refused), "Filen kan ikke åbnes", Mark.BAD)

    def _open_read_only(self, path: Path) -> None:
        self.show_office(open_office(path, self.today, read_only=True))

    def _restore(self, path: Path) -> None:
        """Starts the menu's restore action, on that file."""
        entry, _ = self.commands["restore"]
        choose_restore = entry.load()
        choose_restore(self, path)

    def _build_menus(self) -> None:
        for name, title in _MENUS.items():
            self._fill_menu(self.menuBar().addMenu(title), [entry for entry in entries(Action) if entry.menu == name])

    def _fill_menu(self, menu: QMenu, declared: list[Action]) -> None:
        """A submenu stands where its first item would."""
        submenus: dict[Submenu, QMenu] = {}
        previous_group = None
        for entry in declared:
            action = QAction(entry.text, self)
            if shape := icon_for(entry.text):
                action.setIcon(icon(shape))
            action.setShortcut(QKeySequence(entry.shortcut))
            action.triggered.connect(guarded(self, partial(self._start, entry)))
            self.commands[entry.id] = entry, action
            if not entry.listed:
                continue
            group = entry.order // 10
            if previous_group not in (None, group):
                menu.addSeparator()
            previous_group = group
            if entry.submenu and entry.submenu not in submenus:
                submenus[entry.submenu] = menu.addMenu(entry.submenu)
            holder = submenus[entry.submenu] if entry.submenu else menu
            holder.addAction(action)

    def _start(self, entry: Action) -> None:
        start = partial(entry.load(), self.desk if entry.needs_file else self)
        if entry.leaves_file:
            self._before_leaving(start)
        else:
            start()

    def _offer_help(self, _: QWidget | None, focused: QWidget | None) -> None:
        """Gives F1 to the dialog that gets the focus, since a dialog shuts out the window's shortcuts."""
        _entry, handbook = self.commands["handbook"]
        dialog = focused.window() if focused else None
        if isinstance(dialog, QDialog) and handbook not in dialog.actions():
            dialog.addAction(handbook)

    def _describe(self) -> None:
        """Brings the menus, the title and the status bar in line with the open file."""
        for entry, action in self.commands.values():
            action.setEnabled(self.workspace is not None or not entry.needs_file)
        set_read_only(self, self.workspace is not None and self.desk.office.read_only)
        if self.workspace is None:
            self.setWindowTitle("fjvdesk")
            self.status.clear()
            return
        office = self.desk.office
        about = self.desk.read(overview)
        title = [about.utility]
        if about.demo:
            title.append("DEMO")
        if office.read_only:
            title.append("skrivebeskyttet")
        self.setWindowTitle(" – ".join([*title, "fjvdesk"]))
        installations = danish.count(about.installations, "installation", "installationer")
        facts = [office.path.name, installations, f"Arbejdsdato {danish.day(office.today)}"]
        if about.backed_up:
            day = "i dag" if about.backed_up.date() == date.today() else danish.day(about.backed_up)
            facts.append(f"Sikkerhedskopi {day} {about.backed_up:%H.%M}")
        self.status.setText(" · ".join(facts))
