"""The mouse wheel scrolls the page, and never changes a field that is not in focus."""

from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QAbstractSpinBox, QComboBox, QDial, QProxyStyle, QSlider, QTabBar, QWidget

_TURNED_BY_WHEEL = (QComboBox, QAbstractSpinBox, QSlider, QDial, QTabBar)


class _WheelGuard(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.Wheel or not isinstance(watched, QWidget) or watched.hasFocus():
            return False
        event.ignore()  # so that it goes on to whatever scrolls behind the field
        return True


class WheelSafeStyle(QProxyStyle):
    """Fusion, with a guard on every field that the wheel can turn.

    Qt hands each widget to the style before it is shown, also those of its own dialogs. A filter on the
    whole application would do the same, but run Python for every event.
    """

    def __init__(self) -> None:
        super().__init__("Fusion")
        self._guard = _WheelGuard(self)

    def polish(self, target: Any) -> Any:
        if isinstance(target, _TURNED_BY_WHEEL):
            target.installEventFilter(self._guard)
            if target.focusPolicy() == Qt.FocusPolicy.WheelFocus:
                target.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        return super().polish(target)
