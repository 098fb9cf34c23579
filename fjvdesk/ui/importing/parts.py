"""What this part's dialogs share: their frame, and the questions that a file leaves open."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from fjvdesk.core.problems import Refused
from fjvdesk.exchange.questions import Answers, Question
from fjvdesk.ui.widgets.basics import Item, column, fit, label, row, set_role
from fjvdesk.ui.widgets.dialogs import PanelDialog
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, Editor, PickEditor

_MANY = 20


class Dialog(PanelDialog):
    """It brings its own buttons, and is no larger than the window."""

    def lay_out(self, *items: Item, width: int, height: int) -> QVBoxLayout:
        layout = column(*items)
        layout.setContentsMargins(14, 12, 14, 12)
        self.setLayout(layout)
        fit(self, min(width, self.desk.window.width()), min(height, self.desk.window.height()))
        return layout


class Questions(QWidget):
    """A question stays once it has been asked, so that its answer can be changed."""

    answered = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._rows = column()
        self._shown: dict[str, tuple[Editor, QLabel]] = {}
        self._offered: dict[str, str] = {}
        self._last: dict[str, str] = {}
        self.setLayout(self._rows)
        self.hide()

    @property
    def given(self) -> dict[str, str]:
        """As the fields stand now. A remembered answer that nobody has touched is not given."""
        answers = {key: str(editor.value() or "") for key, (editor, _) in self._shown.items()}
        return {key: answer for key, answer in answers.items() if answer and answer != self._offered[key]}

    def show_asked(self, answers: Answers, *, blocking: bool) -> None:
        """With `blocking`, the last question is one that reading stopped at."""
        for key, question in answers.asked.items():
            needed = blocking and key == list(answers.asked)[-1]
            if key not in self._shown:
                self._add(question, answers.to(key), needed)
            editor, text = self._shown[key]
            text.setText(question.text)
            set_role(text, "warning" if needed else "")
            if needed:
                editor.setFocus()
        self.setVisible(bool(self._shown))

    def _add(self, question: Question, answer: str | None, needed: bool) -> None:
        editor: Editor
        if not question.choices:
            editor = DayEditor()
            editor.line.editingFinished.connect(lambda: self._take(question.key))
        elif len(question.choices) > _MANY:
            editor = PickEditor(question.choices)
            editor.changed.connect(lambda: self._take(question.key))
        else:
            editor = ChoiceEditor({None: "Vælg …", **question.choices} if needed else question.choices)
            editor.set_value(answer)
            editor.changed.connect(lambda: self._take(question.key))
        if question.choices:
            editor.setFixedWidth(290)
        self._offered[question.key] = str(editor.value() or "")
        (editor.focusProxy() or editor).setAccessibleName(question.label)
        self._shown[question.key] = editor, (text := label(question.text))
        line = row(text, editor)
        line.setStretch(0, 1)
        self._rows.addLayout(line)

    def _take(self, key: str) -> None:
        editor, text = self._shown[key]
        try:
            given = self.given
        except Refused as refused:
            if isinstance(editor, DayEditor):
                text.setText(str(refused))
                set_role(text, "bad")
            return
        if given != self._last:
            self._last = given
            self.answered.emit()
