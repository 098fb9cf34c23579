"""Cards of sentences with blanks. A wrong blank says why under its sentence and keeps what was typed."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFrame, QLabel, QLineEdit, QPlainTextEdit, QWidget

from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.ui.widgets.basics import button, column, holding, label, row
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, Editor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.sentence import Sentence, blanks_in

Typed = dict[str, str]
"""Each blank as it stands, also when it cannot be read."""


def named(name: str, editor: Editor) -> Editor:
    """The editor, with a name for screen readers: a blank has no label."""
    editor.set_accessible_name(name)
    return editor


def number_blank(name: str, digits: int = 5, *, kroner: bool = False) -> Editor:
    editor = NumberEditor("kr." if kroner else "")
    editor.unit.hide()  # the sentence says it
    editor.line.setFixedWidth(editor.fontMetrics().horizontalAdvance("0" * digits) + 16)
    return named(name, editor)


def price_blank(name: str) -> Editor:
    return number_blank(name, 9, kroner=True)


def day_blank(name: str) -> Editor:
    editor = DayEditor()
    editor.unit.hide()
    return named(name, editor)


def text_blank(name: str, letters: int, placeholder: str = "") -> Editor:
    editor = TextEditor(placeholder)
    editor.line.setFixedWidth(editor.fontMetrics().horizontalAdvance("0" * letters) + 16)
    return named(name, editor)


def choice_blank(name: str, choices: Mapping[Any, str]) -> Editor:
    editor = ChoiceEditor(choices)
    editor.box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    editor.box.setMinimumContentsLength(0)
    return named(name, editor)


@dataclass(frozen=True)
class _Line:
    """A sentence on a card."""

    holder: QWidget
    error: QLabel
    keys: Sequence[str]
    applies: Callable[[], object]
    rare: bool


class Card(QFrame):
    """One topic. Its rare sentences stay folded away until they are asked for or hold an answer."""

    def __init__(self, title: str, hint: str, unfold: Callable[[], object]) -> None:
        super().__init__()
        self.setObjectName("card")
        self.lines: list[_Line] = []
        self.unfolded = False
        self.closed = False
        self.hint = label(hint, "muted")
        self.hint.setVisible(bool(hint))
        self.more = button("", unfold)
        self.more.setObjectName("link")
        self.more.setCursor(Qt.CursorShape.PointingHandCursor)
        self.more.hide()
        self.body = column()
        self.body.setSpacing(6)
        layout = column(label(title, "heading"), self.body, self.hint, row(self.more, None))
        layout.setContentsMargins(14, 10, 14, 10)
        self.setLayout(layout)

    def say(self, hint: str) -> None:
        self.hint.setText(hint)
        self.hint.show()


class Questionnaire(QWidget):
    """Cards of sentences, built with `add_card` and `ask`. The answers are read and set by the blanks' keys."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.blanks: dict[str, Editor] = {}
        self.cards: list[Card] = []
        self._sentences: list[Sentence] = []
        self._untouched: Typed = {}
        self._following = False
        self._layout = column()
        self._layout.setSpacing(10)
        self.setLayout(self._layout)

    def add_card(self, title: str, hint: str = "", *, more: str = "") -> Card:
        """`more` names what its rare sentences are about."""
        card: Card = Card(title, hint, lambda: self._unfold(card))
        card.more.setText(f"Flere muligheder: {more}")
        self.cards.append(card)
        self._layout.addWidget(card)
        return card

    def ask(
        self,
        text: str,
        several: Mapping[str, Editor] | None = None,
        *,
        when: Callable[[], object] = lambda: True,
        rare: bool = False,
        **blanks: Editor,
    ) -> None:
        """Adds a sentence to the last card. Without a text, the one blank gets the card's whole width."""
        blanks |= several or {}
        content: QWidget
        if text:
            content = Sentence(text, blanks)
            self._sentences.append(content)
        else:
            (content,) = blanks.values()
        error = label(role="error")
        error.hide()
        stack = column(content, error)
        stack.setSpacing(2)
        line = _Line(holder=holding(stack), error=error, keys=blanks_in(text) or list(blanks), applies=when, rare=rare)
        self.cards[-1].lines.append(line)
        self.cards[-1].body.addWidget(line.holder)
        for key, editor in blanks.items():
            self.blanks[key] = editor
            self._untouched[key] = _as_typed(editor)
            editor.changed.connect(error.hide)
            editor.changed.connect(self.follow)

    def words(self) -> Mapping[str, str]:
        """The words of the sentences that depend on the answers."""
        return {}

    def adjust(self) -> None:
        """Fills in and hides blanks that depend on other answers."""

    def follow(self) -> None:
        """Brings the sentences in line with the answers."""
        if self._following:
            return
        self._following = True
        self.adjust()
        words = self.words()
        for sentence in self._sentences:
            sentence.reword(words)
        for card in self.cards:
            self._show_lines(card)
        self._following = False
        self.changed.emit()

    def value(self, key: str) -> Any:
        """One blank's value, or None while it is wrong."""
        try:
            return self.blanks[key].value()
        except Refused:
            return None

    def is_filled(self, key: str) -> bool:
        """Whether the blank holds something else than it was made with."""
        return _as_typed(self.blanks[key]).strip() != self._untouched[key]

    def values(self) -> dict[str, Any]:
        """The values of the blanks that apply, folded away or not."""
        values = {}
        problems: list[Problem] = []
        for key in self.applying():
            try:
                values[key] = self.blanks[key].value()
            except Refused as refused:
                problems += [replace(problem, field=key) for problem in refused.problems]
        refuse_any(problems)
        return values

    def set_values(self, values: Mapping[str, Any]) -> None:
        self._following = True
        for key, value in values.items():
            self.blanks[key].set_value(value)
        self._following = False
        self.follow()

    def typed(self) -> Typed:
        return {key: _as_typed(editor) for key, editor in self.blanks.items()}

    def set_typed(self, typed: Typed) -> None:
        self._following = True
        for key in self.blanks.keys() & typed.keys():
            _type_into(self.blanks[key], typed[key])
        self._following = False
        self.follow()

    def show_problems(self, problems: Iterable[Problem]) -> list[Problem]:
        """Shows each problem under its sentence, and returns those that belong to no blank here."""
        others = list(problems)
        for card in self.cards:
            for line in card.lines:
                line_problems = [problem for problem in others if problem.field in line.keys]
                others = [problem for problem in others if problem not in line_problems]
                line.error.setText(" ".join(problem.message for problem in line_problems))
                line.error.setVisible(bool(line_problems))
        return others

    def applying(self) -> list[str]:
        """The keys of the blanks that are asked about now."""
        keys: list[str] = []
        for card in self.cards:
            for line in card.lines:
                if not card.closed and line.applies():
                    keys += [key for key in line.keys if not self.blanks[key].isHidden()]
        return keys

    def _show_lines(self, card: Card) -> None:
        applying = [line for line in card.lines if not card.closed and line.applies()]
        rare = [line for line in applying if line.rare]
        for line in rare:
            if any(self.is_filled(key) for key in line.keys):
                card.unfolded = True
        for line in card.lines:
            folded_away = line.rare and not card.unfolded
            line.holder.setVisible(line in applying and not folded_away)
        card.more.setVisible(bool(rare) and not card.unfolded)

    def _unfold(self, card: Card) -> None:
        card.unfolded = True
        self._show_lines(card)
        first = next(line for line in card.lines if line.rare and line.applies())
        self.blanks[first.keys[0]].setFocus()


def _as_typed(editor: Editor) -> str:
    match editor.focusProxy():
        case QLineEdit() as line:
            return line.text()
        case QPlainTextEdit() as text:
            return text.toPlainText()
        case QCheckBox() as box:
            return str(box.isChecked())
    return str(editor.value())


def _type_into(editor: Editor, typed: str) -> None:
    match editor.focusProxy():
        case QLineEdit() as line:
            line.setText(typed)
        case QPlainTextEdit() as text:
            text.setPlainText(typed)
        case QCheckBox() as box:
            box.setChecked(typed == str(True))
    if isinstance(editor, ChoiceEditor):
        choices = {str(key): key for key in editor.keys}
        editor.set_value(choices.get(typed))
