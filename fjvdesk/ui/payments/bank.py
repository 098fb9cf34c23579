"""Bank: the statement's incoming payments, each with a suggestion to confirm."""

from collections.abc import Sequence

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.payments import bank, outcomes
from fjvdesk.office.payments.bank import Suggestion
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.payments.dialogs import payer_fields
from fjvdesk.ui.widgets.basics import button, column, confirm, row
from fjvdesk.ui.widgets.editors import FlagEditor
from fjvdesk.ui.widgets.form import Form, FormDialog
from fjvdesk.ui.widgets.table import Column, Table

_COLUMNS: list[Column[Suggestion]] = [
    Column("Dato", lambda each: each.line.day),
    Column("Tekst i banken", lambda each: each.line.text, stretch=True),
    Column("Beløb", lambda each: each.line.amount, 2),
    Column("Kunde", lambda each: each.customer),
    Column("Forslag", lambda each: each.why, stretch=True),
]


class BankPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        empty = "Ingen indbetalinger venter. Gem kontoudtoget fra netbanken som CSV, og indlæs det her."
        self.table = Table("Indbetalinger", _COLUMNS, empty=empty, key=lambda each: each.line.id, several=True)
        self.table.model.tone = lambda each: "good" if each.certain else None
        self.table.on_activate(self._choose)
        self.table.selection_changed.connect(self._enable)
        self.done = FlagEditor("Vis de behandlede")
        self.done.changed.connect(self.invalidate)
        self.certain = button("Godkend de &sikre", lambda: self._confirm(self._certain()))
        self.take_back = button("Sæt på listen igen", lambda: desk.run(bank.take_back, self._ids()))
        self.on_selected = (
            button("&Godkend de valgte", lambda: self._confirm(self.table.selected)),
            button("&Vælg kunde …", lambda: self._choose(self.table.selected[0])),
            button("&Læg til side", lambda: desk.run(bank.set_aside, self._ids())),
        )
        load = button("&Indlæs kontoudtog …", self._import, primary=True)
        top = row(load, self.certain, *self.on_selected, self.take_back, None, self.done)
        self.setLayout(column(top, self.table))
        self._enable()  # all the buttons at once would widen a small window

    def refresh(self) -> None:
        lines = bank.handled if self.done.value() else bank.suggestions
        self.table.set_rows(self.desk.work("Finder kunderne", lambda at: at.read(lines), changes=False))
        if self.table.rows and not self.table.current:
            self.table.select(self.table.rows[0].line.id)
        self._enable()

    def _enable(self) -> None:
        for each in (*self.on_selected, self.certain, self.take_back):
            each.setVisible((each is self.take_back) == self.done.value())
            each.setEnabled(bool(self.table.current))
        count = len(self._certain())
        self.certain.setEnabled(bool(count))
        self.certain.setText(f"Godkend de &sikre ({danish.number(count)})")

    def _certain(self) -> list[Suggestion]:
        return [each for each in self.table.rows if each.certain]

    def _ids(self) -> list[int]:
        return [each.line.id for each in self.table.selected]

    def _import(self) -> None:
        from fjvdesk.ui.importing.start import start_import

        start_import(self.desk, kind="payments")

    def _confirm(self, chosen: Sequence[Suggestion]) -> None:
        if not (text := bank.summary(chosen)):
            raise Refused("Der er intet forslag at godkende. Vælg selv kunden, eller læg linjen til side.")
        confirm(self, text, "Godkend", lambda: self.desk.work("Bogfører", lambda at: at.run(bank.confirm, chosen)))

    def _choose(self, chosen: Suggestion) -> None:
        line = chosen.line
        if self.done.value():
            self.desk.go(Place("payments", line.customer_id, "accounts"))
            return
        FormDialog(
            self,
            "Indbetaling fra banken",
            Form(payer_fields(self.desk), {"customer_id": chosen.customer_id, "document": chosen.document}),
            lambda values: self.desk.run(bank.book, line.id, **values),
            verb="Bogfør",
            intro=f"{danish.kroner(line.amount)} kom ind {danish.day(line.day)}: {line.text}",
            outcome=lambda values: self.desk.read(outcomes.of_payment, values["customer_id"], line.amount, line.day),
        ).open()
