"""A form whose wrong fields say why beside themselves and keep what was typed."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtWidgets import QFormLayout, QLabel, QWidget

from fjvdesk.core.problems import Missing, Problem, Refused
from fjvdesk.core.progress import Cancelled, Postponed
from fjvdesk.ui.widgets.basics import button, column, fit, guarded, holding, label, row, scrolling, tell, top_window
from fjvdesk.ui.widgets.editors import Editor
from fjvdesk.ui.widgets.read_only import NOTHING_CAN_CHANGE, is_read_only
from fjvdesk.ui.widgets.towns import follow_postcode
from fjvdesk.ui.widgets.typed import TypedDialog

Values = dict[str, Any]

_BUTTONS_AND_MARGINS = 70
_LINES_FOR_ERROR = 2
_LINES_FOR_OUTCOME = 3


@dataclass(frozen=True)
class Field:
    key: str
    label: str  # empty for a check box, which carries its own text
    editor: Editor
    required: bool = False
    hint: str = ""
    wide: bool = False  # under its label rather than beside it


class _FormLayout(QFormLayout):
    def setGeometry(self, rect: QRect) -> None:
        # Qt may reuse the row heights of another width, where labels wrap differently, and so squash a field.
        # Asking about a neighbouring width makes it measure again.
        self.heightForWidth(rect.width() + 1)
        super().setGeometry(rect)


class Form(QWidget):
    """Fields under each other. Their values are read and set by the fields' keys.

    A field whose key ends in "town" follows the "postcode" before it.
    """

    changed = Signal()

    def __init__(self, items: Iterable[Field | str | QWidget], values: Mapping[str, Any] | None = None) -> None:
        """A text among the items is a heading."""
        super().__init__()
        self.fields: dict[str, Field] = {}
        self._hidden: set[str] = set()
        self._rows: dict[str, QWidget] = {}
        self._errors: dict[str, QLabel] = {}
        self._layout = _FormLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._layout.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        for item in items:
            self.add(item)
        self.set_values(values or {})

    def add(self, item: Field | str | QWidget) -> None:
        if isinstance(item, Field):
            self._add_field(item)
        elif isinstance(item, str):
            heading = label(item, "heading")
            heading.setObjectName("section")
            self._layout.addRow(heading)
        else:
            self._layout.addRow(item)

    def _add_field(self, field: Field) -> None:
        name = label(field.label, wrap=False)
        error = label(role="error")
        stack = column(field.editor, error)
        stack.setSpacing(2)
        if field.wide and field.label:
            stack.insertWidget(0, name)
        if field.hint:
            stack.addWidget(label(field.hint, "muted"))
        holder = holding(stack)
        self.fields[field.key] = field
        self._errors[field.key] = error
        self._rows[field.key] = holder
        error.hide()
        if field.wide:
            self._layout.addRow(holder)
        else:
            self._layout.addRow(name, holder)
        field.editor.set_accessible_name(field.label)
        field.editor.changed.connect(error.hide)
        field.editor.changed.connect(self.changed)
        postcode = self.fields.get(field.key.removesuffix("town") + "postcode")
        if postcode and field.key.endswith("town"):
            follow_postcode(postcode.editor, field.editor)

    def rename(self, key: str, name: str) -> None:
        """Changes the label that stands beside a field."""
        field = replace(self.fields[key], label=name)
        self.fields[key] = field
        field.editor.set_accessible_name(name)
        name_label = self._layout.labelForField(self._rows[key])
        if isinstance(name_label, QLabel):
            name_label.setText(name)

    def show_field(self, key: str, shown: bool) -> None:
        """Shows or hides a field. A hidden field is left out of `values`."""
        self._layout.setRowVisible(self._rows[key], shown)
        if shown:
            self._hidden.discard(key)
        else:
            self._hidden.add(key)

    def value(self, key: str) -> Any:
        """One field's value, or None while it is wrong."""
        try:
            return self.fields[key].editor.value()
        except Refused:
            return None

    def values(self) -> Values:
        """The values of the fields that are shown.

        Refuses with every field's problem at once, and as `Missing` if all that is wrong is empty fields.
        """
        values = {}
        problems = []
        only_empty = True
        for key, field in self.fields.items():
            if key in self._hidden:
                continue
            try:
                values[key] = field.editor.value()
            except Refused as refused:
                problems += [replace(problem, field=key) for problem in refused.problems]
                only_empty = only_empty and isinstance(refused, Missing)
            else:
                if field.required and values[key] in (None, "", ()):
                    problems.append(Problem(f"Udfyld »{field.label}«.", field=key))
        if problems and only_empty:
            raise Missing(*problems)
        if problems:
            raise Refused(*problems)
        return values

    def set_values(self, values: Mapping[str, Any]) -> None:
        for key, value in values.items():
            if key in self.fields:
                self.fields[key].editor.set_value(value)

    def show_problems(self, problems: Sequence[Problem], *, focus: bool = False) -> list[Problem]:
        """Shows each problem under its field, and returns those that belong to no field that is shown."""
        messages_by_field: dict[str, list[str]] = {}
        others = []
        for problem in problems:
            key = problem.field if problem.field in self.fields else problem.field.split(".")[0]
            if key in self.fields and key not in self._hidden:
                messages_by_field.setdefault(key, []).append(problem.message)
            else:
                others.append(problem)
        for key, error in self._errors.items():
            error.setText("\n".join(messages_by_field.get(key, ())))
            error.setVisible(key in messages_by_field)
        if focus and messages_by_field:
            first_wrong = next(iter(messages_by_field))
            self.fields[first_wrong].editor.setFocus()
        return others


