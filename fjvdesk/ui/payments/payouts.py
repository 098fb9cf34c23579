"""Udbetalinger: the customers' credits, and the list that the bank pays them from."""

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.payments import payouts
from fjvdesk.office.payments.payouts import Credit
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.payments.dialogs import edit_bank_account
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, confirm, label, row
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.table import Column, Table

_COLUMNS: list[Column[Credit]] = [
    Column("Kundenr.", lambda each: each.number),
    Column("Navn", lambda each: each.name),
    Column("Til gode", lambda each: each.amount, 2),
    Column("Bankkonto", lambda each: each.bank_account),
    Column("Status", lambda each: each.state, stretch=True),
]


class PayoutsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        empty = "Ingen har penge til gode, når restancer og udstedte regninger er dækket."
        self.table = Table("Tilgodehavender", _COLUMNS, empty=empty, key=lambda each: each.customer_id, several=True)
        self.table.model.tone = lambda each: "muted" if each.kept else None if each.ready else "warning"
        self.table.on_activate(lambda each: edit_bank_account(desk, each.customer_id))
        self.table.selection_changed.connect(self._enable)
        self.summary = label(role="strong")
        self.all = button("&Udbetal de klare …", lambda: self._ask(self._ready()), primary=True)
        self.on_selected = (
            button("&Bankkonto …", lambda: edit_bank_account(desk, self.table.selected[0].customer_id)),
            button("Udbetal de &valgte …", lambda: self._ask(self.table.selected)),
        )
        buttons = row(button("Tidligere lister …", self._save_again), None, *self.on_selected, self.all)
        self.setLayout(column(self.table, self.summary, buttons))

    def refresh(self) -> None:
        self.table.set_rows(
            self.desk.work("Finder tilgodehavender", lambda at: at.read(payouts.credits), changes=False)
        )
        self.summary.setText(f"Klar til udbetaling: {payouts.summary(ready)}" if (ready := self._ready()) else "")
        self._enable()

    def _ready(self) -> list[Credit]:
        return [each for each in self.table.model.all_rows if each.ready]

    def _enable(self) -> None:
        self.all.setEnabled(bool(self._ready()))
        for each in self.on_selected:
            each.setEnabled(bool(self.table.current))

    def _ask(self, chosen: list[Credit]) -> None:
        def pay() -> None:
            if path := files.ask_save(
                self, "Gem listen til banken", f"Udbetalinger {self.desk.today}.xlsx", files.TABLES
            ):
                name = self.desk.work("Bogfører udbetalinger", lambda at: at.run(payouts.pay_out, chosen, path))
                self.desk.say(f"{name} er bogført og gemt i {path.name}.")

        payouts.refuse_unpayable(chosen)
        text = f"{payouts.summary(chosen)} bogføres som udbetalt i dag. Overfør selv beløbene i banken efter listen."
        if kept := sum(bool(each.kept) for each in chosen):
            text += f"\n\n{danish.number(kept)} af dem skulle ellers være blevet stående på kontoen."
        confirm(self, text, "Bogfør og gem listen", pay)

    def _save_again(self) -> None:
        def save(values: Values) -> None:
            if path := files.ask_save(self, "Gem listen igen", f"{values['name']}.xlsx", files.TABLES):
                self.desk.read(payouts.write_list, values["name"], path)

        lists = self.desk.read(payouts.payout_lists)
        if not lists:
            raise Refused("Der er endnu ikke lavet nogen udbetalingsliste.")
        choices = {name: f"{name}, {danish.day(day)}, {danish.kroner(amount)}" for name, day, amount in lists}
        form, intro = (
            Form([Field("name", "Liste", ChoiceEditor(choices))]),
            "Beløbene er bogført. Overfør dem kun én gang.",
        )
        FormDialog(self, "Tidligere udbetalingslister", form, save, verb="Gem igen", intro=intro).open()
