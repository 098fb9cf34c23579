"""The inputs of a form. Each gives its value exactly, or refuses with the reason."""

from collections.abc import Callable, Hashable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QComboBox, QCompleter, QPlainTextEdit, QWidget

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.ui.widgets.basics import label, row
from fjvdesk.ui.widgets.line import Line


class Editor(QWidget):
    """One input of a form. It emits `changed` as the user types or chooses."""

    changed = Signal()

    def value(self) -> Any:
        """What has been entered: None or "" when it is empty. Refuses what cannot be read."""

    def set_value(self, value: Any) -> None:
        """Shows a value of the kind that `value` gives."""

    def set_accessible_name(self, name: str) -> None:
        """Names the control that takes the focus, for screen readers."""
        control = self.focusProxy() or self
        control.setAccessibleName(name)

    def _hold(self, control: QWidget, *after: QWidget | None) -> None:
        """Lays out the control that takes the focus, with `after` to its right."""
        self.setLayout(row(control, *after))
        self.setFocusProxy(control)

    def add_beside(self, widget: QWidget) -> None:
        """Puts a widget to the right of the control, before the empty space."""
        if isinstance(layout := self.layout(), QBoxLayout):
            layout.insertWidget(layout.count() - 1, widget)


class TextEditor(Editor):
    def __init__(self, placeholder: str = "") -> None:
        super().__init__()
        self.line = Line(placeholder)
        self.line.textChanged.connect(self.changed)
        self._hold(self.line)

    def value(self) -> Any:
        return danish.clean(self.line.text())

    def set_value(self, value: Any) -> None:
        self.line.setText(value or "")
        self.line.setCursorPosition(0)


class _ShortEditor(Editor):
    """A short line of text that stands for a number or a date."""

    def __init__(self, parse: Callable[[str], Any], show: Callable[[Any], str], unit: str, placeholder: str) -> None:
        super().__init__()
        self._parse = parse
        self._show = show
        self.line = Line(placeholder, short=True)
        self.unit = label(unit, "muted", wrap=False)
        self.line.setFixedWidth(self.fontMetrics().horizontalAdvance("00.000.000,000") + 16)
        self.line.textChanged.connect(self.changed)
        self._hold(self.line, self.unit, None)

    def value(self) -> Any:
        return self._parse(self.line.text()) if self.line.text().strip() else None

    def set_value(self, value: Any) -> None:
        self.line.setText("" if value is None else self._show(value))


class NumberEditor(_ShortEditor):
    def __init__(self, unit: str = "", *, whole: bool = False, negative: bool = False, placeholder: str = "") -> None:
        def parse(text: str) -> Decimal | int:
            number = danish.parse_number(text)
            if number < 0 and not negative:
                raise Refused("Tallet kan ikke være negativt.")
            if whole and number % 1:
                raise Refused("Skriv et helt tal.")
            return int(number) if whole else number

        def show(number: Decimal | int) -> str:
            if whole and not number % 1:
                return str(int(number))
            return danish.number(number, at_least=2 if unit.startswith("kr.") else 0)

        super().__init__(parse, show, unit, placeholder)
        self.line.setAlignment(Qt.AlignmentFlag.AlignRight)


class DayEditor(_ShortEditor):
    def __init__(self) -> None:
        super().__init__(danish.parse_day, danish.day, "", "dd.mm.åååå")
        self.line.editingFinished.connect(self._tidy)

    def _tidy(self) -> None:
        """Writes a date out in full when the field is left: 1.7.25 becomes 01.07.2025."""
        try:
            typed: date | None = self.value()
        except Refused:
            return
        if typed and self.line.text() != danish.day(typed):
            self.set_value(typed)


class LinesEditor(Editor):
    def __init__(self, lines: int = 4) -> None:
        super().__init__()
        self.text = QPlainTextEdit()
        self.text.setTabChangesFocus(True)
        self.text.setFixedHeight(self.fontMetrics().lineSpacing() * lines + 14)
        self.text.textChanged.connect(self.changed)
        self._hold(self.text)

    def value(self) -> str:
        return "\n".join(map(danish.clean, self.text.toPlainText().strip().splitlines()))

    def set_value(self, value: Any) -> None:
        self.text.setPlainText(value or "")


class FlagEditor(Editor):
    def __init__(self, text: str) -> None:
        super().__init__()
        self.box = QCheckBox(text.replace("&", "&&"))
        self.box.toggled.connect(self.changed)
        self._hold(self.box)

    def value(self) -> bool:
        return self.box.isChecked()

    def set_value(self, value: Any) -> None:
        self.box.setChecked(bool(value))


class ChoiceEditor(Editor):
    """A drop-down list. `choices` gives the text for each value."""

    def __init__(self, choices: Mapping[Any, str]) -> None:
        super().__init__()
        self.box = QComboBox()
        self.box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.box.setMinimumContentsLength(6)
        self.keys: list[Hashable] = []
        self.set_choices(choices)
        self.box.currentIndexChanged.connect(self.changed)
        self._hold(self.box)

    def set_choices(self, choices: Mapping[Any, str]) -> None:
        """Replaces the choices without emitting `changed`, and keeps the chosen one if it is still there."""
        before = self.value() if self.keys else next(iter(choices), None)
        self.box.blockSignals(True)
        self.keys = list(choices)
        self.box.clear()
        self.box.addItems(list(choices.values()))
        self.set_value(before)
        self.box.blockSignals(False)

    def value(self) -> Any:
        return self.keys[self.box.currentIndex()] if self.keys else None

    def set_value(self, value: Any) -> None:
        if value in self.keys:
            self.box.setCurrentIndex(self.keys.index(value))


class PickEditor(TextEditor):
    """One of many, found by typing any part of its text."""

    def __init__(self, choices: Mapping[Any, str], placeholder: str = "Skriv for at søge") -> None:
        super().__init__(placeholder)
        self.line.short = True
        self.choices = dict(choices)
        completer = QCompleter(QStringListModel(sorted(self.choices.values(), key=danish.sort_key), self), self)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.line.setCompleter(completer)

    def value(self) -> Any:
        typed = super().value().casefold()
        if not typed:
            return None
        containing = [choice for choice, text in self.choices.items() if typed in text.casefold()]
        exact = [choice for choice in containing if self.choices[choice].casefold() == typed]
        matches = exact or containing
        if len(matches) != 1:
            raise Refused(f"{'Flere' if matches else 'Ingen'} passer til det skrevne. Vælg fra listen.")
        return matches[0]

    def set_value(self, value: Any) -> None:
        super().set_value(self.choices.get(value, ""))
