"""Huskeliste's entries about backups and where the file lies."""

from collections.abc import Iterator

from fjvdesk.core import danish
from fjvdesk.office.ledger import lost
from fjvdesk.office.session.backups import RECENT, backup_state
from fjvdesk.office.session.books import Books, now
from fjvdesk.office.session.settings import Demo
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.store.location import location_warning


def todos(books: Books) -> Iterator[Todo]:
    backups = Place("", action="backups")
    state = backup_state(books)
    yield from lost.todos(books)
    if warning := location_warning(books.path):
        yield Todo(warning, backups, urgent=True)
    if state.latest and now() - state.latest > RECENT:
        yield Todo(f"Den seneste sikkerhedskopi er fra {danish.day(state.latest)}. Tag en ny.", backups)
    if state.second_folder is None:
        if not books.settings(Demo).work_date:
            yield Todo("Vælg en ekstra mappe til sikkerhedskopier, fx en USB-nøgle eller en mappe i skyen.", backups)
    elif state.second_failure:
        yield Todo(f"Den ekstra sikkerhedskopi mislykkedes. {state.second_failure}", backups, urgent=True)
    elif state.second_latest is None:
        yield Todo(f"Der er ingen sikkerhedskopi i {state.second_folder}. Er drevet sat i?", backups, urgent=True)
    elif now() - state.second_latest > RECENT:
        text = f"Den ekstra sikkerhedskopi er over en uge gammel, fra {danish.day(state.second_latest)}."
        yield Todo(text, backups, urgent=True)
