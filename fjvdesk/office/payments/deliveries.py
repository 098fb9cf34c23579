"""The deliveries to and from Betalingsservice, and how it went for each customer in one."""

from decimal import Decimal
from typing import NamedTuple

from sqlmodel import col, select

from fjvdesk.exchange.betalingsservice.read import CODES
from fjvdesk.office.payments.answers import REASONS
from fjvdesk.office.payments.clerk import shown_key
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.payments import Answer, Collection, Delivery, DeliveryKind, WaitingReason
from fjvdesk.store.tables.register import Customer

KINDS: dict[str, str] = {
    DeliveryKind.COLLECTIONS: "Opkrævninger (0601)",
    DeliveryKind.PAYMENTS: "Betalinger (0602)",
    DeliveryKind.MANDATES: "Aftaler (0603)",
}


class DeliveryRow(NamedTuple):
    customer_id: int | None
    number: str
    name: str
    amount: Decimal
    state: str


def deliveries(books: Books) -> list[Delivery]:
    """Newest first."""
    return list(books.session.exec(select(Delivery).order_by(col(Delivery.id).desc())))


def items(books: Books, delivery_id: int) -> list[DeliveryRow]:
    """A row for each collection in a 0601, or for each stored record of a delivery from Betalingsservice."""
    delivery = books.get(Delivery, delivery_id)
    if delivery.kind == DeliveryKind.COLLECTIONS:
        return _collection_rows(books, delivery)
    query = select(Answer, Customer.number, Customer.name).outerjoin(Customer).where(Answer.delivery_id == delivery_id)
    return [
        DeliveryRow(answer.customer_id, number or shown_key(answer.key), name or "", answer.amount, described(answer))
        for answer, number, name in books.session.exec(query)
    ]


def _collection_rows(books: Books, delivery: Delivery) -> list[DeliveryRow]:
    in_delivery = Collection.delivery_id == delivery.id
    answers = select(Answer.collection_id, Answer.code).join(Collection).where(in_delivery).order_by(col(Answer.id))
    latest_codes = dict(books.session.exec(answers).all())
    query = select(Collection, Customer.number, Customer.name).join(Customer).where(in_delivery)
    rows = []
    for collection, number, name in books.session.exec(query):
        code = latest_codes.get(collection.id, "")
        state = CODES.get(code) or _state_without_answer(delivery, collection)
        rows.append(DeliveryRow(collection.customer_id, number, name, collection.amount, state))
    return rows


def _state_without_answer(delivery: Delivery, collection: Collection) -> str:
    if delivery.withdrawn:
        return "Annulleret"
    return "Afventer svar" if collection.automatic else "Kort fra Betalingsservice, ikke betalt"


def what(answer: Answer) -> str:
    """What the record's code means, in Danish."""
    known = answer.waiting != WaitingReason.UNKNOWN_CODE and answer.code in CODES
    return CODES[answer.code] if known else f"Kode {answer.code} i sektion {answer.section}"


def described(answer: Answer) -> str:
    if answer.waiting in REASONS:
        return f"{what(answer)}, på ventelisten"
    if answer.waiting:
        return f"{what(answer)}, lagt til side"
    return what(answer)
