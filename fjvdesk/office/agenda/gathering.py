"""Gathers Huskeliste from every part of the office."""

from collections.abc import Callable, Iterable
from datetime import date

from fjvdesk.office.aconto import todo as aconto
from fjvdesk.office.arrears import todo as arrears
from fjvdesk.office.bookkeeping import todo as bookkeeping
from fjvdesk.office.connections import todo as connections
from fjvdesk.office.correspondence import todo as correspondence
from fjvdesk.office.counter import todo as counter
from fjvdesk.office.importing import todo as importing
from fjvdesk.office.meters import todo as meters
from fjvdesk.office.payments import todo as payments
from fjvdesk.office.register import todo as register
from fjvdesk.office.safety import todo as safety
from fjvdesk.office.sending import todo as sending
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Todo
from fjvdesk.office.tariffs import todo as tariffs
from fjvdesk.office.yearend import todo as yearend

Part = Callable[[Books], Iterable[Todo]]

PARTS: tuple[Part, ...] = (
    tariffs.todos,
    counter.todos,
    register.todos,
    meters.todos,
    importing.todos,
    aconto.todos,
    yearend.todos,
    connections.todos,
    payments.todos,
    arrears.todos,
    bookkeeping.todos,
    correspondence.todos,
    sending.todos,
    safety.todos,
)
LONG_PARTS = (meters.todos, aconto.todos, connections.todos, arrears.todos)
"""Those that go through every customer. They must stand on the books and the work date alone, as they are kept."""


def agenda(books: Books) -> list[Todo]:
    """Every entry on Huskeliste."""
    return in_order(todo for part in PARTS for todo in part(books))


def in_order(todos: Iterable[Todo]) -> list[Todo]:
    """The urgent first, then by date."""
    return sorted(todos, key=lambda todo: (not todo.urgent, todo.due or date.max))
