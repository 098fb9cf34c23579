"""Changing a meter, taking one down and putting one up."""

from collections.abc import Mapping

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
    """None where the sheet has no such fee. With `charged`, the first is chosen."""
    editor = ChoiceEditor({**choices, None: "Intet gebyr"})
    editor.set_value(next(iter(choices), None) if charged else None)
    return [Field("fee", "Gebyr", editor)] if choices else []


def change_meter(desk: Desk, installation_id: int, meter_id: int | None = None) -> None:
    up = [each for each in desk.read(readings.meters_at, installation_id) if each.period.last == LATEST]
    if not up:
        raise Refused("Der sidder ingen måler. Sæt en op under Mere › Målere.")
    needs = desk.read(readings.needs_on, desk.today)
    olds = {meter.id: MeterFields(meter, needs, required=True, rollover=True) for meter in up}
    new = NewMeterFields(up[0].unit, needs)

    def submit(values: Values) -> None:
        old, day = olds[values.get("meter", up[0].id)], values["day"]
        successor = values["meter_number"], values["unit"], new.start(values, day)
        options = {"remote": values["remote"], "rolled": old.rolled(values)}
        desk.run(meters.change_meter, old.id, old.final(values, day), *successor, **options)

    def follow() -> None:
        for key, each in olds.items():
            each.follow(form, form.value("day"), shown=key == form.value("meter"))

    form = Form(
        [
            Field("day", "Dato", DayEditor(), True),
            Field("meter", "Måler", ChoiceEditor({each.id: each.number for each in up})),
            *(item for each in olds.values() for item in each.items),
            "Ny måler",
            *new.fields,
        ],
        {"day": desk.today, "meter": meter_id, "energy.new": 0},
    )
    form.show_field("meter", len(up) > 1)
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
            Field("day", "Dato", DayEditor(), True),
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
    held = desk.read(readings.meters_at, installation_id)
    down = any(each.last_day is None for each in desk.read(outages_of, installation_id))
    earlier = next((each for each in reversed(held) if down and each.period.last != LATEST), None)
    like = earlier or (held[-1] if held else None)
    new = NewMeterFields(like.unit if like else "MWh", desk.read(readings.needs_on, desk.today))

    def submit(values: Values) -> None:
        meter = values["meter_number"], values["unit"], new.start(values, values["day"])
        desk.run(meters.put_up, installation_id, *meter, fee=values.get("fee"), remote=values["remote"])

    charges = fee_fields(desk.read(fees.fee_choices, fees.MOUNTING_FEES, desk.today), charged=earlier is not None)
    form = Form(
        [Field("day", "Dato", DayEditor(), True), *new.fields, *charges],
        {"day": desk.today, "fee": FeeRole.METER_REMOUNT if earlier else None},
    )
    intro = "Måleren måler fra dagen efter."
    if earlier:
        intro += " Felterne viser den måler, der blev taget ned. Ret dem, hvis det er en anden."
        last = earlier.readings[-1]._asdict() if earlier.readings else {}
        form.set_values({"meter_number": earlier.number} | {f"{name}.new": value for name, value in last.items()})
    ask_change(desk, installation_id, "Sæt måler op", form, submit, verb="Sæt op", intro=intro)
