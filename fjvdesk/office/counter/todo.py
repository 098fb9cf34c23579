"""The notes that are to be followed up."""

from collections.abc import Iterator

from sqlmodel import col, select

from fjvdesk.office.counter.note_list import names_for, place_of
from fjvdesk.office.counter.notes import summary
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Todo
from fjvdesk.store.tables.notes import Note


def todos(books: Books) -> Iterator[Todo]:
    """Each stands on Huskeliste from when it is written, and is urgent from its day."""
    query = select(Note).where(col(Note.follow_up).is_not(None), col(Note.followed_up).is_(None))
    notes = books.session.exec(query.order_by(col(Note.id))).all()
    names = names_for(books, notes)
    for note in notes:
        day = note.follow_up or books.today
        yield Todo(f"Følg op, {names[note.id]}: {summary(note)}", place_of(note), day, urgent=day <= books.today)
