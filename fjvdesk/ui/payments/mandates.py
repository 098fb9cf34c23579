"""The customers' mandates with Betalingsservice."""

from fjvdesk.core import danish
from fjvdesk.office.payments import mandates
from fjvdesk.office.payments.mandates import MandateRow
from fjvdesk.office.supply import parties
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.payments.deliveries import read_delivery
from fjvdesk.ui.payments.dialogs import customer_field
from fjvdesk.ui.widgets.basics import button, column, label, row
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.editors import DayEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog
from fjvdesk.ui.widgets.table import Column, Table

_COLUMNS: list[Column[MandateRow]] = [
    Column("Kundenr.", lambda mandate: mandate.customer),
    Column("Navn", lambda mandate: mandate.name, stretch=True),
    Column("Aftalenr.", lambda mandate: mandate.number),
    Column("Fra", lambda mandate: mandate.first_day),
    Column("Til", lambda mandate: mandate.last_day),
]


class MandatesPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        empty = "Ingen aftaler endnu. Hent aftalelisten (0603) hos Betalingsservice, og indlæs den her."
        self.table = Table("Aftaler", _COLUMNS, empty=empty, key=lambda mandate: mandate.id, sort=0)
        self.table.model.tone = lambda mandate: "muted" if mandate.last_day and mandate.last_day < desk.today else None
        self.count = label(role="muted", wrap=False)
        end = row_button(self.table, "&Afslut aftalen …", self._end)
        load = button("&Indlæs aftaler …", lambda: read_delivery(desk), primary=True)
        self.setLayout(column(row(load, button("&Ny aftale …", self._start), end, None, self.count), self.table))

    def refresh(self) -> None:
        self.table.set_rows(self.desk.read(mandates.listed))
        running = len(self.desk.read(parties.with_mandate, self.desk.today))
        self.count.setText(f"{danish.count(running, 'kunde', 'kunder')} har en aftale i dag.")

    def _start(self) -> None:
        fields = [
            customer_field(self.desk),
            Field("first_day", "Gælder fra", DayEditor(), required=True),
            Field("number", "Aftalenr.", TextEditor("Kan udelades")),
        ]
        FormDialog(
            self,
            "Ny aftale",
            Form(fields, {"first_day": self.desk.today}),
            lambda values: self.desk.run(mandates.start, **values),
            intro="Her noterer du kun aftalen. Selve tilmeldingen sker i kundens bank eller hos Betalingsservice.",
        ).open()

    def _end(self, mandate: MandateRow) -> None:
        FormDialog(
            self,
            "Afslut aftalen",
            Form([Field("last_day", "Sidste dag", DayEditor(), required=True)], {"last_day": self.desk.today}),
            lambda values: self.desk.run(mandates.end, mandate.id, **values),
            intro=f"{mandate.name} får derefter indbetalingskort. Aftalen skal også afmeldes hos Betalingsservice.",
        ).open()
