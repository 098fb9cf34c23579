"""The fields that describe a project: only those that the sheet asks for."""

from collections.abc import Iterator, Mapping
from typing import Any

from fjvdesk.billing.connections.offer import Pipework
from fjvdesk.billing.connections.outlook import FUELS
from fjvdesk.billing.connections.project import Development, Project
from fjvdesk.billing.pricing.premises import UNSTATED_NAMES
from fjvdesk.core.models import validated
from fjvdesk.core.problems import Missing
from fjvdesk.tariff import facts
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.ui.widgets.editors import ChoiceEditor, Editor, FlagEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Values
from fjvdesk.ui.widgets.premises import PartsEditor, narrow_number, premises_fields, premises_from, premises_values
from fjvdesk.ui.widgets.rows_editor import Cell, RowsEditor

_FIRST = ("type", "dwellings")
_NEVER = ("reduced_capacity_kw", "connected", "parts")
_RARE = ("agreed_m2", "area_method", "self_dug_m", "extra_meters", "actual_cost")
_WORK = ("pipe_m", "dn", "outer_mm", "self_dug_m", "extra_meters", "actual_cost")
_PRESENT = ("yearly_use", "price", "upkeep")
_HINTS = {"actual_cost": "Uden moms, og kun hvor der betales efter regning."}


class _NarrowParts(PartsEditor):
    """The table of building parts, made narrow because the form has only a third of the window."""

    def add_row(self, values: Mapping[str, Any] | None = None) -> dict[str, Editor]:
        editors = super().add_row(values)
        for editor in editors.values():
            if isinstance(editor, ChoiceEditor):
                editor.box.setMinimumContentsLength(2)
        return editors


def number_field(sheet: Sheet, key: str, hint: str = "") -> Field:
    fact = sheet.known_facts[key]
    return Field(key, fact.text, NumberEditor(fact.unit, whole=fact.unit == "stk."), hint=hint)


def extras_field() -> Field:
    cells = [
        Cell("text", "Tekst", TextEditor, required=True, stretch=1),
        Cell("quantity", "Antal", lambda: narrow_number(placeholder="1")),
        Cell("price", "Pris uden moms", lambda: NumberEditor(negative=True), required=True),
    ]
    return Field("extras", "Ekstra arbejde efter regning, eller rabat", RowsEditor(cells, "Tilføj linje"), wide=True)


def extras_from(values: Values) -> list[dict[str, Any]]:
    """The typed free lines, without their empty cells."""
    return [_filled_in(line, *line) for line in values.get("extras", ())]


def connection_fields(sheet: Sheet) -> tuple[list[Field], list[Field]]:
    """A connection's fields in two lists: those that most offers need, and the rare ones."""
    inputs = sheet.inputs("connection", "yearly", "usage")
    rare_keys = set(_RARE)
    if sheet.area and sheet.area.capacity:
        rare_keys.add("capacity_kw")
    if "type" not in inputs:
        rare_keys.add("type")
    of_premises = [field for field in premises_fields(sheet, {"type", *inputs}) if field.key not in _NEVER]
    in_order = [field for field in of_premises if field.key in _FIRST]
    in_order.append(Field("dwelling_m2", "Boligareal", NumberEditor("m²")))
    in_order += [number_field(sheet, key, _HINTS.get(key, "")) for key in _WORK if key in inputs]
    in_order += [field for field in of_premises if field.key not in _FIRST]
    usual = [field for field in in_order if field.key not in rare_keys]
    usual.append(Field("parts", "Kælder, garage, erhverv og lignende", _NarrowParts(sheet, least=0), wide=True))
    rare = [field for field in in_order if field.key in rare_keys]
    rare += _special(sheet, inputs)
    return usual, rare


def _special(sheet: Sheet, inputs: list[str]) -> Iterator[Field]:
    if "outside_area" in inputs:
        yield Field("outside_area", "", FlagEditor("Uden for forsyningsområdet"))
    if "existing_network" in inputs:
        yield Field("age_years", "Overtaget nets alder", NumberEditor("år", placeholder="intet net"))
        yield Field("compliant", "", FlagEditor("Nettet er i forskriftsmæssig stand"))
    yield Field("door", "Etage og dør", TextEditor())
    cells = [
        Cell("door", "Dør", _door, required=True),
        Cell("m2", "Areal, m²", narrow_number, required=True),
        Cell("use", "Anvendelse", lambda: _choice(sheet.known_uses | UNSTATED_NAMES), stretch=1),
        Cell("place", "Placering", lambda: _choice(facts.PLACES), stretch=1),
    ]
    if sheet.area and any(weight.direct_access is not None for weight in sheet.area.weights):
        cells.append(Cell("direct_access", "Direkte\nadgang", lambda: FlagEditor("")))
    if "capacity_kw" in inputs:
        cells.append(Cell("capacity_kw", "kW", narrow_number))
    hint = "Hver dør får sin egen måler."
    yield Field(
        "others", "Flere kundeforhold på ejendommen", RowsEditor(cells, "Tilføj kundeforhold"), hint=hint, wide=True
    )
    yield extras_field()
    yield Field("expected_mwh", "Forventet forbrug", NumberEditor("MWh om året", placeholder="efter areal"))
    yield Field("fuel", "Varme i dag", ChoiceEditor({None: "Sammenlign ikke", **FUELS}))
    yield Field("yearly_use", "Forbrug i dag", NumberEditor("om året"), required=True)
    yield Field("price", "Pris inkl. moms", NumberEditor("kr."), required=True)
    yield Field("upkeep", "Service og eftersyn", NumberEditor("kr. om året"))


