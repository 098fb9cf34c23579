"""The fields for one meter's registers, and for a meter that is being put up."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from PySide6.QtWidgets import QWidget

from fjvdesk.billing.aconto.cooling import Needs
from fjvdesk.billing.metering.meters import REGISTERS, Meter, Reading
from fjvdesk.billing.metering.plausible import typed_energy
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.core.units import DECIMALS, METER_UNITS, WATER
from fjvdesk.ui.widgets.basics import label
from fjvdesk.ui.widgets.editors import ChoiceEditor, FlagEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, Values

_UNITS = {"volume": "m³", "e8": "m³ × fremløb", "e9": "m³ × retur"}
_E8_AND_E9 = "E8 og E9 står i målerens display. Af dem regnes den gennemsnitlige fremløbs- og returtemperatur."


class EnergyEditor(NumberEditor):
    """Gives what was typed, since »18.123« can only be read beside the meter's other readings."""

    def value(self) -> str | None:
        return None if super().value() is None else self.line.text()

    def set_value(self, value: Any) -> None:
        self.line.setText("" if value is None else danish.number(value, at_least=DECIMALS[self.unit.text()]))


class _Registers:
    def __init__(self, key: int | str, unit: str, needs: Needs, *, required: bool) -> None:
        self.needs = needs
        self.key, self.energy = key, EnergyEditor(unit)
        self.fields = [
            Field(f"energy.{key}", "Energi", self.energy, required),
            Field(f"volume.{key}", REGISTERS["volume"], NumberEditor(_UNITS["volume"])),
        ]
        if needs.temperatures:
            self.fields += [
                Field(f"e8.{key}", REGISTERS["e8"], NumberEditor(_UNITS["e8"])),
                Field(f"e9.{key}", REGISTERS["e9"], NumberEditor(_UNITS["e9"]), hint=_E8_AND_E9),
            ]

    @property
    def volume_alone(self) -> bool:
        return self.energy.unit.text() == WATER

    def _with_volume(self, reading: Reading) -> Reading:
        """For a reading that a statement begins or ends on."""
        if self.needs.volume and reading.volume is None and not self.volume_alone:
            raise Refused("Udfyld »Volumen«. Takstbladet skal bruge m³ til opgørelsen.", field=f"volume.{self.key}")
        return reading

    def _reading(self, values: Values, day: date, meter: Meter | None) -> Reading | None:
        field = f"energy.{self.key}"
        others: dict[str, Any] = {name: values.get(f"{name}.{self.key}") for name in _UNITS}
        if self.volume_alone:
            others = {}
        if (typed := values.get(field)) is None:
            if any(each is not None for each in others.values()):
                raise Refused("Udfyld »Energi«.", field=field)
            return None
        try:
            return Reading(day, typed_energy(typed, self.energy.unit.text(), day, meter), **others)
        except Refused as refused:
            raise Refused(str(refused), field=field) from None


class MeterFields(_Registers):
    """For a meter that is on file. `items` is `fields` under a heading that tells its latest reading."""

    def __init__(self, meter: Meter, needs: Needs, *, required: bool = False, rollover: bool = False) -> None:
        if any(reading.e8 or reading.e9 for reading in meter.readings):  # a series that is begun is kept up
            needs = replace(needs, temperatures=True)
        super().__init__(meter.id or 0, meter.unit, needs, required=required)
        self.meter, self.id, self.heading = meter, meter.id or 0, label(role="heading")
        if meter.unit == WATER:
            self.fields = [Field(f"energy.{self.id}", REGISTERS["volume"], self.energy, required)]
        if rollover:
            self.fields.append(Field(f"rolled.{self.id}", "", FlagEditor("Tælleren er løbet rundt")))
        self.items: list[Field | QWidget] = [self.heading, *self.fields]
        self._tell(None)

    def reading(self, values: Values, day: date) -> Reading | None:
        """None when nothing was typed."""
        return self._reading(values, day, None if self.rolled(values) else self.meter)

    def needed(self, values: Values, day: date) -> Reading:
        if (found := self.reading(values, day)) is None:
            raise Refused(f"Udfyld »{self.fields[0].label}«.", field=f"energy.{self.id}")
        return found

    def final(self, values: Values, day: date) -> Reading:
        """The reading that a statement ends on, with all that the sheet needs."""
        return self._with_volume(self.needed(values, day))

    def rolled(self, values: Values) -> bool:
        return bool(values.get(f"rolled.{self.id}"))

    def values_of(self, reading: Reading) -> Values:
        rolled = any(each.day == reading.day for each in self.meter.rollovers)
        return {f"{name}.{self.id}": getattr(reading, name) for name in REGISTERS} | {f"rolled.{self.id}": rolled}

    def follow(self, form: Form, day: date | None, *, shown: bool = True) -> None:
        self._tell(day)
        self.heading.setVisible(shown)
        for field in self.fields:
            form.show_field(field.key, shown)

    def _tell(self, day: date | None) -> None:
        self.heading.setText(self.latest_text(day))

    def latest_text(self, day: date | None) -> str:
        text = f"Måler {self.meter.number}"
        if earlier := [each for each in self.meter.readings if day is None or each.day <= day]:
            last = earlier[-1]
            how = "skønnet til" if last.origin == "estimated" else "stod på"
            water = f" og {measure(last.volume, 'm³')}" if self.needs.volume and last.volume is not None else ""
            text += f" {how} {measure(last.energy, self.meter.unit)}{water} den {danish.day(last.day)}"
        return text


class NewMeterFields(_Registers):
    def __init__(self, unit: str = "MWh", needs: Needs | None = None, *, required: bool = True) -> None:
        super().__init__("new", unit, needs or Needs(), required=required)
        units, remote = ChoiceEditor({each: each for each in METER_UNITS}), FlagEditor("Fjernaflæst")
        units.set_value(unit)
        units.changed.connect(lambda: self._follow_unit(units.value()))
        self._other_registers = self.fields[1:]
        self._follow_unit(unit)
        remote.set_value(True)
        self.fields[:0] = [Field("meter_number", "Målernr.", TextEditor(), required), Field("unit", "Enhed", units)]
        self.fields.append(Field("remote", "", remote))

    def _follow_unit(self, unit: str) -> None:
        """A meter with volume alone has one figure."""
        self.energy.unit.setText(unit)
        name = "Målerstand" if unit == WATER else "Energi"
        at = next(at for at, field in enumerate(self.fields) if field.editor is self.energy)
        self.fields[at] = replace(self.fields[at], label=name)
        form = self._form()
        if form:
            form.rename(self.fields[at].key, name)
        for field in self._other_registers:
            field.editor.setEnabled(unit != WATER)
            if form:
                form.show_field(field.key, unit != WATER)

    def _form(self) -> Form | None:
        """None until the fields have been put in one."""
        holder = self.energy.parentWidget()
        while holder and not isinstance(holder, Form):
            holder = holder.parentWidget()
        return holder if isinstance(holder, Form) else None

    def start(self, values: Values, day: date) -> Reading:
        """A meter that starts from nothing does so in every register."""
        if (found := self._reading(values, day, None)) is None:
            raise Refused("Skriv, hvad måleren står på. En ny måler står på 0.", field="energy.new")
        if not found.energy and not found.volume and not self.volume_alone:
            return Reading(day, found.energy, Decimal(0), found.e8 or Decimal(0), found.e9 or Decimal(0))
        return self._with_volume(found)
