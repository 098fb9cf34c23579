"""This part's entries on Huskeliste."""

from collections.abc import Iterator

from sqlmodel import select

from fjvdesk.billing.metering.control import Duty
from fjvdesk.core import danish
from fjvdesk.office.meters.listing import installations_by_meter, known_meters
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.store.tables.meter_facts import MeterFacts, StoredMeterTest

_TASKS = {Duty.REPLACE: "skal udskiftes efter en kontrol", Duty.CHECK: "skal til kontrol eller udskiftes"}


def todos(books: Books) -> Iterator[Todo]:
    if not _has_any_facts(books):
        return
    meters = known_meters(books, installations_by_meter(books)).values()
    duties = [meter.due for meter in meters if meter.due and meter.is_due(books.today)]
    for duty, task in _TASKS.items():
        if days := [due.day for due in duties if due.duty == duty]:
            text = f"{danish.count(len(days), 'måler', 'målere')} {task}."
            yield Todo(text, Place("", action="meters_due"), min(days), urgent=min(days) <= books.today)


def _has_any_facts(books: Books) -> bool:
    session = books.session
    return bool(
        session.exec(select(MeterFacts).limit(1)).first() or session.exec(select(StoredMeterTest).limit(1)).first()
    )
