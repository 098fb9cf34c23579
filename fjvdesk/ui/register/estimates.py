"""Estimates: proposed from history, and open to change before they are recorded."""

from collections.abc import Callable, Collection, Sequence
from decimal import Decimal
from functools import partial

from fjvdesk.core import danish
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.core.units import DECIMALS, WATER
from fjvdesk.office.register import estimates, readings
from fjvdesk.office.register.estimates import ProposedEstimate
from fjvdesk.office.register.meter_book import days_to_settle
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.register.dialogs import ask_change
from fjvdesk.ui.widgets.basics import button, label
from fjvdesk.ui.widgets.dialogs import ListDialog, row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.table import Column, Table

_PRINTED = "Det står som et skøn på opgørelsen."


def estimate_reading(desk: Desk, installation_id: int) -> None:
    day = min(desk.read(days_to_settle, installation_id).last, desk.today)
    meters = desk.read(readings.meters_at, installation_id)
    choices = {meter.id: meter.number for meter in meters if meter.period.last >= day}
    if not choices:
        raise Refused("Der er ingen måler at skønne for. Skøn i stedet forbruget i en periode.")
    _ask(
        desk,
        installation_id,
        title="Skøn en manglende aflæsning",
        which=[Field("meter", "Måler", ChoiceEditor(choices)), Field("day", "Dato", DayEditor(), required=True)],
        values={"day": day},
        propose=lambda values: desk.read(estimates.propose_reading, values["meter"], values["day"]),
        intro=f"Forbruget lægges til den seneste aflæsning. {_PRINTED}",
    )


def estimate_use(desk: Desk, installation_id: int) -> None:
    days = desk.read(days_to_settle, installation_id)
    meters = desk.read(readings.meters_at, installation_id)
    choices: dict[int | None, str] = {None: "Hele installationen"}
    if len(meters) > 1:
        for meter in meters:
            choices[meter.id] = f"Kun måler {meter.number}"

    def propose(values: Values) -> ProposedEstimate:
        period = Period(values["first_day"], values["last_day"])
        return desk.read(estimates.propose_use, installation_id, period, values["meter"])

    fields = [
        Field("meter", "Gælder for", ChoiceEditor(choices)),
        Field("first_day", "Fra og med", DayEditor(), required=True),
        Field("last_day", "Til og med", DayEditor(), required=True),
    ]
    values = {"first_day": days.first, "last_day": min(days.last, desk.today)}
    intro = f"Når måleren har svigtet eller manglet. Skønnet erstatter det målte i perioden. {_PRINTED}"
    reason = Field("reason", "Årsag", TextEditor("fx måleren stod stille"))
    _ask(desk, installation_id, "Skøn forbruget i en periode", fields, values, propose, intro, reason)


def _ask(
    desk: Desk,
    installation_id: int,
    title: str,
    which: Sequence[Field],
    values: Values,
    propose: Callable[[Values], ProposedEstimate],
    intro: str,
    *more: Field,
) -> None:
    """Asks for an estimate. Its proposed amount follows the fields that say `which` days and meter."""
    unit = desk.read(estimates.unit_today)
    amount = NumberEditor(unit, whole=unit == "kWh")
    basis = label(role="muted")
    form = Form([*which, Field("kwh", "Skønnet forbrug", amount, required=True), basis, *more], values)

    def follow() -> None:
        typed = {field.key: form.value(field.key) for field in which}
        if any(field.required and typed[field.key] is None for field in which):
            return
        try:
            proposal = propose(typed)
        except Refused as refused:
            basis.setText(str(refused))
        else:
            basis.setText(f"Forslag: {proposal.basis}")
            amount.unit.setText(proposal.unit)
            amount.set_value(proposal.amount)

    def chosen(typed: Values) -> ProposedEstimate:
        return propose(typed).of(typed["kwh"])

    for field in which:
        field.editor.changed.connect(follow)
    follow()
    ask_change(
        desk,
        installation_id,
        title,
        form,
        lambda typed: desk.run(estimates.record_proposal, chosen(typed), typed.get("reason", "")),
        verb="Gem skøn",
        intro=intro,
        outcome=lambda typed: f"{chosen(typed).text}.",
    )


def _amount_in(unit: str, proposal: ProposedEstimate) -> Decimal | None:
    return proposal.amount if proposal.unit == unit else None


def estimate_missing(desk: Desk, year: int, installation_ids: Collection[int] | None = None) -> None:
    """Lists a proposal for each of the year's statements that lack readings, to change, skip or save."""
    proposals = desk.work(
        "Skønner forbrug", lambda office: office.read(estimates.propose_missing, year, installation_ids), changes=False
    )
    if not proposals:
        raise Refused("Der er intet at skønne. En måler, der falder, eller en bolig uden areal skal rettes i hånden.")
    columns: list[Column[ProposedEstimate]] = [
        Column("Adresse", lambda proposal: proposal.site.street),
        Column("Skøn", lambda proposal: proposal.text, stretch=True),
    ]
    for unit in sorted({proposal.unit for proposal in proposals} - {WATER}):
        columns.append(Column(f"Forbrug, {unit}", partial(_amount_in, unit), DECIMALS[unit]))
    if any(proposal.volume_alone for proposal in proposals):
        columns.append(Column("Vand, m³", lambda proposal: proposal.volume, 0))
    table = Table(
        "Skøn",
        columns,
        key=lambda proposal: (proposal.site.id, proposal.period, proposal.meter and proposal.meter.id),
        sort=0,
    )
    basis = label(role="muted")
    table.selection_changed.connect(lambda: basis.setText(table.current.basis if table.current else ""))

    def replace_proposal(old: ProposedEstimate, new: ProposedEstimate | None = None) -> None:
        """Puts `new` in the place of `old`, or just drops `old`."""
        kept = []
        for proposal in proposals:
            if proposal is not old:
                kept.append(proposal)
            elif new is not None:
                kept.append(new)
        proposals[:] = kept
        save.setText(f"Gem {danish.number(len(proposals))} skøn")
        save.setEnabled(bool(proposals))
        dialog.reload()

    def change(old: ProposedEstimate) -> None:
        form = Form(
            [Field("kwh", "Skønnet forbrug", NumberEditor(old.unit, whole=old.unit in ("kWh", WATER)), required=True)],
            {"kwh": old.amount},
        )
        FormDialog(
            dialog,
            "Skøn: ret forslag",
            form,
            lambda typed: replace_proposal(old, old.of(typed["kwh"])),
            intro=old.basis,
        ).open()

    def record() -> None:
        count = desk.work("Gemmer skøn", lambda office: office.run(estimates.record_proposals, proposals))
        dialog.accept()
        desk.say(f"{danish.number(count)} skøn er gemt.")

    save = button(f"Gem {danish.number(len(proposals))} skøn", record, primary=True)
    buttons = [save, row_button(table, "Ret forbrug …", change), row_button(table, "Spring over", replace_proposal)]
    table.on_activate(change)
    dialog = ListDialog(
        desk, "Skøn manglende aflæsninger", table, lambda: proposals, buttons, below=[basis], size=(860, 520)
    )
    dialog.open()
