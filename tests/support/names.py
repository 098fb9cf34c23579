"""Finds the controls that a screen reader would have no name for."""

from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QMessageBox,
    QPlainTextEdit,
    QScrollBar,
    QTabBar,
    QTextEdit,
    QWidget,
)

_INPUTS = QLineEdit | QComboBox | QPlainTextEdit | QTextEdit | QAbstractSpinBox | QAbstractSlider | QAbstractItemView
_HAVE_PARTS = QLineEdit | QComboBox | QAbstractSpinBox | QTabBar | QAbstractItemView  # which Qt makes and names


def unnamed_in(front):
    if isinstance(front, QMessageBox):
        return []
    shown = [widget for widget in front.findChildren(QWidget) if widget.isVisible() and widget.window() is front]
    return [f"no name: {_whereabouts(widget)}" for widget in shown if _lacks_name(widget)]


def _lacks_name(widget):
    if widget.accessibleName() or isinstance(widget, QHeaderView | QScrollBar):
        return False
    if isinstance(widget.parentWidget(), _HAVE_PARTS):
        return False
    if isinstance(widget, QAbstractButton):
        return not any(letter.isalnum() for letter in widget.text())
    return isinstance(widget, _INPUTS)


def _whereabouts(widget):
    """The widget's class, and those of the program's own that hold it."""
    names = [type(widget).__name__]
    while widget := widget.parentWidget():
        if type(widget).__module__.startswith("fjvdesk"):
            names.append(type(widget).__name__)
    return " in ".join(names[:4])
