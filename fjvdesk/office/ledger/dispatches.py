"""The record of how and when each document went to its receiver."""

from collections.abc import Collection, Mapping
from typing import Any

from sqlalchemy import update
from sqlmodel import col, select

from fjvdesk.core import danish
from fjvdesk.office.session.books import Books, now, user_name
from fjvdesk.store.bulk import among, insert_many, plain_rows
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
    query = select(Dispatch.id, Dispatch.number).where(among(Dispatch.number, numbers), among(Dispatch.state, UNSENT))
    unsent = dict(books.session.exec(query).all())
    change(books, unsent.keys(), DispatchState.SENT, way=way, address="", note="")
    again = set(numbers) - set(unsent.values())
    stamp = _stamp(DispatchState.SENT) | {"way": way}
    rows = [_row(number, customer_id) | stamp for number, customer_id in customers_of(books, again).items()]
    insert_many(books.session, Dispatch, rows)


def change(books: Books, dispatch_ids: Collection[int], state: DispatchState, **columns: object) -> None:
    """Gives the dispatches a new state as of now, and any other `columns` new values."""
    changing = update(Dispatch).where(among(Dispatch.id, dispatch_ids))
    books.session.exec(changing.values(_stamp(state) | columns))


def customers_of(books: Books, numbers: Collection[int]) -> dict[int, int | None]:
    """The customer that each document is filed under."""
    query = select(StoredDocument.number, StoredDocument.customer_id).where(among(StoredDocument.number, numbers))
    return dict(books.session.exec(query).all())


def told(books: Books, numbers: Collection[int]) -> dict[int, str]:
    """How each document went, in words and with the latest first. One from before the record was kept is left out."""
    query = select(Dispatch).where(among(Dispatch.number, numbers)).order_by(col(Dispatch.id).desc())
    sentences: dict[int, list[str]] = {}
    for dispatch in plain_rows(books.session, query):
        sentences.setdefault(dispatch.number, []).append(in_words(dispatch))
    return {number: " · ".join(record) for number, record in sentences.items()}


def in_words(dispatch: Dispatch) -> str:
    """One dispatch as the office reads it: "Sendt på mail til ida@example.dk 15.01.2027 kl. 09.30"."""
    state = DispatchState(dispatch.state)
    words = _SENT[Way(dispatch.way or Way.OTHER)] if state == DispatchState.SENT else _NOT_SENT[state]
    if state == DispatchState.WAITING:
        return words
    if dispatch.address:
        words += f" til {dispatch.address}"
    return f"{words} {danish.day(dispatch.at)} kl. {dispatch.at:%H.%M}"


def _row(number: int, customer_id: int | None) -> dict[str, Any]:
    return {"number": number, "customer_id": customer_id, "letter": "", "address": "", "note": "", "restored": False}


def _stamp(state: DispatchState) -> dict[str, Any]:
    return {"state": state, "at": now(), "user": user_name()}
