"""Writing, mending and deleting notes, and following them up.

The history says that a note was changed or deleted, but never what it said.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlmodel import col, select

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.payments.overview import customers_at
from fjvdesk.office.register.heading import heading
from fjvdesk.office.session.books import Books, now, user_name
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.connections import ConnectionCase
from fjvdesk.store.tables.notes import Note
from fjvdesk.store.tables.register import Customer

_LONGEST_SUMMARY = 120


@dataclass(frozen=True)
class Topic:
    """What a note is about. It is the customer's personal data, also when it is put on a property or a case."""

    customer_id: int | None = None
    installation_id: int | None = None
    case_id: int | None = None


def topic_at(books: Books, installation_id: int) -> Topic:
    """A property, and whoever pays there now."""
    payer = heading(books, installation_id).payer
    customer_id = payer.id if payer and not payer.anonymised else None
    return Topic(customer_id=customer_id, installation_id=installation_id)


def topic_of_case(books: Books, case_id: int | None) -> Topic:
    if case_id is None:
        raise Refused("Gem sagen, før du skriver noter i den eller vedhæfter filer.")
    return Topic(customer_id=books.get(ConnectionCase, case_id).customer_id, case_id=case_id)


def people_at(books: Books, installation_id: int, also: int | None = None) -> dict[int | None, str]:
    """Whom a note on a property can be about: any of its tenants and owners, or nobody.

    `also` is the customer that a note is about already, whose move may have been taken back since.
    """
    everyone = customers_at(books, installation_id)
    if also:
        everyone.setdefault(also, books.get(Customer, also).name)
    customers = parties.customers(books, everyone)
    choices: dict[int | None, str] = {}
    for customer_id, text in everyone.items():
        if not customers[customer_id].anonymised:
            choices[customer_id] = text
    choices[None] = "Kun ejendommen, ingen person"
    return choices


def notes_on(books: Books, topic: Topic) -> Sequence[Note]:
    """The notes of the topic's case, or else of its property, or else of its customer. Newest first."""
    if topic.case_id:
        query = select(Note).where(Note.case_id == topic.case_id)
    elif topic.installation_id:
        query = select(Note).where(Note.installation_id == topic.installation_id)
    else:
        query = select(Note).where(Note.customer_id == topic.customer_id)
    return books.session.exec(query.order_by(col(Note.day).desc(), col(Note.id).desc())).all()


def write(books: Books, topic: Topic, text: str, follow_up: date | None = None) -> int:
    """Returns the note's id."""
    _refuse_empty(text)
    return add(books, topic, text, follow_up).id


def add(books: Books, topic: Topic, text: str, follow_up: date | None) -> Note:
    """Stores a note that may be without text, as an attachment's is."""
    _refuse_anonymised(books, topic.customer_id)
    _refuse_past(books, follow_up)
    note = Note(
        customer_id=topic.customer_id,
        installation_id=topic.installation_id,
        case_id=topic.case_id,
        day=books.today,
        at=now(),
        user=user_name(),
        text=text,
        follow_up=follow_up,
    )
    return books.add(note)


def mend(books: Books, note_id: int, customer_id: int | None, text: str, follow_up: date | None) -> None:
    """Changes a note. A new date for following up puts it on Huskeliste again."""
    note = books.get(Note, note_id)
    if (note.customer_id, note.text, note.follow_up) == (customer_id, text, follow_up):
        return
    if not note.file_name:
        _refuse_empty(text)
    _refuse_anonymised(books, customer_id)
    if follow_up != note.follow_up:
        _refuse_past(books, follow_up)
        note.follow_up = follow_up
        note.followed_up = None
    note.customer_id = customer_id
    note.text = text
    _log(books, note, "rettet")


def set_followed_up(books: Books, note_id: int, *, done: bool) -> None:
    """Takes the note off Huskeliste, or puts it back."""
    books.get(Note, note_id).followed_up = books.today if done else None


def remove(books: Books, note_id: int) -> None:
    """Deletes the note, with its file if it has one."""
    note = books.get(Note, note_id)
    _log(books, note, "slettet")
    books.session.delete(note)


def awaits_follow_up(note: Note) -> bool:
    return note.follow_up is not None and note.followed_up is None


def follow_up_text(note: Note) -> str:
    if note.followed_up:
        return f"Fulgt op {danish.day(note.followed_up)}"
    return f"Følg op {danish.day(note.follow_up)}" if note.follow_up else ""


def summary(note: Note) -> str:
    """The note on one short line. An attachment begins with its file's name."""
    parts = [note.file_name, " ".join(note.text.split())]
    line = ": ".join(part for part in parts if part)
    return line if len(line) <= _LONGEST_SUMMARY else f"{line[:_LONGEST_SUMMARY]} …"


def _log(books: Books, note: Note, what: str) -> None:
    noun = "Vedhæftet fil" if note.file_name else "Note"
    text = f"{noun} af {danish.day(note.day)} {what}"
    books.log(text, installation_id=note.installation_id, customer_id=note.customer_id)


def _refuse_empty(text: str) -> None:
    if not text.strip():
        raise Refused("Skriv noten.", field="text")


def _refuse_past(books: Books, follow_up: date | None) -> None:
    if follow_up and follow_up < books.today:
        raise Refused(f"Datoen er passeret. Vælg {danish.day(books.today)} eller senere.", field="follow_up")


def _refuse_anonymised(books: Books, customer_id: int | None) -> None:
    if customer_id and (customer := books.get(Customer, customer_id)).anonymised:
        raise Refused(f"Kunde {customer.number} er anonymiseret, så der gemmes ikke mere om kunden.")
