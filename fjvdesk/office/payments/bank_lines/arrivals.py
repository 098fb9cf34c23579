"""Storing a file's lines, with what they repeat and which sums they are parts of."""

import hashlib
from collections.abc import Iterator, Sequence

from sqlmodel import func, select

from fjvdesk.office.payments.bank_lines.clues import Clues
from fjvdesk.office.payments.bank_lines.links import has_booked, loosen, repeats_of
from fjvdesk.office.payments.bank_lines.repeats import Arrival, road_of
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among, grouped, insert_many
from fjvdesk.store.tables.bank import BankPart
from fjvdesk.store.tables.payments import ADVICES, BankLine, BankLineState


def store(books: Books, arrivals: Sequence[Arrival], clues: Clues) -> None:
    """Stores the arrivals that have been through `repeats.recognise`."""
    file = (books.session.exec(select(func.max(BankLine.file))).one() or 0) + 1
    for arrival in arrivals:
        if arrival.known:
            _complete(arrival.known, arrival.line)
            if arrival.is_another:
                arrival.known.same_as = None
                loosen(books, arrival.known)
        else:
            arrival.line.file = file
            books.session.add(arrival.line)
    books.session.flush()
    for arrival in arrivals:
        if arrival.likely:
            _join(books, arrival.line, arrival.likely, clues)
    _record_sums(books, arrivals)


def _complete(stored: BankLine, new: BankLine) -> None:
    """Gives a stored line the marks that it lacks, so that its twin is not taken for it another time."""
    if road_of(stored) is not road_of(new):
        return
    stored.reference = stored.reference or new.reference
    if stored.balance is None:
        stored.balance = new.balance


def _join(books: Books, new: BankLine, first: BankLine, clues: Clues) -> None:
    """Makes one of the two a repeat of the other. The payment is booked from the line that says most about it."""
    if first.same_as:  # it has just given way to another line of this file
        first = books.get(BankLine, first.same_as)
    says_more = clues.of(new.text).strength > clues.of(first.text).strength
    is_linked = first.state == BankLineState.BOOKED and not has_booked(books, first)
    if says_more and is_linked and not clues.of(first.text).strength:
        loosen(books, first)  # it was linked by its amount alone, and the new line says whose it is
    if says_more and first.state != BankLineState.BOOKED:
        for line in (*repeats_of(books, first), first):
            line.same_as = new.id
    else:
        new.same_as = first.id
        new.customer_id = first.customer_id


def _record_sums(books: Books, arrivals: Sequence[Arrival]) -> None:
    line_ids_by_batch = {}
    for parts in _sums(arrivals):
        line_ids = sorted({(arrival.known or arrival.line).id for arrival in parts})
        if len(line_ids) > 1:
            line_ids_by_batch[hashlib.sha256(str(line_ids).encode()).hexdigest()[:16]] = line_ids
    recorded = set(books.session.exec(select(BankPart.batch).where(among(BankPart.batch, line_ids_by_batch))))
    for batch, line_ids in line_ids_by_batch.items():
        if batch not in recorded:
            insert_many(books.session, BankPart, [{"batch": batch, "line_id": line_id} for line_id in line_ids])


def _sums(arrivals: Sequence[Arrival]) -> Iterator[Sequence[Arrival]]:
    """What a statement may show as one line: the sums that the file states, and an advice's days and its whole."""
    payments = [arrival for arrival in arrivals if arrival.line.amount > 0]
    in_batches = [arrival for arrival in payments if arrival.batch]
    yield from grouped(in_batches, lambda arrival: arrival.batch).values()
    advised = [arrival for arrival in payments if arrival.line.road in ADVICES]
    yield from grouped(advised, lambda arrival: arrival.line.day).values()
    yield advised
