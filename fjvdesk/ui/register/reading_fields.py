"""The fields for one meter's registers, and for a meter that is being put up."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from PySide6.QtWidgets import QWidget

from fjvdesk.billing.aconto.cooling import Needs
from fjvdesk.billing.metering.meters import REGISTERS, Meter, Reading, ReadingOrigin
from fjvdesk.billing.metering.plausible import typed_energy
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.core.units import DECIMALS, METER_UNITS, WATER
from fjvdesk.ui.widgets.basics import label
from fjvdesk.ui.widgets.editors import ChoiceEditor, FlagEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, Values

_UNITS = {"volume": "m³", "e8": "m³ × fremløb", "e9": "m³ × retur"}
_E8_AND_E9 = "De to tællere står i målerens display. Af dem regnes den gennemsnitlige fremløbs- og returtemperatur."


class EnergyEditor(NumberEditor):
    """Gives what was typed, since »18.123« can only be read beside the meter's other readings."""

    def value(self) -> str | None:
        return None if super().value() is None else self.line.text()

    def set_value(self, value: Any) -> None:
        self.line.setText("" if value is None else danish.number(value, at_least=DECIMALS[self.unit.text()]))


class _Registers:
    """A field for each register that the sheet needs.

    A form may hold several meters, so the fields' keys end in the meter's `key`: "energy.7", or "energy.new".
    """

    def __init__(self, key: int | str, unit: str, needs: Needs, *, required: bool) -> None:
        self.needs = needs
        self.key = key
        self.energy = EnergyEditor(unit)
        self.fields = [
            Field(f"energy.{key}", "Energi", self.energy, required=required),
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
        """The reading that a statement begins or ends on. Refuses if it lacks the m³ that the sheet needs."""
        if self.needs.volume and reading.volume is None and not self.volume_alone:
            raise Refused("Udfyld »Volumen«. Takstbladet skal bruge m³ til opgørelsen.", field=f"volume.{self.key}")
        return reading

    def _reading(self, values: Values, day: date, meter: Meter | None) -> Reading | None:
        """The typed reading, or None if nothing was typed. `meter` helps to tell what »18.123« means."""
        field = f"energy.{self.key}"
        others: dict[str, Any] = {name: values.get(f"{name}.{self.key}") for name in _UNITS}
        if self.volume_alone:
            others = {}
        typed = values.get(field)
        if typed is None:
            if any(figure is not None for figure in others.values()):
                raise Refused("Udfyld »Energi«.", field=field)
            return None
        try:
            return Reading(day, typed_energy(typed, self.energy.unit.text(), day, meter), **others)
        except Refused as refused:
            raise Refused(str(refused), field=field) from None


class MeterFields(_Registers):
    """The fields for a meter that is on file. `items` is `fields` under a heading that tells its latest reading."""

    def __init__(self, meter: Meter, needs: Needs, *, required: bool = False, rollover: bool = False) -> None:
        if any(reading.e8 or reading.e9 for reading in meter.readings):  # a series that is begun is kept up
            needs = replace(needs, temperatures=True)
        super().__init__(meter.id or 0, meter.unit, needs, required=required)
        self.meter = meter
        self.id = meter.id or 0
        self.heading = label(role="heading")
        if meter.unit == WATER:
            self.fields = [Field(f"energy.{self.id}", REGISTERS["volume"], self.energy, required=required)]
        if rollover:
            self.fields.append(Field(f"rolled.{self.id}", "", FlagEditor("Tælleren er løbet rundt")))
        self.items: list[Field | QWidget] = [self.heading, *self.fields]
        self.heading.setText(self.latest_text(None))

    def reading(self, values: Values, day: date) -> Reading | None:
        """The typed reading, or None when nothing was typed."""
        return self._reading(values, day, None if self.rolled(values) else self.meter)

    def needed(self, values: Values, day: date) -> Reading:
        """The typed reading. Refuses when nothing was typed."""
        reading = self.reading(values, day)
        if reading is None:
            raise Refused(f"Udfyld »{self.fields[0].label}«.", field=f"energy.{self.id}")
        return reading

    def final(self, values: Values, day: date) -> Reading:
        """The reading that a statement ends on, with all that the sheet needs."""
        return self._with_volume(self.needed(values, day))

    def rolled(self, values: Values) -> bool:
        return bool(values.get(f"rolled.{self.id}"))

    def values_of(self, reading: Reading) -> Values:
        """What the fields show for a reading that is on file."""
        return {
            f"energy.{self.id}": reading.energy,
            f"volume.{self.id}": reading.volume,
            f"e8.{self.id}": reading.e8,
            f"e9.{self.id}": reading.e9,
            f"rolled.{self.id}": any(rollover.day == reading.day for rollover in self.meter.rollovers),
        }

    def follow(self, form: Form, day: date | None, *, shown: bool = True) -> None:
        """Shows or hides the fields, under the latest reading up to that day."""
        self.heading.setText(self.latest_text(day))
        self.heading.setVisible(shown)
        for field in self.fields:
            form.show_field(field.key, shown)

    def latest_text(self, day: date | None) -> str:
        """Names the meter with its latest reading up to that day, or its very latest if no day is given."""
        text = f"Måler {self.meter.number}"
        earlier = [reading for reading in self.meter.readings if day is None or reading.day <= day]
        if earlier:
            last = earlier[-1]
            how = "skønnet til" if last.origin == ReadingOrigin.ESTIMATED else "stod på"
            water = f" og {measure(last.volume, 'm³')}" if self.needs.volume and last.volume is not None else ""
            text += f" {how} {measure(last.energy, self.meter.unit)}{water} den {danish.day(last.day)}"
        return text


class NewMeterFields(_Registers):
    """The fields for a meter that is being put up: its number, its unit and what it starts on."""

    def __init__(self, unit: str = "MWh", needs: Needs | None = None, *, required: bool = True) -> None:
        super().__init__("new", unit, needs or Needs(), required=required)
        units = ChoiceEditor({meter_unit: meter_unit for meter_unit in METER_UNITS})
        remote = FlagEditor("Fjernaflæst")
        units.set_value(unit)
        units.changed.connect(lambda: self._follow_unit(units.value()))
        self._other_registers = self.fields[1:]
        self._follow_unit(unit)
        remote.set_value(True)
        self.fields = [
            Field("meter_number", "Målernr.", TextEditor(), required=required),
            Field("unit", "Enhed", units),
            *self.fields,
            Field("remote", "", remote),
        ]

    def _follow_unit(self, unit: str) -> None:
        """Fits the fields to the unit. A meter with volume alone has one figure, called Målerstand."""
        self.energy.unit.setText(unit)
        name = "Målerstand" if unit == WATER else "Energi"
        position = next(position for position, field in enumerate(self.fields) if field.editor is self.energy)
        self.fields[position] = replace(self.fields[position], label=name)
        form = self._form()
        if form:
            form.rename(self.fields[position].key, name)
        for field in self._other_registers:
            field.editor.setEnabled(unit != WATER)
            if form:
                form.show_field(field.key, unit != WATER)

    def _form(self) -> Form | None:
        """The form that holds the fields, or None until they have been put in one."""
        holder = self.energy.parentWidget()
        while holder and not isinstance(holder, Form):
            holder = holder.parentWidget()
        return holder if isinstance(holder, Form) else None

    def start(self, values: Values, day: date) -> Reading:
        """The reading that the meter starts on. One that starts from nothing does so in every register."""
        reading = self._reading(values, day, None)
        if reading is None:
            raise Refused("Skriv, hvad måleren står på. En ny måler står på 0.", field="energy.new")
        if not reading.energy and not reading.volume and not self.volume_alone:
            return Reading(
                day, reading.energy, volume=Decimal(0), e8=reading.e8 or Decimal(0), e9=reading.e9 or Decimal(0)
            )
        return self._with_volume(reading)
