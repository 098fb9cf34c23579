"""Drives the real window by what a case handler sees: labels, button texts and menu items."""

import os
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QCheckBox,
    QComboBox,
    QDialog,
    QFileDialog,
    QLabel,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QScrollArea,
    QTabBar,
    QWidget,
)

from fjvdesk.ui import turns
from fjvdesk.ui.sending.step import SendingDialog
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.widgets.table import Table
from tests.support.names import unnamed_in
from tests.support.town import pdf_text


def plain(text):
    return text.replace("&&", "\0").replace("&", "").replace("\0", "&").removesuffix(" …")


class User:
    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self.window, self._paths, self._monkeypatch = qtbot, Window(), [], monkeypatch
        monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (self._paths.pop(0), ""))
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (self._paths.pop(0), ""))
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: self._paths.pop(0))
        self.window.resize(*map(int, os.environ.get("FJVDESK_WINDOW", "1366x720").split("x")))
        self.window.show()

    def open(self, office):
        self.window.show_office(office)
        self.settle()
        return self.window.desk

    def leave(self):
        while dialog := QApplication.activeModalWidget():
            dialog.hide()
        self.window.show_welcome(back_up=False)
        self.window.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def settle(self):
        for _ in range(3):
            QApplication.processEvents()
            while turns.any_waiting():
                QApplication.processEvents()

    @property
    def front(self):
        """The dialog on top, or else the window."""
        return QApplication.activeModalWidget() or self.window

    @property
    def in_dialog(self):
        return isinstance(self.front, QDialog)

    def visible(self, kind):
        front = self.front
        return [each for each in front.findChildren(kind) if each.isVisible() and each.window() is front]

    def text(self):
        """All the labels in front."""
        return "\n".join(each.text() for each in self.visible(QLabel))

    def will_pick(self, *paths):
        """What the next file dialogs answer."""
        self._paths += map(str, paths)

    def menu(self, text):
        """An item of the menu bar, or of a menu under a button or a table."""
        for menu in self.front.findChildren(QMenu):
            menu.aboutToShow.emit()
        holders = [*self.window.findChildren(QMenu), *self.visible(QWidget)]
        actions = [
            action for holder in holders for action in holder.actions() if action.isEnabled() and not action.menu()
        ]
        self._named(text, {plain(action.text()): action for action in actions}).trigger()
        self.settle()

    def click(self, text):
        found = self._named(text, {plain(each.text()): each for each in self.visible(QAbstractButton)})
        assert found.isEnabled(), f"{text} is disabled"
        self._push(found)
        self.settle()

    def tab(self, text):
        tabs = {plain(bar.tabText(at)): (bar, at) for bar in self.visible(QTabBar) for at in range(bar.count())}
        self._show_tab(*self._named(text, tabs))
        self.settle()

    def field(self, name, nth=0):
        inputs = [
            each
            for each in self.visible(QWidget)
            if isinstance(each, QLineEdit | QComboBox | QPlainTextEdit | QCheckBox)
        ]
        names = [each.accessibleName() or (each.text() if isinstance(each, QCheckBox) else "") for each in inputs]
        found = [each for each, its in zip(inputs, names, strict=True) if its == name]
        assert found, f"no field {name!r} among {names}"
        return found[nth]

    def fill(self, name, value, nth=0):
        """Types text, picks a choice by its text, or sets a check box."""
        field = self.field(name, nth)
        if isinstance(field, QComboBox):
            value = self._named(value, {field.itemText(at): at for at in range(field.count())})
        self._set(field, value)
        self.settle()

    def fill_all(self, values):
        for name, value in values.items():
            self.fill(name, value)

    def scroll_to(self, name):
        field = self.field(name)
        for area in self.visible(QScrollArea):
            if area.isAncestorOf(field):
                area.ensureWidgetVisible(field, 0, 200)

    def type(self, text, into=None):
        """Into the field that has the focus. A tab or a line break presses that key."""
        for letter in text:
            target = into or self.front.focusWidget()
            if letter in "\t\n":
                self.qtbot.keyClick(target, Qt.Key.Key_Tab if letter == "\t" else Qt.Key.Key_Return)
                self.settle()
            else:  # QTest.keyClicks knows only ASCII
                QApplication.sendEvent(
                    target, QKeyEvent(QEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, letter)
                )

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self._activate()
        self.qtbot.keyClick(self.front.focusWidget() or self.front, key, modifier)
        self.settle()

    def table(self, name):
        return self._named(name, {each.name: each for each in self.visible(Table)})

    def rows(self, name):
        table = self.table(name)
        return [[column.text(row) for column in table.model.columns] for row in table.rows]

    def select(self, name, text):
        """Clicks the first row that shows `text`."""
        rows, view = self.rows(name), self.table(name).view
        at = next((at for at, cells in enumerate(rows) if any(text in cell for cell in cells)), None)
        assert at is not None, f"no {text!r} in {rows[:20]}"
        self._pick_row(view, at)
        self.settle()

    def activate(self, name, text):
        self.select(name, text)
        self.qtbot.keyClick(self.table(name).view, Qt.Key.Key_Return)
        self.settle()

    def letters_text(self):
        """The text of the letters in front: all that a preview shows, or those of Send ud one by one."""
        front = self.front
        if not isinstance(front, SendingDialog):
            return pdf_text(front.view.pdf)
        texts = []
        for position in range(len(front.table.rows)):
            front.table.view.selectRow(position)
            self.qtbot.waitUntil(lambda: front.shown_id == front.table.current.id)
            texts.append(pdf_text(front.letter.pdf))
        return " ".join(texts)

    def look(self, name):
        """Saves a picture of what is in front, when FJVDESK_PICTURES names a folder."""
        if folder := os.environ.get("FJVDESK_PICTURES"):
            for _ in range(3):  # a PDF page or a chart is drawn a moment later
                QTest.qWait(100)
            Path(folder).mkdir(parents=True, exist_ok=True)
            self.front.grab().save(str(Path(folder, f"{name}.png")))

    def flaws(self):
        """What is wrong with what is in front: Alt keys used twice, texts without room, nameless controls."""
        buttons = self.visible(QAbstractButton)
        texts = [each.text() for each in buttons if each.isEnabled()]
        texts += [] if self.in_dialog else [each.text() for each in self.window.menuBar().actions()]
        keys = [QKeySequence.mnemonic(text).toString() for text in texts]
        found = [f"{key}: {text}" for key, text in zip(keys, texts, strict=True) if key and keys.count(key) > 1]
        lines = [each for each in [*buttons, *self.visible(QLabel)] if each.text() and not each.property("wordWrap")]
        inputs = [each for each in self.visible(QWidget) if isinstance(each, QLineEdit | QComboBox)]
        found += [
            f"squashed: {each.accessibleName()}" for each in inputs if each.height() < each.fontMetrics().height() + 4
        ]
        found += [f"scrolls: {bar.tabText(0)}" for bar in self.visible(QTabBar) if bar.width() < bar.sizeHint().width()]
        found += unnamed_in(self.front)
        return found + [f"clipped: {each.text()}" for each in lines if each.width() < each.minimumSizeHint().width()]

    def print_to(self, path, text="Udskriv"):
        """Clicks that button, and answers the real print dialog with its PDF printer.

        Windows shows a dialog of its own that no test can answer, so there it is passed over.
        """

        def answer():
            dialog = QApplication.activeModalWidget()
            printers = dialog.findChild(QComboBox, "printers")
            printers.setCurrentIndex(printers.count() - 1)
            dialog.findChild(QLineEdit, "filename").setText(str(path))
            self.look("print-dialog")
            dialog.accept()

        def open_and_answer(dialog):
            if sys.platform == "win32":
                dialog.printer().setOutputFileName(str(path))
                return QPrintDialog.DialogCode.Accepted
            QTimer.singleShot(0, answer)
            return shown(dialog)

        shown = QPrintDialog.exec
        with self._monkeypatch.context() as patch:
            patch.setattr(QPrintDialog, "exec", open_and_answer)
            self.click(text)

    def _activate(self):
        self.front.activateWindow()
        self.settle()
        self.qtbot.waitUntil(self.front.isActiveWindow)

    def _push(self, button):
        if isinstance(button, QCheckBox):
            self.qtbot.keyClick(button, Qt.Key.Key_Space)
        else:
            self.qtbot.mouseClick(button, Qt.MouseButton.LeftButton)

    def _show_tab(self, bar, at):
        self.qtbot.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(at).center())
        bar.setCurrentIndex(at)  # it may be scrolled out of sight

    def _set(self, field, value):
        if isinstance(field, QComboBox):
            field.setCurrentIndex(value)
        elif isinstance(field, QCheckBox):
            field.setChecked(value)
        else:
            field.setFocus()
            field.clear()
            self.type(str(value), field)
            if isinstance(field, QLineEdit) and field.completer():
                field.completer().popup().hide()

    def _pick_row(self, view, at):
        index = view.model().index(at, 0)
        view.scrollTo(index)
        self.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualRect(index).center())

    @staticmethod
    def _named(text, found):
        """By its whole text, or else by how it begins."""
        names = [name for name in found if name == text] or [name for name in found if name.startswith(text)]
        assert names, f"no {text!r} among {list(found)}"
        return found[names[0]]
