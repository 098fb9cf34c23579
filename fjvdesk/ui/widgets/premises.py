"""The fields for a property's facts: only those that the sheet asks for."""

from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from typing import Any

from fjvdesk.billing.pricing.premises import UNSTATED_NAMES, Premises
from fjvdesk.tariff import facts
from fjvdesk.tariff.sheet import OwnFact, Sheet
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, Editor, FlagEditor, NumberEditor
from fjvdesk.ui.widgets.form import Field, Values
from fjvdesk.ui.widgets.rows_editor import Cell, RowsEditor

_NUMBERS = ("capacity_kw", "heated_m3", "capacity_mcal", "flow_m3h", "meter_size", "normal_year_mwh")
_OWN = "facts."  # begins the key of a field for a fact that the sheet itself defines


class PartsEditor(RowsEditor):
    """Shows the columns that the sheet's area rule looks at, and keeps what the others hold."""

    def __init__(self, sheet: Sheet, least: int = 1) -> None:
        weights = sheet.area.weights if sheet.area else ()
        self._uses = sheet.known_uses | UNSTATED_NAMES
        cells = [
            Cell("m2", "Areal, m²", narrow_number, required=True),
            Cell("use", "Anvendelse", lambda: ChoiceEditor(self._uses), stretch=1),
            Cell("place", "Placering", lambda: ChoiceEditor(facts.PLACES), stretch=1),
            Cell("heating", "Varme", lambda: ChoiceEditor({None: "Normalt", **facts.HEATINGS}), stretch=1),
            Cell("direct_access", "Direkte\nadgang", lambda: FlagEditor("")),
            Cell("agreement", "Skriftlig\naftale", lambda: FlagEditor("")),
        ]
        looked_at = {
            "heating": any(weight.heating for weight in weights),
            "direct_access": any(weight.direct_access is not None for weight in weights),
            "agreement": any(weight.agreement is not None for weight in weights),
        }
        for position, cell in enumerate(cells):
            if cell.key in looked_at and not looked_at[cell.key]:
                cells[position] = Cell(cell.key, "", _Kept)
        super().__init__(cells, "Tilføj bygningsdel", least=least)

    def add_row(self, values: Mapping[str, Any] | None = None) -> dict[str, Editor]:
        stored_use = values.get("use") if values else None
        if stored_use:  # a use that the sheet no longer has must not become dwelling
            self._uses.setdefault(stored_use, f"{stored_use} (ikke i takstbladet)")
        editors = super().add_row(values)
        use = editors["use"]
        place = editors["place"]

        def propose() -> None:
            """BBR seldom counts a basement or a garage as dwelling."""
            if use.value() == "dwelling" and place.value() not in ("floor", "attic"):
                use.set_value("ancillary")

        if isinstance(place, ChoiceEditor):
            place.box.activated.connect(propose)
        return editors

    def value(self) -> list[dict[str, Any]]:
        parts = []
        for part in super().value():
            parts.append({name: value for name, value in part.items() if value is not None})
        return parts


class _Kept(Editor):
    """Holds a value that this sheet does not ask for."""

    kept: Any = None

    def value(self) -> Any:
        return self.kept

    def set_value(self, value: Any) -> None:
        self.kept = value


def narrow_number(placeholder: str = "") -> NumberEditor:
    """A field for a number that fits in a row of a list."""
    editor = NumberEditor(placeholder=placeholder)
    editor.line.setFixedWidth(editor.fontMetrics().horizontalAdvance("00.000,0") + 14)
    editor.unit.hide()
    return editor


def premises_fields(sheet: Sheet, inputs: Collection[str]) -> Iterator[Field]:
    """The fields for the `inputs` that `Sheet.inputs` gives. The building parts are always asked for."""
    known = sheet.known_facts
    if "type" in inputs:
        yield Field("type", known["type"].text, ChoiceEditor(facts.TYPES))
    if "dwellings" in inputs:
        yield Field("dwellings", known["dwellings"].text, NumberEditor(whole=True), required=True)
    yield Field("parts", "Bygningsdele", PartsEditor(sheet), wide=True)
    yield from _number_fields(sheet, inputs)
    if "area_method" in inputs:
        yield Field("area_method", "Blandet anvendelse", ChoiceEditor(facts.AREA_METHODS))
    if "agreed_m2" in inputs:
        yield Field("agreed_m2", "Aftalt areal", NumberEditor("m²", placeholder="intet"))
    if "zone" in inputs:
        yield Field("zone", known["zone"].text, ChoiceEditor({None: "Intet", **known["zone"].choices}))
    if "zone_payment" in inputs:
        yield Field("zone_payment", known["zone_payment"].text, ChoiceEditor(facts.ZONE_PAYMENTS))
    if "connected" in inputs:
        yield Field("connected", "Tilsluttet", DayEditor())
    yield from (_own_field(sheet, fact) for fact in sheet.facts if fact.id in inputs)


def _number_fields(sheet: Sheet, inputs: Collection[str]) -> Iterator[Field]:
    known = sheet.known_facts
    for name in _NUMBERS:
        if name in inputs or (name == "normal_year_mwh" and "earlier_use_mwh" in inputs):
            yield Field(name, known[name].text, NumberEditor(known[name].unit))
    if "reduced_capacity_kw" in inputs:
        hint = "En ny nedsættelse har betingelser: brug »Nedsat effekt« under Mere › Installationen."
        yield Field("reduced_capacity_kw", "Nedsat effekt", NumberEditor("kW"), hint=hint)


def _own_field(sheet: Sheet, fact: OwnFact) -> Field:
    if fact.kind == "flag":
        return Field(_OWN + fact.id, "", FlagEditor(fact.text))
    if fact.kind == "choice":
        editor = ChoiceEditor({None: "Ikke valgt", **sheet.known_facts[fact.id].choices})
        return Field(_OWN + fact.id, fact.text, editor)
    return Field(_OWN + fact.id, fact.text, NumberEditor(fact.unit))


def premises_values(sheet: Sheet, premises: Premises) -> Values:
    """What the fields of `premises_fields` show for these premises."""
    values = premises.model_dump()
    for fact in sheet.facts:
        text = premises.facts.get(fact.id, fact.default)
        if fact.kind == "flag":
            values[_OWN + fact.id] = text == "true"
        elif fact.kind == "number" and text:
            values[_OWN + fact.id] = Decimal(text)
        else:
            values[_OWN + fact.id] = text
    return values


def _as_text(value: object) -> str:
    """A fact of the sheet's own as it is stored: a flag is "true" or "false"."""
    return str(value).lower() if isinstance(value, bool) else str(value)


def premises_from(values: Values, before: Premises) -> Premises:
    """`before` with what the form's fields hold. Keys that are not about the premises are passed over."""
    own_facts: dict[str, Any] = dict(before.facts)
    changes = {}
    for name, value in values.items():
        if name.startswith(_OWN):
            own_facts[name.removeprefix(_OWN)] = value
        elif name in Premises.model_fields:
            changes[name] = value
    texts = {fact_id: _as_text(value) for fact_id, value in own_facts.items() if value is not None}
    return before.changed(**changes, facts=texts)
