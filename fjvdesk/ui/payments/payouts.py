"""Udbetalinger: the customers' credits, and the list that the bank pays them from."""

from pathlib import Path

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import Cancelled
from fjvdesk.office.payments import payout_file, payouts
from fjvdesk.office.payments.payout_file import Netbank
from fjvdesk.office.payments.payouts import Credit
from fjvdesk.office.session.books import Books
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
_FORMS = {True: "Fil til netbanken (XML)", False: "Liste til at taste efter (regneark)"}
_BANK_FILE = "Betalingsfil til netbanken (*.xml)"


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
            path = self._ask_where(f"Udbetalinger {self.desk.today}", for_netbank=values.pop("for_netbank"))
            listed = self.desk.work(
                "Bogfører udbetalinger", lambda office: office.run(payouts.pay_out, credits, path, **values)
            )
            self.desk.say(f"{listed} er bogført og gemt i {path.name}.")

        payouts.refuse_unpayable(credits)
        text = (
            f"{payouts.summary(credits)} bogføres som udbetalt i dag. Pengene går først, når du godkender dem i banken."
        )
        if kept := sum(bool(credit.kept) for credit in credits):
            text += f"\n\n{danish.number(kept)} af dem skulle ellers være blevet stående på kontoen."
        fee = self.desk.read(payouts.fee_text)
        fields = [self._form_field()]
        if fee:
            fields.append(Field("with_fee", "", FlagEditor(f"Træk gebyret fra: {fee}"), wide=True))
        form = Form(fields)
        FormDialog(self, "Udbetaling", form, pay, verb="Bogfør og gem listen", intro=text).open()

    def _form_field(self) -> Field:
        """The choice between a file and a list. It begins at the file once the utility's bank is known."""
        has_bank = self.desk.read(Books.settings, Netbank).bank is not None
        editor = ChoiceEditor(_FORMS)
        editor.set_value(has_bank)
        hint = "" if has_bank else "En fil til netbanken kræver, at banken er valgt under Indstillinger › Netbank."
        return Field("for_netbank", "Gem som", editor, hint=hint)

    def _ask_where(self, name: str, *, for_netbank: bool) -> Path:
        if for_netbank:
            self.desk.read(payout_file.remitter)  # says what is missing before a name is asked for
            path = files.ask_save(self, "Gem filen til netbanken", f"{name}{payout_file.SUFFIX}", _BANK_FILE)
        else:
            path = files.ask_save(self, "Gem listen", f"{name}.xlsx", files.TABLES)
        if path is None:
            raise Cancelled
        return path

    def _save_again(self) -> None:
        def save(values: Values) -> None:
            path = self._ask_where(values["name"], for_netbank=values["for_netbank"])
            self.desk.read(payouts.write_list, values["name"], path)
            self.desk.say(f"{values['name']} er gemt i {path.name}.")

        lists = self.desk.read(payouts.payout_lists)
        if not lists:
            raise Refused("Der er endnu ikke lavet nogen udbetalingsliste.")
        choices = {name: f"{name}, {danish.day(day)}, {danish.kroner(amount)}" for name, day, amount in lists}
        form = Form([Field("name", "Liste", ChoiceEditor(choices)), self._form_field()])
        intro = "Beløbene er bogført. Overfør dem kun én gang."
        FormDialog(self, "Tidligere udbetalingslister", form, save, verb="Gem igen", changes=False, intro=intro).open()
