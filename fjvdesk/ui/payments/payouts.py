"""Udbetalinger: the customers' credits, and the list that the bank pays them from."""

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import Cancelled
from fjvdesk.office.payments import payouts
from fjvdesk.office.payments.payouts import Credit
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.payments.dialogs import edit_bank_account
from fjvdesk.ui.theme import Tone
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, label, row
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor, FlagEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.table import Column, Table

_COLUMNS: list[Column[Credit]] = [
    Column("Kundenr.", lambda credit: credit.number),
    Column("Navn", lambda credit: credit.name),
    Column("Til gode", lambda credit: credit.amount, 2),
    Column("Bankkonto", lambda credit: credit.bank_account),
    Column("Status", lambda credit: credit.state, stretch=True),
]


def _tone(credit: Credit) -> Tone | None:
    if credit.kept:
        return "muted"
    return None if credit.ready else "warning"


class PayoutsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        empty = "Ingen har penge til gode, når restancer og udstedte regninger er dækket."
        self.table = Table(
            "Tilgodehavender", _COLUMNS, empty=empty, key=lambda credit: credit.customer_id, several=True
        )
        self.table.model.tone = _tone
        self.table.on_activate(lambda credit: edit_bank_account(desk, credit.customer_id))
        self.summary = label(role="strong")
        self.all = button("&Udbetal alle, der er klar …", lambda: self._ask(self._ready()), primary=True)
        buttons = row(
            self.all,
            row_button(self.table, "Udbetal de &valgte …", lambda _: self._ask(self.table.selected)),
            row_button(self.table, "&Bankkonto …", lambda credit: edit_bank_account(desk, credit.customer_id)),
            None,
            button("&Tidligere lister …", self._save_again),
        )
        self.setLayout(column(buttons, self.table, self.summary))

    def refresh(self) -> None:
        credits = self.desk.work("Finder tilgodehavender", lambda office: office.read(payouts.credits), changes=False)
        self.table.set_rows(credits)
        ready = self._ready()
        self.summary.setText(f"Klar til udbetaling: {payouts.summary(ready)}" if ready else "")
        self.all.setEnabled(bool(ready))

    def _ready(self) -> list[Credit]:
        return [credit for credit in self.table.model.all_rows if credit.ready]

    def _ask(self, credits: list[Credit]) -> None:
        def pay(values: Values) -> None:
            name = f"Udbetalinger {self.desk.today}.xlsx"
            if not (path := files.ask_save(self, "Gem listen til banken", name, files.TABLES)):
                raise Cancelled
            listed = self.desk.work(
                "Bogfører udbetalinger", lambda office: office.run(payouts.pay_out, credits, path, **values)
            )
            self.desk.say(f"{listed} er bogført og gemt i {path.name}.")

        payouts.refuse_unpayable(credits)
        text = f"{payouts.summary(credits)} bogføres som udbetalt i dag. Overfør selv beløbene i banken efter listen."
        if kept := sum(bool(credit.kept) for credit in credits):
            text += f"\n\n{danish.number(kept)} af dem skulle ellers være blevet stående på kontoen."
        fee = self.desk.read(payouts.fee_text)
        fields = []
        if fee:
            fields.append(Field("with_fee", "", FlagEditor(f"Træk gebyret fra: {fee}"), wide=True))
        form = Form(fields)
        FormDialog(self, "Udbetaling", form, pay, verb="Bogfør og gem listen", intro=text).open()

    def _save_again(self) -> None:
        def save(values: Values) -> None:
            if path := files.ask_save(self, "Gem listen igen", f"{values['name']}.xlsx", files.TABLES):
                self.desk.read(payouts.write_list, values["name"], path)

        lists = self.desk.read(payouts.payout_lists)
        if not lists:
            raise Refused("Der er endnu ikke lavet nogen udbetalingsliste.")
        choices = {name: f"{name}, {danish.day(day)}, {danish.kroner(amount)}" for name, day, amount in lists}
        form = Form([Field("name", "Liste", ChoiceEditor(choices))])
        intro = "Beløbene er bogført. Overfør dem kun én gang."
        FormDialog(self, "Tidligere udbetalingslister", form, save, verb="Gem igen", intro=intro).open()
