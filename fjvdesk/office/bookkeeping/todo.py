"""This part's entries on Huskeliste."""

from collections.abc import Iterator
from datetime import timedelta

from sqlmodel import col, select

from fjvdesk.office.bookkeeping.duties import duties
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.store.tables.register import Installation

_URGENT = timedelta(14)  # before a deadline


def todos(books: Books) -> Iterator[Todo]:
    """The duties of the year that ended last, if it is billed here, until each is ticked off."""
    year = books.tariff.year_of(books.today) - 1
    period = books.tariff.year(year)
    still_supplied = col(Installation.last_day).is_(None) | (col(Installation.last_day) >= period.first)
    supplied = select(Installation.id).where(Installation.first_day <= period.last, still_supplied)
    if not books.tariff.touches(period) or books.session.exec(supplied.limit(1)).first() is None:
        return
    for duty in duties(books, year):
        if duty.done is None:
            yield Todo(duty.text, Place("yearend", year, "figures"), duty.due, urgent=books.today >= duty.due - _URGENT)
