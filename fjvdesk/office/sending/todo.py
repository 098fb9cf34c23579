"""Huskeliste's entries about letters that have not gone."""

from collections.abc import Iterator

from fjvdesk.core import danish
from fjvdesk.office.sending import ways
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.store.tables.dispatches import DispatchState

_OUTBOX = Place("", action="outbox")
_DAYS_UNTIL_URGENT = 3


def todos(books: Books) -> Iterator[Todo]:
    unsent = ways.unsent(books)
    waiting = [letter for letter in unsent if letter.state == DispatchState.WAITING]
    queued = [letter for letter in unsent if letter.state == DispatchState.QUEUED]
    unknown = [letter for letter in unsent if letter.state == DispatchState.UNKNOWN]
    if waiting:
        oldest = min(letter.day for letter in waiting)
        text = f"{danish.count(len(waiting), 'brev', 'breve')} er ikke sendt: {ways.summary(waiting)}."
        yield Todo(text, _OUTBOX, urgent=(books.today - oldest).days > _DAYS_UNTIL_URGENT)
    if queued:
        text = f"{danish.count(len(queued), 'mail', 'mails')} står i kø."
        if fault := queued[0].note:
            yield Todo(f"{text} {fault}", _OUTBOX, urgent=True)
        else:
            yield Todo(f"{text} Køen sendes, mens filen er åben.", _OUTBOX)
    if unknown:
        text = f"Det er uvist, om {danish.count(len(unknown), 'mail', 'mails')} blev sendt. Vælg, hvad der skal ske."
        yield Todo(text, _OUTBOX, urgent=True)
