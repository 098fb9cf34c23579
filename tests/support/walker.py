"""Presses everything that can be reached from a screen, and notes what raises or does nothing that can be seen."""

import sqlite3
import sys
import traceback
from contextlib import closing
from functools import partial
from itertools import count
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtGui import QDesktopServices
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QLineEdit

from fjvdesk.core import danish
from fjvdesk.office.session import backups
from fjvdesk.office.session.todo import Place
from fjvdesk.store import schema
from fjvdesk.store.watching import Written
from fjvdesk.ui.counter.customer_page import CustomerPage
from fjvdesk.ui.register.tab import Listed
from fjvdesk.ui.today.page import TodayPage
from fjvdesk.ui.widgets.editors import DayEditor, LinesEditor, NumberEditor, PickEditor, TextEditor
from fjvdesk.ui.widgets.form import Form
from tests.support.controls import controls_in, is_shown, looks_of, menu_items, shown_in
from tests.support.names import unnamed_in
from tests.support.town import SAMPLES

_DEEPEST = 9
# The register's pages that neither a tab nor a row of its first list leads to.
_PAGES = {"customer": CustomerPage, "today": TodayPage}
_FIRST_CUSTOMER = Place("register", 1, "customer")
_TYPED = {"Værkets navn": "Åby Varme", "Varmepris": "500", "Postnr.": "9370", "Adresse": "Strandvejen 5"}


