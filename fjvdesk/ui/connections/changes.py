"""The dialogs for later changes to a connected property."""

from collections.abc import Callable

from fjvdesk.core import danish
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.office.connections import changes
from fjvdesk.office.connections.changes import OnFile, PremisesChange
from fjvdesk.ui.connections.issuing import with_assumed_settled
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import holding, label, row
from fjvdesk.ui.widgets.editors import DayEditor, FlagEditor, NumberEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.premises import premises_fields, premises_from, premises_values
from fjvdesk.ui.widgets.preview import preview

_UNCHANGED = ("zone", "zone_payment", "reduced_capacity_kw", "connected")


def extend(desk: Desk, installation_id: int) -> None:
    """Opens the dialog for a change of an installation's areas."""
    filed = desk.read(changes.on_file, installation_id)
    asked = [key for key in filed.sheet.inputs("extension", "yearly", "usage") if key not in _UNCHANGED]
    day = Field(
        "day",
        "Gælder fra",
        DayEditor(),
        required=True,
        hint="Bolig: da BBR blev rettet. Erhverv: da det blev taget i brug.",
    )
    form = Form(
        [day, *premises_fields(filed.sheet, asked), *_paid(filed)], premises_values(filed.sheet, filed.premises)
    )
    shown = filed.premises

    def typed(values: Values) -> PremisesChange:
        before = desk.read(changes.on_file, installation_id, values["day"]).premises
        return PremisesChange(values["day"], premises_from(values, before), values.get("paid_m2"))

    def follow_day() -> None:
        """A date before a later change shows the areas of that date."""
        nonlocal shown
        premises = desk.read(changes.on_file, installation_id, form.value("day")).premises
        if form.value("day") and premises != shown:
            shown = premises
            form.set_values(premises_values(filed.sheet, premises))

    day.editor.changed.connect(follow_day)
    form.set_values({"day": filed.unpaid_since or desk.today})
    intro = "Skriv arealerne, som de er efter ændringen. En formindskelse giver ingen penge tilbage."
    _open(desk, installation_id, filed, "Udvidelse", intro, form, typed)


def priced_by_capacity(desk: Desk, installation_id: int) -> bool:
    try:
        desk.read(changes.reduction_conditions, installation_id)
    except Refused:
        return False
    return True


def record_peak(desk: Desk, installation_id: int) -> None:
    desk.read(changes.reduction_conditions, installation_id)
    filed = desk.read(changes.on_file, installation_id)
    kw = Field("kw", "Målt effekt", NumberEditor("kW"), required=True)
    form = Form([kw, Field("day", "Målt den", DayEditor(), required=True), *_paid(filed)], {"day": desk.today})

    def typed(values: Values) -> PremisesChange:
        return desk.read(changes.measured_peak, installation_id, values["day"], values["kw"], values.get("paid_m2"))

    intro = (
        f"Kunden har oplyst {danish.number(filed.premises.capacity_kw or 0)} kW. En større målt effekt træder i stedet."
    )
    _open(desk, installation_id, filed, "Målt effekt", intro, form, typed)


def reduce_capacity(desk: Desk, installation_id: int) -> None:
    conditions = desk.read(changes.reduction_conditions, installation_id)
    premises = desk.read(changes.on_file, installation_id).premises
    boxes = [FlagEditor("") for _ in conditions]
    hint = "Lad feltet stå tomt for at ophæve nedsættelsen." if premises.reduced_capacity_kw is not None else ""
    form = Form(
        [
            Field("kw", "Nedsat effekt", NumberEditor("kW"), hint=hint),
            Field("day", "Gælder fra", DayEditor(), required=True),
            "Alle betingelser skal være opfyldt",
        ],
        {"day": desk.today, "kw": premises.reduced_capacity_kw},
    )
    for box, text in zip(boxes, conditions, strict=True):
        box.box.setAccessibleName(text)
        line = row(box, label(text))
        line.setStretch(1, 1)
        form.add(holding(line))

    def submit(values: Values) -> None:
        met = [position for position, box in enumerate(boxes) if box.value()]
        desk.run(changes.reduce_capacity, installation_id, values["day"], values["kw"], met)

    intro = (
        f"Effektbehovet er {danish.number(premises.capacity_kw or 0)} kW. Nedsættelsen gælder kun de bidrag, som "
        "takstbladet regner efter nedsat effekt. Et målerskift opkræves med »Engangsbeløb«."
    )
    FormDialog(desk.window, "Nedsat effekt", form, submit, verb="Registrér", intro=intro, width=620).open()


def _paid(filed: OnFile) -> list[Field]:
    paid = Field("paid_m2", "Der er betalt bidrag for", NumberEditor("m²"), required=True)
    return [paid] if filed.sheet.extension else []


def _open(
    desk: Desk,
    installation_id: int,
    filed: OnFile,
    title: str,
    intro: str,
    form: Form,
    typed: Callable[[Values], PremisesChange],
) -> None:
    """Opens a change's dialog, which shows the contribution while the office types."""

    def outcome(values: Values) -> str:
        try:
            quote = desk.read(changes.price_change, installation_id, typed(values))
        except Missing:
            return ""
        except Refused as refused:
            return str(refused)
        sentences = [f"{quote.area.text}: {danish.number(quote.area.m2)} m²."] if quote.area else []
        if quote.bill.total <= 0:
            return " ".join([*sentences, "Der skal ikke betales nyt bidrag."])
        sentences += [f"{line.text}: {line.working}" for line in quote.bill.lines]
        return "\n".join([*sentences, f"Udsteder en faktura på {danish.kroner(quote.bill.total)} inkl. moms."])

    def submit(values: Values) -> Document | None:
        return desk.run(changes.record_change, installation_id, typed(values))

    def done(issued: Document | None) -> None:
        desk.say("Ændringen er registreret.")
        if issued:
            preview(desk, issued)

    form.set_values({"paid_m2": filed.paid_m2})

    def show() -> None:
        FormDialog(
            desk.window, title, form, submit, verb="Registrér", intro=intro, outcome=outcome, then=done, width=620
        ).open()

    if filed.sheet.extension:
        with_assumed_settled(desk, show)
    else:
        show()
