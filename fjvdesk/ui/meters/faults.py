"""Swapped meters and proved errors: recording them, taking them back, and going on to the correction."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from fjvdesk.billing.metering.meters import MeterError
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.office.meters import errors, swaps
from fjvdesk.office.register.heading import meters_of
from fjvdesk.office.yearend import corrections
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import confirm, tell
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, FlagEditor, NumberEditor, PickEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.yearend.corrections import CorrectionsDialog
from fjvdesk.ui.yearend.outdated import remember

_SWAP = (
    "Brug dette, når to målere hver har målt den andens forbrug. Hver måler flyttes med sine aflæsninger til den "
    "adresse, hvor den faktisk sad. Bagefter ser du de opgørelser, der skal rettes."
)
_ERROR = (
    "Brug dette, når en kontrol har påvist en fejl. Forbruget regnes om, mens aflæsninger og temperaturer står, som "
    "de er. Bagefter ser du de opgørelser, der skal rettes."
)


@dataclass(frozen=True)
class Fault:
    """A swap or an error that has been recorded, and how it is taken back."""

    period: Period
    text: str
    undo: Callable[[], list[int]]  # gives the ids of the installations that it touched


def swap_meters(desk: Desk, installation_id: int) -> None:
    def submit(values: Values) -> list[int]:
        return desk.run(swaps.swap_meters, values["meter"], values["other"], values["first_day"], values["last_day"])

    def outcome(values: Values) -> str:
        days = Period.of(values["first_day"], values["last_day"])
        return f"Bytter med {others.choices[values['other']]}, {days}."

    others = PickEditor(desk.read(swaps.other_meters, installation_id), "Skriv adresse eller målernr.")
    fields = [
        _meter_field(desk, installation_id),
        Field("other", "Byttet med", others, required=True),
        Field(
            "first_day", "Fra og med", DayEditor(), True, "Mangler aflæsningen dagen før, skønnes den efter graddage."
        ),
        Field("last_day", "Til og med", DayEditor(), hint="Tom, hvis målerne bliver siddende, hvor de sidder."),
    ]
    then = partial(_go_to_corrections, desk, "Målerne er byttet om.")
    form = Form(fields)
    dialog = FormDialog(
        desk.window, "Ombyttede målere", form, submit, verb="Byt om", intro=_SWAP, outcome=outcome, then=then
    )
    dialog.open()


def record_error(desk: Desk, installation_id: int) -> None:
    def percent(values: Values) -> Decimal:
        return Decimal(values["percent"] * values["sign"])

    def submit(values: Values) -> list[int]:
        days = (values["first_day"], values["last_day"])
        return desk.run(errors.record_error, values["meter"], percent(values), *days, in_volume=values["in_volume"])

    def outcome(values: Values) -> str:
        return desk.read(errors.foreseen, values["meter"], percent(values), values["first_day"], values["last_day"])

    fields = [
        _meter_field(desk, installation_id),
        Field("sign", "Måleren viste", ChoiceEditor({1: "For meget", -1: "For lidt"})),
        Field("percent", "Fejl", NumberEditor("% af det rigtige forbrug"), required=True),
        Field("first_day", "Fra og med", DayEditor(), required=True),
        Field("last_day", "Til og med", DayEditor(), hint="Tom, hvis fejlen varer, til måleren tages ned."),
        Field("in_volume", "", FlagEditor("Vandmængden (m³) var lige så forkert"), hint="Ikke ved fejl på en føler."),
    ]
    form = Form(fields, {"in_volume": True})
    then = partial(_go_to_corrections, desk, "Fejlvisningen er gemt.")
    FormDialog(desk.window, "Måleren viser forkert", form, submit, intro=_ERROR, outcome=outcome, then=then).open()


def faults_at(desk: Desk, installation_id: int) -> list[Fault]:
    """The installation's swaps and its meters' errors, oldest first."""
    faults = []
    for swap in desk.read(swaps.swaps_at, installation_id):
        text = f"Måler {swap.number} byttet om med {swap.other_number}, {swap.other_site.street}"
        faults.append(Fault(swap.period, text, partial(desk.run, swaps.undo_swap, swap.id)))
    numbers = [meter.number for meter in desk.read(meters_of, installation_id)]
    for error in desk.read(errors.errors_of, numbers):
        text = f"Måler {error.number} {MeterError(error.period, error.percent).in_words}"
        faults.append(Fault(error.period, text, partial(desk.run, errors.delete_error, error.id)))
    return sorted(faults, key=lambda fault: fault.period)


def take_back(desk: Desk, fault: Fault) -> None:
    text = f"Fortryd »{fault.text}, {fault.period}«? Forbruget regnes igen som før."
    confirm(desk.window, text, "Fortryd", lambda: _go_to_corrections(desk, "Det er fortrudt.", fault.undo()))


def _meter_field(desk: Desk, installation_id: int) -> Field:
    """The installation's meters, the newest first."""
    choices = {}
    for meter in reversed(desk.read(meters_of, installation_id)):
        choices[meter.id] = f"{meter.number}, {meter.period}" if meter.mounted or meter.removed else meter.number
    if not choices:
        raise Refused("Der har ikke siddet nogen måler på installationen.")
    return Field("meter", "Måler", ChoiceEditor(choices))


def _go_to_corrections(desk: Desk, done: str, installation_ids: Sequence[int]) -> None:
    pending = desk.read(corrections.differences, installation_ids)
    remember(desk, installation_ids, pending)
    if pending:
        desk.say(done)
        CorrectionsDialog(desk, pending).open()
    else:
        tell(desk.window, f"{done} Ingen udstedt opgørelse skal rettes.")