def _choice(choices: dict[str, str]) -> ChoiceEditor:
    editor = ChoiceEditor(choices)
    editor.box.setMinimumContentsLength(3)
    return editor


def _door() -> TextEditor:
    editor = TextEditor()
    editor.setFixedWidth(editor.fontMetrics().horizontalAdvance("00. mf.") + 8)
    return editor


def development_fields(sheet: Sheet) -> tuple[list[Field], list[Field]]:
    """A development's usual and rare fields."""
    one_property = Field("one_property", "", FlagEditor("Andelsboliger på én ejendom"))
    return [number_field(sheet, "cost", "Uden moms."), number_field(sheet, "plots"), one_property], [extras_field()]


def relevant(values: Values) -> dict[str, bool]:
    """Whether to show each of the fields that matter only with some answer to another."""
    several = values.get("type") not in ("detached_house", *facts.BUSINESS_TYPES)
    return {
        "dwellings": several or values.get("dwellings") not in (1, None),
        "zone_payment": bool(values.get("zone")),
        "compliant": values.get("age_years") is not None,
        **dict.fromkeys(_PRESENT, bool(values.get("fuel"))),
    }


def project_values(sheet: Sheet, project: Project) -> Values:
    """The form's values for a project. `project_from` goes the other way."""
    extras = [line.model_dump() for line in project.extras]
    if project.development:
        return project.development.model_dump() | {"extras": extras}
    values = premises_values(sheet, project.premises)
    parts = project.premises.parts
    values["dwelling_m2"] = None
    # A first part that is only an area stands in a field of its own, and not in the table of parts.
    if parts and parts[0].model_dump(exclude_defaults=True).keys() == {"m2"}:
        values["dwelling_m2"] = parts[0].m2
        values["parts"] = values["parts"][1:]
    values |= project.work.model_dump(exclude_defaults=True)
    if project.work.existing_network:
        values |= project.work.existing_network.model_dump()
    values["others"] = []
    for unit in project.others:
        for position, part in enumerate(unit.parts):
            capacity_kw = unit.capacity_kw if position == 0 else None
            values["others"].append({"door": unit.door, "capacity_kw": capacity_kw, **part.model_dump()})
    if project.present:
        values |= project.present.model_dump()
    return values | {"extras": extras, "door": project.door, "expected_mwh": project.expected_mwh}


def project_from(values: Values, before: Project) -> Project:
    """The project that the form's values describe. What the form does not ask about stays as `before`."""
    if before.development:
        plan = validated(Development, {key: values[key] for key in Development.model_fields})
        return validated(Project, {"development": plan, "extras": extras_from(values)})
    home = [] if values.get("dwelling_m2") is None else [{"m2": values["dwelling_m2"]}]
    premises = premises_from({**values, "parts": [*home, *values.get("parts", ())]}, before.premises)
    unasked = before.work.model_dump(include=Pipework.model_fields.keys() - {*values, "existing_network"})
    work = unasked | _filled_in(values, *Pipework.model_fields)
    if values.get("age_years") is not None:
        work["existing_network"] = {"age_years": values["age_years"], "compliant": bool(values.get("compliant"))}
    present = _filled_in(values, "fuel", *_PRESENT) if values.get("fuel") else None
    others = _units(values.get("others", ()))
    project = {
        "premises": premises,
        "work": validated(Pipework, work),
        "others": others,
        "extras": extras_from(values),
        "present": present,
        **_filled_in(values, "door", "expected_mwh"),
    }
    return validated(Project, project)


def _filled_in(values: Values, *keys: str) -> Values:
    return {key: values[key] for key in keys if values.get(key) is not None}


def _units(rows: list[Values]) -> list[Values]:
    """The further customers on the property. Rows with the same door are parts of one."""
    units: dict[str, Values] = {}
    for row in rows:
        unit = units.setdefault(row["door"].casefold(), {"door": row["door"], "parts": []})
        unit["parts"].append(_filled_in(row, "m2", "use", "place", "direct_access"))
        if row.get("capacity_kw") is not None and "capacity_kw" in unit:
            raise Missing(f"Skriv hele effekten for »{row['door']}« i én af rækkerne.", field="others")
        unit |= _filled_in(row, "capacity_kw")
    return list(units.values())
