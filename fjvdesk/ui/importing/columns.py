"""A file's first rows, with a choice over each column of what it holds."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QScrollArea, QWidget

from fjvdesk.exchange.source import cell_text
from fjvdesk.exchange.table import Figure
from fjvdesk.office.importing.flow import Opened
from fjvdesk.ui.widgets.basics import label
from fjvdesk.ui.widgets.editors import ChoiceEditor

_ROWS = 3
_WIDEST = 190


class Columns(QScrollArea):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._choices: dict[int, ChoiceEditor] = {}
        self._shown: object = None
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    @property
    def chosen(self) -> dict[str, int]:
        return {key: at for at, choice in self._choices.items() if (key := choice.value())}

    def show_file(self, opened: Opened) -> None:
        layout = opened.layout
        if (shown := (opened.kind.id, opened.table.sheet, layout.titles)) == self._shown:
            return
        self._shown, self._choices = shown, {}
        head = [cells + [""] * len(layout.titles) for number, cells in opened.table.head if number > layout.after]
        names = {None: "Bruges ikke"} | {each.key: each.title for each in opened.fields}
        keys = {at: key for key, at in layout.columns.items()}
        holder = QWidget()
        grid, metrics = QGridLayout(holder), self.fontMetrics()
        grid.setVerticalSpacing(2)
        for at, title in enumerate(layout.titles):
            if at not in keys and not any(cells[at].strip() for cells in head):
                continue
            choice = self._choices[at] = ChoiceEditor(names)
            choice.set_value(keys.get(at))
            choice.box.setAccessibleName(f"Kolonnen {title or at + 1}")
            choice.box.setMaxVisibleItems(20)
            choice.box.setMinimumWidth(min(metrics.horizontalAdvance(choice.box.currentText()) + 40, _WIDEST))
            choice.box.view().setMinimumWidth(_WIDEST + 40)
            choice.changed.connect(lambda at=at: self._chose(at))
            grid.addWidget(choice, 0, at)
            for line, cell in enumerate([title, *(cells[at] for cells in head[:_ROWS])], 1):
                text = cell.replace(".", ",") if type(cell) is Figure else cell_text(cell[:200])
                text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, _WIDEST)
                grid.addWidget(label(text, "strong" if line == 1 else "muted", wrap=False), line, at)
        grid.setColumnStretch(len(layout.titles), 1)
        grid.setRowStretch(_ROWS + 2, 1)
        self.setWidget(holder)
        self.setFixedHeight(holder.sizeHint().height() + self.horizontalScrollBar().sizeHint().height())

    def _chose(self, at: int) -> None:
        """A field is in one column only."""
        for other, choice in self._choices.items():
            if other != at and choice.value() == self._choices[at].value():
                choice.blockSignals(True)
                choice.set_value(None)
                choice.blockSignals(False)
        self.changed.emit()
