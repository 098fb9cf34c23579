"""Conditions and price tables: inputs whose shape follows the fact that is chosen."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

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
    """The name of each fact in a list of choices, with its unit where that adds something."""
    texts = {}
    for name, fact in facts.items():
        if fact.unit in ("", "stk.") or fact.unit in fact.text:
            texts[name] = fact.text
        else:
            texts[name] = f"{fact.text}, {fact.unit}"
    return texts


class _Condition(NamedTuple):
    fact: str
    relation: str
    values: Any


class _Numbers(TextEditor):
    """One number, or several with semicolons between them."""

    def value(self) -> Any:
        return [f"{danish.parse_number(part):f}" for part in super().value().split(";") if part.strip()]

    def set_value(self, value: Any) -> None:
        super().set_value("; ".join(danish.number(Decimal(number)) for number in value or ()))


def _values_editor(fact: Fact | None, empty_text: str) -> Editor:
    if fact is None or fact.kind == "number":
        return _Numbers(fact.unit if fact else "")
    if fact.kind == "date":
        return DayEditor()
    return SeveralEditor(describe.choices(fact), empty_text)


def _replace(owner: Editor, layout: QBoxLayout, old: Editor, new: Editor, after: QWidget) -> None:
    """Puts the editor `new` in the place of `old`, next after `after` in the tab order."""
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
        self.fact = ChoiceEditor({None: "Vælg oplysning", **fact_texts(facts)})
        self.relation = ChoiceEditor(_RELATIONS)
        self.values: Editor = _Numbers()
        self.relation.box.setAccessibleName("Forhold")
        self.values.set_accessible_name("Værdi")
        self._row = row(self.fact, self.relation, self.values)
        for position, share in enumerate((3, 0, 2)):
            self._row.setStretch(position, share)
        self.setLayout(self._row)
        self.setFocusProxy(self.fact.box)
        self.fact.changed.connect(self._follow)
        self.relation.changed.connect(self.changed)

    def _follow(self) -> None:
        """Offers the relations and the kind of value that suit the chosen fact."""
        fact = self.facts.get(self.fact.value())
        self.relation.set_choices(_RELATIONS_BY_KIND.get(fact.kind if fact else "number", {"is": "er"}))
        old = self.values
        self.values = _values_editor(fact, "Vælg")
        self.values.set_accessible_name("Værdi")
        _replace(self, self._row, old, self.values, self.relation)
        self.changed.emit()

    def value(self) -> _Condition | None:
        name = self.fact.value()
        relation = self.relation.value()
        values = self.values.value()
        if name is None:
            return None
        if isinstance(self.values, DayEditor):
            if values is None:
                raise Missing("Angiv en dato.")
            return _Condition(name, relation, values)
        if not values:
            raise Missing("Angiv en værdi.")
        if relation == "is":
            return _Condition(name, relation, values)
        if len(values) > 1:
            raise Missing("Angiv én værdi.")
        return _Condition(name, relation, Decimal(values[0]))

    def set_value(self, value: Any) -> None:
        name, relation, values = value
        self.fact.set_value(name)
        self.relation.set_value(relation)
        self.values.set_value(values if relation == "is" or isinstance(self.values, DayEditor) else [values])


class ConditionsEditor(RowsEditor):
    """The `when` of a charge or a rule, with one comparison in each row."""

    def __init__(self, facts: Mapping[str, Fact]) -> None:
        super().__init__([Cell("test", "Gælder kun, når", lambda: _Comparison(facts), stretch=1)], "Tilføj betingelse")

    def value(self) -> Any:
        when: dict[str, Data] = {}
        for cells in super().value():
            condition = cells["test"]
            relations = when.setdefault(condition.fact, {})
            if condition.relation in relations:
                raise Refused("Den samme betingelse står to gange. Fjern den ene, eller saml værdierne.")
            relations[condition.relation] = condition.values
        return when

    def set_value(self, value: Any) -> None:
        rows = []
        for fact, relations in (value or {}).items():
            for relation, values in relations.items():
                rows.append({"test": _Condition(fact, relation, values)})
        super().set_value(rows)


class PriceTableEditor(Editor):
    """A table of prices, and the fact that chooses among its rows."""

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
        title = "Eller netop" if fact.kind == "number" else "Er"
        values = Cell("is", title, lambda: _values_editor(fact, "Øvrige"), stretch=1)
        limits = []
        if fact.kind == "number":
            limits.append(Cell("up_to", "Til og med", lambda: narrow(NumberEditor())))
            limits.append(Cell("below", "Eller under", lambda: narrow(NumberEditor())))
        return DataRows([*limits, values, price_cell()], "Tilføj række", least=2)

    def _follow(self) -> None:
        """Gives the table the columns of the newly chosen fact. The prices stay."""
        old = self.rows
        self.rows = self._rows()
        try:
            kept_rows = old.value()
            for cells in kept_rows:
                cells.pop("is", None)
            self.rows.set_value(kept_rows)
        except Refused:
            self.rows.set_value([])
        _replace(self, self._column, old, self.rows, self.by)
        self.changed.emit()

    def value(self) -> Data:
        rows = self.rows.value()
        return {"by": self.by.value(), "rows": rows} if rows else {}

    def set_value(self, value: Any) -> None:
        if value:
            self.by.set_value(value["by"])
            self.rows.set_value(value["rows"])
