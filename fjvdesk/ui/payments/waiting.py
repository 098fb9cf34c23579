"""Venteliste: the records from Betalingsservice that could not be booked by themselves."""

from fjvdesk.core import danish
from fjvdesk.office.payments import answers, deliveries
from fjvdesk.office.payments.clerk import shown_key
from fjvdesk.store.tables.payments import Answer, WaitingReason
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.payments.dialogs import customer_field
from fjvdesk.ui.widgets.basics import column, confirm, row
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor, NumberEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog
from fjvdesk.ui.widgets.table import Column, Table

_COLUMNS: list[Column[Answer]] = [
    Column("Dato", lambda answer: answer.day or answer.due),
    Column("Nummer i filen", lambda answer: shown_key(answer.key)),
    Column("Post", deliveries.what),
    Column("Beløb", lambda answer: answer.amount or None, 2),
    Column("Venter, fordi", lambda answer: answers.REASONS[answer.waiting], stretch=True),
]


class WaitingPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        empty = "Intet venter. Her kommer de poster fra Betalingsservice, hvis kunde eller kode ikke kendes."
        self.table = Table("Venteliste", _COLUMNS, empty=empty, key=lambda answer: answer.id, several=True)
        self.table.on_activate(self._resolve)
        choose = row_button(self.table, "&Vælg kunde …", self._resolve)
        choose.setProperty("primary", True)
        aside = row_button(self.table, "&Læg til side …", lambda _: self._set_aside())
        self.setLayout(column(row(choose, aside, None), self.table))

    def refresh(self) -> None:
        self.table.set_rows(self.desk.read(answers.waiting))
        if self.table.rows and not self.table.current:
            self.table.select(self.table.rows[0].id)

    def _resolve(self, answer: Answer) -> None:
        """Asks for what the record lacks, which is the customer and perhaps also the amount, and books it."""
        about = f"{deliveries.what(answer)}, nummer {shown_key(answer.key)}"
        customer_id = answer.customer_id
        if answer.waiting == WaitingReason.LIKELY_REPEAT and customer_id:
            text = (
                f"{about}. {answers.REASONS[answer.waiting]}.\n\nBogfør kun posten, hvis kunden har betalt to gange. "
                "Er det den samme betaling, så læg posten til side."
            )
            confirm(self, text, "Bogfør alligevel", lambda: self.desk.run(answers.assign, answer.id, customer_id))
            return
        if answer.waiting in answers.LACKS_ONLY_CUSTOMER:
            FormDialog(
                self,
                "Vælg kunde",
                Form([customer_field(self.desk)]),
                lambda values: self.desk.run(answers.assign, answer.id, **values),
                verb="Bogfør",
                intro=f"{about}. Alle ventende poster med det nummer føres på kunden, og nummeret huskes.",
            ).open()
            return
        ways = {True: "Værket har modtaget beløbet", False: "Beløbet er gået tilbage til kunden"}
        fields = [
            customer_field(self.desk),
            Field("received", "Retning", ChoiceEditor(ways)),
            Field("amount", "Beløb", NumberEditor("kr."), required=True),
        ]
        known = {"customer_id": answer.customer_id, "amount": answer.amount or None}
        FormDialog(
            self,
            "Vælg kunde og beløb",
            Form(fields, {**known, "received": answer.waiting not in ("payment", "payout")}),
            lambda values: self.desk.run(answers.book_as, answer.id, **values),
            verb="Bogfør",
            intro=f"{about}. Se i banken eller hos Betalingsservice, hvad der er sket, før du bogfører.",
        ).open()

    def _set_aside(self) -> None:
        answer_ids = [answer.id for answer in self.table.selected]
        text = f"{danish.count(len(answer_ids), 'post', 'poster')} fjernes fra ventelisten uden at blive bogført."
        confirm(self, text, "Læg til side", lambda: self.desk.run(answers.set_aside, answer_ids))
