"""The inputs that only a sheet needs. Each gives its value as the sheet's plain data has it."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QLineEdit, QMenu, QPushButton, QSizePolicy

from fjvdesk.core import danish
from fjvdesk.core.money import with_vat, without_vat
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.tariff.prices import PRICE_KEYS
from fjvdesk.tariff.starter import new_id
from fjvdesk.tariff.write import Data
from fjvdesk.ui.tariffs.ordered_rows import OrderedRows
from fjvdesk.ui.widgets.basics import label
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, Editor, LinesEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.rows_editor import Cell, RowsEditor

PRICE_WIDTH = "000.000,000"


def narrow(editor: NumberEditor, sample: str = "000.000,0") -> NumberEditor:
    """Makes the editor just wide enough for `sample`, and returns it."""
    editor.line.setFixedWidth(editor.fontMetrics().horizontalAdvance(sample) + 14)
    if not editor.unit.text():
        editor.unit.hide()
    return editor


def name_editor(placeholder: str = "") -> TextEditor:
    editor = TextEditor(placeholder)
    editor.line.setMaxLength(200)
    return editor


class PriceEditor(Editor):
    """A price in two fields, without and with VAT.

    Either is worked out from the other: 100 in the first suggests 125 in the second. With both typed, the one with
    VAT is a cross-check.
    """

    def __init__(self, name: str = "Pris", after: str | None = None) -> None:
        """`after` is a text to stand after the fields, such as the unit. With None, each field has its own label."""
        super().__init__()
        self.net = narrow(NumberEditor("kr.", negative=True), PRICE_WIDTH)
        self.gross = narrow(NumberEditor("kr.", negative=True), PRICE_WIDTH)
        self.gross.line.setAccessibleName(f"{name} med moms")
        self._given: Data | None = None  # as it came, until it is edited
        self._typed: set[QLineEdit] = set()
        for side, other, words in ((self.net, self.gross, "uden moms"), (self.gross, self.net, "med moms")):
            side.unit.setText(words)
            if after is not None:
                side.unit.hide()
            side.line.setToolTip(f"Kroner {words}")
            side.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
            side.changed.connect(lambda side=side, other=other: self._edited(side.line, other.line))
        self._hold(self.net, self.gross, label(after, "muted") if after else None)
        self.setFocusProxy(self.net.line)

    def set_vat(self, vat: bool) -> None:
        if self.gross.isEnabled() != vat:
            self.gross.setEnabled(vat)
            self._suggest()

    def value(self) -> Data:
        net = self.net.value()
        gross = self.gross.value() if self.gross.isEnabled() else None
        if self._given is not None and self.gross.isEnabled():
            return self._given
        if net is None:
            return {} if gross is None else {"price_with_vat": gross}
        return {"price": net} if gross is None else {"price": net, "printed_with_vat": gross}

    def set_value(self, value: Any) -> None:
        given = {key: value[key] for key in PRICE_KEYS if key in (value or {})}
        gross = given.get("price_with_vat", given.get("printed_with_vat"))
        for side, amount in ((self.net, given.get("price")), (self.gross, gross)):
            side.blockSignals(True)
            side.set_value(amount)
            side.blockSignals(False)
        self._given = given
        self._typed = set()
        self._suggest()

    def _edited(self, side: QLineEdit, other: QLineEdit) -> None:
        """Clears the other side, which belonged to the old price, unless that has just been typed too."""
        self._given = None
        self._typed.add(side)
        if other not in self._typed:
            other.blockSignals(True)
            other.clear()
            other.blockSignals(False)
        self._suggest()
        self.changed.emit()

    def _suggest(self) -> None:
        """Shows in grey what each side would be, given the other."""
        for side, other, convert in ((self.net, self.gross, with_vat), (self.gross, self.net, without_vat)):
            try:
                typed = side.value()
            except Refused:
                typed = None
            other.line.setPlaceholderText("" if typed is None else danish.price(convert(typed)))
        if not self.gross.isEnabled():
            self.gross.line.setPlaceholderText("momsfri")


class ShareEditor(NumberEditor):
    """A factor, shown in per cent."""

    def __init__(self) -> None:
        super().__init__("%")
        narrow(self, "000,00")

    def value(self) -> Decimal | None:
        percent = super().value()
        return None if percent is None else Decimal(percent) / 100

    def set_value(self, value: Any) -> None:
        super().set_value(None if value is None else value.scaleb(2))


class _Opener(QPushButton):
    """Shows as much of its text as there is room for."""

    full_text = ""

    def minimumSizeHint(self) -> QSize:
        return QSize(70, super().minimumSizeHint().height())

    def sizeHint(self) -> QSize:
        return QSize(130, super().sizeHint().height())

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self.say(self.full_text)

    def say(self, text: str) -> None:
        self.full_text = text
        elided = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, max(self.width() - 30, 30))
        self.setText(elided.replace("&", "&&"))


class SeveralEditor(Editor):
    """Any number of the choices, ticked in a menu. A value that is no longer among them stays until it is unticked."""

    def __init__(self, choices: Mapping[str, str], none: str = "Vælg") -> None:
        super().__init__()
        self.choices = dict(choices)
        self._none = none
        self.chosen: list[str] = []
        self.opener = _Opener()
        self.menu = QMenu(self)
        self.opener.setAutoDefault(False)
        self.opener.setMenu(self.menu)
        self.opener.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self._hold(self.opener)
        self.set_value([])

    def value(self) -> list[str]:
        return list(self.chosen)

    def set_value(self, value: Any) -> None:
        self.chosen = list(value or ())
        self.choices |= {choice: choice for choice in self.chosen if choice not in self.choices}
        self.menu.clear()
        for choice, text in self.choices.items():
            action = self.menu.addAction(text.replace("&", "&&"))
            action.setCheckable(True)
            action.setChecked(choice in self.chosen)
            action.triggered.connect(lambda ticked, choice=choice: self._tick(choice, ticked))
        self._show()

    def set_choices(self, choices: Mapping[str, str]) -> None:
        offered = dict(choices) | {choice: self.choices[choice] for choice in self.chosen}
        if offered != self.choices:
            self.choices = offered
            self.set_value(self.chosen)

    def _tick(self, choice: str, ticked: bool) -> None:
        if ticked:
            self.chosen = [*self.chosen, choice]
        else:
            self.chosen = [other for other in self.chosen if other != choice]
        self._show()
        self.changed.emit()

    def _show(self) -> None:
        self.opener.say(", ".join(self.choices[choice] for choice in self.chosen) or self._none)


class SentencesEditor(LinesEditor):
    """A list of texts, one on each line."""

    def value(self) -> Any:
        return [line for line in super().value().splitlines() if line]

    def set_value(self, value: Any) -> None:
        super().set_value("\n".join(map(danish.clean, value or ())))


class DataRows(OrderedRows):
    """Rows without their empty cells. A cell named "price" holds all of a row's price keys."""

    def value(self) -> list[Data]:
        rows = []
        for number, cells in enumerate(super().value(), 1):
            price = cells.pop("price", None)
            if price == {}:
                raise Missing(f"Række {number}: Udfyld prisen.")
            filled = {name: content for name, content in cells.items() if content not in (None, "", [])}
            rows.append(filled | (price or {}))
        return rows

    def set_value(self, value: Any) -> None:
        super().set_value([row_data | {"price": row_data} for row_data in value or ()])


