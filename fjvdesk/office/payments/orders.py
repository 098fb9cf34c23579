"""What a 0601, its withdrawal and its answer do to the requests."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date
from typing import NamedTuple

from fjvdesk.billing.receivables.fates import Fate
from fjvdesk.billing.receivables.requests import Request, RequestState, Way
from fjvdesk.exchange.betalingsservice.read import CHARGED_BACK, PAID
from fjvdesk.office.ledger import accounts, requests
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import grouped


class Order(NamedTuple):
    """One customer's part of a 0601."""

    collection_id: int
    customer_id: int
    by_mandate: bool
    fates: Sequence[Fate]


class Answered(NamedTuple):
    collection_id: int
    code: str
    entry_id: int | None


def record_orders(books: Books, due: date, orders: Iterable[Order]) -> None:
    """A promise that is kept to the letter is ordered. Any other request gives way to one for what the file holds."""
    last_entry = accounts.last_entry_id(books)
    new = []
    changes = []
    for order in orders:
        state = RequestState.ORDERED if order.by_mandate else RequestState.SENT
        for fate in order.fates:
            way = _way(order, fate)
            request = fate.request and fate.request._replace(collection_id=order.collection_id)
            if request and (request.way, request.amount, request.due) == (way, fate.amount, due):
                changes.append((request, state))
                continue
            if request:
                changes.append((request, RequestState.TAKEN_OVER))
            instead = Request(
                id=0,
                way=way,
                state=state,
                amount=fate.amount,
                due=due,
                day=request.day if request else books.today,
                after_entry=last_entry,
                claim=fate.claim.movement.id if fate.claim else None,
                collection_id=order.collection_id,
            )
            new.append((order.customer_id, instead))
    requests.change(books, changes)
    requests.add(books, new)


def withdraw_orders(books: Books, collection_ids: Collection[int]) -> None:
    """The letters' promises and slips stand again."""
    changes = []
    for request in requests.of_collections(books, collection_ids):
        if request.state is RequestState.REPLACED:
            continue
        if request.document is None:
            state = RequestState.WITHDRAWN
        else:
            state = RequestState.SENT if request.way is Way.SLIP else RequestState.PROMISED
        changes.append((request._replace(collection_id=None), state))
    requests.change(books, changes)


def record_answers(books: Books, answers: Sequence[Answered]) -> None:
    """In the order in which they were booked."""
    collection_ids = {answer.collection_id for answer in answers}
    by_collection = grouped(answers, lambda answer: answer.collection_id)
    changes = []
    for request in requests.of_collections(books, collection_ids):
        if request.state is RequestState.TAKEN_OVER or request.collection_id is None:
            continue
        for answer in by_collection[request.collection_id]:
            state = _state_after(request, answer.code)
            if answer.code in PAID and request.state is not RequestState.PAID:
                request = request._replace(payment=answer.entry_id)
            changes.append((request, state))
            request = request._replace(state=state)
    requests.change(books, changes)


def _way(order: Order, fate: Fate) -> Way:
    if fate.claim is None:
        return Way.PAYOUT_BY_MANDATE
    return Way.MANDATE if order.by_mandate else Way.BETALINGSSERVICE_SLIP


def _state_after(request: Request, code: str) -> RequestState:
    if request.state is RequestState.REPLACED:
        return RequestState.REPLACED
    if code in PAID:
        return RequestState.PAID
    failed = RequestState.PAID if code in CHARGED_BACK else RequestState.ORDERED
    return RequestState.REJECTED if request.state is failed else request.state
