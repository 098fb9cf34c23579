"""What this part's lists and dialogs share."""

from collections.abc import Callable, Sequence
from typing import Generic, Protocol, TypeVar

from fjvdesk.office.session.todo import Place
from fjvdesk.store.tables.register import Customer
from fjvdesk.ui.correspondence.composer import write_to_customers
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.widgets.table import Column, Table


class AboutCustomer(Protocol):
    @property
    def customer(self) -> Customer: ...


R = TypeVar("R", bound=AboutCustomer)


class CustomerList(Page, Generic[R]):
    """A table with a customer on each row, and buttons that act on the selected one."""

    def __init__(
        self, desk: Desk, name: str, columns: Sequence[Column[R]], empty: str, key: Callable[[R], object]
    ) -> None:
        super().__init__(desk)
        who: list[Column[R]] = [
            Column("Kundenr.", lambda row: row.customer.number),
            Column("Navn", lambda row: row.customer.name),
        ]
        self.table: Table[R] = Table(name, [*who, *columns], empty=empty, key=key)
        self.table.add_action("Vis konto", self.on_row(self.show_account))
        self.table.add_action("Skriv brev til listen …", self._write_to_all_shown)

    def on_row(self, act: Callable[[R], object]) -> Callable[[], object]:
        """An action that calls `act` with the selected row. It does nothing while no row is selected."""

        def act_on_current() -> object:
            row = self.table.current
            return None if row is None else act(row)

        return act_on_current

    def show_rows(self, rows: Sequence[R]) -> None:
        self.table.set_rows(rows)
        if self.table.current is None and self.table.rows:
            self.table.view.selectRow(0)

    def show_account(self, row: R) -> None:
        self.desk.go(Place("payments", row.customer.id, "accounts"))

    def _write_to_all_shown(self) -> None:
        write_to_customers(self.desk, [row.customer.id for row in self.table.rows])

    def go(self, place: Place) -> None:
        for position, row in enumerate(self.table.rows):
            if row.customer.id == place.id:
                self.table.view.selectRow(position)
                return
