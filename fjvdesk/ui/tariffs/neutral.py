"""A motivation rule's table: typed or pasted from a spreadsheet, and drawn."""

from decimal import Decimal
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QHeaderView, QTableWidget, QTableWidgetItem

from fjvdesk.core import danish
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.tariff import pasted
from fjvdesk.tariff.write import Data
from fjvdesk.ui.widgets.basics import button, column, guarded, row
from fjvdesk.ui.widgets.chart import Chart
from fjvdesk.ui.widgets.editors import Editor, NumberEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

_TITLES = {"up_to": "Fremløb\ntil og med", "low": "Nedre\ngrænse", "target": "Forventet", "high": "Øvre\ngrænse"}


def _cell(text: str = "") -> QTableWidgetItem:
    item = QTableWidgetItem(text)
    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
    return item


class NeutralEditor(Editor):
    """The limits for each supply temperature, with a chart of them.

    It is a grid rather than rows of fields, since a table in tenths of a degree has hundreds of rows.
    """

    def __init__(self) -> None:
        super().__init__()
        self.grid = QTableWidget(0, len(_TITLES))
        self.chart = Chart("°C efter fremløb")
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

    def set_accessible_name(self, name: str) -> None:
        """The grid stands under a heading, and has no label of its own to be named by."""
        super().set_accessible_name(name or "Neutralområde")

    def paste(self) -> None:
        self.set_value(pasted.neutral_rows(QApplication.clipboard().text()))

    def value(self) -> list[Data]:
        rows = []
        for line in range(self.grid.rowCount()):
            typed = {name: self._text(line, position) for position, name in enumerate(_TITLES)}
            try:
                rows.append({name: danish.parse_number(text) for name, text in typed.items() if text})
            except Refused as refused:
                raise Refused(f"Række {line + 1}: {refused}") from None
        if not any(rows):
            raise Missing("Udfyld mindst én række.")
        return [limits for limits in rows if limits]

    def set_value(self, value: Any) -> None:
        self.grid.blockSignals(True)
        self.grid.setRowCount(0)
        self.grid.setRowCount(len(value or ()) + 1)
        for line, limits in enumerate(value or ()):
            for position, name in enumerate(_TITLES):
                if name in limits:
                    self.grid.setItem(line, position, _cell(danish.number(limits[name])))
        self.grid.blockSignals(False)
        self._edited()

    def _text(self, line: int, position: int) -> str:
        item = self.grid.item(line, position)
        return item.text().strip() if item else ""

    def _clear(self) -> None:
        for item in self.grid.selectedItems():
            item.setText("")

    def _edited(self) -> None:
        last = self.grid.rowCount() - 1
        if any(self._text(last, position) for position in range(len(_TITLES))):
            self.grid.insertRow(last + 1)
        self._draw()
        self.changed.emit()

    def _draw(self) -> None:
        try:
            rows = self.value()
        except Refused:
            return
        labels = _supply_labels(rows)
        self.chart.begin(labels, names=[f"Fremløb: {supply}" for supply in labels], unit="°C")
        lows = [limits.get("low") for limits in rows]
        highs = [limits.get("high") for limits in rows]
        self.chart.zone("Neutralt", lows, highs)
        edges = [_edge(low, high) for low, high in zip(lows, highs, strict=True)]
        self.chart.line("Grænse", edges, "good")
        self.chart.line("Forventet", [limits.get("target") for limits in rows])

    def _ask_zone(self) -> None:
        def lay(values: Values) -> None:
            self.set_value(pasted.with_zone(self.value(), values["below"], values["above"]))

        fields = [
            Field("below", "Grader under forventet", NumberEditor("°C"), required=True),
            Field("above", "Grader over forventet", NumberEditor("°C"), required=True),
        ]
        FormDialog(self, "Neutralområde", Form(fields, {"below": 0}), lay, verb="Udfyld grænserne", width=400).open()


def _supply_labels(rows: list[Data]) -> list[str]:
    """The supply temperatures under the chart."""
    labels = []
    for limits in rows:
        if "up_to" in limits:
            labels.append(danish.number(limits["up_to"]))
        else:
            labels.append("derover" if len(rows) > 1 else "alle")
    return labels


def _edge(low: Decimal | None, high: Decimal | None) -> Decimal | None:
    """The limit to draw as a line, for a row that has no zone to shade between two limits."""
    if low is None or high is None or low == high:
        return low or high
    return None
