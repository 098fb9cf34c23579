"""An installation's moves: where each stands, its final statement, the newcomer's rates, and mending it."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import partial

from fjvdesk.core import danish
from fjvdesk.office.moves import move_mending, move_standing
from fjvdesk.office.moves.move_standing import Handover, MoveStanding
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.register.departure import complete_move
from fjvdesk.ui.register.dialogs import ask_change, confirm_change
from fjvdesk.ui.widgets.basics import Role, button, guarded, label, set_role
from fjvdesk.ui.widgets.dialogs import ListDialog, row_button
from fjvdesk.ui.widgets.editors import DayEditor, FlagEditor
from fjvdesk.ui.widgets.form import Field, Form, Values
from fjvdesk.ui.widgets.preview import preview, preview_issued
from fjvdesk.ui.widgets.table import Column, Table
from fjvdesk.ui.yearend.corrections import show_corrections


class Moves:
    def __init__(self, desk: Desk, installation_id: int) -> None:
        self.desk, self.key = desk, installation_id
        columns: list[Column[Handover]] = [
            Column("Sidste dag", lambda each: each.last_day),
            Column("Fraflytter", lambda each: each.leaver.name if each.leaver else "Ingen", stretch=True),
            Column("Derefter", _afterwards, stretch=True),
        ]
        self.table = Table(
            "Flytninger", columns, empty="Der har ikke været nogen flytning.", key=lambda each: each.last_day
        )
        self.state, self.rates = label(), label()
        self.step = button("", lambda: self._next(), primary=True)  # the lambda keeps this object alive
        self._next: Callable[[], object] = lambda: None
        self.step.hide()
        buttons = [
            self.step,
            row_button(self.table, "Aflæsning og adresse …", lambda each: complete_move(desk, self.key, each.last_day)),
            row_button(self.table, "Ret dato …", self._redate),
            row_button(self.table, "Fortryd …", self._undo),
        ]
        self.table.selection_changed.connect(guarded(self.table, self._show))
        load = partial(desk.read, move_standing.handovers, installation_id)
        self.dialog = ListDialog(
            desk, "Flytninger", self.table, load, buttons, below=[self.state, self.rates], size=(760, 340)
        )

    def _show(self) -> None:
        self.step.hide()
        self.state.clear()
        self.rates.clear()
        if (handover := self.table.current) is None:
            return
        standing = self.desk.read(move_standing.standing, self.key, handover)
        text, role = self._status(handover, standing)
        unsent = standing.statement and standing.statement.number is None and not handover.ends_supply
        if unsent and handover.leaver and not handover.leaver.address:
            text += "\nFraflytterens nye adresse mangler, så brevet går til den gamle."
        self.state.setText(text)
        set_role(self.state, role)
        rates = ", ".join(f"{danish.kroner(rate.amount)} den {danish.day(rate.due)}" for rate in standing.rates)
        name = handover.newcomer.name if handover.newcomer else ""
        self.rates.setText(" ".join(filter(None, [rates and f"Rater for {name}: {rates}.", standing.rates_note])))

    def _status(self, handover: Handover, standing: MoveStanding) -> tuple[str, Role]:
        """Also offers the next step."""
        desk, row, day = self.desk, standing.statement, handover.last_day
        if standing.stale:
            self._offer("Ret opgørelser …", partial(show_corrections, desk, [self.key]))
            numbers = danish.listing(list(map(str, standing.stale)))
            return f"Opgørelse nr. {numbers} er udstedt, men passer ikke til flytningen og skal rettes.", "warning"
        if row is None:
            return "Der skal ikke laves en flytteopgørelse.", "muted"
        if row.number is not None:
            self._offer("Vis flytteopgørelse …", partial(preview_issued, desk, row.number))
            return f"Flytteopgørelsen er udstedt som nr. {row.number}: {_balance(row.figure('balance'))}.", "good"
        if row.state == "waiting":
            return f"Flytningen er noteret. Huskelisten minder dig om at aflæse måleren {danish.day(day)}.", "strong"
        if row.state == "blocked":
            if row.field == "readings":
                self._offer("Indtast aflæsning …", partial(complete_move, desk, self.key, day))
            elif row.field in ("temperatures", "cooling_method", "volume"):
                self._offer("Gå til aflæsninger", self._go_to_readings)
            return f"Flytningen er noteret, men flytteopgørelsen kan ikke laves endnu. {row.reason}", "warning"
        self._offer("Se og udsted flytteopgørelse …", partial(self._preview, day))
        return (
            f"Flytteopgørelsen for {row.period} er klar: {_balance(row.figure('balance'))}.\n{row.reason}".strip(),
            "strong",
        )

    def _offer(self, text: str, step: Callable[[], object]) -> None:
        self._next = step
        self.step.setText(text)
        self.step.show()
        self.step.setDefault(True)

    def _go_to_readings(self) -> None:
        self.dialog.accept()
        self.desk.go(Place("register", self.key, "readings"))

    def _preview(self, day: date) -> None:
        desk, drafts = self.desk, self.desk.read(move_standing.preview_final, self.key, day)
        verb = "Udsted" if len(drafts) == 1 else f"Udsted {len(drafts)} opgørelser"
        preview(
            desk, *drafts, proceed=(verb, lambda: preview(desk, *desk.run(move_standing.issue_final, self.key, day)))
        )

    def _redate(self, handover: Handover) -> None:
        def submit(values: Values) -> list[str]:
            days = handover.last_day, values["day"]
            notes = self.desk.run(move_mending.redate_move, self.key, *days, with_readings=values["readings"])
            self.table.select(values["day"])
            return notes

        form = Form(
            [
                Field("day", "Sidste dag", DayEditor(), True),
                Field("readings", "", FlagEditor("Den indtastede aflæsning er også fra den nye dato")),
            ],
            {"day": handover.last_day, "readings": True},
        )
        ask_change(self.desk, self.key, "Flytningens dato", form, submit, intro="Et ejerskifte samme dag følger med.")

    def _undo(self, handover: Handover) -> None:
        name = handover.leaver.name if handover.leaver else "Ingen"
        text = (
            f"{name} betaler igen efter {danish.day(handover.last_day)}. "
            "Gebyret og et ejerskifte samme dag bortfalder, og indflytterens rater krediteres.\n"
            "Fraflytteren får sin gamle postadresse igen. Aflæsningen bliver stående."
        )
        undo = partial(self.desk.run, move_mending.undo_move, self.key, handover.last_day)
        confirm_change(self.desk, self.key, text, "Fortryd flytningen", undo)


def show_moves(desk: Desk, installation_id: int, day: date | None = None) -> None:
    moves = Moves(desk, installation_id)
    moves.table.select(day)
    moves.dialog.open()


def _afterwards(handover: Handover) -> str:
    if handover.ends_supply:
        return "Udtrådt af værket"
    if handover.newcomer is None:
        return "Tom, og ejeren er ikke oplyst"
    return handover.newcomer.name + " (ejer)" * handover.to_owner


def _balance(amount: Decimal | None) -> str:
    if not amount:
        return "den går lige op med aconto"
    return f"{danish.kroner(abs(amount))} {'mere' if amount > 0 else 'mindre'} end opkrævet aconto"
