"""A page's long calculation, which is not done again until something that it stands on has changed."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import date
from typing import Generic, TypeVar

from fjvdesk.office.office import Office, Watch
from fjvdesk.office.session.books import Books
from fjvdesk.ui.desk import Desk

Q = TypeVar("Q")
T = TypeVar("T")


@dataclass(frozen=True)
class _Answer(Generic[Q, T]):
    question: Q
    today: date
    result: T
    watch: Watch


class Kept(Generic[Q, T]):
    """Keeps the latest result of `calculate`, which must stand on the books and the work date alone.

    When only some installations' readings have changed, `update` gets the old result and their ids.
    A file that is only read is calculated each time, since another program may be writing to it.
    """

    def __init__(
        self,
        desk: Desk,
        label: str,
        calculate: Callable[[Books, Q], T],
        update: Callable[[Books, Q, T, Collection[int]], T] | None = None,
    ) -> None:
        self._desk = desk
        self._label = label
        self._calculate = calculate
        self._update = update
        self._answer: _Answer[Q, T] | None = None

    def result(self, question: Q) -> T:
        """The result for that year, month or whatever is asked about. It must not be changed."""
        today = self._desk.today
        old = self._answer
        if old and (old.question != question or old.today != today or self._desk.office.read_only):
            old = None
        outdated_ids = old.watch.outdated_ids() if old else None
        if old and outdated_ids == set():
            return old.result

        def calculate(books: Books) -> T:
            if old and outdated_ids and self._update:
                return self._update(books, question, old.result, outdated_ids)
            return self._calculate(books, question)

        watch = Watch(old.watch if old else None)

        def read(office: Office) -> T:
            return office.noting_reads(watch).read(calculate)

        result = self._desk.work(self._label, read, changes=False)
        self._answer = _Answer(question, today, result, watch)
        return result
