"""The dialogs for a move and for leaving the utility. Both end by showing where the move stands."""

from dataclasses import replace
from datetime import date
from functools import partial

from fjvdesk.core import danish
from fjvdesk.core.periods import DAY
from fjvdesk.core.problems import Refused
from fjvdesk.office.moves import move_standing, recording
from fjvdesk.office.register.todo import LooseEndKind, loose_ends
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.icons import Mark
from fjvdesk.ui.register.customer_fields import WhoChoice, WhoFields
from fjvdesk.ui.register.departure import Departure
from fjvdesk.ui.register.move_list import show_moves
from fjvdesk.ui.widgets.basics import button
from fjvdesk.ui.widgets.cards import Notice
from fjvdesk.ui.widgets.editors import FlagEditor
from fjvdesk.ui.widgets.form import Field, FormDialog, Values


def new_move(desk: Desk, installation_id: int) -> None:
    asked = ("name", "second_name", "phone", "email")
    who = WhoFields(desk, "Hvem flytter ind", asked, {WhoChoice.NOBODY: "Ingen: ejeren betaler"})
    owns = Field("owns", "", FlagEditor("Indflytteren bliver også ejer"))
    here = Field("here", "", FlagEditor("Send kundens breve til denne adresse"))
    departure = Departure(desk, installation_id, more=["Indflytter", *who.fields, owns, here])
    form = departure.form

    def follow() -> None:
        form.show_field("owns", form.value("who") != WhoChoice.NOBODY)
        form.show_field("here", form.value("who") == WhoChoice.KNOWN)

    def submit(values: Values) -> date:
        move = replace(
            departure.move(values),
            newcomer=who.anybody(values),
            newcomer_owns=values.get("owns", False),
            letters_here=values.get("here", False),
        )
        desk.run(recording.record_move, installation_id, move)
        last_day: date = values["day"]
        return last_day

    def outcome(values: Values) -> str:
        leaver = departure.eve.leaver
        last_day = values["day"]
        next_payer = "Ejeren" if values["who"] == WhoChoice.NOBODY else "Indflytteren"
        afterwards = f"{next_payer} betaler fra {danish.day(last_day + DAY)}."
        if leaver is None:
            return afterwards
        return f"{leaver.name} betaler til og med {danish.day(last_day)}; senere rater krediteres. {afterwards}"

    who.attach(form)
    form.set_values({"here": True})
    form.fields["who"].editor.changed.connect(follow)
    follow()
    then = partial(show_moves, desk, installation_id)
    dialog = FormDialog(desk.window, "Flytning", form, submit, verb="Registrér flytning", outcome=outcome, then=then)
    _point_to_unfinished(desk, installation_id, dialog)
    dialog.open()


def _point_to_unfinished(desk: Desk, installation_id: int, dialog: FormDialog) -> None:
    """Heads the dialog with the installation's earliest move that has no final statement, and a way to it."""
    unfinished = [move for move in desk.read(loose_ends, LooseEndKind.MOVES) if move.site.id == installation_id]
    leavers = {move.day: move.name for move in unfinished if move.day}
    if not leavers:
        return
    day = min(leavers)

    def go_there() -> None:
        dialog.reject()
        if not dialog.isVisible():  # it stays while it asks about what has been typed
            show_moves(desk, installation_id, day)

    text = (
        f"Flytningen for {leavers[day]} med {danish.day(day)} som sidste dag er ikke afsluttet. "
        "Her registrerer du en ny."
    )
    dialog.head_with(Notice(Mark.WARNING, text, button("Gå til flytningen", go_there)))


def leave_utility(desk: Desk, installation_id: int) -> None:
    if any(handover.ends_supply for handover in desk.read(move_standing.handovers, installation_id)):
        raise Refused("Ejendommen er allerede udtrådt. Se under Mere › Beboere og ejere › Flytninger.")
    departure = Departure(desk, installation_id)

    def submit(values: Values) -> date:
        desk.run(recording.leave_utility, installation_id, departure.move(values))
        last_day: date = values["day"]
        return last_day

    def outcome(values: Values) -> str:
        return f"Måleren tages ned, alle bidrag ophører efter {danish.day(values['day'])}, og senere rater krediteres."

    dialog = FormDialog(
        desk.window,
        "Udtrædelse af værket",
        departure.form,
        submit,
        verb="Registrér udtrædelse",
        outcome=outcome,
        then=partial(show_moves, desk, installation_id),
    )
    _point_to_unfinished(desk, installation_id, dialog)
    dialog.open()
