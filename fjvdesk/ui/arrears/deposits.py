"""Depositum: demanding, receiving and releasing."""

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.arrears import deposits, lists
from fjvdesk.office.arrears.lists import DepositRow
from fjvdesk.office.ledger import invoices
from fjvdesk.office.supply import parties
from fjvdesk.ui.arrears.common import CustomerList
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, column, confirm, label, row
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, FlagEditor, NumberEditor, PickEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog
from fjvdesk.ui.widgets.preview import preview, preview_issued
from fjvdesk.ui.widgets.table import Column


class DepositsPage(CustomerList[DepositRow]):
    def __init__(self, desk: Desk) -> None:
        columns: list[Column[DepositRow]] = [
            Column("Adresse", lambda each: each.site.street if each.site else ""),
            Column("Som", lambda each: "Ejer" if each.holding.demand and each.holding.demand.as_owner else "Kunde"),
            Column("Indestående", lambda each: each.holding.held, 2),
            Column("Mangler", lambda each: each.holding.missing or None, 2),
            Column("Status", lambda each: each.state, stretch=True),
        ]
        empty = "Ingen har stillet depositum. Klik på »Kræv depositum«, hvis der er risiko for tab."
        super().__init__(desk, "Depositum", columns, empty, lambda each: (each.customer.id, each.demand_id))
        self.table.model.tone = lambda each: "warning" if each.overdue or each.gone else None
        self.table.on_activate(lambda each: each.holding.demand and preview_issued(desk, each.holding.demand.document))
        self.sum = label(role="muted", wrap=False)
        buttons = row(
            button("Kræv &depositum …", lambda: demand_deposit(desk), primary=True),
            row_button(self.table, "&Modtag …", self._receive, lambda each: each.holding.missing),
            row_button(self.table, "Fri&giv …", self._release, lambda each: each.holding.held),
            row_button(self.table, "Frafald kra&vet …", self._drop, lambda each: each.holding.missing),
            None,
            self.sum,
        )
        self.setLayout(column(buttons, self.table))

    def refresh(self) -> None:
        rows = self.desk.read(lists.deposit_rows)
        self.sum.setText(f"I alt {danish.kroner(lists.total_held(rows))}" if rows else "")
        self.show_rows(rows)

    def _receive(self, each: DepositRow) -> None:
        fields = [
            Field("amount", "Beløb", NumberEditor("kr."), required=True),
            Field("day", "Indbetalt den", DayEditor(), required=True),
            Field("from_credit", "", FlagEditor("Beløbet er allerede bogført som en almindelig indbetaling")),
        ]
        FormDialog(
            self,
            f"Modtag depositum fra {each.customer.name}",
            Form(fields, {"amount": each.holding.missing, "day": self.desk.today}),
            lambda values: self.desk.run(deposits.receive_deposit, each.customer.id, **values),
            verb="Bogfør",
            then=lambda letter: preview(self.desk, letter),
        ).open()

    def _release(self, each: DepositRow) -> None:
        FormDialog(
            self,
            f"Frigiv depositum til {each.customer.name}",
            Form([Field("amount", "Beløb", NumberEditor("kr."), required=True)], {"amount": each.holding.held}),
            lambda values: self.desk.run(deposits.release_deposit, each.customer.id, each.demand_id, values["amount"]),
            verb="Frigiv",
            intro="Beløbet dækker først det, kunden skylder. Resten udbetales som andre tilgodehavender.",
            then=lambda letter: preview(self.desk, letter),
        ).open()

    def _drop(self, each: DepositRow) -> None:
        text = f"Frafald kravet om de {danish.kroner(each.holding.missing)}, der mangler?"
        confirm(self, text, "Frafald", lambda: self.desk.run(deposits.drop_demand, each.customer.id, each.demand_id))


def demand_deposit(desk: Desk, installation_id: int | None = None) -> None:
    places = {key: f"{site.address} ({site.number})" for key, site in desk.read(parties.sites).items()}
    who, limit = ChoiceEditor({}), label(role="muted")
    form = Form(
        [
            Field("installation_id", "Adresse", PickEditor(places), required=True),
            Field("customer_id", "Kræves af", who, required=True),
            Field("amount", "Beløb", NumberEditor("kr."), required=True),
            Field("due", "Frist", DayEditor(), required=True),
            limit,
        ],
        {"installation_id": installation_id, "due": desk.read(invoices.due_date)},
    )

    def follow_address() -> None:
        key = form.value("installation_id")
        people = desk.read(deposits.possible_depositors, key) if key else []
        who.set_choices({each.customer_id: each.name + (" (ejer)" if each.as_owner else "") for each in people})
        limit.setText("Vælg en adresse for at se takstbladets grænse.")
        if key is None:
            return
        try:
            most = desk.read(deposits.deposit_limit, key)
        except Refused as refused:
            limit.setText(str(refused))
        else:
            limit.setText(f"Højst {most.working}" if most else "Takstbladet sætter ingen grænse.")
            form.set_values({"amount": most and most.amount})

    form.fields["installation_id"].editor.changed.connect(follow_address)
    follow_address()
    FormDialog(
        desk.window,
        "Kræv depositum",
        form,
        lambda values: desk.run(deposits.demand_deposit, **values),
        verb="Udsted",
        intro="Kræv kun depositum efter en vurdering af risikoen for tab hos netop denne kunde.",
        then=lambda letter: preview(desk, letter),
    ).open()
