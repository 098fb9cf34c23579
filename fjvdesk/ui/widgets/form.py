"""A form whose wrong fields say why beside themselves and keep what was typed."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtWidgets import QFormLayout, QLabel, QWidget

from fjvdesk.core.problems import Missing, Problem, Refused
from fjvdesk.core.progress import Cancelled, Postponed
from fjvdesk.ui.widgets.basics import button, column, fit, guarded, holding, label, row, scrolling, top_window
from fjvdesk.ui.widgets.editors import Editor
from fjvdesk.ui.widgets.typed import TypedDialog

Values = dict[str, Any]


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
        if not isinstance(item, Field):
            self._layout.addRow(label(item, "heading") if isinstance(item, str) else item)
            return
        name, error = label(item.label, wrap=False), label(role="bad")
        stack = column(*[name] * (item.wide and bool(item.label)), item.editor, error)
        stack.setSpacing(2)
        if item.hint:
            stack.addWidget(label(item.hint, "muted"))
        self.fields[item.key], self._errors[item.key], self._rows[item.key] = item, error, holding(stack)
        error.hide()
        if item.wide:
            self._layout.addRow(self._rows[item.key])
        else:
            self._layout.addRow(name, self._rows[item.key])
        (item.editor.focusProxy() or item.editor).setAccessibleName(item.label)
        item.editor.changed.connect(error.hide)
        item.editor.changed.connect(self.changed)

    def rename(self, key: str, name: str) -> None:
        """For a field that stands beside its label."""
        field = self.fields[key] = replace(self.fields[key], label=name)
        (field.editor.focusProxy() or field.editor).setAccessibleName(name)
        if isinstance(shown := self._layout.labelForField(self._rows[key]), QLabel):
            shown.setText(name)

    def show_field(self, key: str, shown: bool) -> None:
        """A hidden field is left out of `values`."""
        self._layout.setRowVisible(self._rows[key], shown)
        self._hidden = self._hidden - {key} if shown else self._hidden | {key}

    def value(self, key: str) -> Any:
        """One field's value, or None while it is wrong."""
        try:
            return self.fields[key].editor.value()
        except Refused:
            return None

    def values(self) -> Values:
        values, problems, only_empty = {}, [], True
        for key, field in self.fields.items():
            if key in self._hidden:
                continue
            try:
                values[key] = field.editor.value()
            except Refused as refused:
                problems += [replace(each, field=key) for each in refused.problems]
                only_empty = only_empty and isinstance(refused, Missing)
            else:
                if field.required and values[key] in (None, "", ()):
                    problems.append(Problem(f"Udfyld »{field.label}«.", field=key))
        if problems:
            raise (Missing if only_empty else Refused)(*problems)
        return values

    def set_values(self, values: Mapping[str, Any]) -> None:
        for key, value in values.items():
            if key in self.fields:
                self.fields[key].editor.set_value(value)

    def show_problems(self, problems: Sequence[Problem], *, focus: bool = False) -> list[Problem]:
        """Returns those that belong to no field."""
        placed: dict[str, list[str]] = {}
        others = []
        for problem in problems:
            key = problem.field if problem.field in self.fields else problem.field.split(".")[0]
            if key in self.fields and key not in self._hidden:
                placed.setdefault(key, []).append(problem.message)
            else:
                others.append(problem)
        for key, error in self._errors.items():
            error.setText("\n".join(placed.get(key, ())))
            error.setVisible(key in placed)
        if focus and placed:
            self.fields[next(iter(placed))].editor.setFocus()
        return others


class FormDialog(TypedDialog):
    """Stays open, with all that was typed, until `submit` has gone through. Show it with `open`."""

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
    ) -> None:
        """`outcome` says, as the user types, what the button will do. `then` gets what `submit` returned."""
        super().__init__(top_window(parent))
        self.form, self._submit, self._outcome, self._then, self._width = form, submit, outcome, then, width
        self.summary, self.error = label(role="strong"), label(role="bad")
        self.ok = button(verb, self.submit, primary=True)
        self._content = holding(column(*([label(intro)] if intro else []), form, None))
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

    def submit(self) -> None:
        try:
            result = self._submit(self.form.values())
        except Refused as refused:
            others = self.form.show_problems(refused.problems, focus=True)
            self.error.setText("\n".join(map(str, others[:8])))
            self.error.setVisible(bool(others))
            self._grow()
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
        try:
            text = self._outcome(self.form.values()) if self._outcome else ""
        except Refused:
            text = ""
        self.summary.setText(text)
        self.summary.setVisible(bool(text))
        if self.isVisible():
            self._grow()

    def _grow(self) -> None:
        """Tall enough to need no scrolling, where the screen allows."""
        inner = max(self._width, self._content.minimumSizeHint().width() + 50) - 32
        parts = [self._content, *(each for each in (self.summary, self.error) if not each.isHidden())]
        height = 70 + sum(max(each.heightForWidth(inner), each.minimumSizeHint().height()) + 8 for each in parts)
        if not self.isVisible() or height > self.height():
            fit(self, max(inner + 32, self.width() * self.isVisible()), height)
