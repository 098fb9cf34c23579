"""Notes with whom they are about, for lists that hold more than one customer's."""

from collections.abc import Sequence
from dataclasses import replace

from sqlmodel import col, select

from fjvdesk.office.counter.notes import Topic, notes_on
from fjvdesk.office.counter.timeline import Event, note_event
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.notes import Note


def note_events(books: Books, topic: Topic | None = None) -> list[Event]:
    """The topic's notes, or else all that there are. Newest first."""
    everything = select(Note).order_by(col(Note.day).desc(), col(Note.id).desc())
    notes = notes_on(books, topic) if topic else books.session.exec(everything).all()
    names = names_for(books, notes)
    return [replace(note_event(note, books.today), about=names[note.id]) for note in notes]


def names_for(books: Books, notes: Sequence[Note]) -> dict[int, str]:
    """By note: the name of the customer that it is about, or else the address."""
    customers = parties.customers_to_read(books, {note.customer_id for note in notes if note.customer_id})
    sites = parties.sites(books, {note.installation_id for note in notes if note.installation_id})
    names = {}
    for note in notes:
        if note.customer_id:
            names[note.id] = customers[note.customer_id].name
        elif note.installation_id:
            names[note.id] = sites[note.installation_id].street
    return names


def place_of(note: Note) -> Place:
    """Where the note is shown among what else is known."""
    if note.customer_id:
        return Place("register", note.customer_id, f"customer/timeline/{note.id}")
    return Place("register", note.installation_id, f"notes/{note.id}")
