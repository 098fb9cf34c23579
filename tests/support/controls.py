"""Finds what can be pressed in the window or dialog in front, and what can be seen there."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QDialog,
    QHeaderView,
    QLabel,
    QLineEdit,
    QMessageBox,
    QPlainTextEdit,
    QPushButton,
    QTabBar,
    QWidget,
)
from shiboken6 import isValid

from fjvdesk.ui.counter.customer_page import CustomerPage
from fjvdesk.ui.page import Page
from fjvdesk.ui.register.property_page import PropertyPage
from fjvdesk.ui.today.page import TodayPage
from fjvdesk.ui.widgets.preview import PreviewDialog
from tests.support.user import plain

_ROWS_TRIED = 2  # of a list; another row may have other buttons
_CLOSING = ("Luk", "Annullér")
_SCREENS = Page | PropertyPage | CustomerPage | TodayPage


@dataclass(frozen=True)
class Control:
    screen: str
    text: str
    press: Callable[[], object] = field(compare=False)
    is_there: Callable[[], bool] = field(compare=False)  # false once its widget is hidden, off, reworded or deleted
    is_default: bool = field(default=False, compare=False)
    only_selects: bool = field(default=False, compare=False)

    @property
    def is_tab(self):
        return self.text.startswith("fanen ")

    def __str__(self):
        return f"{self.screen}: {self.text}"


def shown_in(front):
    return [widget for widget in front.findChildren(QWidget) if widget.isVisible() and widget.window() is front]


def is_shown(widget):
    return isValid(widget) and widget.isVisible()


def menu_items(window):
    """Those of the menu bar with its submenus, and the actions that no menu lists."""
    menus = [action.menu() for action in window.menuBar().actions()]
    controls = [control for menu in menus for control in _items(plain(menu.title()), menu.actions(), window)]
    unlisted = [action for entry, action in window.commands.values() if not entry.listed]
    return controls + _items("Uden for menuen", unlisted, window)


def controls_in(front, *, open_menus=True):
    """Rows first, since they turn buttons on, and what closes the dialog last.

    A button's menu reads the books as it opens. Without `open_menus`, its items are as they were last time.
    """
    controls = []
    for widget in shown_in(front):
        if not widget.isEnabled():
            continue
        if isinstance(widget, QAbstractButton):
            controls += _of_button(widget, open_menus)
        elif isinstance(widget, QTabBar) and widget.objectName() != "main":
            controls += _of_tabs(widget)
        elif isinstance(widget, QAbstractItemView) and not isinstance(widget, QHeaderView):
            controls += _of_list(widget)
    return sorted(
        controls, key=lambda control: (not control.only_selects, control.text in _CLOSING, control.is_default)
    )


def looks_of(front):
    """All that a press could be seen by."""
    looks = [id(front), front.isVisible(), id(front.focusWidget()), QApplication.clipboard().text()]
    for widget in shown_in(front):
        if isinstance(widget, QLabel | QLineEdit):
            looks.append(widget.text())
        elif isinstance(widget, QAbstractButton):
            looks.append((widget.text(), widget.isEnabled(), widget.isChecked()))
        elif isinstance(widget, QTabBar | QComboBox):
            looks.append(widget.currentIndex())
        elif isinstance(widget, QPlainTextEdit):
            looks.append(widget.toPlainText())
        elif isinstance(widget, QAbstractItemView) and not isinstance(widget, QHeaderView):
            looks.append(_rows_of(widget))
    return looks


def _rows_of(view):
    model = view.model()
    rows = model.rowCount(view.rootIndex())
    return view.currentIndex().row(), [model.index(row, 0).data() for row in range(min(rows, 20))], rows


def _screen_of(widget):
    """A name that is the same each time the screen comes, whoever and whatever amount it is about."""
    front = widget.window()
    if isinstance(front, QMessageBox):
        return _without_figures(f"{front.windowTitle()} »{front.text()[:24]}«")
    if isinstance(front, PreviewDialog):
        return "Brev"
    if isinstance(front, QDialog):
        return _without_figures(re.split("[:·,]", front.windowTitle())[0])
    while widget is not front and not isinstance(widget, _SCREENS):
        widget = widget.parentWidget()
    return type(widget).__name__


def _without_figures(text):
    return re.sub(r"[0-9][0-9.,/–]*", "#", plain(text))


def _of_button(button, open_menus):
    if isinstance(button.parentWidget(), QLineEdit | QTabBar):  # Qt's own: clear the field, scroll the tabs
        return []
    screen = _screen_of(button)
    wording = button.text()
    text = _without_figures(wording or button.accessibleName())
    if isinstance(button, QPushButton) and button.menu():
        if open_menus:
            button.menu().aboutToShow.emit()
        return _items(f"{screen}, menu", button.menu().actions(), button)
    if not text or (button.autoExclusive() and button.isChecked()):
        return []
    is_default = isinstance(button, QPushButton) and button.isDefault()
    return [Control(screen, text, button.click, lambda: _in_reach(button) and button.text() == wording, is_default)]


def _in_reach(widget):
    return is_shown(widget) and widget.isEnabled() and QApplication.activeModalWidget() in (None, widget.window())


def _items(screen, actions, holder):
    def is_there(action):
        return _in_reach(holder) and isValid(action) and action.isEnabled() and action.isVisible()

    controls = []
    for item in [action for action in actions if action.text() and is_there(action)]:
        if item.menu():
            controls += _items(screen, item.menu().actions(), holder)
        else:
            controls.append(Control(screen, _without_figures(item.text()), item.trigger, partial(is_there, item)))
    return controls


def _of_tabs(bar):
    screen = _screen_of(bar)
    controls = []
    for index in range(bar.count()):
        if bar.isTabEnabled(index) and bar.isTabVisible(index):
            text = plain(bar.tabText(index)).partition("\n")[0]
            select = partial(bar.setCurrentIndex, index)
            controls.append(Control(screen, f"fanen {text}", select, partial(_in_reach, bar), only_selects=True))
    return controls


def _of_list(view):
    screen = _screen_of(view)
    model = view.model()
    rows = [row for row in range(min(model.rowCount(view.rootIndex()), 5)) if _can_be_selected(model.index(row, 0))]
    controls = []
    for row in rows[:_ROWS_TRIED]:
        text = f"{view.accessibleName()}, række {row + 1}"
        controls.append(Control(screen, text, partial(_select, view, row), partial(_in_reach, view), only_selects=True))
    if view.currentIndex().isValid():
        # The right-click menu. Its items are the same code in every list.
        controls += _items("Højreklik", view.actions(), view)
    return controls


def _select(view, row):
    view.setCurrentIndex(view.model().index(row, 0))


def _can_be_selected(index):
    return bool(index.flags() & Qt.ItemFlag.ItemIsSelectable)
