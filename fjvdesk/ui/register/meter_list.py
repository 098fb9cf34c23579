"""An installation's meters over time, and mending what was recorded about them."""

from functools import partial

from fjvdesk.core.units import METER_UNITS
from fjvdesk.office.meters.listing import KnownMeter, known_meters
from fjvdesk.office.moves import meter_mending
from fjvdesk.office.register import readings
from fjvdesk.office.register.heading import meters_of
from fjvdesk.store.tables.metering import StoredMeter
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.meters.facts import edit_facts, show_tests
from fjvdesk.ui.meters.faults import Fault, faults_at, take_back
from fjvdesk.ui.register import meters
from fjvdesk.ui.register.dialogs import ask_change, confirm_change
from fjvdesk.ui.widgets.basics import button, column, holding, row
from fjvdesk.ui.widgets.dialogs import ListDialog, row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, FlagEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, Values
from fjvdesk.ui.widgets.table import Column, Table

_FAULT_COLUMNS: list[Column[Fault]] = [
    Column("Ombytning eller fejlvisning", lambda fault: fault.text, stretch=True),
    Column("Periode", lambda fault: str(fault.period)),
]


def show_meters(desk: Desk, installation_id: int) -> None:
    known: dict[str, KnownMeter] = {}
    columns: list[Column[StoredMeter]] = [
        Column("Målernr.", lambda meter: meter.number),
        Column("Enhed", lambda meter: meter.unit),
        Column("Sat op", lambda meter: meter.mounted),
        Column("Taget ned", lambda meter: meter.removed),
        Column("Fjernaflæst", lambda meter: "Ja" if meter.remote else "Nej"),
        Column("Fabrikat, type og årgang", lambda meter: known[meter.number].description, stretch=True),
        Column("Frist", lambda meter: "" if meter.removed else known[meter.number].next_duty),
    ]
    table = Table(
        "Målere", columns, empty="Der har ikke siddet nogen måler. Brug »Sæt op«.", key=lambda meter: meter.id
    )
    table.model.tone = lambda meter: "muted" if meter.removed else None
    table.on_activate(partial(_mend, desk))
    fault_table = Table("Ombytninger og fejlvisninger", _FAULT_COLUMNS)
    fault_table.setFixedHeight(fault_table.fontMetrics().height() * 6)
    undo_fault = row_button(fault_table, "Fortryd den valgte …", partial(take_back, desk))
    faults_panel = holding(row(fault_table, column(undo_fault, None)))

    def load() -> list[StoredMeter]:
        placings = list(reversed(desk.read(meters_of, installation_id)))
        known.update(desk.read(known_meters, [meter.number for meter in placings]))
        fault_table.set_rows(faults_at(desk, installation_id))
        fault_table.view.selectRow(0)
        faults_panel.setHidden(not fault_table.rows)
        return placings

    def take_down(meter: StoredMeter) -> None:
        meters.take_down(desk, installation_id, desk.read(readings.whole_meter, meter.id))

    buttons = [
        button("Sæt op …", lambda: meters.put_up(desk, installation_id)),
        row_button(table, "Tag ned …", take_down, lambda meter: not meter.removed),
        row_button(table, "Ret …", partial(_mend, desk)),
        row_button(table, "Oplysninger …", lambda meter: edit_facts(desk, [known[meter.number]])),
        row_button(table, "Kontrolresultater …", lambda meter: show_tests(desk, meter.number)),
        row_button(table, "Fortryd nedtagning …", partial(_undo, desk), lambda meter: meter.removed),
        row_button(table, "Slet …", partial(_delete, desk), lambda meter: not meter.removed),
    ]
    ListDialog(desk, "Målere", table, load, buttons, below=[faults_panel], size=(920, 380)).open()


def _mend(desk: Desk, meter: StoredMeter) -> None:
    def submit(values: Values) -> None:
        desk.run(
            meter_mending.mend_meter,
            meter.id,
            values["meter_number"],
            values["unit"],
            remote=values["remote"],
            mounted=values.get("mounted"),
            removed=values.get("removed"),
        )

    fields = [
        Field("meter_number", "Målernr.", TextEditor(), required=True),
        Field("unit", "Enhed", ChoiceEditor({unit: unit for unit in METER_UNITS}), hint="Tallene omregnes ikke."),
        Field("remote", "", FlagEditor("Fjernaflæst")),
    ]
    if meter.mounted:
        fields.append(Field("mounted", "Sat op", DayEditor(), required=True))
    if meter.removed:
        fields.append(Field("removed", "Taget ned", DayEditor(), required=True))
    form = Form(fields, {"meter_number": meter.number, **meter.model_dump()})
    intro = ""
    if meter.mounted or meter.removed:
        intro = "En rettet dato gælder også dagens aflæsning og den anden måler i et målerskift."
    ask_change(desk, meter.installation_id, "Ret måler", form, submit, intro=intro)


def _undo(desk: Desk, meter: StoredMeter) -> None:
    text = f"Måler {meter.number} står igen som opsat. Blev den skiftet, slettes den nye måler med sine aflæsninger."
    confirm_change(
        desk, meter.installation_id, text, "Fortryd nedtagning", partial(desk.run, meter_mending.undo_removal, meter.id)
    )


def _delete(desk: Desk, meter: StoredMeter) -> None:
    text = f"Måler {meter.number} slettes med alle sine aflæsninger. Det kan ikke fortrydes."
    text = "\n".join([text, *desk.read(meter_mending.deleted_with, meter.id)])
    confirm_change(
        desk, meter.installation_id, text, "Slet måler", partial(desk.run, meter_mending.delete_meter, meter.id)
    )
