"""Konti: every customer's balance by age at any date. Konto: the accounts of one property's customers."""

from collections.abc import Callable

from fjvdesk.billing.receivables.ledger import AGES
from fjvdesk.office.payments import overview
from fjvdesk.office.payments.overview import AgedAccount
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.payments.account_view import AccountView
from fjvdesk.ui.widgets.basics import column, guarded, holding, label, row, split
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor
from fjvdesk.ui.widgets.table import Column, Table

_FILTERS: dict[str, Callable[[AgedAccount], object]] = {
    "Alle kunder": lambda account: True,
    "Med saldo": lambda account: account.balance,
    "Skylder": lambda account: account.balance > 0,
    "I restance": lambda account: account.overdue,
    "Til gode": lambda account: account.balance < 0,
}
_FILTER_OF_PLACE = {"accounts/owing": "Skylder", "accounts/overdue": "I restance", "accounts/credit": "Til gode"}


def _age_column(age: int) -> Column[AgedAccount]:
    return Column(AGES[age], lambda account: account.ages[age] or None, 2, summed=True)


class AccountsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.accounts: list[AgedAccount] = []
        columns: list[Column[AgedAccount]] = [
            Column("Kundenr.", lambda account: account.number),
            Column("Navn", lambda account: account.name, stretch=True),
            Column("Saldo", lambda account: account.balance, 2, summed=True),
            *map(_age_column, range(len(AGES))),
        ]
        empty = "Her er ingen kunder at vise."
        self.table = Table("Saldoliste", columns, empty=empty, key=lambda account: account.customer_id, sort=0)
        self.table.model.tone = lambda account: "bad" if account.overdue else None
        self.table.model.searched = lambda account: f"{account.number} {account.name}"
        self.account = AccountView(desk)
        self.sums = label(role="muted")
        self.filter_choice = ChoiceEditor({name: name for name in _FILTERS})
        self.day = DayEditor()
        self.filter_choice.box.setAccessibleName("Vis")
        self.filter_choice.box.setMinimumContentsLength(10)
        self.day.line.setAccessibleName("Pr. dato")
        self.day.line.setPlaceholderText("alt bogført")
        self.table.filter.setPlaceholderText("Find navn eller kundenr.")
        self.table.filter.setAccessibleName("Find kunde")
        top = row(self.table.filter, self.filter_choice, label("Pr. dato", wrap=False), self.day)
        top.setStretch(0, 1)
        self.table.filter.show()
        self.filter_choice.changed.connect(self._fill)
        self.day.line.editingFinished.connect(guarded(self, self._day_typed))
        self.table.selection_changed.connect(guarded(self, self._show_account))
        self.table.filter.returnPressed.connect(self._open_first)
        self._as_of = self.day.value()
        upper = holding(column(top, self.table, self.sums))
        self.setLayout(column(split((upper, 1), (self.account, 1), vertical=True)))

    def refresh(self) -> None:
        day = self._as_of
        self.accounts = self.desk.work(
            "Opgør kontiene", lambda office: office.read(overview.aged_accounts, day), changes=False
        )
        self.sums.setText(overview.aged_sums(self.accounts))
        self._fill()

    def go(self, place: Place) -> None:
        if place.pane in _FILTER_OF_PLACE:
            self.table.filter.clear()
            self.day.set_value(None)
            self._day_typed()
            self.filter_choice.set_value(_FILTER_OF_PLACE[place.pane])
        elif place.id is not None:
            self.table.filter.clear()
            self.filter_choice.set_value("Alle kunder")
            self.table.select(place.id)

    def _open_first(self) -> None:
        self.table.view.selectRow(0)
        self.table.setFocus()

    def _day_typed(self) -> None:
        if (day := self.day.value()) != self._as_of:
            self._as_of = day
            self.invalidate()

    def _fill(self) -> None:
        is_wanted = _FILTERS[self.filter_choice.value()]
        self.table.set_rows([account for account in self.accounts if is_wanted(account)])
        if not self.table.current:
            self._show_account()

    def _show_account(self) -> None:
        self.account.show_account(self.table.current.customer_id if self.table.current else None)


class PropertyAccountPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.customer = ChoiceEditor({})
        self.account = AccountView(desk)
        self._installation: int | None = None
        self.customer.box.setAccessibleName("Kontoen for")
        self.customer.changed.connect(guarded(self, lambda: self.account.show_account(self.customer.value())))
        self.setLayout(column(self.customer, self.account))

    def refresh(self) -> None:
        choices = self.desk.read(overview.customers_at, self.subject) if self.subject else {}
        if self.subject != self._installation:  # start at the one who pays here, also if the last one shown owns it
            self._installation = self.subject
            self.customer.set_choices({})
        self.customer.set_choices(choices)
        self.customer.setVisible(len(choices) > 1)
        self.account.show_account(self.customer.value())
