"""A case handler without a mouse. Whatever Tab, the arrows, Space, Enter and the Alt keys cannot reach fails."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QCheckBox, QComboBox, QPushButton

from tests.support.user import User, plain

Key, ALT, CONTROL = Qt.Key, Qt.KeyboardModifier.AltModifier, Qt.KeyboardModifier.ControlModifier
_MOST_PRESSES = 80


def _ways_through(menu):
    """For each item that does something: the submenu's item that leads to it, if any, and then itself."""
    for item in menu.actions():
        if item.menu():
            yield from ([item, *way] for way in _ways_through(item.menu()))
        elif item.isEnabled():
            yield [item]


class KeyboardUser(User):
    def menu(self, text):
        self._activate()
        bar = self.window.menuBar()
        menus = {action.menu(): action for action in bar.actions()} if self.front is self.window else {}
        menus |= {each.menu(): each for each in self.visible(QPushButton) if each.menu()}
        ways = {plain(way[-1].text()): (menu, way) for menu in menus for way in _ways_through(menu)}
        menu, way = self._named(text, ways)
        if isinstance(opener := menus[menu], QPushButton):
            self._push(opener)
        else:
            self.qtbot.keyClick(self.front, opener.text().split("&")[1][0].lower(), ALT)
        assert QApplication.activePopupWidget() is menu, f"the menu that holds {text!r} did not open"
        for item in way:
            self._choose(menu, item)
            menu = item.menu()
        self.settle()

    def _choose(self, menu, item):
        self._repeat(menu, Key.Key_Down, lambda: menu.activeAction() is item, item.text())
        self.qtbot.keyClick(menu, Key.Key_Return)

    def _push(self, button):
        self._reach(button)
        self.qtbot.keyClick(button, Key.Key_Space)

    def _show_tab(self, bar, at):
        self._reach(bar)
        key = Key.Key_Right if at > bar.currentIndex() else Key.Key_Left
        self._repeat(None, key, lambda: bar.currentIndex() == at, bar.tabText(at))

    def _set(self, field, value):
        self._reach(field)
        if isinstance(field, QComboBox):
            key = Key.Key_Down if value > field.currentIndex() else Key.Key_Up
            self._repeat(None, key, lambda: field.currentIndex() == value, field.itemText(value))
        elif isinstance(field, QCheckBox):
            self._repeat(None, Key.Key_Space, lambda: field.isChecked() == value, field.text())
        else:
            self.qtbot.keyClick(field, Key.Key_A, CONTROL)
            self.qtbot.keyClick(field, Key.Key_Backspace)
            self.type(str(value))
            if popup := QApplication.activePopupWidget():
                self.qtbot.keyClick(popup, Key.Key_Escape)

    def _pick_row(self, view, at):
        self._reach(view)
        key = Key.Key_Down if at > view.currentIndex().row() else Key.Key_Up
        self._repeat(None, key, lambda: view.selectionModel().isRowSelected(at), f"row {at}")

    def _reach(self, widget):
        self._activate()
        name = widget.accessibleName() or widget.property("text") or type(widget).__name__
        self._repeat(None, Key.Key_Tab, lambda: self.front.focusWidget() is widget, name)

    def _repeat(self, target, key, arrived, name):
        for _ in range(_MOST_PRESSES):
            if arrived():
                return
            self.qtbot.keyClick(target or self.front.focusWidget() or self.front, key)
        raise AssertionError(f"{key.name} never reaches {name!r}, and ends at {self.front.focusWidget()}")
