"""Conditions and price tables: inputs whose shape follows the fact that is chosen."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from PySide6.QtWidgets import QBoxLayout, QWidget

from fjvdesk.core import danish
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.tariff import describe
from fjvdesk.tariff.facts import Fact
from fjvdesk.tariff.write import Data
from fjvdesk.ui.tariffs.inputs import DataRows, SeveralEditor, narrow, price_cell
from fjvdesk.ui.widgets.basics import column, row
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, Editor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.rows_editor import Cell, RowsEditor

_RELATIONS = {"is": "er", **describe.NUMBER_RELATIONS}
_RELATIONS_BY_KIND = {"number": _RELATIONS, "date": describe.DATE_RELATIONS}


def fact_texts(facts: Mapping[str, Fact]) -> dict[str, str]:
    return {
        name: f"{fact.text}, {fact.unit}" if fact.unit not in ("", "stk.") and fact.unit not in fact.text else fact.text
        for name, fact in facts.items()
    }


class _Numbers(TextEditor):
    """One number, or several with semicolons between them."""

    def value(self) -> Any:
        return [f"{danish.parse_number(part):f}" for part in super().value().split(";") if part.strip()]

    def set_value(self, value: Any) -> None:
        super().set_value("; ".join(danish.number(Decimal(each)) for each in value or ()))


def _values_editor(fact: Fact | None, none: str) -> Editor:
    if fact is None or fact.kind == "number":
        return _Numbers(fact.unit if fact else "")
    if fact.kind == "date":
        return DayEditor()
    return SeveralEditor(describe.choices(fact), none)


def _replace(owner: Editor, layout: QBoxLayout, old: Editor, new: Editor, after: QWidget) -> None:
    layout.replaceWidget(old, new)
    old.hide()
    old.deleteLater()
    new.show()
    QWidget.setTabOrder(after, new)
    new.changed.connect(owner.changed)


class _Comparison(Editor):
    """A fact, a relation and its values."""

    def __init__(self, facts: Mapping[str, Fact]) -> None:
        super().__init__()
        self.facts = facts
        self.fact, self.relation = ChoiceEditor({None: "Vælg oplysning", **fact_texts(facts)}), ChoiceEditor(_RELATIONS)
        self.values: Editor = _Numbers()
        self.relation.box.setAccessibleName("Forhold")
        self._row = row(self.fact, self.relation, self.values)
        for at, share in enumerate((3, 0, 2)):
            self._row.setStretch(at, share)
        self.setLayout(self._row)
        self.setFocusProxy(self.fact.box)
        self.fact.changed.connect(self._follow)
        self.relation.changed.connect(self.changed)

    def _follow(self) -> None:
        fact = self.facts.get(self.fact.value())
        self.relation.set_choices(_RELATIONS_BY_KIND.get(fact.kind if fact else "number", {"is": "er"}))
        old, self.values = self.values, _values_editor(fact, "Vælg")
        (self.values.focusProxy() or self.values).setAccessibleName("Værdi")
        _replace(self, self._row, old, self.values, self.relation)
        self.changed.emit()

    def value(self) -> tuple[str, str, Any] | None:
        name, relation, values = self.fact.value(), self.relation.value(), self.values.value()
        if name is None:
            return None
        if isinstance(self.values, DayEditor):
            if values is None:
                raise Missing("Angiv en dato.")
            return name, relation, values
        if not values or (relation != "is" and len(values) > 1):
            raise Missing("Angiv én værdi." if values else "Angiv en værdi.")
        return name, relation, values if relation == "is" else Decimal(values[0])

    def set_value(self, value: Any) -> None:
        name, relation, values = value
        self.fact.set_value(name)
        self.relation.set_value(relation)
        self.values.set_value(values if relation == "is" or isinstance(self.values, DayEditor) else [values])


class ConditionsEditor(RowsEditor):
    def __init__(self, facts: Mapping[str, Fact]) -> None:
        super().__init__([Cell("test", "Gælder kun, når", lambda: _Comparison(facts), stretch=1)], "Tilføj betingelse")

    def value(self) -> Any:
        when: dict[str, Data] = {}
        for name, relation, values in (each["test"] for each in super().value()):
            if relation in when.setdefault(name, {}):
                raise Refused("Den samme betingelse står to gange. Fjern den ene, eller saml værdierne.")
            when[name][relation] = values
        return when

    def set_value(self, value: Any) -> None:
        super().set_value([{"test": (name, *pair)} for name, each in (value or {}).items() for pair in each.items()])


class PriceTableEditor(Editor):
    def __init__(self, facts: Mapping[str, Fact]) -> None:
        super().__init__()
        self.facts = {name: fact for name, fact in facts.items() if fact.kind != "date"}
        self.by = ChoiceEditor(fact_texts(self.facts))
        self.rows = self._rows()
        self._column = column(self.by, self.rows)
        self.setLayout(self._column)
        self.setFocusProxy(self.by.box)
        self.rows.changed.connect(self.changed)
        self.by.changed.connect(self._follow)

    def _rows(self) -> DataRows:
        fact = self.facts[self.by.value()]
        values = Cell(
            "is", "Eller netop" if fact.kind == "number" else "Er", lambda: _values_editor(fact, "Øvrige"), stretch=1
        )
        limits = []
        if fact.kind == "number":
            limits.append(Cell("up_to", "Til og med", lambda: narrow(NumberEditor())))
            limits.append(Cell("below", "Eller under", lambda: narrow(NumberEditor())))
        return DataRows([*limits, values, price_cell()], "Tilføj række", least=2)

    def _follow(self) -> None:
        """The prices stay, since only what chooses among them has changed."""
        old, self.rows = self.rows, self._rows()
        try:
            self.rows.set_value([{key: each for key, each in kept.items() if key != "is"} for kept in old.value()])
        except Refused:
            self.rows.set_value([])
        _replace(self, self._column, old, self.rows, self.by)
        self.changed.emit()

    def value(self) -> Data:
        return {"by": self.by.value(), "rows": rows} if (rows := self.rows.value()) else {}

    def set_value(self, value: Any) -> None:
        if value:
            self.by.set_value(value["by"])
            self.rows.set_value(value["rows"])
