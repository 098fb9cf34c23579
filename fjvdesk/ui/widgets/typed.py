"""A dialog that is typed in, and does not lose the typing to a stray Esc."""

from PySide6.QtGui import QCloseEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QDialog, QLineEdit, QPlainTextEdit

from fjvdesk.ui.widgets.basics import confirm


class TypedDialog(QDialog):
    """Esc and the window's own close button ask before typing is lost. Annullér calls `reject`, which does not."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Cancel) and self._holds_typing():
            self._ask()
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.isVisible() and self._holds_typing():
            event.ignore()
            self._ask()
        else:
            super().closeEvent(event)

    def _holds_typing(self) -> bool:
        if any(line.isModified() for line in self.findChildren(QLineEdit)):
            return True
        return any(text.document().isModified() for text in self.findChildren(QPlainTextEdit))

    def _ask(self) -> None:
        confirm(self, "Det, du har skrevet, er ikke gemt.", "Luk uden at gemme", self.reject, no="Skriv videre")
