"""This part's entries on Huskeliste."""

from collections.abc import Iterable

from fjvdesk.office.books import Books
from fjvdesk.office.todo import Todo


def todos(books: Books) -> Iterable[Todo]:
    return ()
