"""The deliveries to and from Betalingsservice, and how it went for each customer in one."""

from decimal import Decimal
from typing import NamedTuple

from sqlmodel import col, select

from fjvdesk.exchange.betalingsservice.read import CODES
from fjvdesk.office.payments.answers import REASONS
from fjvdesk.office.payments.clerk import shown_key
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.payments import Answer, Collection, Delivery
from fjvdesk.store.tables.register import Customer

KINDS = {"0601": "Opkrævninger (0601)", "0602": "Betalinger (0602)", "0603": "Aftaler (0603)"}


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
    delivery = books.get(Delivery, delivery_id)
    if delivery.kind != "0601":
        heard = select(Answer, Customer.number, Customer.name).outerjoin(Customer)
        return [
            DeliveryRow(each.customer_id, number or shown_key(each.key), name or "", each.amount, described(each))
            for each, number, name in books.session.exec(heard.where(Answer.delivery_id == delivery_id))
        ]
    ours = Collection.delivery_id == delivery_id
    answers = select(Answer.collection_id, Answer.code).join(Collection).where(ours).order_by(col(Answer.id))
    latest = dict(books.session.exec(answers).all())
    silent = {True: "Afventer svar", False: "Kort fra Betalingsservice, ikke betalt"}
    return [
        DeliveryRow(
            each.customer_id,
            number,
            name,
            each.amount,
            CODES.get(latest.get(each.id, "")) or ("Annulleret" if delivery.withdrawn else silent[each.automatic]),
        )
        for each, number, name in books.session.exec(
            select(Collection, Customer.number, Customer.name).join(Customer).where(ours)
        )
    ]


def what(answer: Answer) -> str:
    known = answer.waiting != "code" and answer.code in CODES
    return CODES[answer.code] if known else f"Kode {answer.code} i sektion {answer.section}"


def described(answer: Answer) -> str:
    fate = "på ventelisten" if answer.waiting in REASONS else "lagt til side" if answer.waiting else ""
    return f"{what(answer)}, {fate}" if fate else what(answer)
