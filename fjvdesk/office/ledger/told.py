"""What issued documents have said about how they are paid."""

from collections.abc import Collection

from pydantic import TypeAdapter
from sqlmodel import col, func, select

from fjvdesk.billing.receivables.payments import PaidBy, Payment
from fjvdesk.billing.receivables.requests import Way
from fjvdesk.core.money import total
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.documents import DocumentContent, StoredDocument
from fjvdesk.store.tables.requests import StoredRequest

_PAYMENTS = TypeAdapter(tuple[Payment, ...])


def payments_on(books: Books, numbers: Collection[int]) -> dict[int, tuple[Payment, ...]]:
    """By document."""
    query = select(DocumentContent.number, func.json_extract(DocumentContent.content, "$.payments"))
    stored = dict(books.session.exec(query.where(among(DocumentContent.number, numbers))).all())
    payments = {number: _PAYMENTS.validate_json(text) for number, text in stored.items() if text is not None}
    return payments | _rebuilt(books, stored.keys() - payments.keys())


def _rebuilt(books: Books, numbers: Collection[int]) -> dict[int, tuple[Payment, ...]]:
    """Release 1's documents do not hold their payments, so theirs come from the requests that the update rebuilt."""
    if not numbers:
        return {}
    query = select(StoredRequest).where(among(StoredRequest.document, numbers))
    first = {request.document: request for request in books.session.exec(query.order_by(col(StoredRequest.id).desc()))}
    rebuilt = {}
    for document in books.session.exec(select(StoredDocument).where(among(StoredDocument.number, numbers))):
        payments = []
        if request := first.get(document.number):
            amount = -request.amount if request.way == Way.KEPT else request.amount
            payments.append(Payment(PaidBy(request.way), amount, request.due))
        if rest := document.net + document.vat - total(payment.amount for payment in payments):
            payments.append(Payment(PaidBy.SET_OFF, rest, document.day) if rest > 0 else Payment(PaidBy.UNKNOWN, rest))
        rebuilt[document.number] = tuple(payments)
    return rebuilt
