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

_SHOWN: dict[str, Callable[[AgedAccount], object]] = {
    "Alle kunder": lambda each: True,
    "Med saldo": lambda each: each.balance,
    "I restance": lambda each: each.overdue,
    "Til gode": lambda each: each.balance < 0,
}


def _age(at: int) -> Column[AgedAccount]:
    return Column(AGES[at], lambda each: each.ages[at] or None, 2)


class AccountsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.accounts: list[AgedAccount] = []
        columns: list[Column[AgedAccount]] = [
            Column("Kundenr.", lambda each: each.number),
            Column("Navn", lambda each: each.name, stretch=True),
            Column("Saldo", lambda each: each.balance, 2),
            *map(_age, range(len(AGES))),
        ]
        empty = "Her er ingen kunder at vise."
        self.table = Table("Saldoliste", columns, empty=empty, key=lambda each: each.customer_id, sort=0)
        self.table.model.tone = lambda each: "bad" if each.overdue else None
        self.table.model.searched = lambda each: f"{each.number} {each.name}"
        self.account, self.sums = AccountView(desk), label(role="muted")
        self.shown, self.day = ChoiceEditor({name: name for name in _SHOWN}), DayEditor()
        self.shown.box.setAccessibleName("Vis")
        self.shown.box.setMinimumContentsLength(10)
        self.day.line.setAccessibleName("Pr. dato")
        self.day.line.setPlaceholderText("alt bogført")
        self.table.filter.setPlaceholderText("Find navn eller kundenr.")
        self.table.filter.setAccessibleName("Find kunde")
        top = row(self.table.filter, self.shown, label("Pr. dato", wrap=False), self.day)
        top.setStretch(0, 1)
        self.table.filter.show()
        self.shown.changed.connect(self._fill)
        self.day.line.editingFinished.connect(guarded(self, self._day_typed))
        self.table.selection_changed.connect(guarded(self, self._show_account))
        self.table.filter.returnPressed.connect(self._open_first)
        self._as_of = self.day.value()
        upper = holding(column(top, self.table, self.sums))
        self.setLayout(column(split((upper, 1), (self.account, 1), vertical=True)))

    def refresh(self) -> None:
        day = self._as_of
        self.accounts = self.desk.work("Opgør kontiene", lambda at: at.read(overview.aged_accounts, day), changes=False)
        self.sums.setText(overview.aged_sums(self.accounts))
        self._fill()

    def go(self, place: Place) -> None:
        if place.id is not None:
            self.table.filter.clear()
            self.shown.set_value("Alle kunder")
            self.table.select(place.id)

    def _open_first(self) -> None:
        self.table.view.selectRow(0)
        self.table.setFocus()

    def _day_typed(self) -> None:
        if (day := self.day.value()) != self._as_of:
            self._as_of = day
            self.invalidate()

    def _fill(self) -> None:
        self.table.set_rows(list(filter(_SHOWN[self.shown.value()], self.accounts)))
        if not self.table.current:
            self._show_account()

    def _show_account(self) -> None:
        self.account.show_account(self.table.current.customer_id if self.table.current else None)


class PropertyAccountPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.customer, self.account = ChoiceEditor({}), AccountView(desk)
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
