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
            Column("Adresse", lambda deposit: deposit.site.street if deposit.site else ""),
            Column(
                "Som", lambda deposit: "Ejer" if deposit.holding.demand and deposit.holding.demand.as_owner else "Kunde"
            ),
            Column("Indestående", lambda deposit: deposit.holding.held, 2),
            Column("Mangler", lambda deposit: deposit.holding.missing or None, 2),
            Column("Status", lambda deposit: deposit.state, stretch=True),
        ]
        empty = "Ingen har stillet depositum. Klik på »Kræv depositum«, hvis der er risiko for tab."
        super().__init__(desk, "Depositum", columns, empty, lambda deposit: (deposit.customer.id, deposit.demand_id))
        self.table.model.tone = lambda deposit: "warning" if deposit.overdue or deposit.gone else None
        self.table.on_activate(self._show_demand)
        self.sum = label(role="muted", wrap=False)
        buttons = row(
            button("Kræv &depositum …", lambda: demand_deposit(desk), primary=True),
            row_button(self.table, "&Modtag …", self._receive, lambda deposit: deposit.holding.missing),
            row_button(self.table, "Fri&giv …", self._release, lambda deposit: deposit.holding.held),
            row_button(self.table, "Frafald kra&vet …", self._drop, lambda deposit: deposit.holding.missing),
            None,
            self.sum,
        )
        self.setLayout(column(buttons, self.table))

    def refresh(self) -> None:
        rows = self.desk.read(lists.deposit_rows)
        self.sum.setText(f"I alt {danish.kroner(lists.total_held(rows))}" if rows else "")
        self.show_rows(rows)

    def _show_demand(self, deposit: DepositRow) -> None:
        if deposit.holding.demand:
            preview_issued(self.desk, deposit.holding.demand.document)

    def _receive(self, deposit: DepositRow) -> None:
        fields = [
            Field("amount", "Beløb", NumberEditor("kr."), required=True),
            Field("day", "Indbetalt den", DayEditor(), required=True),
            Field("from_credit", "", FlagEditor("Beløbet er allerede bogført som en almindelig indbetaling")),
        ]
        FormDialog(
            self,
            f"Modtag depositum fra {deposit.customer.name}",
            Form(fields, {"amount": deposit.holding.missing, "day": self.desk.today}),
            lambda values: self.desk.run(deposits.receive_deposit, deposit.customer.id, **values),
            verb="Bogfør",
            then=lambda letter: preview(self.desk, letter),
        ).open()

    def _release(self, deposit: DepositRow) -> None:
        FormDialog(
            self,
            f"Frigiv depositum til {deposit.customer.name}",
            Form([Field("amount", "Beløb", NumberEditor("kr."), required=True)], {"amount": deposit.holding.held}),
            lambda values: self.desk.run(
                deposits.release_deposit, deposit.customer.id, deposit.demand_id, values["amount"]
            ),
            verb="Frigiv",
            intro="Beløbet dækker først det, kunden skylder. Resten udbetales som andre tilgodehavender.",
            then=lambda letter: preview(self.desk, letter),
        ).open()

    def _drop(self, deposit: DepositRow) -> None:
        text = f"Frafald kravet om de {danish.kroner(deposit.holding.missing)}, der mangler?"
        confirm(
            self, text, "Frafald", lambda: self.desk.run(deposits.drop_demand, deposit.customer.id, deposit.demand_id)
        )


def demand_deposit(desk: Desk, installation_id: int | None = None) -> None:
    sites = desk.read(parties.sites)
    places = {site_id: f"{site.address} ({site.number})" for site_id, site in sites.items()}
    who = ChoiceEditor({})
    limit = label(role="muted")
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
        site_id = form.value("installation_id")
        people = desk.read(deposits.possible_depositors, site_id) if site_id else []
        names = {}
        for person in people:
            names[person.customer_id] = f"{person.name} (ejer)" if person.as_owner else person.name
        who.set_choices(names)
        limit.setText("Vælg en adresse for at se takstbladets grænse.")
        if site_id is None:
            return
        try:
            most = desk.read(deposits.deposit_limit, site_id)
        except Refused as refused:
            limit.setText(str(refused))
        else:
            limit.setText(f"Højst {most.working}" if most else "Takstbladet sætter ingen grænse.")
            form.set_values({"amount": most.amount if most else None})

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
