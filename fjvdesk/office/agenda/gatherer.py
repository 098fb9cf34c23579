"""Gathers Huskeliste again and again, without going through the same books twice."""

from dataclasses import dataclass
from datetime import date

from fjvdesk.office.agenda.gathering import LONG_PARTS, PARTS, Part, in_order
from fjvdesk.office.office import Office, Watch
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Todo


@dataclass(frozen=True)
class _Gathered:
    todos: list[Todo]
    today: date
    watch: Watch


class Gatherer:
    """Keeps a long part's entries until something that it has read is changed."""

    def __init__(self, office: Office) -> None:
        self._office = office
        self._kept: dict[Part, _Gathered] = {}

    def agenda(self) -> list[Todo]:
        """What `gathering.agenda` gives. It is for the background, and gives way to saves."""
        todos = []
        for part in PARTS:
            todos += self._todos_of(part)
        return in_order(todos)

    def _todos_of(self, part: Part) -> list[Todo]:
        office = self._office

        def read(books: Books) -> list[Todo]:
            return list(part(books))

        if part not in LONG_PARTS or office.read_only:
            return office.read_aside(read)
        today = office.today
        kept = self._kept.get(part)
        if kept is None or kept.today != today or kept.watch.outdated_ids() != set():
            watch = Watch()
            kept = _Gathered(office.noting_reads(watch).read_aside(read), today, watch)
            self._kept[part] = kept
        return kept.todos
