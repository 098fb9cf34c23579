"""One customer's account, line by line, with all that can be booked on it."""

from datetime import date

from PySide6.QtWidgets import QWidget

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.receivables.ledger import Standing
from fjvdesk.core.problems import Refused
from fjvdesk.office.ledger import accounts, holds
from fjvdesk.office.payments import overview
from fjvdesk.office.payments.overview import AccountLine
from fjvdesk.ui.arrears.holds import place_hold
from fjvdesk.ui.arrears.plans import agree_plan
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.payments import crediting, dialogs
from fjvdesk.ui.widgets.basics import button, column, label, row, set_role
from fjvdesk.ui.widgets.menu_button import MenuButton, MenuItem
from fjvdesk.ui.widgets.preview import preview_issued
from fjvdesk.ui.widgets.table import Column, Table


def _due(line: AccountLine) -> date | None:
    """The day on which the customer is to pay the line. Money in their favour has none."""
    if line.movement.amount <= 0:
        return None
    return line.movement.asked or line.movement.due


_COLUMNS: list[Column[AccountLine]] = [
    Column("Dato", lambda line: line.movement.day),
    Column("Tekst", lambda line: line.movement.text),
    Column("Beløb", lambda line: line.movement.amount, 2),
    Column("Saldo", lambda line: line.balance, 2),
    Column("Mangler", lambda line: line.left, 2),
    Column("Forfald", _due),
    Column("Bilag", lambda line: line.voucher),
]


class AccountView(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.customer_id = 0
        self.headline = label(role="strong")
        self.working = label(role="muted")
        self.holds = label(role="warning")
        self.fates = label()
        self.table = Table("Posteringer", _COLUMNS, key=lambda line: line.movement.id)
        self.table.model.tone = lambda line: "bad" if line.overdue else None
        self.table.selection_changed.connect(self._explain)
        self.table.on_activate(self._open_document)
        on_line = [
            MenuItem("Vis dokumentet", lambda: self._open_document(self._line()), lambda: self.table.current),
            MenuItem(
                "Tilbagefør posteringen …",
                lambda: dialogs.reverse(desk, self._line().movement),
                lambda: self.table.current,
            ),
            MenuItem("Kreditér dokumentet …", self._credit, lambda: self.table.current and self.table.current.document),
            MenuItem(
                "Flyt indbetalingen …",
                lambda: dialogs.move_payment(desk, self._line().movement),
                lambda: self.table.current and self.table.current.movement.kind == EntryKind.PAYMENT,
            ),
        ]
        on_account = [
            MenuItem("Udbetal …", lambda: dialogs.type_refund(desk, self.customer_id), lambda: self._standing().credit),
            MenuItem(
                "Afskriv …",
                lambda: dialogs.write_off(desk, self.customer_id, self._open_bill()),
                lambda: self._standing().open,
            ),
            MenuItem(
                "Fri kreditnota …", lambda: crediting.issue_credit_note(desk, self.customer_id, self._open_bill())
            ),
            MenuItem("Betalingsordning …", lambda: agree_plan(desk, self.customer_id), lambda: self._standing().open),
            MenuItem("Sæt i bero …", lambda: place_hold(desk, self.customer_id, self._open_bill())),
            MenuItem("Bankkonto …", lambda: dialogs.edit_bank_account(desk, self.customer_id)),
        ]
        for item in on_line:
            self.table.add_action(item.text, item.run)
        self.buttons = (
            button("&Indbetaling …", lambda: dialogs.type_payment(desk, self.customer_id, self._open_bill())),
            button("Kontoudtog …", lambda: dialogs.print_statement(desk, self.customer_id)),
            MenuButton("Mere", [*on_line, *on_account]),
        )
        top = row(self.headline, *self.buttons)
        top.setStretch(0, 1)
        self.setLayout(column(top, self.fates, self.holds, self.table, self.working))
        self._facts = ""

    def show_account(self, customer_id: int | None) -> None:
        is_another_customer = customer_id != self.customer_id
        self.customer_id = customer_id or 0
        account = self.desk.read(overview.account, customer_id) if customer_id else None
        for action in self.buttons:
            action.setEnabled(account is not None)
        self._facts = account.facts if account else ""
        self.headline.setText(account.headline if account else "")
        on_hold = self.desk.read(holds.in_force, [self.customer_id]).get(self.customer_id, [])
        self.holds.setText(" · ".join(hold.text for hold in on_hold))
        self.holds.setVisible(bool(on_hold))
        self.fates.setText(" ".join(account.fates) if account else "")
        self.fates.setVisible(bool(self.fates.text()))
        set_role(self.headline, "bad" if account and account.overdue else "strong")
        self.table.view.empty = "Der er endnu ingen posteringer på kontoen." if account else "Vælg en kunde."
        self.table.set_rows(account.lines if account else [])
        if is_another_customer or not self.table.current:
            self.table.view.scrollToBottom()
        self._explain()

    def _explain(self) -> None:
        line = self.table.current
        self.working.setText(line.working if line else self._facts)

    def _standing(self) -> Standing:
        return self.desk.read(accounts.standing_of, self.customer_id)

    def _line(self) -> AccountLine:
        if (line := self.table.current) is None:
            raise Refused("Vælg først en postering i listen.")
        return line

    def _open_bill(self) -> int | None:
        """The number of the selected line's bill, if some of it is unpaid."""
        line = self.table.current
        return line.movement.document if line and line.left else None

    def _credit(self) -> None:
        if (number := self._line().document) is None:
            raise Refused("Posteringen hører ikke til et dokument. Vælg »Tilbagefør posteringen« i stedet.")
        crediting.credit_document(self.desk, number)

    def _open_document(self, line: AccountLine) -> None:
        if not (number := line.document or line.movement.settles):
            raise Refused("Posteringen hører ikke til et dokument.")
        preview_issued(self.desk, number)
