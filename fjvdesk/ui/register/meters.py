"""Changing a meter, taking one down and putting one up."""

from collections.abc import Mapping

from PySide6.QtWidgets import QWidget

from fjvdesk.billing.metering.meters import Meter
from fjvdesk.core.periods import LATEST
from fjvdesk.core.problems import Refused
from fjvdesk.office.register import fees, meters, readings
from fjvdesk.office.register.heading import outages_of, while_down
from fjvdesk.tariff.fee_roles import FeeRole
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.register.dialogs import ask_change
from fjvdesk.ui.register.reading_fields import MeterFields, NewMeterFields
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor
from fjvdesk.ui.widgets.form import Field, Form, Values

_REASONS = {"rebuild": "Ombygning", "arrears": "Restance", "removed": "Måleren skal ikke bruges mere"}


def fee_fields(choices: Mapping[str, str], *, charged: bool = True) -> list[Field]:
    """The field that chooses a fee, or no field if the sheet has none. With `charged`, the first fee is chosen."""
    if not choices:
        return []
    editor = ChoiceEditor({**choices, None: "Intet gebyr"})
    editor.set_value(next(iter(choices)) if charged else None)
    return [Field("fee", "Gebyr", editor)]


def change_meter(desk: Desk, installation_id: int, meter_id: int | None = None) -> None:
    mounted = [meter for meter in desk.read(readings.meters_at, installation_id) if meter.period.last == LATEST]
    if not mounted:
        raise Refused("Der sidder ingen måler. Sæt en op under Mere › Målere.")
    needs = desk.read(readings.needs_on, desk.today)
    fields_by_meter = {meter.id: MeterFields(meter, needs, required=True, rollover=True) for meter in mounted}
    new = NewMeterFields(mounted[0].unit, needs)

    def submit(values: Values) -> None:
        old = fields_by_meter[values.get("meter", mounted[0].id)]
        day = values["day"]
        start = new.start(values, day)
        desk.run(
            meters.change_meter,
            old.id,
            old.final(values, day),
            values["meter_number"],
            values["unit"],
            start,
            remote=values["remote"],
            rolled=old.rolled(values),
        )

    def follow() -> None:
        for old in fields_by_meter.values():
            old.follow(form, form.value("day"), shown=old.meter.id == form.value("meter"))

    items: list[Field | str | QWidget] = [
        Field("day", "Dato", DayEditor(), required=True),
        Field("meter", "Måler", ChoiceEditor({meter.id: meter.number for meter in mounted})),
    ]
    for old in fields_by_meter.values():
        items += old.items
    items += ["Ny måler", *new.fields]
    form = Form(items, {"day": desk.today, "meter": meter_id, "energy.new": 0})
    form.show_field("meter", len(mounted) > 1)
    form.changed.connect(follow)
    follow()
    ask_change(desk, installation_id, "Målerskift", form, submit, verb="Skift måler")


def take_down(desk: Desk, installation_id: int, meter: Meter) -> None:
    old = MeterFields(meter, desk.read(readings.needs_on, desk.today), required=True, rollover=True)

    def submit(values: Values) -> list[str]:
        last = old.final(values, values["day"])
        return desk.run(
            meters.take_down, old.id, last, values["reason"], fee=values.get("fee"), rolled=old.rolled(values)
        )

    form = Form(
        [
            Field("day", "Dato", DayEditor(), required=True),
            Field("reason", "Årsag", ChoiceEditor(_REASONS)),
            *fee_fields(desk.read(fees.fee_choices, fees.REMOVAL_FEES, desk.today)),
            *old.items,
        ],
        {"day": desk.today},
    )

    def outcome(values: Values) -> str:
        charges = desk.read(while_down, values["day"], values["reason"])
        return f"Mens ingen måler er oppe, er der ingen varme i raterne, og {charges}."

    intro = "Skal ejendommen helt ud af værket, så brug »Udtrædelse af værket«."
    ask_change(desk, installation_id, "Tag måler ned", form, submit, verb="Tag ned", intro=intro, outcome=outcome)


def put_up(desk: Desk, installation_id: int) -> None:
    """Asks for the meter to put up. During an outage, the fields begin with the one that was taken down."""
    known_meters = desk.read(readings.meters_at, installation_id)
    in_outage = any(outage.last_day is None for outage in desk.read(outages_of, installation_id))
    taken_down = [meter for meter in known_meters if meter.period.last != LATEST]
    earlier = taken_down[-1] if in_outage and taken_down else None
    unit = "MWh"
    if earlier:
        unit = earlier.unit
    elif known_meters:
        unit = known_meters[-1].unit
    new = NewMeterFields(unit, desk.read(readings.needs_on, desk.today))

    def submit(values: Values) -> None:
        desk.run(
            meters.put_up,
            installation_id,
            values["meter_number"],
            values["unit"],
            new.start(values, values["day"]),
            fee=values.get("fee"),
            remote=values["remote"],
        )

    charges = fee_fields(desk.read(fees.fee_choices, fees.MOUNTING_FEES, desk.today), charged=earlier is not None)
    form = Form(
        [Field("day", "Dato", DayEditor(), required=True), *new.fields, *charges],
        {"day": desk.today, "fee": FeeRole.METER_REMOUNT if earlier else None},
    )
    intro = "Måleren måler fra dagen efter."
    if earlier:
        intro += " Felterne viser den måler, der blev taget ned. Ret dem, hvis det er en anden."
        last = earlier.readings[-1]._asdict() if earlier.readings else {}
        form.set_values({"meter_number": earlier.number} | {f"{name}.new": value for name, value in last.items()})
    ask_change(desk, installation_id, "Sæt måler op", form, submit, verb="Sæt op", intro=intro)
