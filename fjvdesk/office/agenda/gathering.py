"""Gathers Huskeliste from every part of the office."""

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


def agenda(books: Books) -> list[Todo]:
    """Every entry on Huskeliste: the urgent first, then by date."""
    parts = (
        tariffs,
        counter,
        register,
        meters,
        importing,
        aconto,
        yearend,
        connections,
        payments,
        arrears,
        bookkeeping,
        correspondence,
        sending,
        safety,
    )
    todos = [todo for part in parts for todo in part.todos(books)]
    return sorted(todos, key=lambda todo: (not todo.urgent, todo.due or date.max))
