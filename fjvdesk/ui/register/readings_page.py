"""Aflæsninger: every reading with the use since the one before, and what stands in for readings."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial

from fjvdesk.billing.metering.meters import ReadingOrigin
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.core import danish
from fjvdesk.core.units import DECIMALS, WATER, as_billed
from fjvdesk.office.register import meter_book, readings
from fjvdesk.office.register.meter_book import Noted
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.register import estimates
from fjvdesk.ui.register.dialogs import confirm_change
from fjvdesk.ui.register.meter_list import show_meters
from fjvdesk.ui.register.readings import end_outage, give_temperatures, mend_reading
from fjvdesk.ui.theme import Tone
from fjvdesk.ui.widgets.basics import button, column, label, row
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.menu_button import MenuButton, MenuItem
from fjvdesk.ui.widgets.table import Column, Table


def _columns(rows: Sequence[Noted]) -> list[Column[Noted]]:
    """The columns for these rows. Energy has the decimals of the meters' unit; temperatures show if there are any."""
    decimals = max((DECIMALS[noted.meter.unit] for noted in rows if noted.meter), default=0)
    has_water_meter = any(noted.meter and noted.meter.unit == WATER for noted in rows)
    energy_title = "Stand" if has_water_meter else "Energi"
    columns: list[Column[Noted]] = [
        Column("Dato", lambda noted: noted.day),
        Column("Måler", lambda noted: f"{noted.meter.number} ({noted.meter.unit})" if noted.meter else ""),
        Column(energy_title, lambda noted: noted.reading.energy if noted.reading else None, decimals),
        Column("m³", lambda noted: noted.reading.volume if noted.reading else None, 2),
    ]
    units = {noted.meter.unit for noted in rows if noted.meter}
    unit = units.pop() if units in ({"MWh"}, {"GJ"}, {WATER}) else "kWh"
    columns.append(Column(f"Forbrug, {unit}", lambda noted: _use(noted, unit), DECIMALS[unit]))
    if any(noted.supply is not None or noted.returned is not None for noted in rows):
        columns.append(Column("Fremløb, °C", lambda noted: noted.supply, 1))
        columns.append(Column("Retur, °C", lambda noted: noted.returned, 1))
    if unit != WATER:
        columns.append(Column("Afkøling, °C", lambda noted: noted.cooling, 1))
    columns.append(Column("Bemærkning", lambda noted: noted.note, stretch=True))
    return columns


def _use(noted: Noted, unit: str) -> Decimal | None:
    return None if noted.kwh is None else as_billed(noted.kwh, "kWh", unit)


def _tone(noted: Noted) -> Tone | None:
    """All but what was read off a meter stands out."""
    if noted.reading and noted.reading.origin == ReadingOrigin.READ:
        return None
    return "warning"


class ReadingsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        empty = "Ingen aflæsninger endnu. Brug »Ny aflæsning«, eller indlæs en fil under Filer."
        self.table = Table(
            "Aflæsninger", _columns([]), empty=empty, key=lambda noted: (noted.kind, noted.id, noted.day)
        )
        self.table.model.tone = _tone
        self.table.on_activate(self._mend)
        stand_ins: dict[str, Callable[[Desk, int], object]] = {
            "Skøn en manglende aflæsning …": estimates.estimate_reading,
            "Skøn forbruget i en periode …": estimates.estimate_use,
            "Indtast temperaturer …": give_temperatures,
        }
        items = [MenuItem(text, partial(self._open, dialog)) for text, dialog in stand_ins.items()]
        buttons = row(
            row_button(self.table, "Ret …", self._mend, lambda noted: noted.kind != "estimate"),
            row_button(self.table, "Slet …", self._delete),
            None,
            MenuButton("Skøn og temperaturer", items),
            button("Målere …", partial(self._open, show_meters)),
        )
        self.detail = label(role="muted")
        self.table.selection_changed.connect(self._explain)
        self.setLayout(column(self.table, self.detail, buttons))

    def refresh(self) -> None:
        rows = [] if self.subject is None else self.desk.read(meter_book.meter_book, self.subject)
        selected = self.table.current
        self.table.set_columns(_columns(rows))
        self.table.set_rows(rows)
        if selected:
            self.table.select((selected.kind, selected.id, selected.day))
        self.table.selection_changed.emit()

    def _explain(self) -> None:
        """Shows the selected row's whole note, and the registers that have no column."""
        noted = self.table.current
        reading = noted.reading if noted else None
        details = []
        if noted and noted.note:
            details.append(noted.note)
        if reading and reading.e8 is not None:
            details.append(f"Fremløbstæller E8: {danish.number(reading.e8)}")
        if reading and reading.e9 is not None:
            details.append(f"Returtæller E9: {danish.number(reading.e9)}")
        self.detail.setText(" · ".join(details))

    def _open(self, dialog: Callable[[Desk, int], object]) -> None:
        if self.subject is not None:
            dialog(self.desk, self.subject)

    def _mend(self, noted: Noted) -> None:
        if self.subject is None:
            return
        if noted.meter and noted.reading:
            mend_reading(self.desk, self.subject, noted.meter, noted.reading)
        elif noted.kind == "temperatures":
            give_temperatures(self.desk, self.subject, noted)
        elif noted.kind != "estimate":
            end_outage(self.desk, self.subject, noted)

    def _delete(self, noted: Noted) -> None:
        if noted.meter and noted.reading:
            text = f"Slet aflæsningen på {measure(noted.reading.energy, noted.meter.unit)} fra {danish.day(noted.day)}?"
            delete = partial(self.desk.run, readings.delete_reading, noted.id, noted.day)
        else:
            text = f"Slet »{noted.note}«?"
            delete = partial(self.desk.run, meter_book.delete_noted, noted.kind, noted.id)
        if self.subject is not None:
            confirm_change(self.desk, self.subject, text, "Slet", delete)