class FormDialog(TypedDialog):
    """A form with its buttons. It stays open, with all that was typed, until `submit` has gone through.

    Show it with `open`.
    """

    def __init__(
        self,
        parent: QWidget,
        title: str,
        form: Form,
        submit: Callable[[Values], object],
        *,
        verb: str = "Gem",
        intro: str = "",
        outcome: Callable[[Values], str] | None = None,
        then: Callable[[Any], object] | None = None,
        width: int = 560,
        changes: bool = True,
    ) -> None:
        """`outcome` says, as the user types, what the button will do. `then` gets what `submit` returned.

        `changes` is false for a form that leaves the data file as it is, and so can be used on a read-only one.
        """
        super().__init__(top_window(parent))
        self.form = form
        self._submit = submit
        self._outcome = outcome
        self._then = then
        self._width = width
        self._changes = changes
        self.summary = label(role="info")
        self.error = label(role="bad")
        self.ok = button(verb, self.submit, primary=True)
        content = column(form, None)
        if intro:
            content.insertWidget(0, label(intro))
            content.insertSpacing(1, 4)
        self._column = content
        self._content = holding(content)
        self._scroll = scrolling(self._content)
        layout = column(self._scroll, self.summary, self.error, row(None, self.ok, button("Annullér", self.reject)))
        layout.setContentsMargins(16, 16, 16, 12)
        self.setLayout(layout)
        self.setWindowTitle(title)
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.ok.setDefault(True)
        self.error.hide()
        form.changed.connect(self._foresee)
        self.finished.connect(self.deleteLater)
        self._foresee()
        self._grow()

    def head_with(self, notice: QWidget) -> None:
        """Puts something to read first above the form."""
        self._column.insertWidget(0, notice)
        notice.show()
        self._grow()

    def open(self) -> None:
        if self._changes and is_read_only(self):
            tell(self.parentWidget() or self, NOTHING_CAN_CHANGE, self.windowTitle())
            self.deleteLater()
        else:
            super().open()

    def submit(self) -> None:
        try:
            result = self._submit(self.form.values())
        except Refused as refused:
            others = self.form.show_problems(refused.problems, focus=True)
            self.error.setText("\n".join(map(str, others[:8])))
            self.error.setVisible(bool(others))
            self._grow()
            if focused := self._content.focusWidget():
                self._scroll.ensureWidgetVisible(focused)
        except Postponed as postponed:
            postponed.resume = self.submit
        except Cancelled:
            return
        else:
            self.accept()
            if self._then:
                # By itself, so that it can be begun again without this dialog.
                guarded(self.parentWidget() or self, partial(self._then, result))()

    def _foresee(self) -> None:
        """Says what the button will do with the values as they stand."""
        try:
            text = self._outcome(self.form.values()) if self._outcome else ""
        except Refused:
            text = ""
        self.summary.setText(text)
        self.summary.setVisible(bool(text))
        if self.isVisible():
            self._grow()

    def _grow(self) -> None:
        """Sizes the dialog to its form, with room set aside for messages, so that they do not move its buttons.

        An open dialog never shrinks. It grows only when more comes to it than that room and a little scrolling allow.
        """
        width = max(self._width, self._content.minimumSizeHint().width() + 50)
        line = self.fontMetrics().lineSpacing()
        for_messages = 0
        for message in (self.summary, self.error):
            if not message.isHidden():
                for_messages += _height_in(message, width)
        for_form = _BUTTONS_AND_MARGINS + _height_in(self._content, width)
        if not self.isVisible():
            for_outcome = max(for_messages, _LINES_FOR_OUTCOME * line + 18) if self._outcome else 0
            fit(self, width, for_form + max(for_outcome, _LINES_FOR_ERROR * line + 10))
        elif for_form + for_messages > self.height() + _LINES_FOR_OUTCOME * line:
            fit(self, max(width, self.width()), for_form + for_messages)


def _height_in(part: QWidget, dialog_width: int) -> int:
    """The height that a part of a dialog needs, with the gap under it."""
    return max(part.heightForWidth(dialog_width - 32), part.minimumSizeHint().height()) + 8