def price_cell() -> Cell:
    return Cell("price", "Pris uden og med moms", lambda: PriceEditor(after=""))


def day_cell(key: str, title: str) -> Cell:
    def make() -> DayEditor:
        editor = DayEditor()
        editor.line.setFixedWidth(editor.fontMetrics().horizontalAdvance("dd.mm.åååå") + 14)
        editor.unit.hide()
        return editor

    return Cell(key, title, make)


def limit_cell(title: str = "Til og med") -> Cell:
    return Cell("up_to", title, lambda: narrow(NumberEditor(placeholder="derover")))


class _Named(TextEditor):
    """The text of a choice, with its id. The id stays when the text changes, since properties refer to it."""

    id = ""

    def value(self) -> Any:
        text = super().value()
        return (self.id, text) if text else None

    def set_value(self, value: Any) -> None:
        self.id = value["id"]
        super().set_value(value["text"])


class ChoicesEditor(RowsEditor):
    """A list of named choices, such as zones. A new one gets an id made from its text."""

    def __init__(self, title: str, add_text: str) -> None:
        super().__init__([Cell("named", title, _Named, stretch=1)], add_text)

    def value(self) -> list[Data]:
        named = [cells["named"] for cells in super().value()]
        taken_ids = {choice_id for choice_id, _ in named}
        choices = []
        for stored_id, text in named:
            choice_id = stored_id or new_id(text, taken_ids)
            taken_ids.add(choice_id)
            choices.append({"id": choice_id, "text": text[:200]})
        return choices

    def set_value(self, value: Any) -> None:
        super().set_value([{"named": choice} for choice in value or ()])


class DueDaysEditor(RowsEditor):
    """The days on which the rates fall due. The sheet writes 5 February as `02-05`."""

    def __init__(self) -> None:
        cells = [
            Cell("day", "Dag", lambda: narrow(NumberEditor(whole=True), "000"), required=True),
            Cell("month", "Måned", lambda: ChoiceEditor(dict(enumerate(danish.MONTHS, 1))), stretch=1),
        ]
        super().__init__(cells, "Tilføj rate")
        self.setMaximumWidth(280)

    def value(self) -> Any:
        return [f"{due['month']:02}-{due['day']:02}" for due in super().value()]

    def set_value(self, value: Any) -> None:
        rows = []
        for due in value or ():
            month, day = due.split("-")
            rows.append({"month": int(month), "day": int(day)})
        super().set_value(rows)
