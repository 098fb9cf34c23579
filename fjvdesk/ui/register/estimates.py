"""Estimates: proposed from history, and open to change before they are recorded."""

from collections.abc import Callable, Collection, Sequence

from fjvdesk.core import danish
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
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
    meters = {
        each.id: each.number for each in desk.read(readings.meters_at, installation_id) if each.period.last >= day
    }
    if not meters:
        raise Refused("Der er ingen måler at skønne for. Skøn i stedet forbruget i en periode.")
    _ask(
        desk,
        installation_id,
        "Skøn en manglende aflæsning",
        [Field("meter", "Måler", ChoiceEditor(meters)), Field("day", "Dato", DayEditor(), True)],
        {"day": day},
        lambda values: desk.read(estimates.propose_reading, values["meter"], values["day"]),
        f"Forbruget lægges til den seneste aflæsning. {_PRINTED}",
    )


def estimate_use(desk: Desk, installation_id: int) -> None:
    days, held = desk.read(days_to_settle, installation_id), desk.read(readings.meters_at, installation_id)
    meters = {None: "Hele installationen"} | {each.id: f"Kun måler {each.number}" for each in held if len(held) > 1}

    def propose(values: Values) -> ProposedEstimate:
        period = Period(values["first_day"], values["last_day"])
        return desk.read(estimates.propose_use, installation_id, period, values["meter"])

    fields = [
        Field("meter", "Gælder for", ChoiceEditor(meters)),
        Field("first_day", "Fra og med", DayEditor(), True),
        Field("last_day", "Til og med", DayEditor(), True),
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
    """The proposal follows the fields that say `which` days and meter."""
    amount = NumberEditor("kWh", whole=True)
    basis = label(role="muted")
    form = Form([*which, Field("kwh", "Skønnet forbrug", amount, True), basis, *more], values)

    def follow() -> None:
        typed = {each.key: form.value(each.key) for each in which}
        if any(each.required and typed[each.key] is None for each in which):
            return
        try:
            proposal = propose(typed)
        except Refused as refused:
            basis.setText(str(refused))
        else:
            basis.setText(f"Forslag: {proposal.basis}")
            amount.unit.setText(proposal.unit)
            amount.set_value(int(proposal.amount))

    def chosen(typed: Values) -> ProposedEstimate:
        return propose(typed).of(typed["kwh"])

    for each in which:
        each.editor.changed.connect(follow)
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


def estimate_missing(desk: Desk, year: int, installation_ids: Collection[int] | None = None) -> None:
    """For all the year's statements that lack readings."""
    proposals = desk.work(
        "Skønner forbrug", lambda office: office.read(estimates.propose_missing, year, installation_ids), changes=False
    )
    if not proposals:
        raise Refused("Der er intet at skønne. En måler, der falder, eller en bolig uden areal skal rettes i hånden.")
    columns: list[Column[ProposedEstimate]] = [
        Column("Adresse", lambda each: each.site.street),
        Column("Skøn", lambda each: each.text, stretch=True),
        Column("Forbrug, kWh", lambda each: None if each.volume_alone else each.kwh, 0),
    ]
    if any(proposal.volume_alone for proposal in proposals):
        columns.append(Column("Vand, m³", lambda proposal: proposal.volume, 0))
    table = Table("Skøn", columns, key=lambda each: (each.site.id, each.period, each.meter and each.meter.id), sort=0)
    basis = label(role="muted")
    table.selection_changed.connect(lambda: basis.setText(table.current.basis if table.current else ""))

    def put(old: ProposedEstimate, *new: ProposedEstimate) -> None:
        proposals[:] = [kept for each in proposals for kept in (new if each is old else [each])]
        save.setText(f"Gem {danish.number(len(proposals))} skøn")
        save.setEnabled(bool(proposals))
        dialog.reload()

    def change(old: ProposedEstimate) -> None:
        form = Form(
            [Field("kwh", "Skønnet forbrug", NumberEditor(old.unit, whole=True), True)], {"kwh": int(old.amount)}
        )
        FormDialog(
            dialog, "Skøn: ret forslag", form, lambda typed: put(old, old.of(typed["kwh"])), intro=old.basis
        ).open()

    def record() -> None:
        count = desk.work("Gemmer skøn", lambda office: office.run(estimates.record_proposals, proposals))
        dialog.accept()
        desk.say(f"{danish.number(count)} skøn er gemt.")

    save = button(f"Gem {danish.number(len(proposals))} skøn", record, primary=True)
    buttons = [save, row_button(table, "Ret forbrug …", change), row_button(table, "Spring over", put)]
    table.on_activate(change)
    dialog = ListDialog(
        desk, "Skøn manglende aflæsninger", table, lambda: proposals, buttons, below=[basis], size=(860, 520)
    )
    dialog.open()
