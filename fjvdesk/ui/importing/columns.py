"""The mapper: a file's columns downwards, each with some of its values and a choice of what it holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent, QStandardItemModel
from PySide6.QtWidgets import QGridLayout, QLabel, QScrollArea, QSizePolicy, QWidget

from fjvdesk.exchange.source import shown_cell
from fjvdesk.exchange.titles import ImportField, column_key, field_key
from fjvdesk.office.importing.flow import MappingNeeds, Opened
from fjvdesk.ui.widgets.basics import label, set_role
from fjvdesk.ui.widgets.editors import ChoiceEditor

_SAMPLES = 3
_TITLE_WIDTH = 170
_CHOICE_WIDTH = 175
_REQUIRED = "Skal med"


@dataclass(frozen=True)
class _Line:
    choice: ChoiceEditor
    mark: QLabel


class Columns(QScrollArea):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._lines: dict[int, _Line] = {}
        self._fields: dict[str, ImportField] = {}
        self._built_for: object = None
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    @property
    def chosen(self) -> dict[str, int]:
        """By field, the position of the column that is chosen for it."""
        keys = {position: line.choice.value() for position, line in self._lines.items()}
        return {column_key(self._fields[key], position): position for position, key in keys.items() if key}

    def show_file(self, opened: Opened, needs: MappingNeeds) -> None:
        """Shows a file's columns and marks. The lines are made anew only for another file, so that the focus stays."""
        layout = opened.layout
        samples = _samples(opened)
        identity = (opened.kind.id, opened.table.sheet, layout.titles, samples)
        if identity != self._built_for:
            self._built_for = identity
            self._build(opened, samples, needs.required)
        rivals = set(chain.from_iterable(layout.rivals.values()))
        required = {layout.columns.get(key) for key in needs.required}
        for position, line in self._lines.items():
            if position in needs.doubts or position in rivals:
                line.mark.setText("Se efter")
                set_role(line.mark, "warning")
            else:
                line.mark.setText(_REQUIRED if position in required else "")
                set_role(line.mark, "good")

    def _build(self, opened: Opened, samples: dict[int, str], required: Sequence[str]) -> None:
        self._fields = {field.key: field for field in opened.fields}
        self._lines = {}
        keys = {position: field_key(key) for key, position in opened.layout.columns.items()}
        choices = _grouped(opened.fields, {field_key(key) for key in required})
        holder = QWidget()
        grid = QGridLayout(holder)
        grid.setVerticalSpacing(3)
        for index, heading in enumerate(("Kolonne i filen", "Eksempler", "Læses som")):
            grid.addWidget(label(heading, "muted", wrap=False), 0, index)
        for index, (position, sample) in enumerate(samples.items(), 1):
            title = opened.layout.titles[position]
            line = _Line(self._choice(position, title, choices, keys.get(position)), label(wrap=False))
            line.mark.setMinimumWidth(self.fontMetrics().horizontalAdvance(_REQUIRED))
            self._lines[position] = line
            name = self.fontMetrics().elidedText(
                title or f"Kolonne {position + 1}", Qt.TextElideMode.ElideMiddle, _TITLE_WIDTH
            )
            grid.addWidget(label(name, "strong", wrap=False), index, 0)
            grid.addWidget(_Elided(sample), index, 1)
            grid.addWidget(line.choice, index, 2)
            grid.addWidget(line.mark, index, 3)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(len(samples) + 1, 1)
        self.setWidget(holder)

    def _choice(self, position: int, title: str, choices: dict[object, str], key: str | None) -> ChoiceEditor:
        choice = ChoiceEditor(choices)
        model = choice.box.model()
        for index, listed in enumerate(choices):
            if isinstance(listed, tuple) and isinstance(model, QStandardItemModel):
                heading = model.item(index)
                font = heading.font()
                font.setBold(True)
                heading.setFont(font)
                heading.setFlags(Qt.ItemFlag.NoItemFlags)
        choice.set_value(key)
        choice.setFixedWidth(_CHOICE_WIDTH)
        choice.box.setAccessibleName(f"Kolonnen {title or position + 1}")
        choice.box.setMaxVisibleItems(24)
        choice.box.view().setMinimumWidth(_CHOICE_WIDTH + 90)
        choice.changed.connect(lambda: self._chose(position))
        return choice

    def _chose(self, position: int) -> None:
        """Takes the chosen field from any other column, unless it is one that repeats."""
        key = self._lines[position].choice.value()
        if key in self._fields and not self._fields[key].repeats:
            for other, line in self._lines.items():
                if other != position and line.choice.value() == key:
                    line.choice.blockSignals(True)
                    line.choice.set_value(None)
                    line.choice.blockSignals(False)
        self.changed.emit()


class _Elided(QLabel):
    """One line that ends in an ellipsis where there is no room for it."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._whole = text
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", "muted")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.setText(self.fontMetrics().elidedText(self._whole, Qt.TextElideMode.ElideRight, event.size().width() - 4))


def _samples(opened: Opened) -> dict[int, str]:
    """By column, its first different values. A column with neither a title nor a value is left out."""
    layout = opened.layout
    rows = [cells for number, cells in opened.table.head if number > layout.after]
    samples = {}
    for position, title in enumerate(layout.titles):
        column = [cells[position] for cells in rows if position < len(cells)]
        values = list(dict.fromkeys(cell for cell in column if cell.strip()))
        if values or title:
            samples[position] = " · ".join(shown_cell(cell)[:60] for cell in values[:_SAMPLES]) or "(tom)"
    return samples


def _grouped(fields: Sequence[ImportField], required: set[str]) -> dict[object, str]:
    """The choices under their headings, with the required ones first. A heading's key is a tuple."""
    groups: dict[str, list[ImportField]] = {_REQUIRED: []}
    for field in fields:
        heading = _REQUIRED if field.key in required else field.group or "Kan være med"
        groups.setdefault(heading, []).append(field)
    choices: dict[object, str] = {None: "Bruges ikke"}
    for heading, members in groups.items():
        if members:
            choices[heading,] = f"— {heading} —"
            choices |= {field.key: field.title for field in members}
    return choices
