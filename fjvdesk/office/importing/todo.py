"""This part's entries on Huskeliste."""

from collections.abc import Iterator

from sqlmodel import col, func, select

from fjvdesk.core import danish
from fjvdesk.office.importing.readings.warning_kind import WarningKind
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.store.tables.importing import MeterWarning
from fjvdesk.store.tables.register import Installation

_WHAT: dict[str, str] = {
    WarningKind.LEAK: "har en måler, der melder læk eller rørbrud",
    WarningKind.FAULT: "har en måler, der melder fejl",
    WarningKind.USE: "har et usædvanligt forbrug",
    WarningKind.TEMPERATURE: "har en måler, der giver umulige temperaturer",
}


def todos(books: Books) -> Iterator[Todo]:
    query = select(MeterWarning.kind, func.count(func.distinct(MeterWarning.installation_id)))
    query = query.where(~col(MeterWarning.seen), MeterWarning.installation_id == Installation.id)
    for kind, count in books.session.exec(query.group_by(MeterWarning.kind)):
        text = f"{danish.count(count, 'installation', 'installationer')} {_WHAT[kind]}"
        yield Todo(text, Place("", action="meter_warnings"), urgent=kind == WarningKind.LEAK)
