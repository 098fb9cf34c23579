"""One customer's letters, payments, notes and changes, in one order."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from sqlmodel import col, select

from fjvdesk.billing.kinds import AccountKind
from fjvdesk.billing.receivables.ledger import KINDS, Movement
from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.office.counter import notes
from fjvdesk.office.counter.attachments import size_text
from fjvdesk.office.ledger import accounts, dispatches, documents
from fjvdesk.office.payments.bill_states import BillState, bill_states
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.notes import Note
from fjvdesk.store.tables.office import Change


class EventKind(StrEnum):
    """Within a day, the events stand in this order."""

    NOTE = "Note"
    FILE = "Fil"
    MONEY = "Betaling"
    LETTER = "Brev"
    CHANGE = "Ændring"


@dataclass(frozen=True)
class Event:
    kind: EventKind
    id: int  # of the note, the entry or the change, or the letter's number
    day: date
    text: str
    details: str  # all that there is to say, for when the event is selected
    amount: Decimal | None = None  # as on the account: positive is owed
    state: str = ""
    sent: str = ""  # how a letter went, in a word or two
    about: str = ""  # whose note it is, in a list of several customers'
    pressing: bool = False  # an overdue bill, or a follow-up whose day has come
    void: bool = False  # credited or reversed
    note: Note | None = None
    movement: Movement | None = None


def timeline(books: Books, customer_id: int) -> list[Event]:
    """Newest first. A letter is there once, and not also as its entry on the account or its line in the log."""
    their_notes = notes.notes_on(books, notes.Topic(customer_id))
    events = [note_event(note, books.today) for note in their_notes]
    letters = list(_letters(books, customer_id))
    events += letters
    events += _money(books, customer_id)
    issuings = tuple(f" udstedt som nr. {letter.id}" for letter in letters)
    events += [change for change in _changes(books, customer_id) if not change.text.endswith(issuings)]
    order = list(EventKind)
    return sorted(events, key=lambda event: (event.day, -order.index(event.kind), event.id), reverse=True)


def note_event(note: Note, today: date) -> Event:
    signature = f"{danish.day(note.day)} kl. {note.at:%H.%M} af {note.user}"
    file = f"{note.file_name}, {size_text(note.file_size)}" if note.file_name else ""
    case = f"sag {note.case_id}" if note.case_id else ""
    return Event(
        kind=EventKind.FILE if note.file_name else EventKind.NOTE,
        id=note.id,
        day=note.day,
        text=notes.summary(note),
        details=joined("\n", note.text, joined(" · ", file, signature, case)),
        state=notes.follow_up_text(note),
        pressing=notes.awaits_follow_up(note) and (note.follow_up or today) <= today,
        note=note,
    )


def _letters(books: Books, customer_id: int) -> Iterator[Event]:
    letters = documents.listed(books, customer_id=customer_id)
    states = bill_states(books, customer_id)
    numbers = [letter.number for letter in letters]
    told = dispatches.told(books, numbers)
    sent = dispatches.told_briefly(books, numbers)
    sites = parties.sites(books, {letter.installation_id for letter in letters if letter.installation_id})
    for letter in letters:
        state = states.get(letter.number, BillState(""))
        if letter.credited_by:
            state = BillState(f"Ophævet med nr. {letter.credited_by}")
        street = sites[letter.installation_id].street if letter.installation_id else ""
        title = f"{letter.title}, nr. {letter.number}"
        yield Event(
            kind=EventKind.LETTER,
            id=letter.number,
            day=letter.day,
            text=joined(" · ", title, street) if len(sites) > 1 else title,
            details=joined("\n", joined(" · ", title, street, state.text), told.get(letter.number)),
            sent=sent.get(letter.number, ""),
            amount=letter.amount or None,
            state=state.text,
            pressing=state.overdue,
            void=letter.credited_by is not None,
        )


def _money(books: Books, customer_id: int) -> Iterator[Event]:
    for account in AccountKind:
        movements = accounts.booked(books, [customer_id], account).get(customer_id, [])
        reversed_on = {movement.reverses: movement.day for movement in movements}
        for movement in movements:
            if movement.document:
                continue
            state = "På depositumkontoen" if account is AccountKind.DEPOSIT else ""
            if movement.id in reversed_on:
                state = f"Tilbageført {danish.day(reversed_on[movement.id])}"
            meant_for = f"gælder nr. {movement.settles}" if movement.settles else ""
            yield Event(
                kind=EventKind.MONEY,
                id=movement.id,
                day=movement.day,
                text=movement.text or KINDS[movement.kind],
                details=joined(" · ", movement.text, f"postering {movement.id}", meant_for, state),
                amount=movement.amount,
                state=state,
                void=movement.id in reversed_on,
                movement=movement,
            )


def _changes(books: Books, customer_id: int) -> Iterator[Event]:
    for change in books.session.exec(select(Change).where(col(Change.customer_id) == customer_id)):
        details = f"{change.text}\n{danish.day(change.at)} kl. {change.at:%H.%M} af {change.user}"
        yield Event(EventKind.CHANGE, change.id, change.at.date(), change.text, details)
