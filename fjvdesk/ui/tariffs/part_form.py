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
    """A field's key is the dotted path to its value under `at`. One that begins with _ only steers the form."""

    def __init__(
        self,
        data: Data,
        at: Location,
        items: Iterable[Field | str | QWidget],
        defaults: Mapping[str, Any] | None = None,
    ) -> None:
        super().__init__(items)
        self.at = at
        held, values = value_at(data, at), dict(defaults or {})
        for key, field in self.fields.items():
            path = key.removesuffix("price") if isinstance(field.editor, PriceEditor) else key
            if not key.startswith("_") and (value := look_up(held, path)) is not None:
                values[key] = value
        self.set_values(values)
        self.arrange()
        self.changed.connect(self.arrange)

    def arrange(self) -> None:
        """Shows the fields that the other fields call for."""

    def show_all(self, keys: Iterable[str], shown: object) -> None:
        for key in keys:
            if key in self.fields:
                self.show_field(key, bool(shown))

    def store(self, data: Data) -> None:
        """All of the form, or nothing while a field is wrong. A hidden field's value leaves the sheet."""
        held, values = value_at(data, self.at), self.values()
        for key, field in self.fields.items():
            if isinstance(field.editor, PriceEditor):
                for name in PRICE_KEYS:
                    put(held, key.removesuffix("price") + name, values.get(key, {}).get(name))
            elif not key.startswith("_"):
                put(held, key, values.get(key))

    def mark(self, problems: Sequence[Problem], *, focus: bool = False) -> None:
        """Shows those of the sheet's problems that are about these fields."""
        keyed = (replace(each, field=self.key_of(each.field)) for each in problems)
        self.show_problems([each for each in keyed if each.field], focus=focus)

    def key_of(self, path: str) -> str:
        """The field that holds the value at a path from the top of the sheet, if any does."""
        start = f"{path_of(self.at)}." if self.at else ""
        if not path.startswith(start):
            return ""
        steps = ["price" if step in PRICE_KEYS else step for step in path.removeprefix(start).split(".")]
        paths = [".".join(steps[:count]) for count in range(len(steps), 0, -1)]
        inside = [key for key in self.fields if key.startswith(f"{paths[0]}.")]
        return next((key for key in (*paths, *inside) if key in self.fields and key not in self._hidden), "")


def text_field(key: str = "text", name: str = "Tekst") -> Field:
    return Field(key, name, name_editor(), required=True)


def clause_field(key: str = "clause") -> Field:
    return Field(key, "Henvisning", TextEditor("Afsnit eller punkt i takstbladet"))


def flag_field(key: str, text: str) -> Field:
    return Field(key, "", FlagEditor(text), wide=True)


def assumed_field(key: str = "assumed", what: str = "Værdierne") -> Field:
    return flag_field(key, f"{what} er antaget, ikke bekræftet af værket")


class PricesForm(PartForm):
    """The usual job: changing a few prices."""

    def __init__(self, data: Data, found: Sequence[Price], intro: str = "") -> None:
        fields = []
        for price in found:
            editor = PriceEditor(price.text, price.unit.removeprefix("kr. ").replace("pr. ", "pr.\N{NO-BREAK SPACE}"))
            editor.set_vat(price.vat)
            fields.append(Field(f"{path_of(price.location)}.price", price.text, editor))
        super().__init__(data, (), fields)
        self._layout.setRowWrapPolicy(QFormLayout.RowWrapPolicy.DontWrapRows)
        self._layout.setVerticalSpacing(3)
        for at in reversed(range(len(found))):
            name = self._layout.labelForField(self._rows[fields[at].key])
            if isinstance(name, QLabel):
                name.setWordWrap(True)
                name.setFixedWidth(self.fontMetrics().averageCharWidth() * 27)
            if not at or found[at].group != found[at - 1].group:
                heading = "" if intro else GROUPS[found[at].group]
                self._layout.insertRow(at, label(heading, "heading", wrap=False), self._titles())
        if intro:
            self._layout.insertRow(0, label(intro))

    def _titles(self) -> QWidget:
        titles = [label(text, "muted", wrap=False) for text in ("Uden moms", "Med moms")]
        for title in titles:
            title.setFixedWidth(self.fontMetrics().horizontalAdvance(PRICE_WIDTH) + 14)
        return holding(row(*titles, None))
