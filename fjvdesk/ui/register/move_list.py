"""An installation's moves: where each stands, its final statement, the newcomer's rates, and mending it."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import partial

from fjvdesk.core import danish
from fjvdesk.office.correspondence.welcome import payers_to_welcome
from fjvdesk.office.moves import move_mending, move_standing
from fjvdesk.office.moves.move_standing import Handover, MoveStanding
from fjvdesk.office.session.todo import Place
from fjvdesk.office.yearend.rows import StatementState
from fjvdesk.ui.correspondence.welcome import show_welcome
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.register.departure import complete_move
from fjvdesk.ui.register.dialogs import ask_change, confirm_change
from fjvdesk.ui.register.estate import show_estate
from fjvdesk.ui.register.move_result import MoveResult
from fjvdesk.ui.sending.step import send_out
from fjvdesk.ui.widgets.basics import Role, button, guarded, holding, label, row, set_role
from fjvdesk.ui.widgets.dialogs import ListDialog, row_button
from fjvdesk.ui.widgets.editors import DayEditor, FlagEditor
from fjvdesk.ui.widgets.form import Field, Form, Values
from fjvdesk.ui.widgets.preview import preview, preview_issued
from fjvdesk.ui.widgets.table import Column, Table
from fjvdesk.ui.yearend.corrections import show_corrections


class Moves:
    """The dialog Flytninger. Under the list it says where the selected move stands, and offers its next step."""

    def __init__(self, desk: Desk, installation_id: int) -> None:
        self.desk = desk
        self.installation_id = installation_id
        columns: list[Column[Handover]] = [
            Column("Sidste dag", lambda handover: handover.last_day),
            Column("Fraflytter", lambda handover: handover.leaver.name if handover.leaver else "Ingen", stretch=True),
            Column("Derefter", _afterwards, stretch=True),
        ]
        self.table = Table(
            "Flytninger",
            columns,
            empty="Der har ikke været nogen flytning. Du registrerer en med »Flytning« på ejendommen.",
            key=lambda handover: handover.last_day,
        )
        self.state = label()
        self.result = MoveResult()
        self.step = button("", lambda: self._next(), primary=True)  # the lambda keeps this object alive
        self._next: Callable[[], object] = lambda: None
        self.step.hide()
        self.result.hide()
        buttons = [
            row_button(self.table, "&Velkomstbrev …", self._welcome, self._is_to_be_welcomed),
            row_button(self.table, "Aflæsning og adresse …", self._complete, _is_move),
            row_button(self.table, "Ret dato …", self._redate, _is_move),
            row_button(self.table, "Fortryd …", self._undo, _is_move),
        ]
        self.table.selection_changed.connect(guarded(self.table, self._show))
        load = partial(desk.read, move_standing.handovers, installation_id)
        standing = row(self.state, self.step)
        standing.setStretch(0, 1)
        self.dialog = ListDialog(
            desk, "Flytninger", self.table, load, buttons, below=[holding(standing), self.result], size=(860, 480)
        )

    def _show(self) -> None:
        self.step.hide()
        self.state.clear()
        self.result.hide()
        handover = self.table.current
        if handover is None:
            return
        if handover.cut_off and handover.leaver:
            self._offer("Åbn boet …", partial(show_estate, self.desk, handover.leaver.id))
            self.state.setText("Dagen er boets skæringsdag. Du gør op, retter og fortryder under boet.")
            set_role(self.state, "info")
            return
        standing = self.desk.read(move_standing.standing, self.installation_id, handover)
        text, role = self._status(handover, standing)
        unsent = standing.statement and standing.statement.number is None and not handover.ends_supply
        if unsent and handover.leaver and not handover.leaver.address:
            text += "\nFraflytterens nye adresse mangler, så brevet går til den gamle."
        self.state.setText(text)
        set_role(self.state, role)
        self.result.show_move(handover, standing)
        self.result.show()

    def _status(self, handover: Handover, standing: MoveStanding) -> tuple[str, Role]:
        """Where the move's final statement stands, with the role to show it in. It also offers the next step."""
        desk = self.desk
        statement = standing.statement
        day = handover.last_day
        if standing.stale:
            self._offer("Ret opgørelser …", partial(show_corrections, desk, [self.installation_id]))
            numbers = danish.listing(list(map(str, standing.stale)))
            return f"Opgørelse nr. {numbers} er udstedt, men passer ikke til flytningen og skal rettes.", "warning"
        if statement is None:
            return "Der skal ikke laves en flytteopgørelse.", "muted"
        if statement.number is not None:
            self._offer("Vis flytteopgørelse …", partial(preview_issued, desk, statement.number))
            return (
                f"Flytteopgørelsen er udstedt som nr. {statement.number}: {_balance(statement.figure('balance'))}.",
                "good",
            )
        if statement.state == StatementState.WAITING:
            return f"Flytningen er noteret. Huskelisten minder dig om at aflæse måleren {danish.day(day)}.", "info"
        if statement.state == StatementState.BLOCKED:
            if statement.field == "readings":
                self._offer("Indtast aflæsning …", partial(complete_move, desk, self.installation_id, day))
            elif statement.field in ("temperatures", "cooling_method", "volume"):
                self._offer("Gå til aflæsninger", self._go_to_readings)
            return f"Flytningen er noteret, men flytteopgørelsen kan ikke laves endnu. {statement.reason}", "warning"
        self._offer("Se og udsted flytteopgørelse …", partial(self._preview, day))
        balance = _balance(statement.figure("balance"))
        return f"Flytteopgørelsen for {statement.period} er klar: {balance}.\n{statement.reason}".strip(), "info"

    def _offer(self, text: str, step: Callable[[], object]) -> None:
        self._next = step
        self.step.setText(text)
        self.step.show()
        self.step.setDefault(True)

    def _go_to_readings(self) -> None:
        self.dialog.accept()
        self.desk.go(Place("register", self.installation_id, "readings"))

    def _preview(self, day: date) -> None:
        desk = self.desk
        drafts = self.desk.read(move_standing.preview_final, self.installation_id, day)
        verb = "Udsted" if len(drafts) == 1 else f"Udsted {len(drafts)} opgørelser"

        def issue() -> None:
            issued = desk.run(move_standing.issue_final, self.installation_id, day)
            send_out(desk, issued)

        preview(desk, *drafts, proceed=(verb, issue))

    def _complete(self, handover: Handover) -> None:
        complete_move(self.desk, self.installation_id, handover.last_day)

    def _is_to_be_welcomed(self, handover: Handover) -> bool:
        """Whether the newcomer pays now or is going to."""
        payer_ids = {payer.customer_id for payer in self.desk.read(payers_to_welcome, self.installation_id)}
        return handover.newcomer is not None and handover.newcomer.id in payer_ids

    def _welcome(self, handover: Handover) -> None:
        if handover.newcomer:
            show_welcome(self.desk, self.installation_id, handover.newcomer.id)

    def _redate(self, handover: Handover) -> None:
        def submit(values: Values) -> list[str]:
            notes = self.desk.run(
                move_mending.redate_move,
                self.installation_id,
                handover.last_day,
                values["day"],
                with_readings=values["readings"],
            )
            self.table.select(values["day"])
            return notes

        form = Form(
            [
                Field("day", "Sidste dag", DayEditor(), required=True),
                Field("readings", "", FlagEditor("Den indtastede aflæsning er også fra den nye dato")),
            ],
            {"day": handover.last_day, "readings": True},
        )
        ask_change(
            self.desk,
            self.installation_id,
            "Flytningens dato",
            form,
            submit,
            intro="Et ejerskifte samme dag følger med.",
        )

    def _undo(self, handover: Handover) -> None:
        name = handover.leaver.name if handover.leaver else "Ingen"
        text = (
            f"{name} betaler igen efter {danish.day(handover.last_day)}. "
            "Gebyret og et ejerskifte samme dag bortfalder, og indflytterens rater krediteres.\n"
            "Fraflytteren får sin gamle postadresse igen. Aflæsningen bliver stående."
        )
        undo = partial(self.desk.run, move_mending.undo_move, self.installation_id, handover.last_day)
        confirm_change(self.desk, self.installation_id, text, "Fortryd flytningen", undo)


def show_moves(desk: Desk, installation_id: int, day: date | None = None) -> None:
    moves = Moves(desk, installation_id)
    moves.table.select(day)
    moves.dialog.open()


def _is_move(handover: Handover) -> bool:
    return not handover.cut_off


def _afterwards(handover: Handover) -> str:
    if handover.ends_supply:
        return "Udtrådt af værket"
    if handover.newcomer is None:
        return "Tom, og ejeren er ikke oplyst"
    if handover.to_owner:
        return f"{handover.newcomer.name} (ejer)"
    return handover.newcomer.name


def _balance(amount: Decimal | None) -> str:
    if not amount:
        return "den går lige op med aconto"
    return f"{danish.kroner(abs(amount))} {'mere' if amount > 0 else 'mindre'} end opkrævet aconto"
