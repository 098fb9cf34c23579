"""What this part's dialogs share: their frame, and the questions that a file leaves open."""

import re
from dataclasses import dataclass
from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from fjvdesk.core.problems import Refused
from fjvdesk.exchange.questions import FileAnswers, Question
from fjvdesk.ui.widgets.basics import Item, column, fit, holding, label, row, set_role
from fjvdesk.ui.widgets.dialogs import PanelDialog
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, Editor, PickEditor, TextEditor

_MANY = 20
_WHOLE_DAY = re.compile(r"[0-9]{1,2}\D[0-9]{1,2}\D[0-9]{4}")


class Dialog(PanelDialog):
    """An import's dialog. It brings its own buttons, and is no larger than the window."""

    def lay_out(self, *items: Item, width: int, height: int) -> QVBoxLayout:
        layout = column(*items)
        layout.setContentsMargins(14, 12, 14, 12)
        self.setLayout(layout)
        fit(self, min(width, self.desk.window.width()), min(height, self.desk.window.height()))
        return layout


@dataclass
class _Asked:
    line: QWidget
    text: QLabel
    editor: Editor
    offered: str = ""  # what the field was filled with, which does not count as given


class Questions(QWidget):
    """All that a file leaves open. An answered question stays, so that its answer can be changed."""

    answered = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._rows = column()
        self._asked: dict[str, _Asked] = {}
        self._last_given: dict[str, str] = {}
        self.setLayout(self._rows)
        self.hide()

    @property
    def given(self) -> dict[str, str]:
        """The answers as the fields stand now. A remembered or suggested one that nobody has touched is not given."""
        answers = {key: str(asked.editor.value() or "") for key, asked in self._asked.items()}
        return {key: answer for key, answer in answers.items() if answer and answer != self._asked[key].offered}

    def show_asked(self, answers: FileAnswers) -> None:
        for key, question in answers.asked.items():
            is_needed = key in answers.unanswered
            if key not in self._asked:
                self._add(question, is_needed=is_needed)
                self._offer(self._asked[key], answers.to(key))
            elif question.suggestion and key not in answers.given and not self._asked[key].editor.hasFocus():
                self._offer(self._asked[key], answers.to(key))
            self._asked[key].text.setText(question.text)
            set_role(self._asked[key].text, "warning" if is_needed else "")
        for key, asked in self._asked.items():
            asked.line.setVisible(key in answers.asked or key in answers.given)
        self.setVisible(bool(answers.asked or answers.given))
        if answers.unanswered and not self.window().isVisible():
            self._asked[next(iter(answers.unanswered))].editor.setFocus()

    def _offer(self, asked: _Asked, answer: str | None) -> None:
        editor = asked.editor
        editor.blockSignals(True)
        editor.set_value(date.fromisoformat(answer) if answer and isinstance(editor, DayEditor) else answer)
        editor.blockSignals(False)
        asked.offered = str(editor.value() or "")

    def _add(self, question: Question, *, is_needed: bool) -> None:
        editor: Editor
        if not question.choices:
            editor = TextEditor() if question.in_words else DayEditor()
            editor.line.editingFinished.connect(lambda: self._take(question.key))
            editor.changed.connect(lambda: self._take(question.key, while_typing=True))
        elif len(question.choices) > _MANY:
            editor = PickEditor(question.choices)
            editor.changed.connect(lambda: self._take(question.key))
        else:
            editor = ChoiceEditor({None: "Vælg …", **question.choices} if is_needed else question.choices)
            editor.changed.connect(lambda: self._take(question.key))
        editor.setFixedWidth(240)
        (editor.focusProxy() or editor).setAccessibleName(question.label)
        text = label(question.text)
        line = row(text, editor)
        line.setStretch(0, 1)
        self._asked[question.key] = _Asked(holding(line), text, editor)
        self._rows.addWidget(self._asked[question.key].line)

    def _take(self, key: str, *, while_typing: bool = False) -> None:
        """Signals that the answers have changed. A date counts once it is typed in full, and other text when it is
        left.
        """
        asked = self._asked[key]
        is_whole_day = isinstance(asked.editor, DayEditor) and _WHOLE_DAY.fullmatch(asked.editor.line.text())
        if while_typing and not is_whole_day:
            return
        try:
            given = self.given
        except Refused as refused:
            if isinstance(asked.editor, DayEditor):
                asked.text.setText(str(refused))
                set_role(asked.text, "bad")
            return
        if given != self._last_given:
            self._last_given = given
            self.answered.emit()
