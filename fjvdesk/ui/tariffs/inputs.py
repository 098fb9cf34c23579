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
    editor.line.setFixedWidth(editor.fontMetrics().horizontalAdvance(sample) + 14)
    if not editor.unit.text():
        editor.unit.hide()
    return editor


def name_editor(placeholder: str = "") -> TextEditor:
    editor = TextEditor(placeholder)
    editor.line.setMaxLength(200)
    return editor


class PriceEditor(Editor):
    """Either side is worked out from the other. With both typed, the one with VAT is a cross-check."""

    def __init__(self, name: str = "Pris", after: str | None = None) -> None:
        """Without `after`, each field says what it is."""
        super().__init__()
        self.net, self.gross = (narrow(NumberEditor("kr.", negative=True), PRICE_WIDTH) for _ in range(2))
        self.gross.line.setAccessibleName(f"{name} med moms")
        self._given: Data | None = None  # as it came, until it is edited
        self._typed: set[QLineEdit] = set()
        for own, other, words in ((self.net, self.gross, "uden moms"), (self.gross, self.net, "med moms")):
            own.unit.setText(words)
            if after is not None:
                own.unit.hide()
            own.line.setToolTip(f"Kroner {words}")
            own.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
            own.changed.connect(lambda own=own, other=other: self._edited(own.line, other.line))
        self._hold(self.net, self.gross, label(after, "muted") if after else None)
        self.setFocusProxy(self.net.line)

    def set_vat(self, vat: bool) -> None:
        if self.gross.isEnabled() != vat:
            self.gross.setEnabled(vat)
            self._suggest()

    def value(self) -> Data:
        net, gross = self.net.value(), self.gross.value() if self.gross.isEnabled() else None
        if self._given is not None and self.gross.isEnabled():
            return self._given
        if net is None:
            return {} if gross is None else {"price_with_vat": gross}
        return {"price": net} if gross is None else {"price": net, "printed_with_vat": gross}

    def set_value(self, value: Any) -> None:
        given = {key: value[key] for key in PRICE_KEYS if key in (value or {})}
        gross = given.get("price_with_vat", given.get("printed_with_vat"))
        for side, shown in ((self.net, given.get("price")), (self.gross, gross)):
            side.blockSignals(True)
            side.set_value(shown)
            side.blockSignals(False)
        self._given, self._typed = given, set()
        self._suggest()

    def _edited(self, own: QLineEdit, other: QLineEdit) -> None:
        """The other side belonged to the old price, unless it has just been typed too."""
        self._given = None
        self._typed.add(own)
        if other not in self._typed:
            other.blockSignals(True)
            other.clear()
            other.blockSignals(False)
        self._suggest()
        self.changed.emit()

    def _suggest(self) -> None:
        for own, other, convert in ((self.net, self.gross, with_vat), (self.gross, self.net, without_vat)):
            try:
                typed = own.value()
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
        return None if (percent := super().value()) is None else Decimal(percent) / 100

    def set_value(self, value: Any) -> None:
        super().set_value(None if value is None else value.scaleb(2))


class _Opener(QPushButton):
    """Shows as much of its text as there is room for."""

    full = ""

    def minimumSizeHint(self) -> QSize:
        return QSize(70, super().minimumSizeHint().height())

    def sizeHint(self) -> QSize:
        return QSize(130, super().sizeHint().height())

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self.say(self.full)

    def say(self, text: str) -> None:
        self.full = text
        shown = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, max(self.width() - 30, 30))
        self.setText(shown.replace("&", "&&"))


class SeveralEditor(Editor):
    """Any number of the choices, ticked in a menu. A value that is no longer among them stays until it is unticked."""

    def __init__(self, choices: Mapping[str, str], none: str = "Vælg") -> None:
        super().__init__()
        self.choices, self._none = dict(choices), none
        self.chosen: list[str] = []
        self.opener, self.menu = _Opener(), QMenu(self)
        self.opener.setAutoDefault(False)
        self.opener.setMenu(self.menu)
        self.opener.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self._hold(self.opener)
        self.set_value([])

    def value(self) -> list[str]:
        return list(self.chosen)

    def set_value(self, value: Any) -> None:
        self.chosen = list(value or ())
        self.choices |= {key: key for key in self.chosen if key not in self.choices}
        self.menu.clear()
        for key, text in self.choices.items():
            action = self.menu.addAction(text.replace("&", "&&"))
            action.setCheckable(True)
            action.setChecked(key in self.chosen)
            action.triggered.connect(lambda ticked, key=key: self._tick(key, ticked))
        self._show()

    def set_choices(self, choices: Mapping[str, str]) -> None:
        offered = dict(choices) | {key: self.choices[key] for key in self.chosen}
        if offered != self.choices:
            self.choices = offered
            self.set_value(self.chosen)

    def _tick(self, key: str, ticked: bool) -> None:
        self.chosen = [*self.chosen, key] if ticked else [each for each in self.chosen if each != key]
        self._show()
        self.changed.emit()

    def _show(self) -> None:
        self.opener.say(", ".join(self.choices[key] for key in self.chosen) or self._none)


class SentencesEditor(LinesEditor):
    """A list of texts, one on each line."""

    def value(self) -> Any:
        return [line for line in super().value().splitlines() if line]

    def set_value(self, value: Any) -> None:
        super().set_value("\n".join(map(danish.clean, value or ())))


class DataRows(OrderedRows):
    """Rows without their empty cells. A cell named "price" holds all of a row's price keys."""

    def value(self) -> list[Data]:
        found = []
        for number, cells in enumerate(super().value(), 1):
            price = cells.pop("price", None)
            if price == {}:
                raise Missing(f"Række {number}: Udfyld prisen.")
            found.append({key: each for key, each in cells.items() if each not in (None, "", [])} | (price or {}))
        return found

    def set_value(self, value: Any) -> None:
        super().set_value([each | {"price": each} for each in value or ()])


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
    """A choice keeps its id when it is renamed, since properties refer to it."""

    id = ""

    def value(self) -> Any:
        return (self.id, text) if (text := super().value()) else None

    def set_value(self, value: Any) -> None:
        self.id = value["id"]
        super().set_value(value["text"])


class ChoicesEditor(RowsEditor):
    def __init__(self, title: str, add_text: str) -> None:
        super().__init__([Cell("named", title, _Named, stretch=1)], add_text)

    def value(self) -> list[Data]:
        named = [each["named"] for each in super().value()]
        taken, found = {key for key, _ in named}, []
        for key, text in named:
            found.append({"id": key or new_id(text, taken), "text": text[:200]})
            taken.add(found[-1]["id"])
        return found

    def set_value(self, value: Any) -> None:
        super().set_value([{"named": each} for each in value or ()])


class DueDaysEditor(RowsEditor):
    def __init__(self) -> None:
        cells = [
            Cell("day", "Dag", lambda: narrow(NumberEditor(whole=True), "000"), required=True),
            Cell("month", "Måned", lambda: ChoiceEditor(dict(enumerate(danish.MONTHS, 1))), stretch=1),
        ]
        super().__init__(cells, "Tilføj rate")
        self.setMaximumWidth(280)

    def value(self) -> Any:
        return [f"{each['month']:02}-{each['day']:02}" for each in super().value()]

    def set_value(self, value: Any) -> None:
        super().set_value([dict(zip(("month", "day"), map(int, due.split("-")), strict=True)) for due in value or ()])
