"""The record of how and when each document went to its receiver."""

from collections.abc import Collection, Mapping
from typing import Any

from sqlalchemy import update
from sqlmodel import col, select

from fjvdesk.core import danish
from fjvdesk.office.ledger.collected import covers_of
from fjvdesk.office.session.books import Books, now, user_name
from fjvdesk.store.bulk import among, grouped, insert_many, plain_rows
from fjvdesk.store.tables.dispatches import UNSENT, Dispatch, DispatchState
from fjvdesk.store.tables.dispatches import Way as Way
from fjvdesk.store.tables.documents import StoredDocument

_SENT = {
    Way.MAIL: "Sendt på mail",
    Way.EINVOICE: "Gemt som e-faktura",
    Way.PAPER: "Udskrevet",
    Way.OTHER: "Markeret som sendt",
}
_NOT_SENT = {
    DispatchState.WAITING: "Ikke sendt endnu",
    DispatchState.QUEUED: "I kø til mail",
    DispatchState.SENDING: "Sendes nu på mail",
    DispatchState.UNKNOWN: "Måske sendt på mail",
    DispatchState.SAVED: "Gemt som mailfil",
    DispatchState.REFUSED: "Afvist mail",
    DispatchState.WITHHELD: "Holdt tilbage",
}


def expect(books: Books, customer_by_number: Mapping[int, int | None]) -> None:
    """Notes that the documents wait to be sent."""
    stamp = _stamp(DispatchState.WAITING)
    rows = [_row(number, customer_id) | stamp for number, customer_id in customer_by_number.items()]
    insert_many(books.session, Dispatch, rows)


def record(books: Books, numbers: Collection[int], way: Way) -> None:
    """Notes that the documents have gone that way, so that they wait no longer.

    A document that has gone before gets one more line in its record.
    """
    query = select(Dispatch.id, Dispatch.number).where(
        among(Dispatch.number, numbers),
        Dispatch.state == DispatchState.WAITING,
        col(Dispatch.way).is_(None) | (col(Dispatch.way) == way),
    )
    waiting = dict(books.session.exec(query).all())
    change(books, waiting.keys(), DispatchState.SENT, way=way, address="", note="")
    record_copies(books, set(numbers) - set(waiting.values()), way)


def record_copies(books: Books, numbers: Collection[int], way: Way) -> None:
    """Adds a line to each document's record, and leaves waiting what waits."""
    stamp = _stamp(DispatchState.SENT) | {"way": way}
    rows = [_row(number, customer_id) | stamp for number, customer_id in customers_of(books, numbers).items()]
    insert_many(books.session, Dispatch, rows)


def has_mail_underway(books: Books) -> bool:
    underway = among(Dispatch.state, (DispatchState.QUEUED, DispatchState.SENDING))
    return books.session.exec(select(Dispatch.id).where(underway).limit(1)).first() is not None


def change(books: Books, dispatch_ids: Collection[int], state: DispatchState, **columns: object) -> None:
    """Gives the dispatches a new state as of now, and any other `columns` new values."""
    changing = update(Dispatch).where(among(Dispatch.id, dispatch_ids))
    books.session.exec(changing.values(_stamp(state) | columns))


def customers_of(books: Books, numbers: Collection[int]) -> dict[int, int | None]:
    """The customer that each document is filed under."""
    query = select(StoredDocument.number, StoredDocument.customer_id).where(among(StoredDocument.number, numbers))
    return dict(books.session.exec(query).all())


def with_covers(books: Books, numbers: Collection[int]) -> set[int]:
    """The documents, and the collected bills that any of them are sent within."""
    return {*numbers, *covers_of(books, numbers).values()}


def never_sent(books: Books, numbers: Collection[int]) -> set[int]:
    """Those of the documents that wait in the outbox and have not left the office in any way before."""
    waiting = set()
    for number, record in _records(books, numbers).items():
        states = {dispatch.state for dispatch in record}
        if states.intersection(UNSENT) and states.isdisjoint((DispatchState.SENT, DispatchState.SAVED)):
            waiting.add(number)
    return waiting


def told(books: Books, numbers: Collection[int]) -> dict[int, str]:
    """How each document went, in words and with the latest first. One from before the record was kept is left out."""
    return {number: " · ".join(map(in_words, record)) for number, record in _records(books, numbers).items()}


def told_briefly(books: Books, numbers: Collection[int]) -> dict[int, str]:
    """How each document last went, without address and time: "Sendt på mail"."""
    return {number: _briefly(record[0]) for number, record in _records(books, numbers).items()}


def in_words(dispatch: Dispatch) -> str:
    """One dispatch as the office reads it: "Sendt på mail til ida@example.dk 15.01.2027 kl. 09.30"."""
    words = _briefly(dispatch)
    if dispatch.state == DispatchState.WAITING:
        return words
    if dispatch.address:
        words += f" til {dispatch.address}"
    return f"{words} {danish.day(dispatch.at)} kl. {dispatch.at:%H.%M}"


def state_in_words(state: DispatchState, way: Way) -> str:
    if state == DispatchState.SENT:
        return _SENT[way]
    if state == DispatchState.SAVED and way == Way.PAPER:
        return "Gemt til udskrift"
    return _NOT_SENT[state]


def _briefly(dispatch: Dispatch) -> str:
    return state_in_words(DispatchState(dispatch.state), Way(dispatch.way or Way.OTHER))


def _records(books: Books, numbers: Collection[int]) -> dict[int, list[Dispatch]]:
    """Each document's dispatches, the latest first. A part of a collected bill also has those of its cover."""
    covers = covers_of(books, numbers)
    query = select(Dispatch).where(among(Dispatch.number, {*numbers, *covers.values()}))
    rows = plain_rows(books.session, query.order_by(col(Dispatch.id).desc()))
    by_number = grouped(rows, lambda dispatch: dispatch.number)
    records = {number: by_number.get(number, []) + by_number.get(covers.get(number), []) for number in numbers}
    return {number: record for number, record in records.items() if record}


def _row(number: int, customer_id: int | None) -> dict[str, Any]:
    return {"number": number, "customer_id": customer_id, "letter": "", "address": "", "note": "", "restored": False}


def _stamp(state: DispatchState) -> dict[str, Any]:
    return {"state": state, "at": now(), "user": user_name()}
