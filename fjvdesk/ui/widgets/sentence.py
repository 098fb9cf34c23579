"""A sentence with blanks to fill in, which wraps like text."""

import re
from collections.abc import Mapping
from string import Template

from PySide6.QtCore import QEvent, QRect, QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from fjvdesk.ui.widgets.basics import label

_BLANK = re.compile(r"\{(\w+)\}")
_BETWEEN_PIECES = 6
_BETWEEN_LINES = 4


def blanks_in(text: str) -> list[str]:
    return _BLANK.findall(text)


class Sentence(QWidget):
    """Words and blanks that wrap together.

    In the text, `{name}` is a blank and `$name` is a word that `reword` gives. A line may break at `|`.
    """

    def __init__(self, text: str, blanks: Mapping[str, QWidget]) -> None:
        super().__init__()
        self._pieces: list[QWidget] = []
        self._phrases: list[tuple[QLabel, Template]] = []
        for position, part in enumerate(_BLANK.split(text)):
            if position % 2:  # the split gives words and the names of blanks by turns
                self._add(blanks[part])
            else:
                self._add_words(part)
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def reword(self, words: Mapping[str, str]) -> None:
        for phrase_label, phrase in self._phrases:
            phrase_label.setText(phrase.safe_substitute(words))

    def heightForWidth(self, width: int) -> int:
        return max((place.bottom() + 1 for _, place in self._places(width)), default=0)

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def minimumSizeHint(self) -> QSize:
        widest = max(piece.sizeHint().width() for piece in self._pieces)
        return QSize(widest, self._line_height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:  # a piece has changed its size, or come or gone
            self.updateGeometry()
            self._arrange()
        return super().event(event)

    def _add_words(self, text: str) -> None:
        for part in text.split("|"):
            phrase = part.strip()
            if phrase:
                phrase_label = label(phrase, wrap=False)
                self._phrases.append((phrase_label, Template(phrase)))
                self._add(phrase_label)

    def _add(self, piece: QWidget) -> None:
        piece.setParent(self)
        piece.show()
        self._pieces.append(piece)

    def _arrange(self) -> None:
        for piece, place in self._places(self.width()):
            piece.setGeometry(place)

    def _line_height(self) -> int:
        return max(piece.sizeHint().height() for piece in self._pieces)

    def _places(self, width: int) -> list[tuple[QWidget, QRect]]:
        """Where each piece stands when the sentence is that wide."""
        places = []
        line_height = self._line_height()
        left = top = 0
        for piece in self._pieces:
            if piece.isHidden():
                continue
            needed = piece.sizeHint().width()
            if left and left + needed > width:
                left = 0
                top += line_height + _BETWEEN_LINES
            places.append((piece, QRect(left, top, needed, line_height)))
            left += needed + _BETWEEN_PIECES
        return places
