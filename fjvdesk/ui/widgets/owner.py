"""Which window a new dialog belongs to. A dialog never disappears because the one beneath it closes."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QWidget

_HANDS_ON = "handsOnDialogs"


def top_window(widget: QWidget) -> QWidget:
    """Where a new dialog belongs: on any dialog that is open already, and never on one that has closed."""
    owner = _still_open(QApplication.activeModalWidget() or widget.window())
    if isinstance(owner, QDialog) and not owner.property(_HANDS_ON):
        owner.setProperty(_HANDS_ON, True)
        owner.finished.connect(partial(_hand_on, owner))
    return owner


def _still_open(window: QWidget) -> QWidget:
    """The window itself, or the nearest beneath it that has not been closed."""
    closed = window.isHidden() and window.testAttribute(Qt.WidgetAttribute.WA_WState_ExplicitShowHide)
    beneath = window.parentWidget()
    if closed and beneath:
        return _still_open(beneath.window())
    return window


def _hand_on(closed: QDialog, _result: int) -> None:
    """Qt deletes a dialog's children with it, so those that are open move to the window beneath."""
    for dialog in closed.findChildren(QDialog, options=Qt.FindChildOption.FindDirectChildrenOnly):
        if dialog.isVisible():
            dialog.hide()
            dialog.setParent(top_window(closed), dialog.windowFlags())
            dialog.open()
