"""Typing in readings and temperatures."""

from datetime import date

from PySide6.QtWidgets import QWidget

from fjvdesk.billing.metering.meters import Meter, Reading, ReadingOrigin
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.office.register import meter_book, readings
from fjvdesk.office.register.meter_book import Noted
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.register.dialogs import ask_change
from fjvdesk.ui.register.reading_fields import MeterFields
from fjvdesk.ui.widgets.editors import DayEditor, FlagEditor, NumberEditor
from fjvdesk.ui.widgets.form import Field, Form, Values

_END_OF_DAY = "En aflæsning gælder ved dagens udgang."


def follow_day(form: Form, meters: list[MeterFields], today: date) -> None:
    """Shows the meters that were up on the date typed, or else the latest."""
    day = form.value("day") or today
    mounted = [fields for fields in meters if day in fields.meter.period]
    to_show = mounted or meters[-1:]
    for fields in meters:
        fields.follow(form, day, shown=fields in to_show)


def new_reading(desk: Desk, installation_id: int) -> None:
    needs = desk.read(readings.needs_on, desk.today)
    meters = [MeterFields(meter, needs, rollover=True) for meter in desk.read(readings.meters_at, installation_id)]
    if not meters:
        raise Refused("Installationen har ingen måler. Sæt en op under Mere › Målere.")

    def submit(values: Values) -> list[str]:
        typed = {}
        for meter in meters:
            reading = meter.reading(values, values["day"])
            if reading:
                typed[meter.id] = reading
        if not typed:
            first_energy_field = next(key for key in values if key.startswith("energy"))
            raise Refused("Udfyld »Energi«.", field=first_energy_field)
        rolled_ids = {meter.id for meter in meters if meter.rolled(values)}
        return desk.run(readings.add_readings, typed, rolled_ids)

    day = Field("day", "Dato", DayEditor(), required=True, hint=_END_OF_DAY)
    items: list[Field | QWidget] = [day]
    for meter in meters:
        items += meter.items
    form = Form(items, {"day": desk.today})
    day.editor.changed.connect(lambda: follow_day(form, meters, desk.today))
    follow_day(form, meters, desk.today)
    ask_change(desk, installation_id, "Ny aflæsning", form, submit)


def mend_reading(desk: Desk, installation_id: int, meter: Meter, reading: Reading) -> None:
    fields = MeterFields(meter, desk.read(readings.needs_on, reading.day), required=True, rollover=True)

    def submit(values: Values) -> list[str]:
        new = fields.needed(values, values["day"])._replace(
            origin=ReadingOrigin.ESTIMATED if values["estimated"] else ReadingOrigin.READ
        )
        return desk.run(readings.mend_reading, fields.id, reading.day, new, rolled=fields.rolled(values))

    form = Form(
        [
            Field("day", "Dato", DayEditor(), required=True),
            *fields.items,
            Field("estimated", "", FlagEditor("Tallene er et skøn")),
        ],
        {"day": reading.day, "estimated": reading.origin == ReadingOrigin.ESTIMATED, **fields.values_of(reading)},
    )
    fields.follow(form, reading.day)
    ask_change(desk, installation_id, "Ret aflæsning", form, submit)


def give_temperatures(
    desk: Desk, installation_id: int, given: Noted | None = None, *, period: Period | None = None
) -> None:
    """Asks for a period's mean temperatures. They replace those `given`, if any are."""

    def submit(values: Values) -> None:
        desk.run(
            meter_book.give_temperatures,
            installation_id,
            Period(values["first_day"], values["last_day"]),
            values["supply"],
            values["returned"],
            replacing=given.id if given else None,
        )

    if period is None and given:
        period = given.period
    days = period or desk.read(meter_book.days_to_settle, installation_id)
    before: Values = {"first_day": days.first, "last_day": days.last}
    if given:
        before |= {"supply": given.supply, "returned": given.returned}
    form = Form(
        [
            Field("first_day", "Fra og med", DayEditor(), required=True),
            Field("last_day", "Til og med", DayEditor(), required=True),
            Field("supply", "Fremløb", NumberEditor("°C")),
            Field("returned", "Retur", NumberEditor("°C")),
        ],
        before,
    )
    intro = "Gennemsnittene bruges i stedet for målerens på de opgørelser, der slutter i perioden."
    ask_change(desk, installation_id, "Temperaturer", form, submit, intro=intro)
    first_empty = next((key for key in ("supply", "returned") if before.get(key) is None), "supply")
    form.fields[first_empty].editor.setFocus()


def end_outage(desk: Desk, installation_id: int, outage: Noted) -> None:
    form = Form([Field("last_day", "Til og med", DayEditor(), hint="Lad feltet stå tomt, mens måleren er nede.")])
    intro = "Perioden slutter af sig selv, når du sætter en måler op. Slut den her, hvis måleren ikke kommer op igen."
    ask_change(
        desk,
        installation_id,
        "Periode uden måler",
        form,
        lambda values: desk.run(meter_book.end_outage, outage.id, values["last_day"]),
        intro=intro,
    )
