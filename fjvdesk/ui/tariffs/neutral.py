"""A motivation rule's table: typed or pasted from a spreadsheet, and drawn."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QHeaderView, QTableWidget, QTableWidgetItem

from fjvdesk.core import danish
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.tariff import pasted
from fjvdesk.tariff.write import Data
from fjvdesk.ui.widgets.basics import button, column, guarded, row
from fjvdesk.ui.widgets.editors import Editor, NumberEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

_TITLES = {"up_to": "Fremløb\ntil og med", "low": "Nedre\ngrænse", "target": "Forventet", "high": "Øvre\ngrænse"}
_MOST_LABELS = 10


def _cell(text: str = "") -> QTableWidgetItem:
    item = QTableWidgetItem(text)
    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
    return item


class NeutralEditor(Editor):
    """A grid rather than rows of fields, since a table in tenths of a degree has hundreds of rows."""

    def __init__(self) -> None:
        from fjvdesk.ui.widgets.chart import Chart

        super().__init__()
        self.grid, self.chart = QTableWidget(0, len(_TITLES)), Chart("°C efter fremløb")
        self.grid.setHorizontalHeaderLabels(list(_TITLES.values()))
        self.grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.grid.setItemPrototype(_cell())
        self.grid.setTabKeyNavigation(False)
        self.grid.setFixedHeight((self.fontMetrics().height() + 8) * 8)
        self.chart.setFixedHeight(170)
        here = Qt.ShortcutContext.WidgetShortcut
        QShortcut(QKeySequence.StandardKey.Paste, self.grid, guarded(self, self.paste)).setContext(here)
        QShortcut(QKeySequence.StandardKey.Delete, self.grid, self._clear).setContext(here)
        buttons = row(button("Indsæt fra Excel", self.paste), button("Læg område om forventet …", self._ask_zone), None)
        self.setLayout(column(self.grid, buttons, self.chart))
        self.setFocusProxy(self.grid)
        self.grid.itemChanged.connect(self._edited)

    def paste(self) -> None:
        self.set_value(pasted.neutral_rows(QApplication.clipboard().text()))

    def value(self) -> list[Data]:
        found = []
        for line in range(self.grid.rowCount()):
            typed = {key: self._text(line, at) for at, key in enumerate(_TITLES)}
            try:
                found.append({key: danish.parse_number(text) for key, text in typed.items() if text})
            except Refused as refused:
                raise Refused(f"Række {line + 1}: {refused}") from None
        if not any(found):
            raise Missing("Udfyld mindst én række.")
        return [each for each in found if each]

    def set_value(self, value: Any) -> None:
        self.grid.blockSignals(True)
        self.grid.setRowCount(0)
        self.grid.setRowCount(len(value or ()) + 1)
        for line, limits in enumerate(value or ()):
            for at, key in enumerate(_TITLES):
                if key in limits:
                    self.grid.setItem(line, at, _cell(danish.number(limits[key])))
        self.grid.blockSignals(False)
        self._edited()

    def _text(self, line: int, at: int) -> str:
        return item.text().strip() if (item := self.grid.item(line, at)) else ""

    def _clear(self) -> None:
        for item in self.grid.selectedItems():
            item.setText("")

    def _edited(self) -> None:
        last = self.grid.rowCount() - 1
        if any(self._text(last, at) for at in range(len(_TITLES))):
            self.grid.insertRow(last + 1)
        self._draw()
        self.changed.emit()

    def _draw(self) -> None:
        try:
            rows = self.value()
        except Refused:
            return
        names = [
            danish.number(each["up_to"]) if "up_to" in each else "derover" if rows[1:] else "alle" for each in rows
        ]
        every = len(rows) // _MOST_LABELS + 1
        self.chart.begin([name if at % every == 0 else "" for at, name in enumerate(names)])
        low, target, high = ([each.get(key) for each in rows] for key in ("low", "target", "high"))
        self.chart.zone("Neutralt", low, high)
        edges = [a or b if a == b or None in (a, b) else None for a, b in zip(low, high, strict=True)]
        self.chart.line("Grænse", edges, "good")  # where there is no zone to shade
        self.chart.line("Forventet", target)

    def _ask_zone(self) -> None:
        def lay(values: Values) -> None:
            self.set_value(pasted.with_zone(self.value(), values["below"], values["above"]))

        fields = [
            Field("below", "Grader under forventet", NumberEditor("°C"), required=True),
            Field("above", "Grader over forventet", NumberEditor("°C"), required=True),
        ]
        FormDialog(self, "Neutralområde", Form(fields, {"below": 0}), lay, verb="Udfyld grænserne", width=400).open()
