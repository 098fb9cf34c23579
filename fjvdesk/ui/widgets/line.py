"""The line that a field is typed in. What stands there already is selected, so that typing replaces it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QMouseEvent
from PySide6.QtWidgets import QLineEdit

_RETURNING = (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason)


class Line(QLineEdit):
    """Selects its text when the keyboard or the program brings the focus here.

    A `short` value, such as a date, is retyped rather than mended, so the first click selects it too. A second click
    places the cursor.
    """

    def __init__(self, placeholder: str = "", *, short: bool = False) -> None:
        super().__init__()
        self.short = short
        self._is_entered = False  # the user has clicked or typed here since the focus came
        self.setPlaceholderText(placeholder)
        self.textEdited.connect(self._note_entered)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() in _RETURNING and self._is_entered:
            return
        self._is_entered = False
        if event.reason() != Qt.FocusReason.MouseFocusReason:
            self.selectAll()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if self.short and not self._is_entered and not self.hasSelectedText():
            self.selectAll()
        self._note_entered()

    def _note_entered(self) -> None:
        self._is_entered = True
