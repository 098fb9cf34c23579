"""A form over one part of a sheet's plain data, and the form that holds every price."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QFormLayout, QLabel, QWidget

from fjvdesk.core.models import Location, path_of
from fjvdesk.core.problems import Problem
from fjvdesk.tariff.outline import look_up, put
from fjvdesk.tariff.prices import GROUPS, PRICE_KEYS, Price
from fjvdesk.tariff.write import Data, value_at
from fjvdesk.ui.tariffs.inputs import PRICE_WIDTH, PriceEditor, name_editor
from fjvdesk.ui.widgets.basics import holding, label, row
from fjvdesk.ui.widgets.editors import FlagEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form


class PartForm(Form):
    """A form that edits the part of a sheet's data at `location`.

    A field's key is the dotted path to its value within that part. A key that begins with _ only steers the form.
    """

    def __init__(
        self,
        data: Data,
        location: Location,
        items: Iterable[Field | str | QWidget],
        defaults: Mapping[str, Any] | None = None,
    ) -> None:
        super().__init__(items)
        self.location = location
        part = value_at(data, location)
        values = dict(defaults or {})
        for field_key, field in self.fields.items():
            path = field_key.removesuffix("price") if isinstance(field.editor, PriceEditor) else field_key
            if field_key.startswith("_"):
                continue
            value = look_up(part, path)
            if value is not None:
                values[field_key] = value
        self.set_values(values)
        self.arrange()
        self.changed.connect(self.arrange)

    def arrange(self) -> None:
        """Shows the fields that the other fields call for."""

    def show_all(self, keys: Iterable[str], visible: object) -> None:
        for field_key in keys:
            if field_key in self.fields:
                self.show_field(field_key, bool(visible))

    def store(self, data: Data) -> None:
        """Writes the form into the data, or nothing while a field is wrong. A hidden field's value leaves the sheet."""
        part = value_at(data, self.location)
        values = self.values()
        for field_key, field in self.fields.items():
            if isinstance(field.editor, PriceEditor):
                for name in PRICE_KEYS:
                    put(part, field_key.removesuffix("price") + name, values.get(field_key, {}).get(name))
            elif not field_key.startswith("_"):
                put(part, field_key, values.get(field_key))

    def mark(self, problems: Sequence[Problem], *, focus: bool = False) -> None:
        """Shows those of the sheet's problems that are about these fields."""
        marked = []
        for problem in problems:
            if field_key := self.key_of(problem.field):
                marked.append(replace(problem, field=field_key))
        self.show_problems(marked, focus=focus)

    def key_of(self, path: str) -> str:
        """The key of the visible field that holds the value at a path from the top of the sheet, or "".

        In the form for `yearly.0`, the path `yearly.0.bands.1.price` leads to the field `bands`.
        """
        start = f"{path_of(self.location)}." if self.location else ""
        if not path.startswith(start):
            return ""
        steps = ["price" if step in PRICE_KEYS else step for step in path.removeprefix(start).split(".")]
        # The value's own field is best, then one that holds the value among others, then one for a part of it.
        around = [".".join(steps[:count]) for count in range(len(steps), 0, -1)]
        inside = [field_key for field_key in self.fields if field_key.startswith(f"{around[0]}.")]
        for field_key in (*around, *inside):
            if field_key in self.fields and field_key not in self._hidden:
                return field_key
        return ""


def text_field(field_key: str = "text", name: str = "Tekst") -> Field:
    return Field(field_key, name, name_editor(), required=True)


def clause_field(field_key: str = "clause") -> Field:
    return Field(field_key, "Henvisning", TextEditor("Afsnit eller punkt i takstbladet"))


def flag_field(field_key: str, text: str) -> Field:
    return Field(field_key, "", FlagEditor(text), wide=True)


def assumed_field(field_key: str = "assumed", what: str = "Værdierne") -> Field:
    return flag_field(field_key, f"{what} er antaget, ikke bekræftet af værket")


class PricesForm(PartForm):
    """A list of prices under the headings of their groups, for the usual job of changing a few of them."""

    def __init__(self, data: Data, prices: Sequence[Price], intro: str = "") -> None:
        fields = []
        for price in prices:
            unit = price.unit.removeprefix("kr. ").replace("pr. ", "pr.\N{NO-BREAK SPACE}")
            editor = PriceEditor(price.text, unit)
            editor.set_vat(price.vat)
            fields.append(Field(f"{path_of(price.location)}.price", price.text, editor))
        super().__init__(data, (), fields)
        self._layout.setRowWrapPolicy(QFormLayout.RowWrapPolicy.DontWrapRows)
        self._layout.setVerticalSpacing(3)
        for position in reversed(range(len(prices))):
            name = self._layout.labelForField(self._rows[fields[position].key])
            if isinstance(name, QLabel):
                name.setWordWrap(True)
                name.setFixedWidth(self.fontMetrics().averageCharWidth() * 27)
            if position == 0 or prices[position].group != prices[position - 1].group:
                heading = "" if intro else GROUPS[prices[position].group]
                self._layout.insertRow(position, label(heading, "heading", wrap=False), self._titles())
        if intro:
            self._layout.insertRow(0, label(intro))

    def _titles(self) -> QWidget:
        titles = [label(text, "muted", wrap=False) for text in ("Uden moms", "Med moms")]
        for title in titles:
            title.setFixedWidth(self.fontMetrics().horizontalAdvance(PRICE_WIDTH) + 14)
        return holding(row(*titles, None))
