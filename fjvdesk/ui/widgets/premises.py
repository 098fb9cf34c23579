"""The fields for a property's facts: only those that the sheet asks for."""

from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from typing import Any

from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.tariff import facts
from fjvdesk.tariff.sheet import OwnFact, Sheet
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, Editor, FlagEditor, NumberEditor
from fjvdesk.ui.widgets.form import Field, Values
from fjvdesk.ui.widgets.rows_editor import Cell, RowsEditor

_NUMBERS = ("capacity_kw", "heated_m3", "capacity_mcal", "flow_m3h", "meter_size", "normal_year_mwh")
_OWN = "facts."


class PartsEditor(RowsEditor):
    """Shows the columns that the sheet's area rule looks at, and keeps what the others hold."""

    def __init__(self, sheet: Sheet, least: int = 1) -> None:
        weights = sheet.area.weights if sheet.area else ()
        self._uses = sheet.known_uses
        cells = [
            Cell("m2", "Areal, m²", narrow_number, required=True),
            Cell("use", "Anvendelse", lambda: ChoiceEditor(self._uses), stretch=1),
            Cell("place", "Placering", lambda: ChoiceEditor(facts.PLACES), stretch=1),
            Cell("heating", "Varme", lambda: ChoiceEditor({None: "Normalt", **facts.HEATINGS}), stretch=1),
            Cell("direct_access", "Direkte\nadgang", lambda: FlagEditor("")),
            Cell("agreement", "Skriftlig\naftale", lambda: FlagEditor("")),
        ]
        optional = ("heating", "direct_access", "agreement")
        unused = {key for key in optional if all(getattr(weight, key) in (None, ()) for weight in weights)}
        shown = [Cell(cell.key, "", _Kept) if cell.key in unused else cell for cell in cells]
        super().__init__(shown, "Tilføj bygningsdel", least=least)

    def add_row(self, values: Mapping[str, Any] | None = None) -> dict[str, Editor]:
        if values and (held_use := values.get("use")):  # a use that the sheet no longer has must not become dwelling
            self._uses.setdefault(held_use, f"{held_use} (ikke i takstbladet)")
        editors = super().add_row(values)
        use, place = editors["use"], editors["place"]

        def propose() -> None:
            """BBR seldom counts a basement or a garage as dwelling."""
            if use.value() == "dwelling" and place.value() not in ("floor", "attic"):
                use.set_value("ancillary")

        if isinstance(place, ChoiceEditor):
            place.box.activated.connect(propose)
        return editors

    def value(self) -> list[dict[str, Any]]:
        return [{key: value for key, value in part.items() if value is not None} for part in super().value()]


class _Kept(Editor):
    """Holds a value that this sheet does not ask for."""

    kept: Any = None

    def value(self) -> Any:
        return self.kept

    def set_value(self, value: Any) -> None:
        self.kept = value


def narrow_number(placeholder: str = "") -> NumberEditor:
    """For a row of a list."""
    editor = NumberEditor(placeholder=placeholder)
    editor.line.setFixedWidth(editor.fontMetrics().horizontalAdvance("00.000,0") + 14)
    editor.unit.hide()
    return editor


def premises_fields(sheet: Sheet, inputs: Collection[str]) -> Iterator[Field]:
    """`inputs` is what `Sheet.inputs` gives. The building parts are always asked for."""
    known = sheet.known_facts
    if "type" in inputs:
        yield Field("type", known["type"].text, ChoiceEditor(facts.TYPES))
    if "dwellings" in inputs:
        yield Field("dwellings", known["dwellings"].text, NumberEditor(whole=True), required=True)
    yield Field("parts", "Bygningsdele", PartsEditor(sheet), wide=True)
    for key in _NUMBERS:
        if key in inputs or (key == "normal_year_mwh" and "earlier_use_mwh" in inputs):
            yield Field(key, known[key].text, NumberEditor(known[key].unit))
    if "reduced_capacity_kw" in inputs:
        hint = "En ny nedsættelse har betingelser: brug »Nedsat effekt« under Mere."
        yield Field("reduced_capacity_kw", "Nedsat effekt", NumberEditor("kW"), hint=hint)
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


def _own_field(sheet: Sheet, fact: OwnFact) -> Field:
    if fact.kind == "flag":
        return Field(_OWN + fact.id, "", FlagEditor(fact.text))
    if fact.kind == "choice":
        return Field(
            _OWN + fact.id, fact.text, ChoiceEditor({None: "Ikke valgt", **sheet.known_facts[fact.id].choices})
        )
    return Field(_OWN + fact.id, fact.text, NumberEditor(fact.unit))


def premises_values(sheet: Sheet, premises: Premises) -> Values:
    values = premises.model_dump()
    for fact in sheet.facts:
        text = premises.facts.get(fact.id, fact.default)
        if fact.kind == "flag":
            values[_OWN + fact.id] = text == "true"
        else:
            values[_OWN + fact.id] = Decimal(text) if text and fact.kind == "number" else text
    return values


def premises_from(values: Values, before: Premises) -> Premises:
    """`before` with what the form's fields hold. Keys that are not about the premises are passed over."""
    own = before.facts | {key.removeprefix(_OWN): value for key, value in values.items() if key.startswith(_OWN)}
    texts = {
        key: str(each).lower() if isinstance(each, bool) else str(each) for key, each in own.items() if each is not None
    }
    return before.changed(**{key: value for key, value in values.items() if key in Premises.model_fields}, facts=texts)
