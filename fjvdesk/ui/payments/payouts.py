"""Udbetalinger: the customers' credits, and the list that the bank pays them from."""

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import Cancelled
from fjvdesk.office.payments import payouts
from fjvdesk.office.payments.payouts import Credit
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.payments.dialogs import edit_bank_account
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, label, row
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor, FlagEditor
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
        self.summary = label(role="strong")
        self.all = button("&Udbetal alle, der er klar …", lambda: self._ask(self._ready()), primary=True)
        buttons = row(
            self.all,
            row_button(self.table, "Udbetal de &valgte …", lambda _: self._ask(self.table.selected)),
            row_button(self.table, "&Bankkonto …", lambda each: edit_bank_account(desk, each.customer_id)),
            None,
            button("&Tidligere lister …", self._save_again),
        )
        self.setLayout(column(buttons, self.table, self.summary))

    def refresh(self) -> None:
        self.table.set_rows(
            self.desk.work("Finder tilgodehavender", lambda at: at.read(payouts.credits), changes=False)
        )
        self.summary.setText(f"Klar til udbetaling: {payouts.summary(ready)}" if (ready := self._ready()) else "")
        self.all.setEnabled(bool(ready))

    def _ready(self) -> list[Credit]:
        return [each for each in self.table.model.all_rows if each.ready]

    def _ask(self, chosen: list[Credit]) -> None:
        def pay(values: Values) -> None:
            name = f"Udbetalinger {self.desk.today}.xlsx"
            if not (path := files.ask_save(self, "Gem listen til banken", name, files.TABLES)):
                raise Cancelled
            listed = self.desk.work("Bogfører udbetalinger", lambda at: at.run(payouts.pay_out, chosen, path, **values))
            self.desk.say(f"{listed} er bogført og gemt i {path.name}.")

        payouts.refuse_unpayable(chosen)
        text = f"{payouts.summary(chosen)} bogføres som udbetalt i dag. Overfør selv beløbene i banken efter listen."
        if kept := sum(bool(each.kept) for each in chosen):
            text += f"\n\n{danish.number(kept)} af dem skulle ellers være blevet stående på kontoen."
        fee = self.desk.read(payouts.fee_text)
        form = Form([Field("with_fee", "", FlagEditor(f"Træk gebyret fra: {fee}"), wide=True)] if fee else [])
        FormDialog(self, "Udbetaling", form, pay, verb="Bogfør og gem listen", intro=text).open()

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