class Walker:
    """Its methods that are generators are scripts for `live.play`. `path` is the data file, or None for no file."""

    def __init__(self, user, monkeypatch, folder, path, walked_elsewhere=()):
        """`walked_elsewhere` has the beginnings of the titles of dialogs that are only opened, and controls to skip."""
        self._walked_elsewhere = walked_elsewhere
        self.user = user
        self.window = user.window
        self.window.setUpdatesEnabled(False)  # drawing every press would be slow
        self.path = path
        self.pressed = set()
        self.missed = set()
        self.faults = []
        self._tab = "register"
        self._page = None
        self._in_menus = False
        self._raised = []
        self._asked = 0  # times that a file dialog, a print dialog or another program was asked for
        self._opened = []
        self._answer_qts_dialogs(monkeypatch, folder)
        monkeypatch.setattr(sys, "excepthook", lambda _, error, __: self._raised.append(error))
        self._watch_dialogs(monkeypatch)
        monkeypatch.setattr(backups, "back_up_if_changed", lambda _: None)  # the walk closes the file again and again
        self._original = folder / "original.db"
        if path:
            _copy_database(path, self._original)
            self._stamp = path.stat().st_mtime_ns

    def walk_menus(self):
        self._in_menus = True
        self._page = None
        yield from self._start_over()
        yield from self._visit([], menu_items(self.window))

    def walk_page(self, name):
        """`name` is a tab's id, or one of `_PAGES`."""
        self._page = _PAGES.get(name)
        self._tab = "register" if self._page else name
        self._in_menus = False
        yield from self._start_over()
        yield from self._visit([], controls_in(self.window))

    def _visit(self, way, controls):
        """Presses each of a screen's controls, and then those that each brings forward. `way` leads to the screen."""
        screen = self.user.front
        self.faults += [fault for fault in dict.fromkeys(unnamed_in(screen)) if fault not in self.faults]
        own = [control for control in dict.fromkeys(controls) if control not in self.pressed]
        own = [control for control in own if str(control) not in self._walked_elsewhere]
        self.pressed.update(own)  # so that none of them is taken for something new further on
        for control in own:
            if is_shown(screen):
                yield from self._close_down_to(screen)
            found = self._find(control) if self._is_home() else None
            if found is None:
                found = yield from self._return_to(way, control)
                screen = self.user.front
            if found is None:  # it was there only thanks to something that was pressed on the side
                self.missed.add(control)
                continue
            yield from self._try(way, found)
            if self._goes_on(way):
                anew = control.only_selects or self.user.front is not screen
                yield from self._visit([*way, control], controls_in(self.user.front, open_menus=anew))

    def _return_to(self, way, control):
        """Returns the control, found again by the last step of the way if that is enough, and else from the start."""
        if way and self._is_home() and (last := self._find(way[-1])):
            yield last.press
            if found := self._find(control):
                return found
        yield from self._follow(way)
        return self._find(control) or (yield from self._look_behind_tabs(control))

    def _look_behind_tabs(self, control):
        """A page stays on the tab that was chosen last, which may not be the one that the control was seen on."""
        for tab in controls_in(self.user.front, open_menus=False):
            if tab.is_tab and tab.is_there():
                yield tab.press
                if found := self._find(control):
                    return found
        return None

    def _try(self, way, control):
        screen = self.user.front
        seen = yield from self._press(way, control)
        if not seen and not control.only_selects:
            # What it shows may have been showing already, after an earlier press.
            yield from self._follow(way)
            again = self._find(control)
            if again and not (yield from self._press(way, again)):
                self._note(way, control, "does nothing that can be seen")
        elif control.is_default and self.user.front is screen and self._fill_in(screen) and control.is_there():
            yield from self._press(way, control)

    def _press(self, way, control):
        """Returns whether anything could be seen."""
        self.window.statusBar().clearMessage()
        QApplication.clipboard().clear()
        self._opened.clear()
        before = self._looks()
        yield control.press
        for error in self._raised:
            self._note(way, control, "raises\n" + "".join(traceback.format_exception(error)[-4:]))
        self._raised.clear()
        if self._opened and not any(map(is_shown, self._opened)):
            self._note(way, control, "opens a dialog that is gone at once")
        return self._looks() != before

    def _looks(self):
        return looks_of(self.user.front), self._asked, self.window.statusBar().currentMessage()

    def _note(self, way, control, fault):
        self.faults.append(f"{' → '.join(map(str, [*way, control]))} {fault}")

    def _find(self, control):
        """The control as it is now. Screens make their buttons anew."""
        if control.is_there():
            return control
        if self.user.front is self.window and control in (items := menu_items(self.window)):
            return items[items.index(control)]
        return next((other for other in controls_in(self.user.front) if other == control), None)

    def _goes_on(self, way):
        """Into any dialog, but not to another tab or file: those have walks of their own."""
        if len(way) >= _DEEPEST or not self.window.isVisible():
            return False
        if self.user.in_dialog:
            return not self.user.front.windowTitle().startswith(self._walked_elsewhere)
        return self._is_home() and not self._in_menus

    def _is_home(self):
        """Whether the window shows the file and the tab that are being walked."""
        if not self.window.isVisible():
            return False
        if self.path is None or self.window.workspace is None:
            return self.path is None and self.window.workspace is None
        if self.window.desk.office.path != self.path or self.window.workspace.tabs.current_id != self._tab:
            return False
        if self._page:
            return self._shows(self._page)
        return not self._shows(CustomerPage)

    def _shows(self, page):
        return any(widget.isVisible() for widget in self.window.findChildren(page))

    def _close_down_to(self, screen):
        while self.user.in_dialog and self.user.front is not screen:
            yield partial(QDialog.done, self.user.front, QDialog.DialogCode.Rejected)

    def _follow(self, way):
        yield from self._start_over()
        for control in way:
            if found := self._find(control):
                if found.is_default:
                    self._fill_in(self.user.front)
                yield found.press
        self._raised.clear()  # they were noted the first time

    def _start_over(self):
        """The walk's own tab, with the books as they were at first."""
        yield from self._close_down_to(self.window)
        QSettings().remove("typed")
        self.window.show()
        workspace = self.window.workspace
        if self.path is None or workspace is None or workspace.unsaved() or workspace.desk.office.path != self.path:
            yield partial(self.window.show_welcome, back_up=False)
        if self.path is None:
            return
        if self.path.stat().st_mtime_ns != self._stamp:
            _copy_database(self._original, self.path)
            self._stamp = self.path.stat().st_mtime_ns
            if self.window.workspace:
                yield self._tell_of_copy
        if self.window.workspace is None:
            yield partial(self.window.open_path, self.path)
        yield partial(self.window.go, Place(self._tab))
        if self._page is CustomerPage:
            yield partial(self.window.go, _FIRST_CUSTOMER)
        elif self._page is TodayPage:
            yield from self._show_today()
        elif self._tab == "register":
            yield partial(self.window.workspace.tabs.open("register").listed.set_value, Listed.PROPERTIES)

    def _tell_of_copy(self):
        """The file was written behind the program's back, so what the pages have kept no longer holds."""
        desk = self.window.desk
        for watch in desk.office.file._watches:
            watch.note(Written(tables=set(schema.metadata().tables)))
        desk.changed.emit()

    def _show_today(self):
        """The overview follows Huskeliste, which in tests is gathered only when asked for."""
        workspace = self.window.workspace
        register = workspace.tabs.open("register")
        yield register.today.click
        if workspace.desk.todos is None:
            yield workspace.agenda.gather
        self.user.qtbot.waitUntil(lambda: workspace.desk.todos is not None, timeout=60_000)
        self.user.qtbot.waitUntil(lambda: register.unselected.page.day is not None, timeout=60_000)

    def _fill_in(self, dialog):
        """Types something into what is required and empty, so that the default button gets further."""
        typed = False
        for widget in shown_in(dialog):
            if isinstance(widget, QLineEdit) and not widget.text() and widget.accessibleName() in _TYPED:
                widget.setText(_TYPED[widget.accessibleName()])
                typed = True
        for form in dialog.findChildren(Form):
            for key, field in list(form.fields.items()):
                if field.required and field.editor.isVisible() and form.value(key) in (None, ""):
                    typed = self._type_into(field.editor) or typed
        return typed

    def _type_into(self, editor):
        if isinstance(editor, PickEditor):
            editor.set_value(next(iter(editor.choices), None))
        elif isinstance(editor, DayEditor):
            editor.line.setText(danish.day(self.window.desk.today))
        elif isinstance(editor, NumberEditor):
            editor.line.setText("10")
        elif isinstance(editor, TextEditor | LinesEditor):
            editor.set_value("Prøve")
        else:
            return False
        return True

    def _watch_dialogs(self, monkeypatch):
        def open_dialog(dialog):
            self._opened.append(dialog)
            dialog.setUpdatesEnabled(False)
            really_open(dialog)

        really_open = QDialog.open
        monkeypatch.setattr(QDialog, "open", open_dialog)

    def _answer_qts_dialogs(self, monkeypatch, folder):
        """A spreadsheet is picked where one is asked for, and anything is saved. The rest is cancelled."""
        numbers = count(1)

        def asked(answer):
            self._asked += 1
            return answer

        def new_folder():
            made = folder / f"gemt-{next(numbers)}"
            made.mkdir()
            return made

        def to_open(parent, title, start, kinds):
            return asked((str(SAMPLES / "old-system-list.xlsx") if "*.xlsx" in kinds else "", ""))

        def to_save(parent, title, start, kinds):
            return asked((str(new_folder() / Path(start).name), ""))

        monkeypatch.setattr(QFileDialog, "getOpenFileName", to_open)
        monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: asked(([], "")))
        monkeypatch.setattr(QFileDialog, "getSaveFileName", to_save)
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: asked(str(new_folder())))
        monkeypatch.setattr(QPrintDialog, "exec", lambda _: asked(QDialog.DialogCode.Rejected))
        monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: asked(True))


def _copy_database(source, target):
    """Through SQLite, which waits for whoever is reading the file."""
    with closing(sqlite3.connect(source)) as original, closing(sqlite3.connect(target)) as copy:
        original.backup(copy)
